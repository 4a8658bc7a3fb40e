"""Email against a real mail server: tries, leases, the administrator's page, and the record of a legal notice."""

import multiprocessing
import re
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from aiosmtpd.smtp import AuthResult
from django.core.exceptions import PermissionDenied
from django.db import connection

from core.accounts.models import Organisation, User
from core.accounts.services import invite, note_new_password
from core.accounts.tasks import send_password_links
from core.audit.models import Event
from core.notifications.models import Email, Notification
from core.notifications.services import notify, retry_email, retry_emails
from core.notifications.tasks import send_email
from core.outbox import LEASE, MOST_TRIES
from core.proceedings.services.steps import take_step
from core.years import as_if, now, today
from tests.mail import MailServer
from tests.pages import link, row, submit, words
from tests.proceedings import relaxation
from tests.processes import until

STAFF, GENERATOR = "staff@example.org", "generator@example.org"


@pytest.fixture
def server(settings):
    with MailServer(settings).running() as running:
        yield running


def tell(person, text="News."):
    return notify([person], text, "/")[0]


def send_when_due():
    with as_if(Email.objects.filter(state="waiting").latest("due_at").due_at):
        return send_email() + send_password_links()


@pytest.mark.parametrize(
    ("stage", "reply", "state"),
    [
        ("at_recipient", "450 Greylisted", "waiting"),
        ("at_recipient", "421 Closing", "waiting"),
        ("at_data", "452 Full", "waiting"),
        ("at_data", "hang up", "waiting"),
        ("at_recipient", "550 No such\0user", "failed"),
        ("at_data", "554 Unwanted", "failed"),
    ],
)
def test_a_refusal_is_for_now_or_for_good_and_holds_back_no_other(people, server, stage, reply, state):
    getattr(server, stage)[STAFF] = reply
    refused, _ = tell(people["staff"]), tell(people["member"])
    assert (send_email(), send_email()) == (1, 0)
    refused.refresh_from_db()
    assert (refused.state, refused.tries) == (state, 1)
    assert ("broke" if reply == "hang up" else reply.replace("\0", " ")) in refused.problem
    getattr(server, stage).clear()
    with as_if(now() + timedelta(minutes=1)):
        assert send_email() == (state == "waiting")
    assert {each["Message-ID"] for each in server.offered if each["To"] == STAFF} <= {refused.message_id}


def test_the_wait_doubles_up_to_an_hour_and_the_last_try_fails(staff, server):
    server.at_recipient[STAFF] = "451 Later"
    email, waits = tell(staff), []
    for _ in range(8):
        before = email.due_at
        send_when_due()
        email.refresh_from_db()
        waits.append((email.due_at - before) / timedelta(minutes=1))
    assert waits == [1, 2, 4, 8, 16, 32, 60, 60]
    Email.objects.update(tries=MOST_TRIES - 1)
    send_when_due()
    assert Email.objects.get(state="failed").problem == "Given up after 100 tries. The mail server answered 451 Later"


def test_all_waits_while_the_mail_server_is_down_and_goes_when_it_is_back(staff, settings):
    server, emails = MailServer(settings), [tell(staff) for _ in range(4)]
    Email.objects.filter(pk=emails[-1].pk).update(tries=MOST_TRIES - 1)
    assert (send_email(), send_email(), send_when_due()) == (0, 0, 0)
    found = Email.objects.filter(problem__contains="cannot be reached").values_list("state", "tries")
    assert list(found) == [("failed", MOST_TRIES), *[("waiting", 2)] * 3]
    with server.running():
        assert send_when_due() == 3
    assert [each["Message-ID"] for each in server.taken] == [each.message_id for each in emails[:3]]


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_wrong_password_for_the_mail_server_fails_no_message(staff, settings):
    server = MailServer(settings)
    settings.EMAIL_HOST_USER, settings.EMAIL_HOST_PASSWORD = "niyamak", "mistyped"
    tell(staff)
    with server.running(auth_require_tls=False, authenticator=lambda *_: AuthResult(success=False, handled=False)):
        send_email()
    assert "refused our user name or password (535)" in Email.objects.get(state="waiting").problem


def test_a_killed_workers_message_goes_again_and_workers_at_once_double_nothing(transactional_db, people, server):
    def work(_):
        try:
            return send_email()
        finally:
            connection.close()

    Notification.objects.bulk_create(Notification(user=people["staff"], awaits_email=True) for _ in range(20))
    server.stalls = True
    connection.close()
    worker = multiprocessing.get_context("fork").Process(target=send_email)
    worker.start()
    try:
        [cut_off] = until(lambda: server.offered[:], "the first message")
    finally:
        worker.kill()
        worker.join()
        server.stalls = False
    with ThreadPoolExecutor(4) as pool:
        assert sum(pool.map(work, range(4))) == 19
    with as_if(now() + LEASE):
        assert send_email() == 1
    offered = [each["Message-ID"] for each in server.offered]
    assert (len(offered), len(set(offered)), offered[-1]) == (21, 20, cut_off["Message-ID"])
    assert not Email.objects.unsent().exists()


def test_what_the_first_release_left_waiting_goes_once(staff, server):
    Notification.objects.create(user=staff, text="Old news.", url="/", awaits_email=True)
    Notification.objects.create(user=staff, text="Sent long ago.", url="/")
    User.objects.filter(pk=staff.pk).update(awaits_link=True)
    assert [send_email() + send_password_links() for _ in range(2)] == [2, 0]
    assert [each["Subject"] for each in server.taken] == ["Old news.", "Choose your password for Niyamak"]


