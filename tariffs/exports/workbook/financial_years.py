"""The financial-year view. The nth financial year takes the end of year n − 1 of operation and the start of year n."""

from collections.abc import Iterator

from core.sheets.writing import Formula
from core.years import FinancialYear
from tariffs.engine.case import MAX_LIFE_YEARS
from tariffs.engine.financial_years import anniversary
from tariffs.engine.tariff import Tariff
from tariffs.exports.workbook.table import Row, Table, figure_row
from tariffs.exports.workbook.yearly import components


def financial_year_table(tariff: Tariff) -> Table:
    label = 'YEAR({first_day})&"-"&RIGHT(YEAR({first_day})+1,2)'
    labels = [row.financial_year for row in tariff.financial_years]
    return Table(
        name="Financial years",
        title="Cost by financial year",
        summary_heading="Total",
        header=Row("financial_year", "Financial year", "Unit", label, labels, None),
        sections={"Days of operation": list(_days(tariff)), "Generation and cost": list(_figures(tariff))},
        blank_when='{number}=""',
        years=MAX_LIFE_YEARS + 1,
    )


def _anniversary(years: str) -> str:
    # DATE turns 29 February of a common year into 1 March, as the engine does.
    return f"DATE(YEAR(commissioning_date)+{years},MONTH(commissioning_date),DAY(commissioning_date))"


def _days(tariff: Tariff) -> Iterator[Row]:
    rows, commissioned = tariff.financial_years, tariff.case.commissioning_date
    assert commissioned is not None
    numbers = range(1, len(rows) + 1)
    first_days = [FinancialYear.parse(row.financial_year).first_day for row in rows]
    starts = [anniversary(commissioned, years) for years in range(len(rows) + 1)]
    ending = [0, *((starts[n] - first_days[n]).days for n in numbers[:-1])]
    starting = [row.days - days for row, days in zip(rows, ending, strict=True)]
    lengths = [(starts[n] - starts[n - 1]).days for n in numbers]

    count = "useful_life_years+IF(AND(MONTH(commissioning_date)=4,DAY(commissioning_date)=1),0,1)"
    following = f'IF({{number.before}}<{count},{{number.before}}+1,"")'
    yield Row("number", "Number, n", "", following, numbers, 0, first="1", blank_when='{number.before}=""')
    first_day = "DATE(YEAR(commissioning_date)-IF(MONTH(commissioning_date)<4,1,0)+{number}-1,4,1)"
    yield Row("first_day", "The financial year starts on", "", first_day, first_days, None)
    yield Row("start", "Year n of operation starts on", "", _anniversary("{number}-1"), starts[:-1], None)
    yield Row("length", "Length of year n of operation", "days", _anniversary("{number}") + "-{start}", lengths, 0)
    yield Row("ending", "Days from year n − 1 of operation", "days", "{start}-{first_day}", ending, 0, first="0")
    rest = "IF({number}>useful_life_years,0,DATE(YEAR({first_day})+1,4,1)-{start})"
    yield Row("starting", "Days from year n of operation", "days", rest, starting, 0)
    days = [row.days for row in rows]
    total = Formula("SUM({days.all})", sum(days))
    yield Row("days", "Days of operation", "days", "{ending}+{starting}", days, 0, summary=total, is_total=True)


def _figures(tariff: Tariff) -> Iterator[Row]:
    rows = tariff.financial_years
    for key in ("net_generation_mu", *components(tariff).values()):
        # N reads the blank after the last year of operation as nil.
        starting = f"N({{{key}}})*{{starting}}/{{length}}"
        formula = f"{{{key}.before}}*{{ending}}/{{length.before}}+{starting}"
        total = Formula(f"SUM({{apportioned_{key}.all}})", sum(getattr(row, key) for row in rows))
        yield figure_row(key, formula, rows, key=f"apportioned_{key}", first=starting, summary=total)
