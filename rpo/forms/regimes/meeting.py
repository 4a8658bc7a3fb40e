"""A regime's ways of meeting a target."""

from collections.abc import Sequence
from typing import Any

from django import forms

from core.web.forms import FigureField
from rpo.forms.regimes.parts import PartForm, rank_field, ranked, ranks, short_field, tick_field


class MeetingForm(PartForm):
    title = "Surplus, certificates and buyout"
    owns = ("surplus", "surplus_carried_years", "certificates", "buyout_meets", "window_days_after_year")
    lists_blocks = "surplus"

    @property
    def prefixes(self) -> list[str]:
        """One for each rule, and one to spare."""
        count = sum(bool(rule.of or rule.meets) for rule in self.regime.surplus_rules)
        return ["surplus", *(f"surplus_{number}" for number in range(2, count + 2))]

    def build(self) -> None:
        regime = self.regime
        hint = "Number the categories in the order of use. Leave a box blank where it does not apply."
        label, none = "A surplus is banked for", "Give 0 if it is not carried."
        self.add("surplus_carried_years", FigureField(label=label, unit="years", required=False, help_text=none))
        for number, prefix in enumerate(self.prefixes, 1):
            self._ask_for_rule(number, prefix, hint)
        meets = [f"Meets {each.name.lower()}" for each in regime.categories]
        self.group("Types of certificate", hint, ["", "Name", "Short name", *meets])
        self.add_list(
            "certificates",
            "Type",
            lambda: {
                "name": forms.CharField(),
                "key": short_field(),
                **{f"meets.{key}": rank_field() for key in regime.keys},
            },
            spare=2,
        )
        self.group("Buyout", hint, ["", *meets])
        self.add_row("Buyout", *((f"buyout_meets.{key}", rank_field()) for key in regime.keys))
        self.group("The window")
        label, none = "Certificates and buyout are deposited within", "Leave blank if there is no limit."
        window = FigureField(label=label, unit="days after the year", required=False, help_text=none)
        self.add("window_days_after_year", window)

    def _ask_for_rule(self, number: int, prefix: str, hint: str) -> None:
        within = [each for each in self.regime.categories if not each.outside_total]
        nesting = " To nest one target in another, let the small category give and its parent take."
        is_spare = prefix == self.prefixes[-1]
        heading = f"Surplus rule {number}" + (", if there is one" if is_spare else "")
        self.group(heading, hint + nesting * is_spare, ["", *(each.name for each in within)])
        for side, words in (("of", "Givers"), ("meets", "Takers")):
            self.add_row(
                f"{words} in rule {number}", *((f"{prefix}.{side}.{each.key}", rank_field()) for each in within)
            )
        self.group(f"Conditions of rule {number}", "Rules that come before certificates all run first.", folded=True)
        conditions = {
            "once_met_percent": FigureField(label="A category takes a surplus only once it has met", unit="%"),
            "at_most_percent": FigureField(
                label=f"The most that rule {number} moves", unit="% of the whole obligation"
            ),
            "after_certificates": tick_field("Certificates are used before this rule"),
            "includes_certificates": tick_field("The giver's unused certificates move too"),
            "needs_declaration": tick_field(
                "The filer must declare that the surplus could not be sold as certificates"
            ),
            "licensees_only": tick_field("Only a licensee may use it"),
        }
        for name, field in conditions.items():
            field.required = False
            self.add(f"{prefix}.{name}", field)
        self.ask_for_place(prefix, "rule")

    def shown(self, document: dict[str, Any]) -> dict[str, Any]:
        rules = document["surplus"] if isinstance(document["surplus"], list) else [document["surplus"]]
        return _with_orders(document | dict(zip(self.prefixes, rules, strict=False)), self.prefixes, ranks)

    def saved(self, document: dict[str, Any]) -> dict[str, Any]:
        document = _with_orders(document, self.prefixes, ranked)
        typed = {prefix: document.pop(prefix) for prefix in self.prefixes}
        return document | {"surplus": self.in_order(typed, "after_certificates")}


def _with_orders(document: dict[str, Any], rules: Sequence[str], turn: Any) -> dict[str, Any]:
    """An ordered list of categories is shown as a number beside each."""
    for name in rules:
        rule = document.get(name, {})
        document = document | {name: rule | {side: turn(rule.get(side, [])) for side in ("of", "meets")}}
    return document | {
        "buyout_meets": turn(document.get("buyout_meets")),
        "certificates": [each | {"meets": turn(each.get("meets"))} for each in document["certificates"]],
    }
