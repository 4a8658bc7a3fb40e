"""What a regime says of shortfall and returns, and the clauses that it cites."""

from django import forms

from core.web.forms import DateField, FigureField, paragraph
from rpo.engine.provisions import Clauses
from rpo.engine.regime import TOTAL
from rpo.forms.regimes.parts import PartForm, kinds_field, tick_field


class ShortfallForm(PartForm):
    title = "Carry-forward and penalty"
    owns = (
        "carried_without_consent_for",
        "penalised_is_also_carried",
        "licensee_penalty_is_revenue_cut",
        "penalty_rates",
    )

    def build(self) -> None:
        rated = (key for each in self.regime.penalty_rates for key in each.rupees_per_mwh)
        keys = list(dict.fromkeys([*self.regime.assessed_keys, *rated]))
        names = self.regime.names | {TOTAL: "For those who owe the total alone"}
        self.add("carried_without_consent_for", kinds_field("Whose shortfall is carried without consent"))
        self.add("penalised_is_also_carried", tick_field("For them, a penalised unit is also carried"))
        self.add(
            "licensee_penalty_is_revenue_cut", tick_field("A licensee's penalty is a cut in its revenue requirement")
        )
        self.group(
            "Penalty rates",
            "A year takes the rate of its last day. Give one for each category. Tick nobody for everyone.",
            ["", "From", "To", *(f"{names[key]}, ₹/MWh" for key in keys), "Source", "For"],
        )
        self.add_list(
            "penalty_rates",
            "Rate",
            lambda: {
                "first_day": DateField(),
                "last_day": DateField(),
                **{f"rupees_per_mwh.{key}": FigureField() for key in keys},
                "source": forms.CharField(),
                "kinds": kinds_field(),
            },
            spare=2,
        )


class AboutForm(PartForm):
    title = "Title, returns and clauses"
    owns = (
        "title",
        "note",
        "check_against_gazette",
        "least_captive_mw",
        "quarterly_for",
        "days_after_quarter",
        "days_after_year",
        "clauses",
    )

    def build(self) -> None:
        self.add("title", forms.CharField())
        self.add("note", paragraph(required=False))
        self.add("check_against_gazette", tick_field("It is still to be checked against the gazette"))
        self.group("Returns")
        self.add(
            "least_captive_mw", FigureField(label="Least captive capacity that is obligated", unit="MW", required=False)
        )
        self.add("quarterly_for", kinds_field("Who files each quarter"))
        self.add("days_after_quarter", forms.IntegerField(label="Days to file after a quarter"))
        self.add("days_after_year", forms.IntegerField(label="Days to file after a year"))
        self.group("Clauses", "They are cited beside each step of the working.")
        for name in Clauses.model_fields:
            label = "Who is obligated" if name == "obligated" else name.replace("_", " ").capitalize()
            self.add(f"clauses.{name}", forms.CharField(label=label, required=False))