def test_a_password_link_is_kept_nowhere_even_if_the_mail_server_quotes_it(people, staff, server, caplog):
    server.at_data[STAFF] = "451 Suspect: {body}"
    for _ in range(2):
        invite(people["admin"], staff)
        send_password_links()
    assert len({each["Message-ID"] for each in server.offered}) == 1
    secret = re.search(r"/password/\w+/([\w-]+)/", server.offered[-1].get_content())[1]
    assert secret not in f"{list(Email.objects.values())} {list(Event.objects.values())} {caplog.text}"
    assert Email.objects.get().problem == "The mail server answered 451"
    note_new_password(staff)
    assert not Email.objects.exists()


def test_nothing_goes_to_someone_whose_access_has_ended(people, staff, server):
    tell(staff)
    invite(people["admin"], staff)
    User.objects.filter(pk=staff.pk).update(is_active=False)
    assert send_email() + send_password_links() == 0
    assert list(Email.objects.values_list("state", "problem")) == [("failed", "This person's access has ended.")] * 2


def test_the_administrator_sees_what_waits_and_what_failed_and_has_it_tried_again(people, server, web, api):
    server.at_recipient |= {STAFF: "550 No such user", GENERATOR: "450 Later"}
    failed, waiting, sent = (tell(people[name], "A private matter.") for name in ("staff", "generator", "member"))
    send_email()
    page, admin = web("admin").get("/notifications/outbox/"), api("admin")
    assert "1 waiting, 1 failed" in words(page)
    assert row(page, people["staff"].name)[1:3] == ["Failed 1 try", "The mail server answered 550 No such user"]
    listed = admin.get("/api/v1/emails/").json()["results"]
    assert [(each["id"], each["state"]) for each in listed] == [(waiting.pk, "waiting"), (failed.pk, "failed")]
    assert "private" not in words(page) + str(listed)

    assert admin.post(f"/api/v1/emails/{sent.pk}/retry/").status_code == 409
    assert admin.post("/api/v1/emails/retry/", {"state": "sent"}).status_code == 400
    for retry, what in ((retry_email, failed), (retry_emails, {"state": "failed"})):
        with pytest.raises(PermissionDenied):
            retry(people["staff"], what)
    server.at_recipient.pop(GENERATOR)
    User.objects.filter(email=STAFF).update(email="corrected@example.org")
    assert admin.post(f"/api/v1/emails/{waiting.pk}/retry/").status_code == 202
    submit(web("admin"), "/notifications/outbox/", button="Try all that failed again")
    assert send_email() == 2
    assert (server.taken[-1]["To"], server.taken[-1]["Message-ID"]) == ("corrected@example.org", failed.message_id)
    assert Event.objects.filter(action="email.retried", actor=people["admin"]).count() == 2
    assert "Nothing is waiting" in words(web("admin").get("/notifications/outbox/"))


def test_a_legal_notice_records_once_whether_the_mail_server_took_it(people, server, web, api):
    home = relaxation(people).get_absolute_url()

    def shown():
        [notice] = api("staff").get(f"/api/v1{home}notices/").json()["results"]
        assert api("staff").get(f"/api/v1{home}").json()["notices"] == {notice["outcome"]: 1}
        return notice["outcome"], Event.objects.filter(action__startswith="notice.").count()

    server.at_recipient[GENERATOR] = "450 Later"
    assert (send_when_due(), send_when_due(), shown()) == (1, 0, ("waiting", 0))
    server.at_recipient[GENERATOR] = "550 No such user"
    assert (send_when_due(), shown()) == (0, ("not_taken", 1))
    assert "550 No such user" in row(web("staff").get(home), people["generator"].name)[1]
    server.at_recipient.clear()
    retry_emails(people["admin"], {"state": "failed"})
    assert (send_email(), send_email(), shown()) == (2, 0, ("taken", 2))
    said = Event.objects.get(action="notice.taken").details
    assert (said["address"], said["message_id"]) == (GENERATOR, server.taken[-1]["Message-ID"])

    Email.objects.update(state="failed", problem="Altered behind the product's back.")
    assert shown() == ("taken", 2)
    seen = ["Taken by the mail server" in words(web(who).get(home)) for who in ("generator", "auditor", "admin", None)]
    assert seen == [True, True, False, False]
    assert api().get(f"/api/v1/public{home}").json()["notices"] == {}


def test_a_notice_that_cannot_be_emailed_says_why_and_a_party_sees_only_its_own(people, settings, web, api):
    proceeding = relaxation(people)
    home = proceeding.get_absolute_url()
    proceeding.respondents.add(people["licensee"].organisation, Organisation.objects.create(name="Absent Limited"))
    User.objects.filter(username="licensee").update(email="")
    for sends in (True, False):
        settings.SENDS_EMAIL = sends
        take_step(people["staff"], proceeding, "extend_notice", {"last_date": today(), "remarks": f"{sends}"})
    counts = api("staff").get(f"/api/v1{home}").json()["notices"]
    assert counts == {"waiting": 2, "no_address": 1, "no_account": 2, "no_server": 2}
    own = api("licensee").get(f"/api/v1{home}notices/").json()["results"]
    assert [each["outcome"] for each in own] == ["no_server", "no_address"]
    page = web("staff").get(link(web("staff").get(home), "Not sent: no account"))
    assert (words(page).count("Absent Limited"), GENERATOR in words(page)) == (2, False)
