"""A generating company's petition for the tariff of one project: its sections, and what they must satisfy."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from core.accounts.models import User
from core.accounts.roles import Role
from core.documents.model import Block, Paragraph, Table, facts
from core.errors import InputError, Problem
from core.proceedings.subjects import Section
from core.units import grouped, rupees, trimmed
from core.years import written
from tariffs.exports import projects as tables
from tariffs.forms import petitions as forms
from tariffs.norms.project_rules import EligibilityTest, ProjectRules
from tariffs.norms.resolve import ClassInYear
from tariffs.norms.schema import ClassFile
from tariffs.norms.technologies import HYBRIDS
from tariffs.projects import eligibility
from tariffs.projects.claim import (
    AdmittedCosts,
    AdmittedInputs,
    Answers,
    Capacity,
    Costs,
    Fee,
    Financing,
    Operation,
    Project,
)
from tariffs.projects.examination import Plant, year_of_norms
from tariffs.subjects.annexed import STUDIES_SECTION
from tariffs.subjects.base import TariffSubject

_SECTIONS = (
    Section("project", "Project", Project, forms.ProjectForm),
    Section("capacity", "Capacity", Capacity, forms.CapacityForm),
    Section(
        "eligibility", "Eligibility", Answers, forms.EligibilityForm, "A test that is not met does not stop you filing."
    ),
    Section("costs", "Capital cost", Costs, forms.CostsForm, "For the whole plant, not per MW. One crore is 100 lakh."),
    Section(
        "financing",
        "Financing",
        Financing,
        forms.FinancingForm,
        "Give the equity. The rest of the cost is taken as debt. Equity above the norm counts as loan in the tariff.",
    ),
    Section(
        "operation",
        "Generation and running costs",
        Operation,
        forms.OperationForm,
        "Leave a box blank to take the norm. Where there is no norm, give your own figure.",
    ),
    Section("fee", "Fee", Fee, forms.FeeForm),
    Section("admitted-costs", "Admit or cut each cost", AdmittedCosts, forms.AdmittedCostsForm, is_working=True),
    Section(
        "admitted-inputs",
        "Relax a norm, or change a claim that has none",
        AdmittedInputs,
        forms.AdmittedInputsForm,
        "A blank box takes the norm or, where there is none, the claim. Anything else needs a reason under Checks.",
        is_working=True,
        optional=True,
    ),
    STUDIES_SECTION,
)


class ProjectPetition(TariffSubject):
    key = "project-tariff"
    label = "Project-specific tariff"
    description = "Ask for the tariff of one project, on its own costs."
    opened_by = (Role.GENERATOR,)
    all_sections = _SECTIONS
    is_one_project = True

    @property
    def sections(self) -> Sequence[Section]:
        try:
            asks = any(map(eligibility.answers_for, self.tests))
        except InputError:
            asks = True
        return [section for section in _SECTIONS if asks or section.key != "eligibility"]

    @cached_property
    def project(self) -> Project:
        return self.said("project", Project)

    @property
    def regulation_slug(self) -> str:
        return self.project.regulation

    @property
    def rules(self) -> ProjectRules:
        return self.regulation.project_rules

    @property
    def tariff_class(self) -> ClassFile:
        if found := self.regulation.class_named(self.project.tariff_class):
            return found
        raise InputError.at("tariff_class", "The regulation has no such class. Choose another.")

    @property
    def costs(self) -> Costs:
        return self.said("costs", Costs)

    @property
    def financing(self) -> Financing:
        return self.said("financing", Financing)

    @property
    def capacity_mw(self) -> float:
        return sum(plant.capacity_mw for plant in self.plants)

    @cached_property
    def plants(self) -> list[Plant]:
        """As far as the sections saved so far describe them."""
        if problem := next(self._capacity_problems(), None):
            raise InputError.at("", f"Fill in “Capacity” first. {problem.message}")
        capacities, year = self.said("capacity", Capacity).capacity_mw, year_of_norms(self.regulation, self.project)
        net, debt_percent = self.costs.net_lakh, 0.0
        if net and self.has("financing"):
            debt_percent = max(round(100 - 100 * self.financing.equity_lakh / net, 9), 0)
        return [
            Plant(
                ClassInYear(self.regulation, each, year),
                self.project,
                capacities[each.slug],
                self.costs.plants.get(each.slug),
                debt_percent,
                self.said("operation", Operation).plants.get(each.slug, {}),
                self.said("admitted-costs", AdmittedCosts).plants.get(each.slug, {}),
                self.said("admitted-inputs", AdmittedInputs).plants.get(each.slug, {}),
            )
            for each in self.regulation.classes
            if each.slug in capacities
        ]

    @property
    def tests(self) -> dict[str, EligibilityTest]:
        slugs = (self.tariff_class.slug, *self.said("capacity", Capacity).capacity_mw)
        return eligibility.tests_for(
            self.rules, [each.technology for each in self.regulation.classes if each.slug in slugs]
        )

    @cached_property
    def eligibility(self) -> list[eligibility.Result]:
        answers = self.said("eligibility", Answers)
        return [eligibility.apply(name, test, answers, self.plants) for name, test in self.tests.items()]

    def matter(self) -> str:
        project = self.project
        return f"Project-specific tariff for {project.name}, {project.site}, under the {self.regulation.title}"

    def _capacity_problems(self) -> Iterator[Problem]:
        given, own = set(self.said("capacity", Capacity).capacity_mw), self.tariff_class
        parts = {each.slug for each in self.regulation.classes if each.technology not in HYBRIDS}
        if own.technology not in HYBRIDS and given != {own.slug}:
            yield Problem(f"capacity_mw.{own.slug}", f"Give the capacity for “{own.name}”, and no other.")
        elif own.technology in HYBRIDS and (len(given) < 2 or not given <= parts):
            yield Problem("capacity_mw", "Give the capacity of each of the hybrid's two or more parts.")

    def problems_in(self, key: str) -> Iterator[Problem]:
        if key == "project":
            _ = self.tariff_class
        elif key == "studies":
            _ = self.studies
        elif key == "capacity":
            yield from self._capacity_problems()
        elif key == "eligibility":
            answers = self.said(key, Answers)
            needed = (each for name in self.tests for each in eligibility.answers_for(name))
            yield from (Problem(each, "Answer every test.") for each in needed if getattr(answers, each) is None)
        elif key == "financing" and self.has("costs") and self.financing.equity_lakh > self.costs.net_lakh:
            net = grouped(self.costs.net_lakh)
            yield Problem("rupee_equity_lakh", f"The equity is more than the net cost of ₹{net} lakh. Give it in lakh.")
        elif key in ("costs", "operation", "admitted-costs", "admitted-inputs"):
            for slug in self.proceeding.sections[key].get("plants", {}).keys() - {each.slug for each in self.plants}:
                yield Problem(f"plants.{slug}", f"“{slug}” is not a part of this project. Save this section again.")
            for plant in self.plants:
                for problem in _plant_problems(key, plant):
                    yield Problem(f"plants.{plant.slug}.{problem.field}", problem.message)

    def particulars(self, *, with_fee: bool) -> Table:
        project, fee = self.project, self.said("fee", Fee) if with_fee else None
        last_date = self.rules.last_date_to_file(project.commissioning_date)
        parts = "; ".join(f"{each.name}, {trimmed(each.capacity_mw)} MW" for each in self.plants)
        return facts(
            [
                ("Project", project.name),
                ("Site", project.site),
                ("Class", self.tariff_class.name),
                ("Capacity", f"{trimmed(self.capacity_mw)} MW"),
                ("Parts", parts if len(self.plants) > 1 else ""),
                ("Date of commissioning", written(project.commissioning_date)),
                ("Norms of", str(self.plants[0].subject.tariff_year)),
                ("Last date to file", written(last_date) if last_date else ""),
                ("Fee", f"{rupees(fee.rupees)}, paid on {written(fee.paid_on)} ({fee.reference})" if fee else ""),
                ("Grounds for relaxation", self.said("operation", Operation).grounds),
            ],
            "The project",
        )

    def petition(self, viewer: User | None) -> list[Block]:
        if self.unfinished(working=False) or not all(plant.costs for plant in self.plants):
            return [Paragraph(text="The petition can be read here once every section is filled in.")]
        return [
            self.particulars(with_fee=viewer is not None),
            tables.tariffs_table(self.plants, admitted=False),
            *([tables.eligibility_table(self.eligibility)] if self.eligibility else []),
            tables.costs_table(self.plants, admitted=False),
            tables.financing_table(self.financing, self.costs.net_lakh),
            tables.inputs_table(self.plants, admitted=False),
        ]


def _plant_problems(key: str, plant: Plant) -> Iterator[Problem]:
    if key == "operation":
        yield from plant.input_problems(admitted=False)
    elif not plant.costs:
        yield Problem("lakh", f"Give the cost for “{plant.name}” under at least one head.")
    elif key == "admitted-costs":
        yield from plant.cost_problems()
    elif key == "admitted-inputs":
        yield from plant.input_problems(admitted=True)
