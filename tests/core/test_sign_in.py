"""Throttling, forgotten passwords, sign-in codes, session expiry and the content security policy."""

import re
from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.core.management import call_command
from django.test import Client
from django_otp.oath import totp
from django_otp.plugins.otp_totp.models import TOTPDevice
from rest_framework.test import APIClient

from core.accounts.services import create_token
from core.accounts.tasks import password_link
from core.audit.selectors import history_of
from core.commission.models import Commission
from core.commission.selectors import require_own_kind_of_data
from core.errors import InputError
from core.web.visitors import address_of
from core.years import as_if, now
from tests.pages import errors, submit, words

PASSWORD = "a long enough password"


@pytest.fixture
def member(people):
    people["member"].set_password(PASSWORD)
    people["member"].save()
    return people["member"]


def sign_in(username="member", password=PASSWORD, address="10.0.0.1"):
    client = Client(REMOTE_ADDR=address)
    return client, submit(client, "/accounts/login/", {"username": username, "password": password})


def bearer(secret):
    return APIClient(headers={"Authorization": f"Bearer {secret}"})


def code(drift=0):
    return f"{totp(TOTPDevice.objects.get().bin_key, drift=drift):06d}"


def test_five_wrong_passwords_lock_one_name_at_one_address_for_a_while(member, staff):
    staff.set_password(PASSWORD)
    staff.save()
    for username in ("member", "Member", "MEMBER", " member", "member"):
        sign_in(username, "wrong")
    assert sign_in()[1].status_code == 429
    assert "Waiting for you" in words(sign_in("staff")[1])
    assert "Waiting for you" in words(sign_in(address="10.0.0.2")[1])
    AccessAttempt.objects.update(attempt_time=now() - timedelta(minutes=16))
    assert "Waiting for you" in words(sign_in()[1])


def lock_out(address="10.0.0.1"):
    assert [sign_in(password="wrong", address=address)[1].status_code for _ in range(5)] == [200] * 4 + [429]


def twice(password):
    return {"new_password1": password, "new_password2": password}


def test_tries_during_a_lockout_add_nothing_to_the_audit_trail(member):
    lock_out("2001:db8::1")
    recorded = list(history_of(member).values_list("action", flat=True))
    assert recorded == ["account.locked", *["account.sign_in_refused"] * 5, "person.added"]
    for number, password in enumerate(["wrong", PASSWORD] * 2):
        assert sign_in(password=password, address=f"2001:db8::{number}")[1].status_code == 429
    assert history_of(member).count() == len(recorded)


def test_a_new_password_lifts_the_lock_at_every_address_and_asking_for_a_link_does_not(member, web):
    addresses = ("10.0.0.1", "10.0.0.2")
    for address in addresses:
        lock_out(address)
    submit(web(), "/accounts/password/forgotten/", {"username": "member"})
    assert sign_in()[1].status_code == 429
    submit(web(), password_link(member), twice("another long one"))
    for address in addresses:
        assert "Waiting for you" in words(sign_in(password="another long one", address=address)[1])


def test_recovering_an_account_lifts_the_lock(member):
    lock_out()
    call_command("recover_account", "Member")
    assert "Waiting for you" in words(sign_in()[1])


def test_guesses_at_the_old_password_count_towards_the_lock_and_none_is_stored(member):
    client, _ = sign_in()

    def change(old):
        return submit(client, "/accounts/password/", {"old_password": old} | twice("another long one"))

    assert [change("a guess").status_code for _ in range(6)] == [200] * 4 + [429] * 2
    assert (change(PASSWORD).status_code, sign_in()[1].status_code) == (429, 429)
    assert history_of(member).filter(action="account.old_password_refused").count() == 5
    assert not re.search("a guess|another long one", str(list(AccessAttempt.objects.values())))
    AccessAttempt.objects.update(attempt_time=now() - timedelta(minutes=16))
    assert "Your new password is saved" in words(change(PASSWORD))


@pytest.mark.parametrize(
    ("forwarded", "proxies", "address"),
    [
        ("192.0.2.1:5678", 1, "192.0.2.1"),
        ("[2001:DB8::1]:5678", 1, "2001:db8::1"),
        ("[2001:db8::1]", 1, "2001:db8::1"),
        ("2001:db8::1:5678", 1, "2001:db8::1:5678"),
        ("198.51.100.9:1, 192.0.2.1:2,[2001:db8::1]:3", 2, "192.0.2.1"),
        ("192.0.2.1:5678", 0, "127.0.0.1"),
        *((faulty, 1, "127.0.0.1") for faulty in ("", "unknown:80", "192.0.2.1:x", "192.0.2:80", "[]:80", "[::1")),
    ],
)
def test_a_proxy_may_write_a_port_after_the_address(rf, settings, forwarded, proxies, address):
    settings.PROXY_COUNT = proxies
    assert address_of(rf.get("/", HTTP_X_FORWARDED_FOR=forwarded)) == address


