# Examples to start a method from. Every figure is invented, and none has a clause: staff supply both.
# Each is written as the `method` of a case is. `settings` are inputs of the case itself.

storage:
  title: Storage alone
  about: A battery that buys its charging energy. It needs no CUF, and is priced by its capacity charge.
  inputs:
    storage_hours: {name: Hours of storage, unit: hours, value: 2}
    cycles_per_day: {name: Cycles a day, value: 2}
    availability_percent: {name: Availability, unit: "%", value: 90}
    round_trip_percent: {name: Round-trip efficiency, unit: "%", value: 85}
    charging_rupees_per_kwh: {name: Price of charging energy, unit: ₹/kWh, value: 2.6}
  lines:
    gross_generation_mu:
      name: Energy discharged
      formula: >-
        capacity_mw * storage_hours * cycles_per_day * 365 * availability_percent%
        * (1 - degradation_percent%) ^ (year - 1) / 1000
    charging_lakh:
      name: Charging energy
      formula: gross_generation_mu / round_trip_percent% * charging_rupees_per_kwh * 10
      adds_to: variable

plant-with-storage:
  title: A renewable plant with storage
  about: Part of the output passes through a battery and loses some energy. Include the battery in the capital cost and O&M.
  inputs:
    stored_percent: {name: Output that passes through storage, unit: "%", value: 20}
    round_trip_percent: {name: Round-trip efficiency, unit: "%", value: 85}
  lines:
    storage_loss_mu:
      name: Energy lost in storage
      formula: gross_generation_mu * stored_percent% * (1 - round_trip_percent%)
    net_generation_mu:
      formula: gross_generation_mu * (1 - auxiliary_percent%) - storage_loss_mu

royalty:
  title: A royalty or other charge per kWh
  about: It is paid year by year, as fuel is.
  inputs:
    royalty_rupees_per_kwh: {name: Rate of royalty, unit: ₹/kWh, value: 0.1}
  lines:
    royalty_lakh: {name: Royalty, formula: royalty_rupees_per_kwh * net_generation_mu * 10, adds_to: variable}

income-tax:
  title: Income tax as its own line
  about: Minimum alternate tax first, then corporate tax. Set the return on equity after tax, or the tax is allowed twice.
  inputs:
    mat_percent: {name: Minimum alternate tax, unit: "%", value: 17}
    mat_years: {name: Years of minimum alternate tax, unit: years, value: 10}
    corporate_tax_percent: {name: Corporate tax, unit: "%", value: 30}
  lines:
    income_tax_lakh:
      name: Income tax
      formula: IF(year <= mat_years, mat_percent, corporate_tax_percent)% * return_on_equity_lakh
      adds_to: fixed

share-of-capital:
  title: O&M, spares and insurance as shares of capital
  about: O&M and spares follow the capital cost, and insurance the net block.
  inputs:
    om_share_percent: {name: O&M in the first year, unit: "% of capital", value: 1.4}
    spares_share_percent: {name: Spares in the first year, unit: "% of capital", value: 1}
    insurance_percent: {name: Rate of insurance, unit: "% of net block", value: 0.35}
  lines:
    om_lakh: {formula: om_share_percent% * capital_lakh * (1 + om_escalation_percent%) ^ (year - 1)}
    spares_lakh: {formula: spares_share_percent% * capital_lakh * (1 + om_escalation_percent%) ^ (year - 1)}
    net_block_lakh: {name: Opening net block, formula: capital_lakh - CUMULATIVE(depreciation_lakh) + depreciation_lakh}
    insurance_lakh: {name: Insurance, formula: insurance_percent% * net_block_lakh, adds_to: fixed}

paid-yearly:
  title: A fixed cost paid year by year
  about: Each year's own fixed cost is payable. The levellised figure is still shown, for comparison.
  settings: {tariff_shape: yearly}

shorter-levellising:
  title: Levellising over the tariff period
  about: Give the years of the tariff period.
  settings: {levellising_years: 13}

land:
  title: Land left out of depreciation
  about: Both rates of depreciation apply to the capital cost less land.
  inputs:
    land_percent: {name: Land's share of capital, unit: "%", value: 5}
  lines:
    depreciation_lakh:
      formula: >-
        IF(year <= depreciation_years, applied_early_depreciation_percent, applied_later_depreciation_percent)%
        * capital_lakh * (1 - land_percent%)

moratorium:
  title: A moratorium on the loan
  about: Interest runs, and the instalments start later.
  inputs:
    moratorium_years: {name: Moratorium, unit: years, value: 1}
  lines:
    loan_repayment_lakh:
      formula: IF(year <= moratorium_years, 0, MIN(opening_loan_lakh, loan_lakh / loan_years))

# The practices below are recalled. They were not read from an order.
replacement:
  title: A one-off replacement
  about: A cost that falls in one year, such as new inverters.
  recalled: true
  inputs:
    replacement_lakh_per_mw: {name: Cost of the replacement, unit: ₹ lakh/MW, value: 25}
    replacement_year: {name: Year of the replacement, value: 13}
  lines:
    replacement_lakh:
      name: Replacement
      formula: IF(year = replacement_year, replacement_lakh_per_mw * capacity_mw, 0)
      adds_to: fixed

later-subsidy:
  title: A subsidy that prepays the loan later
  about: Leave it out of the capital subsidy, or it is counted twice.
  recalled: true
  inputs:
    later_subsidy_lakh_per_mw: {name: Subsidy paid later, unit: ₹ lakh/MW, value: 50}
    subsidy_year: {name: Year of the subsidy, value: 2}
  lines:
    loan_repayment_lakh:
      formula: >-
        MIN(opening_loan_lakh, loan_lakh / loan_years + IF(year = subsidy_year, later_subsidy_lakh_per_mw * capacity_mw, 0))

free-power:
  title: Free power to the State
  about: The costs are recovered from the energy that is left to sell.
  recalled: true
  inputs:
    free_power_percent: {name: Free power, unit: "%", value: {1: 0, 13: 12}}
  lines:
    net_generation_mu:
      name: Saleable energy
      formula: gross_generation_mu * (1 - auxiliary_percent%) * (1 - free_power_percent%)

stepped-loan-rate:
  title: A stepped loan rate
  about: The rate falls from the norm once the plant has a record. The norm itself may also be given in steps.
  recalled: true
  inputs:
    rate_cut_percent: {name: Cut in the loan rate, unit: "%", value: {1: 0, 4: 0.75}}
  lines:
    loan_interest_lakh:
      formula: (loan_interest_percent - rate_cut_percent)% * (opening_loan_lakh + closing_loan_lakh) / 2
