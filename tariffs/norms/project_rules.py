"""What a regulation asks of a petition for a project-specific tariff."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from core.errors import Problem
from core.schemas import Day, IsNumber, IsWhole, Line, OptionalLine, Rupees, Schema
from core.years import FinancialYear
from tariffs.norms.technologies import Technology

Days = Annotated[int, Field(ge=0, le=3660), IsWhole]


@dataclass(frozen=True)
class Condition:
    """`words` holds {limit} where the regulation sets one. A condition with no limit is answered yes or no."""

    words: str
    passes: Literal["yes", "at_most", "at_least", "above"] = "yes"


CONDITIONS = {
    "new_plant": Condition("The plant and machinery are new"),
    "approved_site": Condition("The site is approved by the State"),
    "capacity": Condition("The capacity is at most {limit} MW", "at_most"),
    "fossil_fuel": Condition("Fossil fuel is at most {limit}% of the fuel used in a year", "at_most"),
    "topping_cycle": Condition("The plant works in a topping cycle"),
    "cogeneration_output": Condition(
        "In season, gross power and half the useful heat exceed {limit}% of the fuel energy", "above"
    ),
    "grid_connected": Condition("The plant is connected to the grid"),
    "gas_engines": Condition("The engines run wholly on the plant's own gas"),
    "mnre_approved": Condition("The technology is approved by the Ministry of New and Renewable Energy"),
    "solar_share": Condition("At least {limit}% of the electricity comes from the sun", "at_least"),
}


def _condition(name: str) -> str:
    if name not in CONDITIONS:
        raise ValueError(f"Must be one of {', '.join(CONDITIONS)}.")
    return name


class EligibilityTest(Schema):
    technologies: Annotated[list[Technology], Field(min_length=1)]
    clause: Line
    limit: Annotated[float, Field(ge=0, le=1e5), IsNumber] | None = None


class ProjectRules(Schema):
    """A petition is due by the latest of the dates that these give."""

    eligibility: dict[Annotated[str, AfterValidator(_condition)], EligibilityTest] = {}
    notified_on: Day | None = None
    days_after_notification: Days | None = None
    by_end_of_month: Annotated[int, Field(ge=1, le=12), IsWhole] | None = None
    days_after_commissioning: Days | None = None
    fee_rupees: Rupees | None = None
    filing_clause: OptionalLine = ""
    relaxation_clause: OptionalLine = ""
    days_to_tell_of_a_hedge: Days | None = None
    exchange_clause: OptionalLine = ""

    def problems(self) -> Iterator[Problem]:
        for name, test in self.eligibility.items():
            if (test.limit is None) != (CONDITIONS[name].passes == "yes"):
                advice = "Give the limit." if test.limit is None else "This test has no limit. Leave it out."
                yield Problem(f"eligibility.{name}.limit", advice)

    def last_date_to_file(self, commissioning: date) -> date | None:
        dates = []
        if self.notified_on and self.days_after_notification is not None:
            dates.append(self.notified_on + timedelta(self.days_after_notification))
        if self.by_end_of_month:
            dates.append(FinancialYear.of(commissioning).end_of_month(self.by_end_of_month))
        if self.days_after_commissioning is not None:
            dates.append(commissioning + timedelta(self.days_after_commissioning))
        return max(dates, default=None)
