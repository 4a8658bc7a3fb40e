"""Debt service cover, minimum alternate tax, a tax holiday, and a hybrid as one project. The rates are invented."""

import random

import pytest

from core.errors import InputError
from core.schemas import merged
from tariffs.economics.income_tax import MinimumAlternateTax, TaxHoliday, tax_ledger
from tariffs.engine.hybrid import combined_payable
from tariffs.engine.tariff import compute
from tariffs.exports.studies.investor import STUDY
from tests.tariffs.cases import as_notified
from tests.tariffs.economics.test_investor import SMALL, lakh, small

MINIMUM = {"percent": 10, "credit_years": 1}
FIRST_YEAR = {"first_year": 1, "last_year": 1}


def hybrid(*cases, **terms):
    parts = [{"name": f"Part {number}", "case": case} for number, case in enumerate(cases, start=1)]
    return STUDY.run({"parts": parts, "depreciation": {"method": "straight_line"}} | terms).data


def test_cover_is_cash_after_tax_over_interest_and_repayment():
    data = small({"loan_years": 2})
    # Interest is 3.75 and 1.25. Tax is a fifth of 69 − 45 − interest. The salvage of 10 is no part of year 2's cash.
    first, second = (69 - 4.05) / 28.75, (69 - 4.55) / 26.25
    assert [year["debt_service_cover"] for year in data["years"]] == [None, pytest.approx(first), pytest.approx(second)]
    assert lakh(data, "debt_service") == [0, 28.75, 26.25]
    assert (data["least_debt_service_cover"], data["least_debt_service_cover_year"]) == (pytest.approx(first), 1)
    assert data["mean_debt_service_cover"] == pytest.approx((first + second) / 2)
    assert data["overall_debt_service_cover"] == pytest.approx(129.4 / 55)


@pytest.mark.parametrize("years", range(3, 14))
def test_what_rounding_leaves_of_a_loan_has_no_cover(years):
    data = STUDY.run({"case": as_notified("tripura-2015-wind").changed({"loan_years": years}).to_data()}).data
    assert [year["year"] for year in data["years"] if year["debt_service_cover"]] == list(range(1, years + 1))


def test_with_no_loan_there_is_no_cover_and_it_says_why():
    data = small({"debt_percent": 0})
    assert data["least_debt_service_cover"] is data["mean_debt_service_cover"] is None
    assert "No year has interest or principal" in data["debt_service_cover_reason"]


def test_a_holiday_exempts_its_years():
    assert lakh(small(tax_holiday=FIRST_YEAR), "tax") == [0, 0, 4.8]


def test_minimum_tax_is_paid_in_a_holiday_and_comes_back_as_credit():
    data = small(tax_holiday=FIRST_YEAR, minimum_alternate_tax=MINIMUM)
    # Book profit is 21.5 and 24. With no loan it is 24 in both years.
    assert lakh(data, "tax") == [0, 2.15, 4.8 - 2.15]
    assert lakh(data, "credit_used") == [0, 0, 2.15]
    assert lakh(data, "unlevered") == [-100, 69 - 2.4, 79 - 2.4]
    assert data["least_debt_service_cover"] == pytest.approx((69 - 2.15) / 52.5)


def test_book_profit_takes_the_tariffs_depreciation_and_not_the_tax_allowance():
    data = small(minimum_alternate_tax=MINIMUM, depreciation={"method": "declining_balance", "declining_percent": 90})
    # The allowance of 90 makes a tax loss of 23.5, which year 2 takes off its 69.
    assert lakh(data, "book_profit") == [0, 21.5, 24]
    assert lakh(data, "tax") == [0, 2.15, 0.2 * 45.5 - 2.15]


def test_the_oldest_credit_is_used_first_and_the_rest_lapses():
    ledger = tax_ledger([0, 0, 0, 70, 100, 100], [0, *[100] * 5], 0.2, MinimumAlternateTax(percent=10, credit_years=2))
    # Years 1 and 2 each earn 10. Year 3 has room for 4 of the first, and year 4 for all of the second.
    assert [year.credit_used for year in ledger] == pytest.approx([0, 0, 0, 4, 10, 0])
    assert [year.credit_lapsed for year in ledger] == pytest.approx([0, 0, 0, 6, 0, 0])
    assert [year.tax for year in ledger] == pytest.approx([0, 10, 10, 10, 10, 20])


def rupee_by_rupee(profits, books, credit_years, holiday):
    """The tax at 30% and a minimum of 10%, with each rupee of credit held as the year that earned it."""
    held, loss = [], 0
    for year, (profit, book) in enumerate(zip(profits, books, strict=True)):
        taxable, loss = max(0, profit - loss), max(0, loss - profit)
        due, least = 0 if year in holiday else taxable * 3 // 10, max(0, book) // 10
        held = [each for each in held if year - each <= credit_years] + [year] * (least - due)
        while held and due > least:
            held, due = held[1:], due - 1
        yield max(due, least)


