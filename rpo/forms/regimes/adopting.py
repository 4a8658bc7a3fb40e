"""Copying, importing and adopting a regime."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from django import forms

from core.web.forms import Form, YearField
from core.web.structured import StructuredForm
from core.years import FinancialYear
from rpo.engine.regime import TOTAL, Regime
from rpo.forms import fields
from rpo.models import Adoption


class CopyForm(Form):
    title = forms.CharField()
    slug = forms.CharField(label="Short name", help_text="For its address, like example-2026.")


class ImportForm(Form):
    file = forms.FileField(help_text="YAML or JSON, as exported here or at another commission.")


class AdoptionForm(StructuredForm):
    """Once it has a year, it also asks where carried shortfall and banked surplus go."""

    marks_optional = False

    first_year = YearField(label="Adopt it from")

    def __init__(self, *args: Any, regime: Regime, adoptions: Sequence[Adoption], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        with suppress(ValueError):
            year = FinancialYear.parse(self.data.get("first_year", ""))
            if before := [each.regime.rules for each in adoptions if each.first_year < year]:
                self._ask("carry_into", before[-1], regime, year)
            if after := [each for each in adoptions if each.first_year > year]:
                self._ask("next_carry_into", regime, after[0].regime.rules, after[0].first_year)

    def _ask(self, name: str, old: Regime, new: Regime, year: FinancialYear) -> None:
        old, new = old.in_year(year.shifted(-1)), new.in_year(year)
        if gone := [key for key in old.assessed_keys if key not in new.keys]:
            self.group(f"Shortfall and surplus carried into {year}")
            for key in gone:
                options, label = ((each.key, each.name) for each in new.categories), f"{old.names[key]} goes to"
                blank = f"Where {old.names[old.residual_key].lower()} goes" if key == TOTAL else "Choose"
                self.add(f"{name}.{key}", fields.choice(options, blank, label=label, required=False))
