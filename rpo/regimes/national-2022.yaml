format: 1
slug: national-2022
title: National RPO trajectory, 2022
check_against_gazette: true
note: >-
  The Ministry of Power's trajectory of July 2022, from press and law-firm summaries. The targets marked † and the rule
  on surplus are recalled, not read, though from 2024-25 the targets add up to the published totals. A corrigendum lets
  older wind above 7% of consumption count as wind. That is not applied here: older wind all counts as other.
  Counting small hydro and pumped storage as hydro, and the order in which certificates are used, are our choice.
  The carry-forward and deadlines are the usual State rules, so compare them with your own.
categories:
  - {key: wind, name: Wind, technologies: [wind], commissioned_after: 2022-03-31}
  - {key: hydro, name: Hydro, technologies: [small_hydro, large_hydro, pumped_storage], commissioned_after: 2019-03-07}
  - {key: other, name: Other renewable}
  - {key: storage, name: Storage, technologies: [storage, pumped_storage], outside_total: true}
certificates:
  - {key: any, name: Any source, meets: [wind, hydro, other]}
targets:
  - {year: 2022-23, percent: {wind: 0.81, hydro: 0.35, other: 23.44, storage: 0}}
  - {year: 2023-24, percent: {wind: 1.60, hydro: 0.66, other: 24.81, storage: 1.0}, recalled: [wind, hydro, other]}
  - year: 2024-25
    percent: {wind: 2.46, hydro: 1.08, other: 26.37, storage: 1.5}
    recalled: [wind, hydro, other, storage]
  - year: 2025-26
    percent: {wind: 3.36, hydro: 1.48, other: 28.17, storage: 2.0}
    recalled: [wind, hydro, other, storage]
  - year: 2026-27
    percent: {wind: 4.29, hydro: 1.80, other: 29.86, storage: 2.5}
    recalled: [wind, hydro, other, storage]
  - year: 2027-28
    percent: {wind: 5.23, hydro: 2.15, other: 31.43, storage: 3.0}
    recalled: [wind, hydro, other, storage]
  - year: 2028-29
    percent: {wind: 6.16, hydro: 2.51, other: 32.69, storage: 3.5}
    recalled: [wind, hydro, other, storage]
  - {year: 2029-30, percent: {wind: 6.94, hydro: 2.82, other: 33.57, storage: 4.0}}
surplus: {of: [wind, hydro], meets: [wind, hydro, other]}
carried_without_consent_for: [distribution_licensee]
least_captive_mw: 1
clauses:
  target: Ministry of Power's trajectory of 2022
  surplus: Ministry of Power's trajectory of 2022, recalled and not read
