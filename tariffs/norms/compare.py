"""What changes between two versions of a regulation, or two of its years, and what that does to each tariff."""

from dataclasses import dataclass

from core.errors import InputError
from core.years import FinancialYear
from tariffs.engine.inputs import position
from tariffs.engine.tariff import levellised_total
from tariffs.norms.resolve import ClassInYear
from tariffs.norms.schema import RegulationFile


@dataclass(frozen=True)
class Changed:
    """One thing that differs, in words. An empty side has no such norm."""

    key: str
    label: str
    before: str
    after: str


@dataclass(frozen=True)
class ClassComparison:
    """A tariff is None where the class is absent, project-specific, or lacks a norm."""

    slug: str
    name: str
    changes: list[Changed]
    tariff_before: float | None
    tariff_after: float | None

    @property
    def effect(self) -> float | None:
        return (
            None if self.tariff_before is None or self.tariff_after is None else self.tariff_after - self.tariff_before
        )


@dataclass(frozen=True)
class Comparison:
    before: str
    after: str
    changes: list[Changed]
    classes: list[ClassComparison]


def compare(
    before: RegulationFile, before_year: FinancialYear, after: RegulationFile, after_year: FinancialYear
) -> Comparison:
    sides = ((before, before_year), (after, after_year))
    names = {each.slug: each.name for each in (*before.classes, *after.classes)}
    classes = []
    for slug, name in names.items():
        old, new = (
            ClassInYear(regulation, found, year) if (found := regulation.class_named(slug)) else None
            for regulation, year in sides
        )
        changes = _differing(_described(old), _described(new))
        classes.append(ClassComparison(slug, name, changes if old and new else changes[:1], _tariff(old), _tariff(new)))
    old_title, new_title = (f"{regulation.title}, in {year}" for regulation, year in sides)
    return Comparison(old_title, new_title, _differing(_particulars(before), _particulars(after)), classes)


# Each side is described as {key: (label, words)}.
Described = dict[str, tuple[str, str]]


def _differing(before: Described, after: Described) -> list[Changed]:
    absent = ("", "")
    rows = (
        Changed(key, label, before.get(key, absent)[1], after.get(key, absent)[1])
        for key, (label, _) in (before | after).items()
    )
    return [row for row in rows if row.before != row.after]


def _particulars(regulation: RegulationFile) -> Described:
    period = regulation.control_period
    return {
        "title": ("Title", regulation.title),
        "commission": ("Commission", regulation.commission),
        "control_period": ("Control period", period + (", then runs on" if regulation.runs_on else "")),
        "year_starts": ("Years that start late", regulation.year_starts_in_words),
        "check_against_order": ("Mark", "Check against the order" if regulation.check_against_order else ""),
    }


def _described(subject: ClassInYear | None) -> Described:
    if subject is None:
        return {}
    kind = subject.tariff_class
    described = {"class": ("Class", f"{kind.name}: {kind.route.replace('_', '-')} tariff, {kind.capacity_band}")}
    norms, (worked_out, _) = subject.norms_in_force(), subject.read_norms()
    for key in sorted(norms, key=position):
        words = norms[key].in_words
        if key in worked_out and worked_out[key].working:
            words = f"{worked_out[key].shown}. {words}"
        described[key] = (
            norms[key].input.label,
            f"{words} ({norms[key].clause}{', recalled' if norms[key].recalled else ''})",
        )
    return described


def _tariff(subject: ClassInYear | None) -> float | None:
    if subject is None or subject.tariff_class.route != "generic":
        return None
    try:
        return levellised_total(subject.by_the_text().case)
    except InputError:
        return None
