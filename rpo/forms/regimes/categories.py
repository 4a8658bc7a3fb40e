"""A regime's categories, and the base on which their targets fall."""

from collections.abc import Iterable, Mapping, Sequence
from hashlib import sha256
from typing import Any

from django import forms
from django.utils.text import slugify

from core.errors import Problem
from core.text import folded
from core.web.forms import DateField, FigureField
from rpo.engine.regime import TOTAL
from rpo.engine.vocabulary import RENEWABLES
from rpo.forms import fields
from rpo.forms.regimes.parts import PartForm, kinds_field, rank_field, ranked, ranks, short_field, tick_field


class CategoriesForm(PartForm):
    title = "Categories"
    owns = ("categories", "precedence")

    def build(self) -> None:
        hint = (
            "A plant that fits several counts in the one with the lowest precedence, and then in the first listed. "
            "A category outside the total, such as storage, also takes energy that counts in another. "
            "Give a first year only to one that begins after the others."
        )
        self.group("", hint, ["", "Name", "Short name", "Precedence", "Outside the total", "First year"])
        self.add_list(
            "categories",
            "Category",
            lambda: {
                "name": forms.CharField(),
                "key": short_field(),
                "rank": rank_field(),
                "outside_total": tick_field(),
                "first_year": short_field(),
            },
            spare=2,
        )
        columns = ["", "Technologies", "Commissioned after", "No date means older", "Up to, MW"]
        self.group("Plants that fit each", "Tick no technology to take every renewable one.", columns)
        self.add_list(
            "categories",
            "Category",
            lambda: {
                "technologies": forms.MultipleChoiceField(
                    choices=RENEWABLES, widget=forms.CheckboxSelectMultiple({"class": "ticks"})
                ),
                "commissioned_after": DateField(),
                "undated_is_older": tick_field(),
                "up_to_mw": FigureField(),
            },
            spare=2,
        )

    def shown(self, document: dict[str, Any]) -> dict[str, Any]:
        places = ranks(document["precedence"])
        return {"categories": [each | {"rank": places.get(each["key"])} for each in document["categories"]]}

    def saved(self, document: dict[str, Any]) -> dict[str, Any]:
        """A category that has gone leaves every other part, and a new one starts with targets of 0.

        One that keeps its name is the same category, whatever its short name becomes.
        """
        typed = {each.get("key", ""): each for each in document["categories"]}
        places = {key: each["rank"] for key, each in typed.items() if "rank" in each}
        fresh = {each.get("name"): key for key, each in typed.items() if key not in self.regime.keys}
        becomes = {each.key: each.key if each.key in typed else fresh.get(each.name) for each in self.regime.categories}
        becomes = {old: new for old, new in becomes.items() if new and _is_key(new)} | {TOTAL: TOTAL}

        def known(listed: Sequence[str]) -> list[Any]:
            return [becomes[key] for key in listed if key in becomes]

        def among(by_key: Mapping[str, Any]) -> dict[Any, Any]:
            return {becomes[key]: each for key, each in by_key.items() if key in becomes}

        def filled(row: Mapping[str, Any]) -> dict[str, Any]:
            begun = (key for key, each in typed.items() if _is_key(key) and each.get("first_year", "") <= row["year"])
            percent = dict.fromkeys(begun, 0) | among(row["percent"])
            return {**row, "percent": percent, "recalled": known(row.get("recalled", []))}

        def own_rows(table: Mapping[str, Any]) -> list[dict[str, Any]]:
            return [row | {"percent": among(row["percent"])} for row in table["targets"] if among(row["percent"])]

        rules = (
            each.to_data() | {"of": known(each.of), "meets": known(each.meets)} for each in self.regime.surplus_rules
        )
        types = (each | {"meets": known(each["meets"])} for each in document.get("certificates", []))
        rates = (each | {"rupees_per_mwh": among(each["rupees_per_mwh"])} for each in document.get("penalty_rates", []))
        tables = (each | {"targets": own_rows(each)} for each in document.get("target_tables", []))
        for each in document["categories"]:
            each.pop("rank", None)
        return document | {
            "precedence": list(filter(_is_key, ranked(places))),
            "targets": list(map(filled, document.get("targets", []))),
            "target_tables": [each for each in tables if each["targets"]],
            "surplus": [each for each in rules if each["of"] and each["meets"]],
            "certificates": [each for each in types if each["meets"]],
            "buyout_meets": known(document.get("buyout_meets", [])),
            "penalty_rates": [each for each in rates if each["rupees_per_mwh"]],
        }

    def add_problems(self, problems: Iterable[Problem]) -> None:
        """One that lies in another part is shown by its words, which name the category."""
        super().add_problems(each if self.field_for(each.field) else Problem("", each.message) for each in problems)


def _is_key(text: str) -> bool:
    return text.isidentifier() and text.islower()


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
                "kinds": kinds_field(),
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
        known = {folded(name): key for key, name in self.regime.part_names.items()}
        for each in document["exclusions"]:
            if "key" in each:
                each["name"] = names.get(each["key"], "")
            elif "name" in each:
                each["key"] = known.get(folded(each["name"])) or _key_for(each["name"])
        return document

    def clean(self) -> None:
        for name in [name for name, key in self.cleaned_data.items() if name.endswith(".key") and key]:
            if self.cleaned_data.get(new := f"{name.removesuffix('key')}name"):
                self.add_error(new, "Choose a part or name a new one, but not both. Clear one of the two.")


def _key_for(name: str) -> str:
    key = slugify(name).replace("-", "_")[:30]
    return key if key[:1].isalpha() and name.isascii() else f"part_{sha256(name.encode()).hexdigest()[:6]}"
