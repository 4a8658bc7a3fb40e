from hashlib import sha256
from pathlib import PurePosixPath

from django.core.files import File
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from core.accounts.models import User
from core.audit.services import record
from core.errors import InputError
from core.sheets.reading.cells import MAX_BYTES
from core.text import tidy
from core.uploads.models import Upload

ACCEPTED = "PDF, Word (.docx), Excel, OpenDocument sheet, CSV, PNG or JPEG, up to 20 MB"

_ZIP, _JPEG = b"PK\x03\x04", b"\xff\xd8\xff"
# How each kind of file starts. A text file may start with anything.
_STARTS = {
    ".pdf": b"%PDF-",
    ".docx": _ZIP,
    ".xlsx": _ZIP,
    ".ods": _ZIP,
    ".xls": b"",  # accounting systems save web pages and text under this name
    ".png": b"\x89PNG",
    ".jpg": _JPEG,
    ".jpeg": _JPEG,
    ".csv": b"",
    ".tsv": b"",
}


def _path(name: str) -> PurePosixPath:
    return PurePosixPath(tidy(name).replace("\\", "/"))


def store(actor: User, file: File, field: str = "file") -> Upload:
    kind = _path(file.name or "").suffix.lower()
    if kind not in _STARTS:
        raise InputError.at(field, f"This kind of file is not accepted. Attach a {ACCEPTED}.")
    file.seek(0)
    content = file.read(MAX_BYTES + 1)
    if len(content) > MAX_BYTES:
        raise InputError.at(field, "The file is larger than 20 MB. Split it, or scan it at a lower resolution.")
    if not content or not content.startswith(_STARTS[kind]):
        raise InputError.at(field, f"This is not really a {kind} file. Open it, save it again and attach that.")
    return keep(actor, file.name or "", content)


def keep(actor: User, name: str, content: bytes) -> Upload:
    """For a file that has been checked. It is kept under its hash, so that no name can choose a path."""
    given, digest = _path(name), sha256(content).hexdigest()
    kind = given.suffix.lower() if given.suffix.lower() in _STARTS else ".txt"
    path = f"{digest[:2]}/{digest}"
    if not (default_storage.exists(path) and default_storage.size(path) == len(content)):
        path = default_storage.save(path, ContentFile(content))
    upload = Upload.objects.create(name=given.stem[:150] + kind, size=len(content), sha256=digest, file=path, by=actor)
    record(actor, "file.stored", "Uploaded a file", upload, upload, sha256=digest)
    return upload
