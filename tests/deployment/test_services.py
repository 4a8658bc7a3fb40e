"""The deployment at work, and then with each of its parts killed in the middle of something."""

import io
import re
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection
from json import dumps
from zipfile import ZipFile

import pytest
import requests

from tests.deployment.stack import FROM_THE_PROXY, HOST, deployed
from tests.processes import until
from tests.rpo.books import DECLARED
from tests.servers import PASSWORD

# A filing's last write is to the audit chain, and an audit pack reads the auditor's reports halfway through.
CHAIN, AUDITS = "audit_chainhead", "rpo_auditreport"


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    with deployed(tmp_path_factory.mktemp("deployment")) as stack:
        yield stack


@pytest.fixture
def stack(installed):
    installed.start()
    return installed


def ready_to_file(stack):
    return stack.filers.pop().prepare(stack.webs[0])


def traces_of(stack, filer):
    """How many returns, drafts, notices of receipt and audit events the filer has."""
    own = f"FROM rpo_return WHERE entity_id = {filer.entity}"
    person = f"(SELECT id FROM accounts_user WHERE email = '{filer.email}')"
    [counts] = stack.db.rows(
        f"""SELECT (SELECT count(*) {own}),
        (SELECT count(*) FROM rpo_draftreturn WHERE entity_id = {filer.entity}),
        (SELECT count(*) FROM notifications_notification WHERE user_id = {person} AND text LIKE '%receipt%'),
        (SELECT count(*) FROM audit_event WHERE actor_id = {person} AND action = 'return.submitted')"""
    )
    return counts


NOT_FILED, FILED_ONCE = (0, 1, 0, 0), (1, 0, 1, 1)


def assert_sound(stack, acknowledged):
    stored = dict(stack.db.rows("SELECT entity_id, receipt FROM rpo_return ORDER BY id"))
    for filer, receipt in acknowledged.items():
        assert (stored[filer.entity], traces_of(stack, filer)) == (receipt, FILED_ONCE)
    assert [int(re.match(r"RET-(\d+)", each)[1]) for each in stored.values()] == list(range(1, len(stored) + 1))
    assert "FAULTY" not in stack.run(["niyamak", "verify"])


def receipt_of(reply):
    assert reply.status_code == 201, reply.text
    return reply.json()["receipt"]


def tend_jobs_without_waiting(stack):
    stack.run(["niyamak", "run_jobs"], NIYAMAK_JOB_SILENCE="0")


def test_every_health_check_passes(stack):
    for name in stack.services.keys() - {"upgrade"}:
        until(lambda name=name: stack.is_healthy(name), f"{name} to be healthy")


def test_behind_the_proxy_everything_is_https_and_a_session_works_on_either_server(stack):
    first, second = stack.webs
    plain = first.ask("GET", "/accounts/login/", headers={"Host": HOST})
    assert (plain.status_code, plain.headers["Location"]) == (301, f"https://{HOST}/accounts/login/")
    assert first.ask("GET", "/", headers=FROM_THE_PROXY | {"Host": "other.example.org"}).status_code == 400
    assert first.ask("GET", "/static/css/base.css").status_code == 200
    page = first.ask("GET", "/accounts/login/")
    assert "max-age=31536000" in page.headers["Strict-Transport-Security"]
    token = page.cookies["csrftoken"]
    form = {"username": "auditor", "password": PASSWORD, "csrfmiddlewaretoken": token}
    browser = FROM_THE_PROXY | {"Origin": f"https://{HOST}", "Cookie": f"csrftoken={token}"}
    signed_in = second.ask("POST", "/accounts/login/", headers=browser, data=form)
    assert [cookie.secure for cookie in signed_in.cookies] == [True, True]
    session = FROM_THE_PROXY | {"Cookie": f"sessionid={signed_in.cookies['sessionid']}"}
    assert first.ask("GET", "/audit/", headers=session).status_code == 200


def test_a_file_sent_to_one_web_server_is_read_from_the_other(stack):
    (first, second), filer, content = stack.webs, ready_to_file(stack), b"%PDF-1.4 A meter log"
    form = {"data": {"description": "Log"}, "files": {"file": ("log.pdf", content)}}
    [evidence] = first.ask("POST", f"{filer.draft}evidence/", filer.token, **form).json()["evidence"]
    path = f"/api/v1/rpo/returns/{filer.submit(first).json()['id']}/evidence/{evidence['upload']}/"
    assert second.ask("GET", path, filer.token).content == content


def test_a_job_shows_its_progress_and_gives_its_file(stack):
    with stack.db.locking(AUDITS):
        job = stack.ask_for_audit_pack()
        stack.db.wait_until_blocked(AUDITS)
        midway = stack.job(job)
    assert midway["state"] == "running"
    assert 0 < midway["percent"] < 100
    assert stack.ended(job)["percent"] == 100
    pack = stack.webs[1].ask("GET", f"{job}file/", stack.tokens["auditor"]).content
    assert "SHA256SUMS" in ZipFile(io.BytesIO(pack)).namelist()


