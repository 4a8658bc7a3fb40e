"""The hash chain, and finding what has been altered."""

import io
import json
from functools import partial
from hashlib import sha256
from threading import Event as Signal

import openpyxl
import pytest
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.db import connection, transaction
from django.db.migrations.recorder import MigrationRecorder

from core.accounts.models import User
from core.audit.changes import audited, update
from core.audit.models import ChainHead, Event
from core.audit.services import record
from core.audit.verifying import chain_faults, verify
from core.uploads.models import Upload
from tests.database import at_once, thawed, wait_until_in_the_way
from tests.history import make_history
from tests.pages import link, submit

TAMPERINGS = {
    "UPDATE audit_event SET summary = 'Nothing' WHERE action = 'order.issued'": "has been altered, or one just before",
    "DELETE FROM audit_event WHERE action = 'person.added'": "has been altered, or one just before",
    "DELETE FROM audit_event WHERE id = (SELECT max(id) FROM audit_event)": "The chain should end",
    "UPDATE rpo_entry SET paise = 1 WHERE kind = 'spending'": "(rpo.entry:",
    "UPDATE rpo_entry SET reference = 'Other' WHERE kind = 'payment'": "(rpo.entry:",
    "DELETE FROM rpo_entry WHERE kind = 'payment'": "The bank balance is −₹13,345.67",
    "DELETE FROM rpo_entry WHERE kind = 'spending'": "no longer what the auditor certified",
    "DELETE FROM rpo_consent": "has been removed",
    "UPDATE proceedings_order SET matter = 'Another'": "(proceedings.order:",
    "UPDATE proceedings_orderfile SET content = (SELECT content FROM proceedings_orderfile WHERE kind = 'json' "
    "LIMIT 1)": "(proceedings.orderfile:",
    "UPDATE tariffs_registeredtariff SET levellised = 9": "(tariffs.registeredtariff:",
    "UPDATE rpo_return SET totals = '[]'": "(rpo.return:",
    "UPDATE rpo_categoryposition SET shortfall_kwh = 0": "is not what its returns, deposits and orders give",
    "UPDATE rpo_livedeposit SET state = 'deposited'": "is not what its returns, deposits and orders give",
}


def test_sound_records_pass_and_each_tampering_is_found(people):
    make_history(people)
    lines, is_sound = verify(ChainHead.objects.get().digest)
    assert is_sound, lines
    assert not verify("0" * 64)[1]
    connection.check_constraints()  # PostgreSQL alters no table whose keys are still to be checked
    for statement, fault in TAMPERINGS.items():
        with transaction.atomic():
            with thawed(), connection.cursor() as cursor:
                cursor.execute(statement)
                connection.check_constraints()
            lines, is_sound = verify()
            assert (is_sound, fault in "\n".join(lines)) == (False, True), statement
            transaction.set_rollback(True)
    with thawed():
        assert "has lost the triggers" in "\n".join(verify()[0])

    upload = Upload.objects.first()
    content = upload.content()
    with default_storage.open(upload.file.name, "wb") as file:
        file.write(content.upper())
    assert f"  The file “{upload.name}” ({upload.file.name}) has been altered." in verify()[0]
    default_storage.delete(upload.file.name)
    assert f"  The file “{upload.name}” ({upload.file.name}) is missing." in verify()[0]


def test_awkward_values_hash_the_same_when_read_back(db):
    record(None, "trial", "नाम", large=1e22, small=1e-7, whole=2.0, negative=-0.0, keyed={2: "b", 1: "a"})
    assert list(chain_faults()) == []


def test_events_recorded_at_once_form_one_chain(transactional_db):
    assert all(
        isinstance(each, Event) for each in at_once(*(partial(record, None, "trial", str(n)) for n in range(12)))
    )
    assert list(chain_faults()) == []


@pytest.fixture
def exported(web, django_capture_on_commit_callbacks):
    def export(button, query=""):
        auditor = web("auditor")
        with django_capture_on_commit_callbacks(execute=True):
            job = submit(auditor, f"/audit/{query}", button=button).redirect_chain[-1][0]
        return auditor.get(link(auditor.get(job), "Download")).content

    return export


def test_an_outsider_recomputes_the_exported_chain(exported):
    digest, lines = "", [json.loads(line) for line in exported("Export the whole chain").splitlines()]
    for line in lines:
        digest = sha256(json.dumps([digest, line["event"]], sort_keys=True, separators=(",", ":")).encode()).hexdigest()
        assert digest == line["digest"]
    assert len(lines) > 8


def test_an_auditor_exports_a_search_and_verifies_from_the_page(exported):
    sheet = openpyxl.load_workbook(io.BytesIO(exported("Export these as a workbook", "?search=Licensee"))).active
    assert [row[4] for row in sheet.iter_rows(values_only=True) if row[3] == "person.added"] == [
        "Added Example Licensee Filer as Obligated entity"
    ]
    assert b"The audit chain: sound" in exported("Verify everything")


@pytest.mark.parametrize("command", ["verify", "load_norms", "run_jobs"])
def test_nothing_runs_on_a_database_whose_stored_rows_are_still_to_be_sealed(people, command):
    MigrationRecorder(connection).record_unapplied("config", "0001_seal_stored_rows")
    with pytest.raises(CommandError, match="niyamak upgrade"):
        call_command(command)


@pytest.mark.skipif(connection.vendor == "sqlite", reason="SQLite has one writer at a time.")
def test_a_person_can_be_renamed_while_they_act(transactional_db, staff):
    renamed = Signal()

    def rename():
        with audited():
            update(User.objects.filter(pk=staff.pk), username="renamed")
            renamed.set()
            wait_until_in_the_way()

    def act():
        renamed.wait(30)
        record(staff, "trial", "Did something")

    assert at_once(rename, act) == [None, None]
