"""The sections of tariff petitions."""

from collections.abc import Callable
from typing import Any

from django import forms

from core.proceedings.subjects import SectionForm
from core.schemas import flattened
from core.units import grouped, rupees
from core.web.forms import DateField, FigureField, RecordChoiceField, YearField, YesNoField, paragraph
from tariffs.engine.inputs import fixed_inputs, position
from tariffs.engine.own_method import line_name
from tariffs.exports.projects import norm_in_words
from tariffs.forms.inputs import USUAL_OTHER_COSTS, InputField
from tariffs.models import TariffClass
from tariffs.norms.technologies import HYBRIDS
from tariffs.projects.claim import COST_HEADS, DERIVED
from tariffs.projects.eligibility import answers_for, words_of
from tariffs.projects.examination import Plant
from tariffs.selectors.regulations import visible_to

BASES = {"text": "By the text of the regulation", "notified": "As notified earlier, with its departures"}
_FIGURES = {
    "fossil_fuel_percent": ("Fossil fuel, as a share of the year's fuel", "%"),
    "gross_power_mw": ("Gross power in season", "MW"),
    "useful_heat_mw": ("Useful heat in season", "MW"),
    "fuel_energy_mw": ("Energy of the fuel in season", "MW"),
}
_USUAL_INPUTS = ("useful_life_years", "tariff_period_years", "cuf_percent", "auxiliary_percent", "om_lakh_per_mw")
_BURNS_FUEL = ("biomass", "cogeneration", "biomass_gasifier", "biogas", "municipal_waste")


class ScopeForm(SectionForm):
    regulation = RecordChoiceField(visible_to(None), to_field_name="slug", help_text="Only a published one is listed.")
    year = YearField(label="Year of commissioning")
    basis = forms.ChoiceField(
        label="Start from",
        choices=BASES,
        initial="text",
        widget=forms.RadioSelect,
        help_text="Each departure from the text will need a recorded reason.",
    )


class ClassesForm(SectionForm):
    def build(self) -> None:
        self.group("", columns=["Class", "In this order"])
        for each in self.subject.classes:
            bases = {basis: label for basis, label in BASES.items() if basis == "text" or each.notified}
            field = forms.ChoiceField(choices=bases | {"left_out": "Left out"}, initial=self.subject.choice_for(each))
            self.add_row(each.tariff_class.name, (f"classes.{each.tariff_class.slug}", field))


def _classes() -> list[tuple[str, Any]]:
    groups: dict[str, list[tuple[str, str]]] = {}
    classes = TariffClass.objects.filter(regulation__in=visible_to(None)).select_related("regulation")
    for each in classes.order_by("-route", "regulation", "id"):
        heading = f"{each.regulation}{': has a generic tariff' if each.route == 'generic' else ''}"
        groups.setdefault(heading, []).append((f"{each.regulation.slug}/{each.slug}", each.name))
    return [("", "Choose"), *groups.items()]


class ProjectForm(SectionForm):
    name = forms.CharField(label="Name of the project")
    site = forms.CharField(help_text="The place and district.")
    tariff_class = forms.ChoiceField(label="Regulation and class of project", choices=_classes)
    commissioning_date = DateField(label="Date of commissioning", help_text="Expected, or actual.")

    def build(self) -> None:
        if "regulation" in self.initial and "tariff_class" in self.initial:
            self.initial["tariff_class"] = f"{self.initial['regulation']}/{self.initial['tariff_class']}"

    def to_data(self) -> dict[str, Any]:
        data = super().to_data()
        data["regulation"], data["tariff_class"] = data["tariff_class"].split("/")
        return data


class CapacityForm(SectionForm):
    def build(self) -> None:
        own = self.subject.tariff_class
        if own.technology not in HYBRIDS:
            self.add(f"capacity_mw.{own.slug}", FigureField(label="Installed capacity", unit="MW"))
            return
        self.group("", "Give the capacity of each part of the hybrid, and leave the rest blank.", ["Part", "Capacity"])
        for each in self.subject.regulation.classes:
            if each.technology not in HYBRIDS:
                self.add_row(each.name, (f"capacity_mw.{each.slug}", FigureField(unit="MW", required=False)))


class EligibilityForm(SectionForm):
    def build(self) -> None:
        for name, test in self.subject.tests.items():
            for key in answers_for(name):
                if key in _FIGURES:
                    label, unit = _FIGURES[key]
                    self.add(
                        key, FigureField(label=label, unit=unit, help_text=f"{words_of(name, test)} ({test.clause}).")
                    )
                else:
                    self.add(key, YesNoField(label=words_of(name, test), help_text=test.clause))


