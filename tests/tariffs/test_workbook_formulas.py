"""LibreOffice, given only the formulas, must reach the engine's figures."""

import json
import random
from dataclasses import asdict
from datetime import date, timedelta
from functools import cache

import pytest

from core.schemas import parse
from tariffs.engine.case import MAX_LIFE_YEARS, Case
from tariffs.engine.tariff import compute
from tariffs.exports.workbook import Annexure, tariff_workbook
from tests.libreoffice import Values, differences, recalculated
from tests.tariffs.cases import REFERENCE, as_notified, by_the_text

WIND, BIOMASS = by_the_text("tripura-2015-wind"), by_the_text("tripura-2015-biomass")
EVERYTHING = BIOMASS.changed(
    {
        "capacity_mw": 10,
        "commissioning_date": "2016-02-29",
        "degradation_percent": 0.5,
        "capital_subsidy_lakh_per_mw": 25,
        "discount_rate_percent": 9.5,
        "other_costs": {"lease_rent": {"lakh_per_mw": 1.5, "escalation_percent": 3}, "insurance": {"lakh_per_mw": 2}},
        "incentive": {"rupees_per_kwh": 0.5, "lakh_per_year": 12, "years": 10},
        "conventions": {"loan_repayment": "equal_to_depreciation"},
    }
)


def random_case(seed):
    chance = random.Random(seed)

    def between(low, high):
        return round(chance.uniform(low, high), 3)

    def maybe(value):
        return chance.choice([value, None])

    def by_year(low, high):
        return {year: between(low, high) for year in [1, *chance.sample(range(2, life + 2), chance.randint(0, 1))]}

    life = (1, MAX_LIFE_YEARS)[seed] if seed < 2 else chance.randint(2, 45)
    burn = [{"consumption_kg_per_kwh": between(1, 3)}, {"heat_rate_kcal_per_kwh": 4000, "gcv_kcal_per_kg": 2900}]
    benefit = {
        "book_percent": between(2, 20),
        "tax_percent": between(10, 80),
        "additional_percent": between(0, 20),
        "first_year": chance.choice(["half", "full"]),
        "discount_factors": maybe([0.9**year for year in range(chance.randint(1, MAX_LIFE_YEARS))]),
        "energy_mu": maybe(by_year(1, 9)),
    }
    data = {key: chance.randint(1, life) for key in ("tariff_period_years", "loan_years", "depreciation_years")} | {
        "useful_life_years": life,
        "capacity_mw": between(0.1, 300),
        "commissioning_date": None if seed % 3 == 2 else str(date(2015, 1, 1) + timedelta(chance.randrange(3000))),
        "hours_per_year": 8766,
        "cuf_percent": by_year(15, 90),
        "auxiliary_percent": by_year(0, 12),
        "degradation_percent": between(0, 1),
        "capital_cost_lakh_per_mw": between(300, 1500),
        "capital_subsidy_lakh_per_mw": between(0, 200),
        "debt_percent": chance.choice([0, 100, between(40, 90), between(40, 90)]),
        "loan_interest_percent": between(6, 15),
        "return_on_equity_percent": by_year(12, 25),
        "post_tax_equity_return_percent": between(10, 18),
        "income_tax_percent": between(15, 35),
        "discount_rate_percent": maybe(between(0, 14)),
        "depreciation_percent": between(2, 8),
        "later_depreciation_percent": maybe(between(0, 3)),
        "salvage_percent": between(0, 15),
        "om_lakh_per_mw": between(5, 50),
        "om_escalation_percent": between(-2, 8),
        "other_costs": maybe({"lease": {"lakh_per_mw": between(0, 5), "escalation_percent": between(0, 6)}}) or {},
        "working_capital": {
            "om_months": between(0, 3),
            "spares_percent_of_om": between(0, 20),
            "receivable_months": between(0, 4),
            "fuel_months": between(0, 6),
            "interest_percent": between(8, 15),
        },
        "fuel": maybe({"price_per_tonne": between(900, 4000), "escalation_percent": 5} | chance.choice(burn)),
        "incentive": maybe({"rupees_per_kwh": between(0, 1), "years": maybe(chance.randint(1, MAX_LIFE_YEARS))}),
        "accelerated_depreciation": benefit if seed % 4 < 3 else None,
        "conventions": {
            "loan_repayment": chance.choice(["equal_instalments", "equal_to_depreciation"]),
            "depreciation_base": chance.choice(["capital_cost", "depreciable_value"]),
            "receivables": chance.choice(["fixed_and_fuel", "fixed_only"]),
            "discounting": chance.choice(["standard", "skips_one_year"]),
        },
    }
    return parse(Case, data)


