"""A State too large to re-assess in one transaction."""

from datetime import timedelta
from io import BytesIO
from threading import Event as Signal
from zipfile import ZipFile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.db import connection

from core.audit.changes import audited
from core.audit.models import Event
from core.audit.verifying import verify
from core.errors import Conflict, InputError
from core.jobs.models import Job
from core.jobs.tasks import run_job, tend_jobs
from core.years import now
from rpo.exports.reports import ENTITY_STATEMENT
from rpo.models import Adoption, BookState, Entity, Position, StoredRegime
from rpo.selectors.fresh import BATCH, not_current
from rpo.services import law
from rpo.services.entities import extend_deadline, import_entities
from rpo.services.jobs import ask_for_job, catch_up_unattended
from rpo.services.locks import Shared, locked
from rpo.services.positions import catch_up, mark_not_current, publish, reassess_all, stale_positions
from rpo.services.reports import ask_for_audit_pack
from tests import proceedings
from tests.database import at_once, wait_until_in_the_way
from tests.pages import submit, words
from tests.rpo.books import lines, lot

LIKE_TRIPURA = {"slug": "amended", "title": "Amended", "total_only_for": ["captive"]}


def listing(count, name="Example Works"):
    rows = (f"{name} {number},Open access consumer,2025-04-01" for number in range(count))
    return "\n".join(["Name,Kind,Obligated from", *rows]).encode()


@pytest.fixture
def large(books):
    import_entities(books.agency, listing(BATCH + 1))
    books.file(books.captive, "2018-19", 1000, solar=10)
    books.amended = law.add_regime(books.staff, StoredRegime.objects.get(slug="tripura-2015").document | LIKE_TRIPURA)
    return books


def adopt(books, year="2018-19", regime=None, **how):
    return law.adopt(books.staff, regime or books.amended, {"first_year": year}, **how)


class Killed(BaseException):
    pass


def kill(share):
    raise Killed


def test_until_an_entity_is_reassessed_pages_say_so_and_nothing_is_decided_on_it(large, web, api):
    proceeding = large.compliance()
    proceedings.give_notice(large.people, proceeding)
    adopt(large, wait=False)
    assert not_current().count() == BATCH + 3
    for url in ("/rpo/", "/rpo/reports/defaulters/"):
        assert f"and {BATCH - 2} more" in words(web("agency").get(url))
    own = words(web("captive").get("/"))
    assert (f"not yet current for: {large.captive.name}." in own, large.licensee.name in own) == (True, False)
    assert "not yet current" in str(api("auditor").get("/api/v1/rpo/reports/defaulters/").json())
    with pytest.raises(Conflict, match="being re-assessed"):
        proceedings.issue(large.people, proceeding)
    assert publish(large.staff, large.licensee, {"year": "2018-19"}).position.regime == large.amended

    large.submit(large.captive, "2019-20", lines("2019-20", 50))
    assert "not yet current" not in words(web("captive").get("/"))
    assert verify()[1]


def test_a_file_says_what_was_not_current_at_the_moment_that_it_shows(books):
    mark_not_current(Entity.objects.all())
    job = ask_for_audit_pack(books.staff, {"year": "2018-19"})
    catch_up()
    run_job(job.pk)
    job.refresh_from_db()
    with ZipFile(BytesIO(job.content())) as pack:
        assert b"not yet current" in pack.read("README.txt")
        for report in ("defaulters", ENTITY_STATEMENT):
            assert b"not yet current" in ZipFile(pack.open(f"reports/{report}.xlsx")).read("xl/worksheets/sheet1.xml")


def test_an_extension_must_move_a_deadline_though_the_entity_awaits_reassessment(books):
    Position.objects.filter(entity=books.licensee, year="2019-20").update(digest="of an older law")
    mark_not_current(Entity.objects.all())
    said = {"period": "2018-19:Q1", "entity": books.licensee.pk, "due_on": "2018-07-01", "reason": "Floods."}
    with pytest.raises(InputError, match="changes no deadline"):
        extend_deadline(books.staff, said)


