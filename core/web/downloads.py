from pathlib import PurePath

from django.core.files import File
from django.db.models import Model
from django.http import HttpRequest, HttpResponse
from django.utils.http import content_disposition_header
from rest_framework.request import Request

from core.audit.services import record_download
from core.sheets.reading.cells import MAX_BYTES

# Named here because the system's own table differs between machines.
CONTENT_TYPES = {
    ".csv": "text/csv; charset=utf-8",
    ".docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    ".json": "application/json",
    ".pdf": "application/pdf",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".zip": "application/zip",
    ".yaml": "application/yaml; charset=utf-8",
}


def uploaded(file: File) -> bytes:
    """One byte more than the limit at most, which is enough for a reader to refuse the file."""
    return bytes(file.read(MAX_BYTES + 1))


def download(
    request: HttpRequest | Request, content: bytes | str, filename: str, subject: Model | None = None
) -> HttpResponse:
    """A file to save, noted in the audit trail."""
    record_download(request.user, filename, subject)
    response = HttpResponse(
        content, content_type=CONTENT_TYPES.get(PurePath(filename).suffix, "application/octet-stream")
    )
    response["Content-Disposition"] = content_disposition_header(True, filename) or "attachment"
    return response
