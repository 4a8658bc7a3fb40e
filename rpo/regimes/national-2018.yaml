format: 1
slug: national-2018
title: National RPO trajectory, 2018
check_against_gazette: true
note: >-
  The Ministry of Power's trajectory, from press and law-firm summaries. It gives only the targets, the base and the
  85% rule. The hydro target of 2021-22, and its place in the 85% rule, are recalled, not read.
  The carry-forward, deadlines and penalty rates here are the usual State rules, so compare them with your own.
categories:
  - key: solar
    name: Solar
    technologies: [solar_pv, rooftop_pv, solar_thermal, hybrid_solar_thermal]
  - key: non_solar
    name: Non-solar
    technologies: [wind, small_hydro, biomass, cogeneration, biomass_gasifier, biogas, municipal_waste, other]
  - key: hydro
    name: Hydro
    technologies: [large_hydro]
    commissioned_after: 2019-03-07
    undated_is_older: true
    first_year: 2021-22
exclusions:
  - {key: large_hydro, name: Large hydro, percent: 100, clause: Ministry of Power's trajectory of 2018}
certificates:
  - {key: solar, name: Solar, meets: [solar]}
  - {key: non_solar, name: Non-solar, meets: [non_solar]}
targets:
  - {year: 2018-19, percent: {solar: 6.75, non_solar: 10.25}}
  - {year: 2019-20, percent: {solar: 7.25, non_solar: 10.25}}
  - {year: 2020-21, percent: {solar: 8.75, non_solar: 10.25}}
  - {year: 2021-22, percent: {solar: 10.5, non_solar: 10.5, hydro: 0.18}, recalled: [hydro]}
surplus: {of: [solar, non_solar, hydro], meets: [solar, non_solar, hydro], once_met_percent: 85}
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
  target: Ministry of Power's trajectory of 2018
  surplus: Ministry of Power's trajectory of 2018
