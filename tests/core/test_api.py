"""What all endpoints have in common."""

from django.core.files.storage import default_storage

from tests.rpo.books import lot


def test_a_mistyped_address_is_refused_in_the_usual_shape(api, web):
    reply = api().get("/api/v1/public/tariffs/tripura-2015/2015-17/")
    assert (reply.status_code, list(reply.json()["errors"][0])) == (404, ["field", "message"])
    assert web().get("/nowhere/")["Content-Type"].startswith("text/html")


def test_a_report_has_no_rows_past_its_last_page(books, api):
    books.deposit(books.captive, lot())
    address = "/api/v1/rpo/reports/certificates/?year=2018-19&page="
    assert [len(api("auditor").get(f"{address}{page}").json()["tables"][-1]["rows"]) for page in (1, 2)] == [1, 0]


def test_a_lost_upload_is_named(books, api):
    deposit = books.deposit(books.captive, lot())
    default_storage.delete(deposit.evidence.file.name)
    [error] = api("auditor").get(f"/api/v1/rpo/deposits/{deposit.pk}/evidence/").json()["errors"]
    assert f"“{deposit.evidence.name}”" in error["message"]
