"""Holding a file between its preview and the click that keeps it. No record is made until then."""

from contextlib import suppress
from datetime import timedelta
from uuid import uuid4

from django.core import signing
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from core.accounts.models import User
from core.errors import InputError
from core.years import now

FOLDER = "previews"
KEPT_FOR = timedelta(days=1)


def put_aside(user: User, name: str, content: bytes) -> str:
    path = default_storage.save(f"{FOLDER}/{uuid4().hex}", ContentFile(content))
    return signing.dumps([path, name], salt=f"preview {user.pk}")


def take_up(user: User, ticket: str) -> tuple[str, bytes]:
    try:
        path, name = signing.loads(ticket, salt=f"preview {user.pk}", max_age=KEPT_FOR)
        with default_storage.open(path) as file:
            return name, file.read()
    except (signing.BadSignature, FileNotFoundError):
        raise InputError.at("", "The preview has lapsed. Upload the file again.") from None


def clear_old() -> int:
    try:
        paths = [f"{FOLDER}/{name}" for name in default_storage.listdir(FOLDER)[1]]
    except FileNotFoundError:
        return 0
    cleared = 0
    for path in paths:
        with suppress(FileNotFoundError):  # another machine cleared it first
            if default_storage.get_modified_time(path) < now() - KEPT_FOR:
                default_storage.delete(path)
                cleared += 1
    return cleared
