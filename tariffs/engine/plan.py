"""The lines that one case runs on: the standard method, with the case's conventions and its own lines put in."""

import difflib
from collections.abc import Iterator, Mapping
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from core.errors import InputError, Problem, refuse
from tariffs.engine.own_method import input_name, line_key, line_name, name_of
from tariffs.engine.standard import DISCOUNT_RATE, STANDARD, StandardLine
from tariffs.formulas.order import CircleError, Order, reached_from
from tariffs.formulas.parser import parse_formula
from tariffs.formulas.tree import NIL, Node, name, names_in, rebuilt, simplified, sum_of, walk

MISSING = "This is missing. Give a value for it."
# With these a study of any method takes seconds at most. Lines that read their own past go year by year, which is slow.
MOST_VALUES, MOST_RECURRING_VALUES = 600, 120

_COUNTED = "numbers, names and operations"
_RESULTS = ("total_per_kwh", "fixed_per_kwh", "fuel_per_kwh", "levellising_factor")
_REPORTED = (
    *("gross_generation_mu", "opening_loan_lakh", "loan_repayment_lakh", "closing_loan_lakh", "equity_lakh"),
    *(key for key, line in STANDARD.items() if line.section == "Cost"),
)
_REPORTED_IF_KNOWN = ("spares_lakh", DISCOUNT_RATE)
_LOAN = {"opening_loan_lakh", "loan_repayment_lakh", "closing_loan_lakh"}
_USUALLY_NIL = ("degradation_percent", "capital_subsidy_lakh_per_mw")
_OF_THE_BENEFIT = {
    *("book_depreciation_lakh", "opening_value_lakh", "tax_depreciation_lakh", "tax_saving_lakh"),
    *("energy_mu", "benefit_discount_factor"),
}


class OwnLine(NamedTuple):
    name: str
    formula: str
    adds_to: str | None


class Shape(NamedTuple):
    """All that a plan depends on. `given` has each input's key, with what it holds if that is not a figure."""

    keys: tuple[str, ...]
    given: tuple[tuple[str, str], ...]
    nil: tuple[str, ...]
    lines: tuple[OwnLine, ...]


def plan_for(values: Mapping[str, Any], keys: tuple[str, ...]) -> "Plan":
    """`keys` are those that any case may have."""
    given, lines = [], []
    for key, value in values.items():
        if key.startswith("method.lines."):
            lines.append(OwnLine(line_name(key), **value))
        else:
            holds = "" if isinstance(value, int | float | dict) else value if isinstance(value, str) else "no figure"
            given.append((key, holds))
    return _plan(Shape(keys, tuple(given), tuple(key for key in _USUALLY_NIL if not values.get(key)), tuple(lines)))


@lru_cache(maxsize=256)
def _plan(shape: Shape) -> "Plan":
    return Plan(shape)


