"""From a regulation's norms to the case for one class and year, with the source of every input."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Any

from core.errors import InputError, Problem
from core.schemas import flattened, nested, parse
from core.units import grouped
from core.years import FinancialYear
from tariffs.engine.bridge import Bridge, bridge, differences
from tariffs.engine.case import Case
from tariffs.engine.inputs import Input, first_year, input_for, position
from tariffs.engine.own_method import input_key, input_name, line_name
from tariffs.engine.plan import MISSING
from tariffs.engine.tariff import Tariff, compute
from tariffs.formulas.parser import parse_formula
from tariffs.formulas.tree import names_in
from tariffs.norms.rules import Setting
from tariffs.norms.schema import ClassFile, NormFile, NotifiedFile, RegulationFile, TariffYear

UNCHECKED = "Check against the order: these figures were not taken from the official text."
SET_ASIDE = "not used by this method"


class Basis(StrEnum):
    NOTIFIED = "notified"
    TEXT = "text"

    @property
    def label(self) -> str:
        return "As notified" if self is Basis.NOTIFIED else "By the text"


class Origin(StrEnum):
    NORM = "norm"
    OVERRIDE = "override"
    DEFAULT = "default"
    DEPARTURE = "departure"
    WHAT_IF = "what_if"
    ADMITTED = "admitted"
    RELAXED = "relaxed"


@dataclass(frozen=True)
class Assumption:
    """An input's value and where it came from. `replaces` is the value that a departure or what-if set aside."""

    key: str
    value: Any
    origin: Origin
    clause: str = ""
    span: str = ""
    note: str = ""
    working: list[str] = field(default_factory=list)
    replaces: Any = None
    norm_is_recalled: bool = False
    described: Input | None = None  # for an input or a line of the regulation's own method
    is_set_aside: bool = False  # the method replaces each line that would read it

    @property
    def recalled(self) -> bool:
        """Whether the value in use was entered from memory."""
        return self.norm_is_recalled and self.origin in (Origin.NORM, Origin.OVERRIDE)

    @property
    def citation(self) -> str:
        return f"{self.clause}, recalled" if self.norm_is_recalled else self.clause

    @property
    def input(self) -> Input:
        return self.described or input_for(self.key)

    @property
    def label(self) -> str:
        return self.input.label

    @property
    def unit(self) -> str:
        return self.input.unit

    @property
    def shown(self) -> str:
        return self.input.show(self.value)

    @property
    def source(self) -> str:
        """The origin in a few words, for a table cell."""
        instead = f"in place of {self.input.in_a_sentence(self.replaces)}" if self.replaces is not None else ""
        parts = {
            Origin.NORM: [self.citation],
            Origin.OVERRIDE: ["Override", self.citation],
            Origin.DEFAULT: ["The method's default"],
            Origin.DEPARTURE: ["As notified", instead],
            Origin.WHAT_IF: ["What-if", instead],
            Origin.ADMITTED: ["As admitted", self.clause or "no norm"],
            Origin.RELAXED: ["Relaxed", instead],
        }[self.origin]
        words = ", ".join(part for part in parts if part)
        words = f"{words} ({self.citation})" if instead and self.clause else words
        return f"{words}; {SET_ASIDE}" if self.is_set_aside else words


def inputs_read(sources: Mapping[str, Assumption]) -> set[str]:
    """Each name in the method's lines, as the key that it has if it is an input of the method."""
    formulas = (each.value["formula"] for key, each in sources.items() if line_name(key))
    return {input_key(name) for formula in formulas for name in names_in(parse_formula(formula))}


def case_from(values: Mapping[str, Any], sources: Mapping[str, Assumption]) -> Case:
    """The method's own inputs and lines carry their labels and clauses into the case."""
    labels = {
        f"{key.removesuffix('.value') if input_name(key) else key}.{part}": text
        for key, each in sources.items()
        if key in values and key.startswith("method.")
        for part, text in (("name", each.label), ("unit", each.unit), ("clause", each.clause))
    }
    return parse(Case, {"working_capital": {}} | nested(flattened(values) | labels))


