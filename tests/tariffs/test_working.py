"""What a page says about a figure must be what the engine did."""

import re

import pytest
from hypothesis import given, settings

from core.errors import InputError
from tariffs.engine.figures import figures_of
from tariffs.engine.tariff import Levellised, Tariff, Year, compute
from tariffs.engine.tax_benefit import BenefitYear
from tariffs.engine.working import explain
from tariffs.norms.methods import examples
from tests.tariffs.cases import by_the_text
from tests.tariffs.methods import with_example
from tests.tariffs.strategies import cases


def on_a_calculator(written):
    arithmetic = re.sub(r"(?<=\d),(?=\d)", "", written)
    arithmetic = re.sub(r"([\d.]+)%", r"(\1/100)", arithmetic)
    for shown, typed in {
        ")%": ")/100",
        "×": "*",
        "÷": "/",
        "−": "-",
        "^": "**",
        "the lesser of ": "min",
        "the greater of ": "max",
    }.items():
        arithmetic = arithmetic.replace(shown, typed)
    return eval(arithmetic, {"__builtins__": {"min": min, "max": max}})


@settings(max_examples=60)
@given(cases())
def test_every_working_comes_to_its_figure(case):
    tariff = compute(case)
    asked = [(figure.key, None) for kind in (Tariff, Levellised) for figure in figures_of(kind, case)]
    for kind, rows in ((Year, tariff.years), (BenefitYear, tariff.benefit_years)):
        years = {1, 2, 3, case.loan_years + 1, case.depreciation_years + 1, len(rows)} & {row.year for row in rows}
        asked += [(figure.key, year) for figure in figures_of(kind, case) for year in years]
    for key, year in asked:
        working = explain(tariff, key, year)
        value = working.value / 100 if working.figure.unit == "%" else working.value
        assert on_a_calculator(working.in_figures) == pytest.approx(value, rel=2e-4, abs=1e-4), (key, year)


@pytest.mark.parametrize("slug", examples())
def test_the_working_of_every_line_of_an_example_comes_to_its_figure(slug):
    tariff = compute(with_example(slug))
    for key in tariff.case.plan.lines:
        for year in (1, 2, 13, 25):
            working = explain(tariff, key, year)
            value = working.value / 100 if working.figure.unit == "%" else working.value
            assert on_a_calculator(working.in_figures) == pytest.approx(value, rel=2e-4, abs=1e-4), (key, year)


def test_a_working_reads_in_words_and_lists_what_it_reads():
    working = explain(compute(by_the_text("tripura-2015-wind")), "return_on_equity_lakh", 11)
    assert (working.in_words, working.in_figures) == ("Return on equity × Equity", "24% × 185.8566")
    assert [(term.key, term.is_input) for term in working.terms] == [
        ("return_on_equity_percent", True),
        ("equity_lakh", False),
    ]


@pytest.mark.parametrize(("key", "year"), [("fuel", None), ("om_lakh", 26), ("om_lakh", None), ("case", None)])
def test_a_figure_that_the_tariff_lacks_is_refused(key, year):
    with pytest.raises(InputError):
        explain(compute(by_the_text("tripura-2015-wind")), key, year)
