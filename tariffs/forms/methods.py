"""A regulation's own method, with a row for each of its norms."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from django import forms

from core.errors import InputError, Problem
from core.web.forms import YearField
from core.web.structured import StructuredForm
from core.years import FinancialYear
from tariffs.engine.inputs import SETTINGS, labelled
from tariffs.engine.own_method import input_key, input_name, line_key, line_name, name_problem
from tariffs.forms.inputs import ADDS_TO_CHOICES, formula_box
from tariffs.norms.methods import Example
from tariffs.norms.schema import NormFile


def rows_of(norms: Iterable[NormFile]) -> dict[str, list[dict[str, Any]]]:
    rows: dict[str, list[dict[str, Any]]] = {"inputs": [], "lines": []}
    for norm in norms:
        row = {"label": norm.name, "unit": norm.unit, "from_year": str(norm.from_year), "clause": norm.clause}
        if name := line_name(norm.key):
            rows["lines"].append(row | {"name": name, **norm.value})
        else:
            rows["inputs"].append(
                row | {"name": input_name(norm.key) or norm.key, "value": norm.input.typed(norm.value)}
            )
    return rows


def with_example(rows: Mapping[str, list[dict[str, Any]]], example: Example, year: FinancialYear) -> dict[str, Any]:
    """A name that is there already stays as it is. The clauses are left for staff to give."""
    start = {"from_year": str(year)}
    added: dict[str, list[dict[str, Any]]] = {
        "inputs": [
            *(
                {"name": name, "label": it.name, "unit": it.unit, "value": labelled(input_key(name)).typed(it.value)}
                for name, it in example.method.inputs.items()
            ),
            *({"name": name, "value": value} for name, value in example.settings.items()),
        ],
        "lines": [
            {"name": name, "label": it.name, "formula": it.formula, "adds_to": it.adds_to}
            for name, it in example.method.lines.items()
        ],
    }
    return {
        part: [*some, *(start | row for row in added[part] if row["name"] not in {each["name"] for each in some})]
        for part, some in rows.items()
    }


def _text(kind: str) -> forms.CharField:
    return forms.CharField(widget=forms.TextInput({"class": kind, "spellcheck": "false"}))


class MethodForm(StructuredForm):
    """What it does not ask, such as a norm's note or rule, is carried over from the norm as it stands."""

    marks_optional = False
    version = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, *args: Any, norms: list[NormFile], first_year: FinancialYear, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._stored, self._first_year = {(norm.key, str(norm.from_year)): norm for norm in norms}, first_year
        self._origins: list[tuple[str, str]] = []  # the key of each norm that is sent, and the row that it came from
        self.group(
            "Inputs",
            "A value is one figure, or steps by year of the plant's life like 1: 0; 13: 12. Two names are built in: "
            "levellising_years, and tariff_shape, which is levellised or yearly.",
            ["", "Name in formulas", "Shown as", "Value", "Unit", "From", "Clause"],
        )
        self.add_list("inputs", "Input", lambda: self._row(value=_text("short")), spare=2)
        self.group(
            "Lines",
            "Write formulas as in Excel. A line with the name of a standard one replaces it, and adds to nothing. "
            "A cost is in ₹ lakh. For more rows, show the effect.",
            ["", "Name in formulas", "Shown as", "Formula", "Adds to", "From", "Clause"],
        )
        self.add_list(
            "lines",
            "Line",
            lambda: self._row(
                formula=forms.CharField(widget=formula_box()), adds_to=forms.ChoiceField(choices=ADDS_TO_CHOICES)
            ),
            spare=2,
        )
        self.group("")
        self.add("year", YearField(label="Show the effect for", required=False, initial=str(first_year)))

    def _row(self, **middle: forms.Field) -> dict[str, forms.Field]:
        unit = {"unit": _text("short")} if "value" in middle else {}
        return {"name": _text("name"), "label": _text("short"), **middle, **unit} | {
            "from_year": _text("tiny"),
            "clause": _text("short"),
        }

    def to_data(self) -> dict[str, Any]:
        said, norms, problems = super().to_data(), [], list[Problem]()
        for part in ("inputs", "lines"):
            for number, row in enumerate(said.pop(part), start=1):
                if row.keys() <= {"from_year", "adds_to"}:
                    continue
                try:
                    norms.append(self._norm(row, is_line=part == "lines"))
                except InputError as error:
                    problems += [Problem(f"{part}.{number}.{each.field}", each.message) for each in error.problems]
                else:
                    self._origins.append((norms[-1]["key"], f"{part}.{number}"))
        if problems:
            raise InputError(problems)
        return said | {"norms": norms, "preview": "save" not in self.data}

    def _norm(self, row: Mapping[str, Any], *, is_line: bool) -> dict[str, Any]:
        name, box = row.get("name", "").lower(), "formula" if is_line else "value"
        is_setting = name in SETTINGS and not is_line
        if problem := "" if is_setting else name_problem(name, is_line=is_line):
            raise InputError.at("name", f"{problem} To remove the row, empty all of it." if not name else problem)
        key = name if is_setting else line_key(name) if is_line else input_key(name)
        year = row.get("from_year", str(self._first_year))
        stored = self._stored.get((key, year))
        norm = (stored.to_data() if stored else {}) | {"key": key, "from_year": year, "name": row.get("label", "")}
        if not is_line:
            norm["unit"] = labelled(key, unit=row.get("unit", "")).unit
        try:
            value = labelled(key, unit=norm.get("unit", "")).read_typed(row[box]) if box in row else None
        except InputError as error:
            raise InputError(Problem(box, each.message) for each in error.problems) from None
        norm["value"] = value | {"adds_to": row.get("adds_to")} if is_line and value else value
        # The effect can be seen before the clause has been looked up.
        norm["clause"] = row.get("clause", "" if "save" in self.data else "No clause yet")
        return norm

    def field_for(self, key: str) -> str | None:
        rows = {f"norms.{number}": row for number, (_, row) in enumerate(self._origins, start=1)}
        if found := re.fullmatch(r"(norms\.\d+)\.(\w+)", key):
            row = rows.get(found[1], "")
            box = {"key": "name", "name": "label", "value": "formula" if "lines" in row else "value"}
            key = f"{row}.{box.get(found[2], found[2])}"
        elif row := dict(self._origins).get(key, ""):
            key = f"{row}.{'formula' if line_name(key) else 'name'}"
        return super().field_for(key)
