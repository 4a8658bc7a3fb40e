"""Changes within a regulation: its classes, norms and notified tariffs. Each is recorded against the regulation."""

from collections.abc import Mapping
from typing import Any

from core.accounts.models import User
from core.audit.services import record
from core.errors import InputError
from core.schemas import Slug, columns_of, parse, parse_attributes
from tariffs.models import Norm, NotifiedTariff, Regulation, TariffClass
from tariffs.norms.schema import ClassDetails, NormFile, NotifiedFile
from tariffs.services.regulations import editing, require_series


class NormRequest(NormFile):
    """A norm and the class that it is for. With no class it is for all of them."""

    tariff_class: Slug | None = None


def save_class(
    actor: User, regulation: Regulation, data: Mapping[str, Any], old: TariffClass | None = None
) -> TariffClass:
    with editing(actor, regulation):
        after, pk = columns_of(parse(ClassDetails, data)), old.pk if old else None
        if regulation.classes.filter(slug=after["slug"]).first() not in (None, old):
            raise InputError.at("slug", "Another class of this regulation has this short name. Choose another.")
        saved, _ = regulation.classes.update_or_create(pk=pk, defaults=after)
        summary = f"{'Changed' if old else 'Added'} the class {saved} in {regulation}"
        record(actor, "class.saved", summary, regulation, before=old and columns_of(old.details), after=after)
    return saved


def delete_class(actor: User, tariff_class: TariffClass) -> None:
    regulation = tariff_class.regulation
    with editing(actor, regulation):
        before = columns_of(tariff_class.details) | {
            "norms": [norm.details.to_data() for norm in tariff_class.norms.all()]
        }
        record(actor, "class.deleted", f"Removed the class {tariff_class} from {regulation}", regulation, before=before)
        tariff_class.delete()


def save_norm(actor: User, regulation: Regulation, data: Mapping[str, Any], old: Norm | None = None) -> Norm:
    with editing(actor, regulation):
        # A program or form that does not know these keys must not clear them.
        kept = {"recalled": old.recalled, "name": old.name} if old else {}
        request = parse(NormRequest, kept | dict(data))
        require_series(request)
        owner = regulation.classes.filter(slug=request.tariff_class).first()
        if request.tariff_class and not owner:
            raise InputError.at("tariff_class", "This regulation has no such class.")
        after = columns_of(request, NormFile)
        saved, _ = regulation.norms.update_or_create(
            pk=old.pk if old else None, defaults=after | {"tariff_class": owner}
        )
        saved.refresh_from_db()
        verb = "Overrode" if request.override_reason else "Set"
        summary = f"{verb} {saved} in {regulation}: {request.in_words} ({request.span.lower()})"
        if request.recalled != bool(old and old.recalled):
            summary += ", marked as recalled" if request.recalled else ", no longer marked as recalled"
        record(actor, "norm.saved", summary, regulation, before=old and columns_of(old.details), after=after)
    return saved


def delete_norm(actor: User, norm: Norm) -> None:
    with editing(actor, norm.regulation):
        summary = f"Removed {norm} from {norm.regulation}"
        record(actor, "norm.deleted", summary, norm.regulation, before=columns_of(norm.details))
        norm.delete()


def save_notified(actor: User, tariff_class: TariffClass, data: Mapping[str, Any]) -> NotifiedTariff:
    """Record the tariff that was printed for a year, in place of any already recorded for it."""
    regulation = tariff_class.regulation
    with editing(actor, regulation):
        details = parse(NotifiedFile, data)
        if details.year not in regulation.years:
            raise InputError.at("year", f"This regulation does not apply in {details.year}.")
        old = tariff_class.notified.filter(year=details.year).first()
        before, after = old and columns_of(parse_attributes(NotifiedFile, old)), columns_of(details)
        saved, _ = tariff_class.notified.update_or_create(year=details.year, defaults=after | {"year": details.year})
        record(actor, "notified.saved", f"Recorded {saved} under {regulation}", regulation, before=before, after=after)
    return saved


def delete_notified(actor: User, notified: NotifiedTariff) -> None:
    regulation = notified.tariff_class.regulation
    with editing(actor, regulation):
        before = columns_of(parse_attributes(NotifiedFile, notified))
        record(actor, "notified.deleted", f"Removed {notified} from {regulation}", regulation, before=before)
        notified.delete()
