"""The formulas of `economics.debt_cover`, in lakh."""

from core.sheets.writing import Formula, Look
from tariffs.economics.debt_cover import NEGLIGIBLE, DebtCover
from tariffs.exports.studies.lending import CASH, SERVICE, TITLE
from tariffs.exports.studies.live.columns import Line, Years
from tariffs.exports.studies.live.flows import in_lakh
from tariffs.exports.studies.live.front import Front


def write_cover(years: Years, cover: DebtCover) -> None:
    def while_owed(key: str, label: str, row: list[float], formula: str) -> Line:
        values = [each if year in cover.by_year else "" for year, each in enumerate(in_lakh(row))]
        owed = f"{{interest}}+{{principal}}>capital_lakh*{NEGLIGIBLE:.0E}"
        return Line(key, label, values, f'IF({owed},{formula},"")', '""')

    times = [cover.by_year.get(year, "") for year in range(years.life + 1)]
    lines = [
        while_owed("cash", CASH, cover.cash, "{surplus}-{tax}"),
        while_owed("service", SERVICE, cover.service, "{interest}+{principal}"),
        Line("cover", "Cover", times, 'IF({service}="","",{cash}/{service})', '""', "times", look=Look.TOTAL),
    ]
    years.write("Debt cover", TITLE, "Only years with a loan to serve.", lines)


def write_results(front: Front, years: Years, cover: DebtCover) -> None:
    def add(name: str, label: str, unit: str, text: str, value: float | None) -> None:
        formula = years.formula(f'IF(COUNT({{cover.all}})=0,"No loan",{text})', front.sheet)
        front.add(label, unit, {name: Formula(formula, "No loan" if value is None else value)}, places=2 if unit else 0)

    add("least_debt_service_cover", "Least debt service cover", "times", "MIN({cover.all})", cover.least)
    year = "MATCH(least_debt_service_cover,{cover.all},0)-1"
    add("least_debt_service_cover_year", "Year of the least cover", "", year, cover.least_year)
    add("mean_debt_service_cover", "Mean debt service cover", "times", "AVERAGE({cover.all})", cover.mean)
    overall = "SUM({cash.all})/SUM({service.all})"
    add("overall_debt_service_cover", "Cover over the whole loan", "times", overall, cover.overall)
