"""LibreOffice recalculates the workbooks with their stored values stripped."""

import pytest

from core.schemas import flattened
from tariffs.economics.tax_depreciation import Definition, TaxMethod
from tariffs.exports.studies import appraisal, investor
from tests.libreoffice import Values, differences, opened, recalculated
from tests.tariffs.cases import as_notified
from tests.tariffs.economics.plants import PAPER, bare, paper, plant
from tests.tariffs.methods import with_example, with_lines

WIND, SOLAR, DIESEL = PAPER["plants"]
CHANGED = {
    **{
        f"{method} {definition}": paper(
            plants=[SOLAR], depreciation={"method": method.value, "definition": definition.value}
        )
        for method in TaxMethod
        for definition in Definition
        if method is not TaxMethod.MACRS or definition in "AC"
    },
    "a short life": paper(life_years=12, loan_interest_percent=0, debt_percent=40, equity_hurdle_percent=0),
    "a long life": paper(life_years=60, depreciation={"method": "declining_balance", "definition": "D"}),
    "cheaper fuel": paper(plants=[WIND, SOLAR, DIESEL | {"annual_fuel": 35e6}], hurdle_percent=11),
    "dearer fuel": paper(fuel_escalation_percent=6, equity_hurdle_percent=40, debt_percent=0, loan_years=0),
    "a loss": paper(plants=[WIND | {"tariff_per_kwh": 1}, SOLAR | {"tariff_per_kwh": 0.6}, DIESEL]),
}
BIOMASS = {"case": as_notified("tripura-2015-biomass").changed({"incentive.rupees_per_kwh": 0.5}).to_data()}
TERMS = {"tariff_per_kwh": 11, "later_price_per_kwh": 17, "depreciation": {"method": "macrs"}, "income_tax_percent": 25}
OPTIONS = {
    "minimum_alternate_tax": {"percent": 20, "credit_years": 4},
    "tax_holiday": {"first_year": 3, "last_year": 12},
}
HYBRID = {
    "parts": [{"name": "=Wind [1]: {a}", "case": as_notified("tripura-2015-wind").to_data()}, {"name": "B", **BIOMASS}],
    **OPTIONS,
}
OTHER_OPTIONS = {
    "a long credit": {"minimum_alternate_tax": {"percent": 25, "credit_years": 15}},
    "no credit": {"minimum_alternate_tax": {"percent": 15, "credit_years": 0}, "tariff_per_kwh": 9},
    "a late holiday": TERMS | {"tax_holiday": {"first_year": 10, "last_year": 11}},
    "a straight line": {"depreciation": {"method": "straight_line"}},
}
AS_MADE = {
    "the paper": (appraisal, PAPER),
    "one plant": (appraisal, paper(plants=[WIND])),
    "two returns": (appraisal, bare(plant("=A1's", 100, 592, 181), plant("Rates", 9, 0), om_escalation_percent=100)),
    "biomass": (investor, BIOMASS),
    "taxed": (investor, BIOMASS | OPTIONS),
    "a holiday alone": (investor, BIOMASS | {"tax_holiday": OPTIONS["tax_holiday"]}),
    "no loan": (investor, {"case": BIOMASS["case"] | {"debt_percent": 0}}),
    "hybrid": (investor, HYBRID),
    "storage": (investor, {"case": with_example("storage").to_data()}),
    "a loan that does not reconcile": (
        investor,
        {"case": with_lines({"loan_repayment_lakh": "10", "closing_loan_lakh": "0"}).to_data()},
    ),
}


def as_names(case):
    plants = {f"plant_{number}": each for number, each in enumerate(case.get("plants", []), start=1)}
    return {key.replace(".", "_"): value for key, value in flattened(case | plants).items() if key != "plants"}


@pytest.fixture(scope="module")
def made():
    return {label: module.STUDY.run(case).workbook() for label, (module, case) in AS_MADE.items()}


@pytest.fixture(scope="module")
def computed(made):
    jobs = {label: (content, {}) for label, content in made.items()}
    for label, case in CHANGED.items():
        jobs[label] = (made["the paper" if len(case["plants"]) > 1 else "one plant"], as_names(case))
    jobs["other terms"] = (made["biomass"], as_names(TERMS))
    jobs["a loan past the life"] = (made["one plant"], {"life_years": 5})
    for label, terms in OTHER_OPTIONS.items():
        jobs |= {f"{book}, {label}": (made[book], as_names(terms)) for book in ("taxed", "hybrid")}
    return recalculated(jobs)


def assert_same_results(values, found, prefix=""):
    for key in ("equity_irr", "project_irr", "unlevered_irr", "pre_tax_irr"):
        words = "Not unique" if found.get(f"{key}_rates_percent") else "No return"
        expected = words if found[f"{key}_percent"] is None else pytest.approx(found[f"{key}_percent"], abs=1e-5)
        assert values[f"{prefix}{key}_percent"] == expected, prefix + key
    for flow in ("equity", "project"):
        assert values[f"{prefix}{flow}_npv_lakh"] == pytest.approx(found[f"{flow}_npv"] / 1e5)
        years = found[f"{flow}_payback_years"]
        assert values[f"{prefix}{flow}_payback_years"] == ("Never" if years is None else pytest.approx(years))


def test_the_workbook_recalculates_to_the_papers_returns(computed):
    names = [f"plant_{number}_{flow}_irr_percent" for flow in ("equity", "project") for number in (1, 2, 3)]
    printed = [27.39, 10.25, 22.27, 21.62, 11.33, 19.09]
    assert [computed["the paper"][name] for name in names] == pytest.approx(printed, abs=0.005)


@pytest.mark.parametrize("label", AS_MADE)
def test_every_stored_value_is_what_its_formula_gives(made, computed, label):
    for name, rows in Values(made[label]).sheets.items():
        assert differences(rows, computed[label].sheets[name]) == [], name


@pytest.mark.parametrize("label", CHANGED)
def test_the_appraisal_follows_its_inputs(computed, label):
    data = appraisal.STUDY.run(CHANGED[label]).data
    for number, found in enumerate(data["plants"], start=1):
        assert_same_results(computed[label], found, f"plant_{number}_")
        assert computed[label][f"plant_{number}_benefit_cost_ratio"] == pytest.approx(found["benefit_cost_ratio"])
    assert computed[label]["choice"] == (data["choice"] or "None")


def test_the_investors_view_follows_its_inputs(computed):
    assert_same_results(computed["other terms"], investor.STUDY.run(BIOMASS | TERMS).data)


@pytest.mark.parametrize("label", OTHER_OPTIONS)
@pytest.mark.parametrize("book", ["taxed", "hybrid"])
def test_the_cover_and_the_tax_options_follow_their_inputs(computed, book, label):
    values, data = computed[f"{book}, {label}"], investor.STUDY.run(AS_MADE[book][1] | OTHER_OPTIONS[label]).data
    assert_same_results(values, data)
    for key in (f"{each}_debt_service_cover" for each in ("least", "mean", "overall")):
        assert values[key] == pytest.approx(data[key])
    assert values["least_debt_service_cover_year"] == data["least_debt_service_cover_year"]


def test_a_loan_that_outlasts_the_life_stops_the_choice(computed):
    assert computed["a loan past the life"]["choice"] == "Correct the loan tenure"


def test_a_plants_name_stays_text(made):
    cells = [cell for row in opened(made["two returns"]).worksheets[0] for cell in row if cell.value == "=A1's"]
    assert {cell.data_type for cell in cells} == {"s"}
