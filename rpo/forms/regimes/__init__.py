"""Editing a regime, part by part, and adopting it."""

from rpo.forms.regimes.adopting import AdoptionForm, CopyForm, ImportForm
from rpo.forms.regimes.categories import BaseForm, CategoriesForm
from rpo.forms.regimes.meeting import MeetingForm
from rpo.forms.regimes.parts import PartForm
from rpo.forms.regimes.settings import AboutForm, ShortfallForm
from rpo.forms.regimes.targets import OwnTargetsForm, TargetsForm

__all__ = ["PARTS", "AdoptionForm", "CopyForm", "ImportForm"]

PARTS: dict[str, type[PartForm]] = {
    "categories": CategoriesForm,
    "base": BaseForm,
    "targets": TargetsForm,
    "own-targets": OwnTargetsForm,
    "meeting": MeetingForm,
    "shortfall": ShortfallForm,
    "about": AboutForm,
}
