format: 1
slug: rco-2025-hilly
title: Renewable Consumption Obligation, 2025, for hilly and North-Eastern States
check_against_gazette: true
note: >-
  S.O. 4421(E) of 27 September 2025, from press and law-firm summaries. The orders in which surplus, certificates and
  buyout are used are our choice. So is counting a small new wind or hydro plant as distributed, and pumped storage as
  hydro. The yield of an unmetered rooftop is recalled, not read.
  In these States the distributed target is halved, and the other half moves to the last category.
categories:
  - {key: wind, name: Wind, technologies: [wind], commissioned_after: 2024-03-31}
  - {key: hydro, name: Hydro, technologies: [small_hydro, large_hydro, pumped_storage], commissioned_after: 2024-03-31}
  - {key: distributed, name: Distributed, up_to_mw: 10}
  - {key: other, name: Other renewable}
precedence: [distributed]
exclusions:
  - {key: nuclear, name: Nuclear, percent: 100, clause: S.O. 4421(E)}
  - {key: licensee_supply, name: Supply from the licensee, percent: 100, kinds: [captive, open_access], clause: S.O. 4421(E)}
  - {key: auxiliary, name: Auxiliary consumption, percent: 100, kinds: [captive, open_access], clause: S.O. 4421(E)}
  - {key: waste_heat, name: Waste heat, percent: 100, kinds: [captive, open_access], clause: S.O. 4421(E)}
  - {key: fossil_cogeneration, name: Fossil co-generation, percent: 50, kinds: [captive, open_access], clause: S.O. 4421(E)}
  - {key: aluminium_smelter, name: Aluminium smelter, percent: 50, kinds: [captive, open_access], clause: S.O. 4421(E)}
total_only_for: [captive, open_access]
deemed_kwh_per_kw_day: 4
certificates:
  - {key: any, name: Any source, meets: [distributed, wind, hydro, other]}
targets:
  - year: 2024-25
    percent: {wind: 0.67, hydro: 0.38, distributed: 0.75, other: 28.11}
    buyout_rupees_per_mwh: 347
  - year: 2025-26
    percent: {wind: 1.45, hydro: 1.22, distributed: 1.05, other: 29.29}
    buyout_rupees_per_mwh: 347
  - year: 2026-27
    percent: {wind: 1.97, hydro: 1.34, distributed: 1.35, other: 31.29}
    buyout_rupees_per_mwh: 364
  - year: 2027-28
    percent: {wind: 2.45, hydro: 1.42, distributed: 1.65, other: 33.29}
    buyout_rupees_per_mwh: 382
  - year: 2028-29
    percent: {wind: 2.95, hydro: 1.42, distributed: 1.95, other: 35.04}
    buyout_rupees_per_mwh: 401
  - year: 2029-30
    percent: {wind: 3.48, hydro: 1.33, distributed: 2.25, other: 36.27}
    buyout_rupees_per_mwh: 421
surplus: {of: [wind, hydro, other, distributed], meets: [wind, hydro, other], after_certificates: false}
buyout_meets: [distributed, wind, hydro, other]
clauses:
  target: S.O. 4421(E)
  energy: S.O. 4421(E)
  certificates: S.O. 4421(E)
  surplus: S.O. 4421(E)
  buyout: CERC's order of 18 February 2026
  deemed_energy: S.O. 4421(E), recalled and not read
