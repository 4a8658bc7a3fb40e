"""Examining a project's petition, and the order on it."""

from collections.abc import Iterator
from functools import cached_property

from django.http import Http404
from django.urls import reverse

from core.accounts.models import User
from core.accounts.roles import COMMISSION, Role
from core.documents.model import Annexure, Block, Heading
from core.proceedings.drafts import Draft, Finding, Matter, Passage
from core.proceedings.models import Order
from core.proceedings.selectors import working_standing
from core.proceedings.workflow import PENDING, State
from core.schemas import flattened
from core.units import rupees, trimmed
from core.years import FinancialYear, written
from tariffs.engine.hybrid import combined, combined_payable
from tariffs.engine.inputs import label_of
from tariffs.exports import orders
from tariffs.exports import projects as tables
from tariffs.exports.findings import Checked, tariff_findings, unchecked_findings
from tariffs.exports.orders import Determined
from tariffs.norms.resolve import Origin
from tariffs.projects.claim import Fee
from tariffs.projects.examination import Plant
from tariffs.selectors import investor
from tariffs.selectors.register import in_force
from tariffs.services.register import register_tariff
from tariffs.subjects.project_petition import ProjectPetition


class ProjectTariff(ProjectPetition):
    @cached_property
    def determined(self) -> list[Determined]:
        alone = len(self.plants) == 1
        return [
            Determined(each.slug, self.project.name if alone else each.name, each.sourced, each.admitted)
            for each in self.plants
        ]

    def working(self) -> list[Block]:
        return [
            table(self.plants, admitted=True)
            for table in (tables.tariffs_table, tables.costs_table, tables.inputs_table)
        ]

    def _filing_findings(self) -> Iterator[Finding]:
        rules, project, paid = self.rules, self.project, self.said("fee", Fee).rupees
        first = self.proceeding.original
        last_date = rules.last_date_to_file(project.commissioning_date)
        if last_date and first.filed_on and first.filed_on > last_date:
            detail = f"The petition was due by {written(last_date)}, and was filed on {written(first.filed_on)}."
            yield Finding("Late filing", detail, rules.filing_clause)
        if rules.fee_rupees and paid < rules.fee_rupees:
            yield Finding("Fee", f"{rupees(paid)} is paid, of {rupees(rules.fee_rupees)}.", rules.filing_clause)
        day, of_norms = project.commissioning_date, self.plants[0].subject.tariff_year
        if not of_norms.covers(day):
            when = f"in {FinancialYear.of(day)}" if of_norms.is_usual else f"on {written(day)}"
            detail = f"The regulation does not apply {when}, so the norms of {of_norms} are used."
            yield Finding("Year of commissioning", detail, self.regulation.control_period_clause)
        if self.tariff_class.route == "generic":
            yield Finding("A generic tariff applies", f"The class “{self.tariff_class.name}” has a generic tariff.")
        same = in_force().filter(project__iexact=project.name, order__proceeding__petitioner=first.petitioner_id)
        for each in same.exclude(order=self.proceeding.amends_id):
            yield Finding("An earlier order", f"The order in {each.order.number} already gives this project a tariff.")
        for result in self.eligibility:
            if not result.passed:
                yield Finding("Eligibility", f"Not met: {result.test}. Stated: {result.found}.", result.clause)

    def _findings(self) -> Iterator[Finding]:
        yield from tariff_findings(
            Checked(each.name, each.tariff, plant.comparison, each.sourced.sources)
            for plant, each in zip(self.plants, self.determined, strict=True)
        )
        yield from unchecked_findings(self.regulation, [each.sourced for each in self.determined])
        for plant in self.plants:
            yield from _plant_findings(plant)
        yield from self._filing_findings()

    def _analysis(self) -> Iterator[Matter]:
        if self.eligibility:
            yield Passage("eligibility", "Eligibility", "The tests of eligibility stand as follows.")
            yield tables.eligibility_table(self.eligibility)
        yield Heading(text="Costs and financing")
        yield Passage("costs", "Costs admitted", "The Commission has examined each head of cost, and admits these.")
        yield tables.costs_table(self.plants, admitted=True)
        first = self.plants[0]
        shares = {
            "actual equity": f"{trimmed(100 - first.debt_percent, 2)}%",
            "equity in the tariff": f"{trimmed(100 - first.admitted.case.debt_percent, 2)}%",
        }
        words = (
            "The actual equity is {actual equity} of the cost. Equity above the norm counts as loan, and below it the "
            "actual equity is used. The tariff takes {equity in the tariff} as equity."
        )
        yield Passage("equity", "Equity", words, shares)
        yield tables.financing_table(self.financing, self.costs.net_lakh)
        yield from orders.norm_paragraphs(self.determined)
        yield from orders.method_paragraphs(self.determined)
        relaxed = {
            each.label for plant in self.plants for each in plant.sourced.assumptions if each.origin is Origin.RELAXED
        }
        if relaxed:
            power = self.rules.relaxation_clause or "its power to relax"
            words = "Under {power}, the Commission relaxes these norms, for the reasons below: {norms}."
            yield Passage("relaxation", "Relaxation", words, {"power": power, "norms": "; ".join(sorted(relaxed))})

    def draft(self) -> Draft:
        project, parts = self.project, [each.tariff for each in self.determined]
        levellised, payable = combined(parts), combined_payable(parts)
        rows = [(each.name, each.tariff.levellised, each.tariff.case.tariff_period_years) for each in self.determined]
        if len(rows) > 1:
            rows.append((f"{project.name}, weighted by net generation", levellised, len(payable)))
        figures = {
            "project": project.name,
            "regulation": self.regulation.title,
            "tariff": rupees(levellised.total),
            "tariff period": f"{len(payable)} years",
        }
        decision = "The levellised tariff of {project} is {tariff} a kWh, for {tariff period} from its commissioning."
        side_by_side = [
            tables.tariffs_table(self.plants, admitted=True),
            tables.inputs_table(self.plants, admitted=True),
        ]
        annexures = list(orders.annexures(self.determined))
        if len(parts) > 1:
            annexures.append(Annexure(title="Annexure: the hybrid's tariff", blocks=[orders.payable_table(payable)]))
        draft = Draft(
            opening=[
                Passage(
                    "opening",
                    "Introduction",
                    "The petitioner seeks a tariff for {project} under the {regulation}.",
                    figures,
                ),
                self.particulars(with_fee=False),
            ],
            analysis=list(self._analysis()),
            operative=[
                Passage("decision", "The tariff", decision, figures),
                orders.operative_table(rows, last_is_total=len(rows) > 1),
                *orders.terms_paragraphs(self.determined),
            ],
            annexures=[
                *annexures,
                Annexure(title="Annexure: claimed, normative and admitted", blocks=list(side_by_side)),
            ],
            findings=list(self._findings()),
            record={
                "regulation": self.regulation.slug,
                "levellised": vars(levellised),
                "tariffs": [each.to_record() for each in self.determined],
            },
        )
        return self.annexing_studies(draft)

    def take_effect(self, order: Order) -> None:
        parts = [each.tariff for each in self.determined]
        register_tariff(
            order,
            self.regulation.slug,
            self.tariff_class,
            FinancialYear.of(self.project.commissioning_date),
            parts,
            project=self.project.name,
            capacity_mw=self.capacity_mw,
            normative_loan_lakh=sum(each.loan_lakh for each in parts),
            actual_debt_lakh=self.costs.net_lakh - self.financing.equity_lakh,
        )

    def links(self, viewer: User) -> list[tuple[str, str]]:
        if self.proceeding.state in PENDING and viewer.has_role(*COMMISSION):
            return [("Investor's view", reverse("tariffs:investor-in-petition", args=[self.proceeding.pk]))]
        may_file = self.proceeding.state == State.ISSUED and viewer.has_role(Role.GENERATOR)
        return [("Exchange-rate statements", reverse("tariffs:exchange-statements"))] if may_file else []

    def investor_inputs(self) -> dict[str, investor.Inputs]:
        return {each.name: investor.of_case(each.name, each.tariff.case.to_data()) for each in self.determined}


def under_examination(user: User, pk: int) -> ProjectTariff:
    if not isinstance(subject := working_standing(user, pk).subject, ProjectTariff):
        raise Http404("This is not a petition for a project's tariff.")
    return subject


def _plant_findings(plant: Plant) -> Iterator[Finding]:
    band = plant.subject.tariff_class
    if not band.admits(plant.capacity_mw):
        detail = f"{trimmed(plant.capacity_mw)} MW is outside the class “{band.name}”, which is {band.capacity_band}."
        yield Finding("Capacity outside its class", detail)
    for problem in plant.unworkable_norms:
        detail = f"Its norm cannot be worked out, so the admitted value is used. {problem.message}"
        yield Finding(f"{plant.name}: {label_of(problem.field)}", detail)
    for key in flattened(plant.admitted_inputs):
        claimed, admitted = (
            plant.input_for(key).show(case.values.get(key)) for case in (plant.claimed, plant.admitted.case)
        )
        if key not in plant.norms and claimed != admitted:
            detail = f"There is no norm. The claim is “{claimed}”, and “{admitted}” is admitted."
            yield Finding(f"{plant.name}: {plant.input_for(key).label}", detail)
