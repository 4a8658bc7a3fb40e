"""A regulation as one document: what is shipped, imported, exported and computed from."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field, StrictBool, model_validator

from core.errors import InputError, Problem
from core.schemas import FieldErrors, IsNumber, IsWhole, Line, Note, Schema, Slug, Year, flattened, nested
from core.units import trimmed
from core.years import FinancialYear
from tariffs.engine.inputs import input_for
from tariffs.norms.project_rules import ProjectRules
from tariffs.norms.rules import Rule, describe, rules_for
from tariffs.norms.series import SeriesFile
from tariffs.norms.technologies import Technology

FORMAT_VERSION = 1

Megawatts = Annotated[float, Field(gt=0, le=1e5), IsNumber]


def _repeated(names: Iterable[Any]) -> list[Any]:
    return [name for name, count in Counter(names).items() if count > 1]


def _change(change: dict[str, Any]) -> dict[str, Any]:
    try:
        values = {
            key: value if value is None else input_for(key).read(value) for key, value in flattened(change).items()
        }
    except InputError as error:
        raise FieldErrors(error.problems) from None
    return nested(values)


Change = Annotated[dict[str, Any], AfterValidator(_change)]


class NormFile(Schema):
    """One input's value for a span of years. With `override_reason` it prevails over the regulation's own norm."""

    key: Annotated[str, Field(max_length=100)]
    value: Any = None
    unit: str = ""
    rule: Annotated[Rule, Field(discriminator="kind")] | None = None
    from_year: Year
    to_year: Year | None = None
    clause: Line
    note: Note = ""
    override_reason: Note = ""

    @model_validator(mode="before")
    @classmethod
    def _read_value_in_its_unit(cls, data: Any) -> Any:
        if not (isinstance(data, dict) and isinstance(data.get("key"), str)):
            return data
        field = "key"
        try:
            described = input_for(data["key"])
            field = "value"
            value = None if data.get("value") is None else described.read(data["value"])
        except InputError as error:
            raise FieldErrors(Problem(field, f"{data['key']}: {each.message}") for each in error.problems) from None
        if str(data.get("unit", described.unit)).replace("Rs", "₹") != described.unit:
            raise FieldErrors(
                [Problem("unit", f"{described.key} must be given in “{described.unit}”. Convert the value.")]
            )
        return data | {"value": value, "unit": described.unit}

    def problems(self) -> Iterator[Problem]:
        if self.to_year and self.to_year < self.from_year:
            yield Problem("to_year", "The last year cannot come before the first.")
        if (self.rule is None or self.rule.starts_from_a_value) == (self.value is None):
            advice = "Give a value." if self.value is None else "This rule works the value out. Leave it empty."
            yield Problem("value", advice)
        elif self.rule:
            described = input_for(self.key)
            if self.rule.kind not in rules_for(described) or isinstance(self.value, dict):
                yield Problem("rule", f"“{self.rule.label}” does not suit {described.label}. Choose another way.")

    def covers(self, year: FinancialYear) -> bool:
        return self.from_year <= year <= (self.to_year or year)

    @property
    def in_words(self) -> str:
        value = "" if self.value is None else input_for(self.key).show(self.value)
        words = ", ".join(part for part in (value, describe(self.rule) if self.rule else "") if part)
        return words[0].upper() + words[1:]

    @property
    def span(self) -> str:
        if self.to_year is None:
            return f"From {self.from_year}"
        return f"{self.from_year} only" if self.to_year == self.from_year else f"{self.from_year} to {self.to_year}"


def _one_norm_at_a_time(norms: list[NormFile]) -> list[NormFile]:
    for key, year, _ in _repeated((norm.key, norm.from_year, bool(norm.override_reason)) for norm in norms):
        raise ValueError(
            f"{input_for(key).label} already has a value from {year}. Change that one, or start in another year."
        )
    return norms


Norms = Annotated[list[NormFile], Field(max_length=500), AfterValidator(_one_norm_at_a_time)]


class Departure(Schema):
    """One way in which a notified annexure differs from the regulation's text."""

    what: Annotated[Note, Field(min_length=1)]
    change: Annotated[Change, Field(min_length=1)]


