"""A regulation as one document: what is shipped, imported, exported and computed from."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field, StrictBool, model_validator

from core.errors import InputError, Problem
from core.schemas import (
    Day,
    FieldErrors,
    IsNumber,
    IsWhole,
    Line,
    Note,
    OptionalLine,
    Schema,
    Slug,
    Year,
    nested,
)
from core.units import round_half_up, rupees, trimmed
from core.years import FinancialYear, written
from tariffs.engine.inputs import Input, Kind, flat_inputs, input_for, label_of, labelled
from tariffs.engine.own_method import line_name, norm_problems
from tariffs.engine.tariff import Levellised, Payable, Tariff
from tariffs.norms.project_rules import ProjectRules
from tariffs.norms.rules import Rule, describe, rules_for
from tariffs.norms.series import SeriesFile
from tariffs.norms.technologies import Technology

FORMAT_VERSION = 1

Megawatts = Annotated[float, Field(gt=0, le=1e5), IsNumber]


def _repeated(names: Iterable[Any]) -> list[Any]:
    return [name for name, count in Counter(names).items() if count > 1]


def _change(change: dict[str, Any]) -> dict[str, Any]:
    def read(key: str, given: Any) -> Any:
        value = input_for(key).read(given)
        keeps_its_place = line_name(key) and not (isinstance(given, dict) and "adds_to" in given)
        return {"formula": value["formula"]} if keeps_its_place else value

    try:
        return nested({key: None if it is None else read(key, it) for key, it in flat_inputs(change).items()})
    except InputError as error:
        raise FieldErrors(error.problems) from None


Change = Annotated[dict[str, Any], AfterValidator(_change)]


class NormFile(Schema):
    """One input's value for a span of years. With `override_reason` it prevails over the regulation's own norm.

    One that is `recalled` was entered from memory, and has not been checked against the text. An input or a line of
    the regulation's own method takes its `name` and `unit` from here.
    """

    key: Annotated[str, Field(max_length=100)]
    value: Any = None
    unit: str = ""
    rule: Annotated[Rule, Field(discriminator="kind")] | None = None
    from_year: Year
    to_year: Year | None = None
    clause: Line
    note: Note = ""
    override_reason: Note = ""
    recalled: StrictBool = False
    name: OptionalLine = ""

    @model_validator(mode="before")
    @classmethod
    def _read_value_in_its_unit(cls, data: Any) -> Any:
        if not (isinstance(data, dict) and isinstance(data.get("key"), str)):
            return data
        field = "key"
        try:
            described = labelled(data["key"], unit=str(data.get("unit") or ""))
            field = "value"
            value = None if data.get("value") is None else described.read(data["value"])
        except InputError as error:
            raise FieldErrors(Problem(field, f"{data['key']}: {each.message}") for each in error.problems) from None
        is_own = described.key.startswith("method.")
        if not is_own and str(data.get("unit", described.unit)).replace("Rs", "₹") != described.unit:
            raise FieldErrors(
                [Problem("unit", f"{described.key} must be given in “{described.unit}”. Convert the value.")]
            )
        return data | {"value": value, "unit": described.unit}

    def problems(self) -> Iterator[Problem]:
        yield from norm_problems(self.key, self.value, self.unit)
        if self.to_year and self.to_year < self.from_year:
            yield Problem("to_year", "The last year cannot come before the first.")
        if (self.rule is None or self.rule.starts_from_a_value) == (self.value is None):
            advice = "Give a value." if self.value is None else "This rule works the value out. Leave it empty."
            yield Problem("value", advice)
        elif self.rule:
            described = self.input
            if self.rule.kind not in rules_for(described) or isinstance(self.value, dict):
                yield Problem("rule", f"“{self.rule.label}” does not suit {described.label}. Choose another way.")

    @property
    def input(self) -> Input:
        return labelled(self.key, self.name, self.unit)

    def covers(self, year: FinancialYear) -> bool:
        return self.from_year <= year <= (self.to_year or year)

    @property
    def in_words(self) -> str:
        value = "" if self.value is None else self.input.show(self.value)
        words = ", ".join(part for part in (value, describe(self.rule) if self.rule else "") if part)
        return words if self.input.kind is Kind.FORMULA else words[0].upper() + words[1:]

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
    """A tariff as an order printed it, with the departures that lead to it from the text.

    For a plant with fuel, some orders print what is payable in the `first_year` and no levellised total.
    """

    year: Year
    tariff: Annotated[float, Field(gt=0, lt=1000), IsNumber]
    source: Line
    departures: Annotated[list[Departure], Field(max_length=30)] = []
    measure: Literal["levellised", "first_year"] = "levellised"

    @property
    def is_levellised(self) -> bool:
        return self.measure == "levellised"

    @property
    def in_words(self) -> str:
        return f"{rupees(self.tariff)} a kWh{'' if self.is_levellised else ' in year 1'}"

    def counterpart_in(self, computed: Tariff) -> Levellised | Payable:
        """The computed figures that answer to the printed one."""
        return computed.levellised if self.is_levellised else computed.payable[0]

    def unexplained_in(self, computed: Tariff) -> float:
        """The printed figure less the computed one, or 0 if they agree to the paisa."""
        figure = self.counterpart_in(computed).total
        return 0 if round_half_up(figure) == round_half_up(self.tariff) else self.tariff - figure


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


@dataclass(frozen=True)
class TariffYear:
    """The days of commissioning that one year's tariffs are for."""

    year: FinancialYear
    first_day: date
    last_day: date

    @property
    def is_usual(self) -> bool:
        return (self.first_day, self.last_day) == (self.year.first_day, self.year.last_day)

    @property
    def days(self) -> str:
        return f"{written(self.first_day)} to {written(self.last_day)}"

    def covers(self, commissioned: date) -> bool:
        return self.first_day <= commissioned <= self.last_day

    def __str__(self) -> str:
        return str(self.year) if self.is_usual else f"{self.year} ({self.days})"


