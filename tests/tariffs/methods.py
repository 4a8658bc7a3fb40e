"""Methods for tests: the worked cases, the ready examples and random ones."""

import json
import random
from pathlib import Path

from core.errors import InputError
from core.schemas import parse
from tariffs.engine.case import Case
from tariffs.norms.methods import examples

WORKED = json.loads(Path(__file__).with_name("methods.json").read_text())["cases"]
PLAIN = {key: value for key, value in WORKED[0]["case"].items() if key != "method"}


def with_lines(lines, inputs=None, **more):
    """A line is a formula, or a formula and what it adds to."""
    lines = {key: {"formula": it[0], "adds_to": it[1]} if isinstance(it, tuple) else it for key, it in lines.items()}
    method = {"inputs": {name: {"value": value} for name, value in (inputs or {}).items()}, "lines": lines}
    return parse(Case, PLAIN | {"method": method} | more)


def with_example(slug):
    example = examples()[slug]
    return parse(Case, PLAIN | example.settings | {"method": example.method.to_data()})


def random_formula(chance, names, earlier, depth=3):
    def part():
        return random_formula(chance, names, earlier, depth - 1)

    def test():
        return f"year {chance.choice(['<', '<=', '=', '<>', '>', '>='])} {chance.randint(1, 9)}"

    if not depth:
        return chance.choice([*names, *names, str(chance.randint(1, 9)), "2.5%", "0.37"])
    return chance.choice(
        [
            lambda: f"{part()} {chance.choice('+-')} {part()} + {part()}",
            lambda: f"({part()}) * {chance.choice(['0.3', 'rate%', '-0.2', 'step'])}",
            lambda: f"({part()}) / (1 + MAX({part()}, 0))",
            lambda: f"-({part()}) * (1 + rate%) ^ -(year - 1)",
            lambda: f"IF({test()}, {part()}, {part()})",
            lambda: f"IF({chance.choice(['AND', 'OR'])}({test()}, {test()}), {part()}, {part()})",
            lambda: f"({test()}) * ({part()})",
            lambda: "IF(year = 3, 0, 5 / (year - 3))",
            lambda: f"MIN({part()}, {part()})",
            lambda: f"ROUND(({part()}) * 1.0123457, {chance.randint(-1, 3)})",
            lambda: f"PREVIOUS({chance.choice(earlier)}, {part()}) * 0.5",
            lambda: f"CUMULATIVE({chance.choice(names)}) / 50",
        ]
    )()


def random_method(seed):
    chance = random.Random(seed)
    while True:
        names = ["year", "rate", "step", "capital_lakh", "om_lakh", "depreciation_lakh", "closing_loan_lakh"]
        own, lines = [f"line_{letter}" for letter in "abcd"], {}
        for name in own:
            formula = random_formula(chance, names, [*own, "fixed_cost_lakh", "step", "equity_lakh"])
            lines[name] = (f"({formula}) / 20", chance.choice(["fixed", "variable", None]))
            names.append(name)
        replacements = {
            "loan_repayment_lakh": "MIN(opening_loan_lakh, 20 + step + PREVIOUS(loan_repayment_lakh, 0) / 9)",
            "net_generation_mu": "gross_generation_mu * (1 - step%)",
            "working_capital_lakh": "fixed_before_working_capital_lakh / 6 + line_a",
            "fuel_cost_lakh": "gross_generation_mu * step",
            "discount_factor": "PREVIOUS(discount_factor, 1.08) / (1 + discount_rate_percent%)",
            "spares_lakh": "line_b",
        }
        lines |= dict(chance.sample(sorted(replacements.items()), 2))
        try:
            return with_lines(
                lines,
                {"rate": chance.randint(1, 9), "step": {1: 2, chance.randint(2, 20): 3.5}},
                tariff_shape=chance.choice(["levellised", "yearly"]),
                levellising_years=chance.choice([None, 11]),
                loan_interest_percent={1: 10, 5: 9},
                working_capital=PLAIN["working_capital"] | {"fuel_months": 1},
                commissioning_date=chance.choice([None, "2026-08-15"]),
                incentive={"rupees_per_kwh": 0.2, "years": 4},
            )
        except InputError:
            continue
