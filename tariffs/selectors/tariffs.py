"""Generic tariffs, computed from a regulation's norms as they stand."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any
from urllib.parse import urlencode

from django.http import Http404
from django.urls import reverse

from core.errors import InputError, Problem
from core.years import FinancialYear
from tariffs.engine.inputs import input_for
from tariffs.engine.tariff import Levellised, Payable, Tariff, compute
from tariffs.models import Regulation
from tariffs.norms.resolve import Basis, ClassInYear, Origin, SourcedCase
from tariffs.norms.schema import RegulationFile
from tariffs.selectors.regulations import regulation_file, regulation_for

WHAT_IF_PREFIX = "with."


@dataclass(frozen=True)
class GenericTariff:
    """One class's tariff on one basis, under any what-if. Reading a figure raises InputError if a norm is lacking."""

    regulation: Regulation
    subject: ClassInYear
    basis: Basis
    typed: Mapping[str, str]

    @cached_property
    def by_the_norms(self) -> SourcedCase:
        return self.subject.on_basis(self.basis)

    @cached_property
    def changes(self) -> dict[str, Any]:
        """The typed inputs that differ from the norms. A blank removes an input."""
        case, changes, problems = self.by_the_norms.case, dict[str, Any](), list[Problem]()
        for key, text in self.typed.items():
            try:
                described = input_for(case.key_for(key), case)
                if " ".join(text.split()) != described.typed(case.values.get(described.key)):
                    changes[described.key] = described.read_typed(text) if text.strip() else None
            except InputError as error:
                problems += error.problems
        if problems:
            raise InputError(problems)
        return changes

    @cached_property
    def sourced(self) -> SourcedCase:
        return self.by_the_norms.changed(self.changes, Origin.WHAT_IF) if self.changes else self.by_the_norms

    @cached_property
    def tariff(self) -> Tariff:
        return compute(self.sourced.case)

    @cached_property
    def problems(self) -> list[Problem]:
        try:
            self.tariff  # noqa: B018
        except InputError as error:
            return error.problems
        return []

    @property
    def unexplained(self) -> float:
        """The printed figure less what the norms and departures give, if the two differ to the paisa."""
        notified = self.subject.notified
        if notified is None or self.basis is Basis.TEXT or self.problems or self.changes:
            return 0
        return notified.unexplained_in(self.tariff)

    @property
    def strays_from_print(self) -> bool:
        return bool(self.unexplained)

    @property
    def unexplained_in_words(self) -> str:
        return self.subject.unexplained(self.tariff)

    @property
    def like_print(self) -> Levellised | Payable:
        """Levellised, unless the order printed what is payable in year 1."""
        notified = self.subject.notified
        return notified.counterpart_in(self.tariff) if notified else self.tariff.levellised

    @property
    def file_stem(self) -> str:
        ending = "what-if" if self.changes else self.basis.value
        return f"{self.regulation.slug}-{self.subject.year}-{self.subject.tariff_class.slug}-{ending}"

    @cached_property
    def parameters(self) -> dict[str, str]:
        """What a link must carry to stay on this basis and what-if."""
        typed = {} if self.problems else self.typed
        changed = (key for key in typed if self.by_the_norms.case.key_for(key) in self.changes)
        changes = {WHAT_IF_PREFIX + key: typed[key] for key in changed}
        return ({"basis": "text"} if self.subject.notified and self.basis is Basis.TEXT else {}) | changes

    def query_with(self, more: Mapping[str, str]) -> str:
        return f"?{urlencode(self.parameters | dict(more))}".removesuffix("?")

    @cached_property
    def query(self) -> str:
        return self.query_with({})

    @cached_property
    def path(self) -> str:
        return reverse("tariffs:tariff", args=[self.regulation.slug, self.subject.year, self.subject.tariff_class.slug])


@dataclass(frozen=True)
class TableRow:
    """`in_force` is on the notified basis where there is one, and is otherwise the same as `by_the_text`."""

    in_force: GenericTariff
    by_the_text: GenericTariff

    @property
    def difference(self) -> float | None:
        if self.in_force.problems or not self.in_force.subject.notified:
            return None
        return self.in_force.like_print.total - self.by_the_text.like_print.total

    def on_basis(self, basis: Basis) -> GenericTariff:
        return self.in_force if basis is Basis.NOTIFIED else self.by_the_text


def read_basis(query: Mapping[str, Any]) -> Basis:
    try:
        return Basis(query.get("basis") or Basis.NOTIFIED)
    except ValueError:
        raise InputError.at("basis", "Must be notified or text.") from None


def file_in_year(regulation: Regulation, year: FinancialYear) -> RegulationFile:
    file = regulation_file(regulation)
    if not file.applies_in(year):
        raise Http404(f"This regulation does not apply in {year}.")
    return file


def tariff_table(regulation: Regulation, year: FinancialYear) -> list[TableRow]:
    file, rows = file_in_year(regulation, year), []
    for tariff_class in file.generic_classes:
        subject = ClassInYear(file, tariff_class, year)
        text = GenericTariff(regulation, subject, Basis.TEXT, {})
        rows.append(
            TableRow(GenericTariff(regulation, subject, Basis.NOTIFIED, {}) if subject.notified else text, text)
        )
    return rows


def generic_tariff(
    user: object, slug: str, year: FinancialYear, class_slug: str, query: Mapping[str, Any]
) -> GenericTariff:
    """`query` may hold `basis`, and `with.KEY` for each input of a what-if."""
    regulation = regulation_for(user, slug)
    file = file_in_year(regulation, year)
    tariff_class = file.class_named(class_slug)
    if tariff_class not in file.generic_classes or tariff_class is None:
        raise Http404("This class has no generic tariff.")
    subject, basis = ClassInYear(file, tariff_class, year), read_basis(query)
    typed = {name.removeprefix(WHAT_IF_PREFIX): query[name] for name in query if name.startswith(WHAT_IF_PREFIX)}
    return GenericTariff(regulation, subject, basis if subject.notified else Basis.TEXT, typed)
