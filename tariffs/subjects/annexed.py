"""Saved studies that staff annex to a tariff order."""

from typing import Annotated

from django import forms
from pydantic import Field

from core.proceedings.subjects import Section, SectionForm
from core.schemas import Key, Schema
from tariffs.models import SavedStudy

OFFERED = 50


class Annexed(Schema):
    studies: Annotated[list[Key], Field(max_length=10)] = []


class AnnexedForm(SectionForm):
    def build(self) -> None:
        saved = SavedStudy.objects.values_list("pk", "title")
        choices = dict(saved[:OFFERED]) | dict(saved.filter(pk__in=self.initial.get("studies", [])))
        hint = "" if choices else "None is saved yet. Work one out under Economics, and save it."
        field = forms.TypedMultipleChoiceField(
            choices=choices, coerce=int, required=False, widget=forms.CheckboxSelectMultiple, help_text=hint
        )
        self.add("studies", field)


STUDIES_SECTION = Section("studies", "Annex economic studies", Annexed, AnnexedForm, is_working=True, optional=True)