class RegulationDetails(Schema):
    """`year_starts` gives the first day of any year whose tariffs do not start on 1 April.

    `check_against_order` marks figures that were not taken from the official text.
    """

    slug: Slug
    title: Line
    commission: Line
    source: Note = ""
    first_year: Year
    control_period_years: Annotated[int, Field(ge=1, le=30), IsWhole]
    control_period_clause: Line
    runs_on: StrictBool = False
    year_starts: Annotated[dict[Year, Day], Field(max_length=50)] = {}
    check_against_order: StrictBool = False

    def problems(self) -> Iterator[Problem]:
        for year, day in self.year_starts.items():
            if FinancialYear.of(day) != year:
                span = f"{written(year.first_day)} to {written(year.last_day)}"
                yield Problem("year_starts", f"{year} cannot start on {written(day)}. Give a day from {span}.")
            elif not self.applies_in(year):
                yield Problem("year_starts", f"This regulation does not apply in {year}. Remove {written(day)}.")

    @property
    def last_year(self) -> FinancialYear:
        return self.first_year.shifted(self.control_period_years - 1)

    @property
    def control_period(self) -> str:
        return f"{self.first_year} to {self.last_year}" if self.control_period_years > 1 else str(self.first_year)

    def applies_in(self, year: FinancialYear) -> bool:
        return self.first_year <= year and (self.runs_on or year <= self.last_year)

    def tariff_year(self, year: FinancialYear) -> TariffYear:
        """A year that starts late leaves the one before it running until then."""
        first, following = (self.year_starts.get(each, each.first_day) for each in (year, year.shifted(1)))
        return TariffYear(year, first, following - timedelta(1))

    def year_of(self, commissioned: date) -> FinancialYear:
        year = FinancialYear.of(commissioned)
        return year if self.tariff_year(year).covers(commissioned) else year.shifted(-1)

    @property
    def year_starts_in_words(self) -> str:
        return "; ".join(f"{year} starts on {written(day)}" for year, day in sorted(self.year_starts.items()))


class RegulationFile(RegulationDetails):
    format: Literal[1] = 1
    project_rules: ProjectRules = ProjectRules()
    norms: Norms = []
    classes: Annotated[list[ClassFile], Field(max_length=60)] = []
    series: Annotated[list[SeriesFile], Field(max_length=20)] = []

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        for field, parts in (("classes", self.classes), ("series", self.series)):
            for slug in _repeated(part.slug for part in parts):
                yield Problem(field, f"The short name “{slug}” is used twice. Give each its own.")

    def to_data(self) -> dict[str, Any]:
        return {"format": FORMAT_VERSION} | super().to_data()

    @property
    def generic_classes(self) -> list[ClassFile]:
        return [each for each in self.classes if each.route == "generic"]

    @cached_property
    def method_inputs(self) -> dict[str, Input]:
        """The inputs and lines that it adds for any class, each as it is first labelled."""
        every = [*self.norms, *(norm for each in self.classes for norm in each.norms)]
        norms = [norm for norm in every if norm.key.startswith("method.")]
        return {norm.key: norm.input for norm in sorted(norms, key=lambda norm: not norm.name)[::-1]}

    def input_for(self, key: str) -> Input:
        return self.method_inputs.get(key) or input_for(key)

    def label_of(self, key: str) -> str:
        return self.method_inputs[key].label if key in self.method_inputs else label_of(key)

    def is_provisional_in(self, year: FinancialYear) -> bool:
        """Norms that run on after their control period hold only until they are revised."""
        return year > self.last_year

    def class_named(self, slug: str) -> ClassFile | None:
        return next((each for each in self.classes if each.slug == slug), None)