AS_BUILT = {
    **{f"{name} by the text": by_the_text(name) for name in REFERENCE},
    **{f"{name} as notified": as_notified(name) for name in REFERENCE},
    **{f"random {seed}": random_case(seed) for seed in range(6)},
    "everything": EVERYTHING,
}

NUMBERS = {
    "capacity_mw": 7.5,
    "hours_per_year": 8766,
    "degradation_percent": 0.7,
    "capital_cost_lakh_per_mw": 700,
    "capital_subsidy_lakh_per_mw": 40,
    "debt_percent": 75,
    "loan_interest_percent": 11,
    "post_tax_equity_return_percent": 14,
    "income_tax_percent": 30,
    "depreciation_percent": 5,
    "salvage_percent": 5,
    "om_lakh_per_mw": 30,
    "om_escalation_percent": 4,
    "working_capital.om_months": 2,
    "working_capital.spares_percent_of_om": 10,
    "working_capital.receivable_months": 1.5,
    "working_capital.interest_percent": 12,
    "accelerated_depreciation.book_percent": 6,
    "accelerated_depreciation.tax_percent": 40,
    "accelerated_depreciation.additional_percent": 15,
}
OTHER_CONVENTIONS = {
    "conventions.loan_repayment": "equal_to_depreciation",
    "conventions.depreciation_base": "depreciable_value",
    "conventions.receivables": "fixed_only",
    "conventions.discounting": "skips_one_year",
    "accelerated_depreciation.first_year": "full",
}
YEARS = {"loan_years": 9, "depreciation_years": 7, "tariff_period_years": 10, "later_depreciation_percent": None}
BLANKS = {
    "discount_rate_percent": 0,
    "incentive.rupees_per_kwh": 0.5,
    "incentive.lakh_per_year": 3,
    "incentive.years": 4,
    "accelerated_depreciation.energy_mu": 1.5,
}
BY_WEIGHT = {"fuel.consumption_kg_per_kwh": 1.3, "fuel.heat_rate_kcal_per_kwh": None, "fuel.gcv_kcal_per_kg": None}

# A case, the change as the engine takes it, and the change to the cells where that is not the same.
CHANGED = {
    **{
        f"{name}, {life} years": (as_notified(name), NUMBERS | YEARS | {"useful_life_years": life}, None)
        for name, life in zip(REFERENCE, [10, 60, 21, 19, 40, 12, 36, 34, 50, 11, 30], strict=True)
    },
    "conventions": (BIOMASS, OTHER_CONVENTIONS, None),
    "blanks filled": (WIND, BLANKS | {"cuf_percent": 25, "auxiliary_percent": 2}, None),
    "blanks emptied": (
        EVERYTHING,
        {"discount_rate_percent": None, "incentive.years": None, "other_costs.lease_rent.lakh_per_mw": 4}
        | {"fuel.price_per_tonne": 2500, "fuel.escalation_percent": 3, "working_capital.fuel_months": 1}
        | {"commissioning_date": date(2018, 4, 1)}
        | BY_WEIGHT,
        None,
    ),
    "longest life by financial year": (
        EVERYTHING,
        {"useful_life_years": 60, "tariff_period_years": 60, "commissioning_date": date(2019, 12, 15)},
        None,
    ),
    "stepped cells": (
        WIND,
        {"return_on_equity_percent": {1: 20, 3: 15, 4: 20, 11: 24, 25: 30}, "useful_life_years": 32}
        | {"accelerated_depreciation.discount_factors": [1, 0.9, 0.7]},
        {"return_on_equity_percent": {3: 15, 25: 30}, "useful_life_years": 32}
        | {"accelerated_depreciation_discount_factors": [1, 0.9, 0.7]},
    ),
}

IMPOSSIBLE = {
    "loan_years": 21,
    "depreciation_years": 2.5,
    "capital_subsidy_lakh_per_mw": 9999,
    "debt_percent": "seventy",
    "om_lakh_per_mw": None,
    "salvage_percent": 101,
    "conventions_discounting": "yearly",
    "cuf_percent": {2: None},
    "return_on_equity_percent": {4: -1},
    "post_tax_equity_return_percent": None,
    "fuel_consumption_kg_per_kwh": 1.2,
    "accelerated_depreciation_additional_percent": 21,
    "accelerated_depreciation_discount_factors": {1: 1, 3: 0.8},
}


def workbook(case):
    return _workbook(json.dumps(case.to_data()))


@cache
def _workbook(data):
    return tariff_workbook([Annexure("case", "A case", compute(parse(Case, json.loads(data))))])


def part(key, case):
    tariff = compute(case)
    return Annexure(key, key, tariff, weight=sum(year.net_generation_mu for year in tariff.years))


