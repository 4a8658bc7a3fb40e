"""The formulas of `economics.income_tax`, in lakh."""

from core.schemas import Schema
from core.sheets.writing import Look
from tariffs.economics.cash_flows import CashFlows
from tariffs.economics.described import described
from tariffs.economics.income_tax import MinimumAlternateTax, TaxHoliday, TaxYear
from tariffs.engine.case import MAX_LIFE_YEARS
from tariffs.exports.studies.live.columns import Line, Years
from tariffs.exports.studies.live.flows import in_lakh
from tariffs.exports.studies.live.front import Front
from tariffs.exports.studies.taxes import LABELS

_SURPLUS = "{revenue}-{running_costs}-{fuel}"
_IN_HOLIDAY = "AND({year}>=N(tax_holiday_first_year),{year}<=N(tax_holiday_last_year))"
_CREDIT = "{credit_carried.before}+{credit_earned}-{credit_used}"
# The oldest credit is used first, so whatever is held beyond that of the recent years is what lapses.
_RECENT_CREDIT = (
    "SUMPRODUCT(({year.all}>{year}-N(minimum_alternate_tax_credit_years))*({year.all}<={year})*{credit_earned.all})"
)
_NOTE = "The tax paid is the greater of the ordinary and the minimum tax, less any credit used."


def _lines(ledger: list[TaxYear], less_interest: str) -> list[Line]:
    formulas = {
        "taxable_profit": f"{_SURPLUS}-capital_lakh*{{share}}/100{less_interest}",
        "loss_carried": "MAX(0,{loss_carried.before}-{taxable_profit})",
        "ordinary_tax": f"IF({_IN_HOLIDAY},0,MAX(0,{{taxable_profit}}-{{loss_carried.before}})*income_tax_percent/100)",
        "book_profit": f"{_SURPLUS}-{{book_depreciation}}{less_interest}",
        "minimum_tax": "MAX(0,{book_profit})*N(minimum_alternate_tax_percent)/100",
        "credit_earned": "MAX(0,{minimum_tax}-{ordinary_tax})",
        "credit_used": "MIN({credit_carried.before},MAX(0,{ordinary_tax}-{minimum_tax}))",
        "credit_lapsed": f"MAX(0,{_CREDIT}-{_RECENT_CREDIT})",
        "credit_carried": f"MAX(0,{_CREDIT}-{{credit_lapsed}})",
        "tax": "MAX({ordinary_tax},{minimum_tax})-{credit_used}",
    }

    def line(key: str) -> Line:
        values = in_lakh(getattr(year, key) for year in ledger)
        return Line(key, LABELS[key], values, formulas[key], "0", look=Look.TOTAL if key == "tax" else Look.BODY)

    return list(map(line, LABELS))


def write_ledgers(years: Years, flows: CashFlows) -> dict[str, str]:
    """Gives the formulas by which the yearly flows read these sheets."""
    written_off = in_lakh(flows.book_depreciation or flows.depreciation)
    book = Line("book_depreciation", "The tariff's depreciation", ["", *written_off[1:]])
    for prefix, name, first, less_interest in (
        ("", "Tax", [book], "-{interest}"),
        ("plain_", "Tax with no loan", [], ""),
    ):
        years.write(name, name, _NOTE, [*first, *_lines(flows.ledger(with_loan=not prefix), less_interest)])
        # Later sheets have columns of the same keys.
        years.places |= {f"{prefix}ledger_{key}": years.places[key] for key in ("loss_carried", "tax")}
    return {
        "loss_carried": "{ledger_loss_carried}",
        "tax": "{ledger_tax}",
        "plain_loss": "{plain_ledger_loss_carried}",
        "plain_tax": "{plain_ledger_tax}",
    }


def write_inputs(front: Front, flows: CashFlows) -> None:
    """Both options, so that either can be tried. One that is off is blank."""
    options: dict[str, tuple[type[Schema], Schema | None]] = {
        "minimum_alternate_tax": (MinimumAlternateTax, flows.minimum_tax),
        "tax_holiday": (TaxHoliday, flows.holiday),
    }
    for name, (schema, given) in options.items():
        for key, about in described(schema).items():
            cells, is_rate = {f"{name}_{key}": getattr(given, key, None)}, key == "percent"
            area = front.add(about.label, "%" if is_rate else about.unit, cells, Look.INPUT, 2 if is_rate else 0)
            most = 100 if is_rate else MAX_LIFE_YEARS
            front.sheet.allow_between(area, 0, most, f"Give from 0 to {most}, or leave it blank.", whole=not is_rate)
