"""How any figure of a tariff was reached, down to the inputs."""

import re
from dataclasses import dataclass, field

from core.errors import InputError
from core.units import trimmed
from tariffs.engine.case import Case
from tariffs.engine.figures import FIGURES, Figure, figures_of, line_figure
from tariffs.engine.formulas import formula, line_for, line_in_year
from tariffs.engine.inputs import input_for
from tariffs.engine.method import LAKH_PER_MU_IN_A_RUPEE_PER_KWH, Method
from tariffs.engine.standard import ONCE, STANDARD
from tariffs.engine.tariff import COMPONENTS, Levellised, Tariff
from tariffs.engine.tax_benefit import BenefitYear

_REFERENCE = re.compile(r"\[([\w.]+)(?:@(1-)?(\d+))?(#)?\]")
_CAPACITY_CHARGE = "capacity_charge_lakh_per_mw_month"
_LEVELLISING = (
    "Each year's cost per unit is weighted by that year's discount factor, over {span}. "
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
    case, (figure, year, value) = tariff.case, _find(tariff, key, year)
    if key == "accelerated_depreciation_benefit":
        return _benefit(tariff, figure)
    if key == _CAPACITY_CHARGE:
        return _capacity_charge(tariff, figure)
    if key in COMPONENTS and key != "fixed":
        return _levellised(tariff, figure)

    line, terms = line_for(key), dict[tuple[str, int | None], Term]()
    written, tests = (
        line_in_year(case, line, year or 1) if line in case.plan.lines else (formula(case, key, year or 1), [])
    )

    def term_of(found: re.Match[str]) -> Term:
        term = _term(tariff, found[1], int(found[3]) if found[3] else year)
        return terms.setdefault((term.key, term.year), term)

    def in_words(found: re.Match[str]) -> str:
        when = f" of year {found[3]}" if found[3] else ""
        return term_of(found).label + (f" summed over years 1 to {found[3]}" if found[2] else when)

    def in_figures(found: re.Match[str]) -> str:
        term = term_of(found)
        read = (
            sum(_term(tariff, term.key, each).value for each in range(1, int(found[3]) + 1)) if found[2] else term.value
        )
        shown = trimmed(read) + ("%" if term.unit.startswith("%") and not found[4] else "")
        return f"({shown})" if read < 0 else shown

    def both_ways(text: str) -> tuple[str, str]:
        return _REFERENCE.sub(in_words, text), _REFERENCE.sub(in_figures, text)

    words, figures = both_ways(written)
    notes = ["Here {}{} ({}).".format("" if held else "it is not so that ", *both_ways(test)) for test, held in tests]
    read = [term for term in terms.values() if term.key != "year"]
    return Working(
        figure,
        year,
        value,
        "Nil" if written == "0" else words,
        figures,
        " ".join([*notes, _note(case, line)]).strip(),
        read,
    )


def _note(case: Case, key: str) -> str:
    if own := case.method.lines.get(key):
        return f"The method{f' ({own.clause})' if own.clause else ''} writes it as: {own.formula}"
    return STANDARD[key].note if key in STANDARD and key in case.plan.lines else ""


def _find(tariff: Tariff, key: str, year: int | None) -> tuple[Figure, int | None, float]:
    """The figure, its year if it has one, and its value."""

    def within(rows: int) -> int:
        if year is None or not 1 <= year <= rows:
            raise InputError.at("year", f"Give a year from 1 to {rows}.")
        return year

    case = tariff.case
    if key in case.plan.lines and not case.plan.is_nil(key):
        is_once = key in STANDARD and STANDARD[key].section == ONCE
        year = None if is_once else within(len(tariff.years))
        return line_figure(case, key), year, Method(case).by_year(key)[(year or 1) - 1]
    for row_type, whole in ((Tariff, tariff), (Levellised, tariff.levellised)):
        for figure in figures_of(row_type, case):
            if figure.key == key:
                return figure, None, getattr(whole, key)
    if tariff.benefit_years and FIGURES.get(key) in figures_of(BenefitYear, case):
        return FIGURES[key], year, getattr(tariff.benefit_years[within(len(tariff.benefit_years)) - 1], key)
    if key in case.plan.lines and year:
        return line_figure(case, key), within(len(tariff.years)), 0
    raise InputError.at("figure", "This tariff has no such figure.")


def _term(tariff: Tariff, key: str, year: int | None) -> Term:
    if key == "year":
        return Term(key, None, "Year", year or 1, "", is_input=False)
    if key not in tariff.case.values:
        figure, year, value = _find(tariff, key, year)
        return Term(key, year, figure.label, value, figure.unit, is_input=False)
    given, described = tariff.case.values[key], input_for(key, tariff.case)
    if isinstance(given, dict):
        value = given[max(start for start in given if start <= (year or 1))]
        return Term(key, year or 1, described.label, value, described.unit, is_input=True)
    value = given[(year or 1) - 1] if isinstance(given, list) else given
    return Term(key, None, described.label, value, described.unit, is_input=True)


def _capacity_charge(tariff: Tariff, figure: Figure) -> Working:
    rows = [
        {key: getattr(year, key) for key in ("year", "fixed_cost_lakh", "discount_factor")}
        | {"discounted": year.fixed_cost_lakh * year.discount_factor}
        for year in tariff.years[: tariff.case.levellising_years]
    ]
    columns = [
        FIGURES["fixed_cost_lakh"],
        FIGURES["discount_factor"],
        Figure("discounted", "Discounted fixed cost", "₹ lakh", 4),
    ]
    words = "Sum of discounted fixed costs ÷ Sum of discount factors ÷ Installed capacity ÷ 12"
    figures = f"{_sum(rows, 'discounted')} ÷ {_sum(rows, 'discount_factor')} ÷ {trimmed(tariff.case.capacity_mw)} ÷ 12"
    note = "This is the fixed cost put another way, as storage is priced. It is not paid on top of the tariff."
    return Working(figure, None, tariff.capacity_charge_lakh_per_mw_month, words, figures, note, [], columns, rows)


def _levellised(tariff: Tariff, figure: Figure) -> Working:
    cost = COMPONENTS[figure.key]
    rows = []
    for year in tariff.years[: tariff.case.levellising_years]:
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
    note = _LEVELLISING.format(
        span=f"the first {len(rows)} years" if len(rows) < len(tariff.years) else "the whole useful life"
    )
    return Working(figure, None, getattr(tariff.levellised, figure.key), words, figures, note, [], columns, rows)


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
