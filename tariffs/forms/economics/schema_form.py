"""Forms whose labels and units come from the schema that checks them."""

from collections.abc import Mapping
from enum import Enum
from typing import Any

from django import forms

from core.schemas import Schema
from core.units import trimmed
from core.web.forms import FigureField
from core.web.structured import StructuredForm
from tariffs.economics.described import described
from tariffs.economics.quantities import Hinted


class GroupedField(FigureField):
    """Whole rupees and kWh run to many digits, which are hard to count without commas."""

    def prepare_value(self, value: Any) -> Any:
        return trimmed(value) if isinstance(value, int | float) and value >= 10_000 else super().prepare_value(value)


class SchemaForm(StructuredForm):
    words: Mapping[Any, str] = {}  # for the choices of its one field that has any

    def ask_for(self, schema: type[Schema], *keys: str) -> None:
        """With no keys, every one that is described."""
        for key in keys or described(schema):
            self.add(key, self.field_of(schema, key))

    def ask_for_list(
        self, name: str, word: str, schema: type[Schema], heading: str, hint: str, *keys: str, spare: int = 3
    ) -> None:
        """A list too wide for one table may be asked for in two, each with some of the keys."""
        about = {key: described(schema)[key] for key in keys or described(schema)}
        columns = [f"{each.label}, {each.unit}" if each.unit else each.label for each in about.values()]
        self.group(heading, hint, ["", *columns])
        self.add_list(name, word, lambda: {key: self._cell(schema, key) for key in about}, spare)

    def field_of(self, schema: type[Schema], key: str) -> forms.Field:
        about, field = described(schema)[key], schema.model_fields[key]
        said: dict[str, Any] = {
            "label": about.label,
            "help_text": about.hint if isinstance(about, Hinted) else "",
            "required": field.is_required(),
            "initial": None if field.is_required() else field.default,
        }
        if field.annotation is str:
            return forms.CharField(**said)
        if isinstance(field.annotation, type) and issubclass(field.annotation, Enum):
            if field.is_required():
                return forms.ChoiceField(choices=[("", "Choose"), *self.words.items()], **said)
            return forms.ChoiceField(choices=list(self.words.items()), widget=forms.RadioSelect, **said)
        return GroupedField(unit=about.unit, **said)

    def _cell(self, schema: type[Schema], key: str) -> forms.Field:
        """Its label and unit are in the column's heading."""
        field = self.field_of(schema, key)
        field.label = None
        if isinstance(field, FigureField):
            if field.unit == "%":
                field.widget.attrs["class"] = "tiny"
            field.unit = ""
        return field
