"""The regulations that come with Niyamak."""

from functools import cache
from pathlib import Path

from core import datafiles
from core.schemas import parse
from tariffs.norms.resolve import ClassInYear
from tariffs.norms.schema import RegulationFile


@cache
def shipped_regulations() -> tuple[RegulationFile, ...]:
    return tuple(
        parse(RegulationFile, datafiles.read_path(path)) for path in sorted(Path(__file__).parent.glob("*.yaml"))
    )


def shipped_cases() -> dict[str, ClassInYear]:
    """Each generic class in its regulation's first year, under a name like tripura-2015-wind."""
    return {
        f"{regulation.slug}-{tariff_class.slug}": ClassInYear(regulation, tariff_class, regulation.first_year)
        for regulation in shipped_regulations()
        for tariff_class in regulation.generic_classes
    }
