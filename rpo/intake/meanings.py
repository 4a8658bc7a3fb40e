"""What a row's labels come to, under its section."""

from typing import NamedTuple

from core.sheets.reading import Column
from core.sheets.reading.cells import quoted
from rpo.engine.vocabulary import NEVER_RENEWABLE, Item, Technology
from rpo.intake.answers import Answer
from rpo.intake.lines import OF_CONSUMPTION
from rpo.intake.names import ITEMS, PARTS, TECHNOLOGIES
from rpo.intake.return_columns import COUNTERPARTY, ITEM, MONTH, TECHNOLOGY
from rpo.intake.return_headings import ReturnHeadings
from rpo.intake.sections import Section
from rpo.intake.spans import Span
from rpo.intake.wording import Said, is_telling, looks_like_a_name, part_named, said_by

NO_LABEL = "A row with no label"


class Meaning(NamedTuple):
    """`own` is what the row itself says, and `said` adds its section. `wording` is what an answer is kept under.

    `name` is a label that is no term of ours, and so is taken as the counterparty. A `doubt` is about `column`.
    """

    said: Said
    own: Said
    section: Section
    wording: str
    name: str = ""
    span: Span = ()
    column: Column = ITEM
    doubt: str = ""
    answer: Answer | None = None
    may_be_no_name: bool = False

    @property
    def section_unit(self) -> int | None:
        return self.section.unit_for(self.own.sure)


class Labels(NamedTuple):
    """A row's label, in `column` if the table has one, and what its Technology cell names."""

    label: str
    named: str
    column: Column | None
    may_name_months: bool


def meaning_of(labels: Labels, section: Section, is_ended: bool, finder: ReturnHeadings) -> Meaning:
    """A section `is_ended` by a total, after which a row may be of another kind."""
    (label, named, column, _), context, span = labels, section.said, Span()
    own, source = said_by(label, finder.parts), said_by(named, finder.parts)
    if own.unknown and labels.may_name_months:
        months, rest = finder.calendar.find(label)
        if months and not (beside := said_by(rest, finder.parts)).unknown:
            label, own, span = rest if beside else "", beside, months
    if label and not own:
        own = Said(unknown=label)
    if own.item == Item.PART and not own.part and not own.unknown:
        own = own._replace(part=part_named(named, finder.parts))
        source = Said(unknown="" if own.part else named)
    elif own.sure.item in (Item.CONSUMPTION, Item.PART) and not (source.unknown and PARTS.find(named)):
        source = Said(technology=source.sure.technology)  # “Grid” or “All” says nothing more of consumption
    is_in_wording = source.unknown or own.sure.contradicts(source) or not label
    wording = " · ".join(filter(None, (label, named if is_in_wording else ""))) or NO_LABEL
    stated = own.sure.over(source.sure)._replace(is_total=own.is_total or source.sure.is_total)
    if stated.item in OF_CONSUMPTION:
        context = context._replace(technology=None)
    said = stated.over(context.sure._replace(unit=None))
    name = label if own.unknown else ""
    meaning = Meaning(said, stated._replace(unknown=own.unknown), section, wording, name, span, column or MONTH)
    doubt = _doubt_of_words(meaning, labels, own, source, finder) or _doubt_of_place(meaning, own, is_ended)
    if doubt and not own.unknown and source.unknown:
        return meaning._replace(doubt=doubt, column=TECHNOLOGY)
    return meaning._replace(doubt=doubt, may_be_no_name=bool(name) and not _is_a_name(meaning, labels, own, is_ended))


def _doubt_of_words(meaning: Meaning, labels: Labels, own: Said, source: Said, finder: ReturnHeadings) -> str:
    item = meaning.said.item
    if own.item == Item.PART and not own.part:
        words, advice = (
            own.unknown or labels.named,
            f"Write “Of which”, and then one of: {', '.join(finder.parts.values())}.",
        )
        return f"{quoted(words)} is not a known part of consumption. {advice}" if words else advice
    if own.unknown and (not item or item in OF_CONSUMPTION):
        return f"{quoted(labels.label)} is not a known item. {ITEMS.advice}"
    if own.unknown and (is_telling(labels.label) or own.is_total):
        return f"{quoted(labels.label)} may be more than the name of a seller or a plant."
    if source.unknown:
        return f"{quoted(labels.named)} is not a known technology. {TECHNOLOGIES.advice}"
    if own.sure.contradicts(source):
        return f"{quoted(labels.label)} and {quoted(labels.named)} do not agree. Keep the one that is right."
    return ""


def _doubt_of_place(meaning: Meaning, own: Said, is_ended: bool) -> str:
    section, stated, context = meaning.section, meaning.own._replace(unknown=""), meaning.section.said
    if stated.is_total and not (stated.item or stated.technology):
        return ""
    if context.unknown:
        return f"It is not clear what the heading {quoted(context.unknown)} means for this row."
    is_apart = is_ended or stated.is_total or (context.item == Item.CONSUMPTION and stated.item in OF_CONSUMPTION)
    is_misplaced = section.parent and not is_apart and stated.contradicts(context._replace(technology=None))
    if context.technology in NEVER_RENEWABLE and stated.technology == Technology.COGENERATION:
        is_misplaced = True
    if is_misplaced or (own.unknown and not stated.technology and Said(technology=own.technology).contradicts(context)):
        return f"{quoted(meaning.wording)} does not agree with its heading, {quoted(section.name)}."
    if context.item == Item.CONSUMPTION and not stated.item and meaning.wording != NO_LABEL:
        return f"It is not clear whether {quoted(meaning.wording)} adds to consumption or is a part of it."
    return ""


def _is_a_name(meaning: Meaning, labels: Labels, own: Said, is_ended: bool) -> bool:
    """A label that we do not know is a seller's name only if something shows it: its row, its column or its words."""
    if meaning.own.technology:
        return True
    is_other_hydro = "hyd" in labels.label.lower() and "hydro" not in (meaning.said.technology or "hydro")
    has_sign = labels.column is COUNTERPARTY or own.technology or looks_like_a_name(labels.label)
    return bool(has_sign) and not is_ended and not is_other_hydro
