"""Adding, copying, importing and changing whole regulations."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django.db.models import Q

from core.accounts.models import User
from core.accounts.roles import Role
from core.audit.changes import audited, changing, create, update
from core.audit.services import record
from core.errors import InputError, Problem, refuse
from core.proceedings.models import Proceeding
from core.schemas import Line, Schema, Slug, Year, columns_of, parse, parse_attributes
from tariffs.models import Norm, NotifiedTariff, Regulation, Series, TariffClass
from tariffs.norms.methods import method_problems
from tariffs.norms.project_rules import ProjectRules
from tariffs.norms.rules import series_read_by
from tariffs.norms.schema import ClassDetails, NormFile, RegulationDetails, RegulationFile
from tariffs.norms.shipped import shipped_regulations
from tariffs.selectors.regulations import regulation_file
from tariffs.services.series import merge_series


class RegulationChange(RegulationDetails):
    status: Regulation.Status


class CopyRequest(Schema):
    slug: Slug
    title: Line
    commission: Line
    first_year: Year


@contextmanager
def editing(actor: User, regulation: Regulation) -> Iterator[None]:
    """One edit at a time, and only if the regulation as a whole is still sound afterwards."""
    actor.require(Role.STAFF)
    with audited():
        Regulation.objects.select_for_update().get(pk=regulation.pk)
        has_method = regulation.norms.filter(key__startswith="method.").exists()
        # A fault that a changed series brought about must not stop the edit that would mend it.
        known = method_problems(regulation_file(regulation)) if has_method else []
        yield
        try:
            file = regulation_file(regulation)
        except InputError as error:
            # These keys are places in the whole document, which mean nothing on a form.
            raise InputError(Problem("", problem.message) for problem in error.problems) from None
        refuse(problem for problem in method_problems(file) if problem not in known)


@audited()
def import_regulation(actor: User, data: Mapping[str, Any]) -> Regulation:
    """Add a regulation as a draft, from a whole file or from its particulars alone."""
    actor.require(Role.STAFF)
    regulation = _store(actor, parse(RegulationFile, data))
    record(actor, "regulation.added", f"Added {regulation} as a draft", regulation)
    return regulation


@audited()
def load_shipped(status: Regulation.Status) -> list[Regulation]:
    """Add the shipped regulations that are not there. One that is there may have been edited, so it is left alone."""
    present = set(Regulation.objects.values_list("slug", flat=True))
    loaded = [_store(None, file, status=status) for file in shipped_regulations() if file.slug not in present]
    for regulation in loaded:
        record(None, "regulation.added", f"Loaded {regulation} from the shipped file", regulation)
    return loaded


@audited()
def copy_regulation(actor: User, original: Regulation, data: Mapping[str, Any]) -> Regulation:
    """A draft with the same norms, moved to its own first year. What belongs to one year's order is left behind."""
    actor.require(Role.STAFF)
    request, file = parse(CopyRequest, data), regulation_file(original)
    shift = request.first_year.years_since(file.first_year)

    def moved(norms: list[NormFile]) -> list[dict[str, Any]]:
        return [
            norm.to_data()
            | {"from_year": norm.from_year.shifted(shift), "to_year": norm.to_year and norm.to_year.shifted(shift)}
            for norm in norms
            if not norm.override_reason
        ]

    classes = [columns_of(each, ClassDetails) | {"norms": moved(each.norms)} for each in file.classes]
    particulars = columns_of(file, RegulationDetails) | request.to_data() | {"source": "", "year_starts": {}}
    particulars["project_rules"] = file.project_rules.to_data() | {"notified_on": None}
    copied = parse(RegulationFile, particulars | {"norms": moved(file.norms), "classes": classes})
    regulation = _store(actor, copied, copied_from=original)
    record(actor, "regulation.copied", f"Copied {original} as {regulation}", regulation)
    return regulation


def change_regulation(actor: User, regulation: Regulation, data: Mapping[str, Any]) -> Regulation:
    with editing(actor, regulation):
        regulation.refresh_from_db()
        before = columns_of(parse_attributes(RegulationChange, regulation))
        # A program that does not know these keys must not clear them.
        kept = {key: before[key] for key in ("year_starts", "check_against_order")}
        after = columns_of(parse(RegulationChange, kept | dict(data)))
        if after["slug"] != before["slug"]:
            raise InputError.at(
                "slug", "The short name is part of every link, so it cannot change. Make a copy instead."
            )
        update(Regulation.objects.filter(pk=regulation.pk), **after)
        regulation.refresh_from_db()
        record(
            actor,
            "regulation.changed",
            f"Changed the particulars of {regulation}",
            regulation,
            before=before,
            after=after,
        )
    return regulation


def set_project_rules(actor: User, regulation: Regulation, data: Mapping[str, Any]) -> None:
    with editing(actor, regulation):
        before, regulation.project_rules = regulation.project_rules, parse(ProjectRules, data).to_data()
        regulation.save(update_fields=["project_rules"])
        summary = f"Changed the rules for petitions under {regulation}"
        record(actor, "regulation.changed", summary, regulation, before=before, after=regulation.project_rules)


@audited()
def delete_regulation(actor: User, regulation: Regulation) -> None:
    actor.require(Role.STAFF)
    if Regulation.objects.select_for_update().get(pk=regulation.pk).status != Regulation.Status.DRAFT:
        raise InputError.at("", "Only a draft can be deleted. Mark a published regulation as retired.")
    record(
        actor,
        "regulation.deleted",
        f"Deleted the draft {regulation}",
        regulation,
        before=regulation_file(regulation).to_data(),
    )
    slug = regulation.slug
    if Proceeding.objects.filter(Q(sections__scope__regulation=slug) | Q(sections__project__regulation=slug)).exists():
        raise InputError.at("", "A petition rests on this regulation, so it cannot be deleted.")
    changing(Regulation.objects.filter(copied_from=regulation))
    regulation.delete()


def require_series(norm: NormFile) -> None:
    for field, (slug, kind) in series_read_by(norm.rule).items():
        if norm.rule and not Series.objects.filter(slug=slug, kind=kind).exists():
            message = f"There is no {Series.Kind(kind).label.lower()} called “{slug}”. Add it under Rates and indices."
            raise InputError.at(f"rule.{norm.rule.kind}.{field}", message)


def _store(actor: User | None, file: RegulationFile, **columns: Any) -> Regulation:
    if Regulation.objects.filter(slug=file.slug).exists():
        raise InputError.at("slug", f"A regulation already has the short name “{file.slug}”. Give this one another.")
    refuse(method_problems(file))
    for series in file.series:
        merge_series(actor, series)
    regulation = Regulation.objects.create(
        **columns_of(file, RegulationDetails), project_rules=file.project_rules.to_data(), **columns
    )
    norms: list[tuple[TariffClass | None, NormFile]] = [(None, norm) for norm in file.norms]
    for each in file.classes:
        tariff_class = regulation.classes.create(**columns_of(each, ClassDetails))
        norms += [(tariff_class, norm) for norm in each.norms]
        create([NotifiedTariff(tariff_class=tariff_class, **columns_of(row)) for row in each.notified])
    for _, norm in norms:
        require_series(norm)
    create([Norm(regulation=regulation, tariff_class=owner, **columns_of(norm)) for owner, norm in norms])
    regulation.refresh_from_db()
    return regulation
