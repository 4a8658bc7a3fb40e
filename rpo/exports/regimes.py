"""A regime, set out for reading."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import attrgetter
from typing import Any

from core import datafiles
from core.reports.model import Column, Table, write
from core.units import places_for, trimmed, with_unit
from core.years import written
from rpo.engine.provisions import Category, Surplus, Target, TargetTable
from rpo.engine.regime import TOTAL, Regime
from rpo.engine.vocabulary import EntityKind
from rpo.exports.columns import YEAR


def _plants(category: Category) -> str:
    parts = (
        ", ".join(each.label for each in category.technologies) or "Any renewable plant",
        category.commissioned_after and f"commissioned after {written(category.commissioned_after)}",
        category.commissioned_after and category.undated_is_older and "one with no date is taken as older",
        category.up_to_mw and f"up to {trimmed(category.up_to_mw)} MW",
        category.first_year and f"a category from {category.first_year}",
        category.outside_total and "outside the total, so this energy may count in another category too",
    )
    return "; ".join(str(part) for part in parts if part)


def _kinds(kinds: Iterable[EntityKind], otherwise: str = "Nobody") -> str:
    return ", ".join(kind.label for kind in kinds) or otherwise


def _whom(table: TargetTable) -> str:
    parts = (
        _kinds(table.kinds, "Captive user" if table.goes_by_date else "Any entity"),
        table.group and f"in the group “{table.group}”",
        table.commissioned_after and f"commissioned after {written(table.commissioned_after)}",
        table.commissioned_until and f"commissioned on or before {written(table.commissioned_until)}",
    )
    return ", ".join(str(part) for part in parts if part)


def _in_order(regime: Regime, keys: Iterable[str]) -> str:
    return ", then ".join(regime.names[key].lower() for key in keys)


def _surplus_rule(regime: Regime, rule: Surplus) -> str:
    if not (rule.of and rule.meets):
        return "Meets no other category."
    conditions = {
        f"That of {_in_order(regime, rule.of)} meets {_in_order(regime, rule.meets)}.": True,
        f"Only once {trimmed(rule.once_met_percent)}% of that category is met.": rule.once_met_percent,
        "Unused certificates go with it.": rule.includes_certificates,
        f"At most {trimmed(rule.at_most_percent or 0)}% of the whole obligation moves.": rule.at_most_percent
        is not None,
        "The filer must declare that it could not be sold as certificates.": rule.needs_declaration,
        "For licensees only.": rule.licensees_only,
        f"It is used {'after' if rule.after_certificates else 'before'} certificates.": True,
    }
    return " ".join(text for text, applies in conditions.items() if applies)


def _rules(regime: Regime) -> Iterator[tuple[str, Any, str]]:
    """Each with its clause. One with no words does not apply."""
    clauses, least, daily = regime.clauses, regime.least_captive_mw, regime.deemed_kwh_per_kw_day
    yield "Captive plants", least and f"Obligated from {trimmed(least)} MW.", clauses.obligated
    within = (key for key in dict.fromkeys([*regime.precedence, *regime.keys]) if key not in regime.outside_keys)
    yield "A plant that fits two categories", f"Counts once: as {_in_order(regime, within)}.", ""
    yield (
        "An unmetered rooftop",
        daily and f"May be deemed to give {trimmed(daily)} kWh a kW a day.",
        clauses.deemed_energy,
    )
    runs_on = "Takes the last one." if regime.last_target_runs_on else "Is not assessed."
    yield "A year with no target", runs_on, clauses.target
    yield "The total alone is the target of", _kinds(regime.total_only_for, ""), ""
    for table in regime.target_tables:
        runs_on = "Its last row runs on." if table.last_target_runs_on else "Other years take the general targets."
        yield f"The table “{table.name}” is for", f"{_whom(table)}. {runs_on}", table.clause
    for number, rule in enumerate(regime.surplus_rules, 1):
        label = "Surplus energy" if len(regime.surplus_rules) == 1 else f"Surplus energy, rule {number}"
        yield label, _surplus_rule(regime, rule), clauses.surplus
    years = regime.surplus_carried_years
    banked = f"Is banked, and can be used in its own category for {years} more year{'s' * (years != 1)}."
    yield "A surplus that is left", banked if years else "Is not carried.", clauses.banking
    for each in regime.certificates:
        yield f"Certificates: {each.name.lower()}", f"Meet {_in_order(regime, each.meets)}.", clauses.certificates
    buyout = f"Meets {_in_order(regime, regime.buyout_meets)}. It is no part of the fund."
    yield "Buyout", regime.buyout_meets and buyout, clauses.buyout
    days = regime.window_days_after_year
    window = f"Certificates and buyout are deposited within {days} days after the year."
    yield "The window", days is not None and window, clauses.window
    carried = (
        f"Without consent: {_kinds(regime.carried_without_consent_for).lower()}. "
        f"A penalised unit is {'' if regime.penalised_is_also_carried else 'not '}also carried."
    )
    yield "Carry-forward", carried, clauses.carry_forward
    cut = "Is a cut in its revenue requirement, and no part of the fund."
    yield "A licensee's penalty", regime.licensee_penalty_is_revenue_cut and cut, clauses.penalty
    deadlines = (
        f"Quarterly, within {regime.days_after_quarter} days: {_kinds(regime.quarterly_for).lower()}. "
        f"Others yearly, within {regime.days_after_year} days."
    )
    yield "Returns", deadlines, clauses.returns


def rule_facts(regime: Regime) -> list[tuple[str, str]]:
    return [(label, f"{text} ({clause})" if clause else str(text)) for label, text, clause in _rules(regime) if text]


def _percent_columns(regime: Regime, rows: Sequence[Any], keys: Iterable[str]) -> list[Column]:
    places = places_for((value for each in rows for value in each.percent.values()), 2)

    def column(key: str) -> Column:
        def read(row: Any) -> Any:
            return regime.total_of(row.percent) if key == TOTAL and isinstance(row, Target) else row.percent.get(key)

        return Column(key, regime.names[key], read, "%", places)

    return [YEAR, *map(column, sorted(keys, key=regime.outside_keys.__contains__))]


def _target_tables(regime: Regime) -> Iterator[Table]:
    def recalled(row: Any) -> str:
        return f"† {', '.join(regime.names[key] for key in row.recalled)}" if row.recalled else ""

    columns = _percent_columns(regime, regime.targets, regime.names)
    if regime.buyout_meets:
        columns.append(Column("buyout_rupees_per_mwh", "Buyout price", unit="₹/MWh", places=2))
    if any(each.recalled for each in regime.targets):
        columns.append(Column("recalled", "Recalled, not read", recalled, width=40))
    by_year = attrgetter("year")
    caption = "Targets, as a share of consumption"
    yield Table("targets", caption, columns, sorted(regime.targets, key=by_year), "There are none yet.")
    for number, table in enumerate(regime.target_tables, 1):
        named = (key for key in regime.names if any(key in row.percent for row in table.targets))
        columns = _percent_columns(regime, table.targets, named)
        yield Table(f"targets_{number}", f"Targets: {table.name}", columns, sorted(table.targets, key=by_year))


def regime_tables(regime: Regime) -> list[Table]:
    def rate(key: str) -> Column:
        return Column(key, regime.names[key], lambda each: each.rupees_per_mwh.get(key), "₹/MWh", 2)

    whom = Column("kinds", "For", lambda each: _kinds(each.kinds, "Everyone"), width=44)
    rated = (key for key in regime.names if any(key in each.rupees_per_mwh for each in regime.penalty_rates))
    rates = [
        Column("first_day", "From"),
        Column("last_day", "To"),
        *map(rate, rated),
        *([whom] if any(each.kinds for each in regime.penalty_rates) else []),
        Column("source", "Source", width=50),
    ]
    exclusions = [
        Column("part", "Part", lambda each: regime.part_names[each.key], width=28),
        Column("percent", "Left out", unit="%", places=2),
        whom,
        Column("clause", "Clause", width=30),
    ]
    categories = [Column("name", "Category", width=24), Column("plants", "Plants that fit", _plants, width=80)]
    no_rate = "None is set. Staff give the rate in each penalty order."
    return [
        *_target_tables(regime),
        Table("exclusions", "Left out of the base", exclusions, regime.exclusions, "Nothing: it is all consumption."),
        Table("categories", "Categories", categories, regime.categories),
        Table("rates", "Penalty rates", rates, regime.penalty_rates, no_rate),
    ]


def _in_words(regime: Regime) -> dict[str, str]:
    """All that its page says, by subject."""
    said = dict(rule_facts(regime))
    for table in regime_tables(regime):
        for first, *cells in map(table.cells, table.records):
            shown = zip(table.columns[1:], cells, strict=True)
            words = "; ".join(f"{each.label}: {with_unit(write(cell), each.unit)}" for each, cell in shown if cell)
            label = f"{table.caption}: {write(first)}"
            said[label] = f"{said[label]}. {words}" if label in said else words
    return said


def dropped(before: Regime, after: Regime) -> list[str]:
    """The provisions that `after` has fewer of."""
    counts: dict[str, Callable[[Regime], int]] = {
        "surplus rules": lambda each: sum(bool(rule.of and rule.meets) for rule in each.surplus_rules),
        "tables of targets": lambda each: len(each.target_tables),
        "types of certificate": lambda each: len(each.certificates),
        "penalty rates": lambda each: len(each.penalty_rates),
    }
    return [f"{lost} of the {name}" for name, count in counts.items() if (lost := count(before) - count(after)) > 0]


def differences_table(before: Regime, after: Regime) -> Table:
    old, new = _in_words(before), _in_words(after)
    columns = [
        Column("subject", "Subject", lambda label: label, width=36),
        Column("before", "Earlier edition", old.get, width=50),
        Column("after", "This edition", new.get, width=50),
    ]
    changed = [label for label in new | old if old.get(label) != new.get(label)]
    return Table("differences", "What this edition corrects", columns, changed, "Only its notes differ.")


def regime_file(regime: Regime) -> tuple[str, str]:
    return datafiles.to_yaml({"format": 1} | regime.to_data()), f"{regime.slug}.yaml"
