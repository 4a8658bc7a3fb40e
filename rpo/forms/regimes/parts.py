"""What the forms for the parts of a regime share."""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

from django import forms

from core.web.structured import StructuredForm
from rpo.engine.regime import Regime
from rpo.engine.vocabulary import EntityKind


def tick_field(label: str = "") -> forms.BooleanField:
    return forms.BooleanField(label=label, required=False)


def kinds_field(label: str = "") -> forms.MultipleChoiceField:
    return forms.MultipleChoiceField(
        label=label,
        choices=EntityKind.choices(),
        widget=forms.CheckboxSelectMultiple({} if label else {"class": "ticks few"}),
        required=False,
    )


def short_field() -> forms.CharField:
    return forms.CharField(widget=forms.TextInput({"class": "short"}))


def rank_field() -> forms.IntegerField:
    return forms.IntegerField(
        required=False, min_value=1, widget=forms.TextInput({"class": "tiny", "inputmode": "numeric"})
    )


def ranks(keys: Sequence[str]) -> dict[str, int]:
    return {key: rank for rank, key in enumerate(keys, 1)}


def ranked(places: Mapping[str, int] | None) -> list[str]:
    return sorted(places or {}, key=(places or {}).__getitem__)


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

    def ask_for_place(self, prefix: str, noun: str) -> None:
        hint = "Leave blank to keep this order."
        place = forms.IntegerField(label=f"Move this {noun} to place", required=False, min_value=1, help_text=hint)
        self.add(f"{prefix}.place", place)
        self.add(f"{prefix}.remove", tick_field(f"Remove this {noun}"))

    def in_order(self, typed: Mapping[str, dict[str, Any]], *ticked_by_default: str) -> list[dict[str, Any]]:
        """The blocks that say anything and are not removed, by their prefixes, each in its place."""
        places = {prefix: each.pop("place") for prefix, each in typed.items() if "place" in each}
        kept = [
            prefix
            for prefix, each in typed.items()
            if not each.pop("remove", False) and any(each[name] for name in each.keys() - set(ticked_by_default))
        ]
        self.blocks = [prefix for prefix in kept if prefix not in places]
        for prefix in sorted(places.keys() & kept, key=lambda each: (places[each], kept.index(each))):
            self.blocks.insert(places[prefix] - 1, prefix)
        return [typed[prefix] for prefix in self.blocks]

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
