"""Copying, editing and adopting regimes."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import chain, count, pairwise
from typing import Any

from core.accounts.models import User
from core.accounts.roles import Role
from core.audit.changes import update
from core.audit.services import record
from core.errors import Conflict, InputError, Problem, refuse
from core.notifications.services import notify
from core.reports.workbook import Progress
from core.schemas import Key, Line, Schema, Slug, Year, parse
from core.years import FinancialYear, today
from rpo.engine.law import Law, Unmapped
from rpo.engine.regime import Regime
from rpo.models import Adoption, Position, StoredRegime
from rpo.regimes import shipped_regimes
from rpo.selectors.law import adoptions
from rpo.services.positions import catch_up, changing_the_books
from rpo.services.statewide import bring_into_force, changing_the_law


class CopyDetails(Schema):
    slug: Slug
    title: Line


class RegimeChange(Schema):
    """`version` is the regime's, as it was when this was read."""

    version: Key
    regime: dict[str, Any]


class AdoptionDetails(Schema):
    """`next_carry_into` is needed only where a later regime has been adopted already."""

    first_year: Year
    carry_into: dict[str, str] = {}
    next_carry_into: dict[str, str] = {}


def load_shipped() -> list[StoredRegime]:
    """Gives those that it adds: any that is absent, and a corrected edition of one that is in use. None is adopted."""
    with changing_the_books():
        held = {each.shipped_as: each for each in StoredRegime.objects.exclude(shipped_as="")}
        loaded = (_load(regime, held.get(name)) for name, regime in shipped_regimes().items())
        return [each for each in loaded if each]


def _load(regime: Regime, latest: StoredRegime | None) -> StoredRegime | None:
    if latest:
        same_name = regime.model_copy(update={"slug": latest.slug, "title": latest.title})
        if same_name.to_data() == latest.rules.to_data():
            return None
        if not (latest.adoptions.exists() or Position.objects.filter(regime=latest).exists()):
            _replace(None, latest, same_name, "regime.corrected", "Corrected")
            return None
    # A commission may have given one of its own regimes this name before any shipped with it.
    slugs = chain([regime.slug], (f"{regime.slug}-edition-{number}" for number in count(2)))
    slug = next(each for each in slugs if not StoredRegime.objects.filter(slug=each).exists())
    title = f"{regime.title}, corrected edition of {today():%B %Y}" if latest else regime.title
    added = _created(None, regime.model_copy(update={"slug": slug, "title": title}), shipped_as=regime.slug)
    if latest:
        text = f"“{latest}” has a corrected edition. See what differs, and whom it would affect."
        notify(User.objects.holding(Role.STAFF), text, added.get_absolute_url())
    return added


def _created(actor: User | None, regime: Regime, *, shipped_as: str = "") -> StoredRegime:
    if StoredRegime.objects.filter(slug=regime.slug).exists() or (not shipped_as and regime.slug in shipped_regimes()):
        raise InputError.at("slug", "Another regime has this short name. Choose a new one.")
    stored = StoredRegime.objects.create(
        slug=regime.slug, title=regime.title, document=regime.to_data(), is_draft=not shipped_as, shipped_as=shipped_as
    )
    record(actor, "regime.added", f"Added the regime “{stored}”", stored, after=stored.document)
    return stored


def _replace(actor: User | None, stored: StoredRegime, regime: Regime, action: str, verb: str) -> None:
    before = stored.document
    stored.title, stored.document, stored.version = regime.title, regime.to_data(), stored.version + 1
    stored.save()
    record(actor, action, f"{verb} the regime “{stored}”", stored, before=before, after=stored.document)


def add_regime(actor: User, data: Mapping[str, Any]) -> StoredRegime:
    actor.require(Role.STAFF)
    with changing_the_books():
        return _created(actor, parse(Regime, data))


def copy_regime(actor: User, original: StoredRegime, data: Mapping[str, Any]) -> StoredRegime:
    actor.require(Role.STAFF)
    return add_regime(actor, original.document | parse(CopyDetails, data).to_data())


def _locked_draft(actor: User, stored: StoredRegime) -> StoredRegime:
    actor.require(Role.STAFF)
    found = StoredRegime.objects.filter(pk=stored.pk).first()
    if found is None or not found.is_draft:
        raise Conflict.at("", "A regime that is shipped or has been adopted is never changed. Edit a copy of it.")
    return found


def change_regime(actor: User, stored: StoredRegime, data: Mapping[str, Any]) -> StoredRegime:
    with changing_the_books():
        stored, change = _locked_draft(actor, stored), parse(RegimeChange, data)
        if change.version != stored.version:
            raise Conflict.at("", "Someone changed this regime after you opened it, so your change has not been saved.")
        _replace(actor, stored, parse(Regime, change.regime | {"slug": stored.slug}), "regime.changed", "Changed")
    return stored


def delete_regime(actor: User, stored: StoredRegime) -> None:
    with changing_the_books():
        record(actor, "regime.deleted", f"Deleted the draft regime “{stored}”", stored, before=stored.document)
        _locked_draft(actor, stored).delete()


