"""The choice of a plant, explained step by step."""

from collections.abc import Iterator

from core.reports.model import Column, Table
from core.units import grouped, trimmed
from tariffs.economics.appraisal.choice import Comparison, Screening
from tariffs.economics.appraisal.study import Appraisal
from tariffs.economics.returns import Returns
from tariffs.exports.studies.earnings import lakh


def steps_table(appraisal: Appraisal) -> Table:
    columns = [
        Column("step", "Step", lambda row: row[0], width=6),
        Column("test", "Test", lambda row: row[1], width=80),
        Column("result", "Result", lambda row: row[2], width=20),
    ]
    rows = [(number, *step) for number, step in enumerate(_steps(appraisal), start=1)]
    return Table("choice", "The choice, step by step", columns, rows)


def _steps(appraisal: Appraisal) -> Iterator[tuple[str, str]]:
    case, choice = appraisal.case, appraisal.choice
    for each in choice.screenings:
        yield _screening(each, case.equity_hurdle_percent), f"{'Consider' if each.passes else 'Drop'} {each.name}"
    for comparison in choice.comparisons:
        yield _comparison(comparison, case.hurdle_percent), f"Keep {comparison.kept}"


def why_not_decisive(found: Returns) -> str:
    if found.percent is None:
        return found.reason or ""
    return f"The return of {grouped(found.percent)}% cannot decide, as the flows do not run from outlay to receipt."


def _screening(found: Screening, hurdle: float) -> str:
    if (percent := found.returns.decisive_percent) is not None:
        verdict = "meets" if found.passes else "is below"
        return f"The equity return of {found.name}, {grouped(percent)}%, {verdict} the {trimmed(hurdle)}% required."
    return (
        f"Take the equity flows of {found.name}. {why_not_decisive(found.returns)} So their net present value at "
        f"{trimmed(hurdle)}% decides. It is {lakh(found.npv)}."
    )


def _comparison(found: Comparison, hurdle: float) -> str:
    pays, required = found.kept == found.dearer, f"{trimmed(hurdle)}%"
    extra = f"{lakh(found.extra_capital)} more than" if found.extra_capital else "the same as"
    opening = f"Building {found.dearer} costs {extra} {found.cheaper}. Take the difference in their project flows."
    if found.fallback is None:
        verdict = "more" if pays else "no more"
        return f"{opening} It earns {grouped(found.returns.rates_percent[0])}%, {verdict} than the {required} required."
    benefits, costs = map(lakh, found.fallback)
    ratio = found.fallback.ratio
    verdict = "" if ratio is None else f" The ratio, {grouped(ratio)}, is {'at least' if pays else 'below'} 1."
    return (
        f"{opening} {why_not_decisive(found.returns)} So benefit is set against cost. At {required}, the years of "
        f"gain are worth {benefits} and the years of loss {costs}.{verdict}"
    )
