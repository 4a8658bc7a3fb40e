"""Backups in the age format, checked against the age program."""

import os
import subprocess
import tracemalloc
from io import BytesIO, UnsupportedOperation
from zipfile import ZipFile

import pyrage
import pytest
from pyrage.x25519 import Identity

from config.settings import storage
from core.audit.changes import audited
from core.backups.encryption import encrypt
from core.backups.making import back_up, back_up_before
from core.backups.restoring import opened
from core.backups.zipping import zipped
from core.errors import InputError
from core.uploads.services import keep
from tests import programs
from tests.servers import run
from tests.test_backups import FIRST_RELEASE, assert_whole, done

KEY, OTHER = Identity.generate(), Identity.generate()
ENCRYPTED = pyrage.encrypt(FIRST_RELEASE.read_bytes(), [KEY.to_public()])


def written(path, content):
    path.write_bytes(content if isinstance(content, bytes) else f"{content}\n".encode())
    return path


def test_we_restore_what_age_encrypts_and_age_opens_what_we_do(tmp_path):
    def age(*arguments):
        subprocess.run([programs.age(), *arguments], check=True)

    home, theirs, ours, identity = (tmp_path / name for name in ("home", "theirs.age", "ours.age", "identity"))
    subprocess.run([programs.require("age", "age-keygen"), "-o", identity], check=True)
    age("--encrypt", "--identity", identity, "-o", theirs, FIRST_RELEASE)
    public = identity.read_text().partition("public key: ")[2].split()[0]
    keys = {"NIYAMAK_BACKUP_KEYS": f"{public}, {OTHER.to_public()}"}

    done(home, "restore", theirs, "--identity", identity)
    assert "encrypted" in done(home, "backup", ours, "--encrypt-to", KEY.to_public(), **keys)
    for number, each in enumerate([identity, written(tmp_path / "key", KEY), written(tmp_path / "other", OTHER)]):
        age("--decrypt", "--identity", each, "-o", tmp_path / f"{number}.zip", ours)
    assert_whole(tmp_path / "0.zip")
    assert ours.stat().st_mode & 0o777 == 0o600

    assert "does not open" in run(home, "restore", theirs, "--replace", "--identity", tmp_path / "key", **keys).stderr
    assert list(home.glob("before-*")) == []
    done(home, "restore", ours, "--replace", "--identity", identity, **keys)
    [kept] = (each for each in home.iterdir() if not each.name.startswith(("niyamak.sqlite3", "secret-key", "uploads")))
    assert kept.match("before-restore-*.zip.age")
    age("--decrypt", "--identity", identity, "-o", tmp_path / "kept.zip", kept)


def test_the_backup_before_an_upgrade_is_encrypted(staff, settings, tmp_path):
    settings.HOME, settings.BACKUP_KEYS = tmp_path, [str(KEY.to_public())]
    with audited():
        upload = keep(staff, "a.csv", b"1,2")
    path = back_up_before("upgrade")
    assert list(tmp_path.iterdir()) == [path]
    with ZipFile(BytesIO(pyrage.decrypt(path.read_bytes(), [KEY]))) as archive:
        assert archive.read(f"uploads/{upload.file.name}") == b"1,2"


@pytest.mark.parametrize(
    ("backup", "identity", "advice"),
    [
        (ENCRYPTED, None, "Add --identity"),
        (ENCRYPTED, OTHER, "does not open this backup"),
        (ENCRYPTED, KEY.to_public(), "holds no secret key"),
        (ENCRYPTED, str(KEY)[:-1], "secret key in this file is damaged"),
        (ENCRYPTED, ENCRYPTED, "itself encrypted"),
        (ENCRYPTED[:60], KEY, "damaged or cut short"),
        (ENCRYPTED[:-1], KEY, "damaged or cut short"),
        (ENCRYPTED[:5000] + bytes(16) + ENCRYPTED[5016:], KEY, "damaged or cut short"),
        (pyrage.encrypt(b"a letter", [KEY.to_public()]), KEY, "not a Niyamak backup"),
    ],
    ids=range(9),
)
def test_a_backup_that_cannot_be_opened_says_why_and_leaves_nothing(settings, tmp_path, backup, identity, advice):
    settings.HOME = storage.prepared(tmp_path / "home")
    key = identity and written(tmp_path / "key", identity)
    with pytest.raises(InputError, match=advice), opened(written(tmp_path / "backup", backup), key):
        pass
    assert list(settings.HOME.iterdir()) == []


def test_a_plain_backup_ignores_the_key_and_a_decrypted_one_has_no_name(settings, tmp_path):
    settings.HOME = storage.prepared(tmp_path / "home")
    key = written(tmp_path / "key", f"# two keys\r\n{OTHER}\r\n{KEY}\r\n".encode("utf-16"))
    with opened(FIRST_RELEASE, key) as (_, plain), opened(written(tmp_path / "backup", ENCRYPTED), key) as (_, same):
        assert (same, list(settings.HOME.iterdir())) == (plain, [])


def test_a_secret_key_given_as_a_public_one_is_refused_and_not_repeated(db, monkeypatch, tmp_path):
    monkeypatch.setenv("NIYAMAK_BACKUP_KEYS", f"{KEY.to_public()},{KEY}")
    with pytest.raises(SystemExit, match="NIYAMAK_BACKUP_KEYS: Key 2 is not an age public key") as setting:
        storage.backup_keys()
    with pytest.raises(InputError, match="--encrypt-to: Key 1") as option:
        back_up(tmp_path / "backup", [str(KEY)])
    assert (str(KEY) in f"{setting.value}{option.value}", list(tmp_path.iterdir())) == (False, [])


def test_a_failure_on_either_side_of_the_encryption_is_not_lost(tmp_path):
    def failing():
        yield b"a start"
        raise InputError.at("", "no more")

    with pytest.raises(InputError, match="no more"):
        encrypt(failing(), BytesIO(), [KEY.to_public()])
    # So short that its only write is the last, whose failure pyrage ignores.
    with written(tmp_path / "file", b"").open("rb") as unwritable, pytest.raises(UnsupportedOperation):
        encrypt([b"short"], unwritable, [KEY.to_public()])


def test_a_backup_is_never_whole_in_memory(tmp_path):
    tracemalloc.start()
    try:
        with (tmp_path / "large").open("wb") as file:
            encrypt(zipped([("noise", (os.urandom(2**16) for _ in range(256)))]), file, [KEY.to_public()])
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < (tmp_path / "large").stat().st_size / 8
