format: 1
slug: cerc-2024
title: CERC RE Tariff Regulations, 2024
commission: Central Electricity Regulatory Commission
source: >-
  From CERC's order of 23 August 2026 in Petition 12/SM/2026, as third parties quote it. The order itself has not been
  seen, and the norms marked as recalled are from memory. Only 2026-27 is entered, for small hydro and one kind of
  biomass plant. The small hydro norms give 0.7 to 2 paise more than was published, and we do not know why.
first_year: 2026-27
control_period_years: 1
control_period_clause: the last year of a longer period, which ends on 31 March 2027
year_starts: {2026-27: '2026-08-01'}
check_against_order: true

norms:
  - {key: hours_per_year, value: 8766, unit: hours, from_year: 2026-27, clause: The 2024 regulations, recalled: true}
  - {key: debt_percent, value: 70, unit: '%', from_year: 2026-27, clause: Regulation 13}
  - {key: loan_years, value: 15, unit: years, from_year: 2026-27, clause: The 2024 regulations, recalled: true}
  - key: loan_interest_percent
    unit: '%'
    from_year: 2024-25
    clause: Regulation 14
    rule:
      kind: daily_bank_rate
      series: cerc-bank-rate
      starts_months_before_year: 5
      starts_on_day: 15
      months: 6
      margin_basis_points: 200
    note: The rule, with the days that the order for 2026-27 uses. It applies in a year that has no stated rate.
  - key: loan_interest_percent
    value: 10.71
    unit: '%'
    from_year: 2026-27
    to_year: 2026-27
    clause: Regulation 14
    note: >-
      CERC's mean bank rate for 2026-27, 8.71%, plus 200 basis points. To work it out instead, enter the daily rates
      and remove this norm.
  - key: return_on_equity_percent
    unit: '%'
    from_year: 2026-27
    clause: Regulation 16
    rule: {kind: grossed_up, tax_rates_percent: [17.47], later_tax_percent: {21: 34.94}}
  - {key: post_tax_equity_return_percent, value: 14, unit: '%', from_year: 2026-27, clause: Regulation 16}
  - {key: income_tax_percent, value: 34.94, unit: '%', from_year: 2026-27, clause: Order in Petition 12/SM/2026}
  - key: depreciation_percent
    value: 4.67
    unit: '%'
    from_year: 2026-27
    clause: The 2024 regulations
    recalled: true
  - {key: depreciation_years, value: 15, unit: years, from_year: 2026-27, clause: The 2024 regulations, recalled: true}
  - {key: salvage_percent, value: 10, unit: '%', from_year: 2026-27, clause: The 2024 regulations, recalled: true}
  - key: om_escalation_percent
    value: 5.25
    unit: '% a year'
    from_year: 2026-27
    clause: The 2024 regulations
    recalled: true
  - key: working_capital.om_months
    value: 1
    unit: months
    from_year: 2026-27
    clause: The 2024 regulations
    recalled: true
  - key: working_capital.spares_percent_of_om
    value: 15
    unit: '% of O&M'
    from_year: 2026-27
    clause: The 2024 regulations
    recalled: true
  - key: working_capital.receivable_months
    value: 1.5
    unit: months
    from_year: 2026-27
    clause: The 2024 regulations
    recalled: true
  - key: working_capital.interest_percent
    value: 11.96
    unit: '%'
    from_year: 2026-27
    clause: The 2024 regulations
    recalled: true

