"""Work on every entity of a large State, as a job."""

from collections.abc import Iterator, Mapping
from typing import Any, Literal

from django.conf import settings
from django.urls import reverse
from pydantic import StrictBool

from core.accounts.models import User
from core.accounts.roles import COMMISSION, Role
from core.errors import Conflict, InputError, Problem
from core.jobs.models import Job
from core.jobs.services import ask_for
from core.reports.web import workbook_of
from core.reports.workbook import Progress
from core.schemas import Schema, Slug, Year, parse
from core.years import now
from rpo.models import Adoption, StoredRegime
from rpo.selectors.fresh import not_current
from rpo.services import law
from rpo.services.entities import REGISTRARS
from rpo.services.positions import catch_up, reassess_on_request
from rpo.services.trial import try_regime

MAKER = "rpo-every-entity"
_NEEDS = {"adoption": ("regime", "adoption"), "trial": ("regime", "adoption"), "withdrawal": ("first_year",)}
_ROLES = {"adoption": (Role.STAFF,), "withdrawal": (Role.STAFF,), "trial": COMMISSION}


class StatewideJob(Schema):
    """An `adoption` or a `trial` needs `regime` and `adoption`, and a `withdrawal` needs `first_year`.

    A `reassessment` is of every entity, and a `catch_up` of those that are not current.
    """

    kind: Literal["adoption", "trial", "withdrawal", "reassessment", "catch_up"]
    regime: Slug | None = None
    adoption: law.AdoptionDetails | None = None
    first_year: Year | None = None
    map_every_category: StrictBool = False

    def problems(self) -> Iterator[Problem]:
        lacking = (key for key in _NEEDS.get(self.kind, ()) if getattr(self, key) is None)
        return (Problem(key, f"This is missing. A job of the kind {self.kind} needs it.") for key in lacking)

    @property
    def stored(self) -> StoredRegime:
        if found := StoredRegime.objects.filter(slug=self.regime).first():
            return found
        raise InputError.at("regime", "There is no such regime.")


def ask_for_job(actor: User, data: Mapping[str, Any]) -> Job:
    """What can be refused without going over the entities is refused at once."""
    asked = parse(StatewideJob, data)
    actor.require(*_ROLES.get(asked.kind, REGISTRARS))
    title = "Re-assessing every entity" if asked.kind == "reassessment" else "Bringing positions up to date"
    if asked.kind == "withdrawal" and asked.first_year:
        if not Adoption.objects.filter(first_year=asked.first_year).exists():
            raise Conflict.at("", f"No regime is adopted from {asked.first_year}.")
        title = f"Withdrawing the regime adopted from {asked.first_year}"
    elif asked.adoption and asked.kind in _NEEDS:
        law.planned_adoption(asked.stored, asked.adoption.to_data(), insist=asked.map_every_category)
        verb = "Adopting" if asked.kind == "adoption" else "Trying"
        title = f"{verb} “{asked.stored.title[:150]}” from {asked.adoption.first_year}"
    return ask_for(actor, MAKER, title, asked.to_data())


def catching_up(actor: User) -> Job | None:
    """The job that gives positions to the entities that a change has left not current, if there are any."""
    return ask_for_job(actor, {"kind": "catch_up"}) if not_current().exists() else None


def run(job: Job, progress: Progress) -> tuple[str, bytes] | None:
    asked = parse(StatewideJob, job.arguments)
    adoption, insist = asked.adoption.to_data() if asked.adoption else {}, asked.map_every_category

    def say(outcome: str, route: str) -> None:
        Job.objects.filter(pk=job.pk).update(outcome=outcome, url=reverse(route))

    def first_part(share: float) -> None:
        progress(0.4 * share)

    if asked.kind == "trial":
        report = try_regime(job.by, asked.stored, adoption, insist=insist, progress=first_part)
        return f"trial-of-{asked.regime}.xlsx", workbook_of(report, lambda share: progress(0.4 + 0.6 * share))
    if asked.kind == "reassessment":
        say(f"All are re-assessed. Positions that changed: {reassess_on_request(job.by, progress):,}.", "rpo:overview")
    elif asked.kind == "catch_up":
        catch_up(progress)
        say("Every entity's positions are current.", "rpo:entities")
    else:
        if not job.outcome and asked.kind == "adoption":
            made = law.adopt(job.by, asked.stored, adoption, insist=insist, wait=False, progress=first_part)
            say(f"It fits every entity's records, and is adopted from {made.first_year}.", "rpo:regimes")
        elif not job.outcome and asked.first_year:
            law.withdraw_adoption(job.by, asked.first_year, wait=False, progress=first_part)
            say("The adoption is withdrawn.", "rpo:regimes")
        catch_up(lambda share: progress(0.4 + 0.6 * share))
    return None


def catch_up_unattended() -> int:
    """What a killed or failed job, or a restored backup, has left not current."""
    is_in_hand = Job.objects.filter(maker=MAKER, state=Job.State.RUNNING, heard_at__gt=now() - settings.JOB_SILENCE)
    return 0 if is_in_hand.exists() else catch_up()
