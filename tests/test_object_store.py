"""Uploads in a real S3-compatible store."""

import json
import subprocess
import sys
from datetime import timedelta
from uuid import uuid4

import pytest
from django.urls import reverse

from config.settings import storage
from core.audit.changes import audited
from core.audit.models import Event
from core.audit.verifying import file_faults
from core.backups.making import back_up
from core.errors import InputError
from core.jobs.tasks import run_job
from core.uploads import previews
from core.uploads.errors import StoreUnavailable
from core.uploads.models import Upload
from core.uploads.services import keep
from rpo.models import Deposit
from rpo.services.reports import ask_for_audit_pack
from tests.pages import words
from tests.processes import free_port
from tests.rpo.books import lot
from tests.rpo.test_answers import OWN_WORDING, file_of
from tests.servers import ROOT, environment, object_store, run
from tests.test_backups import FIRST_RELEASE, done, stored_in


@pytest.fixture(scope="module")
def store():
    with object_store() as running:
        yield running


@pytest.fixture
def use(store, settings, monkeypatch):
    """Points this process at an empty folder of the bucket, or wherever the changes say. Gives that folder."""
    folder = uuid4().hex

    def point(**changes):
        for name, value in (store.settings | {"NIYAMAK_S3_URL": f"{store.address}/niyamak/{folder}"} | changes).items():
            monkeypatch.setenv(name, value)
        settings.STORAGES = settings.STORAGES | {"default": storage.uploads()}
        return folder

    monkeypatch.delenv("NIYAMAK_STORAGE", raising=False)
    return point


def nowhere():
    return {"NIYAMAK_S3_URL": f"http://127.0.0.1:{free_port()}/niyamak"}


def test_an_upload_goes_to_the_store_and_comes_back(store, use, books, api):
    folder = use()
    deposit = books.deposit(books.captive, lot())
    [name] = store.names(folder)
    assert name == f"{folder}/{deposit.evidence.file.name}"
    held, address = store.client.get_object(Bucket="niyamak", Key=name), f"/api/v1/rpo/deposits/{deposit.pk}/evidence/"
    assert api("auditor").get(address).getvalue() == held["Body"].read()

    use(**nowhere())
    assert api("auditor").get(address).status_code == 503
    use()
    store.client.delete_object(Bucket="niyamak", Key=name)
    assert "is missing" in api("auditor").get(address).json()["errors"][0]["message"]


def test_a_form_says_that_the_store_is_away(use, books, web):
    use(**nowhere())
    address = reverse("rpo:upload", args=[books.licensee.pk, "2018-19:Q1"])
    page = web("licensee").post(address, {"file": file_of(OWN_WORDING)})
    assert (page.status_code, "The file store cannot be reached" in words(page)) == (503, True)


def test_a_jobs_file_is_kept_in_the_store(store, use, books, people):
    folder = use()
    job = ask_for_audit_pack(people["auditor"], {"year": "2018-19"})
    run_job(job.pk)
    job.refresh_from_db()
    assert (store.names(folder), job.content()[:2]) == ([f"{folder}/{job.file.name}"], b"PK")


def test_the_largest_upload_is_kept_once_and_whole(store, use, staff):
    folder, content = use(), bytes(range(256)) * 4096 * 20  # large enough to go in parts
    with audited():
        uploads = [keep(staff, name, content) for name in ("a.csv", "b.csv")]
    assert len(store.names(folder)) == 1
    assert uploads[1].content() == uploads[1].content() == content


def test_a_preview_is_held_in_the_store_until_it_lapses(store, use, staff, monkeypatch):
    folder = use()
    assert previews.clear_old() == 0
    ticket = previews.put_aside(staff, "a.csv", b"1,2")
    assert (previews.clear_old(), previews.take_up(staff, ticket)) == (0, ("a.csv", b"1,2"))
    with monkeypatch.context() as later:
        later.setattr(previews, "KEPT_FOR", timedelta(minutes=-1))
        assert (previews.clear_old(), store.names(folder)) == (1, [])
    with pytest.raises(InputError, match="lapsed"):
        previews.take_up(staff, ticket)


