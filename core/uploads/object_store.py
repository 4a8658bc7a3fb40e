"""Files in a bucket of an S3-compatible store. Only the settings name this module, since boto3 is slow to import."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import Any

from boto3.exceptions import Boto3Error
from boto3.s3.transfer import TransferConfig
from botocore.config import Config
from botocore.exceptions import BotoCoreError, ClientError, SSLError
from django.core.files import File
from django.core.files.base import ContentFile
from storages.backends.s3 import S3Storage

from core.uploads.errors import StoreUnavailable

logger = logging.getLogger(__name__)

_AWAY = "cannot be reached. Try again in a minute. If it lasts, the administrator must check it and NIYAMAK_S3_URL."
_NO_BUCKET = "has no such bucket. The administrator must create it, or correct NIYAMAK_S3_URL."
_UNTRUSTED = (
    "gave no HTTPS certificate that is trusted. The administrator must check NIYAMAK_S3_URL, or name the "
    "certificate's authority in NIYAMAK_S3_CA_FILE."
)
_REFUSED = (
    "refused the request. The administrator must check NIYAMAK_S3_ACCESS_KEY, NIYAMAK_S3_SECRET_KEY, "
    "NIYAMAK_S3_REGION, the key's rights to the bucket, and this server's clock."
)


def _reason(error: Exception) -> str:
    if isinstance(error, ClientError) and error.response["ResponseMetadata"]["HTTPStatusCode"] < 500:
        return _NO_BUCKET if error.response["Error"].get("Code") == "NoSuchBucket" else _REFUSED
    return _UNTRUSTED if isinstance(error, SSLError) else _AWAY


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except (Boto3Error, BotoCoreError, ClientError) as error:
        if isinstance(error, ClientError) and error.response["Error"].get("Code") in ("NoSuchKey", "404"):
            raise FileNotFoundError(str(error)) from None
        logger.warning("The file store failed: %s", error)  # it names the address, which visitors are not shown
        raise StoreUnavailable.at("", f"The file store {_reason(error)}") from None


class ObjectStore(S3Storage):
    """A missing file is a FileNotFoundError, as in a folder. Any other failure is a StoreUnavailable."""

    def get_default_settings(self) -> dict[str, Any]:
        client = Config(
            # A transaction may be waiting on the store, so give up well before SQLite's other writers do.
            connect_timeout=3,
            read_timeout=10,
            retries={"mode": "standard", "total_max_attempts": 2},
            # Stores other than Amazon's often lack a host name for each bucket, and the newer checksums.
            s3={"addressing_style": "path"},
            request_checksum_calculation="when_required",
            response_checksum_validation="when_required",
        )
        ours = {"client_config": client, "transfer_config": TransferConfig(use_threads=False)}
        # Another program's credentials in the environment are not for this store.
        return {**super().get_default_settings(), **ours, "security_token": None, "session_profile": None}

    def _open(self, name: str, mode: str = "rb") -> File:
        if mode != "rb":
            raise ValueError("A stored file is opened only to read its bytes. Use save() to write one.")
        # At once and in one request. The library's file asks three times, and fails only when it is read.
        with _explained():
            return ContentFile(self.bucket.Object(self._normalize_name(name)).get()["Body"].read(), name)

    def _save(self, name: str, content: File) -> str:
        with _explained():
            return str(super()._save(name, content))

    def exists(self, name: str) -> bool:
        with _explained():
            if super().exists(name):
                return True
            # A mistyped bucket gives the same answer, and a backup would then leave out every upload.
            self.bucket.meta.client.list_objects(Bucket=self.bucket_name, Prefix=self._normalize_name(name), MaxKeys=1)
            return False

    def delete(self, name: str) -> None:
        with _explained():
            super().delete(name)

    def size(self, name: str) -> int:
        with _explained():
            return int(super().size(name))

    def listdir(self, name: str) -> tuple[list[str], list[str]]:
        with _explained():
            folders, files = super().listdir(name)
            return folders, files

    def get_modified_time(self, name: str) -> datetime:
        with _explained():
            modified: datetime = super().get_modified_time(name)
            return modified
