"""Forms for nested data, laid out in groups and tables."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django import forms

from core.errors import Problem
from core.schemas import nested
from core.web.forms import Form

Cell = forms.BoundField | str


@dataclass
class Group:
    """Fields under a heading. With `columns` they form a table, whose rows each start with their own heading."""

    heading: str
    hint: str = ""
    columns: Sequence[str] = ()
    rows: list[list[Cell]] = field(default_factory=list)
    fields: list[forms.BoundField] = field(default_factory=list)
    folded: bool = False

    @property
    def is_open(self) -> bool:
        inputs = [cell for row in [list[Cell](self.fields), *self.rows] for cell in row if not isinstance(cell, str)]
        return any(each.value() or each.errors for each in inputs)


class StructuredForm(Form):
    """A field is named by its path in the data, like `fee.amount`, or `payments.2.rate` for a list's second row."""

    template_name = "forms/structured.html"

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.groups = [Group("", fields=self.visible_fields())]
        self.warnings: list[Problem] = []  # about a file that a field has read
        self._lists: dict[str, list[int]] = {}  # for each list, the rows of the form that its entries came from

    def get_initial_for_field(self, field: forms.Field, field_name: str) -> Any:
        found = _value_at(self.initial, field_name)
        return field.initial if found is None else found

    def group(self, heading: str, hint: str = "", columns: Sequence[str] = (), *, folded: bool = False) -> None:
        self.groups.append(Group(heading, hint, columns, folded=folded))

    def add(self, name: str, field: forms.Field) -> None:
        self.fields[name] = field
        self.groups[-1].fields.append(self[name])

    def add_row(self, heading: str, *cells: tuple[str, forms.Field] | str) -> None:
        group, row = self.groups[-1], list[Cell]([heading])
        for column, cell in zip(group.columns[1:], cells, strict=True):
            if not isinstance(cell, str):
                name, field = cell
                field.label = field.label or f"{heading}: {column}"
                self.fields[name] = field
            row.append(cell if isinstance(cell, str) else self[cell[0]])
        group.rows.append(row)

    def add_list(self, name: str, word: str, make_row: Callable[[], Mapping[str, forms.Field]], spare: int = 3) -> None:
        """A row for each entry of a list, and some blank ones. Saving and opening the form again gives more."""
        sent = {key.removeprefix(f"{name}.").partition(".")[0] for key in self.data if key.startswith(f"{name}.")}
        self._lists[name] = []
        for number in range(1, (len(sent) or len(_value_at(self.initial, name) or ()) + spare) + 1):
            cells = make_row()
            for each in cells.values():
                each.required = False
            self.add_row(f"{word} {number}", *((f"{name}.{number}.{key}", each) for key, each in cells.items()))

    def to_data(self) -> dict[str, Any]:
        flat = super().to_data()
        for name in self._lists:
            taken = {key.removeprefix(f"{name}."): flat.pop(key) for key in list(flat) if key.startswith(f"{name}.")}
            filled = {number: row for number, row in nested(taken).items() if any(_said(row))}
            flat[name], self._lists[name] = list(filled.values()), [int(number) for number in filled]
        return nested(flat)

    def field_for(self, key: str) -> str | None:
        for name, numbers in self._lists.items():
            entry, _, rest = key.removeprefix(f"{name}.").partition(".")
            if key.startswith(f"{name}.") and entry.isdecimal() and int(entry) <= len(numbers):
                key = f"{name}.{numbers[int(entry) - 1]}.{rest}".rstrip(".")
        return next((name for name in self.fields if key and f"{name}.".startswith(f"{key}.")), None)


def _said(row: Mapping[str, Any]) -> Iterator[bool]:
    return (value is not False and value != [] for value in row.values())


def _value_at(data: Any, path: str) -> Any:
    for key in path.split("."):
        if isinstance(data, list):
            data = dict(zip(map(str, range(1, len(data) + 1)), data, strict=True))
        data = data.get(key) if isinstance(data, Mapping) else None
    return data
