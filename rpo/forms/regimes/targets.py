"""A regime's targets: the general ones, and those for some entities."""

from typing import Any

from django import forms

from core.web.forms import DateField, FigureField
from rpo.forms.regimes.parts import PartForm, kinds_field, short_field, tick_field


class TargetsForm(PartForm):
    title = "Targets"
    owns = ("targets", "last_target_runs_on", "total_only_for")

    def build(self) -> None:
        regime = self.regime
        self.group(
            "",
            "Each is a percentage of the base. Give a target that holds another within it net of that one.",
            ["", "Year", *(f"{each.name}, %" for each in regime.categories), "Buyout, ₹/MWh"],
        )
        self.add_list(
            "targets",
            "Row",
            lambda: {
                "year": short_field(),
                **{f"percent.{key}": FigureField() for key in regime.keys},
                "buyout_rupees_per_mwh": FigureField(),
            },
            spare=4,
        )
        self.group("")
        self.add("last_target_runs_on", tick_field("A year with no target takes the last one"))
        self.add("total_only_for", kinds_field("Who has the total alone as its target"))

    def saved(self, document: dict[str, Any]) -> dict[str, Any]:
        """A figure stays marked as recalled until it is changed."""
        before = {str(each.year): each for each in self.regime.targets}
        for row in document["targets"]:
            if was := before.get(row.get("year")):
                typed = row.get("percent", {})
                row["recalled"] = [key for key in was.recalled if typed.get(key) == float(was.percent.get(key, 0))]
        return document


class OwnTargetsForm(PartForm):
    title = "Targets for some entities"
    owns = ("target_tables",)
    lists_blocks = "target_tables"
    marks_optional = False

    def build(self) -> None:
        regime, count = self.regime, len(self.regime.target_tables)
        headings = [
            "",
            "Year",
            *(f"{name}, %" for name in [*(each.name for each in regime.categories), "Or the total"]),
        ]
        for number in range(1, count + 2):
            hint = (
                "Give a name and at least one condition. An entity takes the first table that it fits. "
                "A blank target stays the general one."
            )
            self.group(f"Table {number}" if number <= count else "A new table", hint, headings)
            conditions = {
                "name": forms.CharField(label="Name of the table"),
                "kinds": kinds_field("For these kinds of entity"),
                "group": forms.CharField(
                    label="For this group", help_text="Any name. Then choose it in each member's details."
                ),
                "commissioned_after": DateField(label="For captive plants commissioned after"),
                "commissioned_until": DateField(label="For captive plants commissioned on or before"),
                "last_target_runs_on": forms.BooleanField(
                    label="A later year with no row takes the last one", initial=True
                ),
                "clause": forms.CharField(label="Clause"),
            }
            for name, field in conditions.items():
                field.required = False
                self.add(f"target_tables.{number}.{name}", field)
            self.ask_for_place(f"target_tables.{number}", "table")
            self.add_list(
                f"target_tables.{number}.targets",
                f"Table {number}, row",
                lambda: {"year": short_field(), **{f"percent.{key}": FigureField() for key in regime.names}},
            )

    def saved(self, document: dict[str, Any]) -> dict[str, Any]:
        typed = {f"target_tables.{number}": each for number, each in document["target_tables"].items()}
        return document | {"target_tables": self.in_order(typed, "last_target_runs_on")}
