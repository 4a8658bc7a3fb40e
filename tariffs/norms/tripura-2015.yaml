format: 1
slug: tripura-2015
title: Tripura RE Tariff Regulations, 2015
commission: Tripura Electricity Regulatory Commission
source: >-
  The departures were found by recomputing the annexures to the regulations. The Commission has not acknowledged
  them, and the notified tariff is the one in force.
first_year: 2015-16
control_period_years: 5
control_period_clause: Regulation 6
runs_on: true

# Staff enter the date of notification and the fee.
project_rules:
  days_after_notification: 180
  by_end_of_month: 11
  days_after_commissioning: 180
  filing_clause: Regulation 6 I
  relaxation_clause: Regulation 36
  days_to_tell_of_a_hedge: 30
  exchange_clause: Regulations 34 and 35
  eligibility:
    new_plant:
      technologies: [wind, small_hydro, biomass, cogeneration, biomass_gasifier, biogas, municipal_waste, other]
      clause: Regulation 4
    approved_site: {technologies: [small_hydro], clause: Regulation 4}
    capacity: {technologies: [small_hydro], limit: 25, clause: Regulation 4}
    fossil_fuel: {technologies: [biomass], limit: 15, clause: Regulation 4}
    topping_cycle: {technologies: [cogeneration], clause: Regulation 4}
    cogeneration_output: {technologies: [cogeneration], limit: 45, clause: Regulation 4}
    grid_connected: {technologies: [biomass_gasifier, biogas], clause: Regulation 4}
    gas_engines: {technologies: [biomass_gasifier, biogas], clause: Regulation 4}
    mnre_approved: {technologies: [solar_pv, rooftop_pv, solar_thermal, biomass_gasifier, biogas], clause: Regulation 4}
    solar_share: {technologies: [hybrid_solar_thermal], limit: 75, clause: Regulation 2(19)}

norms:
  - {key: hours_per_year, value: 8760, unit: hours, from_year: 2015-16, clause: Regulations 19 and 20}
  - {key: debt_percent, value: 70, unit: '%', from_year: 2015-16, clause: Regulation 13}
  - {key: loan_years, value: 12, unit: years, from_year: 2015-16, clause: Regulation 15}
  - key: loan_interest_percent
    unit: '%'
    from_year: 2015-16
    clause: Regulation 15
    rule:
      kind: bank_rate
      series: sbi-base-rate
      starts_months_before_year: 12
      months: 6
      margin_basis_points: 300
  - {key: return_on_equity_percent, value: {1: 20, 11: 24}, unit: '%', from_year: 2015-16, clause: Regulation 14}
  - {key: post_tax_equity_return_percent, value: 16, unit: '%', from_year: 2015-16, clause: Regulation 11}
  - {key: income_tax_percent, value: 33.99, unit: '%', from_year: 2015-16, clause: Regulation 11}
  - {key: depreciation_percent, value: 5.83, unit: '%', from_year: 2015-16, clause: Regulation 16}
  - {key: depreciation_years, value: 12, unit: years, from_year: 2015-16, clause: Regulation 16}
  - {key: salvage_percent, value: 10, unit: '%', from_year: 2015-16, clause: Regulation 16 I}
  - {key: om_escalation_percent, value: 5.72, unit: '% a year', from_year: 2015-16, clause: Regulation 18 III}
  - {key: working_capital.om_months, value: 1, unit: months, from_year: 2015-16, clause: Regulation 17}
  - {key: working_capital.spares_percent_of_om, value: 15, unit: '% of O&M', from_year: 2015-16, clause: Regulation 17}
  - {key: working_capital.receivable_months, value: 2, unit: months, from_year: 2015-16, clause: Regulation 17}
  - key: working_capital.interest_percent
    unit: '%'
    from_year: 2015-16
    clause: Regulation 17
    rule:
      kind: bank_rate
      series: sbi-base-rate
      starts_months_before_year: 12
      months: 6
      margin_basis_points: 350
  - {key: accelerated_depreciation.book_percent, value: 5.28, unit: '%', from_year: 2015-16, clause: Regulation 24}
  - {key: accelerated_depreciation.tax_percent, value: 80, unit: '%', from_year: 2015-16, clause: Regulation 24}
  - {key: accelerated_depreciation.additional_percent, value: 20, unit: '%', from_year: 2015-16, clause: Regulation 24}
  - key: conventions.loan_repayment
    value: equal_instalments
    from_year: 2015-16
    clause: Regulation 15
    note: >-
      Clause II(c) equates repayment with depreciation, beside a fixed tenure. Every annexure uses equal instalments,
      and so do we.

