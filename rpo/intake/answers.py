"""What the reader asks about a filer's sheet, and what the filer answers.

An answer is found by its section and wording, never by its position, so it still holds when rows are moved.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Annotated, Literal

from pydantic import Field, StrictBool, StringConstraints

from core import datafiles
from core.errors import InputError, Problem
from core.schemas import Day, Schema, parse
from core.sheets.reading.unused import Why
from core.text import folded
from core.years import written
from rpo.engine.regime import Regime
from rpo.engine.vocabulary import CategoryKey, Item, Megawatts, Technology
from rpo.intake.lines import item_name, plain_mw
from rpo.intake.return_columns import COLUMNS
from rpo.intake.wording import Said

MOST_QUESTIONS = 200
MOST_ANSWERS = 2000
UNUSED, TOTAL, READ = "unused", "total", "read"
NOT_USED, UNANSWERED = Why("the filer said so", is_settled=True), Why("it awaits an answer")
UNIT_SIZES = {"kWh": 1, "MWh": 10**3, "lakh units": 10**5, "MU": 10**6, "crore units": 10**7}
UNIT_NAMES = {size: name for name, size in UNIT_SIZES.items()}

About = Literal["row", "column", "sheet", "hidden", "unit"]
Wording = Annotated[str, StringConstraints(max_length=1000, pattern=r"^[^\x00]*$")]
Key = tuple[str, str, str]

_SIGNS = {"%": "percent", "(+)": "plus", "(-)": "minus"}
_SIGN = re.compile("|".join(map(re.escape, _SIGNS)))
_ITEMS = {item.value: item.label for item in Item}
_COLUMNS = {key: f"The {column.name} column" for key, column in COLUMNS.items()}
MEANINGS: dict[str, dict[str, str]] = {
    "row": {UNUSED: "Not used", TOTAL: "A total, to check", **_ITEMS},
    "column": {UNUSED: "Not used", TOTAL: "A total, to check", **_COLUMNS, **_ITEMS},
    "sheet": {READ: "Read this sheet", UNUSED: "Not used"},
    "hidden": {UNUSED: "Leave it out", READ: "Read it"},
    "unit": {name: name for name in UNIT_SIZES},
}


def key_of(about: str, section: str, wording: str) -> Key:
    return about, folded(section), folded(_SIGN.sub(lambda sign: _SIGNS[sign[0]], wording))


class Answer(Schema):
    """What a row, a column or a sheet `means`: an item, a column's key, `total`, `unused`, `read` or a unit."""

    about: About = "row"
    section: Wording = ""
    wording: Wording = ""
    means: str
    technology: Technology | None = None
    part: CategoryKey | None = None
    commissioning_date: Day | None = None
    capacity_mw: Megawatts | None = None
    many_plants: StrictBool = False

    def problems(self) -> Iterator[Problem]:
        if self.means not in MEANINGS[self.about]:
            yield Problem("means", f"Use one of: {', '.join(MEANINGS[self.about])}.")
        if self.part and self.means != Item.PART:
            yield Problem("part", f"Only the item {Item.PART.value} has a part. Change the item, or leave this out.")

    @property
    def key(self) -> Key:
        return key_of(self.about, self.section, self.wording)

    @property
    def is_lasting(self) -> bool:
        """A unit, or what is hidden, can change from one file to the next with no sign of it."""
        return self.about not in ("unit", "hidden")

    @property
    def said(self) -> Said:
        item = self.means if self.means in _ITEMS else None
        return Said(item, self.technology and self.technology.value, self.part, is_total=self.means == TOTAL)

    def to_data(self) -> dict[str, object]:
        return {"about": self.about, "section": self.section, "wording": self.wording} | super().to_data()


class Layout(Schema):
    answers: Annotated[list[Answer], Field(max_length=MOST_ANSWERS)]

    def to_data(self) -> dict[str, object]:
        return {"answers": [answer.to_data() for answer in self.answers]}


def merged(*layouts: Iterable[Answer]) -> list[Answer]:
    """A later answer replaces an earlier one."""
    return list({answer.key: answer for layout in layouts for answer in layout}.values())


@dataclass
class Question:
    """One that is not `needed` has the answer “not used” until it is given another."""

    about: About
    section: str
    wording: str
    sheet: str
    place: str
    message: str
    row: int = 0
    column: int = 0
    guess: Said = field(default_factory=Said)
    needed: bool = True
    of_figures: bool = True
    about_plant: bool = False
    has_technology: bool = False  # in a cell of the row's own
    answer: Answer | None = None
    too_little: Answer | None = None  # an answer that left something out

    @property
    def key(self) -> Key:
        return key_of(self.about, self.section, self.wording)

    @property
    def is_open(self) -> bool:
        return self.needed and self.answer is None

    @property
    def why(self) -> str:
        """Beside a drop-down, the advice on what to type is not needed."""
        return re.split(r"(?<=[a-z”]\.) (?=Use |Write |Add a |Unhide |Head one|Keep |Give it in)", self.message)[0]

    def to_data(self) -> dict[str, object]:
        """With `means` added, its first three keys make an answer."""
        asked = {"about": self.about, "section": self.section, "wording": self.wording}
        return asked | {"cell": self.place, "message": self.message, "needed": self.needed}


class Asking:
    """With `assumes`, a question that release 1 did not ask takes its fallback, and is listed as `assumed`."""

    def __init__(self, answers: Iterable[Answer] = (), assumes: bool = False) -> None:
        self.answers = {answer.key: answer for answer in answers}
        self.assumes = assumes
        self.questions: dict[Key, Question] = {}
        self.assumed: list[Problem] = []
        self.doubts: set[str] = set()  # the messages that an answer would settle
        self.is_full = False  # the other rows then wait until these are answered
        self._fallbacks: dict[Key, Answer] = {}

    def ask(self, question: Question, fallback: Answer | None = None) -> Answer | None:
        key = question.key
        question.answer = self.answers.get(key)
        if question.answer is None and fallback and self.assumes:
            if key not in self._fallbacks and len(self.assumed) < MOST_QUESTIONS:
                taken = MEANINGS[fallback.about][fallback.means]
                self.assumed.append(Problem(question.place, f"{question.message} With no answer, it is: {taken}."))
            return self._fallbacks.setdefault(key, fallback)
        if question.answer or len(self.questions) < len(self.answers) + MOST_QUESTIONS:
            self.questions.setdefault(key, question)
        elif question.about == "row" and key not in self.questions:
            self.is_full = any(each.is_open for each in self.questions.values())
        return question.answer

    def reopen(self, question: Question) -> None:
        """Its answer was not enough."""
        kept = self.questions.setdefault(question.key, question)
        if kept.answer:
            kept.too_little, kept.message, kept.answer = kept.answer, question.message, None
        kept.about_plant |= question.about_plant


def read_layout(content: bytes, field: str = "") -> list[Answer]:
    try:
        return parse(Layout, datafiles.read(content)).answers
    except InputError as error:
        raise InputError(Problem(field, str(each)) for each in error.problems) from None


def described(answer: Answer, regime: Regime | None = None) -> str:
    meaning = item_name(answer.means, answer.part, regime) if answer.said.item else MEANINGS[answer.about][answer.means]
    details = (
        answer.technology and answer.technology.label,
        answer.capacity_mw and f"{plain_mw(answer.capacity_mw)} MW",
        answer.commissioning_date and f"commissioned on {written(answer.commissioning_date)}",
        answer.many_plants and "many small plants",
    )
    return ", ".join([meaning, *(each for each in details if isinstance(each, str))])
