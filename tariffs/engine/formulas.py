"""Each figure's formula as a person would write it for one case and year.

[key] is an input or another figure of the same year, and [key@3] that of year 3. A test evaluates every formula and
compares it with the engine, so what a page explains is what was computed.
"""

from tariffs.engine.case import Case


def formula(case: Case, key: str, year: int = 1) -> str:
    return (_whole_plant(case) | _yearly(case, year) | _tax_benefit(case, year))[key]


def _whole_plant(case: Case) -> dict[str, str]:
    cost = "[capital_cost_lakh_per_mw]"
    if case.capital_subsidy_lakh_per_mw:
        cost = f"({cost} − [capital_subsidy_lakh_per_mw])"
    cost_of_capital = (
        "[debt_percent] × [loan_interest_percent] × (1 − [income_tax_percent])"
        " + (1 − [debt_percent]) × [post_tax_equity_return_percent]"
    )
    other = " + [other_costs]" if case.other_costs else ""
    return {
        "capital_lakh": f"[capacity_mw] × {cost}",
        "loan_lakh": "[debt_percent] × [capital_lakh]",
        "equity_lakh": "[capital_lakh] − [loan_lakh]",
        "discount_rate_percent": cost_of_capital if case.discount_rate_percent is None else "[discount_rate_percent]",
        "fixed": f"[om]{other} + [depreciation] + [loan_interest] + [working_capital_interest] + [return_on_equity]",
        "total": "[fixed]" + (" + [fuel]" if case.fuel else "") + (" − [incentive]" if case.incentive else ""),
        "total_after_benefit": "[total] − [accelerated_depreciation_benefit]",
    }


def _yearly(case: Case, year: int) -> dict[str, str]:
    def escalated(rate: str) -> str:
        return f" × (1 + [{rate}]) ^ {year - 1}" if year > 1 else ""

    degraded = f" × (1 − [degradation_percent]) ^ {year - 1}" if case.degradation_percent else ""
    other_costs = " + ".join(
        f"[capacity_mw] × [other_costs.{name}.lakh_per_mw]{escalated(f'other_costs.{name}.escalation_percent')}"
        for name in case.other_costs
    )
    before_interest = (
        f"[om_lakh]{' + [other_costs_lakh]' if case.other_costs else ''}"
        " + [depreciation_lakh] + [loan_interest_lakh] + [return_on_equity_lakh]"
    )
    whole_cost = "[fixed_cost_lakh]" + (" + [fuel_cost_lakh]" if case.fuel else "")
    whole_cost += " − [incentive_lakh]" if case.incentive else ""
    given = case.fuel and case.fuel.consumption_kg_per_kwh
    kg_per_kwh = "[fuel.consumption_kg_per_kwh]" if given else "[fuel.heat_rate_kcal_per_kwh] ÷ [fuel.gcv_kcal_per_kg]"
    incentive_paid = case.incentive and year <= (case.incentive.years or year)
    years_discounted = year if case.conventions.discounting == "skips_one_year" and year > 1 else year - 1
    return {
        "gross_generation_mu": f"[capacity_mw] × [hours_per_year] × [cuf_percent]{degraded} ÷ 1000",
        "net_generation_mu": "[gross_generation_mu] × (1 − [auxiliary_percent])",
        "opening_loan_lakh": "[loan_lakh]" if year == 1 else f"[closing_loan_lakh@{year - 1}]",
        "loan_repayment_lakh": _repayment(case, year),
        "closing_loan_lakh": "[opening_loan_lakh] − [loan_repayment_lakh]",
        "working_capital_lakh": _working_capital(case, before_interest),
        "om_lakh": f"[capacity_mw] × [om_lakh_per_mw]{escalated('om_escalation_percent')}",
        "other_costs_lakh": other_costs,
        "depreciation_lakh": _depreciation(case, year),
        "loan_interest_lakh": "[loan_interest_percent] × ([opening_loan_lakh] + [closing_loan_lakh]) ÷ 2",
        "working_capital_interest_lakh": "[working_capital.interest_percent] × [working_capital_lakh]",
        "return_on_equity_lakh": "[return_on_equity_percent] × [equity_lakh]",
        "fixed_cost_lakh": f"{before_interest} + [working_capital_interest_lakh]",
        "fuel_cost_lakh": (
            f"[gross_generation_mu] × {kg_per_kwh} × [fuel.price_per_tonne]{escalated('fuel.escalation_percent')} ÷ 100"
        ),
        "incentive_lakh": (
            "[incentive.rupees_per_kwh] × [net_generation_mu] × 10 + [incentive.lakh_per_year]"
            if incentive_paid
            else "0"
        ),
        "fixed_per_kwh": "[fixed_cost_lakh] ÷ [net_generation_mu] ÷ 10",
        "fuel_per_kwh": "[fuel_cost_lakh] ÷ [net_generation_mu] ÷ 10",
        "total_per_kwh": f"{f'({whole_cost})' if ' ' in whole_cost else whole_cost} ÷ [net_generation_mu] ÷ 10",
        "discount_factor": f"1 ÷ (1 + [discount_rate_percent]) ^ {years_discounted}",
    }