class CostsForm(SectionForm):
    def build(self) -> None:
        for plant in self.subject.plants:
            self.group(plant.name, columns=["Head", "Cost"])
            for head, label in COST_HEADS.items():
                self.add_row(label, (f"plants.{plant.slug}.lakh.{head}", FigureField(unit="₹ lakh", required=False)))
            subsidy = FigureField(unit="₹ lakh", required=False)
            self.add_row("Capital subsidy, which comes off", (f"plants.{plant.slug}.subsidy_lakh", subsidy))


class FinancingForm(SectionForm):
    rupee_equity_lakh = FigureField(label="Equity in rupees", unit="₹ lakh")

    def build(self) -> None:
        if self.subject.has("costs"):
            self.groups[0].hint = f"The capital cost, net of subsidy, is ₹{grouped(self.subject.costs.net_lakh)} lakh."
        hint = "Each investment is converted at the rate of its own date."
        self.group("Foreign equity", hint, ["", "Date", "Currency", "Amount", "Rupees for one unit"], folded=True)
        self.add_list(
            "foreign_equity",
            "Investment",
            lambda: {
                "invested_on": DateField(),
                "currency": forms.CharField(widget=forms.TextInput({"class": "short"})),
                "amount": FigureField(),
                "rupees_per_unit": FigureField(),
            },
        )


class _InputsForm(SectionForm):
    def add_inputs(self, plant: Plant, columns: list[str], before: Callable[[str], list[str]], skip: str = "") -> None:
        every = {*(each.key for each in fixed_inputs()), *USUAL_OTHER_COSTS, *plant.sources, *flattened(plant.inputs)}
        every |= set(flattened(self.initial.get("plants", {}).get(plant.slug, {})))
        every |= plant.own_inputs
        keys = sorted((key for key in every - {*DERIVED, skip} if not line_name(key)), key=position)
        burns = plant.subject.tariff_class.technology in _BURNS_FUEL
        needed = {*_USUAL_INPUTS, *(each.field for each in plant.unworkable_norms)}
        needed = (needed - plant.set_aside) | plant.own_inputs | flattened(plant.inputs).keys()
        main = [key for key in keys if key in needed or (burns and "fuel" in key)]
        for heading, some in ((plant.name, main), (f"{plant.name}: other inputs", [k for k in keys if k not in main])):
            self.group(heading, columns=columns, folded=some is not main)
            for key in some:
                field = InputField(plant.input_for(key), label=f"{plant.name}: {plant.input_for(key).label}")
                self.add_row(plant.input_for(key).label, *before(key), (f"plants.{plant.slug}.{key}", field))


class OperationForm(_InputsForm):
    def build(self) -> None:
        for plant in self.subject.plants:
            self._add_plant(plant)
        self.group("Relaxation")
        self.add("grounds", paragraph(label="Grounds for any claim that differs from a norm", required=False))

    def _add_plant(self, plant: Plant) -> None:
        self.add_inputs(plant, ["Input", "Norm", "Claimed"], lambda key: [norm_in_words(plant, key)], "debt_percent")


class FeeForm(SectionForm):
    rupees = FigureField(label="Fee paid", unit="₹")
    paid_on = DateField()
    reference = forms.CharField(label="Bank or draft reference")

    def build(self) -> None:
        if (due := self.subject.rules.fee_rupees) is not None:
            self.groups[0].hint = f"The fee is {rupees(due)}."


class AdmittedCostsForm(SectionForm):
    def build(self) -> None:
        for plant in self.subject.plants:
            self.group(plant.name, columns=["Head", "Claimed", "Admitted", "Reason for any difference"])
            for head, label in (COST_HEADS | {"subsidy": "Capital subsidy"}).items():
                if (claimed := plant.claimed_lakh(head)) or head == "subsidy":
                    self.add_row(
                        label,
                        f"₹{grouped(claimed)} lakh",
                        (f"plants.{plant.slug}.{head}.lakh", FigureField(unit="₹ lakh", initial=float(claimed))),
                        (f"plants.{plant.slug}.{head}.reason", paragraph(2, required=False)),
                    )


class AdmittedInputsForm(_InputsForm):
    def build(self) -> None:
        for plant in self.subject.plants:
            self._add_plant(plant)

    def _add_plant(self, plant: Plant) -> None:
        def before(key: str) -> list[str]:
            return [plant.input_for(key).show(plant.claimed.values.get(key)), norm_in_words(plant, key)]

        self.add_inputs(plant, ["Input", "Claimed", "Norm", "Admitted instead"], before)
