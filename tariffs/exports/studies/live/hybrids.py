"""A hybrid's parts in the investor's workbook. Each is written off over its own life."""

from collections.abc import Iterator

from core.sheets.writing import Formula, Look
from tariffs.economics.investor import InvestorView
from tariffs.economics.project import salvage_percent
from tariffs.exports.studies.live import flows as formulas
from tariffs.exports.studies.live.columns import Line, Years
from tariffs.exports.studies.live.front import Front


def _numbered(view: InvestorView) -> Iterator[tuple[int, str, InvestorView]]:
    """Each part, after its number and the prefix of its names."""
    return ((number, f"part_{number}_", part) for number, part in enumerate(view.parts.values(), start=1))


def capital(view: InvestorView) -> Formula:
    return Formula("+".join(f"{prefix}capital_lakh" for _, prefix, _ in _numbered(view)), view.project.capital_lakh)


def write_depreciation(years: Years, front: Front, view: InvestorView) -> dict[str, str]:
    """Gives the formula by which the yearly flows read the salvage."""
    terms, allowed, salvage = view.asked.depreciation, [], []
    for number, prefix, part in _numbered(view):
        own = Years(years.book, part.project.life_years, part.project.life_years)
        rate, share = terms.declining_percent / 100, formulas.down_to_salvage(prefix)
        name, title = f"Depreciation of part {number}", f"Tax depreciation of {part.asked.name}"
        formulas.write_depreciation(own, terms.method, rate, part.flows.allowances, share, "0", prefix, name, title)
        its_years, its_shares = (own.formula(text, front.sheet) for text in ("{year.all}", "{share.all}"))
        allowed.append(f"{prefix}capital_lakh*SUMIF({its_years},{{year}},{its_shares})")
        salvage.append(f"IF({{year}}={prefix}life_years,{prefix}capital_lakh*{prefix}salvage_percent/100,0)")
    shares = [100 * each for each in view.flows.allowances.shares]
    lines = [
        Line("share", "Allowed", shares, f"({'+'.join(allowed)})/capital_lakh", "0", "%", 3, Look.TOTAL),
        Line("salvage", "Salvage", [0, *view.project.salvage], "+".join(salvage), "0"),
    ]
    years.write("Depreciation", "Tax depreciation", "Of all the parts together.", lines)
    return {"pre_tax": "{surplus}+{salvage}"}


def write_inputs(front: Front, view: InvestorView) -> None:
    for number, prefix, part in _numbered(view):
        front.section(f"Part {number}: {part.asked.name}")
        cost = part.project.capital_lakh
        front.add("Capital cost, less any subsidy", "₹ lakh", {f"{prefix}capital_lakh": cost}, Look.INPUT)
        front.add("Salvage value", "%", {f"{prefix}salvage_percent": salvage_percent(part.tariff)}, Look.INPUT)
        front.add("Useful life, which is fixed", "years", {f"{prefix}life_years": part.project.life_years}, places=0)
