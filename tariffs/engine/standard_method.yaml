# The standard method of a tariff. Each line is written here once: the figures, the working on a page and the cells of the
# workbook are all drawn from it. docs/tariff-method.md describes the language.
#
# Money is in lakh and energy in MU. One rupee a kWh on 1 MU is 10 lakh.
# `when` gives the formula for a convention, or for an input that is given. Otherwise `formula` holds.
# A line with `may_be_replaced` can be given another formula by a regulation or a case.
# A line that `needs` a part of the case is nil without it.

# Worked out once, from the inputs of year 1
once:
  capital_lakh:
    name: Capital cost, net of subsidy
    formula: capacity_mw * (capital_cost_lakh_per_mw - capital_subsidy_lakh_per_mw)
  loan_lakh:
    name: Loan
    formula: debt_percent% * capital_lakh
  equity_lakh:
    name: Equity
    formula: capital_lakh - loan_lakh
  applied_discount_rate_percent:
    name: Discount rate applied
    unit: "%"
    note: Unless it is stated, this is the post-tax cost of capital. It is not rounded.
    when:
      discount_rate_percent is given: discount_rate_percent%
    formula: >-
      debt_percent% * loan_interest_percent% * (1 - income_tax_percent%)
      + (1 - debt_percent%) * post_tax_equity_return_percent%
  applied_early_depreciation_percent:
    name: Early depreciation applied
    unit: "%"
    when:
      conventions_depreciation_base is depreciable_value: depreciation_percent% * (1 - salvage_percent%)
    formula: depreciation_percent%
  applied_later_depreciation_percent:
    name: Later depreciation applied
    unit: "%"
    note: Unless it is stated, this is what is left, spread evenly.
    when:
      later_depreciation_percent is given: later_depreciation_percent%
    formula: >-
      MAX(1 - salvage_percent% - applied_early_depreciation_percent% * depreciation_years, 0)
      / MAX(useful_life_years - depreciation_years, 1)
  applied_fuel_kg_per_kwh:
    name: Fuel consumption applied
    unit: kg/kWh
    note: Unless it is stated, this is the heat rate ÷ the calorific value.
    when:
      fuel_consumption_kg_per_kwh is given: fuel_consumption_kg_per_kwh
    formula: fuel_heat_rate_kcal_per_kwh / fuel_gcv_kcal_per_kg

Generation:
  gross_generation_mu:
    name: Gross generation
    unit: MU
    may_be_replaced: true
    note: 1 MU is 1,000 MWh.
    formula: capacity_mw * hours_per_year * cuf_percent% * (1 - degradation_percent%) ^ (year - 1) / 1000
  net_generation_mu:
    name: Net generation
    unit: MU
    may_be_replaced: true
    formula: gross_generation_mu * (1 - auxiliary_percent%)

Loan:
  opening_loan_lakh:
    name: Opening loan
    may_be_replaced: true
    formula: PREVIOUS(closing_loan_lakh, loan_lakh)
  loan_repayment_lakh:
    name: Loan repaid
    may_be_replaced: true
    when:
      conventions_loan_repayment is equal_to_depreciation: MIN(opening_loan_lakh, depreciation_lakh)
    formula: MIN(opening_loan_lakh, loan_lakh / loan_years)
  closing_loan_lakh:
    name: Closing loan
    may_be_replaced: true
    formula: opening_loan_lakh - loan_repayment_lakh
    nil_below: capital_lakh / 1000000000
    # The same figures without going year by year, which is quicker. They hold while the lines above are not replaced.
    closed_form:
      when:
        conventions_loan_repayment is equal_to_depreciation: >-
          IF(loan_lakh - CUMULATIVE(depreciation_lakh) < capital_lakh / 1000000000, 0, loan_lakh - CUMULATIVE(depreciation_lakh))
      formula: loan_lakh * MAX(1 - year / loan_years, 0)

