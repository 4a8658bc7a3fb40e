"""How often one visitor may use the public calculators."""

import io
from datetime import timedelta

import pytest
from django.apps import apps
from django.core.management import call_command
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext
from knox.models import AuthToken

from core.backups.format import tables_in
from core.limits import services
from core.limits.marks import computes
from core.limits.models import Tally
from core.limits.services import take_turn
from core.years import as_if, now
from tests.database import at_once
from tests.pages import words
from tests.routes import ALLOWED, routes
from tests.servers import client, run, serving

API, FILES = "/api/v1/public/calculators/tariff/", "/api/v1/public/calculators/pooled-cost/"
PAGE, FORM = "/economics/appraisal/", "/rpo/calculators/pooled-cost/"
# What anyone may open that is no calculator. A new public route is listed here, or is marked as one.
ORDINARY = """
    tariffs:standard-method api:standard-method
    home health api-schema api-docs accounts:login accounts:logout accounts:choose-password accounts:forgotten-password
    tariffs:regulations tariffs:regulation tariffs:class tariffs:export tariffs:compare tariffs:choose-year
    tariffs:series-list tariffs:series tariffs:export-series tariffs:in-force tariffs:studies
    orders:register orders:order orders:file
    proceedings:list proceedings:proceeding proceedings:petition proceedings:comment
    rpo:published rpo:one-published rpo:regimes rpo:regime rpo:export-regime rpo:calculators
    api:public-commission api:public-regulations api:public-regulation api:compare-regulations api:public-series-list
    api:public-series api:tariff-in-force api:orders api:order api:order-file api:public-proceedings
    api:public-proceeding api:comments api:public-regimes api:adoptions api:published api:regime-file api:one-published
    api:regime-corrections
"""


@pytest.fixture(autouse=True)
def _small_limits(settings):
    settings.UPLOADS_A_MINUTE, settings.CALCULATIONS_A_MINUTE = 1, 2
    with as_if(now()):
        yield


def ask(visitor, **headers):
    return visitor.post(API, {}, content_type="application/json", **headers)


def refusals(visitor, times, **headers):
    return [ask(visitor, **headers).status_code == 429 for _ in range(times)]


def upload(visitor, url):
    return visitor.post(url, {"file": io.BytesIO(b"Source,Energy")})


def test_every_public_calculator_is_limited_and_nothing_else_is():
    public = {name for name, people in ALLOWED.items() if None in people}
    assert {name for name, _, view in routes() if computes(view, "POST")} == public - set(ORDINARY.split())


def test_pages_and_the_api_share_a_limit_and_each_refuses_in_its_own_way(web):
    assert (web().get(PAGE).status_code, ask(web()).status_code) == (200, 400)
    with as_if(now() + timedelta(seconds=20.5)):
        page, reply = web().get(PAGE), ask(web())
    message = "Too many calculations: the calculators take 2 a minute from one visitor. Try again in 40 seconds."
    assert reply.json() == {"errors": [{"field": "", "message": message}]}
    assert f"Wait a moment {message}" in words(page)
    for refused in (page, reply):
        assert (refused.status_code, refused["Retry-After"]) == (429, "40")
        assert "no-store" in refused["Cache-Control"]


def test_refused_requests_write_nothing_and_do_not_lengthen_the_wait(web):
    assert refusals(web(), 3) == [False, False, True]
    with as_if(now() + timedelta(seconds=59.9)), CaptureQueriesContext(connection) as queries:
        assert ask(web())["Retry-After"] == "1"
    assert [query["sql"].split()[0] for query in queries] == ["SELECT"]
    with as_if(now() + timedelta(seconds=60)):
        assert refusals(web(), 3) == [False, False, True]
    assert Tally.objects.count() == 1


@pytest.mark.parametrize("url", [FORM, FILES, PAGE])
@pytest.mark.parametrize("who", [None, "licensee"])
def test_a_file_is_refused_unread_and_has_a_limit_of_its_own(people, url, who):
    visitor = Client(enforce_csrf_checks=True)
    visitor.cookies["csrftoken"] = "a" * 32  # with this, the CSRF check reads the body
    if who:
        visitor.force_login(people[who])
    assert upload(visitor, url).wsgi_request._read_started
    refused = upload(visitor, url)
    assert (refused.status_code, refused.wsgi_request._read_started) == (429, False)
    assert visitor.get(PAGE).status_code == 200


