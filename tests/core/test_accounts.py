import pytest
from django.test import Client
from rest_framework.test import APIClient

from core.accounts.models import User
from core.audit.models import Event
from tests.pages import errors, soup, submit, words

PASSWORD = "a long pass phrase"


def sign_in(username, password=PASSWORD):
    client = Client()
    return client, submit(client, "/accounts/login/", {"username": username, "password": password})


def test_an_invited_person_chooses_a_password_once_and_signs_in(web):
    page = submit(
        web("admin"), "/accounts/people/new/", {"name": "New Officer", "username": "New.Officer", "roles": ["staff"]}
    )
    invitation = soup(page).code.text
    assert errors(sign_in("new.officer", "")[1])

    submit(Client(), invitation, {"new_password1": PASSWORD, "new_password2": PASSWORD})
    assert "no longer works" in words(Client().get(invitation, follow=True))
    assert errors(sign_in("new.officer", "wrong")[1])
    assert "Commission staff Waiting for you" in words(sign_in("NEW.officer")[1])
    actions = Event.objects.filter(subject_type="accounts.user", subject_id=User.objects.get(username="new.officer").pk)
    assert [event.action for event in actions.reverse()] == [
        "person.added",
        "person.invited",
        "account.password_set",
        "account.sign_in_refused",
        "account.signed_in",
    ]


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ({"username": "STAFF", "roles": ["staff"]}, "User name: Someone already has this user name"),
        ({"username": "new", "roles": ["generator"]}, "Organisation: Choose the organisation"),
        ({"username": "new", "roles": ["generator", "member"]}, "Roles: Someone who files cannot also examine"),
    ],
)
def test_a_faulty_account_is_refused(web, typed, message):
    assert errors(submit(web("admin"), "/accounts/people/new/", {"name": "New"} | typed))[0].startswith(message)


def test_the_last_administrator_cannot_be_removed(web, people):
    page = submit(web("admin"), f"/accounts/people/{people['admin'].pk}/", {"roles": ["staff"]}, button="Save")
    assert "no administrator" in errors(page)[0]
    assert User.objects.get(username="admin").role_names == "Administrator"


def test_ending_access_stops_a_session_and_a_token(web, api, people):
    session, program = web("staff"), APIClient()
    program.credentials(HTTP_AUTHORIZATION=f"Bearer {api('staff').post('/api/v1/me/tokens/', {}).json()['token']}")
    assert program.get("/api/v1/me/").json()["roles"] == ["staff"]
    submit(web("admin"), f"/accounts/people/{people['staff'].pk}/", {"is_active": []}, button="Save")
    assert (session.get("/accounts/").status_code, program.get("/api/v1/me/").status_code) == (302, 401)


def test_a_token_is_shown_once_and_only_its_owner_can_revoke_it(web, api):
    owner = web("auditor")
    secret = soup(submit(owner, "/accounts/tokens/new/")).code.text.split()[-1]
    assert secret not in words(owner.get("/accounts/"))
    [token] = api("auditor").get("/api/v1/me/tokens/").json()
    assert api("staff").delete(f"/api/v1/me/tokens/{token['key']}/").status_code == 404
    submit(owner, "/accounts/", button="Revoke")
    assert APIClient().get("/api/v1/me/", HTTP_AUTHORIZATION=f"Bearer {secret}").status_code == 401


def test_a_person_changes_their_own_password(people):
    people["staff"].set_password(PASSWORD)
    people["staff"].save()
    client, _ = sign_in("staff")
    new = dict.fromkeys(("new_password1", "new_password2"), "another pass phrase")
    assert "Your new password is saved" in words(
        submit(client, "/accounts/password/", {"old_password": PASSWORD} | new)
    )
    assert errors(sign_in("staff")[1])


def test_an_administrator_keeps_organisations_people_and_the_commission_through_the_api(api):
    admin = api("admin")
    company = admin.post("/api/v1/organisations/", {"name": "Example Wind Limited"}).json()
    assert admin.post("/api/v1/organisations/", {"name": "example wind limited"}).status_code == 400
    assert (
        admin.put(f"/api/v1/organisations/{company['id']}/", {"name": "Example Winds"}).json()["name"]
        == "Example Winds"
    )
    details = {"username": "wind", "name": "Wind Filer", "roles": ["generator"], "organisation": company["id"]}
    person = admin.post("/api/v1/people/", details).json()
    assert "/accounts/password/" in admin.post(f"/api/v1/people/{person['id']}/invitation/").json()["link"]
    assert admin.put(f"/api/v1/people/{person['id']}/", details | {"is_active": False}).json()["is_active"] is False
    admin.put("/api/v1/commission/", {"name": "Renamed Commission"})
    assert api().get("/api/v1/public/commission/").json()["name"] == "Renamed Commission"


def test_leaving_a_key_out_neither_restores_access_nor_drops_the_sign_in_code(people, api):
    admin, address = api("admin"), f"/api/v1/people/{people['staff'].pk}/"
    person = {"username": "staff", "name": "Renamed", "roles": ["staff"]}
    admin.put(address, person | {"is_active": False}, format="json")
    assert admin.put(address, person, format="json").json()["is_active"] is False
    admin.put("/api/v1/commission/", {"name": "One", "second_factor_roles": ["member"]}, format="json")
    assert admin.put("/api/v1/commission/", {"name": "Two"}, format="json").json()["second_factor_roles"] == ["member"]


def test_an_invitation_leads_to_the_address_that_people_type(people, api, settings):
    settings.SITE_URL = "https://niyamak.example.org"
    link = api("admin").post(f"/api/v1/people/{people['staff'].pk}/invitation/").json()["link"]
    assert link.startswith("https://niyamak.example.org/accounts/password/")
