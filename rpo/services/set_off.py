"""Making the energy that was set off into lines of a return."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import Field

from core.accounts.models import User
from core.errors import InputError
from core.schemas import Day, Line, Schema, parse
from rpo.engine.periods import Period
from rpo.engine.vocabulary import Item, Megawatts, Technology
from rpo.intake.lines import Kwh
from rpo.intake.months import Month, first_day_of
from rpo.models import Entity
from rpo.selectors.positions import positions
from rpo.selectors.returns import Filing
from rpo.services import drafts
from rpo.services.positions import changing_the_books

REFERENCE = "15-minute set-off"


class SetOffLines(Schema):
    kwh: Annotated[dict[Month, Kwh], Field(min_length=1, max_length=36)]
    technology: Technology
    counterparty: Line
    commissioning_date: Day | None = None
    capacity_mw: Megawatts | None = None


def add_to_returns(actor: User, entity: Entity, data: Mapping[str, Any]) -> list[Period]:
    """Each month goes to the draft of its own period."""
    said, periods = parse(SetOffLines, data), list[Period]()
    plant = said.model_dump(mode="json", exclude={"kwh"}) | {"item": Item.FROM_GENERATOR, "reference": REFERENCE}
    with changing_the_books(entity):
        dues = [due.period for position in positions().filter(entity=entity) for due in position.calendar]
        for month, kwh in sorted(said.kwh.items()):
            day = first_day_of(month)
            if (period := next((each for each in dues if each.first_day <= day <= each.last_day), None)) is None:
                raise InputError.at(f"kwh.{month}", "There is no return for this month. Leave it out.")
            drafts.put_line(Filing(actor, entity, period), plant | {"month": month, "energy_kwh": kwh})
            periods.append(period)
    return list(dict.fromkeys(periods))
