"""The eleven published tariffs, as inputs with their printed and independently recomputed results."""

import json
from pathlib import Path

from core.schemas import parse
from tariffs.engine.case import Case

REFERENCE = {
    path.stem: json.loads(path.read_text()) for path in sorted((Path(__file__).parent / "reference").glob("*.json"))
}


def by_the_text(name):
    return parse(Case, REFERENCE[name]["case_by_the_text"])


def as_notified(name):
    case = by_the_text(name)
    for departure in REFERENCE[name]["departures"]:
        case = case.changed(departure["change"])
    return case