class Plan:
    """`live` names the conventions and optional inputs to leave open, as a workbook must."""

    def __init__(self, shape: Shape, live: frozenset[str] = frozenset()) -> None:
        self._shape, self._live = shape, live
        self._given = {name_of(key): holds for key, holds in shape.given}
        self._parts = {key.partition(".")[0] for key, _ in shape.given} | ({"incentive"} if live else set())
        self.keys = {name_of(key): key for key in (*shape.keys, *dict(shape.given))}
        self.own = {line.name: line for line in shape.lines}
        self.costs = {
            f"other_costs_{key.split('.')[1]}_lakh": key.split(".")[1]
            for key, _ in shape.given
            if key.startswith("other_costs.")
        }
        self.own_size = sum(_size(_own_node(line)) for line in shape.lines)
        refuse(self._naming_problems())
        every = self._standard_lines() | {key: _own_node(line) for key, line in self.own.items()}
        self.lines, self.missing = self._needed(every)
        self.order = self._ordered()

    def is_nil(self, key: str) -> bool:
        return self.lines[key] == NIL and key not in self.own

    @cached_property
    def _names_read(self) -> set[str]:
        usual = (STANDARD[key].node for key in self.lines if key in STANDARD and key not in self.own)
        choices = {each.text for node in usual for each in walk(node) if each.kind == "choice"}
        return choices.union(*map(names_in, self.lines.values()))

    @cached_property
    def set_aside(self) -> set[str]:
        """The keys of inputs that only a replaced line would read. Salvage still limits depreciation."""
        unread = _plan(self._shape._replace(lines=()))._names_read - self._names_read - {"salvage_percent"}
        return {self.keys[each] for each in unread & self._given.keys()}

    @cached_property
    def counts_of_years(self) -> set[str]:
        """The keys of the method's own inputs that it compares with the year."""
        found = set[str]()
        for test in (each for key in self.own for each in walk(self.lines[key]) if each.kind == "compare"):
            terms = [term for side in test.parts for term in (side.parts if side.kind == "sum" else [side])]
            if name("year") in terms:
                found |= {self.keys[term.text] for term in terms if input_name(self.keys.get(term.text, ""))}
        return found

    def _naming_problems(self) -> Iterator[Problem]:
        usual = {name_of(key) for key in (*self._shape.keys, *dict(self._shape.given)) if not input_name(key)}
        taken = {*usual, *self.costs, *(_OF_THE_BENEFIT if "accelerated_depreciation" in self._parts else ())}
        own = {input_name(key): key for key, _ in self._shape.given} | {each: line_key(each) for each in self.own}
        for each in sorted(taken & own.keys()):
            yield Problem(own[each], f"{each} is already an input or a figure of this tariff. Choose another name.")
        known = ["year", *self.keys, *STANDARD, *self.costs, *self.own]
        for key, line in self.own.items():
            for each in names_in(parse_formula(line.formula)):
                if each not in known:
                    yield Problem(line_key(key), _unknown(each, known))
                    break
                if self._given.get(each):
                    yield Problem(line_key(key), f"{each} is not a number, so a formula cannot read it.")
        if self.own_size > MOST_VALUES:
            yield Problem("method.lines", f"A method may have {MOST_VALUES} {_COUNTED} in all. Shorten it.")

    def _standard_lines(self) -> dict[str, Node]:
        lines = dict[str, Node]()
        for key, line in STANDARD.items():
            if line.sum_of == "other_costs":
                lines |= {each: self._other_cost(line.node, cost) for each, cost in self.costs.items()}
            lines[key] = self._standard_line(line)
        # A plant with no fuel has none in its working, nor a stock of it.
        nil = set() if self._live else set(self._shape.nil)
        while True:
            nil |= {key for key, node in lines.items() if node == NIL and key not in self.own}
            plainer = {key: self._resolved(node, nil) for key, node in lines.items()}
            if plainer == lines:
                return lines
            lines = plainer

    def _standard_line(self, line: StandardLine) -> Node:
        if line.sum_of == "other_costs":
            return sum_of(*map(name, self.costs))
        if line.sum_of:
            return sum_of(*(name(key) for key, own in self.own.items() if own.adds_to == line.sum_of))
        return NIL if line.needs and line.needs not in self._parts else line.node

    def _other_cost(self, pattern: Node, cost: str) -> Node:
        def of_this_cost(node: Node) -> Node:
            own = f"other_costs_{cost}_{node.text}"
            return name(own) if node.kind == "name" and own in self.keys else node

        return rebuilt(pattern, of_this_cost)

    def _resolved(self, node: Node, nil: set[str]) -> Node:
        def plainer(each: Node) -> Node:
            if each.kind == "choice" and each.text not in self._live:
                return each.parts[self._given.get(each.text) != each.option]
            return NIL if each.kind == "name" and each.text in nil else simplified(each)

        return rebuilt(node, plainer)

    def _needed(self, every: dict[str, Node]) -> tuple[dict[str, Node], tuple[str, ...]]:
        """The lines that the result rests on, and the inputs that they read but the case lacks."""

        def behind(*wanted: str) -> set[str]:
            return reached_from(wanted, lambda key: names_in(every.get(key, NIL)))

        def lacking(names: set[str]) -> tuple[str, ...]:
            return tuple(key for each, key in self.keys.items() if each in names and each not in self._given)

        wanted = [*_RESULTS, *_REPORTED, *self.own]
        if self._live:
            wanted += _plan(self._shape).lines
        else:
            wanted += [key for key in _REPORTED_IF_KNOWN if not lacking(behind(key))]
            wanted += [DISCOUNT_RATE] if "accelerated_depreciation" in self._parts else []
        reached = behind(*wanted)
        return {key: node for key, node in every.items() if key in reached}, lacking(reached)

    def _ordered(self) -> Order:
        try:
            order = Order(self.lines)
        except CircleError as error:
            raise InputError([self._circle(error.lines)]) from None
        recurring = [key for key in self.own if order.is_recurring(key)]
        if sum(_size(self.lines[key]) for key in recurring) > MOST_RECURRING_VALUES:
            raise InputError.at(
                line_key(recurring[0]),
                f"Lines that rest on their own earlier years may have {MOST_RECURRING_VALUES} {_COUNTED}. "
                "Move the rest of their working to other lines.",
            )
        return order

    def _circle(self, lines: list[str]) -> Problem:
        start = next(index for index, key in enumerate(lines) if key in self.own)
        circle = [*lines[start:], *lines[: start + 1]]
        advice = "To read last year's figure, write PREVIOUS(line, value in year 1)."
        if "fixed_cost_lakh" in circle:
            advice = (
                "No cost can read this year's fixed cost, of which it is a part. Working capital and variable costs "
                "can read fixed_before_working_capital_lakh. A fixed cost must name the costs that it rests on."
            )
        return Problem(line_key(circle[0]), f"These lines form a circle in one year: {' → '.join(circle)}. {advice}")

    @cached_property
    def quickest(self) -> Order:
        """The same figures, with the loan in its closed form where that holds."""
        closed = STANDARD["closing_loan_lakh"].closed_form
        assert closed is not None
        closed = self._resolved(closed, set())
        if self.own.keys() & {*_LOAN, *names_in(closed)}:
            return self.order
        return Order(self.lines | {"closing_loan_lakh": closed})

    @cached_property
    def for_workbook(self) -> "Plan":
        """Each choice is left open, unless its other way would make a circle with the method's own lines."""
        plan = Plan(self._shape, frozenset({"incentive_years"}))
        for choice in CHOICES:
            try:
                plan = Plan(self._shape, plan._live | {choice})
            except InputError:
                continue
        return plan

    def is_open(self, key: str) -> bool:
        return name_of(key) in self._live or name_of(key) not in CHOICES


CHOICES = [each.text for line in STANDARD.values() for each in walk(line.node) if each.kind == "choice"]


def _own_node(line: OwnLine) -> Node:
    """`discount_rate_percent` is the rate in the result, stated or not."""
    stated = name("discount_rate_percent")
    return rebuilt(parse_formula(line.formula), lambda node: name(DISCOUNT_RATE) if node == stated else node)


def _size(node: Node) -> int:
    return sum(1 for _ in walk(node))


def _unknown(given: str, known: list[str]) -> str:
    closest = difflib.get_close_matches(given[:60], known, n=1)
    advice = f"Did you mean {closest[0]}?" if closest else "Add it to the method, or check its spelling."
    return f"There is no input or line called {given[:60]}. {advice}"
