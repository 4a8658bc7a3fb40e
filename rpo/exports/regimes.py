"""A regime, set out for reading."""

from collections.abc import Iterable

from core import datafiles
from core.reports.model import Column, Table
from core.units import trimmed
from core.years import written
from rpo.engine.regime import Category, Regime
from rpo.engine.vocabulary import EntityKind
from rpo.exports.columns import YEAR


def _plants(category: Category) -> str:
    parts = (
        ", ".join(each.label for each in category.technologies) or "Any renewable plant",
        category.commissioned_after and f"commissioned after {written(category.commissioned_after)}",
        category.up_to_mw and f"up to {trimmed(category.up_to_mw)} MW",
    )
    return "; ".join(str(part) for part in parts if part)


def _kinds(kinds: Iterable[EntityKind]) -> str:
    return ", ".join(kind.label for kind in kinds) or "Nobody"


def rule_facts(regime: Regime) -> list[tuple[str, str]]:
    def names(keys: Iterable[str]) -> str:
        return ", then ".join(regime.names[key].lower() for key in keys)

    surplus, clauses = regime.surplus, regime.clauses
    conditions = {
        f"Only once {trimmed(surplus.once_met_percent)}% of that category is met.": surplus.once_met_percent,
        "The filer must declare that it could not be sold as certificates.": surplus.needs_declaration,
        "For licensees only.": surplus.licensees_only,
        f"It is used {'after' if surplus.after_certificates else 'before'} certificates.": True,
    }
    moves = [
        f"That of {names(surplus.of)} meets {names(surplus.meets)}.",
        *(text for text, applies in conditions.items() if applies),
    ]
    carried = (
        f"Without consent: {_kinds(regime.carried_without_consent_for).lower()}. "
        f"A penalised unit is {'' if regime.penalised_is_also_carried else 'not '}also carried."
    )
    deadlines = (
        f"Quarterly, within {regime.days_after_quarter} days: {_kinds(regime.quarterly_for).lower()}. "
        f"Others yearly, within {regime.days_after_year} days."
    )
    rules = [
        (
            "Captive plants",
            f"Obligated from {trimmed(regime.least_captive_mw)} MW." if regime.least_captive_mw else "",
            clauses.obligated,
        ),
        (
            "A plant that fits two categories",
            f"Counts once: as {names(dict.fromkeys([*regime.precedence, *regime.keys]))}.",
            "",
        ),
        (
            "A year with no target",
            "Takes the last one." if regime.last_target_runs_on else "Is not assessed.",
            clauses.target,
        ),
        ("The total alone is the target of", _kinds(regime.total_only_for) if regime.total_only_for else "", ""),
        (
            "Surplus energy",
            " ".join(moves) if surplus.of and surplus.meets else "Meets no other category.",
            clauses.surplus,
        ),
        *(
            (f"Certificates: {each.name.lower()}", f"Meet {names(each.meets)}.", clauses.certificates)
            for each in regime.certificates
        ),
        (
            "Buyout",
            regime.buyout_meets and f"Meets {names(regime.buyout_meets)}. It is no part of the fund.",
            clauses.buyout,
        ),
        ("Carry-forward", carried, clauses.carry_forward),
        ("Returns", deadlines, clauses.returns),
    ]
    return [(label, f"{text} ({clause})" if clause else str(text)) for label, text, clause in rules if text]


def regime_tables(regime: Regime) -> list[Table]:
    places = max(
        [2, *(len(trimmed(value).partition(".")[2]) for each in regime.targets for value in each.percent.values())]
    )

    def target(key: str) -> Column:
        return Column(key, regime.names[key], lambda each: each.percent[key], "%", places)

    def rate(key: str) -> Column:
        return Column(key, regime.names[key], lambda each: each.rupees_per_mwh.get(key), "₹/MWh", 2)

    targets = [
        YEAR,
        *map(target, regime.keys),
        Column("total", "Total", lambda each: sum(each.percent.values()), "%", places),
    ]
    if regime.buyout_meets:
        targets.append(Column("buyout_rupees_per_mwh", "Buyout price", unit="₹/MWh", places=2))
    rates = [
        Column("first_day", "From"),
        Column("last_day", "To"),
        *map(rate, regime.assessed_keys),
        Column("source", "Source", width=50),
    ]
    categories = [Column("name", "Category", width=24), Column("plants", "Plants that fit", _plants, width=80)]
    return [
        Table(
            "targets",
            "Targets, as a share of consumption",
            targets,
            sorted(regime.targets, key=lambda each: each.year),
            "There are none yet.",
        ),
        Table("categories", "Categories", categories, regime.categories),
        Table(
            "rates",
            "Penalty rates",
            rates,
            regime.penalty_rates,
            "None is set. Staff give the rate in each penalty order.",
        ),
    ]


def regime_file(regime: Regime) -> tuple[str, str]:
    return datafiles.to_yaml({"format": 1} | regime.to_data()), f"{regime.slug}.yaml"