@pytest.mark.parametrize(
    ("fault", "advice"),
    [("away", "cannot be reached"), ("key", "NIYAMAK_S3_SECRET_KEY"), ("bucket", "no such bucket")],
)
def test_a_store_that_fails_is_explained_and_nothing_is_half_saved(store, use, books, tmp_path, fault, advice):
    use()
    books.deposit(books.captive, lot())
    before = [model.objects.count() for model in (Deposit, Upload, Event)], store.names()
    faults = {"key": {"NIYAMAK_S3_SECRET_KEY": "wrong"}, "bucket": {"NIYAMAK_S3_URL": f"{store.address}/mistyped"}}
    use(**faults.get(fault) or nowhere())

    with pytest.raises(StoreUnavailable, match=advice):
        books.deposit(books.licensee, lot())
    with pytest.raises(StoreUnavailable, match=advice):
        back_up(tmp_path / "backup.zip")
    [said] = file_faults()
    assert ("could not be checked" in said, advice in said) == (True, True)
    assert ([model.objects.count() for model in (Deposit, Upload, Event)], store.names()) == before
    assert list(tmp_path.iterdir()) == []


def test_a_backup_moves_from_a_folder_to_the_store_and_back_and_verify_names_what_is_wrong(store, tmp_path):
    home, again, uploads = tmp_path / "home", tmp_path / "again.zip", stored_in(FIRST_RELEASE)[1]
    shared = store.settings | {"NIYAMAK_S3_URL": f"{store.address}/niyamak/uploads"}
    refused = run(home, "restore", FIRST_RELEASE, **shared | nowhere())
    assert (refused.returncode, "cannot be reached" in refused.stderr, "Traceback" in refused.stderr) == (
        1,
        True,
        False,
    )

    done(home, "restore", FIRST_RELEASE, **shared)  # with no --replace, so the first try left nothing
    assert (store.names("uploads/"), (home / "uploads").exists()) == (sorted(uploads), False)
    done(home, "backup", again, **shared)
    assert stored_in(again)[1] == uploads

    changed, lost, *_ = uploads
    store.client.put_object(Bucket="niyamak", Key=changed, Body=uploads[changed][::-1])
    store.client.delete_object(Bucket="niyamak", Key=lost)
    found = run(home, "verify", **shared)
    faults = sorted(line.partition("” (")[2] for line in found.stdout.splitlines() if line.startswith("  The file"))
    assert (found.returncode, faults) == (1, [f"{changed[8:]}) has been altered.", f"{lost[8:]}) is missing."])

    # Into a folder, which NIYAMAK_STORAGE names.
    options = {"BACKEND": "django.core.files.storage.FileSystemStorage", "OPTIONS": {"location": f"{tmp_path}/uploads"}}
    done(tmp_path / "back", "restore", again, NIYAMAK_STORAGE=json.dumps(options))
    assert {name: (tmp_path / name).read_bytes() for name in uploads} == uploads


@pytest.mark.parametrize(
    ("changes", "advice"),
    [
        ({"NIYAMAK_S3_URL": "s3://bucket"}, "Write it like https://"),
        ({"NIYAMAK_S3_URL": "http://127.0.0.1/"}, "Write it like https://"),
        ({"NIYAMAK_S3_URL": "http://127.0.0.1:port/bucket"}, "Write it like https://"),
        ({"NIYAMAK_S3_URL": "http://key:secret@127.0.0.1/bucket"}, "Write it like https://"),
        ({"NIYAMAK_S3_URL": "http://127.0.0.1/bucket/../other"}, "Write it like https://"),
        ({"NIYAMAK_S3_SECRET_KEY": ""}, "needs the store's keys"),
        ({"NIYAMAK_S3_REGION": "Asia Pacific"}, "like ap-south-1"),
        ({"NIYAMAK_S3_CA_FILE": "no-such.pem"}, "names no file"),
        ({"NIYAMAK_STORAGE": '{"BACKEND": "other"}'}, "Leave one of them empty"),
    ],
)
def test_a_mistaken_setting_names_its_fix(monkeypatch, changes, advice):
    usual = {"NIYAMAK_S3_URL": "http://127.0.0.1/bucket", "NIYAMAK_S3_ACCESS_KEY": "a", "NIYAMAK_S3_SECRET_KEY": "b"}
    for name, value in (usual | changes).items():
        monkeypatch.setenv(name, value)
    with pytest.raises(SystemExit, match=advice):
        storage.uploads()


def test_the_stores_library_is_not_loaded_until_a_file_is_wanted(store, tmp_path):
    code = "import sys, django; django.setup(); import config.urls; sys.exit('botocore' in sys.modules)"
    variables = environment(tmp_path, DJANGO_SETTINGS_MODULE="config.settings.installation", **store.settings)
    assert subprocess.run([sys.executable, "-c", code], env=variables, cwd=ROOT, check=False).returncode == 0
