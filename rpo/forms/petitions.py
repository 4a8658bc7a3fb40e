"""The sections of RPO proceedings."""

from typing import Any

from django import forms

from core.accounts.models import User
from core.accounts.roles import Role
from core.proceedings.subjects import SectionForm
from core.units import in_rupees, trimmed
from core.web.forms import DateField, FigureField, RecordChoiceField, YearField, paragraph
from rpo.engine.regime import TOTAL
from rpo.engine.vocabulary import to_mwh
from rpo.forms import fields
from rpo.fund.accounts import Purpose


class YearForm(SectionForm):
    year = YearField(label="Year of the shortfall")


class ScopeForm(SectionForm):
    year = YearField(label="Year to examine")
    entity = fields.EntityField(
        label="Only this entity", required=False, help_text="Its name in the register. Leave blank for all defaulters."
    )

    def build(self) -> None:
        self.initial.setdefault("entity", next(iter(self.initial.get("entities", [])), None))

    def to_data(self) -> dict[str, Any]:
        data = super().to_data()
        return {"entities": [data.pop("entity")] if "entity" in data else []} | data


class WhoseYearForm(SectionForm):
    year = YearField()

    def build(self) -> None:
        if self.subject.is_suo_motu:
            self.add("entity", fields.EntityField(help_text="Its name in the register."))


class TermsForm(SectionForm):
    days_to_pay = forms.IntegerField(label="Days to pay", initial=30)

    def build(self) -> None:
        positions, regime = self.subject.positions, self.subject.regime
        categories = [(key, regime.names[key]) for key in self.subject.categories]
        self.group("Rates", "A rate other than the regime's needs a reason under Checks.")
        for key, name in categories:
            usual = sorted({each.rules.penalty_paise_per_mwh.get(key, 0) for each in positions} - {0})
            rates = " or ".join(map(in_rupees, usual))
            hint = f"Leave blank for the regime's {rates}." if usual else "The regime gives none."
            self.add(
                f"rupees_per_mwh.{key}", FigureField(label=f"{name} rate", unit="₹/MWh", required=False, help_text=hint)
            )
        if any(each.entity.is_licensee for each in positions):
            self.group("Licensees")
            self.add("penalise_licensees", forms.BooleanField(label="Penalise the licensees too", required=False))
            hint = "Needed to penalise a licensee. It is printed in the order."
            self.add(
                "energy_was_available",
                paragraph(label="Finding that renewable energy was available", required=False, help_text=hint),
            )
        entities = [(each.entity_id, each.entity.name) for each in positions]
        hint = "Leave the units blank for all of them, or give 0 for none. Leave the amount blank for units × rate."
        self.group("Exceptions", hint, ["", "Entity", "Category", "Units", "Amount"], folded=True)
        self.add_list(
            "exceptions",
            "Exception",
            lambda: {
                "entity": fields.choice(entities),
                "category": fields.choice(categories),
                "mwh": fields.mwh(),
                "rupees": fields.rupees(),
            },
        )
        self.group("Fines under section 142", "These stay out of the fund.", ["", "Entity", "Fine"], folded=True)
        self.add_list("fines", "Fine", lambda: {"entity": fields.choice(entities), "rupees": fields.rupees()})


class RequestForm(SectionForm):
    grounds_hint = "Say why certificates were not available, and what you did to get them."

    def most_kwh(self) -> dict[str, int]:
        return dict(self.subject.undecided)

    def build(self) -> None:
        for key, kwh in self.most_kwh().items():
            hint = f"Up to {trimmed(to_mwh(kwh))} MWh."
            self.add(f"mwh.{key}", fields.mwh(label=self.subject.names[key], required=False, help_text=hint))
        self.add("grounds", paragraph(6, help_text=self.grounds_hint))


class SurplusSoughtForm(RequestForm):
    grounds_hint = "Say where the energy came from, and that it has not been used or sold elsewhere."

    def most_kwh(self) -> dict[str, int]:
        return dict(self.subject.free)


class ConsentForm(SectionForm):
    """The units to allow, of those asked for."""

    def build(self) -> None:
        for key, kwh in self.subject.asked.items():
            hint = f"{trimmed(to_mwh(kwh))} MWh is asked for. Give 0 to refuse it."
            self.add(f"mwh.{key}", fields.mwh(label=self.subject.names.get(key, key), help_text=hint))
        self.add("reasons", paragraph(6))


class TargetsSoughtForm(SectionForm):
    hint, prose = "Fill in those that are to change, or the total alone.", "grounds"

    def build(self) -> None:
        rules = self.subject.unrevised
        now = rules.percents | {TOTAL: rules.regime.total_of(rules.percents)}
        self.group("", self.hint)
        for key, percent in now.items():
            hint = f"Under the regime it is {trimmed(percent)}%.{self.more_about(key)}"
            label = self.subject.names[key]
            self.add(f"percent.{key}", FigureField(label=label, unit="%", required=False, help_text=hint))
        self.add(self.prose, paragraph(6))

    def more_about(self, key: str) -> str:
        return ""


class TargetsAllowedForm(TargetsSoughtForm):
    hint, prose = "Fill in those that are to change, or the total alone. Leave all blank to refuse.", "reasons"

    def more_about(self, key: str) -> str:
        sought = self.subject.sought.percent
        return f" {trimmed(sought[key])}% is proposed." if key in sought else ""


class ProposalForm(SectionForm):
    purpose = forms.ChoiceField(choices=Purpose.choices(), widget=forms.RadioSelect)
    rupees = fields.rupees(label="Amount")
    description = paragraph(6, label="What it is for")


class ApprovalForm(SectionForm):
    rupees = fields.rupees(label="Amount approved", help_text="Give 0 to refuse.")
    officer = RecordChoiceField(User.objects.holding(Role.AGENCY), label="Officer empowered to spend it")
    valid_until = DateField(required=False)
    reasons = paragraph(6)
