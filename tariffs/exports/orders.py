"""The parts that every tariff order has: a paragraph on each norm, the operative table and the annexures."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from core.documents.model import Annexure, Block, Column, Heading, Row, Table, figure, row, text
from core.proceedings.drafts import Matter, Passage
from core.units import grouped, rupees
from tariffs.engine.case import Case
from tariffs.engine.figures import FIGURES, line_figure
from tariffs.engine.inputs import input_for, position
from tariffs.engine.tariff import Levellised, Payable, Tariff
from tariffs.exports import workbook
from tariffs.exports.tables import components, yearly_table
from tariffs.norms.resolve import Assumption, Origin, SourcedCase


@dataclass(frozen=True)
class Determined:
    """One tariff that an order determines: a class, a project, or a part of a hybrid."""

    key: str
    name: str
    sourced: SourcedCase
    tariff: Tariff

    def for_workbook(self, weight: float | None = None) -> workbook.Annexure:
        sources = {each.key: each.source for each in self.sourced.assumptions}
        return workbook.Annexure(self.key, self.name, self.tariff, sources, weight=weight)

    def to_record(self) -> dict[str, Any]:
        sources = {each.key: each.source for each in self.sourced.assumptions}
        return {"key": self.key, "name": self.name, "sources": sources, **self.tariff.to_data()}


def _working(assumption: Assumption) -> str:
    return " ".join(f"{line.rstrip('.')}." for line in assumption.working)


def norm_paragraphs(tariffs: Sequence[Determined]) -> Iterator[Matter]:
    by_key: dict[str, dict[str, Assumption]] = {}
    for each in tariffs:
        for assumption in each.sourced.assumptions:
            if assumption.origin is not Origin.DEFAULT and not assumption.is_set_aside:
                by_key.setdefault(assumption.key, {})[each.name] = assumption
    heading = ""
    for key in sorted(by_key, key=position):
        found = by_key[key]
        described = next(iter(found.values())).input
        if described.heading != heading:
            yield Heading(text=(heading := described.heading))
        first = next(iter(found.values()))
        alike = len({(each.shown, each.source, _working(each)) for each in found.values()}) == 1
        value = described.in_a_sentence(first.value)
        if alike and len(found) < len(tariffs):
            value += f" for {'; '.join(found)}"
        figures = {"value": value, "basis": f"Basis: {first.source}. {_working(first)}"}
        own = {"name": described.label_and_name} if described.own_name else {}  # staff's own words are never a template
        yield Passage(
            key.replace(".", "-"),
            described.label,
            f"{'{name}' if own else described.label}. The Commission adopts {{value}}. {{basis}}",
            own | (figures if alike else {"value": "the values below", "basis": ""}),
        )
        if not alike:
            rows = [row(name, each.shown, f"{each.source}. {_working(each)}".strip()) for name, each in found.items()]
            yield Table(columns=[text("Class"), text("Value"), text("Basis")], rows=rows)


def method_paragraphs(tariffs: Sequence[Determined]) -> Iterator[Matter]:
    def stated(words: Callable[[Tariff], str]) -> str:
        each = {one.name: words(one.tariff) for one in tariffs}
        shown = set(each.values())
        return shown.pop() if len(shown) == 1 else "; ".join(f"{each[name]} for {name}" for name in each)

    def rate(tariff: Tariff) -> str:
        if "discount_factor" in tariff.case.method.lines:
            return "as in the formula for the discount factor"
        return f"{grouped(tariff.discount_rate_percent, 4)}%"

    figures, span = {"discount rate": stated(rate)}, "the useful life"
    if any(each.tariff.case.levellising_years for each in tariffs):
        figures["period"] = stated(lambda tariff: f"{tariff.case.levellising_years or len(tariff.years)} years")
        span = "{period}"
    yield Heading(text="Levellising")
    yield Passage(
        "levellising",
        "Levellising",
        f"Each year's cost per unit is weighted by its discount factor, over {span}. The discount rate is "
        "{discount rate}. The annexures give the working.",
        figures,
    )


def operative_table(rows: Sequence[tuple[str, Levellised, int]], *, last_is_total: bool = False) -> Table:
    """Each row is a name, its levellised tariff and its tariff period."""
    keys = ["total"]
    parts = [key for key in ("fuel", "added_variable", "incentive") if any(getattr(each, key) for _, each, _ in rows)]
    if set(parts) - {"incentive"}:
        keys = ["fixed", *parts, *keys]
    if any(levellised.accelerated_depreciation_benefit for _, levellised, _ in rows):
        keys += ["accelerated_depreciation_benefit", "total_after_benefit"]
    return Table(
        columns=[text("For"), *(figure(FIGURES[key].label, "₹/kWh") for key in keys), figure("Tariff period", "years")],
        rows=[
            row(
                name, *(grouped(getattr(each, key)) for key in keys), str(years), total=last_is_total and n == len(rows)
            )
            for n, (name, each, years) in enumerate(rows, 1)
        ],
    )


def terms_paragraphs(tariffs: Sequence[Determined]) -> Iterator[Passage]:
    def names(test: Callable[[Case], bool]) -> str:
        return "; ".join(each.name for each in tariffs if test(each.tariff.case))

    if names(lambda case: case.has("fuel_cost_lakh") and case.tariff_shape != "yearly"):
        words = "A plant with fuel is paid the levellised fixed cost and each year's own fuel cost, as annexed."
        yield Passage("fuel-terms", "Plants with fuel", words)
    if paid := names(lambda case: case.has("added_variable_lakh")):
        costs = dict.fromkeys(
            line_figure(each.tariff.case, key).label
            for each in tariffs
            for key, line in each.tariff.case.method.lines.items()
            if line.adds_to == "variable"
        )
        words = "The added variable costs ({costs}) are paid year by year, as annexed, for: {plants}."
        yield Passage("variable-terms", "Variable costs", words, {"costs": "; ".join(costs), "plants": paid})
    if paid := names(lambda case: case.tariff_shape == "yearly"):
        words = "Each year's own cost is payable, as annexed, in place of the levellised tariff, for: {plants}."
        yield Passage("yearly-terms", "Costs paid year by year", words, {"plants": paid})
    # Storage: with no CUF, what is bought is capacity.
    if by_capacity := [each for each in tariffs if each.tariff.case.cuf_percent is None]:
        charges = (
            f"{rupees(each.tariff.capacity_charge_lakh_per_mw_month, 4)} lakh for {each.name}" for each in by_capacity
        )
        words = "Put as a capacity charge per MW a month, the levellised fixed cost is {charges}."
        yield Passage("capacity-charge", "Capacity charge", words, {"charges": "; ".join(charges)})
    if any(each.tariff.case.accelerated_depreciation for each in tariffs):
        words = "A project that takes accelerated depreciation is paid the tariff after that benefit."
        yield Passage("benefit-terms", "Accelerated depreciation", words)


def _years(tariff: Tariff, rows: Sequence[Any], caption: str) -> Table:
    table = yearly_table(tariff, rows)
    return Table(
        caption=caption,
        wide=True,
        columns=[Column(label="Year"), *map(figure, table.years)],
        rows=[
            row(f"{line.figure.label}, {line.figure.unit}".rstrip(", "), *line.cells, total=line.figure.is_total)
            for line in table.lines
        ],
    )


def payable_table(payable: Sequence[Payable]) -> Table:
    variable = [key for key in ("fuel", "added_variable") if any(getattr(each, key) for each in payable)]
    lines = {key: FIGURES[key].label for key in ("fixed", *variable) if variable} | {"total": "Tariff"}
    if any(each.total_after_benefit != each.total for each in payable):
        lines["total_after_benefit"] = "After the benefit"
    return Table(
        caption="Tariff payable in each year of the tariff period, ₹/kWh",
        wide=True,
        columns=[Column(label="Year"), *(figure(str(each.year)) for each in payable)],
        rows=[
            row(label, *(grouped(getattr(each, key)) for each in payable), total=key == "total")
            for key, label in lines.items()
        ],
    )


def annexures(tariffs: Sequence[Determined]) -> Iterator[Annexure]:
    for number, each in enumerate(tariffs, 1):
        tariff, rows, heading = each.tariff, list[Row](), ""
        for assumption in each.sourced.assumptions:
            if assumption.input.heading != heading:
                rows.append(Row(cells=[heading := assumption.input.heading], style="section"))
            rows.append(row(assumption.input.label_and_name, assumption.shown, assumption.source))
        assumptions = Table(columns=[text("Input"), text("Value"), text("Basis")], rows=rows)
        yield Annexure(title=f"Annexure {number}A. {each.name}: assumptions", blocks=[assumptions])
        parts = components(tariff)
        levellised = Table(
            caption="Levellised, ₹/kWh",
            columns=[figure(part.label) for part, _ in parts],
            rows=[row(*(grouped(value) for _, value in parts))],
        )
        yearly: list[Block] = [
            _years(
                tariff,
                tariff.years,
                f"Costs in each year, for {input_for('capacity_mw').show(tariff.case.capacity_mw)}",
            ),
            levellised,
            *([payable_table(tariff.payable)] if tariff.case.is_paid_yearly else []),
        ]
        yield Annexure(title=f"Annexure {number}B. {each.name}: yearly table", blocks=yearly)
        if tariff.benefit_years:
            title = f"Annexure {number}C. {each.name}: accelerated depreciation"
            yield Annexure(title=title, blocks=[_years(tariff, tariff.benefit_years, "Tax saved in each year")])
