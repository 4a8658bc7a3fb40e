"""The workbooks of generic tariffs, with the clause beside every input."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from django.conf import settings

from core.errors import InputError
from tariffs.engine.tariff import compute
from tariffs.exports.workbook import Annexure, tariff_workbook
from tariffs.norms.resolve import Basis, ClassInYear, SourcedCase

if TYPE_CHECKING:  # the tariff command uses this module without loading any model
    from tariffs.selectors.tariffs import GenericTariff


def heading_of(subject: ClassInYear) -> list[str]:
    return [subject.regulation.commission, subject.regulation.title, f"Generic tariff for {subject.tariff_year}"]


def annexure_of(subject: ClassInYear, basis: Basis, sourced: SourcedCase) -> Annexure:
    printed = subject.notified if basis is Basis.NOTIFIED and not sourced.is_what_if else None
    return Annexure(
        key=subject.tariff_class.slug,
        title=subject.tariff_class.name,
        tariff=compute(sourced.case),
        sources={each.key: each.source for each in sourced.assumptions},
        notes=subject.notes(basis, sourced),
        notified=printed.tariff if printed and printed.is_levellised else None,
    )


def generic_workbook(tariffs: Sequence["GenericTariff"]) -> bytes:
    """One tariff or a year's table. A class that lacks a norm is named on the first sheet and left out."""
    if not tariffs:
        raise InputError.at("", "This regulation has no class with a generic tariff.")
    ready = [annexure_of(each.subject, each.basis, each.sourced) for each in tariffs if not each.problems]
    if not ready:
        raise InputError(dict.fromkeys(problem for each in tariffs for problem in each.problems))
    notes = [
        f"{each.subject.tariff_class.name} is left out: {each.problems[0].message}" for each in tariffs if each.problems
    ]
    if settings.DEMONSTRATION:
        notes.insert(0, "From a demonstration. This is not an official document.")
    return tariff_workbook(ready, heading=heading_of(tariffs[0].subject), notes=notes)