def _repayment(case: Case, year: int) -> str:
    if case.conventions.loan_repayment == "equal_to_depreciation":
        return "the lesser of ([depreciation_lakh], [opening_loan_lakh])"
    return "[loan_lakh] ÷ [loan_years]" if year <= case.loan_years else "0"


def _depreciation(case: Case, year: int) -> str:
    early = "[depreciation_percent]"
    if case.conventions.depreciation_base == "depreciable_value":
        early += " × (1 − [salvage_percent])"
    if year <= case.depreciation_years:
        return f"{early} × [capital_lakh]"
    if case.later_depreciation_percent is not None:
        return "[later_depreciation_percent] × [capital_lakh]"
    left = f"the greater of (1 − [salvage_percent] − {early} × [depreciation_years], 0)"
    return f"{left} × [capital_lakh] ÷ ([useful_life_years] − [depreciation_years])"


def _working_capital(case: Case, before_interest: str) -> str:
    receivable = "[working_capital.receivable_months] ÷ 12"
    fuel_billed = " + [fuel_cost_lakh]" if case.fuel and case.conventions.receivables == "fixed_and_fuel" else ""
    fuel_stock = " + [working_capital.fuel_months] ÷ 12 × [fuel_cost_lakh]" if case.fuel else ""
    return (
        "([working_capital.om_months] ÷ 12 × [om_lakh] + [working_capital.spares_percent_of_om] × [om_lakh]"
        f"{fuel_stock} + {receivable} × ({before_interest}{fuel_billed}))"
        f" ÷ (1 − [working_capital.interest_percent] × {receivable})"
    )


def _tax_benefit(case: Case, year: int) -> dict[str, str]:
    terms = case.accelerated_depreciation
    if terms is None:
        return {}
    book, tax, additional = (f"[accelerated_depreciation.{rate}_percent]" for rate in ("book", "tax", "additional"))
    if terms.first_year == "full":
        tax_rate = f"({tax} + {additional})" if year == 1 else tax
    else:
        tax_rate = {1: f"({tax} + {additional}) ÷ 2", 2: f"({tax} + {additional} ÷ 2)"}.get(year, tax)
    half = " ÷ 2" if year == 1 else ""
    book_left = f"the greater of (1 − [salvage_percent] − {book} × {year - 1.5}, 0)"
    book_left = "1 − [salvage_percent]" if year == 1 else book_left
    brought_down = f"[opening_value_lakh@{year - 1}] − [tax_depreciation_lakh@{year - 1}]"
    computed_factor = f"1 ÷ (1 + [discount_rate_percent]) ^ {max(year - 1.5, 0):g}"
    return {
        "book_depreciation_lakh": f"the lesser of ({book}{half}, {book_left}) × [capital_lakh]",
        "opening_value_lakh": "[capital_lakh]" if year == 1 else brought_down,
        "tax_depreciation_lakh": f"{tax_rate} × [opening_value_lakh]",
        "tax_saving_lakh": "([tax_depreciation_lakh] − [book_depreciation_lakh]) × [income_tax_percent]",
        "energy_mu": "[accelerated_depreciation.energy_mu]" if terms.energy_mu else f"[net_generation_mu]{half}",
        "benefit_discount_factor": (
            "[accelerated_depreciation.discount_factors]" if terms.discount_factors else computed_factor
        ),
    }
