"""A regulation's own method: the norms that make it, whether it is sound, and what a change to it does."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from core import datafiles
from core.errors import InputError, Problem
from core.schemas import Schema, parse
from core.years import FinancialYear
from tariffs.engine.case import input_keys
from tariffs.engine.inputs import SETTINGS
from tariffs.engine.own_method import OwnMethod, input_name, line_name
from tariffs.engine.plan import plan_for
from tariffs.engine.tariff import Tariff, compute
from tariffs.norms.resolve import ClassInYear
from tariffs.norms.schema import ClassFile, NormFile, RegulationFile


class Example(Schema):
    """A practice that is `recalled` was not read from an order. The figures of every example are invented."""

    title: str
    about: str
    recalled: bool = False
    method: OwnMethod = OwnMethod()
    settings: dict[str, Any] = {}


@cache
def examples() -> dict[str, Example]:
    found = {}
    for slug, said in datafiles.read_path(Path(__file__).parent / "examples" / "methods.yaml").items():
        method = {part: said.pop(part) for part in ("inputs", "lines") if part in said}
        found[slug] = parse(Example, said | {"method": method})
    return found


def is_of_the_method(norm: NormFile) -> bool:
    """An override is not: it sets the law aside for a year, and has a page of its own."""
    return (norm.key.startswith("method.") or norm.key in SETTINGS) and not norm.override_reason


def method_problems(regulation: RegulationFile) -> list[Problem]:
    """The faults of its lines, in each class and in each year in which the method changes."""
    if not regulation.method_inputs:
        return []
    classes = regulation.classes or [ClassFile(slug="any", name="Any class", technology="wind")]
    tried = [(each, year) for each in classes for year in _years_of_change(regulation, each)]
    found: dict[Problem, list[str]] = {}
    for each, year in tried:
        for problem in _faults(ClassInYear(regulation, each, year)):
            found.setdefault(problem, []).append(f"{each.name}, {year}")
    return [
        problem if len(places) == len(tried) else Problem(problem.field, f"{problem.message} ({places[0]})")
        for problem, places in found.items()
    ]


def _years_of_change(regulation: RegulationFile, tariff_class: ClassFile) -> list[FinancialYear]:
    norms = [norm for norm in (*regulation.norms, *tariff_class.norms) if norm.key.startswith("method.")]
    years = {norm.from_year for norm in norms} | {norm.to_year.shifted(1) for norm in norms if norm.to_year}
    return sorted(filter(regulation.applies_in, years | {regulation.first_year}))


def _faults(subject: ClassInYear) -> Iterator[Problem]:
    """Names and circles are checked even while the class lacks norms, or gets a tariff only by petition."""
    stated = {key: 1 if norm.value is None else norm.value for key, norm in subject.norms_in_force().items()}
    elsewhere = dict.fromkeys(filter(input_name, subject.regulation.method_inputs), 1)
    try:
        lines = {key.removeprefix("method.lines."): value for key, value in stated.items() if line_name(key)}
        inputs = {input_name(key): {"value": 1} for key in elsewhere}
        parse(OwnMethod, {"inputs": inputs, "lines": lines})
    except InputError as error:
        yield from (Problem(f"method.{each.field}", each.message) for each in error.problems)
        return
    try:
        plan_for(elsewhere | stated, input_keys())
        subject.by_the_text()
    except InputError as error:
        lacking = {*(elsewhere.keys() - stated.keys()), *(each.field for each in subject.read_norms()[1])}
        yield from (each for each in error.problems if each.field.startswith("method.") and each.field not in lacking)


@dataclass(frozen=True)
class Effect:
    """On one class. A tariff is None while a norm is lacking, and `problems` then says which."""

    name: str
    before: Tariff | None
    after: Tariff | None
    problems: list[Problem]
    regulation: RegulationFile  # as changed

    @property
    def change(self) -> float | None:
        return self.after.levellised.total - self.before.levellised.total if self.before and self.after else None


def effects(before: RegulationFile, after: RegulationFile, year: FinancialYear, only: str | None) -> list[Effect]:
    def tariff(regulation: RegulationFile, tariff_class: ClassFile) -> tuple[Tariff | None, list[Problem]]:
        try:
            found = compute(ClassInYear(regulation, tariff_class, year).by_the_text().case)
        except InputError as error:
            return None, error.problems
        return found, found.warnings

    return [
        Effect(new.name, tariff(before, old)[0], *tariff(after, new), after)
        for old, new in zip(before.generic_classes, after.generic_classes, strict=True)
        if only in (None, new.slug)
    ]
