"""What may be said about a person or an organisation, by a form or by the API."""

import re
from collections.abc import Iterator
from typing import Annotated

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from pydantic import AfterValidator, Field, StrictBool

from core.accounts.roles import FILERS, Role
from core.errors import Problem
from core.schemas import IsWhole, Key, Line, Note, Schema


def _username(text: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9@._-]{1,150}", text.strip()):
        raise ValueError("Use only English letters, digits and @ . _ - with no spaces.")
    return text.strip().lower()


def _email(text: str) -> str:
    try:
        if text:
            validate_email(text)
    except ValidationError:
        raise ValueError("Write an email address like name@example.org.") from None
    return text


Email = Annotated[str, Field(max_length=254), AfterValidator(_email)]


class PersonDetails(Schema):
    username: Annotated[str, AfterValidator(_username)]
    name: Line
    email: Email = ""
    roles: Annotated[list[Role], Field(min_length=1)]
    organisation: Key | None = None
    is_active: StrictBool = True

    def problems(self) -> Iterator[Problem]:
        files = any(role in FILERS for role in self.roles)
        if files and self.organisation is None:
            yield Problem("organisation", "Choose the organisation that this person files for.")
        if files and not set(self.roles) <= set(FILERS):
            yield Problem("roles", "Someone who files cannot also examine or administer. Give them separate accounts.")


class OrganisationDetails(Schema):
    name: Line
    address: Note = ""


class TokenRequest(Schema):
    days: Annotated[int, Field(ge=1, le=366), IsWhole] = 90
