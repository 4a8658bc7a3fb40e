"""Fields that several RPO forms share."""

from collections.abc import Iterable
from typing import Any

from django import forms

from core.uploads.services import ACCEPTED
from core.web.forms import FigureField
from core.years import FinancialYear
from rpo.models import Entity


class EntityField(forms.CharField):
    """Typed by name, since a State has too many for a drop-down, and given as its key."""

    def prepare_value(self, value: Any) -> Any:
        return Entity.objects.filter(pk=value).first() if isinstance(value, int) else value

    def clean(self, value: Any) -> int | None:
        if not (name := super().clean(value)):
            return None
        if found := Entity.objects.filter(organisation__name__iexact=name).first():
            return found.pk
        raise forms.ValidationError("No entity has this name. Copy it from the register.")


def choice(options: Iterable[tuple[Any, str]], blank: str = "Choose", **kwargs: Any) -> forms.ChoiceField:
    return forms.ChoiceField(choices=[("", blank), *options], **kwargs)


def year_choice(years: Iterable[FinancialYear], **kwargs: Any) -> forms.ChoiceField:
    """The latest first."""
    return choice(((str(year), str(year)) for year in sorted(years, reverse=True)), **kwargs)


def mwh(**kwargs: Any) -> FigureField:
    return FigureField(unit="MWh", **kwargs)


def rupees(**kwargs: Any) -> FigureField:
    return FigureField(unit="₹", **kwargs)


def evidence(label: str, *, required: bool = True) -> forms.FileField:
    return forms.FileField(label=label, help_text=f"{ACCEPTED}.", required=required)


def spreadsheet(label: str = "Spreadsheet", help_text: str = "") -> forms.FileField:
    return forms.FileField(label=label, help_text=f"{help_text} Excel, OpenDocument or CSV, up to 20 MB.".strip())
