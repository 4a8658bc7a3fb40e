"""The sections of RPO proceedings."""

from typing import Any

from django import forms

from core.accounts.models import User
from core.accounts.roles import Role
from core.proceedings.subjects import SectionForm
from core.units import in_rupees, trimmed
from core.web.forms import DateField, FigureField, RecordChoiceField, YearField, paragraph
from rpo.engine.vocabulary import to_mwh
from rpo.forms import fields
from rpo.fund.accounts import Purpose
from rpo.models import Entity


class YearForm(SectionForm):
    year = YearField(label="Year of the shortfall")


class ScopeForm(SectionForm):
    year = YearField(label="Year to examine")
    entity = forms.CharField(
        label="Only this entity", required=False, help_text="Its name in the register. Leave blank for all defaulters."
    )

    def clean_entity(self) -> list[int]:
        name = self.cleaned_data["entity"]
        found = list(Entity.objects.filter(organisation__name__iexact=name).values_list("pk", flat=True))
        if name and not found:
            raise forms.ValidationError("No entity has this name. Copy it from the register.")
        return found

    def build(self) -> None:
        self.initial.setdefault("entity", Entity.objects.filter(pk__in=self.initial.get("entities", [])).first())

    def to_data(self) -> dict[str, Any]:
        data = super().to_data()
        return {"entities": data.pop("entity")} | data


class TermsForm(SectionForm):
    days_to_pay = forms.IntegerField(label="Days to pay", initial=30)

    def build(self) -> None:
        positions, regime = self.subject.positions, self.subject.regime
        categories = [(key, regime.names[key]) for key in regime.assessed_keys]
        usual = positions[0].assessment.rules.penalty_paise_per_mwh if positions else {}
        self.group("Rates", "A rate other than the regime's needs a reason under Checks.")
        for key, name in categories:
            hint = (
                f"Leave blank for the regime's {in_rupees(usual[key])}." if key in usual else "The regime gives none."
            )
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
    def build(self) -> None:
        for key, kwh in self.subject.undecided.items():
            hint = f"Up to {trimmed(to_mwh(kwh))} MWh."
            self.add(f"mwh.{key}", fields.mwh(label=self.subject.names[key], required=False, help_text=hint))
        self.add(
            "grounds", paragraph(6, help_text="Say why certificates were not available, and what you did to get them.")
        )


class ConsentForm(SectionForm):
    def build(self) -> None:
        for key, kwh in self.subject.asked.items():
            hint = f"{trimmed(to_mwh(kwh))} MWh is asked for. Give 0 to refuse it."
            self.add(f"mwh.{key}", fields.mwh(label=self.subject.names.get(key, key), help_text=hint))
        self.add("reasons", paragraph(6))


class ProposalForm(SectionForm):
    purpose = forms.ChoiceField(choices=Purpose.choices(), widget=forms.RadioSelect)
    rupees = fields.rupees(label="Amount")
    description = paragraph(6, label="What it is for")


class ApprovalForm(SectionForm):
    rupees = fields.rupees(label="Amount approved", help_text="Give 0 to refuse.")
    officer = RecordChoiceField(User.objects.holding(Role.AGENCY), label="Officer empowered to spend it")
    valid_until = DateField(required=False)
    reasons = paragraph(6)
