format: 1
slug: arunachal-2018
title: Arunachal Pradesh generic tariff norms, 2018
commission: Arunachal Pradesh State Electricity Regulatory Commission
source: >-
  Order of 19 July 2018 in Petition TP-4 of 2018 (Suo-Motu). The departures were found by recomputing its annexures.
  The Commission has not acknowledged them, and the notified tariff is the one in force.
first_year: 2018-19
control_period_years: 3
control_period_clause: Paragraph 3

norms:
  - {key: hours_per_year, value: 8766, unit: hours, from_year: 2018-19, clause: Paragraph 22}
  - {key: debt_percent, value: 70, unit: '%', from_year: 2018-19, clause: Paragraph 12}
  - {key: loan_years, value: 13, unit: years, from_year: 2018-19, clause: Paragraphs 15 to 17}
  - key: loan_interest_percent
    unit: '%'
    from_year: 2018-19
    clause: Paragraphs 15 to 17
    rule:
      kind: bank_rate
      series: sbi-mclr-one-year
      starts_months_before_year: 4
      months: 6
      margin_basis_points: 200
  - key: return_on_equity_percent
    unit: '%'
    from_year: 2018-19
    clause: Paragraph 14
    rule: {kind: grossed_up, tax_rates_percent: [19.055, 20.389, 21.342]}
    note: The tax rates are those of the minimum alternate tax.
  - {key: post_tax_equity_return_percent, value: 14, unit: '%', from_year: 2018-19, clause: Paragraph 14}
  - key: income_tax_percent
    unit: '%'
    from_year: 2018-19
    clause: Paragraph 7
    rule: {kind: tax_with_surcharge, tax_percent: 25, surcharge_percent: 12, cess_percent: 4}
  - key: depreciation_percent
    value: 5.28
    unit: '%'
    from_year: 2018-19
    clause: Paragraphs 18 and 19
    note: >-
      What is left after 13 years is spread evenly over the rest of the life, which is paragraph 19's 0.97% for small
      hydro. The annexures show 1.425%, on 90% of the cost.
  - {key: depreciation_years, value: 13, unit: years, from_year: 2018-19, clause: Paragraphs 18 and 19}
  - {key: salvage_percent, value: 10, unit: '%', from_year: 2018-19, clause: Paragraphs 18 and 19}
  - {key: om_escalation_percent, value: 5.72, unit: '% a year', from_year: 2018-19, clause: Paragraphs 23 and 24}
  - {key: working_capital.om_months, value: 1, unit: months, from_year: 2018-19, clause: Paragraphs 20 and 21}
  - key: working_capital.spares_percent_of_om
    value: 15
    unit: '% of O&M'
    from_year: 2018-19
    clause: Paragraphs 20 and 21
  - {key: working_capital.receivable_months, value: 2, unit: months, from_year: 2018-19, clause: Paragraphs 20 and 21}
  - key: working_capital.interest_percent
    unit: '%'
    from_year: 2018-19
    clause: Paragraphs 20 and 21
    rule:
      kind: bank_rate
      series: sbi-mclr-one-year
      starts_months_before_year: 4
      months: 6
      margin_basis_points: 300
    note: Paragraph 21 also mentions 11.00%. We follow its formula, as the annexures do.
  - key: accelerated_depreciation.book_percent
    value: 5.28
    unit: '%'
    from_year: 2018-19
    clause: Paragraphs 27 to 30
  - {key: accelerated_depreciation.tax_percent, value: 40, unit: '%', from_year: 2018-19, clause: Paragraphs 27 to 30}
  - key: accelerated_depreciation.additional_percent
    value: 20
    unit: '%'
    from_year: 2018-19
    clause: Paragraphs 27 to 30
  - key: conventions.loan_repayment
    value: equal_instalments
    from_year: 2018-19
    clause: Paragraph 15
    note: >-
      The paragraph equates repayment with depreciation, beside a fixed tenure. The annexures use equal instalments,
      and so do we.

