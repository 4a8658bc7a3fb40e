"""Plausible cases with every feature on or off."""

from datetime import date

from hypothesis import strategies as st

from core.schemas import parse
from tariffs.engine.case import Case


def between(low, high):
    return st.integers(round(low * 100), round(high * 100)).map(lambda hundredths: hundredths / 100)


def by_year(low, high):
    return between(low, high) | st.fixed_dictionaries({"1": between(low, high), "3": between(low, high)})


@st.composite
def cases(draw):
    life = draw(st.integers(1, 45))
    years = st.integers(1, life)
    fuel = {"price_per_tonne": between(500, 6000), "escalation_percent": between(-2, 8)}
    required = {
        "capacity_mw": between(0.1, 50),
        "useful_life_years": st.just(life),
        "tariff_period_years": years,
        "hours_per_year": st.sampled_from([8760, 8766]),
        "cuf_percent": by_year(10, 95),
        "auxiliary_percent": by_year(0, 12),
        "capital_cost_lakh_per_mw": between(350, 2000),
        "debt_percent": between(0, 100),
        "loan_years": years,
        "loan_interest_percent": between(0, 18),
        "return_on_equity_percent": by_year(8, 25),
        "post_tax_equity_return_percent": between(8, 18),
        "income_tax_percent": between(0, 40),
        "depreciation_percent": between(0, 9),
        "depreciation_years": years,
        "salvage_percent": between(0, 20),
        "om_lakh_per_mw": between(1, 60),
        "om_escalation_percent": between(0, 8),
        "working_capital": st.fixed_dictionaries(
            {name: between(0, 6) for name in ("om_months", "receivable_months", "fuel_months")}
            | {"spares_percent_of_om": between(0, 20), "interest_percent": between(0, 18)}
        ),
        "conventions": st.fixed_dictionaries(
            {
                "loan_repayment": st.sampled_from(["equal_instalments", "equal_to_depreciation"]),
                "depreciation_base": st.sampled_from(["capital_cost", "depreciable_value"]),
                "receivables": st.sampled_from(["fixed_and_fuel", "fixed_only"]),
                "discounting": st.sampled_from(["standard", "skips_one_year"]),
            }
        ),
    }
    optional = {
        "capital_subsidy_lakh_per_mw": between(0, 300),
        "degradation_percent": between(0, 2),
        "discount_rate_percent": between(0, 15),
        "later_depreciation_percent": between(0, 3),
        "commissioning_date": st.dates(date(2015, 1, 1), date(2030, 1, 1)).map(str),
        "other_costs": st.dictionaries(
            st.sampled_from(["insurance", "lease_rent"]),
            st.fixed_dictionaries({"lakh_per_mw": between(0, 9), "escalation_percent": between(0, 8)}),
        ),
        "incentive": st.fixed_dictionaries(
            {"rupees_per_kwh": between(0.01, 0.5), "lakh_per_year": between(0, 1)}, optional={"years": years}
        ),
        "fuel": st.fixed_dictionaries(fuel | {"consumption_kg_per_kwh": between(0.5, 3)})
        | st.fixed_dictionaries(
            fuel | {"heat_rate_kcal_per_kwh": between(3000, 4500), "gcv_kcal_per_kg": between(2000, 3500)}
        ),
        "accelerated_depreciation": st.fixed_dictionaries(
            {"book_percent": between(1, 12), "tax_percent": between(15, 80), "additional_percent": between(0, 20)},
            optional={
                "first_year": st.just("full"),
                "energy_mu": by_year(1, 9),
                "discount_factors": st.lists(between(0.1, 1), min_size=1, max_size=life),
            },
        ),
    }
    return parse(Case, draw(st.fixed_dictionaries(required, optional=optional)))
