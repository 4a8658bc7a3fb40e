"""The API does all that the RPO pages do."""

import io

import openpyxl
import pytest

from core import datafiles
from core.years import FinancialYear
from rpo.services import drafts, fund
from rpo.services.positions import publish
from tests.pages import link
from tests.proceedings import pdf
from tests.routes import routes
from tests.rpo.books import lines, money

# Each page, and the endpoint that does its work where that has another name.
_ENDPOINTS = """
    overview:report reports:report position:positions case-file:rpo-case add-entity:entities change-entity:entity
    extend:extensions extend-all:extensions estimate:estimates add-lot:deposit-lot add-buyout:deposit-buyout
    decide:deposit-steps draft:check-return upload:preview-return keep-upload:upload-return lines:draft-return
    template:return-template attach:attach-evidence discard:draft-return evidence:return-evidence verify:return-steps
    pay:payments refund:refunds pay-fine:fine-payments reverse-fine:fine-reversal fund:entries receipt:receipts
    spend:spending reverse:reversal audit-report:audit-report-file add-audit-report:file-audit-report
    audit-pack:audit-packs file-status:quarterly-statuses add-project:projects project-step:project-steps
    add-charge:charges charge-step:charge-steps publish:publication unpublish:publication regimes:public-regimes
    regime:public-regimes export-regime:regime-file import-regime:regimes copy-regime:regime-copies change-regime:regime
    delete-regime:regime withdraw-adoption:adoption calculators:pooled-cost add-transfer:transfers
    reverse-transfer:transfer-reversal extend-window:window-extensions extend-window-all:window-extensions
    layout-file:layout
"""


def test_every_page_has_an_endpoint():
    names, endpoints = {name for name, *_ in routes()}, dict(each.split(":") for each in _ENDPOINTS.split())
    pages = [name.removeprefix("rpo:") for name in names if name.startswith("rpo:")]
    assert [page for page in pages if f"api:{endpoints.get(page, page)}" not in names] == []


def cells(reply):
    assert reply.status_code == 200
    return [list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(reply.content))]


def table(reply, key):
    return next(each["rows"] for each in reply.json()["tables"] if each["key"] == key)


@pytest.fixture
def filed(books):
    return books.file(books.captive, "2018-19", 1000, solar=10)


def test_each_file_is_the_same_as_the_pages(books, filed, web, api):
    staff, plan = web("staff"), f"/rpo/entities/{books.captive.pk}/2018-19/plan/"
    tried = staff.get("/rpo/regimes/national-2018/adopt/?first_year=2019-20&workbook=1")
    pairs = [
        (staff.get(link(staff.get(filed.get_absolute_url()), "Workbook")), f"returns/{filed.pk}/workbook/", None),
        (staff.get("/rpo/entities/template.xlsx"), "entities/template/", None),
        (staff.get(f"{plan}?workbook=1"), f"entities/{books.captive.pk}/positions/2018-19/plan/workbook/", {}),
        (tried, "regimes/national-2018/trial/workbook/", {"first_year": "2019-20"}),
    ]
    for page, address, body in pairs:
        client, url = api("staff"), f"/api/v1/rpo/{address}"
        assert cells(client.get(url) if body is None else client.post(url, body, format="json")) == cells(page), url
    regime = api().get("/api/v1/public/rpo/regimes/rco-2025/file/").content
    assert regime == web().get("/rpo/regimes/rco-2025/file.yaml").content
    assert datafiles.read(regime)["slug"] == "rco-2025"


def test_a_revision_is_checked_before_it_is_submitted_and_shows_what_changed(books, filed, api):
    filer, filing = api("captive"), books.filing(books.captive, "2018-19")
    url = f"/api/v1/rpo/entities/{books.captive.pk}/drafts/2018-19/"
    drafts.save_lines(filing, {"lines": lines("2018-19", 1000, solar=25)})
    drafts.attach(filing, pdf(), {"description": "Log"})
    assert filer.get(f"{url}evidence/{filing.draft.evidence[0]['upload']}/").content == pdf().read()
    checked = filer.get(f"{url}check/")
    assert [each["solar"] for each in table(checked, "working") if each["step"] == "Shortfall, MWh"] == ["55.000"]
    assert checked.json()["notes"][0].startswith("There is no consumption for May 2018")
    revised = books.submit(books.captive, "2018-19", lines("2018-19", 1000, solar=25))
    for reply in (checked, filer.get(f"/api/v1/rpo/returns/{revised.pk}/tables/")):
        assert [each["change_mwh"] for each in table(reply, "changes")] == ["15.000"]


def test_a_published_working_is_open_to_anyone(books, api):
    books.file(books.licensee, "2018-19", 1000, solar=10)
    url = f"/api/v1/public/rpo/compliance/{books.licensee.pk}/2018-19/"
    assert api().get(url).status_code == 404
    publish(books.staff, books.licensee, {"year": FinancialYear(2018)})
    assert [each["all"] for each in table(api().get(url), "working") if each["step"] == "Shortfall, MWh"] == ["130.000"]


def test_the_auditor_certifies_only_the_statement_that_was_read(books, api):
    auditor, url = api("auditor"), "/api/v1/rpo/fund/years/2019-20/"
    stale = auditor.get(url).json()
    fund.record_receipt(books.agency, money(7, on="2019-09-01"))
    fresh = auditor.get(url).json()
    assert (stale["statement"]["closing"], fresh["statement"]["closing"]) == (0, 700)
    tries = (
        auditor.post(f"{url}certification/", {"opinion": "Fair.", "seen": each["seen"]}) for each in (stale, fresh)
    )
    assert [each.status_code for each in tries] == [409, 201]
