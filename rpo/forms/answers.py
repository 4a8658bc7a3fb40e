"""The drop-downs with which a filer says what its own rows and columns are."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from hashlib import sha256
from typing import Any

from django import forms

from core.errors import InputError
from core.schemas import parse
from core.web.forms import DateField, FigureField, Form
from rpo.engine.regime import Regime
from rpo.engine.vocabulary import Item, Technology
from rpo.forms import fields
from rpo.intake.answers import MEANINGS, TOTAL, UNUSED, Answer, Key, Question, read_layout
from rpo.intake.lines import item_choices, item_name

FORGET = "forget"
MOST_SHOWN_ANSWERED = 100
_SOURCES = set(Item) - {Item.CONSUMPTION, Item.PART}


@dataclass(frozen=True)
class Inputs:
    question: Question
    means: forms.BoundField
    technology: forms.BoundField | None
    plant: list[forms.BoundField]

    @property
    def shows_plant(self) -> bool:
        return self.question.about_plant or any(each.value() or each.errors for each in self.plant)


class AnswersForm(Form):
    """A field is named for its question's wording, so a page that is sent twice cannot answer the wrong row."""

    def __init__(
        self, *args: Any, questions: Sequence[Question], regime: Regime | None, may_forget: bool = False, **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        self.inputs: list[Inputs] = []
        self.answers: list[Answer] = []
        self.forgotten: list[Key] = []
        self._regime, self._may_forget = regime, may_forget
        for question in questions:
            self._ask(question)

    def _ask(self, question: Question) -> None:
        name = "a" + sha256(repr(question.key).encode()).hexdigest()[:12]
        given = question.answer or question.too_little
        said = given.said if given else question.guess
        label = ", ".join(filter(None, (question.place, question.wording)))
        means = f"{said.item}:{said.part}" if said.part else said.item or (given.means if given else None)
        blank = "Choose" if question.needed else "Not read"
        more: dict[str, forms.Field] = {
            "means": fields.choice(self._choices(question, means), blank, label=label, initial=means)
        }
        if question.about in ("row", "column") and question.of_figures:
            if said.technology or not question.has_technology:
                more["technology"] = fields.choice(
                    Technology.choices(), "Technology, if any", label=f"{label}: technology", initial=said.technology
                )
            plant = _plant_fields(given)
            if any(each.initial for each in plant.values()) or (self._regime and self._regime.needs_plant_details):
                more |= plant
        for key, each in more.items():
            each.required, self.fields[f"{name}.{key}"] = False, each
        bound = {key: self[f"{name}.{key}"] for key in more}
        self.inputs.append(Inputs(question, bound.pop("means"), bound.pop("technology", None), list(bound.values())))

    def _choices(self, question: Question, given: str | None) -> list[tuple[str, str]]:
        known = MEANINGS[question.about]
        choices = {FORGET: "Forget this, and ask again"} if self._may_forget else {}
        if TOTAL in known and question.of_figures:
            choices |= {key: known[key] for key in (UNUSED, TOTAL)}
            for item, part in item_choices(self._regime):
                choices[f"{item}:{part}" if part else item.value] = item_name(item, part, self._regime)
        if given and ":" in given:  # a part that this year's regime may lack
            choices.setdefault(given, item_name(Item.PART, given.partition(":")[2]))
        choices |= {key: label for key, label in known.items() if key not in {TOTAL, *Item}}
        return list(choices.items())

    def clean(self) -> None:
        for inputs in self.inputs:
            question, means = inputs.question, inputs.means
            chosen, _, part = self.cleaned_data.get(means.name, "").partition(":")
            if chosen == FORGET:
                self.forgotten.append(question.key)
            elif chosen:
                boxes = (inputs.technology, *inputs.plant) if chosen in _SOURCES else ()
                details = [each.name for each in boxes if each is not None]
                said = {"part": part} | {name.partition(".")[2]: self.cleaned_data.get(name) for name in details}
                self._take(question, means.name, chosen, said)

    def _take(self, question: Question, name: str, means: str, details: Mapping[str, Any]) -> None:
        data = {"about": question.about, "section": question.section, "wording": question.wording, "means": means}
        try:
            self.answers.append(
                parse(Answer, data | {key: each for key, each in details.items() if each not in (None, "")})
            )
        except InputError as error:
            for problem in error.problems:
                own = name.replace("means", problem.field)
                self.add_error(own if own in self.fields else name, problem.message)

    def changes(self) -> list[Answer]:
        given = {each.question.key: each.question.answer for each in self.inputs}
        return [answer for answer in self.answers if answer != given[answer.key]]


def _plant_fields(given: Answer | None) -> dict[str, forms.Field]:
    return {
        "commissioning_date": DateField(label="Commissioned", initial=given and given.commissioning_date),
        "capacity_mw": FigureField(label="Capacity, MW", initial=given and given.capacity_mw),
        "many_plants": forms.BooleanField(label="Many small plants", initial=given and given.many_plants),
    }


class PreviewForm(AnswersForm):
    """`given` carries the answers that the page was drawn with, so that what is saved is what was seen."""

    ticket = forms.CharField(widget=forms.HiddenInput)
    given = forms.CharField(widget=forms.HiddenInput, required=False)
    acknowledged = forms.BooleanField(
        label="I have looked at these figures. None of them is energy that belongs in this return.", required=False
    )

    def __init__(self, *args: Any, questions: Sequence[Question], ticket: str, **kwargs: Any) -> None:
        answers = [each.answer for each in questions if each.answer]
        unshown = {each.key for each in answers[:-MOST_SHOWN_ANSWERED]}
        initial = {"ticket": ticket, "given": json.dumps({"answers": [each.to_data() for each in answers]})}
        super().__init__(
            *args, questions=[each for each in questions if each.key not in unshown], initial=initial, **kwargs
        )


def carried(posted: Mapping[str, Any]) -> list[Answer]:
    return read_layout(posted["given"].encode()) if posted.get("given") else []