Working capital:
  held_for_om_lakh:
    name: O&M expenses held
    formula: om_lakh * working_capital_om_months / 12
  spares_lakh:
    name: Maintenance spares
    may_be_replaced: true
    formula: working_capital_spares_percent_of_om% * om_lakh
  held_for_fuel_lakh:
    name: Fuel stock
    formula: fuel_cost_lakh * working_capital_fuel_months / 12
  held_for_receivables_lakh:
    name: Receivables on all other charges
    when:
      conventions_receivables is fixed_only: fixed_before_working_capital_lakh * working_capital_receivable_months / 12
    formula: >-
      (fixed_before_working_capital_lakh + fuel_cost_lakh + added_variable_lakh)
      * working_capital_receivable_months / 12
  working_capital_lakh:
    name: Working capital
    may_be_replaced: true
    note: >-
      Receivables include the interest on working capital itself. The last division allows for that exactly, with no
      circular reference.
    formula: >-
      (held_for_om_lakh + spares_lakh + held_for_fuel_lakh + held_for_receivables_lakh)
      / (1 - working_capital_interest_percent% * working_capital_receivable_months / 12)

Cost:
  om_lakh:
    name: O&M expenses
    may_be_replaced: true
    formula: capacity_mw * om_lakh_per_mw * (1 + om_escalation_percent%) ^ (year - 1)
  other_costs_lakh:
    name: Other annual costs
    sum_of: other_costs
    formula: capacity_mw * lakh_per_mw * (1 + escalation_percent%) ^ (year - 1)
  depreciation_lakh:
    name: Depreciation
    may_be_replaced: true
    formula: >-
      IF(year <= depreciation_years, applied_early_depreciation_percent%, applied_later_depreciation_percent%)
      * capital_lakh
  loan_interest_lakh:
    name: Interest on loan
    may_be_replaced: true
    formula: loan_interest_percent% * (opening_loan_lakh + closing_loan_lakh) / 2
  return_on_equity_lakh:
    name: Return on equity
    may_be_replaced: true
    formula: return_on_equity_percent% * equity_lakh
  added_fixed_lakh:
    name: Added fixed costs
    sum_of: fixed
  fixed_before_working_capital_lakh:
    name: Fixed cost before working capital
    formula: >-
      om_lakh + other_costs_lakh + depreciation_lakh + loan_interest_lakh + return_on_equity_lakh + added_fixed_lakh
  working_capital_interest_lakh:
    name: Interest on working capital
    formula: working_capital_interest_percent% * working_capital_lakh
  fixed_cost_lakh:
    name: Fixed cost
    is_total: true
    formula: fixed_before_working_capital_lakh + working_capital_interest_lakh
  fuel_cost_lakh:
    name: Fuel cost
    needs: fuel
    may_be_replaced: true
    note: Dividing by 100 turns MU × kg/kWh × ₹/tonne into lakh.
    formula: >-
      gross_generation_mu * applied_fuel_kg_per_kwh * fuel_price_per_tonne
      * (1 + fuel_escalation_percent%) ^ (year - 1) / 100
  added_variable_lakh:
    name: Added variable costs
    sum_of: variable
  incentive_lakh:
    name: Less government incentive
    needs: incentive
    when:
      incentive_years is given: >-
        IF(year <= incentive_years, incentive_rupees_per_kwh * net_generation_mu * 10 + incentive_lakh_per_year, 0)
    formula: incentive_rupees_per_kwh * net_generation_mu * 10 + incentive_lakh_per_year

Cost per unit:
  fixed_per_kwh:
    name: Fixed cost per unit
    unit: ₹/kWh
    formula: fixed_cost_lakh / net_generation_mu / 10
  fuel_per_kwh:
    name: Fuel cost per unit
    unit: ₹/kWh
    formula: fuel_cost_lakh / net_generation_mu / 10
  total_per_kwh:
    name: Cost per unit
    is_total: true
    unit: ₹/kWh
    note: Lakh ÷ MU ÷ 10 is rupees per kWh.
    formula: (fixed_cost_lakh + fuel_cost_lakh + added_variable_lakh - incentive_lakh) / net_generation_mu / 10
  discount_factor:
    name: Discount factor
    unit: ""
    may_be_replaced: true
    when:
      conventions_discounting is skips_one_year: (1 / (1 + applied_discount_rate_percent%)) ^ IF(year > 1, year, 0)
    formula: (1 / (1 + applied_discount_rate_percent%)) ^ (year - 1)
  levellising_factor:
    name: Weight in levellising
    unit: ""
    when:
      levellising_years is given: IF(year <= levellising_years, discount_factor, 0)
    formula: discount_factor