SOLAR = by_the_text("tripura-2015-solar-pv").changed({"accelerated_depreciation": None})
HYBRID = [part("wind", WIND.changed({"accelerated_depreciation": None})), part("solar", SOLAR)]
TABLE = [
    Annexure("small-hydro", "=Hydro's <5 MW> & {more}!", compute(SOLAR), notified=6.95, weight=1),
    Annexure("small-hydro", "Everything: SORT(A1)", compute(EVERYTHING)),
]


@pytest.fixture(scope="module")
def books():
    jobs = {label: (workbook(case), {}) for label, case in AS_BUILT.items()}
    for label, (case, change, cells) in CHANGED.items():
        jobs[label] = (workbook(case), cells or {key.replace(".", "_"): value for key, value in change.items()})
    jobs["impossible"] = (workbook(BIOMASS), IMPOSSIBLE)
    jobs["long loan"] = (workbook(WIND), {"loan_years": 26})
    jobs["long period"] = (workbook(WIND), {"tariff_period_years": 26})
    jobs["table"] = (tariff_workbook(TABLE, heading=["A commission"]), {})
    jobs["hybrid"] = (tariff_workbook(HYBRID), {})
    jobs["hybrid changed"] = (tariff_workbook(HYBRID), {"wind_capacity_mw": 4, "solar_useful_life_years": 30})
    return recalculated(jobs)


def assert_levellised(book, case, prefix=""):
    expected = asdict(compute(case).levellised)
    assert {key: book[f"{prefix}levellised_{key}"] for key in expected} == pytest.approx(expected, abs=1e-6)


def assert_stored_values_hold(content, book):
    stored = Values(content).sheets
    assert list(stored) == list(book.sheets)
    for name, rows in stored.items():
        assert differences(rows, book.sheets[name]) == [], name


@pytest.mark.parametrize("label", AS_BUILT)
def test_the_formulas_give_the_engines_tariff_and_every_stored_value(books, label):
    assert_levellised(books[label], AS_BUILT[label])
    assert_stored_values_hold(workbook(AS_BUILT[label]), books[label])


@pytest.mark.parametrize("label", CHANGED)
def test_changed_inputs_give_the_tariff_of_the_changed_case(books, label):
    case, change, _ = CHANGED[label]
    assert_levellised(books[label], case.changed(change))


@pytest.mark.parametrize("label", ["blanks emptied", "longest life by financial year"])
def test_changed_inputs_give_the_tables_of_the_changed_case(books, label):
    case, change, _ = CHANGED[label]
    _, *tables = Values(workbook(case.changed(change))).sheets.items()
    for name, rows in tables:
        # The lines above a table's header say whether it has outgrown its print area.
        assert differences(rows[3:], books[label].sheets[name][3:]) == [], name


def status(book):
    return book.sheets["Yearly"][2][0]


def test_a_loan_longer_than_the_life_gives_no_tariff_and_says_why(books):
    book = books["long loan"]
    assert book["levellised_total"] == "#N/A"
    advice = [(row[0], row[4]) for row in book.sheets["Assumptions"] if row[4]]
    assert advice == [("Loan tenure", "This is longer than the useful life.")]
    assert status(book).startswith("No tariff")


def test_each_impossible_input_is_counted(books):
    assert books["impossible"]["input_problems"] == len(IMPOSSIBLE)


def test_a_tariff_period_longer_than_the_life_is_a_caution(books):
    assert_levellised(books["long period"], WIND)
    assert status(books["long period"]) == "The tariff period is longer than the useful life."


def test_a_longer_life_says_that_the_print_area_is_short(books):
    assert "print area" in status(books["stepped cells"])


def test_several_annexures_keep_their_own_names_and_feed_the_summary(books):
    book = books["table"]
    assert_levellised(book, SOLAR, "small_hydro_")
    assert_levellised(book, EVERYTHING, "small_hydro_2_")
    assert_stored_values_hold(tariff_workbook(TABLE, heading=["A commission"]), book)
    assert "levellised_total" not in book.names


def combined(parts):
    return sum(each.tariff.levellised.total * each.weight for each in parts) / sum(each.weight for each in parts)


def test_a_hybrid_has_one_tariff_weighted_by_net_generation(books):
    assert books["hybrid"]["levellised_total"] == pytest.approx(combined(HYBRID), abs=1e-6)
    assert_stored_values_hold(tariff_workbook(HYBRID), books["hybrid"])


def test_the_weights_of_a_hybrid_follow_its_inputs(books):
    parts = [part("wind", WIND.changed({"capacity_mw": 4})), part("solar", SOLAR.changed({"useful_life_years": 30}))]
    assert books["hybrid changed"]["levellised_total"] == pytest.approx(combined(parts), abs=1e-6)