def test_any_ledger_agrees_with_a_count_of_each_rupee_and_loses_no_credit():
    draw = random.Random(14).randint
    for _ in range(300):
        life, credit_years, first = draw(1, 25), draw(0, 12), draw(1, 10)
        profits, books = ([0, *(10 * draw(-8, 15) for _ in range(life))] for _ in range(2))
        holiday = TaxHoliday(first_year=first, last_year=first + draw(0, 9))
        ledger = tax_ledger(profits, books, 0.3, MinimumAlternateTax(percent=10, credit_years=credit_years), holiday)
        expected = rupee_by_rupee(profits, books, credit_years, range(first, holiday.last_year + 1))
        assert [year.tax for year in ledger] == pytest.approx(list(expected), abs=1e-9)
        held = sum(year.credit_earned - year.credit_used - year.credit_lapsed for year in ledger)
        assert ledger[-1].credit_carried == pytest.approx(held, abs=1e-9)


def test_the_tariff_for_a_target_allows_for_the_tax_options():
    terms = {"tax_holiday": FIRST_YEAR, "minimum_alternate_tax": MINIMUM}
    years = small(**terms, tariff_per_kwh=small(**terms)["target_tariff_per_kwh"])["years"]
    assert sum(year["equity"] / 1.16 ** year["year"] for year in years) == pytest.approx(0, abs=0.01)


def test_a_hybrid_pools_its_tax_and_each_part_closes_at_its_own_time():
    brief = merged(SMALL, {"useful_life_years": 1, "depreciation_years": 1, "depreciation_percent": 90})
    data = hybrid(SMALL, brief, tariff_per_kwh=8)
    # In year 1 one part makes 21.5 and the other loses 69 − 90 − 2.5 = 23.5. Year 2 takes the 2 that is left.
    assert lakh(data, "tax") == [0, 0, 0.2 * (24 - 2)]
    assert lakh(data, "equity") == [-100, 138 - 105 + 10, 69 - 4.4 + 10]
    assert data["least_debt_service_cover"] == pytest.approx(138 / 105)


def test_two_like_parts_earn_what_one_does():
    data, alone = hybrid(SMALL, SMALL), small(tariff_per_kwh=None)
    for key in ("tariff_per_kwh", "equity_irr_percent", "mean_debt_service_cover", "target_tariff_per_kwh"):
        assert data[key] == pytest.approx(alone[key]) == data["parts"][1][key]


def test_a_hybrid_is_paid_what_its_order_would_say():
    cases = [as_notified(f"tripura-2015-{name}") for name in ("wind", "biomass")]
    payable = [row.total for row in combined_payable(list(map(compute, cases)))]
    years = hybrid(*(case.to_data() for case in cases))["years"]
    assert [year["price_per_kwh"] for year in years[1 : len(payable) + 1]] == pytest.approx(payable)


def test_a_hybrid_warns_if_its_one_price_does_not_bring_in_what_its_parts_would():
    def warned(*cases):
        return [each["message"] for each in hybrid(*cases)["warnings"] if each["field"] == "parts"]

    plain = merged(SMALL, {"debt_percent": 0, "return_on_equity_percent": 14})
    fuel = {"price_per_tonne": 6000, "consumption_kg_per_kwh": 1, "escalation_percent": 0}
    burns = merged(
        plain, {"useful_life_years": 1, "depreciation_years": 1, "fuel": fuel, "working_capital": {"fuel_months": 0}}
    )
    # Each has a fixed part of ₹7. Fuel of ₹6 is weighted by a third, so 2 MU earn ₹9 and 1 MU ₹7: 25 against 14 + 13.
    (message,) = warned(plain, burns)
    assert "7.4% less" in message
    assert warned(plain, merged(burns, {"useful_life_years": 2})) == []


PART = {"name": "One", "case": SMALL}
OTHER = {"name": "Two", "case": SMALL | {"income_tax_percent": 30}}


@pytest.mark.parametrize(
    ("asked", "error"),
    [
        ({}, "case: This is missing"),
        ({"case": SMALL, "parts": [PART, OTHER]}, "parts: .*not both"),
        ({"parts": [PART]}, "parts: .*at least two"),
        ({"parts": [PART, PART]}, "parts.2.name: .*used twice"),
        ({"parts": [PART, OTHER]}, "income_tax_percent: The parts do not state the same"),
        ({"parts": [PART, OTHER | {"case": SMALL | {"cuf_percent": 0}}]}, "parts.2.case.cuf_percent: "),
        ({"case": SMALL, "minimum_alternate_tax": {"percent": 10}}, "minimum_alternate_tax.credit_years: .*missing"),
        ({"case": SMALL, "tax_holiday": {"first_year": 2, "last_year": 1}}, "tax_holiday.last_year: .*2 or later"),
        ({"case": SMALL, "tax_holiday": {"first_year": 2, "last_year": 3}}, "tax_holiday.last_year: .*at most 2"),
    ],
)
def test_bad_input_names_its_field(asked, error):
    with pytest.raises(InputError, match=error):
        STUDY.run(asked)


@pytest.mark.parametrize(("percent", "advice"), [(0.15, "type 15"), (25, "not below the rate of income tax")])
def test_a_doubtful_minimum_tax_gets_a_warning(percent, advice):
    warnings = small(minimum_alternate_tax=MINIMUM | {"percent": percent})["warnings"]
    assert [advice in each["message"] for each in warnings if each["field"] == "minimum_alternate_tax.percent"] == [
        True
    ]