def test_work_that_is_cut_off_is_taken_up_where_it_stopped(large):
    adopt(large, wait=False)
    with pytest.raises(Killed):
        catch_up(kill)
    assert not_current().count() == 3
    catch_up_unattended()
    assert (not_current().count(), list(stale_positions())) == (0, [])
    assert set(Position.objects.filter(replaced_at=None).values_list("regime", flat=True)) == {large.amended.pk}


def test_a_law_that_does_not_fit_what_is_filed_during_its_check_is_refused(large):
    """The captive user has 5 MW, so a threshold of 10 would leave its returns with no year."""
    document = large.amended.document | {"slug": "exempting", "least_captive_mw": 10}
    exempting, late = law.add_regime(large.staff, document), []

    def file_meanwhile(share):
        if not late:
            late.append(large.submit(large.captive, "2019-20", lines("2019-20", 50)))

    with pytest.raises(InputError, match="has records for 2019-20"):
        adopt(large, "2019-20", exempting, progress=file_meanwhile)
    assert (Adoption.objects.count(), not_current().count()) == (1, 0)


def test_reassessing_all_sees_a_changed_fact_or_position(large):
    assert reassess_all() == 0
    Entity.objects.filter(pk=large.licensee.pk).update(kind="open_access")
    Position.objects.filter(entity=large.captive, replaced_at=None, year="2018-19").update(digest="other")
    assert reassess_all() == 1 + large.licensee.positions.filter(replaced_at=None).count()


def test_pages_start_jobs_and_the_older_routes_wait(large, web, api, django_capture_on_commit_callbacks):
    staff = web("staff")
    with django_capture_on_commit_callbacks(execute=True):
        page = submit(staff, "/rpo/regimes/amended/adopt/?first_year=2019-20", button="Adopt this regime")
    assert "Waiting its turn" in words(page)
    assert "is adopted from 2019-20. It is finished." in words(staff.get(page.redirect_chain[-1][0]))
    assert (Adoption.objects.count(), not_current().count()) == (2, 0)

    assert api("staff").delete("/api/v1/rpo/adoptions/2019-20/").status_code == 204
    assert (not_current().count(), list(stale_positions())) == (0, [])
    with django_capture_on_commit_callbacks(execute=True):
        asked = {"kind": "trial", "regime": "amended", "adoption": {"first_year": "2018-19"}}
        job = api("member").post("/api/v1/rpo/jobs/", asked).json()
    assert api("member").get(f"/api/v1/jobs/{job['id']}/file/").content[:2] == b"PK"
    assert api("member").post("/api/v1/rpo/jobs/", asked | {"kind": "adoption"}).status_code == 403


def test_a_job_that_is_killed_after_adopting_does_not_adopt_again(large):
    job = ask_for_job(large.staff, {"kind": "adoption", "regime": "amended", "adoption": {"first_year": "2018-19"}})
    adopt(large, wait=False)
    Job.objects.update(state="running", tries=1, outcome="Adopted.", heard_at=now() - timedelta(hours=1))
    tend_jobs()
    job.refresh_from_db()
    assert (job.state, not_current().count()) == ("done", 0)
    assert Event.objects.filter(action="regime.adopted", subject_id=large.amended.pk).count() == 1


def test_a_job_stops_at_its_time_limit_with_nothing_half_done(large, settings):
    settings.JOB_TIME_LIMIT = timedelta(0)
    job = ask_for_job(large.staff, {"kind": "adoption", "regime": "amended", "adoption": {"first_year": "2019-20"}})
    run_job(job.pk)
    job.refresh_from_db()
    assert (job.state, "limit of 0 minutes" in job.failure, Adoption.objects.count()) == ("failed", True, 1)


