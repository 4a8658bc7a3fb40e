"""What a label says. It is understood only if every word of it is: none is dropped to make a match."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache, lru_cache
from typing import NamedTuple, TypeVar

from core.sheets.reading.body import mentions_total
from core.text import folded
from rpo.engine.vocabulary import BUILDS_CONSUMPTION, Item, Technology
from rpo.intake.names import ITEMS, PARTS, TECHNOLOGIES, UNITS, is_blank, is_harmless

T = TypeVar("T")

_MOST_WORDS = 14
_SERIAL = re.compile(r"\(?([a-z]|[ivx]+|\d\d?\d?(?:\.\d\d?)*)(?:[.)]| [-–]) +(?=\D)", re.IGNORECASE)
_OF_WHICH = re.compile(
    r"(?:(?:consumption\W+)?(?:out )?of which|part of consumption)\W+(\w.*)|(?:less\W+)?(aux(?:iliary)? consumption)",
    re.IGNORECASE,
)
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_GAPS = re.compile(r"[\s,;:()\[\]/&–—_-]+")
_PLAIN_WORDS = (
    "the a an of in for and during from by energy power electricity electrical plant plants project projects based "
    "add quantum quantity actual figures all details renewable renewables re source sources month quarter period "
    "grand sub ऊर्जा"
)
# A heading of these words sorts the rows below it and says nothing of them.
_SORTING_WORDS = (
    "part section table annexure form purchase purchases purchased procurement procured generation other others non "
    "nonsolar solar wise rpo return compliance b c d e f g h i ii iii iv v vi 1 2 3 4 5 6"
)
_PLAIN, _SORTING = set(_PLAIN_WORDS.split()), set(f"{_PLAIN_WORDS} {_SORTING_WORDS}".split())
# With one of these, a label is more than the name of a seller.
_TELLING = re.compile(
    r"\b(?:less|minus|sold|sales?|recs?|certificates?|appc|pool(?:ed)?|loss(?:es)?|targets?|obligations?|rpo|rco"
    r"|shortfall|deficit|surplus|excess|balance|net|gross|bank(?:ed|ing)|aux\w*|consum\w+|excl\w*|which|cumulative"
    r"|previous|last|carried|brought|forward|estimat\w+|project(?:ed|ion)s?|budget\w*|forecast|cancell?ed|not|non"
    r"|disallowed|adjust\w*|achieve\w*|compliance|average|difference|export\w*|coal|fossil|gas|diesel|lignite|whr"
    r"|waste heat|thermal|conventional|cost|rate|price|amount|capacity|overall|aggregate|combined|all|above)\b",
    re.IGNORECASE,
)
_CANCELLING = re.compile(
    r"\b(?:cancel+ed|reversed|void|duplicate|superseded|disallowed|excluded?|ignored?|sold|recs?|appc"
    r"|not (?:to be )?(?:count|claim|eligible)\w*|coal|lignite|fossil|diesel|gas|whr|waste heat)\b",
    re.IGNORECASE,
)
# Without one of these, “Energy required” would pass for a seller.
_NAMING = re.compile(
    r"\b(?:ltd|limited|pvt|private|llp|co|company|corp\w*|m/s|nigam|industries|mills?|sugars?|renewables|infra\w*"
    r"|plants?|parks?|farms?|stations?|projects?|phase|s?hep|shp|spv|seci|लिमिटेड|निगम|संयंत्र|परियोजना|লিমিটেড)(?![a-z])",
    re.IGNORECASE,
)
_SIZE_OR_NUMBER = re.compile(r"\d[\d.]* ?[km]wp?\b|\bno\b\.? ?\d+|\([^()]*\d[^()]*/[^()]*\)", re.IGNORECASE)
_NOT_ENERGY = re.compile(
    r"(?<![\d ]) ?%|^%|\b(?:per ?cent(?:age)?|rs|inr|rupees|paise)\b|₹|\bcuf\b|\bplf\b|प्रतिशत", re.IGNORECASE
)
_OTHER_MEASURE = re.compile(
    r"\b(?:rate|tariff|price|cost|charges?|capacity|[km]wp?|[km]va?|code|id|no|nos|number|days|pin|phone|mobile"
    r"|(?<!previous )(?<!current )(?<!this )year)\b",
    re.IGNORECASE,
)
SOLAR = {Technology.SOLAR_PV, Technology.ROOFTOP_PV, Technology.SOLAR_THERMAL, Technology.HYBRID_SOLAR_THERMAL}
_DEDUCTED = {Item.SOLD, Item.PART, *(item for item, sign in BUILDS_CONSUMPTION.items() if sign < 0)}


class Said(NamedTuple):
    """`unknown` holds the label if it was not understood, and then the rest is only a guess to offer."""

    item: str | None = None
    technology: str | None = None
    part: str | None = None
    unit: int | None = None
    is_total: bool = False
    unknown: str = ""

    def over(self, other: "Said") -> "Said":
        """With whatever this leaves unsaid taken from the other."""
        return Said(*(own or theirs for own, theirs in zip(self, other, strict=True)))  # type: ignore[arg-type]

    def contradicts(self, other: "Said") -> bool:
        return any(own and theirs and own != theirs for own, theirs in zip(self[:3], other[:3], strict=True))

    def may_hold(self, other: "Said") -> bool:
        """“Solar” may stand over rooftops too."""
        is_solar = self.technology == Technology.SOLAR_PV and other.technology in SOLAR
        is_of_use = self.technology and other.item in (Item.CONSUMPTION, Item.PART)
        return not (is_of_use or self.contradicts(other._replace(technology=None) if is_solar else other))

    @property
    def sure(self) -> "Said":
        return Said(unit=self.unit) if self.unknown else self

    def __bool__(self) -> bool:
        return any(self)


def without_serial(text: str) -> tuple[str, str]:
    """“B. Purchases” gives B, and Purchases."""
    match = _SERIAL.match(text)
    return (match[1], text[match.end() :]) if match else ("", text)


def is_telling(text: str) -> bool:
    return bool(_TELLING.search(text))


def is_cancelling(remark: str) -> bool:
    return bool(_CANCELLING.search(remark[:200]))


def is_not_energy(text: str) -> bool:
    """A percentage or a sum of money, but not a name like “Example Hydel (26% share)”."""
    return bool(_NOT_ENERGY.search(_SIZE_OR_NUMBER.sub("", text)))


def looks_like_a_name(text: str) -> bool:
    return bool(_NAMING.search(text))


def is_power(unit: str) -> bool:
    return bool(re.fullmatch(r"[km](?:wp?|va)", unit, re.IGNORECASE))


def heads_another_measure(text: str) -> bool:
    return is_not_energy(text) or (bool(_OTHER_MEASURE.search(_SIZE_OR_NUMBER.sub("", text))) and not _guess(text).unit)


def only_sorts(heading: str) -> bool:
    return all(folded(word) in _SORTING or not folded(word) for word in _GAPS.split(heading))


def said_by(label: str, parts: Mapping[str, str] | None = None) -> Said:
    """`parts` names the parts of consumption that the regime knows."""
    if not label or is_blank(label):
        return Said()
    text = without_serial(label[:200])[1]
    if of_which := _OF_WHICH.fullmatch(text):
        words, unit = _without_remarks(of_which[1] or of_which[2])
        part = part_named(words, parts or {})
        return Said(Item.PART.value, None, part, unit, unknown="" if part else text)
    return _said(text) if len(label) <= 200 else Said(unknown=text)


def part_named(words: str, parts: Mapping[str, str]) -> str | None:
    words = re.sub(r"^(?:met|consumed|drawn) (?:from|by|through) ", "", words, flags=re.IGNORECASE)
    own = (key for key, name in parts.items() if folded(words) in (folded(key), folded(name)))
    found = next(own, None) or replace(PARTS, allows_remarks=False).find(words)
    return found and str(found)


@lru_cache(maxsize=5000)
def _said(text: str) -> Said:
    bare, unit = _without_remarks(text)
    is_total = mentions_total(bare)
    words_before, _, remark = bare.partition("(")
    if ITEMS.find(words_before) == Item.CONSUMPTION and (part := part_named(remark.rstrip(")"), {})):
        return Said(Item.PART.value, None, part, unit, unknown=text)  # within consumption, or more of it?
    if (item := ITEMS.find(bare)) is not None:
        return Said(item.value, None, None, unit, is_total)
    if (technology := TECHNOLOGIES.find(bare)) is not None:
        return Said(None, technology.value, None, unit)
    words = [word for each in _GAPS.split(bare) if not mentions_total(each) and (word := folded(each))]
    if len(words) <= _MOST_WORDS and all(word in _every_name() for word in words):
        for own_unit, rest in _taking(words, UNITS.known):
            for technology, others in _taking(rest, TECHNOLOGIES.known):
                said = _item_in(others, Said(None, technology and technology.value, None, unit or own_unit, is_total))
                if said is not None and technology != Technology.OTHER:
                    return said
    return _guess(text)._replace(unit=unit, is_total=is_total or mentions_total(text), unknown=text)


def _without_remarks(text: str) -> tuple[str, int | None]:
    """Without the brackets that hold a unit or a harmless remark, and that unit."""
    units: list[int] = []

    def kept(remark: re.Match[str]) -> str:
        if unit := UNITS.find(remark[1].removeprefix("in ").removeprefix("In ")):
            units.append(unit)
        return "" if unit or is_harmless(remark[1]) else remark[0]

    bare = _BRACKETS.sub(kept, text).strip()
    return (bare, units[0] if units else None) if len(set(units)) < 2 else (text, None)


def _item_in(words: list[str], said: Said) -> Said | None:
    is_less = words[:1] == ["less"]
    telling = "".join(word for word in words[is_less:] if word not in _PLAIN)
    if not telling:
        return None if is_less else said
    item = ITEMS.known.get("".join(words[is_less:])) or _items_without_plain_words().get(telling)
    if (
        item is None
        or (is_less and item not in _DEDUCTED)
        or (said.technology and item in (Item.CONSUMPTION, Item.PART))
    ):
        return None
    if item == Item.CONSUMPTION and not {"re", "renewable", "renewables"}.isdisjoint(words):
        return None
    return said._replace(item=item.value)


def _taking(words: list[str], known: Mapping[str, T]) -> Iterator[tuple[T | None, list[str]]]:
    """Nothing, and then each name among the words from the longest, with the words that are left."""
    yield None, words
    for size in range(min(len(words), 5), 0, -1):
        for start in range(len(words) - size + 1):
            if (found := known.get("".join(words[start : start + size]))) is not None:
                yield found, words[:start] + words[start + size :]


def _guess(text: str) -> Said:
    words = [word for each in _GAPS.split(text)[:_MOST_WORDS] if (word := folded(each))]

    def first(known: Mapping[str, T]) -> T | None:
        return next((found for found, _ in _taking(words, known) if found), None)

    item, technology = first(ITEMS.known), first(TECHNOLOGIES.known)
    return Said(item and item.value, technology and technology.value, None, first(UNITS.known))


@cache
def _every_name() -> str:
    return " ".join([*ITEMS.known, *TECHNOLOGIES.known, *UNITS.known, *_PLAIN, "less"])


@cache
def _items_without_plain_words() -> dict[str, Item]:
    """So “Purchase of power from RE generators” is known, but “RE consumed” does not become consumption."""
    found: dict[str, Item] = {}
    for name, item in ITEMS.spelt.items():
        words = [folded(word) for word in _GAPS.split(name)]
        if item != Item.RENEWABLE_USED:
            found.setdefault("".join(word for word in words if word not in _PLAIN), item)
    return found
