format: 1
slug: tripura-2015
title: Tripura RE Tariff Regulations, 2015
note: >-
  No forbearance price is given after 16 June 2020. CERC's order of that month was set aside on appeal, and the price
  band later ended. For a later year, staff give the rate in the penalty order.
categories:
  - key: solar
    name: Solar
    technologies: [solar_pv, rooftop_pv, solar_thermal, hybrid_solar_thermal]
  - key: non_solar
    name: Non-solar
    technologies: [wind, small_hydro, biomass, cogeneration, biomass_gasifier, biogas, municipal_waste, other]
certificates:
  - {key: solar, name: Solar, meets: [solar]}
  - {key: non_solar, name: Non-solar, meets: [non_solar]}
targets:
  - {year: 2015-16, percent: {solar: 5, non_solar: 6}}
  - {year: 2016-17, percent: {solar: 6, non_solar: 6}}
  - {year: 2017-18, percent: {solar: 7, non_solar: 6}}
  - {year: 2018-19, percent: {solar: 8, non_solar: 6}}
  - {year: 2019-20, percent: {solar: 9, non_solar: 6}}
surplus: {of: [solar], meets: [non_solar], needs_declaration: true}
carried_without_consent_for: [distribution_licensee]
penalty_rates:
  - first_day: 2015-01-01
    last_day: 2017-03-31
    rupees_per_mwh: {solar: 5800, non_solar: 3300}
    source: CERC's forbearance price, as reported in the trade press
  - first_day: 2017-04-01
    last_day: 2020-06-16
    rupees_per_mwh: {solar: 2400, non_solar: 3000}
    source: CERC's forbearance price, as reported in the trade press
least_captive_mw: 1
clauses:
  obligated: Regulation 25
  target: Regulation 26
  energy: Regulation 26 I
  pooled_cost: Regulations 26 II and 27 IV
  certificates: Regulation 27 I
  surplus: Regulation 26 II
  carry_forward: Regulation 29 I
  consent: Regulation 30 II
  penalty: Regulation 30 I
  relaxation: Regulation 36
  returns: Regulation 29
