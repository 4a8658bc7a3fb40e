"""Documents and comments on the file of a proceeding, and the notifications that follow its steps."""

from datetime import timedelta

import pytest
from django.core.files.base import ContentFile
from django.db import transaction

from core.notifications.services import notify
from core.proceedings.models import Comment, Paper
from core.uploads.services import MAX_BYTES
from core.years import as_if, today
from tests.pages import errors, link, soup, submit, words
from tests.proceedings import pdf, relaxation


@pytest.fixture
def home(people):
    return relaxation(people).get_absolute_url()


@pytest.mark.parametrize(
    ("name", "content", "why"),
    [
        ("page.html", b"<script>", "not accepted"),
        ("program.pdf", b"MZ", "not really a .pdf"),
        ("scan.pdf", b"%PDF-" + bytes(MAX_BYTES), "larger than 20 MB"),
    ],
    ids=["kind", "content", "size"],
)
def test_a_document_is_limited_in_kind_and_size(web, home, name, content, why):
    page = submit(web("generator"), f"{home}documents/new/", {"description": "x", "file": ContentFile(content, name)})
    assert why in errors(page)[0]
    assert not Paper.objects.exists()


def test_a_document_is_served_as_a_download_and_only_to_those_in_the_matter(web, home):
    page = submit(web("generator"), f"{home}documents/new/", {"description": "Report", "file": pdf("प्रतिवेदन; 1.pdf")})
    reply = web("auditor").get(link(page, "Report"))
    assert reply.content == b"%PDF-1.4 an example"
    assert reply["Content-Disposition"].startswith("attachment; filename*=utf-8''%E0")
    assert [web(who).get(link(page, "Report")).status_code for who in (None, "licensee", "admin")] == [302, 404, 404]


def test_a_comment_stays_text_keeps_its_email_private_and_can_be_withheld(web, home):
    said = {"name": "<b>A</b>", "email": "visitor@example.org", "text": "<script>alert(1)</script> {{ 7 }}"}
    page = submit(web(), f"{home}comments/new/", said)
    assert "<script>alert(1)</script> {{ 7 }}" in words(page)
    assert not soup(page).select("script, main b")
    assert "visitor@" not in words(page) + str(web().get(f"/api/v1/public{home}comments/").json())
    submit(web("staff"), link(web("staff").get(home), "Withhold"), {"reason": "Abuse."})
    assert ["alert" in words(web(who).get(home)) for who in (None, "auditor")] == [False, True]


def test_comments_are_rate_limited_and_end_with_the_last_date(api, home):
    def send(number, **address):
        return (
            api().post(f"/api/v1/public{home}comments/", {"name": "A", "text": f"No. {number}"}, **address).status_code
        )

    assert [send(number) for number in (1, 1, 2, 3, 4, 5, 6)] == [201] * 6 + [429]
    assert send(6, HTTP_X_FORWARDED_FOR="192.0.2.9") == 429
    assert send(6, REMOTE_ADDR="192.0.2.9") == 201
    with as_if(today() + timedelta(1)):
        assert send(7) == 400
    assert Comment.objects.count() == 6


def test_a_step_is_told_in_the_app_and_by_email_after_commit(
    people, web, mailoutbox, django_capture_on_commit_callbacks
):
    with django_capture_on_commit_callbacks(execute=True):
        home = relaxation(people).get_absolute_url()
        assert mailoutbox == []
    assert [mail.to for mail in mailoutbox] == [["staff@example.org"], *[["generator@example.org"]] * 2]
    assert home in mailoutbox[-1].body
    filer = web("generator")
    assert words(filer.get("/notifications/")).count("New") == 2
    assert "New" not in words(submit(filer, "/notifications/"))


def test_nothing_is_sent_for_a_change_that_is_rolled_back(transactional_db, people, mailoutbox):
    with transaction.atomic():
        notify([people["staff"]], "Never.", "/")
        transaction.set_rollback(True)
    notify([people["staff"]], "Line one\nBcc: nobody@example.org", "/")
    assert [(mail.subject, mail.bcc) for mail in mailoutbox] == [("Line one Bcc: nobody@example.org", [])]
