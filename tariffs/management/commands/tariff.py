"""`niyamak tariff`: one case, from a file or by a shipped name, with no database."""

import difflib
from argparse import ArgumentParser
from dataclasses import asdict
from pathlib import Path
from typing import Any

from core import commands, datafiles
from core.errors import InputError
from core.schemas import number, parse
from core.units import grouped, rupees
from tariffs.engine.case import Case
from tariffs.engine.simulation import Simulation, simulate
from tariffs.engine.tariff import Tariff, compute
from tariffs.exports.generic import annexure_of, heading_of
from tariffs.exports.tables import components, yearly_table
from tariffs.exports.workbook import Annexure, tariff_workbook
from tariffs.norms.resolve import Basis
from tariffs.norms.shipped import shipped_cases

_COLUMNS = {
    "net_generation_mu": "Net MU",
    "om_lakh": "O&M",
    "other_costs_lakh": "Other",
    "depreciation_lakh": "Deprec.",
    "loan_interest_lakh": "Loan int.",
    "working_capital_interest_lakh": "WC int.",
    "return_on_equity_lakh": "RoE",
    "fixed_cost_lakh": "Fixed",
    "fuel_cost_lakh": "Fuel",
    "incentive_lakh": "Incentive",
    "total_per_kwh": "₹/kWh",
    "discount_factor": "Factor",
}


class Command(commands.Command):
    help = "Compute a levellised tariff."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "case", metavar="CASE", help="a JSON or YAML file, or a shipped name like tripura-2015-wind"
        )
        parser.add_argument(
            "--basis", choices=[basis.value for basis in Basis], help="for a shipped name; notified by default"
        )
        parser.add_argument("--json", action="store_true", help="print only JSON, unrounded")
        parser.add_argument("--xlsx", metavar="FILE", type=Path, help="also write the workbook")
        parser.add_argument("--simulate", metavar="N", type=int, help="draw N scenarios and give P10, P50 and P90")
        parser.add_argument(
            "--range",
            metavar="KEY=PERCENT",
            action="append",
            default=[],
            help="vary this input by so much either way, in place of the usual four at 10%%; may be repeated",
        )
        parser.add_argument("--seed", type=int, default=0, help="for --simulate; 0 by default")

    def handle(self, *args: Any, **options: Any) -> None:
        annexure, heading = _read(options["case"], options["basis"])
        tariff, simulation = annexure.tariff, None
        if options["simulate"] is not None:
            simulation = simulate(
                tariff.case, options["simulate"], dict(map(_spread, options["range"])), options["seed"]
            )
        elif options["range"]:
            raise InputError.at("--range", "This goes with --simulate.")
        if options["xlsx"]:
            self.write_file(options["xlsx"], tariff_workbook([annexure], heading=heading))
        if options["json"]:
            self.stdout.write(
                datafiles.to_json(tariff.to_data() | ({"simulation": asdict(simulation)} if simulation else {}))
            )
        else:
            self.stdout.write("\n".join([*heading, annexure.title, *annexure.notes, "", ""]))
            self._write_tables(tariff, simulation)
        for warning in tariff.warnings:
            self.stderr.write(f"Warning: {warning}")

    def _write_tables(self, tariff: Tariff, simulation: Simulation | None) -> None:
        table = yearly_table(tariff, tariff.years)
        columns = _COLUMNS | {key: key for key, line in tariff.case.method.lines.items() if line.adds_to}
        lines = [line for line in table.lines if line.figure.key in columns]
        self.stdout.write("Costs in ₹ lakh")
        self.write_table(
            zip(["Year", *table.years], *([columns[line.figure.key], *line.cells] for line in lines), strict=True)
        )
        if tariff.case.is_paid_yearly:
            parts = ((row.year, row.fixed, row.variable, row.total) for row in tariff.payable)
            variable = "Variable" if tariff.case.has("added_variable_lakh") else "Fuel"
            payable = ([str(year), *map(grouped, figures)] for year, *figures in parts)
            self.write_table([["Payable in year", "Fixed", variable, "₹/kWh"], *payable])
        title = f"Levellised at {grouped(tariff.discount_rate_percent, 4)}%"
        self.write_table([[title, "₹/kWh"], *([figure.label, grouped(value)] for figure, value in components(tariff))])
        self.stdout.write(f"Capacity charge: {rupees(tariff.capacity_charge_lakh_per_mw_month, 4)} lakh per MW a month")
        if simulation:
            band = ", ".join(f"{name.upper()} {rupees(getattr(simulation, name))}" for name in ("p10", "p50", "p90"))
            self.stdout.write(f"Over {grouped(simulation.scenarios, 0)} scenarios: {band}")


def _read(name: str, basis: str | None) -> tuple[Annexure, list[str]]:
    path = Path(name)
    if path.exists():
        if basis:
            raise InputError.at("--basis", "This is for a shipped name. A file is computed as it stands.")
        return Annexure("case", path.name, compute(parse(Case, datafiles.read_path(path)))), []
    shipped = shipped_cases()
    if name not in shipped:
        closest = difflib.get_close_matches(name, shipped, n=1, cutoff=0.8)
        advice = f"Did you mean {closest[0]}?" if closest else f"The shipped names are {', '.join(shipped)}."
        raise InputError.at("CASE", f"There is no file or shipped case called {name}. {advice}")
    subject = shipped[name]
    chosen = Basis(basis or Basis.NOTIFIED)
    return annexure_of(subject, chosen, subject.on_basis(chosen)), heading_of(subject)


def _spread(option: str) -> tuple[str, float]:
    key, _, percent = option.partition("=")
    try:
        return key.strip(), number(percent.strip("% "))
    except ValueError:
        raise InputError.at("--range", f"Write {option} as an input and a percentage, like cuf_percent=5.") from None
