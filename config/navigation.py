"""What surrounds every page: the commission's name, and the menu that this person may use."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse

from core.accounts.access import may_open
from core.commission.selectors import commission_name

# Label, route, and the other addresses that belong under it.
MENU = (
    ("Tariffs", "tariffs:regulations", ("/regulations/",)),
    ("Rates and indices", "tariffs:series-list", ()),
    ("Audit trail", "audit:trail", ()),
    ("People", "accounts:people", ("/accounts/organisations/",)),
    ("Commission", "commission:edit", ()),
)


def frame(request: HttpRequest) -> dict[str, Any]:
    menu = [{"label": "Home", "url": "/", "current": request.path == "/"}]
    for label, route, others in MENU:
        url = reverse(route)
        if may_open(getattr(request, "user", None), url):
            menu.append({"label": label, "url": url, "current": request.path.startswith((url, *others))})
    return {"menu": menu, "commission_name": commission_name, "demonstration": settings.DEMONSTRATION}