@dataclass(frozen=True)
class SourcedCase:
    case: Case
    sources: Mapping[str, Assumption]

    @property
    def assumptions(self) -> list[Assumption]:
        """Every input that matters, in the order of an annexure. A nil or usual shape that nobody stated is not."""
        found = (
            self.sources.get(key) or Assumption(key, self.case.values[key], Origin.DEFAULT)
            for key in sorted(self.case.values, key=position)
            if key in self.sources or self.case.values[key] not in (0, "levellised")
        )
        return [replace(each, is_set_aside=True) if each.key in self.case.plan.set_aside else each for each in found]

    @property
    def is_what_if(self) -> bool:
        return any(source.origin is Origin.WHAT_IF for source in self.sources.values())

    @property
    def recalled(self) -> list[Assumption]:
        return [each for each in self.assumptions if each.recalled]

    def changed(self, change: Mapping[str, Any], origin: Origin, note: str = "") -> "SourcedCase":
        """An overlay on the law: the norms stay as they are."""
        case, sources = self.case.changed(change), dict(self.sources)
        for each in differences(self.case, case):
            was = sources.get(each.key) or Assumption(each.key, None, Origin.DEFAULT)
            sources[each.key] = replace(
                was, value=each.after, origin=origin, note=note, working=[], replaces=each.before
            )
        return SourcedCase(case, sources)


