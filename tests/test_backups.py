"""`niyamak backup`, `restore` and `verify`, run as an operator would, on the backup that the first release made."""

import json
import os
import sqlite3
from contextlib import closing
from pathlib import Path
from zipfile import ZipFile

import psycopg
import pytest

from tests.servers import run

FIRST_RELEASE = Path(__file__).with_name("released") / "backup-1.zip"


def done(home, *arguments, **settings):
    result = run(home, *arguments, **settings)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def stored_in(backup):
    """Each table's rows by column, and each upload."""
    with ZipFile(backup) as archive:
        manifest = json.loads(archive.read("manifest.json"))
        tables = {
            label: [dict(zip(columns, json.loads(line), strict=True)) for line in archive.open(f"tables/{label}.jsonl")]
            for label, columns in manifest["columns"].items()
        }
        return tables, {name: archive.read(name) for name in archive.namelist() if name.startswith("uploads/")}


def assert_whole(later):
    """Restoring may add rows, such as its own event and a new year's positions, and later releases add columns."""
    (old_tables, old_uploads), (tables, uploads) = stored_in(FIRST_RELEASE), stored_in(later)
    assert uploads == old_uploads != {}
    del old_tables["audit.chainhead"]
    # A shipped regime that nothing refers to is replaced by its correction.
    in_use = {row["regime_id"] for label in ("rpo.adoption", "rpo.position") for row in old_tables[label]}
    for found in (old_tables, tables):
        found["rpo.storedregime"] = [row for row in found["rpo.storedregime"] if row["id"] in in_use]
    for label, rows in old_tables.items():
        assert [{name: new[name] for name in old} for old, new in zip(rows, tables[label], strict=False)] == rows, label


@pytest.fixture
def empty_database():
    """The settings of an empty PostgreSQL database where the tests have a server, and otherwise of SQLite."""
    if not (server := os.environ.get("TEST_DATABASE_URL")):
        yield {}
        return
    name = f"test_niyamak_restore_{os.getpid()}"
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        yield {"DATABASE_URL": f"{server.rpartition('/')[0]}/{name}"}
        connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


def test_the_first_releases_backup_has_rows_in_every_table():
    assert [label for label, rows in stored_in(FIRST_RELEASE)[0].items() if not rows] == []


@pytest.mark.database
def test_the_first_releases_backup_restores_migrates_verifies_and_backs_up_whole(tmp_path, empty_database):
    home, again = tmp_path / "home", tmp_path / "again.zip"
    done(home, "restore", FIRST_RELEASE, **empty_database)
    assert "FAULTY" not in done(home, "verify", **empty_database)
    assert "add --replace" in run(home, "restore", FIRST_RELEASE, **empty_database).stderr
    assert "before-restore" in done(home, "restore", FIRST_RELEASE, "--replace", **empty_database)
    done(home, "backup", again, **empty_database)
    assert_whole(again)
    assert (again.stat().st_mode & 0o777, "exists" in run(home, "backup", again, **empty_database).stderr) == (
        0o600,
        True,
    )

    done(tmp_path / "back", "restore", again)
    done(tmp_path / "back", "verify")
    with closing(sqlite3.connect(tmp_path / "back/niyamak.sqlite3")) as database, database:
        database.execute("DROP TRIGGER rpo_entry_append_only_update")
        database.execute("UPDATE rpo_entry SET paise = paise + 1 WHERE id = 2")
    refused = run(tmp_path / "back", "verify")
    assert (refused.returncode, "Entry 2 (rpo.entry:2) has been altered." in refused.stdout) == (1, True)


def test_a_damaged_foreign_or_later_backup_is_refused_and_changes_nothing(tmp_path):
    def altered(name, change):
        with ZipFile(FIRST_RELEASE) as source, ZipFile(tmp_path / "altered.zip", "w") as target:
            for each in source.namelist():
                target.writestr(each, change(source.read(each)) if each == name else source.read(each))
        return run(tmp_path / "home", "restore", tmp_path / "altered.zip").stderr

    assert "damaged" in altered("tables/rpo.entry.jsonl", lambda content: content.replace(b"UTR-2", b"UTR-3"))
    assert "later release" in altered("manifest.json", lambda content: content.replace(b"0001_initial", b"0099_later"))
    assert "backup of the demonstration" in altered(
        "manifest.json", lambda content: content.replace(b": false", b": true")
    )
    assert "Nothing is set up" in run(tmp_path / "home", "verify").stderr


def test_an_upgrade_backs_up_first_and_an_earlier_release_leaves_its_database_alone(tmp_path):
    done(tmp_path, "restore", FIRST_RELEASE)
    assert "before-upgrade" not in done(tmp_path, "upgrade")
    done(tmp_path, "migrate", "otp_totp", "0002")
    assert "before-upgrade" in done(tmp_path, "upgrade")
    [kept] = tmp_path.glob("before-upgrade-*.zip")
    done(tmp_path / "again", "restore", kept)
    assert "FAULTY" not in done(tmp_path / "again", "verify")

    with closing(sqlite3.connect(tmp_path / "niyamak.sqlite3")) as database, database:
        database.execute("INSERT INTO django_migrations (app, name, applied) VALUES ('rpo', '9999_x', '2099-01-01')")
    for command in (["upgrade"], ["backup", tmp_path / "b.zip"], ["restore", FIRST_RELEASE, "--replace"]):
        assert "A later release has upgraded" in run(tmp_path, *command).stderr


def test_restoring_over_a_damaged_database_says_how(tmp_path):
    (tmp_path / "niyamak.sqlite3").write_bytes(b"not a database" * 1000)
    assert "move the niyamak.sqlite3 files out" in run(tmp_path, "restore", FIRST_RELEASE, "--replace").stderr
