"""The people and entities of the story, and the things that they do more than once."""

from collections.abc import Callable, Mapping
from datetime import date, timedelta
from typing import Any

from django.core.files.base import ContentFile

from core.accounts.models import User
from core.accounts.roles import Role
from core.accounts.services import add_person
from core.proceedings.composing import Composition
from core.proceedings.models import Proceeding
from core.proceedings.services.editing import record_reasons, save_section
from core.proceedings.services.steps import take_step
from core.years import FinancialYear, as_if, today
from rpo.demonstration import entities as cast
from rpo.demonstration.fiction import Fiction
from rpo.models import Entity, Position
from rpo.selectors.positions import position_of
from rpo.services import deposits
from rpo.services.entities import save_entity

Event = tuple[date, Callable[[], object]]


def proof(words: str) -> ContentFile:
    return ContentFile(f"Document,Note\n{words},Fictional\n".encode(), "example.csv")


def lot(kind: str, count: int, number: str, first: int, rupees_each: int = 1500) -> dict[str, Any]:
    serials = {"first_serial": f"EX-{first:07d}", "last_serial": f"EX-{first + count - 1:07d}"}
    said = {"certificate_type": kind, "count": count, "number": number, "seller": "Example Power Exchange"}
    return said | serials | {"paid_on": today(), "rupees_each": rupees_each}


class Stage:
    def __init__(self, people: Mapping[str, User]) -> None:
        self.people, self.staff, self.agency, self.today = people, people["staff"], people["agency"], today()
        self.entities: dict[Fiction, Entity] = {}
        # The agency enters the other entities' paper returns, and nobody may verify their own entry.
        self.clerk = add_person(
            None, {"username": "agency-clerk", "name": "Example State Agency Clerk", "roles": [Role.AGENCY]}
        )

    def filer(self, each: Fiction) -> User:
        return {cast.LICENSEE: self.people["licensee"], cast.CEMENT: self.people["captive"]}.get(each, self.clerk)

    def register(self, each: Fiction) -> None:
        self.entities[each] = save_entity(self.agency, each.details)

    def position(self, each: Fiction, year: FinancialYear) -> Position:
        return position_of(self.entities[each], year)

    def deposit(self, each: Fiction, said: Mapping[str, Any], document: str = "Purchase certificate") -> None:
        made = deposits.deposit_lot(self.filer(each), self.entities[each], proof(document), said)
        deposits.decide(self.agency, made, {"action": "accept"})

    def petition(self, by: User, proceeding: Proceeding) -> Proceeding:
        take_step(by, proceeding, "file", {"declaration": True})
        take_step(self.staff, proceeding, "admit", {})
        return proceeding

    def decide(self, proceeding: Proceeding, section: str, said: dict[str, Any], *, notice: bool = True) -> None:
        opened = today()
        if notice:
            take_step(self.staff, proceeding, "give_notice", {"on": opened, "last_date": opened + timedelta(21)})
        with as_if(opened + timedelta(28 if notice else 0)):
            save_section(self.staff, proceeding, section, {"version": proceeding.version, "data": said})
            reasons = {finding.key: "For the demonstration." for finding in Composition(proceeding).findings}
            record_reasons(self.staff, proceeding, {"version": proceeding.version, "reasons": reasons})
            take_step(self.staff, proceeding, "put_up", {})
            take_step(self.people["member"], proceeding, "issue", {})
