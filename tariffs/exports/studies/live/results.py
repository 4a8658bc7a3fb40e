"""Each plant's returns, present values and payback, as formulas.

A spreadsheet's IRR gives one rate near its guess, and says nothing of others. So a sheet of present values at many
rates counts where they cross nil. IRR is asked only if they cross once, and starts from beside that crossing.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from core.sheets.writing import Area, Book, Formula, Look, Sheet, Style, column_letters
from tariffs.economics.cash_flows import LAKH, CashFlows, Flow
from tariffs.economics.returns import payback_years
from tariffs.exports.studies.earnings import in_a_cell
from tariffs.exports.studies.live.columns import Years

_RATES_PERCENT = (*range(-99, -19, 4), *range(-19, 45, 2), *range(45, 115, 10), 150, 200, 300, 500, 1000, 1e4)
_HEADER, _CROSSINGS, _GUESS, _TOP = 2, 3, 4, 5
_NOTE = (
    "A return lies where the present value changes sign. The results count these places, so that flows with several "
    "returns, or none, say so."
)


class Appraised(NamedTuple):
    """`prefix` starts the names of its results."""

    name: str
    prefix: str
    flows: CashFlows
    years: Years


class Result(NamedTuple):
    key: str
    label: str
    unit: str
    formula: Formula


def _npv(flow: Flow, percent: str) -> str:
    return f"{{{flow}.start}}+NPV({percent}/100,{{{flow}.later}})"


def write_rates(book: Book, plants: Sequence[Appraised]) -> Sheet:
    count, last = len(plants) * len(Flow), _TOP + len(_RATES_PERCENT)
    sheet = book.sheet("Rates", [22, *[13] * count])
    sheet.paragraph(0, "Where the present value changes sign", Look.TITLE, 5)
    sheet.paragraph(1, f"{_NOTE} Below, 1 is a present value of nil or more, and −1 is one below nil.", Look.NOTE, 5)
    sheet.put(_HEADER, 0, "Rate, %", Style(Look.HEADER))
    sheet.put(_CROSSINGS, 0, "Changes of sign", Style(Look.TOTAL))
    sheet.put(_GUESS, 0, "Rate before the change", Style(Look.TOTAL))
    for row, rate in enumerate(_RATES_PERCENT, start=_TOP):
        sheet.put(row, 0, rate, Style(places=0))
    for column, (plant, flow) in enumerate(((plant, flow) for plant in plants for flow in Flow), start=1):
        sheet.put(_HEADER, column, f"{plant.name}: {flow.label.lower()}", Style(Look.HEADER, right=True))
        signs = [1 if plant.flows.npv(flow, rate) >= 0 else -1 for rate in _RATES_PERCENT]
        for row, sign in enumerate(signs, start=_TOP):
            text = plant.years.formula(f"IF({_npv(flow, f'$A{row + 1}')}>=0,1,-1)", sheet)
            sheet.put(row, column, Formula(text, sign), Style(places=0))
        letter = column_letters(column)
        changes = f"--({letter}{_TOP + 1}:{letter}{last - 1}<>{letter}{_TOP + 2}:{letter}{last})"
        before = [rate for rate, one, two in zip(_RATES_PERCENT, signs, signs[1:], strict=False) if one != two]
        guess = Formula(f"SUMPRODUCT({changes},$A{_TOP + 1}:$A{last - 1})", sum(before))
        sheet.put(_CROSSINGS, column, Formula(f"SUMPRODUCT({changes})", len(before)), Style(Look.TOTAL, 0))
        sheet.put(_GUESS, column, guess, Style(Look.TOTAL, 0))
    sheet.freeze(_TOP, 1)
    sheet.print_to_width("Rates", Area(0, 0, last - 1, count), header_row=_HEADER)
    return sheet


def results_of(plant: Appraised, index: int, rates: Sheet, hurdles: dict[Flow, tuple[str, float]]) -> Iterator[Result]:
    """`hurdles` holds the name and value of the rate at which each flow is discounted."""
    for column, flow in enumerate(Flow, start=1 + index * len(Flow)):
        crossings, guess = (f"{rates.prefix}{column_letters(column)}{row + 1}" for row in (_CROSSINGS, _GUESS))
        text = f'IF({crossings}=1,100*IRR({{{flow}.all}},{guess}/100),IF({crossings}=0,"No return","Not unique"))'
        yield Result(f"{flow}_irr_percent", flow.label, "%", Formula(text, in_a_cell(plant.flows.returns(flow))))
    for flow, (name, percent) in hurdles.items():
        worth = Formula(_npv(flow, name), plant.flows.npv(flow, percent) / LAKH)
        yield Result(f"{flow}_npv_lakh", f"{flow.capitalize()} net present value", "₹ lakh", worth)
    for flow in hurdles:
        totals, years = f"{{{flow}_total.all}}", payback_years(plant.flows.row(flow))
        # The place of the last year that ends short, counted from one.
        short = f"SUMPRODUCT(MAX(({totals}<0)*(ROW({totals})-ROW({{{flow}_total.start}})+1)))"
        text = (
            f'IF(SUM({{{flow}.all}})<0,"Never",IF(MIN({totals})>=0,0,'
            f"{short}-1-INDEX({totals},{short})/INDEX({{{flow}.all}},{short}+1)))"
        )
        payback = Formula(text, "Never" if years is None else years)
        yield Result(f"{flow}_payback_years", f"{flow.capitalize()} payback", "years", payback)
