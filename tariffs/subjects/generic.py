"""The suo-motu order that determines a year's generic tariffs."""

from collections.abc import Iterator
from datetime import date
from functools import cached_property
from typing import Literal

from django.urls import reverse

from core.accounts.models import User
from core.accounts.roles import Role
from core.documents.model import Block, Table, figure, row, text
from core.errors import InputError, Problem
from core.proceedings.composing import numbered
from core.proceedings.drafts import Draft, Finding, Passage
from core.proceedings.models import Order
from core.proceedings.subjects import Section
from core.proceedings.workflow import HEARING
from core.schemas import Schema, Slug, Year
from core.units import grouped, signed
from tariffs.engine.checks import compare_with_norms
from tariffs.engine.inputs import input_for
from tariffs.engine.tariff import compute, levellised_total
from tariffs.exports import orders
from tariffs.exports.findings import Checked, tariff_findings, unchecked_findings
from tariffs.exports.orders import Determined
from tariffs.forms.petitions import ClassesForm, ScopeForm
from tariffs.norms.resolve import Basis, ClassInYear, Origin
from tariffs.norms.schema import TariffYear
from tariffs.selectors.register import in_force
from tariffs.services.register import register_tariff
from tariffs.subjects.annexed import STUDIES_SECTION
from tariffs.subjects.base import TariffSubject


class Scope(Schema):
    regulation: Slug
    year: Year
    basis: Basis = Basis.TEXT


class ClassChoices(Schema):
    classes: dict[Slug, Literal["text", "notified", "left_out"]] = {}