class NotifiedFile(Schema):
    """A tariff as an order printed it, with the departures that lead to it from the text."""

    year: Year
    tariff: Annotated[float, Field(gt=0, lt=1000), IsNumber]
    source: Line
    departures: Annotated[list[Departure], Field(max_length=30)] = []


class ClassDetails(Schema):
    """A technology, or a band of its capacities, that has its own norms and tariff."""

    slug: Slug
    name: Line
    technology: Technology
    route: Literal["generic", "project_specific"] = "generic"
    from_mw: Megawatts | None = None
    below_mw: Megawatts | None = None
    up_to_mw: Megawatts | None = None

    def problems(self) -> Iterator[Problem]:
        if self.slug == "workbook":  # in the API, a year's workbook stands beside its classes
            yield Problem("slug", "“workbook” is kept for Niyamak's own use. Choose another short name.")
        if self.below_mw and self.up_to_mw:
            yield Problem("up_to_mw", "Give either “below” or “up to and including”, not both.")
        elif self.from_mw and not self.admits(self.from_mw):
            yield Problem("from_mw", "The smallest capacity must be under the upper limit.")

    def admits(self, capacity_mw: float) -> bool:
        too_large = (self.below_mw and capacity_mw >= self.below_mw) or (self.up_to_mw and capacity_mw > self.up_to_mw)
        return capacity_mw >= (self.from_mw or 0) and not too_large

    @property
    def capacity_band(self) -> str:
        limits = (("from", self.from_mw), ("below", self.below_mw), ("up to", self.up_to_mw))
        return ", ".join(f"{word} {trimmed(mw)} MW" for word, mw in limits if mw) or "any capacity"


class ClassFile(ClassDetails):
    norms: Norms = []
    notified: Annotated[list[NotifiedFile], Field(max_length=50)] = []

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        for year in _repeated(notified.year for notified in self.notified):
            yield Problem("notified", f"A notified tariff for {year} is already recorded. Change that one.")

    def notified_in(self, year: FinancialYear) -> NotifiedFile | None:
        return next((notified for notified in self.notified if notified.year == year), None)


class RegulationDetails(Schema):
    slug: Slug
    title: Line
    commission: Line
    source: Note = ""
    first_year: Year
    control_period_years: Annotated[int, Field(ge=1, le=30), IsWhole]
    control_period_clause: Line
    runs_on: StrictBool = False


class RegulationFile(RegulationDetails):
    format: Literal[1] = 1
    project_rules: ProjectRules = ProjectRules()
    norms: Norms = []
    classes: Annotated[list[ClassFile], Field(max_length=60)] = []
    series: Annotated[list[SeriesFile], Field(max_length=20)] = []

    def problems(self) -> Iterator[Problem]:
        for field, parts in (("classes", self.classes), ("series", self.series)):
            for slug in _repeated(part.slug for part in parts):
                yield Problem(field, f"The short name “{slug}” is used twice. Give each its own.")

    def to_data(self) -> dict[str, Any]:
        return {"format": FORMAT_VERSION} | super().to_data()

    @property
    def last_year(self) -> FinancialYear:
        return self.first_year.shifted(self.control_period_years - 1)

    @property
    def generic_classes(self) -> list[ClassFile]:
        return [each for each in self.classes if each.route == "generic"]

    def applies_in(self, year: FinancialYear) -> bool:
        return self.first_year <= year and (self.runs_on or year <= self.last_year)

    def is_provisional_in(self, year: FinancialYear) -> bool:
        """Norms that run on after their control period hold only until they are revised."""
        return year > self.last_year

    def class_named(self, slug: str) -> ClassFile | None:
        return next((each for each in self.classes if each.slug == slug), None)