def test_someone_past_both_limits_still_reads_signs_in_and_files(books, web):
    draft = f"/api/v1/rpo/entities/{books.licensee.pk}/drafts/2018-19:Q1/upload/"
    for visitor in (web(), filer := web("licensee")):
        assert refusals(visitor, 3)[-1]
        assert [upload(visitor, FORM).status_code for _ in range(2)] == [200, 429]
        assert {visitor.get(url).status_code for url in ("/", "/tariffs/", "/rpo/calculators/", FORM)} == {200}
    assert web().post("/accounts/login/", {"username": "staff", "password": "wrong"}).status_code == 200
    assert upload(filer, draft).status_code == 400


def test_a_person_has_one_count_whatever_their_address_session_or_token(people, web):
    token = {"HTTP_AUTHORIZATION": f"Bearer {AuthToken.objects.create(people['licensee'])[1]}"}
    assert refusals(web(), 3) == [False, False, True]
    assert refusals(web("licensee"), 1) + refusals(web(), 1, **token) == [False, False]
    assert refusals(web("licensee"), 1, REMOTE_ADDR="192.0.2.9") + refusals(web(), 1, **token) == [True, True]
    assert refusals(web("captive"), 1) == [False]


def test_bad_tokens_count_against_the_address(web):
    replies = [ask(web(), HTTP_AUTHORIZATION=f"Bearer {token}") for token in ("wrong", "\xff", "other")]
    assert [reply.status_code for reply in replies] == [401, 401, 429]


@pytest.mark.parametrize(
    ("first", "second", "shared"),
    [
        ("192.0.2.1", "192.0.2.2", False),
        ("2001:db8:0:1::1", "2001:db8:0:1:ffff::2", True),
        ("2001:db8:0:1::1", "2001:db8:0:2::1", False),
        ("192.0.2.1", "::ffff:192.0.2.1", True),
        ("::ffff:192.0.2.1", "::ffff:192.0.2.2", False),
        ("", "", True),
    ],
)
def test_visitors_are_told_apart_by_address_or_ipv6_network(web, first, second, shared):
    refusals(web(), 2, REMOTE_ADDR=first)
    assert refusals(web(), 1, REMOTE_ADDR=second) == [shared]


def test_only_the_address_that_our_proxy_gives_counts(web, settings):
    settings.PROXY_COUNT = 1
    sent = ("192.0.2.1, 192.0.2.9", "192.0.2.2, 192.0.2.9", "192.0.2.3, 192.0.2.9", "192.0.2.8")
    assert [ask(web(), HTTP_X_FORWARDED_FOR=each).status_code for each in sent] == [400, 400, 429, 400]


def test_zero_turns_a_limit_off(web, settings):
    settings.CALCULATIONS_A_MINUTE = 0
    assert (any(refusals(web(), 4)), Tally.objects.exists()) == (False, False)


def test_old_counts_are_cleared_and_none_is_backed_up(db):
    with as_if(now() - timedelta(minutes=1)):
        take_turn("earlier", 1)
    take_turn("lately", 1)
    call_command("run_jobs")
    assert (Tally.objects.count(), take_turn("lately", 1)) == (1, 60)
    assert Tally not in tables_in(apps).values()


def test_requests_at_once_cannot_pass_the_limit(transactional_db, monkeypatch):
    monkeypatch.setattr(services, "PATIENCE_MS", 30_000)
    waits = at_once(*[lambda: take_turn("one visitor", 3)] * 8)
    assert sorted(wait > 0 for wait in waits) == [False] * 3 + [True] * 5


def test_a_long_write_neither_holds_up_a_calculator_nor_frees_a_refused_visitor(transactional_db):
    if connection.vendor != "sqlite":
        pytest.skip("Only SQLite has one lock for every write")

    def visit():
        turns = take_turn("new", 1), take_turn("spent", 1) > 0
        return turns, connection.cursor().execute("PRAGMA busy_timeout").fetchone()

    take_turn("spent", 1)
    with transaction.atomic():
        assert at_once(visit) == [((0, True), (30_000,))]


def test_two_servers_share_the_limit_that_the_operator_sets(tmp_path):
    assert run(tmp_path, "init", "--commission", "Example", "--admin", "first").returncode == 0
    limit = {"NIYAMAK_CALCULATIONS_A_MINUTE": "2"}
    with serving(tmp_path, "serve", **limit) as one, serving(tmp_path, "serve", **limit) as other:
        assert [client().post(each + API, json={}).status_code for each in (one, other) * 2] == [400, 400, 429, 429]
