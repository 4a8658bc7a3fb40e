"""Editing a regime, part by part, and adopting it."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from hashlib import sha256
from typing import Any, ClassVar

from django import forms
from django.utils.text import slugify

from core.web.forms import DateField, FigureField, Form, YearField, paragraph
from core.web.structured import StructuredForm
from core.years import FinancialYear
from rpo.engine.provisions import Clauses
from rpo.engine.regime import TOTAL, Regime
from rpo.engine.vocabulary import RENEWABLES, EntityKind
from rpo.forms import fields
from rpo.models import Adoption


def _tick(label: str = "") -> forms.BooleanField:
    return forms.BooleanField(label=label, required=False)


def _kinds(label: str = "") -> forms.MultipleChoiceField:
    return forms.MultipleChoiceField(
        label=label,
        choices=EntityKind.choices(),
        widget=forms.CheckboxSelectMultiple({} if label else {"class": "ticks few"}),
        required=False,
    )


def _short() -> forms.CharField:
    return forms.CharField(widget=forms.TextInput({"class": "short"}))


def _rank() -> forms.IntegerField:
    return forms.IntegerField(
        required=False, min_value=1, widget=forms.TextInput({"class": "tiny", "inputmode": "numeric"})
    )


def _ranks(keys: Sequence[str]) -> dict[str, int]:
    return {key: rank for rank, key in enumerate(keys, 1)}


def _ranked(ranks: Mapping[str, int] | None) -> list[str]:
    return sorted(ranks or {}, key=(ranks or {}).__getitem__)


class CopyForm(Form):
    title = forms.CharField()
    slug = forms.CharField(label="Short name", help_text="For its address, like example-2026.")


class ImportForm(Form):
    file = forms.FileField(help_text="YAML or JSON, as exported here or at another commission.")


class PartForm(StructuredForm):
    """It gives the whole regime, with the keys that it `owns` replaced."""

    title: ClassVar[str]
    owns: ClassVar[Sequence[str]]
    lists_blocks: ClassVar[str] = ""  # a list whose entries are each too large for one row of a table

    version = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, *args: Any, regime: Regime, initial: dict[str, Any], **kwargs: Any) -> None:
        self.regime = regime
        self.blocks: list[str] = []  # the prefix of the fields that each entry of `lists_blocks` came from
        super().__init__(
            *args, initial=initial | self.shown(regime.model_dump(mode="json") | _trimmed(regime)), **kwargs
        )
        self.build()

    def build(self) -> None:
        raise NotImplementedError

    def shown(self, document: dict[str, Any]) -> dict[str, Any]:
        return document

    def saved(self, document: dict[str, Any]) -> dict[str, Any]:
        return document

    def to_data(self) -> dict[str, Any]:
        typed = super().to_data()
        kept = {key: value for key, value in self.regime.to_data().items() if key not in self.owns}
        return {"version": typed.pop("version"), "regime": self.saved(kept | typed)}

    def field_for(self, key: str) -> str | None:
        name, number, *rest = [*key.split("."), ""]
        if name == self.lists_blocks and number.isdecimal() and int(number) <= len(self.blocks):
            key = ".".join([self.blocks[int(number) - 1], *rest]).rstrip(".")
        return super().field_for(key)


def _trimmed(regime: Regime) -> dict[str, Any]:
    """Exact figures as floats, which a form shows without their trailing zeros."""

    def plain(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: plain(each) for key, each in value.items()}
        if isinstance(value, list):
            return list(map(plain, value))
        return float(value) if hasattr(value, "quantize") else value

    return dict(plain(regime.model_dump()))


class CategoriesForm(PartForm):
    title = "Categories"
    owns = ("categories", "precedence")

    def build(self) -> None:
        hint = (
            "Tick no technology to take them all. A plant that fits several counts in the one with the lowest "
            "precedence, and then in the first listed. A category outside the total, such as storage, also takes "
            "energy that counts in another. Give a first year only to one that begins after the others."
        )
        plant = ["Technologies", "Commissioned after", "No date means older", "Up to, MW"]
        self.group("", hint, ["", "Name", "Short name", *plant, "Precedence", "Outside the total", "First year"])
        self.add_list(
            "categories",
            "Category",
            lambda: {
                "name": forms.CharField(),
                "key": _short(),
                "technologies": forms.MultipleChoiceField(
                    choices=RENEWABLES, widget=forms.CheckboxSelectMultiple({"class": "ticks"})
                ),
                "commissioned_after": DateField(),
                "undated_is_older": _tick(),
                "up_to_mw": FigureField(),
                "rank": _rank(),
                "outside_total": _tick(),
                "first_year": _short(),
            },
            spare=2,
        )

    def shown(self, document: dict[str, Any]) -> dict[str, Any]:
        ranks = _ranks(document["precedence"])
        return {"categories": [each | {"rank": ranks.get(each["key"])} for each in document["categories"]]}

    def saved(self, document: dict[str, Any]) -> dict[str, Any]:
        """A category that has gone leaves every other part. A new one starts with targets of 0."""
        keys = [each.get("key", "") for each in document["categories"]]
        ranks = {each.get("key", ""): each.pop("rank") for each in document["categories"] if "rank" in each}

        def known(listed: Sequence[str]) -> list[str]:
            return [key for key in listed if key in keys]

        def among(by_key: Mapping[str, Any]) -> dict[str, Any]:
            return {key: each for key, each in by_key.items() if key in (*keys, TOTAL)}

        def filled(row: Mapping[str, Any]) -> dict[str, Any]:
            begun = (each for each in document["categories"] if each.get("first_year", "") <= row["year"])
            named = (key for each in begun if (key := each.get("key", "")).isidentifier() and key.islower())
            percent = {key: row["percent"].get(key, 0) for key in named}
            return {**row, "percent": percent, "recalled": known(row.get("recalled", []))}

        def own_rows(table: Mapping[str, Any]) -> list[dict[str, Any]]:
            return [row | {"percent": among(row["percent"])} for row in table["targets"] if among(row["percent"])]

        within = [each.get("key") for each in document["categories"] if not each["outside_total"]]
        rules = (
            rule.to_data() | {side: [key for key in getattr(rule, side) if key in within] for side in ("of", "meets")}
            for rule in self.regime.surplus_rules
        )
        types = (each | {"meets": known(each["meets"])} for each in document.get("certificates", []))
        rates = (each | {"rupees_per_mwh": among(each["rupees_per_mwh"])} for each in document.get("penalty_rates", []))
        tables = (each | {"targets": own_rows(each)} for each in document.get("target_tables", []))
        return document | {
            "precedence": _ranked(ranks),
            "targets": list(map(filled, document.get("targets", []))),
            "target_tables": [each for each in tables if each["targets"]],
            "surplus": [each for each in rules if each["of"] and each["meets"]],
            "certificates": [each for each in types if each["meets"]],
            "buyout_meets": known(document.get("buyout_meets", [])),
            "penalty_rates": [each for each in rates if each["rupees_per_mwh"]],
        }


class BaseForm(PartForm):
    title = "The base"
    owns = ("exclusions", "deemed_kwh_per_kw_day")

    def build(self) -> None:
        hint = "The base is consumption, less this share of each part. Tick nobody for everyone."
        self.group("Left out of the base", hint, ["", "Part", "Or name a new part", "Left out, %", "For", "Clause"])
        self.add_list(
            "exclusions",
            "Row",
            lambda: {
                "key": fields.choice(self.regime.part_names.items(), ""),
                "name": forms.CharField(),
                "percent": FigureField(),
                "kinds": _kinds(),
                "clause": forms.CharField(),
            },
        )
        self.group("Unmetered rooftops")
        hint = "Leave blank if every plant must be metered."
        field = FigureField(label="Yield that is deemed", unit="kWh a kW a day", required=False, help_text=hint)
        self.add("deemed_kwh_per_kw_day", field)

    def shown(self, document: dict[str, Any]) -> dict[str, Any]:
        return document | {"exclusions": [each | {"name": ""} for each in document["exclusions"]]}

    def saved(self, document: dict[str, Any]) -> dict[str, Any]:
        names = {each.key: each.name for each in self.regime.exclusions}
        for each in document["exclusions"]:
            if "key" in each:
                each.setdefault("name", names.get(each["key"], ""))
            elif "name" in each:
                each["key"] = _key_for(each["name"])
        return document


def _key_for(name: str) -> str:
    key = slugify(name).replace("-", "_")[:30]
    return key if key[:1].isalpha() and name.isascii() else f"part_{sha256(name.encode()).hexdigest()[:6]}"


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
                "year": _short(),
                **{f"percent.{key}": FigureField() for key in regime.keys},
                "buyout_rupees_per_mwh": FigureField(),
            },
            spare=4,
        )
        self.group("")
        self.add("last_target_runs_on", _tick("A year with no target takes the last one"))
        self.add("total_only_for", _kinds("Who has the total alone as its target"))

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

    def build(self) -> None:
        regime, count = self.regime, len(self.regime.target_tables)
        headings = [
            "",
            "Year",
            *(f"{name}, %" for name in [*(each.name for each in regime.categories), "Or the total"]),
        ]
        for number in range(1, count + 2):
            hint = (
                "An entity takes the first table whose conditions it meets. A blank target stays the general one. "
                "To remove a table, clear its name and its rows."
            )
            self.group(f"Table {number}" if number <= count else "A new table", hint, headings)
            conditions = {
                "name": forms.CharField(label="Name of the table"),
                "kinds": _kinds("For these kinds of entity"),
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
            self.add_list(
                f"target_tables.{number}.targets",
                f"Table {number}, row",
                lambda: {"year": _short(), **{f"percent.{key}": FigureField() for key in regime.names}},
            )

    def saved(self, document: dict[str, Any]) -> dict[str, Any]:
        typed = {
            number: each for number, each in document["target_tables"].items() if each.get("name") or each["targets"]
        }
        self.blocks = [f"target_tables.{number}" for number in typed]
        return document | {"target_tables": list(typed.values())}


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
            lambda: {"name": forms.CharField(), "key": _short(), **{f"meets.{key}": _rank() for key in regime.keys}},
            spare=2,
        )
        self.group("Buyout", hint, ["", *meets])
        self.add_row("Buyout", *((f"buyout_meets.{key}", _rank()) for key in regime.keys))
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
        for side, words in (("of", "gives its surplus"), ("meets", "takes a surplus")):
            self.add_row(f"Rule {number} {words}", *((f"{prefix}.{side}.{each.key}", _rank()) for each in within))
        self.group(f"Conditions of rule {number}", folded=True)
        conditions = {
            "once_met_percent": FigureField(label="A category takes a surplus only once it has met", unit="%"),
            "at_most_percent": FigureField(label="The most that moves", unit="% of the whole obligation"),
            "after_certificates": _tick("Certificates are used before this rule"),
            "includes_certificates": _tick("The giver's unused certificates move too"),
            "needs_declaration": _tick("The filer must declare that the surplus could not be sold as certificates"),
            "licensees_only": _tick("Only a licensee may use it"),
            "place": FigureField(label="Its place among the rules", help_text="Leave blank to keep this order."),
        }
        for name, field in conditions.items():
            field.required = False
            self.add(f"{prefix}.{name}", field)

    def shown(self, document: dict[str, Any]) -> dict[str, Any]:
        rules = document["surplus"] if isinstance(document["surplus"], list) else [document["surplus"]]
        return _with_orders(document | dict(zip(self.prefixes, rules, strict=False)), self.prefixes, _ranks)

    def saved(self, document: dict[str, Any]) -> dict[str, Any]:
        document = _with_orders(document, self.prefixes, _ranked)
        typed = {prefix: document.pop(prefix) for prefix in self.prefixes}
        # A place that is typed comes before the rule that held it.
        places = {prefix: typed[prefix].pop("place", number + 0.5) for number, prefix in enumerate(typed, 1)}
        needs_categories = ("of", "meets", "once_met_percent", "at_most_percent", "includes_certificates")
        said = (prefix for prefix, rule in typed.items() if any(map(rule.get, needs_categories)))
        self.blocks = sorted(said, key=places.__getitem__)
        return document | {"surplus": [typed[prefix] for prefix in self.blocks]}


def _with_orders(document: dict[str, Any], rules: Sequence[str], turn: Any) -> dict[str, Any]:
    """An ordered list of categories is shown as a number beside each."""
    for name in rules:
        rule = document.get(name, {})
        document = document | {name: rule | {side: turn(rule.get(side, [])) for side in ("of", "meets")}}
    return document | {
        "buyout_meets": turn(document.get("buyout_meets")),
        "certificates": [each | {"meets": turn(each.get("meets"))} for each in document["certificates"]],
    }


class ShortfallForm(PartForm):
    title = "Carry-forward and penalty"
    owns = (
        "carried_without_consent_for",
        "penalised_is_also_carried",
        "licensee_penalty_is_revenue_cut",
        "penalty_rates",
    )

    def build(self) -> None:
        keys, names = list(self.regime.names), self.regime.names
        self.add("carried_without_consent_for", _kinds("Whose shortfall is carried without consent"))
        self.add("penalised_is_also_carried", _tick("For them, a penalised unit is also carried"))
        self.add("licensee_penalty_is_revenue_cut", _tick("A licensee's penalty is a cut in its revenue requirement"))
        self.group(
            "Penalty rates",
            "A year takes the rate of its last day. Tick nobody for everyone.",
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
                "kinds": _kinds(),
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
        self.add("check_against_gazette", _tick("It is still to be checked against the gazette"))
        self.group("Returns")
        self.add(
            "least_captive_mw", FigureField(label="Least captive capacity that is obligated", unit="MW", required=False)
        )
        self.add("quarterly_for", _kinds("Who files each quarter"))
        self.add("days_after_quarter", forms.IntegerField(label="Days to file after a quarter"))
        self.add("days_after_year", forms.IntegerField(label="Days to file after a year"))
        self.group("Clauses", "They are cited beside each step of the working.")
        for name in Clauses.model_fields:
            label = "Who is obligated" if name == "obligated" else name.replace("_", " ").capitalize()
            self.add(f"clauses.{name}", forms.CharField(label=label, required=False))


PARTS: dict[str, type[PartForm]] = {
    "categories": CategoriesForm,
    "base": BaseForm,
    "targets": TargetsForm,
    "own-targets": OwnTargetsForm,
    "meeting": MeetingForm,
    "shortfall": ShortfallForm,
    "about": AboutForm,
}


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