@dataclass(frozen=True)
class ClassInYear:
    """One class of project under a regulation in one financial year."""

    regulation: RegulationFile
    tariff_class: ClassFile
    year: FinancialYear

    @property
    def notified(self) -> NotifiedFile | None:
        return self.tariff_class.notified_in(self.year)

    @property
    def tariff_year(self) -> TariffYear:
        return self.regulation.tariff_year(self.year)

    @property
    def has_recalled_norms(self) -> bool:
        return any(norm.recalled for norm in self.norms_in_force().values())

    def unexplained(self, as_notified: Tariff) -> str:
        """What to say if the norms and departures do not give the printed figure."""
        if not (self.notified and (gap := self.notified.unexplained_in(as_notified))):
            return ""
        return (
            f"The norms and departures recorded here do not give that figure. They give {grouped(abs(100 * gap), 1)} "
            f"paise {'less' if gap > 0 else 'more'}, and the difference is unexplained."
        )

    def norms_in_force(self) -> dict[str, NormFile]:
        """An override beats a norm, a class's own norm beats a general one, and a later one beats an earlier."""
        candidates = [
            (bool(norm.override_reason), own, norm.from_year, norm)
            for own, norms in ((False, self.regulation.norms), (True, self.tariff_class.norms))
            for norm in norms
            if norm.covers(self.year)
        ]
        return {norm.key: norm for *_, norm in sorted(candidates, key=lambda ranked: ranked[:3])}

    def read_norms(self) -> tuple[dict[str, Assumption], list[Problem]]:
        """The norms that can be worked out, and why the others cannot."""
        norms, found, problems = self.norms_in_force(), {}, []
        for key in sorted(norms, key=position):
            try:
                found[key] = self._assumption(norms[key], norms)
            except InputError as error:
                problems += [Problem(key, problem.message) for problem in error.problems]
        return found, problems

    def by_the_text(self) -> SourcedCase:
        if not self.regulation.applies_in(self.year):
            raise InputError.at("year", f"This regulation does not apply in {self.year}.")
        sources, problems = self.read_norms()
        problems += self._lapsed_norms()
        problems += self._lacking_inputs(sources, {problem.field for problem in problems})
        # A line that reads a lacking input is not itself at fault.
        lacks_input = any(input_name(problem.field) for problem in problems)
        try:
            case = case_from({key: each.value for key, each in sources.items()}, sources)
        except InputError as error:
            explained = {problem.field for problem in problems}
            others = (each for each in error.problems if not (lacks_input and line_name(each.field)))
            problems += [self._as_norm_problem(each) for each in others if each.field not in explained]
        if problems:
            raise InputError(problems)
        # The case holds steps under whole-number years, and the same form keeps comparisons simple.
        return SourcedCase(case, {key: replace(each, value=case.values[key]) for key, each in sources.items()})

    def without_overrides(self) -> "ClassInYear":
        def kept(holder: Any) -> Any:
            return holder.model_copy(update={"norms": [norm for norm in holder.norms if not norm.override_reason]})

        return ClassInYear(kept(self.regulation), kept(self.tariff_class), self.year)

    def on_basis(self, basis: Basis) -> SourcedCase:
        """Where nothing was notified for the year, both bases are the text."""
        sourced = self.by_the_text()
        if basis is Basis.NOTIFIED and self.notified:
            for departure in self.notified.departures:
                sourced = sourced.changed(flattened(departure.change), Origin.DEPARTURE, departure.what)
        return sourced

    def notes(self, basis: Basis, sourced: SourcedCase) -> list[str]:
        """What a reader of the figures must know about their standing."""
        notes = ["A what-if: some inputs differ from the regulation's norms."] if sourced.is_what_if else []
        if self.notified and basis is Basis.NOTIFIED:
            notes.append(f"As notified: {self.notified.in_words}. {self.notified.source}.")
            if not sourced.is_what_if and (unexplained := self.unexplained(compute(sourced.case))):
                notes.append(unexplained)
            notes += [departure.what for departure in self.notified.departures]
        else:
            notes.append("Computed from the text of the regulation. This is not an order.")
        if self.regulation.is_provisional_in(self.year):
            notes.append("Provisional: the control period has ended, and its norms run on until they are revised.")
        if self.regulation.check_against_order:
            notes.append(UNCHECKED)
        if recalled := sourced.recalled:
            notes.append(f"Recalled, and not checked against the text: {'; '.join(each.label for each in recalled)}.")
        return notes

    def bridge(self) -> Bridge:
        departures = self.notified.departures if self.notified else []
        return bridge(self.by_the_text().case, ((each.what, each.change) for each in departures))

    def _assumption(self, norm: NormFile, norms: Mapping[str, NormFile], reading: tuple[str, ...] = ()) -> Assumption:
        def other_norm(key: str) -> float:
            if key in reading or key == norm.key:
                raise InputError.at(key, "This norm is worked out from itself. State its value.")
            if key not in norms:
                raise InputError.at(key, f"This depends on {input_for(key).label}, which has no norm for {self.year}.")
            return first_year(self._assumption(norms[key], norms, (*reading, norm.key)).value)

        value, working = norm.value, list[str]()
        if norm.rule:
            series = {each.slug: each for each in self.regulation.series}
            value, working = norm.rule.derive(Setting(self.year, norm.from_year, norm.value, series, other_norm))
        origin = Origin.OVERRIDE if norm.override_reason else Origin.NORM
        note = norm.override_reason or norm.note
        described = norm.input if norm.name else self.regulation.method_inputs.get(norm.key)
        return Assumption(
            norm.key, value, origin, norm.clause, norm.span, note, working, None, norm.recalled, described
        )

    def _lacking_inputs(self, sources: Mapping[str, Assumption], explained: set[str]) -> list[Problem]:
        """Inputs of the method that a line reads, and that only other classes or years have."""
        lacking = inputs_read(sources) & self.regulation.method_inputs.keys() - sources.keys() - explained
        return [self._as_norm_problem(Problem(key, MISSING)) for key in sorted(lacking)]

    def _lapsed_norms(self) -> list[Problem]:
        """An optional input whose norm has run out must not quietly become zero."""
        in_force = self.norms_in_force()
        ended = {
            norm.key: norm
            for norm in (*self.regulation.norms, *self.tariff_class.norms)
            if norm.to_year
            and norm.to_year < self.year
            and norm.key not in in_force
            and not norm.override_reason
            and not norm.key.startswith("method.")  # a line ends when it is meant to, and says if it lacks an input
        }
        return [
            Problem(key, f"The norm in {norm.clause} ends with {norm.to_year}. Staff set a value for {self.year}.")
            for key, norm in ended.items()
        ]

    def _as_norm_problem(self, problem: Problem) -> Problem:
        if problem.message.startswith("This is missing"):
            return Problem(problem.field, f"There is no norm for {self.year}. Staff add one to the regulation.")
        return problem