classes:
  - slug: wind
    name: Wind
    technology: wind
    norms:
      - {key: useful_life_years, value: 25, unit: years, from_year: 2015-16, clause: Regulation 5}
      - {key: tariff_period_years, value: 13, unit: years, from_year: 2015-16, clause: Regulation 7}
      - {key: cuf_percent, value: 20, unit: '%', from_year: 2015-16, clause: Regulation 19}
      - {key: auxiliary_percent, value: 0, unit: '%', from_year: 2015-16, clause: Regulation 21}
      - key: capital_cost_lakh_per_mw
        value: 619.522
        unit: ₹ lakh/MW
        from_year: 2015-16
        clause: Regulation 12
        rule:
          kind: indexed
          steel_series: wpi-steel
          machinery_series: wpi-electrical-machinery
          steel_weight: 0.6
          machinery_weight: 0.4
          land_and_civil_factor: 0.08
          erection_factor: 0.07
          financing_factor: 0.1
      - {key: later_depreciation_percent, value: 1.54, unit: '%', from_year: 2015-16, clause: Regulation 16}
      - key: om_lakh_per_mw
        value: 10.63
        unit: ₹ lakh/MW
        from_year: 2015-16
        clause: Regulation 18
        rule: {kind: escalated, by: om_escalation_percent}
    notified:
      - year: 2015-16
        tariff: 6.58
        source: Annexure to the regulations
        departures:
          - what: >-
              The annexure discounts the tax benefit over 20 years of the 25-year life, with factors written to two
              decimals.
            change:
              accelerated_depreciation:
                discount_factors:
                  [1, 0.95, 0.86, 0.78, 0.7, 0.63, 0.57, 0.52, 0.47, 0.42, 0.38, 0.34, 0.31, 0.28, 0.25, 0.23, 0.2,
                   0.18, 0.17, 0.15]

  - slug: small-hydro-below-5mw
    name: Small hydro, below 5 MW
    technology: small_hydro
    below_mw: 5
    norms:
      - {key: useful_life_years, value: 35, unit: years, from_year: 2015-16, clause: Regulation 5}
      - {key: tariff_period_years, value: 35, unit: years, from_year: 2015-16, clause: Regulation 7}
      - {key: cuf_percent, value: 45, unit: '%', from_year: 2015-16, clause: Regulation 19}
      - {key: auxiliary_percent, value: 1, unit: '%', from_year: 2015-16, clause: Regulation 21}
      - key: capital_cost_lakh_per_mw
        value: 850
        unit: ₹ lakh/MW
        from_year: 2015-16
        clause: Regulation 12
        rule:
          kind: indexed
          steel_series: wpi-steel
          machinery_series: wpi-electrical-machinery
          steel_weight: 0.6
          machinery_weight: 0.4
          land_and_civil_factor: 0.16
          erection_factor: 0.1
          financing_factor: 0.14
      - {key: later_depreciation_percent, value: 0.87, unit: '%', from_year: 2015-16, clause: Regulation 16}
      - key: om_lakh_per_mw
        value: 30
        unit: ₹ lakh/MW
        from_year: 2015-16
        clause: Regulation 18
        rule: {kind: escalated, by: om_escalation_percent}
    notified:
      - year: 2015-16
        tariff: 4.69
        source: Annexure to the regulations
        departures:
          - what: The annexure deducts no auxiliary consumption. Regulation 21 gives 1%.
            change: {auxiliary_percent: 0}
          - what: The annexure discounts the tax benefit with factors written to two decimals.
            change:
              accelerated_depreciation:
                discount_factors:
                  [1, 0.95, 0.86, 0.78, 0.7, 0.63, 0.57, 0.52, 0.47, 0.42, 0.38, 0.34, 0.31, 0.28, 0.25, 0.23, 0.2,
                   0.18, 0.17, 0.15, 0.14, 0.12, 0.11, 0.1, 0.09, 0.08, 0.07, 0.07, 0.06, 0.05, 0.05, 0.04, 0.04,
                   0.04, 0.03]

  - slug: small-hydro-5-25mw
    name: Small hydro, 5 to 25 MW
    technology: small_hydro
    from_mw: 5
    up_to_mw: 25
    norms:
      - {key: useful_life_years, value: 35, unit: years, from_year: 2015-16, clause: Regulation 5}
      - {key: tariff_period_years, value: 13, unit: years, from_year: 2015-16, clause: Regulation 7}
      - {key: cuf_percent, value: 45, unit: '%', from_year: 2015-16, clause: Regulation 19}
      - {key: auxiliary_percent, value: 1, unit: '%', from_year: 2015-16, clause: Regulation 21}
      - key: capital_cost_lakh_per_mw
        value: 775
        unit: ₹ lakh/MW
        from_year: 2015-16
        clause: Regulation 12
        rule:
          kind: indexed
          steel_series: wpi-steel
          machinery_series: wpi-electrical-machinery
          steel_weight: 0.6
          machinery_weight: 0.4
          land_and_civil_factor: 0.16
          erection_factor: 0.1
          financing_factor: 0.14
      - {key: later_depreciation_percent, value: 0.87, unit: '%', from_year: 2015-16, clause: Regulation 16}
      - key: om_lakh_per_mw
        value: 21.6
        unit: ₹ lakh/MW
        from_year: 2015-16
        clause: Regulation 18
        rule: {kind: escalated, by: om_escalation_percent}
    notified:
      - year: 2015-16
        tariff: 4.01
        source: Annexure to the regulations
        departures:
          - what: The annexure deducts no auxiliary consumption. Regulation 21 gives 1%.
            change: {auxiliary_percent: 0}
          - what: The annexure discounts the tax benefit with factors written to two decimals.
            change:
              accelerated_depreciation:
                discount_factors:
                  [1, 0.95, 0.86, 0.78, 0.7, 0.63, 0.57, 0.52, 0.47, 0.42, 0.38, 0.34, 0.31, 0.28, 0.25, 0.23, 0.2,
                   0.18, 0.17, 0.15, 0.14, 0.12, 0.11, 0.1, 0.09, 0.08, 0.07, 0.07, 0.06, 0.05, 0.05, 0.04, 0.04,
                   0.04, 0.03]

  - slug: biomass
    name: Biomass (water-cooled Rankine cycle)
    technology: biomass
    norms:
      - {key: useful_life_years, value: 20, unit: years, from_year: 2015-16, clause: Regulation 5}
      - {key: tariff_period_years, value: 13, unit: years, from_year: 2015-16, clause: Regulation 7}
      - key: cuf_percent
        value: {1: 65, 2: 80}
        unit: '%'
        from_year: 2015-16
        clause: Regulation 20
        note: Year 1 is 60% for six months and 70% for six, so 65%.
      - {key: auxiliary_percent, value: {1: 11, 2: 10}, unit: '%', from_year: 2015-16, clause: Regulation 21}
      - key: capital_cost_lakh_per_mw
        value: 610.437
        unit: ₹ lakh/MW
        from_year: 2015-16
        clause: Regulation 12
        rule:
          kind: indexed
          steel_series: wpi-steel
          machinery_series: wpi-electrical-machinery
          steel_weight: 0.7
          machinery_weight: 0.3
          land_and_civil_factor: 0.1
          erection_factor: 0.09
          financing_factor: 0.14
      - {key: later_depreciation_percent, value: 2.51, unit: '%', from_year: 2015-16, clause: Regulation 16}
      - key: om_lakh_per_mw
        value: 44.71
        unit: ₹ lakh/MW
        from_year: 2015-16
        clause: Regulation 18
        rule: {kind: escalated, by: om_escalation_percent}
      - {key: working_capital.fuel_months, value: 4, unit: months, from_year: 2015-16, clause: Regulation 17}
      - key: fuel.price_per_tonne
        value: 3144.8
        unit: ₹/tonne
        from_year: 2015-16
        clause: Regulation 23
        rule: {kind: escalated, by: fuel.escalation_percent}
        note: The price of biomass is open to review after the third year (regulation 6 IV).
      - {key: fuel.escalation_percent, value: 5, unit: '% a year', from_year: 2015-16, clause: Regulation 23 III}
      - {key: fuel.heat_rate_kcal_per_kwh, value: 4200, unit: kcal/kWh, from_year: 2015-16, clause: Regulation 22}
      - {key: fuel.gcv_kcal_per_kg, value: 3100, unit: kcal/kg, from_year: 2015-16, clause: Regulation 23}
    notified:
      - year: 2015-16
        tariff: 10.55
        source: Annexure to the regulations
        departures:
          - what: The annexure uses a load factor of 65% in all 20 years. Regulation 20 gives 80% from year 2.
            change: {cuf_percent: 65}
          - what: The annexure uses auxiliary consumption of 11% in all 20 years. Regulation 21 gives 10% from year 2.
            change: {auxiliary_percent: 11}
          - what: The annexure discounts the tax benefit with factors written to two decimals.
            change:
              accelerated_depreciation:
                discount_factors:
                  [1, 0.95, 0.86, 0.78, 0.7, 0.63, 0.57, 0.52, 0.47, 0.42, 0.38, 0.34, 0.31, 0.28, 0.25, 0.23, 0.2,
                   0.18, 0.17, 0.15]
          - what: The annexure divides the tax benefit by gross generation, where the method uses net generation.
            change: {accelerated_depreciation: {energy_mu: {1: 2.847, 2: 7.008}}}

  - slug: cogeneration
    name: Non-fossil fuel co-generation
    technology: cogeneration
    norms:
      - {key: useful_life_years, value: 20, unit: years, from_year: 2015-16, clause: Regulation 5}
      - {key: tariff_period_years, value: 13, unit: years, from_year: 2015-16, clause: Regulation 7}
      - {key: cuf_percent, value: 53, unit: '%', from_year: 2015-16, clause: Regulation 20}
      - {key: auxiliary_percent, value: 8.5, unit: '%', from_year: 2015-16, clause: Regulation 21}
      - key: capital_cost_lakh_per_mw
        value: 452.479
        unit: ₹ lakh/MW
        from_year: 2015-16
        clause: Regulation 12
        rule:
          kind: indexed
          steel_series: wpi-steel
          machinery_series: wpi-electrical-machinery
          steel_weight: 0.7
          machinery_weight: 0.3
          land_and_civil_factor: 0.1
          erection_factor: 0.09
          financing_factor: 0.14
      - {key: later_depreciation_percent, value: 2.51, unit: '%', from_year: 2015-16, clause: Regulation 16}
      - key: om_lakh_per_mw
        value: 18.91
        unit: ₹ lakh/MW
        from_year: 2015-16
        clause: Regulation 18
        rule: {kind: escalated, by: om_escalation_percent}
      - {key: working_capital.fuel_months, value: 4, unit: months, from_year: 2015-16, clause: Regulation 17}
      - key: fuel.price_per_tonne
        value: 2010.58
        unit: ₹/tonne
        from_year: 2015-16
        clause: Regulation 23
        rule: {kind: escalated, by: fuel.escalation_percent}
      - {key: fuel.escalation_percent, value: 5, unit: '% a year', from_year: 2015-16, clause: Regulation 23 III}
      - {key: fuel.heat_rate_kcal_per_kwh, value: 3600, unit: kcal/kWh, from_year: 2015-16, clause: Regulation 22}
      - {key: fuel.gcv_kcal_per_kg, value: 2250, unit: kcal/kg, from_year: 2015-16, clause: Regulation 23}
    notified:
      - year: 2015-16
        tariff: 7.73
        source: Annexure to the regulations
        departures:
          - what: The annexure discounts the tax benefit with factors written to two decimals.
            change:
              accelerated_depreciation:
                discount_factors:
                  [1, 0.95, 0.86, 0.78, 0.7, 0.63, 0.57, 0.52, 0.47, 0.42, 0.38, 0.34, 0.31, 0.28, 0.25, 0.23, 0.2,
                   0.18, 0.17, 0.15]
          - what: The annexure divides the tax benefit by gross generation, where the method uses net generation.
            change: {accelerated_depreciation: {energy_mu: {1: 2.3214, 2: 4.6428}}}

  - slug: solar-pv
    name: Solar PV
    technology: solar_pv
    norms:
      - {key: useful_life_years, value: 25, unit: years, from_year: 2015-16, clause: Regulation 5}
      - {key: tariff_period_years, value: 25, unit: years, from_year: 2015-16, clause: Regulation 7}
      - {key: cuf_percent, value: 19, unit: '%', from_year: 2015-16, clause: Regulation 19}
      - {key: auxiliary_percent, value: 0.25, unit: '%', from_year: 2015-16, clause: Regulation 21}
      - key: capital_cost_lakh_per_mw
        value: 600
        unit: ₹ lakh/MW
        from_year: 2015-16
        to_year: 2015-16
        clause: Regulation 12
        note: The Commission sets the capital cost of solar projects each year.
      - {key: later_depreciation_percent, value: 1.54, unit: '%', from_year: 2015-16, clause: Regulation 16}
      - key: om_lakh_per_mw
        value: 13.25
        unit: ₹ lakh/MW
        from_year: 2015-16
        clause: Regulation 18
        rule: {kind: escalated, by: om_escalation_percent}
    notified:
      - year: 2015-16
        tariff: 6.95
        source: Annexure to the regulations
        departures:
          - what: The annexure deducts no auxiliary consumption. Regulation 21 gives 0.25%.
            change: {auxiliary_percent: 0}
          - what: >-
              The annexure depreciates at 0.87% after year 12, the rate for small hydro. Regulation 16 gives 1.54%.
            change: {later_depreciation_percent: 0.87}
          - what: The annexure discounts the tax benefit with factors written to two decimals.
            change:
              accelerated_depreciation:
                discount_factors:
                  [1, 0.95, 0.86, 0.78, 0.7, 0.63, 0.57, 0.52, 0.47, 0.42, 0.38, 0.34, 0.31, 0.28, 0.25, 0.23, 0.2,
                   0.18, 0.17, 0.15, 0.14, 0.12, 0.11, 0.1, 0.09]

  - slug: rooftop-pv
    name: Rooftop solar PV
    technology: rooftop_pv
    norms:
      - {key: useful_life_years, value: 25, unit: years, from_year: 2015-16, clause: Regulation 5}
      - {key: tariff_period_years, value: 25, unit: years, from_year: 2015-16, clause: Regulation 7}
      - {key: cuf_percent, value: 19, unit: '%', from_year: 2015-16, clause: Regulation 19}
      - {key: auxiliary_percent, value: 0.25, unit: '%', from_year: 2015-16, clause: Regulation 21}
      - key: capital_cost_lakh_per_mw
        value: 630
        unit: ₹ lakh/MW
        from_year: 2015-16
        to_year: 2015-16
        clause: Regulation 12
        note: The Commission sets the capital cost of solar projects each year.
      - {key: later_depreciation_percent, value: 1.54, unit: '%', from_year: 2015-16, clause: Regulation 16}
      - key: om_lakh_per_mw
        value: 13.25
        unit: ₹ lakh/MW
        from_year: 2015-16
        clause: Regulation 18
        rule: {kind: escalated, by: om_escalation_percent}

  - slug: solar-thermal
    name: Solar thermal
    technology: solar_thermal
    norms:
      - {key: useful_life_years, value: 25, unit: years, from_year: 2015-16, clause: Regulation 5}
      - {key: tariff_period_years, value: 25, unit: years, from_year: 2015-16, clause: Regulation 7}
      - {key: cuf_percent, value: 23, unit: '%', from_year: 2015-16, clause: Regulation 19}
      - {key: auxiliary_percent, value: 10, unit: '%', from_year: 2015-16, clause: Regulation 21}
      - key: capital_cost_lakh_per_mw
        value: 1200
        unit: ₹ lakh/MW
        from_year: 2015-16
        to_year: 2015-16
        clause: Regulation 12
        note: The Commission sets the capital cost of solar projects each year.
      - {key: later_depreciation_percent, value: 1.54, unit: '%', from_year: 2015-16, clause: Regulation 16}
      - key: om_lakh_per_mw
        value: 18
        unit: ₹ lakh/MW
        from_year: 2015-16
        clause: Regulation 18
        rule: {kind: escalated, by: om_escalation_percent}
    notified:
      - year: 2015-16
        tariff: 12.05
        source: Annexure to the regulations
        departures:
          - what: The annexure starts O&M expenses at 17.72 lakh per MW. Regulation 18 gives 18.00.
            change: {om_lakh_per_mw: 17.72}
          - what: The annexure discounts the tax benefit with factors written to two decimals.
            change:
              accelerated_depreciation:
                discount_factors:
                  [1, 0.95, 0.86, 0.78, 0.7, 0.63, 0.57, 0.52, 0.47, 0.42, 0.38, 0.34, 0.31, 0.28, 0.25, 0.23, 0.2,
                   0.18, 0.17, 0.15, 0.14, 0.12, 0.11, 0.1, 0.09]

  - slug: biomass-gasifier
    name: Biomass gasifier
    technology: biomass_gasifier
    norms:
      - {key: useful_life_years, value: 20, unit: years, from_year: 2015-16, clause: Regulation 5}
      - {key: tariff_period_years, value: 20, unit: years, from_year: 2015-16, clause: Regulation 7}
      - {key: cuf_percent, value: 85, unit: '%', from_year: 2015-16, clause: Regulation 20}
      - {key: auxiliary_percent, value: 10, unit: '%', from_year: 2015-16, clause: Regulation 21}
      - key: capital_cost_lakh_per_mw
        value: 592.532
        unit: ₹ lakh/MW
        from_year: 2015-16
        clause: Regulation 12
        rule:
          kind: indexed
          steel_series: wpi-steel
          machinery_series: wpi-electrical-machinery
          steel_weight: 0.7
          machinery_weight: 0.3
          land_and_civil_factor: 0.1
          erection_factor: 0.09
          financing_factor: 0.14
      - key: capital_subsidy_lakh_per_mw
        value: 150
        unit: ₹ lakh/MW
        from_year: 2015-16
        clause: Regulation 12; Annexure 8
      - {key: later_depreciation_percent, value: 2.51, unit: '%', from_year: 2015-16, clause: Regulation 16}
      - key: om_lakh_per_mw
        value: 47.26
        unit: ₹ lakh/MW
        from_year: 2015-16
        clause: Regulation 18
        rule: {kind: escalated, by: om_escalation_percent}
      - {key: working_capital.fuel_months, value: 4, unit: months, from_year: 2015-16, clause: Regulation 17}
      - key: fuel.price_per_tonne
        value: 3144.8
        unit: ₹/tonne
        from_year: 2015-16
        clause: Regulation 23
        rule: {kind: escalated, by: fuel.escalation_percent}
        note: The price of biomass is open to review after the third year (regulation 6 IV).
      - {key: fuel.escalation_percent, value: 5, unit: '% a year', from_year: 2015-16, clause: Regulation 23 III}
      - {key: fuel.consumption_kg_per_kwh, value: 1.25, unit: kg/kWh, from_year: 2015-16, clause: Regulation 23}
    notified:
      - year: 2015-16
        tariff: 8.61
        source: Annexure 8 to the regulations
        departures:
          - what: The annexure counts receivables on the fixed cost alone. Regulation 17 II includes the fuel charge.
            change: {conventions: {receivables: fixed_only}}
          - what: The annexure discounts the tax benefit with factors written to two decimals.
            change:
              accelerated_depreciation:
                discount_factors:
                  [1, 0.95, 0.86, 0.78, 0.7, 0.63, 0.57, 0.52, 0.47, 0.42, 0.38, 0.34, 0.31, 0.28, 0.25, 0.23, 0.2,
                   0.18, 0.17, 0.15]

  - slug: biogas
    name: Biogas
    technology: biogas
    norms:
      - {key: useful_life_years, value: 20, unit: years, from_year: 2015-16, clause: Regulation 5}
      - {key: tariff_period_years, value: 20, unit: years, from_year: 2015-16, clause: Regulation 7}
      - {key: cuf_percent, value: 90, unit: '%', from_year: 2015-16, clause: Regulation 20}
      - {key: auxiliary_percent, value: 12, unit: '%', from_year: 2015-16, clause: Regulation 21}
      - key: capital_cost_lakh_per_mw
        value: 1185.064
        unit: ₹ lakh/MW
        from_year: 2015-16
        clause: Regulation 12
        rule:
          kind: indexed
          steel_series: wpi-steel
          machinery_series: wpi-electrical-machinery
          steel_weight: 0.7
          machinery_weight: 0.3
          land_and_civil_factor: 0.1
          erection_factor: 0.09
          financing_factor: 0.14
      - key: capital_subsidy_lakh_per_mw
        value: 300
        unit: ₹ lakh/MW
        from_year: 2015-16
        clause: Regulation 12; Annexure 9
      - {key: later_depreciation_percent, value: 2.51, unit: '%', from_year: 2015-16, clause: Regulation 16}
      - key: om_lakh_per_mw
        value: 47.26
        unit: ₹ lakh/MW
        from_year: 2015-16
        clause: Regulation 18
        rule: {kind: escalated, by: om_escalation_percent}
      - {key: working_capital.fuel_months, value: 4, unit: months, from_year: 2015-16, clause: Regulation 17}
      - key: fuel.price_per_tonne
        value: 1257.41
        unit: ₹/tonne
        from_year: 2015-16
        clause: Regulation 23
        rule: {kind: escalated, by: fuel.escalation_percent}
      - {key: fuel.escalation_percent, value: 5, unit: '% a year', from_year: 2015-16, clause: Regulation 23 III}
      - {key: fuel.consumption_kg_per_kwh, value: 3, unit: kg/kWh, from_year: 2015-16, clause: Regulation 23}
    notified:
      - year: 2015-16
        tariff: 9.6
        source: Annexure 9 to the regulations
        departures:
          - what: The annexure discounts the tax benefit with factors written to two decimals.
            change:
              accelerated_depreciation:
                discount_factors:
                  [1, 0.95, 0.86, 0.78, 0.7, 0.63, 0.57, 0.52, 0.47, 0.42, 0.38, 0.34, 0.31, 0.28, 0.25, 0.23, 0.2,
                   0.18, 0.17, 0.15]

  # Regulation 9 IV: these get a project-specific tariff, on the general norms and their own admitted costs.
  - slug: municipal-waste
    name: Municipal solid waste
    technology: municipal_waste
    route: project_specific

  - slug: hybrid-solar-thermal
    name: Hybrid solar thermal
    technology: hybrid_solar_thermal
    route: project_specific

  - slug: hybrid
    name: Other hybrids
    technology: hybrid
    route: project_specific

  - slug: other-biomass
    name: Biomass other than water-cooled Rankine cycle
    technology: biomass
    route: project_specific

  - slug: new-technology
    name: New technologies
    technology: other
    route: project_specific

series:
  - slug: sbi-base-rate
    name: SBI base rate
    kind: bank_rate
    source: The regulations give 10.00% as the mean for April to September 2014. It is entered for each of those months.
    values: {2014-04: 10, 2014-05: 10, 2014-06: 10, 2014-07: 10, 2014-08: 10, 2014-09: 10}
  - slug: wpi-steel
    name: Wholesale price index of steel
    kind: price_index
  - slug: wpi-electrical-machinery
    name: Wholesale price index of electrical machinery
    kind: price_index