classes:
  - slug: small-hydro-below-500kw
    name: Small hydro, below 500 kW
    technology: small_hydro
    below_mw: 0.5
    norms:
      - {key: useful_life_years, value: 35, unit: years, from_year: 2018-19, clause: Paragraph 2}
      - {key: cuf_percent, value: 45, unit: '%', from_year: 2018-19, clause: Paragraph 25}
      - {key: auxiliary_percent, value: 1, unit: '%', from_year: 2018-19, clause: Paragraph 26}
      - key: om_lakh_per_mw
        value: 38.06
        unit: ₹ lakh/MW
        from_year: 2018-19
        clause: Paragraphs 23 and 24
        rule: {kind: escalated, by: om_escalation_percent}
        note: Read as the figure for 2018-19, as in the annexures. The paragraphs say 2017-18.
      - {key: tariff_period_years, value: 35, unit: years, from_year: 2018-19, clause: Annexure 1}
      - key: capital_cost_lakh_per_mw
        value: 1400
        unit: ₹ lakh/MW
        from_year: 2018-19
        clause: Paragraph 11
        note: It stays fixed through the control period (paragraph 9).
    notified:
      - year: 2018-19
        tariff: 6.31
        source: Annexure 1 to the order
        departures:
          - what: >-
              The annexure applies the 5.28% depreciation rate to 90% of the capital cost. Paragraph 18 applies it to
              the whole.
            change: {conventions: {depreciation_base: depreciable_value}}
          - what: From year 2 on, the annexure discounts each year by one year more than the usual count.
            change: {conventions: {discounting: skips_one_year}}
          - what: The annexure uses the mean MCLR as 8.0833%. The text states it as 8.08%.
            change: {loan_interest_percent: 10.083333, working_capital: {interest_percent: 11.083333}}
          - what: The annexure takes a full year's tax depreciation in year 1. Paragraph 29 takes half.
            change: {accelerated_depreciation: {first_year: full}}

  - slug: small-hydro-500kw-1mw
    name: Small hydro, 500 kW to below 1 MW
    technology: small_hydro
    from_mw: 0.5
    below_mw: 1
    norms:
      - {key: useful_life_years, value: 35, unit: years, from_year: 2018-19, clause: Paragraph 2}
      - {key: cuf_percent, value: 45, unit: '%', from_year: 2018-19, clause: Paragraph 25}
      - {key: auxiliary_percent, value: 1, unit: '%', from_year: 2018-19, clause: Paragraph 26}
      - key: om_lakh_per_mw
        value: 38.06
        unit: ₹ lakh/MW
        from_year: 2018-19
        clause: Paragraphs 23 and 24
        rule: {kind: escalated, by: om_escalation_percent}
        note: Read as the figure for 2018-19, as in the annexures. The paragraphs say 2017-18.
      - {key: tariff_period_years, value: 35, unit: years, from_year: 2018-19, clause: Annexure 1}
      - key: capital_cost_lakh_per_mw
        value: 1200
        unit: ₹ lakh/MW
        from_year: 2018-19
        clause: Paragraph 11
        note: It stays fixed through the control period (paragraph 9).
    notified:
      - year: 2018-19
        tariff: 5.68
        source: Paragraph 31 of the order (our copy of Annexure 1B shows 5.66)
        departures:
          - what: >-
              The annexure applies the 5.28% depreciation rate to 90% of the capital cost. Paragraph 18 applies it to
              the whole.
            change: {conventions: {depreciation_base: depreciable_value}}
          - what: From year 2 on, the annexure discounts each year by one year more than the usual count.
            change: {conventions: {discounting: skips_one_year}}
          - what: The annexure uses the mean MCLR as 8.0833%. The text states it as 8.08%.
            change: {loan_interest_percent: 10.083333, working_capital: {interest_percent: 11.083333}}
          - what: The annexure takes a full year's tax depreciation in year 1. Paragraph 29 takes half.
            change: {accelerated_depreciation: {first_year: full}}

  # Paragraph 2: these get a project-specific tariff.
  - slug: small-hydro-1-5mw
    name: Small hydro, 1 MW to below 5 MW
    technology: small_hydro
    route: project_specific
    from_mw: 1
    below_mw: 5
    norms:
      - {key: useful_life_years, value: 35, unit: years, from_year: 2018-19, clause: Paragraph 2}
      - {key: cuf_percent, value: 45, unit: '%', from_year: 2018-19, clause: Paragraph 25}
      - {key: auxiliary_percent, value: 1, unit: '%', from_year: 2018-19, clause: Paragraph 26}
      - key: om_lakh_per_mw
        value: 38.06
        unit: ₹ lakh/MW
        from_year: 2018-19
        clause: Paragraphs 23 and 24
        rule: {kind: escalated, by: om_escalation_percent}
        note: Read as the figure for 2018-19, as in the annexures. The paragraphs say 2017-18.

  - slug: small-hydro-5-25mw
    name: Small hydro, 5 to 25 MW
    technology: small_hydro
    route: project_specific
    from_mw: 5
    up_to_mw: 25
    norms:
      - {key: useful_life_years, value: 35, unit: years, from_year: 2018-19, clause: Paragraph 2}
      - {key: cuf_percent, value: 45, unit: '%', from_year: 2018-19, clause: Paragraph 25}
      - {key: auxiliary_percent, value: 1, unit: '%', from_year: 2018-19, clause: Paragraph 26}
      - key: om_lakh_per_mw
        value: 28.54
        unit: ₹ lakh/MW
        from_year: 2018-19
        clause: Paragraphs 23 and 24
        rule: {kind: escalated, by: om_escalation_percent}
        note: Read as the figure for 2018-19, as in the annexures. The paragraphs say 2017-18.

  - slug: solar-pv
    name: Solar PV
    technology: solar_pv
    route: project_specific

  - slug: wind
    name: Wind
    technology: wind
    route: project_specific

  - slug: municipal-waste
    name: Municipal solid waste and refuse-derived fuel
    technology: municipal_waste
    route: project_specific

  - slug: hybrid
    name: Hybrids
    technology: hybrid
    route: project_specific

  - slug: new-technology
    name: New technologies
    technology: other
    route: project_specific

series:
  - slug: sbi-mclr-one-year
    name: SBI one-year MCLR
    kind: bank_rate
    source: December 2017 to May 2018 are from the Arunachal Pradesh order of 19 July 2018.
    values: {2017-12: 7.95, 2018-01: 7.95, 2018-02: 8.15, 2018-03: 8.15, 2018-04: 8.15, 2018-05: 8.15}