def _checked(planned: list[Adoption], this: Adoption | None = None, *, insist: bool = False) -> Law:
    """Every year up to the last regime must have a target, and every mapping must name real categories."""
    law, problems = Law([each.span for each in planned]), list[Problem]()
    joins = [each.first_year for each in law.spans if this and each.first_year >= this.first_year][:2]
    missing = [(each.span, each.problems[0]) for each in law.unmapped() if insist and each.span.first_year in joins]
    for span, problem in [*law.problems(), *missing]:
        is_later = this is not None and span.first_year != this.first_year
        problems.append(Problem(f"next_{problem.field}" if is_later else problem.field, problem.message))
    for year in law.spans[0].first_year.through(law.spans[-1].first_year) if law.spans else ():
        if not law.has_target(year) and (span_then := law.span_of(year)):
            problems.append(Problem("first_year", f"“{span_then.regime.title}” has no target for {year}."))
            break
    refuse(problems)
    return law


def planned_adoption(
    stored: StoredRegime, data: Mapping[str, Any], *, insist: bool = False
) -> tuple[list[Adoption], Law]:
    """The adoptions, unsaved, and the law as they would be.

    With `insist`, every category must be mapped, and not only those that carry something so far.
    """
    details, regime = parse(AdoptionDetails, data), stored.rules
    rows = [
        *(row.percent for row in regime.targets),
        *(row.percent for table in regime.target_tables for row in table.targets),
    ]
    blank = (key for key in regime.keys if not any(row.get(key) for row in rows))
    refuse(Problem("", f"“{regime.names[key]}” has no target in any year. Give it one, or remove it.") for key in blank)
    others = [each for each in adoptions() if each.first_year != details.first_year]
    has_earlier = any(each.first_year < details.first_year for each in others)
    this = Adoption(first_year=details.first_year, regime=stored, carry_into=details.carry_into if has_earlier else {})
    if following := next((each for each in others if each.first_year > this.first_year), None):
        kept = {old: new for old, new in following.carry_into.items() if old in stored.rules.assessed_keys}
        following.carry_into = kept | details.next_carry_into
    return [this, *others], _checked([this, *others], this, insist=insist)


@contextmanager
def naming_the_later_mapping(this: Adoption) -> Iterator[None]:
    """What the following regime lacks is asked for under `next_carry_into`."""
    try:
        yield
    except Unmapped as error:
        if error.span.first_year <= this.first_year:
            raise
        raise InputError(Problem(f"next_{each.field}", each.message) for each in error.problems) from None


def adopt(
    actor: User,
    stored: StoredRegime,
    data: Mapping[str, Any],
    *,
    insist: bool = False,
    wait: bool = True,
    progress: Progress | None = None,
) -> Adoption:
    """Without `wait`, the caller sees to `catch_up`. `progress` is told of the check against every entity."""
    actor.require(Role.STAFF)

    def plan() -> tuple[list[Adoption], Law]:
        return planned_adoption(StoredRegime.objects.get(pk=stored.pk), data, insist=insist)

    with naming_the_later_mapping(plan()[0][0]), changing_the_law(lambda: plan()[0], progress):
        planned, law = plan()
        this = planned[0]
        Adoption.objects.filter(first_year=this.first_year).delete()
        for each in planned:
            each.save()
        update(StoredRegime.objects.filter(pk=stored.pk), is_draft=False)
        record(
            actor,
            "regime.adopted",
            f"Adopted “{this.regime}” from {this.first_year}",
            this.regime,
            carry_into=this.carry_into,
            unmapped=[f"{each.key} in {each.span.first_year}" for each in law.unmapped()],
            positions_changed=bring_into_force(),
        )
    if wait:
        catch_up()
    return this


def _without(withdrawn: FinancialYear) -> list[Adoption]:
    """The other adoptions, unsaved. The next regime now takes its shortfall from the one before."""
    others = [each for each in adoptions() if each.first_year != withdrawn]
    for earlier, later in pairwise(others):
        if earlier.first_year < withdrawn < later.first_year:
            known = earlier.regime.rules.assessed_keys
            later.carry_into = {old: new for old, new in later.carry_into.items() if old in known}
            if any(Law([earlier.span, later.span]).unmapped()):
                advice = f"Adopt “{earlier.regime}” from {withdrawn} instead, and say there where its shortfall goes."
                raise InputError.at("", f"Carried shortfall would have no category in {later.first_year}. {advice}")
    _checked(others)
    return others


def withdraw_adoption(
    actor: User, first_year: FinancialYear, *, wait: bool = True, progress: Progress | None = None
) -> None:
    """The regime before it then runs on."""
    actor.require(Role.STAFF)
    with changing_the_law(lambda: _without(first_year), progress):
        if (this := Adoption.objects.filter(first_year=first_year).first()) is None:
            raise Conflict.at("", f"No regime is adopted from {first_year}.")
        this.delete()
        for each in _without(first_year):
            each.save()
        bring_into_force()
        record(actor, "regime.withdrawn", f"Withdrew the adoption of “{this.regime}” from {first_year}", this.regime)
    if wait:
        catch_up()
