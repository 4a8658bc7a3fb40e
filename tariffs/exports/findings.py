"""The checks before issue, as findings."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from core.proceedings.drafts import Effect, Finding, Price
from tariffs.engine.bridge import Difference
from tariffs.engine.checks import Comparison, Priced
from tariffs.engine.inputs import input_for, label_of, position
from tariffs.engine.tariff import Tariff
from tariffs.norms.resolve import Assumption, Origin, SourcedCase
from tariffs.norms.schema import RegulationDetails


@dataclass(frozen=True)
class Checked:
    name: str
    tariff: Tariff
    comparison: Comparison
    sources: Mapping[str, Assumption]


def _price(name: str, priced: Priced) -> Price:
    return Price(
        name,
        [
            Effect("Tariff", "paise/kWh", priced.paise_per_kwh, 2),
            Effect("Cost to buyers", "₹ a year per MW", priced.rupees_a_year_per_mw, 0),
            Effect("Accelerated depreciation benefit", "paise/kWh", priced.benefit_paise_per_kwh, 2),
        ],
    )


def _differs(difference: Difference, source: Assumption | None) -> Finding:
    described = source.input if source else input_for(difference.key)
    used = "does without it" if difference.after is None else f"uses {described.in_a_sentence(difference.after)}"
    norm = "states none" if difference.before is None else f"gives {described.in_a_sentence(difference.before)}"
    stated_by = "regulation" if source and source.clause else "method"
    return Finding(
        described.label,
        f"This order {used}, where the {stated_by} {norm}.",
        clause=source.clause if source else "",
        hint=source.note if source and source.origin is Origin.DEPARTURE else "",
        standing_reason=source.note if source and source.origin is Origin.OVERRIDE else "",
    )


def _of_one(checked: Checked) -> Iterator[Finding]:
    for priced in checked.comparison.priced:
        finding = _differs(priced.difference, checked.sources.get(priced.difference.key))
        yield replace(finding, prices=[_price(checked.name, priced)])
    for difference in checked.comparison.unpriced:
        finding = _differs(difference, checked.sources.get(difference.key))
        yield replace(finding, detail=f"{finding.detail} It cannot be priced apart from the other inputs.")
    for warning in checked.tariff.warnings:
        yield Finding(f"{checked.name}: {label_of(warning.field, checked.tariff.case)}", warning.message)


def tariff_findings(tariffs: Iterable[Checked]) -> list[Finding]:
    """The same difference in several classes is one finding, with one reason and a price for each."""
    merged: dict[str, Finding] = {}
    for finding in (each for checked in tariffs for each in _of_one(checked)):
        earlier = merged.get(finding.key)
        merged[finding.key] = replace(earlier, prices=[*earlier.prices, *finding.prices]) if earlier else finding
    return list(merged.values())


def unchecked_findings(regulation: RegulationDetails, cases: Iterable[SourcedCase]) -> Iterator[Finding]:
    """What the order takes on trust. The values are named, so that a reason lapses if one of them changes."""
    if regulation.check_against_order:
        yield Finding(
            "Check against the order",
            f"The figures of the {regulation.title} were not taken from the official text.",
            hint="Once you have checked them, clear this mark in the regulation's particulars.",
        )
    values: dict[str, dict[str, None]] = {}
    for each in (each for sourced in cases for each in sourced.recalled):
        values.setdefault(each.key, {})[each.input.show(each.value, places=4)] = None
    if values:
        listed = " ".join(f"{label_of(key)}: {'; '.join(values[key])}." for key in sorted(values, key=position))
        yield Finding(
            "Recalled norms",
            f"These were entered from memory, and have not been checked against the text. {listed}",
            hint="Check each against the text, then clear its mark on the norm's own page.",
        )