classes:
  - slug: small-hydro-hills-below-5mw
    name: Small hydro, below 5 MW, hill States and the North-East
    technology: small_hydro
    below_mw: 5
    norms:
      - {key: useful_life_years, value: 40, unit: years, from_year: 2026-27, clause: Order in Petition 12/SM/2026}
      - key: tariff_period_years
        value: 40
        unit: years
        from_year: 2026-27
        clause: The 2024 regulations
        recalled: true
      - {key: cuf_percent, value: 45, unit: '%', from_year: 2026-27, clause: Order in Petition 12/SM/2026}
      - {key: auxiliary_percent, value: 1, unit: '%', from_year: 2026-27, clause: The 2024 regulations, recalled: true}
      - key: capital_cost_lakh_per_mw
        value: 1200
        unit: ₹ lakh/MW
        from_year: 2026-27
        clause: Order in Petition 12/SM/2026
      - {key: post_tax_equity_return_percent, value: 15, unit: '%', from_year: 2026-27, clause: Regulation 16}
      - key: om_lakh_per_mw
        value: 49.54
        unit: ₹ lakh/MW
        from_year: 2024-25
        clause: The 2024 regulations
        rule: {kind: escalated, by: om_escalation_percent}
        recalled: true
    notified:
      - year: 2026-27
        tariff: 6.69
        source: CERC's order of 23 August 2026, as quoted by third parties

  - slug: small-hydro-hills-5-25mw
    name: Small hydro, 5 to 25 MW, hill States and the North-East
    technology: small_hydro
    from_mw: 5
    up_to_mw: 25
    norms:
      - {key: useful_life_years, value: 40, unit: years, from_year: 2026-27, clause: Order in Petition 12/SM/2026}
      - key: tariff_period_years
        value: 40
        unit: years
        from_year: 2026-27
        clause: The 2024 regulations
        recalled: true
      - {key: cuf_percent, value: 45, unit: '%', from_year: 2026-27, clause: Order in Petition 12/SM/2026}
      - {key: auxiliary_percent, value: 1, unit: '%', from_year: 2026-27, clause: The 2024 regulations, recalled: true}
      - key: capital_cost_lakh_per_mw
        value: 1200
        unit: ₹ lakh/MW
        from_year: 2026-27
        clause: Order in Petition 12/SM/2026
      - {key: post_tax_equity_return_percent, value: 15, unit: '%', from_year: 2026-27, clause: Regulation 16}
      - key: om_lakh_per_mw
        value: 37.15
        unit: ₹ lakh/MW
        from_year: 2024-25
        clause: The 2024 regulations
        rule: {kind: escalated, by: om_escalation_percent}
        recalled: true
    notified:
      - year: 2026-27
        tariff: 6.02
        source: CERC's order of 23 August 2026, as quoted by third parties

  - slug: small-hydro-odisha-below-5mw
    name: Small hydro, below 5 MW, Odisha
    technology: small_hydro
    below_mw: 5
    norms:
      - {key: useful_life_years, value: 40, unit: years, from_year: 2026-27, clause: Order in Petition 12/SM/2026}
      - key: tariff_period_years
        value: 40
        unit: years
        from_year: 2026-27
        clause: The 2024 regulations
        recalled: true
      - {key: cuf_percent, value: 45, unit: '%', from_year: 2026-27, clause: Order in Petition 12/SM/2026}
      - {key: auxiliary_percent, value: 1, unit: '%', from_year: 2026-27, clause: The 2024 regulations, recalled: true}
      - key: capital_cost_lakh_per_mw
        value: 890
        unit: ₹ lakh/MW
        from_year: 2026-27
        clause: Order in Petition 12/SM/2026
      - {key: post_tax_equity_return_percent, value: 15, unit: '%', from_year: 2026-27, clause: Regulation 16}
      - key: om_lakh_per_mw
        value: 39.9
        unit: ₹ lakh/MW
        from_year: 2024-25
        clause: The 2024 regulations
        rule: {kind: escalated, by: om_escalation_percent}
        recalled: true
    notified:
      - year: 2026-27
        tariff: 5.13
        source: CERC's order of 23 August 2026, as quoted by third parties

  - slug: small-hydro-odisha-5-25mw
    name: Small hydro, 5 to 25 MW, Odisha
    technology: small_hydro
    from_mw: 5
    up_to_mw: 25
    norms:
      - {key: useful_life_years, value: 40, unit: years, from_year: 2026-27, clause: Order in Petition 12/SM/2026}
      - key: tariff_period_years
        value: 40
        unit: years
        from_year: 2026-27
        clause: The 2024 regulations
        recalled: true
      - {key: cuf_percent, value: 45, unit: '%', from_year: 2026-27, clause: Order in Petition 12/SM/2026}
      - {key: auxiliary_percent, value: 1, unit: '%', from_year: 2026-27, clause: The 2024 regulations, recalled: true}
      - key: capital_cost_lakh_per_mw
        value: 1027
        unit: ₹ lakh/MW
        from_year: 2026-27
        clause: Order in Petition 12/SM/2026
      - {key: post_tax_equity_return_percent, value: 15, unit: '%', from_year: 2026-27, clause: Regulation 16}
      - key: om_lakh_per_mw
        value: 28.9
        unit: ₹ lakh/MW
        from_year: 2024-25
        clause: The 2024 regulations
        rule: {kind: escalated, by: om_escalation_percent}
        recalled: true
    notified:
      - year: 2026-27
        tariff: 5.00
        source: CERC's order of 23 August 2026, as quoted by third parties

  - slug: small-hydro-punjab-below-5mw
    name: Small hydro, below 5 MW, Punjab
    technology: small_hydro
    below_mw: 5
    norms:
      - {key: useful_life_years, value: 40, unit: years, from_year: 2026-27, clause: Order in Petition 12/SM/2026}
      - key: tariff_period_years
        value: 40
        unit: years
        from_year: 2026-27
        clause: The 2024 regulations
        recalled: true
      - {key: cuf_percent, value: 40, unit: '%', from_year: 2026-27, clause: Order in Petition 12/SM/2026}
      - {key: auxiliary_percent, value: 1, unit: '%', from_year: 2026-27, clause: The 2024 regulations, recalled: true}
      - key: capital_cost_lakh_per_mw
        value: 890
        unit: ₹ lakh/MW
        from_year: 2026-27
        clause: Order in Petition 12/SM/2026
      - {key: post_tax_equity_return_percent, value: 15, unit: '%', from_year: 2026-27, clause: Regulation 16}
      - key: om_lakh_per_mw
        value: 39.9
        unit: ₹ lakh/MW
        from_year: 2024-25
        clause: The 2024 regulations
        rule: {kind: escalated, by: om_escalation_percent}
        recalled: true
    notified:
      - year: 2026-27
        tariff: 5.77
        source: CERC's order of 23 August 2026, as quoted by third parties

  - slug: small-hydro-punjab-5-25mw
    name: Small hydro, 5 to 25 MW, Punjab
    technology: small_hydro
    from_mw: 5
    up_to_mw: 25
    norms:
      - {key: useful_life_years, value: 40, unit: years, from_year: 2026-27, clause: Order in Petition 12/SM/2026}
      - key: tariff_period_years
        value: 40
        unit: years
        from_year: 2026-27
        clause: The 2024 regulations
        recalled: true
      - {key: cuf_percent, value: 40, unit: '%', from_year: 2026-27, clause: Order in Petition 12/SM/2026}
      - {key: auxiliary_percent, value: 1, unit: '%', from_year: 2026-27, clause: The 2024 regulations, recalled: true}
      - key: capital_cost_lakh_per_mw
        value: 1027
        unit: ₹ lakh/MW
        from_year: 2026-27
        clause: Order in Petition 12/SM/2026
      - {key: post_tax_equity_return_percent, value: 15, unit: '%', from_year: 2026-27, clause: Regulation 16}
      - key: om_lakh_per_mw
        value: 28.9
        unit: ₹ lakh/MW
        from_year: 2024-25
        clause: The 2024 regulations
        rule: {kind: escalated, by: om_escalation_percent}
        recalled: true
    notified:
      - year: 2026-27
        tariff: 5.62
        source: CERC's order of 23 August 2026, as quoted by third parties

  - slug: small-hydro-other-states-below-5mw
    name: Small hydro, below 5 MW, other States
    technology: small_hydro
    below_mw: 5
    norms:
      - {key: useful_life_years, value: 40, unit: years, from_year: 2026-27, clause: Order in Petition 12/SM/2026}
      - key: tariff_period_years
        value: 40
        unit: years
        from_year: 2026-27
        clause: The 2024 regulations
        recalled: true
      - {key: cuf_percent, value: 30, unit: '%', from_year: 2026-27, clause: Order in Petition 12/SM/2026}
      - {key: auxiliary_percent, value: 1, unit: '%', from_year: 2026-27, clause: The 2024 regulations, recalled: true}
      - key: capital_cost_lakh_per_mw
        value: 890
        unit: ₹ lakh/MW
        from_year: 2026-27
        clause: Order in Petition 12/SM/2026
      - {key: post_tax_equity_return_percent, value: 15, unit: '%', from_year: 2026-27, clause: Regulation 16}
      - key: om_lakh_per_mw
        value: 39.9
        unit: ₹ lakh/MW
        from_year: 2024-25
        clause: The 2024 regulations
        rule: {kind: escalated, by: om_escalation_percent}
        recalled: true
    notified:
      - year: 2026-27
        tariff: 7.70
        source: CERC's order of 23 August 2026, as quoted by third parties

  - slug: small-hydro-other-states-5-25mw
    name: Small hydro, 5 to 25 MW, other States
    technology: small_hydro
    from_mw: 5
    up_to_mw: 25
    norms:
      - {key: useful_life_years, value: 40, unit: years, from_year: 2026-27, clause: Order in Petition 12/SM/2026}
      - key: tariff_period_years
        value: 40
        unit: years
        from_year: 2026-27
        clause: The 2024 regulations
        recalled: true
      - {key: cuf_percent, value: 30, unit: '%', from_year: 2026-27, clause: Order in Petition 12/SM/2026}
      - {key: auxiliary_percent, value: 1, unit: '%', from_year: 2026-27, clause: The 2024 regulations, recalled: true}
      - key: capital_cost_lakh_per_mw
        value: 1027
        unit: ₹ lakh/MW
        from_year: 2026-27
        clause: Order in Petition 12/SM/2026
      - {key: post_tax_equity_return_percent, value: 15, unit: '%', from_year: 2026-27, clause: Regulation 16}
      - key: om_lakh_per_mw
        value: 28.9
        unit: ₹ lakh/MW
        from_year: 2024-25
        clause: The 2024 regulations
        rule: {kind: escalated, by: om_escalation_percent}
        recalled: true
    notified:
      - year: 2026-27
        tariff: 7.49
        source: CERC's order of 23 August 2026, as quoted by third parties

  - slug: biomass-tamil-nadu
    name: Biomass, Tamil Nadu (water-cooled, travelling grate, not rice straw)
    technology: biomass
    norms:
      - key: useful_life_years
        value: 25
        unit: years
        from_year: 2026-27
        clause: The 2024 regulations
        recalled: true
      - key: tariff_period_years
        value: 25
        unit: years
        from_year: 2026-27
        clause: The 2024 regulations
        recalled: true
      - {key: cuf_percent, value: 80, unit: '%', from_year: 2026-27, clause: Order in Petition 12/SM/2026}
      - {key: auxiliary_percent, value: 10, unit: '%', from_year: 2026-27, clause: The 2024 regulations, recalled: true}
      - key: capital_cost_lakh_per_mw
        value: 638
        unit: ₹ lakh/MW
        from_year: 2026-27
        clause: Order in Petition 12/SM/2026
      - key: om_lakh_per_mw
        value: 54.70
        unit: ₹ lakh/MW
        from_year: 2024-25
        clause: The 2024 regulations
        rule: {kind: escalated, by: om_escalation_percent}
        recalled: true
      - key: working_capital.fuel_months
        value: 4
        unit: months
        from_year: 2026-27
        clause: The 2024 regulations
        recalled: true
      - {key: fuel.price_per_tonne, value: 4193.01, unit: ₹/tonne, from_year: 2026-27, clause: Regulation 38}
      - key: fuel.escalation_percent
        value: 3.45
        unit: '% a year'
        from_year: 2026-27
        clause: Order in Petition 12/SM/2026
      - key: fuel.heat_rate_kcal_per_kwh
        value: 4200
        unit: kcal/kWh
        from_year: 2026-27
        clause: Order in Petition 12/SM/2026
      - {key: fuel.gcv_kcal_per_kg, value: 3100, unit: kcal/kg, from_year: 2026-27, clause: Regulation 37}
    notified:
      - year: 2026-27
        tariff: 9.71
        measure: first_year
        source: CERC's order of 23 August 2026, as quoted by third parties (₹3.40 fixed and ₹6.31 for fuel)

  - slug: biomass-other-states
    name: Biomass, other States (water-cooled, travelling grate, not rice straw)
    technology: biomass
    norms:
      - key: useful_life_years
        value: 25
        unit: years
        from_year: 2026-27
        clause: The 2024 regulations
        recalled: true
      - key: tariff_period_years
        value: 25
        unit: years
        from_year: 2026-27
        clause: The 2024 regulations
        recalled: true
      - {key: cuf_percent, value: 80, unit: '%', from_year: 2026-27, clause: Order in Petition 12/SM/2026}
      - {key: auxiliary_percent, value: 10, unit: '%', from_year: 2026-27, clause: The 2024 regulations, recalled: true}
      - key: capital_cost_lakh_per_mw
        value: 638
        unit: ₹ lakh/MW
        from_year: 2026-27
        clause: Order in Petition 12/SM/2026
      - key: om_lakh_per_mw
        value: 54.70
        unit: ₹ lakh/MW
        from_year: 2024-25
        clause: The 2024 regulations
        rule: {kind: escalated, by: om_escalation_percent}
        recalled: true
      - key: working_capital.fuel_months
        value: 4
        unit: months
        from_year: 2026-27
        clause: The 2024 regulations
        recalled: true
      - {key: fuel.price_per_tonne, value: 4559.01, unit: ₹/tonne, from_year: 2026-27, clause: Regulation 38}
      - key: fuel.escalation_percent
        value: 3.45
        unit: '% a year'
        from_year: 2026-27
        clause: Order in Petition 12/SM/2026
      - key: fuel.heat_rate_kcal_per_kwh
        value: 4200
        unit: kcal/kWh
        from_year: 2026-27
        clause: Order in Petition 12/SM/2026
      - {key: fuel.gcv_kcal_per_kg, value: 3100, unit: kcal/kg, from_year: 2026-27, clause: Regulation 37}
    notified:
      - year: 2026-27
        tariff: 10.30
        measure: first_year
        source: CERC's order of 23 August 2026, as quoted by third parties (₹3.44 fixed and ₹6.86 for fuel)

  - slug: biomass-punjab
    name: Biomass, Punjab (water-cooled, travelling grate, not rice straw)
    technology: biomass
    norms:
      - key: useful_life_years
        value: 25
        unit: years
        from_year: 2026-27
        clause: The 2024 regulations
        recalled: true
      - key: tariff_period_years
        value: 25
        unit: years
        from_year: 2026-27
        clause: The 2024 regulations
        recalled: true
      - {key: cuf_percent, value: 80, unit: '%', from_year: 2026-27, clause: Order in Petition 12/SM/2026}
      - {key: auxiliary_percent, value: 10, unit: '%', from_year: 2026-27, clause: The 2024 regulations, recalled: true}
      - key: capital_cost_lakh_per_mw
        value: 638
        unit: ₹ lakh/MW
        from_year: 2026-27
        clause: Order in Petition 12/SM/2026
      - key: om_lakh_per_mw
        value: 54.70
        unit: ₹ lakh/MW
        from_year: 2024-25
        clause: The 2024 regulations
        rule: {kind: escalated, by: om_escalation_percent}
        recalled: true
      - key: working_capital.fuel_months
        value: 4
        unit: months
        from_year: 2026-27
        clause: The 2024 regulations
        recalled: true
      - {key: fuel.price_per_tonne, value: 5074.84, unit: ₹/tonne, from_year: 2026-27, clause: Regulation 38}
      - key: fuel.escalation_percent
        value: 3.45
        unit: '% a year'
        from_year: 2026-27
        clause: Order in Petition 12/SM/2026
      - key: fuel.heat_rate_kcal_per_kwh
        value: 4200
        unit: kcal/kWh
        from_year: 2026-27
        clause: Order in Petition 12/SM/2026
      - {key: fuel.gcv_kcal_per_kg, value: 3100, unit: kcal/kg, from_year: 2026-27, clause: Regulation 37}
    notified:
      - year: 2026-27
        tariff: 11.14
        measure: first_year
        source: CERC's order of 23 August 2026, as quoted by third parties (₹3.50 fixed and ₹7.64 for fuel)

series:
  - slug: cerc-bank-rate
    name: Bank rate for CERC's loan interest
    kind: daily_bank_rate
    source: >-
      No values ship, since only their mean is known: 8.71% from 15 November 2025 to 14 May 2026. Enter the rate that
      Regulation 14 names.