def test_a_forgotten_password_is_reset_by_an_emailed_link_that_works_once(
    member, web, mailoutbox, django_capture_on_commit_callbacks
):
    secret = create_token(member, {})[1]
    with django_capture_on_commit_callbacks(execute=True):
        said = {
            words(submit(web(), "/accounts/password/forgotten/", {"username": name}))
            for name in ("Member", "member", "nobody")
        }
    [email] = mailoutbox
    assert (len(said), email.to) == (1, ["member@example.org"])
    path = re.search(r"http://127\.0\.0\.1:8000(\S+)", email.body)[1]
    submit(web(), path, {"new_password1": "another long one", "new_password2": "another long one"})
    assert "Waiting for you" in words(sign_in(password="another long one")[1])
    assert "new_password1" not in web().get(path, follow=True).content.decode()
    assert bearer(secret).get("/api/v1/me/").status_code == 401


def test_an_invitation_is_emailed(web, mailoutbox, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        submit(
            web("admin"),
            "/accounts/people/new/",
            {"name": "New", "username": "new", "email": "new@example.org", "roles": ["staff"]},
        )
    assert "/accounts/password/" in mailoutbox[0].body


def test_a_role_that_needs_a_code_gets_nothing_from_a_page_or_the_api_without_it(member, web):
    earlier = bearer(create_token(member, {})[1])
    submit(web("admin"), "/commission/", {"second_factor_roles": ["member"]})
    assert [earlier.get(url).status_code for url in ("/api/v1/me/", "/api/v1/public/regulations/")] == [401, 401]
    client, page = sign_in()
    assert "Your role needs a code" in words(page)
    for url in ("/", "/proceedings/", "/accounts/tokens/new/"):
        assert client.get(url)["Location"].startswith("/accounts/code/set-up/")
    assert client.post("/api/v1/me/tokens/", {}, content_type="application/json").status_code == 403
    assert "Waiting for you" in words(submit(client, page, {"code": code()}))
    assert earlier.get("/api/v1/me/").status_code == 401

    later = bearer(client.post("/api/v1/me/tokens/", {}, content_type="application/json").json()["token"])
    assert (later.get("/api/v1/me/").status_code, later.post("/api/v1/me/tokens/", {}).status_code) == (200, 403)
    assert web("staff").get("/").status_code == 200


def test_a_code_works_once_wrong_ones_are_throttled_and_the_administrator_can_remove_it(member, web):
    client, _ = sign_in()
    client.get("/accounts/code/set-up/")
    used = code()
    submit(client, "/accounts/code/set-up/", {"code": used})
    client, page = sign_in()
    assert client.get("/accounts/code/set-up/", follow=True).request["PATH_INFO"] == "/accounts/code/"
    assert "not the code" in errors(submit(client, page, {"code": used}))[0]
    TOTPDevice.objects.update(throttling_failure_count=6)
    assert submit(client, page, {"code": code(1)}).status_code == 429
    TOTPDevice.objects.update(throttling_failure_count=0)
    assert "Waiting for you" in words(submit(client, page, {"code": code(1)}))
    submit(web("admin"), f"/accounts/people/{member.pk}/code/remove/")
    assert "Waiting for you" in words(sign_in()[1])


def test_a_session_ends_after_an_idle_hour_or_twelve_hours_in_all(member):
    client, _ = sign_in()
    assert client.session.get_expiry_age() == 3600
    with as_if(now() + timedelta(hours=11, minutes=59)):
        assert client.get("/accounts/").status_code == 200
    with as_if(now() + timedelta(hours=12, minutes=1)):
        assert "Your session has ended" in words(client.get("/accounts/", follow=True))


def test_pages_allow_no_script_and_are_not_cached_for_others(web):
    page = web("staff").get("/")
    assert page["Content-Security-Policy"].startswith("default-src 'none'; style-src 'self';")
    assert "script-src" not in page["Content-Security-Policy"]
    assert "private" in page["Cache-Control"]
    assert "script-src 'self';" in web().get("/api/docs/")["Content-Security-Policy"] + ";"


def test_a_demonstrations_database_is_refused_as_a_real_one(people):
    Commission.objects.update(is_demonstration=True)
    with pytest.raises(InputError, match="holds a demonstration"):
        require_own_kind_of_data()
