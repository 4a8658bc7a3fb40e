"""The age format, streamed. The server needs only public keys, so it cannot read its own backups."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from io import BufferedReader
from pathlib import Path
from typing import IO

import pyrage
from pyrage import x25519

from core.errors import InputError

_STARTS = (b"age-encryption.org/", b"-----BEGIN AGE ENCRYPTED FILE-----")
_LARGEST_IDENTITY = 2**16
_DAMAGED = "This encrypted backup is damaged or cut short. Use another copy."


def recipients(keys: Iterable[str], field: str) -> list[x25519.Recipient]:
    found = []
    for number, key in enumerate(keys, 1):
        try:
            found.append(x25519.Recipient.from_str(key.strip()))
        except pyrage.RecipientError:
            # It is not repeated, since it may be the secret one.
            advice = "Give the line starting with age1 that `age-keygen -y FILE` prints."
            raise InputError.at(field, f"Key {number} is not an age public key. {advice}") from None
    return found


def is_encrypted(file: BufferedReader) -> bool:
    return file.peek(64).startswith(_STARTS)


def encrypt(pieces: Iterable[bytes], target: IO[bytes], to: list[x25519.Recipient]) -> None:
    with _Relay(target, pieces).watched() as relay:
        pyrage.encrypt_io(relay, relay, to)


def decrypt(source: BufferedReader, target: IO[bytes], identity: Path) -> None:
    keys = _identities(identity)
    try:
        with _Relay(target).watched() as relay:
            pyrage.decrypt_io(source, relay, keys)
    except pyrage.DecryptError as error:
        # The format cannot tell a wrong key from damage to the part that the right one opens.
        wrong = f"The key in {identity} does not open this backup. Use the identity file of a key that it was "
        wrong += "encrypted to. If this is one, the backup is damaged: use another copy."
        raise InputError.at(source.name, wrong if "No matching keys" in str(error) else _DAMAGED) from None
    except OSError as error:
        if error.errno:
            raise
        raise InputError.at(source.name, _DAMAGED) from None


def _identities(path: Path) -> list[x25519.Identity]:
    try:
        with path.open("rb") as file:
            content = file.read(_LARGEST_IDENTITY).replace(b"\0", b"")  # PowerShell's > writes UTF-16
    except OSError as error:
        raise InputError.at(str(path), f"Cannot be read: {error.strerror}. Check the name after --identity.") from None
    if content.startswith(_STARTS):
        raise InputError.at(str(path), "This file is itself encrypted. Open it with `age -d`, and give the result.")
    try:
        if keys := re.findall(rb"AGE-SECRET-KEY-1\w+", content):
            return [x25519.Identity.from_str(key.decode()) for key in keys]
    except pyrage.IdentityError:
        raise InputError.at(str(path), "The secret key in this file is damaged. Use another copy.") from None
    advice = "Give the file that age-keygen wrote, with its line starting AGE-SECRET-KEY-1."
    raise InputError.at(str(path), f"This file holds no secret key. {advice}")


class _Relay:
    """What pyrage reads and writes. It turns our errors into text, and ignores a failure of its last write."""

    def __init__(self, target: IO[bytes], pieces: Iterable[bytes] = ()) -> None:
        self.target, self.pieces, self.rest = target, filter(None, pieces), memoryview(b"")
        self.failure: BaseException | None = None

    @contextmanager
    def watched(self) -> Iterator["_Relay"]:
        try:
            yield self
        finally:
            if self.failure:
                raise self.failure from None

    def read(self, size: int) -> bytes:
        try:
            rest = self.rest or memoryview(next(self.pieces, b""))
        except BaseException as error:
            self.failure = error
            raise
        self.rest = rest[size:]
        return bytes(rest[:size])

    def write(self, piece: bytes) -> int:
        try:
            return self.target.write(piece)
        except BaseException as error:
            self.failure = error
            raise

    def flush(self) -> None:
        """The owner of the target does that."""
