"""A regime's categories, and the base on which their targets fall."""

from collections.abc import Mapping, Sequence
from hashlib import sha256
from typing import Any

from django import forms
from django.utils.text import slugify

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
        """A category that has gone leaves every other part. A new one starts with targets of 0."""
        keys = [each.get("key", "") for each in document["categories"]]
        places = {each.get("key", ""): each.pop("rank") for each in document["categories"] if "rank" in each}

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
            "precedence": ranked(places),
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
        for each in document["exclusions"]:
            if "key" in each:
                each.setdefault("name", names.get(each["key"], ""))
            elif "name" in each:
                each["key"] = _key_for(each["name"])
        return document


def _key_for(name: str) -> str:
    key = slugify(name).replace("-", "_")[:30]
    return key if key[:1].isalpha() and name.isascii() else f"part_{sha256(name.encode()).hexdigest()[:6]}"
