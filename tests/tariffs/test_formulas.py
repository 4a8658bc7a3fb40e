"""The language of a method."""

import math
import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tariffs.formulas.arrays import Evaluation
from tariffs.formulas.cells import cell_formula
from tariffs.formulas.order import Order
from tariffs.formulas.parser import parse_formula
from tariffs.formulas.tree import FormulaError
from tests.tariffs.methods import random_formula


class FourYears(Evaluation):
    def __init__(self, lines, **inputs):
        super().__init__(Order({key: parse_formula(text) for key, text in lines.items()}), 4)
        self.inputs = {"year": [[1], [2], [3], [4]], **inputs}

    def given(self, name):
        return np.array(self.inputs[name], dtype=float, ndmin=2)


def by_year(formula, **others):
    return np.broadcast_to(FourYears({"x": formula, **others})["x"], (4, 1)).ravel().tolist()


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("=1 + 2 * 3 ^ 2", 19),
        ("10 - 4 - 3", 3),
        ("24 / 4 / 3 * 5", 10),
        ("2 ^ -1", 0.5),
        ("-(2 ^ 2) + (-2) ^ 2", 0),
        ("50% * 8 + (1 + 1)%", 4.02),
        ("4 ^ 50%", 2),
        ("1.5e2 + .5", 150.5),
        ("(2 > 1) + (2 <> 2) + (0.1 + 0.2 = 0.3)", 2),
        ("If(AND(1, 2 >= 2), mIn(3, 4, 5), 0) + OR(0, 0)", 3),
        ("ROUND(2.675, 2)", 2.68),
        ("ROUND(-2.5, 0)", -3),
        ("ROUND(1.005, 2) + ROUND(1250, -2)", 1301.01),
        ("6 × 2 ÷ 4 − 1", 2),
    ],
)
def test_arithmetic_is_excels(formula, expected):
    assert by_year(formula) == pytest.approx([expected] * 4, abs=1e-12)


def test_lines_read_across_years_in_any_order():
    assert by_year("PREVIOUS(x, 1) * 2") == [2, 4, 8, 16]
    assert by_year("CUMULATIVE(square)", square="YEAR ^ 2") == [1, 5, 14, 30]
    assert by_year("CUMULATIVE(added)", added="PREVIOUS(x, 1)") == [1, 2, 4, 8]
    assert by_year("PREVIOUS(later, 7)", later="year * 10") == [7, 10, 20, 30]


def test_a_branch_that_is_not_taken_cannot_fail():
    assert by_year("IF(year = 2, 0, 6 / (year - 2))") == [-6, 0, 6, 3]
    assert by_year("IF(year > 1, PREVIOUS(x, 1 / 0) + 1, 0)") == [0, 1, 2, 3]
    assert by_year("PREVIOUS(year, 1 / (2 - year))") == [1, 1, 2, 3]


@pytest.mark.parametrize(
    ("formula", "said"),
    [
        ("MIN(1, 1 / (year - 3))", "In year 3, this divides by zero"),
        ("PREVIOUS(x, 1) + 1 / (year - 4)", "In year 4, this divides by zero"),
        ("0 / (year - 1)", "In year 1, this divides by zero"),
        ("(2 - year) ^ 0.5", "In year 3, this takes a root of a negative number"),
        ("MIN(1, 10 ^ (year * 100))", "In year 4, this is too large"),
    ],
)
def test_a_fault_names_its_year(formula, said):
    with pytest.raises(FormulaError, match=said):
        by_year(formula)


@pytest.mark.parametrize(
    ("formula", "advice"),
    [
        ("-2 ^ 2", "Write -(a^b) or (-a)^b"),
        ("2 ^ 3 ^ 2", "Write (a^b)^c or a^(b^c)"),
        ("2 ** 3", "Write a power with ^"),
        ("a if b else c", "Write IF("),
        ("__import__('os').system('ls')", "There is no function __IMPORT__"),
        ("SUM(a, b)", "There is no function SUM"),
        ("fuel.price", "Join the parts"),
        ("1,000 * a", "without commas"),
        ("1 < year < 5", "like AND("),
        ("IF(a, b)", "Write IF(test, value if true, value if false)"),
        ("PREVIOUS(a + b, 0)", "with a name for the line"),
        ("(a + b", "Close each bracket"),
        ("", "ends too soon"),
        ("1e999", "too large"),
        ("(" * 5000 + "1" + ")" * 5000, "2,000 characters"),
        ("(" * 900 + "1" + ")" * 900, "nested 20 deep"),
        ("-" * 1500 + "1", "nested 20 deep"),
        ("+".join("1" * 101), "100 numbers"),
    ],
    ids=lambda value: value[:20],
)
def test_what_cannot_be_read_is_refused_with_the_fix(formula, advice):
    with pytest.raises(FormulaError) as refusal:
        parse_formula(formula)
    assert advice in str(refusal.value)


PIECES = [*"()()+-*/^%,=<>. ", "year", "0", "2.5", "1e99", "IF(", "MIN(", "ROUND(", "PREVIOUS(year,", "AND(", "'", "٣"]


@given(st.text(max_size=40) | st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_any_text_is_refused_or_gives_finite_figures(text):
    try:
        figures = by_year(text)
    except (FormulaError, KeyError):  # a plan checks the names
        return
    assert all(map(math.isfinite, figures))


@pytest.mark.parametrize("seed", range(150))
def test_scenarios_together_give_what_each_gives_alone(seed):
    chance, rates = random.Random(seed), [2.0, 5.0, 11.0]
    lines = {"rising": "rate * year", "x": random_formula(chance, ["year", "rate", "rising"], ["x", "rising", "rate"])}
    alone = [np.broadcast_to(FourYears(lines, rate=rate, step=3)["x"], (4, 1)) for rate in rates]
    together = np.broadcast_to(FourYears(lines, rate=rates, step=3)["x"], (4, 3))
    assert together == pytest.approx(np.hstack(alone), rel=1e-11, abs=1e-11)


def test_a_cell_has_the_brackets_that_excel_needs():
    formula = parse_formula("a - (b - c) * -(a ^ 2) / (b * c) + (a > b)")
    assert cell_formula(formula, lambda read: read.name) == "a-(b-c)*(-(a^2))/(b*c)+IF(a>b,1,0)"
