"""The three plants of Al-Sumaiti et al. (2020), and small cases that can be worked by hand."""

import json
from pathlib import Path

from core.schemas import merged

PAPER_FILE = Path(__file__).parent / "appraisal-case.json"
PAPER = json.loads(PAPER_FILE.read_text())


def paper(**changes):
    return merged(PAPER, changes)


def plant(name, capital, revenue, om=0):
    return {"name": name, "capital_cost": capital, "annual_kwh": revenue, "tariff_per_kwh": 1, "annual_om": om}


def bare(*plants, **changes):
    """Two years, with no loan, tax or escalation."""
    nil = {key: 0 for key in PAPER if key.endswith("_percent") and "hurdle" not in key}
    return paper(**nil | {"life_years": 2, "loan_years": 0, "plants": list(plants)} | changes)
