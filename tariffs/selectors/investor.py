"""The inputs with which the investor's view opens on a tariff. A hybrid has a set for each part, by its name."""

from collections.abc import Mapping
from typing import Any

from tariffs.models import RegisteredTariff
from tariffs.selectors.register import cases_of
from tariffs.selectors.tariffs import GenericTariff

_LONGEST_NAME = 200

Inputs = dict[str, Any]


def of_case(name: str, case: Mapping[str, Any]) -> Inputs:
    return {"name": name[:_LONGEST_NAME], "case": case}


def of_generic(generic: GenericTariff) -> Inputs:
    basis = "what-if" if generic.changes else generic.basis.label.lower()
    name = f"{generic.subject.tariff_class.name}, {generic.subject.year}, {basis}"
    return of_case(name, generic.sourced.case.to_data())


def of_registered(tariff: RegisteredTariff) -> dict[str, Inputs]:
    cases = cases_of(tariff)
    # What the investor is paid is the tariff as published, to the paisa.
    paid = {"tariff_per_kwh": tariff.levellised} if len(cases) == 1 else {}
    return {name: of_case(name, case) | paid for name, case in cases.items()}


def as_one_project(name: str, parts: Mapping[str, Inputs]) -> Inputs | None:
    """None unless it is a hybrid."""
    return {"name": name[:_LONGEST_NAME], "parts": list(parts.values())} if len(parts) > 1 else None


def registered_as_one_project(tariff: RegisteredTariff, parts: Mapping[str, Inputs]) -> Inputs | None:
    whole = as_one_project(tariff.project, parts)
    return whole and whole | {"tariff_per_kwh": tariff.levellised}