def test_an_extension_for_all_must_move_a_deadline(large):
    with pytest.raises(InputError, match="changes no deadline"):
        extend_deadline(large.staff, {"period": "2018-19:Q1", "due_on": "2018-07-01", "reason": "Floods."})
    extend_deadline(large.staff, {"period": "2018-19:Q1", "due_on": "2018-12-01", "reason": "Floods."})
    assert str(large.position(large.licensee, "2018-19").calendar[0].due_on) == "2018-12-01"


def test_a_long_list_is_registered_whole_or_not_at_all_and_a_job_assesses_it(books, api):
    def send(content):
        return api("agency").post(
            "/api/v1/rpo/jobs/entity-import/", {"file": SimpleUploadedFile("list.csv", content)}, format="multipart"
        )

    taken = f"\n{books.captive.name.upper()},Open access consumer,2025-04-01".encode()
    assert f"A{BATCH + 3}" in str(send(listing(BATCH + 1) + taken).json())
    assert Entity.objects.count() == 2
    reply = send(listing(BATCH + 1)).json()
    assert (reply["registered"], not_current().count()) == (BATCH + 1, BATCH + 1)
    run_job(reply["job"]["id"])
    assert not Entity.objects.filter(positions=None).exists()
    assert verify()[1]


def test_the_warnings_of_an_import_stay_until_its_job_is_finished(books, web):
    agency, content = web("agency"), listing(BATCH + 1).replace(b"from", b"from,Remarks", 1)
    url = agency.post("/rpo/entities/import/", {"file": SimpleUploadedFile("list.csv", content)}).url
    shown = ["was not read" in words(agency.get(url)) for _ in range(2)]
    Job.objects.update(state="done")
    assert shown + ["was not read" in words(agency.get(url)) for _ in range(2)] == [True, True, True, False]


def test_an_upgrade_that_was_cut_off_after_migrating_completes_and_only_once(transactional_db, books):
    BookState.objects.all().delete()
    Position.objects.filter(entity=books.captive, year="2018-19").update(digest="of an older engine")
    for _ in range(2):
        call_command("upgrade", verbosity=0)
    assert not Position.objects.filter(replaced_at=None, digest="of an older engine").exists()
    assert Event.objects.filter(action="installation.upgraded").count() == 1


def test_locks_out_of_order_are_a_fault_on_either_database(books):
    with locked(books.captive, Shared.FUND), locked(books.captive):
        for later in ((books.licensee,), (Shared.NAMES,), ()):
            with pytest.raises(RuntimeError, match="out of order"), locked(*later):
                pass


@pytest.mark.skipif(connection.vendor == "sqlite", reason="SQLite has one writer at a time.")
def test_one_entitys_lock_does_not_stop_anothers_filing(transactional_db, books):
    held, filed = Signal(), Signal()

    def hold():
        with locked(books.licensee, Shared.FUND):
            held.set()
            return filed.wait(30)

    def file():
        held.wait(30)
        books.submit(books.captive, "2018-19", lines("2018-19", 50))
        books.deposit(books.captive, lot())
        filed.set()

    assert at_once(hold, file) == [True, None]


@pytest.mark.skipif(connection.vendor == "sqlite", reason="It needs to see that the change of law is waiting.")
def test_a_law_is_checked_though_the_state_grows_large_while_it_waits(transactional_db, books):
    books.submit(books.captive, "2019-20", lines("2019-20", 50))
    document = StoredRegime.objects.get(slug="tripura-2015").document | {"slug": "exempting", "least_captive_mw": 10}
    exempting, imported = law.add_regime(books.staff, document), Signal()

    def grow():
        with audited():
            import_entities(books.agency, listing(BATCH + 1), wait=False)
            imported.set()
            wait_until_in_the_way()

    def exempt():
        imported.wait(30)
        law.adopt(books.staff, exempting, {"first_year": "2019-20"}, wait=False)

    assert "has records for 2019-20" in str(at_once(grow, exempt)[1])