def test_email_leaves_through_the_worker_and_only_after_the_commit(stack):
    filer = ready_to_file(stack)
    stack.worker.stop()
    receipt = receipt_of(filer.submit(stack.webs[0]))
    uncommitted = ready_to_file(stack)
    assert stack.mailbox.of(filer) == []
    with ThreadPoolExecutor() as pool, stack.db.locking(CHAIN, "EXCLUSIVE"):
        pool.submit(uncommitted.submit, stack.webs[0])
        stack.db.wait_until_blocked(CHAIN)
        stack.worker.start()
        [email] = until(lambda: stack.mailbox.of(filer), "the receipt")
        assert stack.mailbox.of(uncommitted) == []
    assert email["From"] == "registry@example.org"
    assert receipt in email.get_content()
    assert f"https://{HOST}/rpo/returns/" in email.get_content()
    until(lambda: stack.mailbox.of(uncommitted), "the second receipt")


def test_killing_a_web_server_during_filings_loses_and_doubles_nothing(stack):
    (doomed, other), (early, unheard, *cut_off) = stack.webs, [ready_to_file(stack) for _ in range(5)]
    receipts = {early: receipt_of(early.submit(doomed))}
    # This one is committed, but its sender never reads the reply.
    with closing(HTTPConnection(doomed.address.removeprefix("http://"))) as line:
        headers = FROM_THE_PROXY | {"Authorization": f"Bearer {unheard.token}", "Content-Type": "application/json"}
        line.request("POST", f"{unheard.draft}submission/", dumps(DECLARED), headers)
        until(lambda: traces_of(stack, unheard) == FILED_ONCE, "the commit")
    with ThreadPoolExecutor() as pool, stack.db.locking(CHAIN, "EXCLUSIVE"):
        attempts = [pool.submit(each.submit, doomed) for each in cut_off]
        stack.db.wait_until_blocked(CHAIN)
        doomed.stop()
    assert all(isinstance(each.exception(), requests.ConnectionError) for each in attempts)
    assert [traces_of(stack, each) for each in cut_off] == [NOT_FILED] * 3

    doomed.start()
    again = unheard.submit(other)
    assert again.status_code == 409
    receipts[unheard] = re.search(r"RET-\d+ of \d+", again.text)[0]
    with ThreadPoolExecutor() as pool:
        for filer in cut_off:
            filed, refused = sorted(pool.map(filer.submit, stack.webs), key=lambda reply: reply.status_code)
            receipts[filer] = receipt_of(filed)
            assert (refused.status_code, receipts[filer] in refused.text) == (409, True)
    assert_sound(stack, receipts)


def test_a_job_outlives_one_killed_worker_and_fails_visibly_after_two(stack):
    def cut_off(begin):
        with stack.db.locking(AUDITS):
            begun = begin()
            stack.db.wait_until_blocked(AUDITS)
            stack.worker.stop()
        stack.worker.start()
        return begun

    job = cut_off(stack.ask_for_audit_pack)
    assert stack.job(job)["state"] == "running"
    tend_jobs_without_waiting(stack)
    assert stack.ended(job)["state"] == "done"

    job = cut_off(stack.ask_for_audit_pack)
    cut_off(lambda: tend_jobs_without_waiting(stack))
    tend_jobs_without_waiting(stack)
    assert (stack.job(job)["state"], stack.job(job)["failure"]) == ("failed", "It was cut off twice. Ask again.")


def test_filing_works_without_the_broker_and_the_schedule_catches_up(stack):
    stack.redis.stop()
    assert (stack.is_healthy("redis"), stack.is_healthy("web")) == (False, True)
    filers = [ready_to_file(stack) for _ in stack.webs]
    receipts = {filer: receipt_of(filer.submit(web)) for filer, web in zip(filers, stack.webs, strict=True)}
    job = stack.ask_for_audit_pack()
    assert stack.job(job)["state"] == "waiting"

    stack.redis.start()
    stack.bring_the_schedule_forward()
    assert stack.ended(job)["state"] == "done"
    until(lambda: all(map(stack.mailbox.of, filers)), "the receipts")
    assert [len(stack.mailbox.of(each)) for each in filers] == [1, 1]
    assert_sound(stack, receipts)


def test_a_database_crash_is_reported_and_everything_carries_on_after_it(stack):
    web, early, cut_off = stack.webs[0], ready_to_file(stack), ready_to_file(stack)
    receipts = {early: receipt_of(early.submit(web))}
    with ThreadPoolExecutor() as pool, stack.db.locking(AUDITS):
        job = stack.ask_for_audit_pack()
        stack.db.wait_until_blocked(AUDITS)
        with stack.db.locking(CHAIN, "EXCLUSIVE"):
            attempt = pool.submit(cut_off.submit, web)
            stack.db.wait_until_blocked(CHAIN)
            stack.db.stop()
    for reply in (attempt.result(), cut_off.submit(web), web.ask("GET", "/")):
        assert (reply.status_code, "Try again in a minute" in reply.text) == (503, True)
    assert (stack.is_healthy("db"), stack.is_healthy("web")) == (False, False)

    stack.db.start()
    assert stack.is_healthy("web")
    assert traces_of(stack, cut_off) == NOT_FILED
    receipts[cut_off] = receipt_of(cut_off.submit(web))
    until(lambda: stack.mailbox.of(cut_off), "the receipt")
    tend_jobs_without_waiting(stack)
    assert stack.ended(job)["state"] == "done"
    assert_sound(stack, receipts)
