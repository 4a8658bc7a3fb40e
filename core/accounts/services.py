"""Changes to people, organisations and API tokens."""

from collections.abc import Mapping
from datetime import timedelta
from typing import Any

from axes.utils import reset
from django.conf import settings
from knox.models import AuthToken

from core.accounts.models import Organisation, RoleGrant, User
from core.accounts.roles import Role
from core.accounts.schemas import OrganisationDetails, PersonDetails, TokenRequest
from core.accounts.tasks import password_link, send_password_links
from core.audit.changes import audited, create
from core.audit.selectors import history_of
from core.audit.services import record
from core.background import after_commit
from core.errors import InputError
from core.notifications.models import Email
from core.outbox import queue
from core.schemas import parse
from core.years import now

BETWEEN_RESETS = timedelta(minutes=10)


def details_of(person: User) -> dict[str, Any]:
    said = {key: getattr(person, key) for key in ("username", "name", "email", "is_active")}
    return said | {"roles": [role.value for role in person.roles], "organisation": person.organisation_id}


@audited()
def add_person(actor: User | None, data: Mapping[str, Any], password: str | None = None) -> User:
    """Without a password they cannot sign in until they follow their invitation. No actor means the command line."""
    if actor:
        actor.require(Role.ADMINISTRATOR)
    person = User()
    person.set_password(password)
    person = _save(person, parse(PersonDetails, data))
    record(actor, "person.added", f"Added {person} as {person.role_names}", person, after=details_of(person))
    return person


@audited()
def change_person(actor: User, person: User, data: Mapping[str, Any]) -> User:
    actor.require(Role.ADMINISTRATOR)
    # Locking every administrator stops two of them from removing each other at the same moment.
    list(RoleGrant.objects.select_for_update().filter(role=Role.ADMINISTRATOR))
    before = details_of(person)
    # Leaving a key out must not give back access that was ended.
    person = _save(person, parse(PersonDetails, {"is_active": person.is_active, **data}))
    if not User.objects.holding(Role.ADMINISTRATOR).exists():
        raise InputError.at("roles", "This would leave no administrator. Make someone else one first.")
    if not person.is_active:
        AuthToken.objects.filter(user=person).delete()
    ended = before["is_active"] and not person.is_active
    summary = f"Ended the access of {person}" if ended else f"Changed the account of {person}"
    record(actor, "person.changed", summary, person, before=before, after=details_of(person))
    return person


def _save(person: User, details: PersonDetails) -> User:
    if User.objects.filter(username=details.username).exclude(pk=person.pk).exists():
        raise InputError.at("username", "Someone already has this user name. Choose another.")
    if details.organisation and not Organisation.objects.filter(pk=details.organisation).exists():
        raise InputError.at("organisation", "There is no such organisation. Add it first.")
    person.username, person.name, person.email = details.username, details.name, details.email
    person.organisation_id, person.is_active = details.organisation, details.is_active
    person.save()
    person.grants.all().delete()
    create([RoleGrant(user=person, role=role) for role in set(details.roles)])
    return User.objects.get(pk=person.pk)


@audited()
def invite(actor: User, person: User) -> str:
    """The link at which a person chooses a password. It is also emailed to them, where it can be."""
    actor.require(Role.ADMINISTRATOR)
    record(actor, "person.invited", f"Made a link for {person} to choose a password", person)
    if settings.SENDS_EMAIL and person.email:
        _email_link(person)
    return password_link(person)


def _email_link(person: User) -> None:
    waiting = Email.objects.password_links_of(person).not_in_hand().filter(state=Email.State.WAITING)
    if not waiting.update(due_at=now()):
        queue([person])
    after_commit(send_password_links)


@audited()
def ask_for_new_password(username: str) -> None:
    """It never says whether the name exists, and cannot be used to flood someone's mail."""
    person = User.objects.filter(username=username.strip().lower(), is_active=True).exclude(email="").first()
    if person and not history_of(person).filter(action="account.reset_asked", at__gt=now() - BETWEEN_RESETS).exists():
        record(None, "account.reset_asked", f"A link to choose a new password was asked for {person}", person)
        _email_link(person)


@audited()
def note_new_password(person: User) -> None:
    """Whoever knew the old one may have made a token with it. Wrong guesses at the old one no longer count."""
    AuthToken.objects.filter(user=person).delete()
    Email.objects.password_links_of(person).unsent().delete()
    reset(username=person.username)
    record(person, "account.password_set", "Set a new password", person)


@audited()
def save_organisation(actor: User, data: Mapping[str, Any], organisation: Organisation | None = None) -> Organisation:
    actor.require(Role.ADMINISTRATOR)
    details, organisation = parse(OrganisationDetails, data), organisation or Organisation()
    if Organisation.objects.filter(name__iexact=details.name).exclude(pk=organisation.pk).exists():
        raise InputError.at("name", "An organisation of this name is already on the list.")
    organisation.name, organisation.address = details.name, details.address
    organisation.save()
    record(actor, "organisation.saved", f"Saved the details of {organisation}", organisation, after=details.to_data())
    return organisation


@audited()
def create_token(user: User, data: Mapping[str, Any]) -> tuple[AuthToken, str]:
    """The token's record and its secret. Only a hash is stored, so the secret cannot be shown again."""
    token, secret = AuthToken.objects.create(user, expiry=timedelta(days=parse(TokenRequest, data).days))
    record(user, "token.created", f"Created the API token that starts {token.token_key[:8]}", user)
    return token, secret


@audited()
def revoke_token(user: User, token: AuthToken) -> None:
    record(user, "token.revoked", f"Revoked the API token that starts {token.token_key[:8]}", user)
    token.delete()
