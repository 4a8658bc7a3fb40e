"""The names, layout and text of the tariff workbook. These tests need no LibreOffice."""

import re
from dataclasses import fields
from datetime import UTC, datetime

import pytest

from tariffs.engine.inputs import fixed_inputs
from tariffs.engine.tariff import Levellised, compute
from tariffs.exports.workbook import Annexure, tariff_workbook
from tests.libreoffice import Values, opened, stripped
from tests.tariffs.cases import as_notified, by_the_text

PLAIN = by_the_text("tripura-2015-wind").changed({"accelerated_depreciation": None})
FULL = as_notified("tripura-2015-biomass").changed(
    {"commissioning_date": "2016-07-01", "other_costs.lease_rent.lakh_per_mw": 1.5}
)
EXCEL_2010 = "ABS AND COLUMNS COUNT COUNTA DATE DAY IF INDEX INT ISBLANK ISNUMBER MAX MIN MONTH N NA NOT OR RIGHT SUM"


@pytest.fixture(scope="module")
def content():
    annexure = Annexure("biomass", "Biomass", compute(FULL), {"fuel.price_per_tonne": "T23"}, ["Provisional"], 10.55)
    return tariff_workbook([annexure], heading=["A commission"], notes=["A further note"])


@pytest.fixture(scope="module")
def book(content):
    return opened(content)


def test_each_input_is_named_by_its_key_and_held_in_its_own_unit(content):
    values = Values(content)
    assert {found.key.replace(".", "_") for found in fixed_inputs()} <= set(values.names)
    assert values["loan_interest_percent"] == 13
    assert values["cuf_percent"] == 65
    assert values["other_costs_lease_rent_lakh_per_mw"] == 1.5
    assert values["conventions_discounting"] == "standard"
    assert values["discount_rate_percent"] is None
    assert values["notified_tariff"] == 10.55


def test_a_stepped_input_is_a_row_of_plain_numbers_for_the_useful_life(content):
    values = Values(stripped(content))
    assert values["return_on_equity_percent"] == [20] * 10 + [24] * 10
    assert values["accelerated_depreciation_discount_factors"] == FULL.accelerated_depreciation.discount_factors
    assert values["levellised_total"] is None


def test_every_result_has_a_name_even_when_the_case_lacks_that_part():
    tariff = compute(PLAIN)
    values = Values(tariff_workbook([Annexure("wind", "Wind", tariff)]))
    assert list(values.sheets) == ["Assumptions", "Yearly"]
    for field in fields(Levellised):
        assert values[f"levellised_{field.name}"] == pytest.approx(getattr(tariff.levellised, field.name))


def test_the_first_sheet_has_the_heading_notes_and_sources(book):
    rows = list(book["Assumptions"].values)
    assert [row[0] for row in rows[:4]] == ["A commission", "Biomass", "Provisional", "A further note"]
    assert ("Fuel price in the first year", 3144.8, "₹/tonne", "T23") in [row[:4] for row in rows]


def test_tables_keep_their_headings_in_view_and_print_only_the_years_in_use(book):
    for name, last_column in {"Yearly": "W", "Tax benefit": "W", "Financial years": "X"}.items():
        assert book[name].freeze_panes == "D5"
        assert book[name].print_title_cols == "$A:$C"
        assert f"$A$1:${last_column}$" in book[name].print_area


def test_inputs_have_drop_downs_and_the_engines_limits(book):
    def rule(name):
        ((sheet, cell),) = book.defined_names[name].destinations
        return next(found for found in book[sheet].data_validations.dataValidation if cell.replace("$", "") in found)

    assert rule("conventions_discounting").formula1 == '"standard,skips_one_year"'
    life = rule("useful_life_years")
    assert (life.type, life.formula1, life.formula2) == ("whole", "1", "60")


def test_formulas_use_only_functions_that_every_spreadsheet_has(book):
    formulas = [cell.value for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    used = {name for formula in formulas for name in re.findall(r"([\w.]+)\(", formula)}
    assert used <= {*EXCEL_2010.split(), "SUMPRODUCT", "YEAR"}


def test_the_same_content_and_time_give_the_same_bytes():
    annexures, created = [Annexure("wind", "Wind", compute(PLAIN))], datetime(2018, 7, 19, tzinfo=UTC)
    assert tariff_workbook(annexures, created=created) == tariff_workbook(annexures, created=created)


@pytest.mark.parametrize("count", [1, 2])
def test_text_that_looks_like_a_formula_stays_text(count):
    annexure = Annexure("=1", "=1+1", compute(PLAIN), {"debt_percent": "{=2+2}"}, ["@SUM(3)"])
    book = opened(tariff_workbook([annexure] * count, heading=["+4"], notes=["-5"]))
    texts = {"=1+1", "{=2+2}", "@SUM(3)", "+4", "-5"}
    cells = [cell for sheet in book for row in sheet for cell in row if cell.value in texts]
    assert {(cell.value, cell.data_type) for cell in cells} == {(text, "s") for text in texts}


def test_prefixes_are_legal_and_no_two_annexures_share_a_name():
    # The second key would give wind_later_depreciation_percent, which the first already has.
    keys = ["wind", "wind-later", "5 MW", ""]
    names = Values(tariff_workbook([Annexure(key, "Wind", compute(PLAIN)) for key in keys])).names
    prefixes = {name.removesuffix("capacity_mw") for name in names if name.endswith("capacity_mw")}
    assert prefixes == {"wind_", "wind_later_2_", "annexure_5_mw_", "annexure_"}


def test_with_no_annexure_the_summary_still_carries_the_notes():
    sheets = Values(tariff_workbook([], notes=["Wind could not be computed."])).sheets
    assert list(sheets) == ["Summary"]
    assert sheets["Summary"][1][0] == "Wind could not be computed."
