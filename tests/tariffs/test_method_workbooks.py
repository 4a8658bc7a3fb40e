"""LibreOffice, given only the formulas of a case's own method, must reach the engine's figures."""

from dataclasses import asdict

import pytest

from core.schemas import parse
from tariffs.engine.case import Case
from tariffs.engine.tariff import compute
from tariffs.exports.workbook import Annexure, tariff_workbook
from tariffs.norms.methods import examples
from tests.libreoffice import Values, differences, opened, recalculated
from tests.tariffs.methods import WORKED, random_method, with_example, with_lines

HOSTILE = '=HYPERLINK("x","{year}")'
CASES = {
    **{f"worked {number}": parse(Case, each["case"]) for number, each in enumerate(WORKED)},
    **{slug: with_example(slug) for slug in examples()},
    **{f"random {seed}": random_method(seed) for seed in range(8)},
    "depreciation follows the loan": with_lines({"depreciation_lakh": "loan_repayment_lakh"}),
    "names like our rows": with_lines(
        {"days": {"formula": "ROUND(2.675, 2) + length", "name": HOSTILE, "clause": HOSTILE, "adds_to": "fixed"}},
        {"length": {1: 1, 4: 2}},
        commissioning_date="2026-05-05",
    ),
    "few inputs": with_lines(
        {"discount_factor": "0.9 ^ year", "working_capital_lakh": "9", "loan_interest_lakh": "1"},
        working_capital={"interest_percent": 11},
        **dict.fromkeys(("income_tax_percent", "post_tax_equity_return_percent", "loan_interest_percent")),
    ),
}
USUAL = {"capital_cost_lakh_per_mw": 430, "useful_life_years": 31, "levellising_years": 9, "tariff_shape": "yearly"}
CHANGES = {
    "worked 0": USUAL | {"land_percent": 9, "insurance_percent": 1},
    "worked 1": USUAL | {"moratorium_years": 3, "levellising_years": None},
    "worked 2": USUAL | {"cycles_per_day": 1, "conventions.receivables": "fixed_only"},
    **{f"random {seed}": USUAL | {"rate": 2.5} for seed in range(8)},
}


def workbook(case):
    return tariff_workbook([Annexure("case", "A case", compute(case))])


@pytest.fixture(scope="module")
def built():
    return {label: workbook(case) for label, case in CASES.items()}


@pytest.fixture(scope="module")
def books(built):
    jobs = {label: (content, {}) for label, content in built.items()}
    for label, change in CHANGES.items():
        jobs[f"{label} changed"] = (built[label], {key.replace(".", "_"): value for key, value in change.items()})
    jobs["circle"] = (built["depreciation follows the loan"], {"conventions_loan_repayment": "equal_to_depreciation"})
    jobs["blank"] = (built["royalty"], {"royalty_rupees_per_kwh": None})
    return recalculated(jobs)


def assert_result(book, case):
    tariff = compute(case)
    expected = {f"levellised_{key}": value for key, value in asdict(tariff.levellised).items()}
    expected["capacity_charge_lakh_per_mw_month"] = tariff.capacity_charge_lakh_per_mw_month
    assert {name: book[name] for name in expected} == pytest.approx(expected, abs=1e-6)
    payable = next(row for row in book.sheets["Yearly"] if row[0] == "Tariff payable")
    assert [each for each in payable[3:] if each] == pytest.approx([row.total for row in tariff.payable], abs=1e-6)


@pytest.mark.parametrize("label", CASES)
def test_the_formulas_give_the_engines_result_and_every_stored_value(built, books, label):
    assert_result(books[label], CASES[label])
    for name, rows in Values(built[label]).sheets.items():
        assert differences(rows, books[label].sheets[name]) == [], name


@pytest.mark.parametrize("label", CHANGES)
def test_changed_inputs_give_the_result_of_the_changed_case(books, label):
    assert_result(books[f"{label} changed"], CASES[label].changed(CHANGES[label]))


@pytest.mark.parametrize("label", ["circle", "blank"])
def test_a_change_that_the_engine_would_refuse_gives_no_tariff(books, label):
    assert (books[label]["levellised_total"], books[label]["input_problems"]) == ("#N/A", 1)


def test_a_lines_name_and_clause_stay_text(built):
    cells = [cell for sheet in opened(built["names like our rows"]) for row in sheet for cell in row]
    assert [cell.data_type for cell in cells if "HYPERLINK" in str(cell.value)] == ["s"] * 3
