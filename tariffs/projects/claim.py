"""What a generating company states in its petition, and what staff admit of it. Plants are keyed by their class."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field, StrictBool, StringConstraints

from core.errors import Problem
from core.schemas import Day, FieldErrors, IsNumber, Line, Note, PastDay, Prose, Rupees, Schema, Slug, flattened
from tariffs.engine.case import Amount, Percent, PositiveAmount
from tariffs.engine.inputs import flat_inputs
from tariffs.engine.own_method import line_name
from tariffs.norms.schema import Change, Megawatts

COST_HEADS = {
    "land": "Land",
    "civil_works": "Civil works",
    "plant_and_machinery": "Plant and machinery",
    "evacuation": "Evacuation up to the interconnection point",
    "erection": "Erection and commissioning",
    "preliminary": "Preliminary and pre-operative expenses",
    "financing": "Financing charges and interest during construction",
    "other": "Other costs",
}
Head = Literal[
    "land", "civil_works", "plant_and_machinery", "evacuation", "erection", "preliminary", "financing", "other"
]
# These follow from other parts of the petition, so they are never typed as inputs.
DERIVED = ("capacity_mw", "commissioning_date", "capital_cost_lakh_per_mw", "capital_subsidy_lakh_per_mw")


def _typed_inputs(inputs: dict[str, Any]) -> dict[str, Any]:
    if derived := [key for key in flattened(inputs) if key in DERIVED]:
        raise FieldErrors(Problem(key, "This follows from the project and its costs. Leave it out.") for key in derived)
    if lines := [key for key in flat_inputs(inputs) if line_name(key)]:
        raise FieldErrors(Problem(key, "The method is the regulation's. Only its inputs can differ.") for key in lines)
    return inputs


Inputs = Annotated[Change, AfterValidator(_typed_inputs)]
Currency = Annotated[str, StringConstraints(strip_whitespace=True, to_upper=True, min_length=1, max_length=10)]


class Project(Schema):
    regulation: Slug
    tariff_class: Slug
    name: Line
    site: Line
    commissioning_date: Day


class Capacity(Schema):
    capacity_mw: Annotated[dict[Slug, Annotated[Megawatts, Field(ge=1e-4)]], Field(max_length=6)] = {}


class Answers(Schema):
    """To the tests of eligibility. The three figures of co-generation are in one unit, in season."""

    new_plant: StrictBool | None = None
    approved_site: StrictBool | None = None
    topping_cycle: StrictBool | None = None
    grid_connected: StrictBool | None = None
    gas_engines: StrictBool | None = None
    mnre_approved: StrictBool | None = None
    fossil_fuel_percent: Percent | None = None
    gross_power_mw: Amount | None = None
    useful_heat_mw: Amount | None = None
    fuel_energy_mw: PositiveAmount | None = None


class PlantCosts(Schema):
    lakh: dict[Head, Amount] = {}
    subsidy_lakh: Amount = 0

    @property
    def total(self) -> float:
        return sum(self.lakh.values())

    def problems(self) -> Iterator[Problem]:
        if not self.total:
            yield Problem("lakh", "Give the cost under at least one head.")
        elif self.subsidy_lakh >= self.total:
            yield Problem("subsidy_lakh", "The subsidy must be less than the cost. Give both in lakh.")


class Costs(Schema):
    plants: dict[Slug, PlantCosts] = {}

    @property
    def net_lakh(self) -> float:
        return sum(plant.total - plant.subsidy_lakh for plant in self.plants.values())


class ForeignEquity(Schema):
    invested_on: PastDay
    currency: Currency
    amount: Annotated[float, Field(gt=0, le=1e13), IsNumber]
    rupees_per_unit: PositiveAmount

    @property
    def lakh(self) -> float:
        return self.amount * self.rupees_per_unit / 1e5


class Financing(Schema):
    """Whatever is not equity or subsidy is debt."""

    rupee_equity_lakh: Amount
    foreign_equity: Annotated[list[ForeignEquity], Field(max_length=40)] = []

    @property
    def equity_lakh(self) -> float:
        return self.rupee_equity_lakh + sum(each.lakh for each in self.foreign_equity)


class Operation(Schema):
    """Inputs of a case. One that is left out takes its norm."""

    plants: dict[Slug, Inputs] = {}
    grounds: Prose = ""


class Fee(Schema):
    rupees: Rupees
    paid_on: PastDay
    reference: Line


class Admitted(Schema):
    lakh: Amount
    reason: Note = ""


class AdmittedCosts(Schema):
    """A head that is left out is admitted as claimed."""

    plants: dict[Slug, dict[Head | Literal["subsidy"], Admitted]] = {}


class AdmittedInputs(Schema):
    """An input that is left out takes its norm or, where there is none, the claim."""

    plants: dict[Slug, Inputs] = {}
