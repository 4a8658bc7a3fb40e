"""Replacing the method of a regulation or a class whole, since its lines and inputs rest on one another."""

from collections.abc import Iterator, Mapping
from typing import Any

from pydantic import StrictBool

from core.accounts.models import User
from core.accounts.roles import Role
from core.audit.services import record
from core.errors import Conflict, InputError, Problem, refuse
from core.schemas import OptionalLine, Schema, Slug, Year, columns_of, parse
from tariffs.engine.inputs import SETTINGS
from tariffs.models import Norm, Regulation
from tariffs.norms.methods import Effect, effects, is_of_the_method, method_problems
from tariffs.norms.schema import NormFile, Norms, RegulationFile
from tariffs.selectors.methods import StoredMethod
from tariffs.selectors.regulations import regulation_file
from tariffs.services.regulations import editing, require_series


class MethodChange(Schema):
    """`norms` replace those of the method. A `preview` saves nothing. The effects are for `year`, or the first year.

    With the `version` that was read, a change that someone has made since is not overwritten.
    """

    norms: Norms
    tariff_class: Slug | None = None
    year: Year | None = None
    preview: StrictBool = False
    version: OptionalLine = ""

    def problems(self) -> Iterator[Problem]:
        for number, norm in enumerate(self.norms, start=1):
            if not is_of_the_method(norm):
                keys = ", ".join(("method.inputs.NAME.value", "method.lines.NAME", *SETTINGS))
                yield Problem(f"norms.{number}.key", f"A method holds no override, and only these keys: {keys}.")


def change_method(actor: User, regulation: Regulation, data: Mapping[str, Any]) -> list[Effect]:
    actor.require(Role.STAFF)
    asked = parse(MethodChange, data)
    stored, before = StoredMethod(regulation, asked.tariff_class), regulation_file(regulation)
    year = asked.year or before.first_year
    if not before.applies_in(year):
        raise InputError.at("year", f"This regulation does not apply in {year}.")
    for norm in asked.norms:
        require_series(norm)
    after = _with_method(before, stored, asked.norms)
    refuse(method_problems(after))
    if not asked.preview:
        _save(actor, regulation, asked)
        after = regulation_file(regulation)
    return effects(before, after, year, asked.tariff_class)


def _with_method(file: RegulationFile, stored: StoredMethod, norms: list[NormFile]) -> RegulationFile:
    def changed(holder: Any, slug: str | None) -> list[NormFile]:
        old = stored.norms if slug == stored.tariff_class else None
        return holder.norms if old is None else [*(each for each in holder.norms if each not in old), *norms]

    _ = stored.rows  # refuses an unknown class
    classes = [each.model_copy(update={"norms": changed(each, each.slug)}) for each in file.classes]
    kept = {name: getattr(file, name) for name in RegulationFile.model_fields}
    return parse(RegulationFile, kept | {"norms": changed(file, None), "classes": classes})


def _save(actor: User, regulation: Regulation, asked: MethodChange) -> None:
    with editing(actor, regulation):
        stored = StoredMethod(regulation, asked.tariff_class)
        if asked.version not in ("", stored.version):
            raise Conflict.at("", "Someone else has changed this method since you opened it.")
        owner = regulation.classes.filter(slug=asked.tariff_class).first()
        before = stored.to_data()
        # A norm that stays keeps its row, and so its address.
        rows = {(row.key, row.from_year): row.pk for row in stored.rows}
        for norm in asked.norms:
            Norm(
                rows.pop((norm.key, norm.from_year), None),
                regulation=regulation,
                tariff_class=owner,
                **columns_of(norm),
            ).save()
        regulation.norms.filter(pk__in=rows.values()).delete()
        summary = f"Changed the method for {owner or 'every class'} in {regulation}"
        after = StoredMethod(regulation, asked.tariff_class).to_data()
        record(actor, "method.saved", summary, regulation, before=before, after=after)