class GenericTariffs(TariffSubject):
    key = "generic-tariff"
    label = "Generic tariff"
    description = "Determine a year's tariff for every generic class of a regulation, on the Commission's own motion."
    opened_by = (Role.STAFF,)
    skips = frozenset({HEARING})
    all_sections = (
        Section("scope", "Regulation and year", Scope, ScopeForm),
        Section("classes", "Classes, and the basis of each", ClassChoices, ClassesForm, is_working=True, optional=True),
        STUDIES_SECTION,
    )

    @cached_property
    def scope(self) -> Scope:
        return self.said("scope", Scope)

    @property
    def regulation_slug(self) -> str:
        return self.scope.regulation

    @property
    def tariff_year(self) -> TariffYear:
        return self.regulation.tariff_year(self.scope.year)

    @cached_property
    def classes(self) -> list[ClassInYear]:
        return [ClassInYear(self.regulation, each, self.scope.year) for each in self.regulation.generic_classes]

    def choice_for(self, subject: ClassInYear) -> str:
        usual = self.scope.basis.value if subject.notified else Basis.TEXT.value
        return self.said("classes", ClassChoices).classes.get(subject.tariff_class.slug, usual)

    @cached_property
    def included(self) -> list[ClassInYear]:
        return [each for each in self.classes if self.choice_for(each) != "left_out"]

    @cached_property
    def determined(self) -> list[Determined]:
        found, problems = [], list[Problem]()
        for each in self.included:
            try:
                sourced = each.on_basis(Basis(self.choice_for(each)))
            except InputError as error:
                needs = " ".join(f"{self.regulation.label_of(it.field)}: {it.message}" for it in error.problems)
                problems.append(Problem(each.tariff_class.name, f"{needs} Or leave the class out, under Examination."))
            else:
                found.append(Determined(each.tariff_class.slug, each.tariff_class.name, sourced, compute(sourced.case)))
        if problems or not found:
            raise InputError(problems or [Problem("", "No class is included. Choose some under Examination.")])
        return found

    def matter(self) -> str:
        return f"Generic levellised tariff for {self.tariff_year} under the {self.regulation.title}"

    def problems_in(self, key: str) -> Iterator[Problem]:
        if key == "studies":
            _ = self.studies
        elif key == "classes":
            known = {each.tariff_class.slug for each in self.classes}
            for slug in self.said(key, ClassChoices).classes.keys() - known:
                yield Problem(f"classes.{slug}", f"The regulation has no generic class called {slug}.")
        elif not self.regulation.applies_in(self.scope.year):
            first, last = self.regulation.first_year, self.regulation.last_year
            span = f"from {first} to {last}" if last > first else f"in {first} only"
            yield Problem("year", f"This regulation applies {f'from {first} on' if self.regulation.runs_on else span}.")
        elif self.scope.basis is Basis.NOTIFIED and not any(each.notified for each in self.classes):
            yield Problem("basis", f"No tariff was notified earlier for {self.scope.year}. Start from the text.")

    def _table(self) -> Table:
        return orders.operative_table(
            [(each.name, each.tariff.levellised, each.tariff.case.tariff_period_years) for each in self.determined]
        )

    def petition(self, viewer: User | None) -> list[Block]:
        words = "The Commission proposes the tariffs below, for projects commissioned in {year}, on these norms."
        opening = Passage("proposal", "", words, {"year": str(self.tariff_year)})
        return numbered([opening, self._table(), *orders.norm_paragraphs(self.determined)], {})

    def working(self) -> list[Block]:
        rows = []
        for subject, each in zip(self.included, self.determined, strict=True):
            by_text, total = levellised_total(subject.by_the_text().case), each.tariff.levellised.total
            basis = Basis(self.choice_for(subject)).label
            rows.append(row(each.name, basis, grouped(by_text), grouped(total), signed(100 * (total - by_text), 1)))
        figures = [figure("By the text", "₹/kWh"), figure("In this order", "₹/kWh"), figure("Difference", "paise/kWh")]
        return [Table(columns=[text("Class"), text("Basis"), *figures], rows=rows)]

    def _findings(self) -> Iterator[Finding]:
        yield from tariff_findings(map(check, self.included, self.determined))
        yield from unchecked_findings(self.regulation, [each.sourced for each in self.determined])
        for subject, each in zip(self.included, self.determined, strict=True):
            as_notified = subject.notified if self.choice_for(subject) == Basis.NOTIFIED else None
            if as_notified and (unexplained := subject.unexplained(each.tariff)):
                detail = f"The notified tariff is {as_notified.in_words}. {unexplained}"
                yield Finding(f"{each.name}: unexplained difference", detail)
        earlier = in_force().filter(regulation=self.scope.regulation, year=self.scope.year, project="")
        slugs = {each.key for each in self.determined}
        others = (each.order for each in earlier.exclude(order=self.proceeding.amends_id) if each.band.slug in slugs)
        if other := next(others, None):
            detail = f"The order in {other.number} already gives tariffs for this year. This one would take its place."
            yield Finding("An earlier order", detail)

    def draft(self) -> Draft:
        regulation, year, tariffs = self.regulation, self.scope.year, self.determined
        opening = (
            "This order determines the generic levellised tariff for renewable energy projects commissioned in {year}, "
            "under the {regulation}. {control period}"
        )
        days = self.tariff_year
        period = f"The control period is {regulation.control_period} ({regulation.control_period_clause})."
        if regulation.is_provisional_in(year):
            period += " Its norms run on until they are revised, so these tariffs are provisional."
        figures = {"year": str(days), "regulation": regulation.title, "control period": period}
        decision = "The generic levellised tariff for projects commissioned in {year} is as follows."
        draft = Draft(
            opening=[Passage("opening", "Introduction", opening, figures)],
            analysis=[*orders.norm_paragraphs(tariffs), *orders.method_paragraphs(tariffs)],
            operative=[
                Passage("decision", "The tariff", decision, {"year": str(days)}),
                self._table(),
                *orders.terms_paragraphs(tariffs),
            ],
            annexures=list(orders.annexures(tariffs)),
            findings=list(self._findings()),
            record={
                "regulation": regulation.slug,
                "year": str(year),
                **{name: day.isoformat() for name, day in self._unusual_days.items()},
                "tariffs": [each.to_record() for each in tariffs],
            },
        )
        return self.annexing_studies(draft)

    @property
    def _unusual_days(self) -> dict[str, date]:
        days = self.tariff_year
        return {} if days.is_usual else {"commissioned_from": days.first_day, "commissioned_until": days.last_day}

    def take_effect(self, order: Order) -> None:
        for subject, each in zip(self.included, self.determined, strict=True):
            register_tariff(
                order, self.scope.regulation, subject.tariff_class, self.scope.year, [each.tariff], **self._unusual_days
            )

    def links(self, viewer: User) -> list[tuple[str, str]]:
        return [
            ("These tariffs by today's norms", reverse("tariffs:table", args=[self.scope.regulation, self.scope.year]))
        ]


def check(subject: ClassInYear, determined: Determined) -> Checked:
    """Against the regulation's own norms, so that an override is priced as a departure is."""
    by_the_text, case = subject.by_the_text(), determined.sourced.case
    norms = dict.fromkeys(case.values) | by_the_text.case.values
    stated, _ = subject.without_overrides().read_norms()
    for key, source in by_the_text.sources.items():
        if source.origin is Origin.OVERRIDE and key in stated:
            norms[key] = input_for(key).as_held(stated[key].value)
    return Checked(determined.name, determined.tariff, compare_with_norms(case, norms), determined.sourced.sources)
