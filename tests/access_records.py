"""The records that fill the addresses of the route-by-role test."""

from core.accounts.models import Organisation
from core.accounts.services import create_token
from core.audit.models import Event
from core.proceedings.services.editing import start
from core.proceedings.services.submissions import attach, comment
from tariffs.services.register import file_exchange_statement
from tests import proceedings


def records(people, tripura):
    """The usual value of each argument, and other values for the routes whose names match a pattern."""
    generator = people["generator"]
    order = proceedings.issue(people, proceedings.project(people))
    statement = file_exchange_statement(generator, order.tariffs.get(), proceedings.exchange_claim(people))
    pending, draft = proceedings.relaxation(people), start(generator, "relaxation", proceedings.RELIEF)
    papers = [attach(generator, each, proceedings.pdf(), {"description": "Report"}).pk for each in (pending, draft)]
    usual = {
        "slug": tripura.slug,
        "year": "2015-16",
        "class_slug": "wind",
        "figure": "total",
        "of_year": 1,
        "number": 1,
        "uidb64": "x",
        "token": "x",
        "key": create_token(people["auditor"], {})[0].token_key,
        "pk": generator.pk,
        "subject": "relaxation",
        "action": "record_hearing",
        "kind": "docx",
        "paper": papers[0],
        "comment": comment(None, pending, {"name": "A visitor", "text": "No."}, "").pk,
        "tariff": statement.tariff_id,
    }
    return usual, {
        "series": {"slug": "wpi-steel"},
        "norm": {"pk": tripura.norms.first().pk},
        "organisation": {"pk": Organisation.objects.first().pk},
        "event": {"pk": Event.objects.first().pk},
        "order": {"slug": order.slug},
        "exchange": {"pk": statement.pk},
        "proceeding|api:(section|step|draft|reasons|wording|paper|withhold|comments)": {"pk": pending.pk},
        "section": {"key": "decision"},
        "word": {"key": "opening"},
        "discard|detach": {"pk": draft.pk, "paper": papers[1]},
    }
