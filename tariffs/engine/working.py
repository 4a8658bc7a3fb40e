"""How any figure of a tariff was reached, down to the inputs."""

import re
from dataclasses import dataclass, field
from typing import Any

from core.errors import InputError
from core.units import trimmed
from tariffs.engine.figures import FIGURES, Figure, figures_of
from tariffs.engine.formulas import formula
from tariffs.engine.inputs import input_for
from tariffs.engine.method import LAKH_PER_MU_IN_A_RUPEE_PER_KWH
from tariffs.engine.tariff import COMPONENTS, Levellised, Tariff, Year
from tariffs.engine.tax_benefit import BenefitYear

_REFERENCE = re.compile(r"\[([\w.]+)(?:@(\d+))?\]")
_NOTES = {
    "gross_generation_mu": "1 MU is 1,000 MWh.",
    "working_capital_lakh": (
        "Receivables include the interest on working capital itself. The last division allows for that exactly, "
        "with no circular reference."
    ),
    "fuel_cost_lakh": "Dividing by 100 turns MU × kg/kWh × ₹/tonne into lakh.",
    "discount_rate_percent": "Unless it is stated, this is the post-tax cost of capital. It is not rounded.",
    "total_per_kwh": "Lakh ÷ MU ÷ 10 is rupees per kWh.",
}
_LEVELLISING = (
    "Each year's cost per unit is weighted by that year's discount factor, over the whole useful life. "
    "This is not total cost ÷ total energy."
)


@dataclass(frozen=True)
class Term:
    """A value that a formula reads: an input, or a figure that has a working of its own."""

    key: str
    year: int | None
    label: str
    value: float
    unit: str
    is_input: bool


@dataclass(frozen=True)
class Working:
    """A formula in words and in figures. A levellised figure also lists the years that it sums over."""

    figure: Figure
    year: int | None
    value: float
    in_words: str
    in_figures: str
    note: str
    terms: list[Term] = field(default_factory=list)
    columns: list[Figure] = field(default_factory=list)
    rows: list[dict[str, float]] = field(default_factory=list)


def explain(tariff: Tariff, key: str, year: int | None = None) -> Working:
    figure, row = _find(tariff, key, year)
    year = getattr(row, "year", None)
    if key == "accelerated_depreciation_benefit":
        return _benefit(tariff, figure)
    if key in COMPONENTS and key != "fixed":
        return _levellised(tariff, figure)

    terms: dict[str, Term] = {}
    written = formula(tariff.case, key, year or 1)
    for found in _REFERENCE.finditer(written):
        terms[found[0]] = _term(tariff, found[1], int(found[2]) if found[2] else year)

    def in_words(found: re.Match[str]) -> str:
        return terms[found[0]].label + (f" of year {found[2]}" if found[2] else "")

    def in_figures(found: re.Match[str]) -> str:
        term = terms[found[0]]
        return trimmed(term.value) + ("%" if term.unit.startswith("%") else "")

    words, figures = _REFERENCE.sub(in_words, written), _REFERENCE.sub(in_figures, written)
    if written == "0":
        words = "Nil, as its period has ended"
    return Working(figure, year, getattr(row, key), words, figures, _NOTES.get(key, ""), list(terms.values()))


def _find(tariff: Tariff, key: str, year: int | None) -> tuple[Figure, Any]:
    """The figure, and the part of the result that holds it."""
    for row_type, whole in ((Tariff, tariff), (Levellised, tariff.levellised)):
        if FIGURES.get(key) in figures_of(row_type, tariff.case):
            return FIGURES[key], whole
    for year_type, rows in ((Year, tariff.years), (BenefitYear, tariff.benefit_years)):
        if rows and FIGURES.get(key) in figures_of(year_type, tariff.case):
            if year is None or not 1 <= year <= len(rows):
                raise InputError.at("year", f"Give a year from 1 to {len(rows)}.")
            return FIGURES[key], rows[year - 1]
    raise InputError.at("figure", "This tariff has no such figure.")


def _term(tariff: Tariff, key: str, year: int | None) -> Term:
    if key not in tariff.case.values:
        figure, row = _find(tariff, key, year)
        return Term(key, getattr(row, "year", None), figure.label, getattr(row, key), figure.unit, is_input=False)
    value, described = tariff.case.values[key], input_for(key)
    if isinstance(value, dict):
        value = value[max(start for start in value if start <= (year or 1))]
    elif isinstance(value, list):
        value = value[(year or 1) - 1]
    return Term(key, None, described.label, value, described.unit, is_input=True)


def _levellised(tariff: Tariff, figure: Figure) -> Working:
    cost = COMPONENTS[figure.key]
    rows = []
    for year in tariff.years:
        per_unit = getattr(year, cost) / year.net_generation_mu / LAKH_PER_MU_IN_A_RUPEE_PER_KWH
        read = {key: getattr(year, key) for key in ("year", cost, "net_generation_mu", "discount_factor")}
        rows.append(read | {"per_unit": per_unit, "discounted": per_unit * year.discount_factor})
    columns = [
        FIGURES[cost],
        FIGURES["net_generation_mu"],
        Figure("per_unit", "Cost per unit", "₹/kWh", 4),
        FIGURES["discount_factor"],
        Figure("discounted", "Discounted cost per unit", "₹/kWh", 4),
    ]
    words = "Sum of discounted costs per unit ÷ Sum of discount factors"
    figures = f"{_sum(rows, 'discounted')} ÷ {_sum(rows, 'discount_factor')}"
    return Working(
        figure, None, getattr(tariff.levellised, figure.key), words, figures, _LEVELLISING, [], columns, rows
    )


def _benefit(tariff: Tariff, figure: Figure) -> Working:
    read = ("tax_saving_lakh", "energy_mu", "benefit_discount_factor")
    rows = [
        {key: getattr(year, key) for key in ("year", *read)}
        | {
            "saving": year.tax_saving_lakh * year.benefit_discount_factor,
            "energy": year.energy_mu * year.benefit_discount_factor,
        }
        for year in tariff.benefit_years
    ]
    columns = [
        *(FIGURES[key] for key in read),
        Figure("saving", "Discounted tax saving", "₹ lakh", 4),
        Figure("energy", "Discounted energy", "MU", 4),
    ]
    words = "Sum of discounted tax savings ÷ Sum of discounted energy ÷ 10"
    figures = f"{_sum(rows, 'saving')} ÷ {_sum(rows, 'energy')} ÷ 10"
    note = (
        "The plant is capitalised in the second half of year 1. The benefit applies only where a developer claims it."
    )
    return Working(
        figure, None, tariff.levellised.accelerated_depreciation_benefit, words, figures, note, [], columns, rows
    )


def _sum(rows: list[dict[str, float]], key: str) -> str:
    return trimmed(sum(row[key] for row in rows))
