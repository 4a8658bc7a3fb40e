"""Recording that surplus has passed from one entity to another."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any

from django.core.files import File
from pydantic import Field

from core.accounts.models import User
from core.audit.services import record
from core.errors import Conflict, InputError, Problem, refuse
from core.notifications.services import notify
from core.numbering.services import next_number
from core.schemas import Key, Note, OptionalLine, Reason, Schema, Year, parse
from core.text import folded
from core.uploads.services import store
from core.years import FinancialYear
from rpo.engine.regime import unknown_category
from rpo.engine.vocabulary import CategoryKey, Mwh, to_kwh
from rpo.models import Entity, Position, Transfer
from rpo.models.transfers import STANDING, Ground
from rpo.selectors.entities import people_of
from rpo.selectors.positions import positions, with_working
from rpo.selectors.transfers import beyond_surplus, free_surplus, unsettled
from rpo.services.entities import REGISTRARS
from rpo.services.positions import changing_the_books, reassess


class TransferDetails(Schema):
    """Give `giver` and `taker`, or one of them and `elsewhere`, which names the other side and its State.

    The category is the giver's. A transfer with another State needs evidence.
    """

    year: Year
    giver: Key | None = None
    taker: Key | None = None
    elsewhere: OptionalLine = ""
    ground: Ground
    category: CategoryKey
    mwh: Annotated[Mwh, Field(gt=0)]
    remarks: Note = ""

    def problems(self) -> Iterator[Problem]:
        if sum(map(bool, (self.giver, self.taker, self.elsewhere))) != 2:
            yield Problem("elsewhere", "Name the other side once: in the register, or in another State.")
        elif self.giver == self.taker:
            yield Problem("taker", "An entity cannot pass its surplus to itself. Name the other side.")


class TransferReversal(Schema):
    reason: Reason


def _position(side: str, entity: int | None, year: FinancialYear) -> Position | None:
    if entity is None:
        return None
    if found := with_working(positions().filter(entity=entity, year=year)).first():
        return found
    later = " A successor that starts later takes it as its opening surplus." if side == "taker" else ""
    raise InputError.at(side, f"No such entity is obligated in {year}. Check the entity and the year.{later}")


def _are_of_one_house(one: Entity, other: Entity) -> bool:
    """Either may be the holding company itself."""
    names = [{folded(each.holding_company), folded(each.name)} - {""} for each in (one, other)]
    return not names[0].isdisjoint(names[1])


def _problems(made: Transfer, giver: Position | None, taker: Position | None) -> Iterator[Problem]:
    if giver:
        yield from unsettled(giver)
        free = free_surplus(giver)
        if fault := beyond_surplus(free, made.category, made.kwh):
            yield Problem("mwh" if made.category in free else "category", fault)
    elif taker and made.category not in taker.rules.regime.names:
        yield Problem("category", unknown_category(made.category, taker.rules.regime.names))
    if giver and taker and made.ground == Ground.HOLDING_COMPANY and not _are_of_one_house(giver.entity, taker.entity):
        advice = "If they share one, enter it in the details of each first."
        yield Problem("ground", f"The register does not show one holding company for both. {advice}")


def record_transfer(actor: User, data: Mapping[str, Any], evidence: File | None = None) -> Transfer:
    actor.require(*REGISTRARS)
    details = parse(TransferDetails, data)
    if details.elsewhere and evidence is None:
        raise InputError.at("file", "The other side is in another State, so attach the evidence of this transfer.")
    said = details.model_dump(include={"elsewhere", "ground", "category", "remarks"})
    said |= {"year": details.year, "giver_id": details.giver, "taker_id": details.taker, "kwh": to_kwh(details.mwh)}
    with changing_the_books(*filter(None, (details.giver, details.taker))):
        if earlier := Transfer.objects.filter(STANDING, **said).first():
            advice = "If this is a further one, say so in the remarks."
            raise InputError.at("remarks", f"The same transfer is recorded already, as {earlier.number}. {advice}")
        made = Transfer(by=actor, **said)
        sides = (_position(side, getattr(details, side), details.year) for side in ("giver", "taker"))
        refuse(_problems(made, *sides))
        made.evidence = store(actor, evidence) if evidence else None
        _enter(made, "transfer.recorded", f"from {made.giver_name} to {made.taker_name}, for {made.year}")
    return made


def reverse_transfer(actor: User, mistake: Transfer, data: Mapping[str, Any]) -> Transfer:
    actor.require(*REGISTRARS)
    reason = parse(TransferReversal, data).reason
    with changing_the_books(*mistake.entities):
        if not Transfer.objects.filter(STANDING, pk=mistake.pk).exists():
            raise Conflict.at("", "This transfer has been reversed already.")
        same = ("year", "giver_id", "taker_id", "elsewhere", "ground", "category", "kwh")
        made = Transfer(by=actor, reverses=mistake, remarks=reason, **{name: getattr(mistake, name) for name in same})
        _enter(made, "transfer.reversed", f"reverses {mistake.number}")
    return made


def _enter(made: Transfer, action: str, words: str) -> None:
    made.number = next_number("TRF")
    made.save()
    reassess(*made.entities)
    for entity in made.entities:
        notify(people_of(entity), f"{made}: {words}.", made.get_absolute_url())
    record(made.by, action, f"{made}: {words}", made, made, kwh=made.kwh)
