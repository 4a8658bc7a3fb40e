"""Reports as pages, workbooks and JSON, the audit pack, and what a filer must never see."""

import io
import json
from datetime import date, datetime, timedelta
from decimal import Decimal
from hashlib import sha256
from zipfile import ZipFile

import openpyxl
import pytest
from django.urls import reverse

from core.jobs.models import Job
from core.jobs.tasks import tend_jobs
from core.schemas import parse
from core.units import grouped
from core.years import as_if, now
from rpo.engine.case import EntityCase, assess_case, result_data
from rpo.exports.files import audit_pack
from rpo.exports.reports import REPORTS
from rpo.models import Demand, Entity
from rpo.services import reports
from rpo.services.deposits import decide
from rpo.services.fund import record_payment, record_refund, spend
from tests.pages import link, row, soup, submit, text_of, words
from tests.proceedings import give_notice
from tests.rpo.books import Books, lines, lot, money

FORMULA = "=HYPERLINK(1) <b>Example</b>"


@pytest.fixture
def history(people):
    with as_if(date(2019, 4, 20)):
        books = Books(people)
        books.file(books.captive, "2018-19", 12_345.678, solar=100.005)
        books.file(books.licensee, "2018-19", 987_654.321, solar=33_333.333, non_solar=70_000)
        books.register(FORMULA)
    with as_if(date(2019, 5, 20)):
        books.deposit(books.captive, lot())
        books.consent(books.captive, "2018-19", non_solar="0.5")
    with as_if(date(2019, 8, 1)):
        books.penalise()
    with as_if(date(2019, 10, 1)):
        record_payment(books.agency, Demand.objects.get(), money("1234.55"))
    return books


def as_shown(cell):
    if isinstance(cell.value, datetime):
        return f"{cell.value.day} {cell.value:%b %Y}"
    if isinstance(cell.value, int | float):
        places = len(cell.number_format.partition(".")[2])
        assert round(cell.value, places) == cell.value
        return grouped(cell.value, places)
    assert cell.data_type != "f"
    return cell.value or ""


@pytest.mark.parametrize("key", REPORTS)
def test_a_reports_page_workbook_and_api_hold_the_same_figures(history, web, key):
    auditor, query = (
        web("auditor"),
        f"?entity={history.captive.pk}" + ("&year=2019-20" if key == "fund" else "&year=2018-19"),
    )
    page = auditor.get(f"/rpo/reports/{key}/{query}")
    on_page = [
        [text_of(cell).replace("—", "") for cell in line.find_all(["th", "td"])]
        for line in soup(page).select("tbody tr")
    ]
    content = auditor.get(link(page, "Download the workbook")).content
    book = openpyxl.load_workbook(io.BytesIO(content), data_only=key == "national-statement")  # it alone has formulas
    in_book = [[as_shown(cell) for cell in line] for sheet in book for line in sheet.iter_rows()]
    assert on_page
    assert [line for line in on_page if line not in in_book] == []
    tables = auditor.get(f"/api/v1/rpo/reports/{key}/{query}").json()["tables"]
    by_api = [list(line.values()) for table in tables for line in table["rows"]]
    for shown, given in zip(on_page, by_api, strict=True):
        figures = [
            (text, value)
            for text, value in zip(shown, given, strict=True)
            if value and value.replace(".", "").isdecimal()
        ]
        assert all(text.replace(",", "") == value for text, value in figures)


def test_the_state_summary_adds_up_the_entities(history, web):
    page = web("member").get("/rpo/reports/state-summary/?year=2018-19")
    due = Decimal("987.654") + Decimal("79012.346")
    met = Decimal("200.005") + Decimal("33333.333")
    assert row(page, "Solar")[:3] == ["3", grouped(due, 3), grouped(met, 3)]


def test_a_report_can_be_had_as_it_stood_on_an_earlier_date(history, web):
    def on(day, key, heading):
        return row(web("auditor").get(f"/rpo/reports/{key}/?entity={history.captive.pk}&as_on={day}"), heading)

    history.verify(history.submit(history.captive, "2018-19", lines("2018-19", 100)))
    assert [on(day, "entity-statement", "Certificates used")[0] for day in ("2019-05-19", "2019-05-20")] == [
        "0.000",
        "100.000",
    ]
    assert [on(day, "entity-statement", "2018-19")[:2] for day in ("2019-07-31", "2019-08-01")] == [
        ["Shortfall open", "12,345.678"],
        ["Penalised", "12,345.678"],
    ]
    assert [on(day, "fund", "Closing balance") for day in ("2019-09-30", "2019-10-01")] == [["0.00"], ["1,234.55"]]
    assert [on(day, "dues", "RPO-2")[-3] for day in ("2019-08-31", "2019-09-01")] == ["Not yet due", "Up to 30 days"]
    assert on("2019-05-01", "defaulters", "=HYPERLINK")[1] == "Return overdue"
    assert "HYPERLINK" not in words(web("auditor").get("/rpo/reports/defaulters/?as_on=2019-04-30"))


def test_the_quarterly_status_keeps_the_figures_of_the_day_it_was_filed(history, web):
    page = submit(
        web("agency"),
        "/rpo/reports/quarterly-status/file/",
        {"period": "2018-19:Q4", "remarks": "Act on the non-filer."},
    )
    filed = row(page, "=HYPERLINK")
    assert filed[-1] == "Call for the overdue returns."
    history.file(Entity.objects.get(organisation__name=FORMULA), "2018-19", 10)
    assert row(web("member").get(page.redirect_chain[-1][0]), "=HYPERLINK") == filed


def test_the_audit_pack_has_true_hashes_and_recomputes_to_the_books(history, web, django_capture_on_commit_callbacks):
    history.adopt("rco-2025-hilly", "2024-25", solar="wind", non_solar="other")
    auditor = web("auditor")
    for year in ("2018-19", "2024-25"):
        with django_capture_on_commit_callbacks(execute=True):
            waiting = submit(auditor, "/rpo/reports/", {"year": year})
        assert (waiting["Refresh"], "0% done" in words(waiting)) == ("3", True)
        pack = ZipFile(io.BytesIO(auditor.get(link(auditor.get(waiting.redirect_chain[-1][0]), "Download")).content))
        sums = dict(line.split("  ")[::-1] for line in pack.read("SHA256SUMS").decode().splitlines())
        assert sums == {name: sha256(pack.read(name)).hexdigest() for name in pack.namelist() if name != "SHA256SUMS"}
        assert len([name for name in sums if name.endswith(".pdf")]) == (2 if year == "2018-19" else 0)
        stored = [name for name in sums if name.endswith(".positions.json")]
        assert len(stored) == 3
        for name in stored:
            case = parse(EntityCase, json.loads(pack.read(name.replace(".positions", ""))))
            assert result_data(assess_case(case, {})) == json.loads(pack.read(name))


@pytest.mark.parametrize("year", ["2018-19", "2019-20"])
def test_the_audit_pack_has_every_row_of_each_entitys_statement_and_its_progress_moves(history, web, year):
    history.give_the_total_alone("2019-20")
    history.file(history.captive, "2019-20", 1000, solar=7)
    told = []
    _, content = audit_pack(reports.ask_for_audit_pack(history.people["auditor"], {"year": year}), told.append)
    book = openpyxl.load_workbook(io.BytesIO(ZipFile(io.BytesIO(content)).read("reports/entity-statement.xlsx")))
    in_book = [[as_shown(cell) for cell in line] for sheet in book for line in sheet.iter_rows()]
    for entity in Entity.objects.all():
        own = [[cell for cell in line if cell != entity.name] for line in in_book if entity.name in line]
        page = web("auditor").get(f"/rpo/reports/entity-statement/?entity={entity.pk}&year={year}")
        on_page = [
            [text_of(cell).replace("—", "") for cell in line.find_all(["th", "td"])]
            for line in soup(page).select("tbody tr")
        ]
        assert len(own) == len(on_page) > 20
        assert [found[: len(line)] for found, line in zip(own, on_page, strict=True)] == on_page
    assert told == sorted(set(told))
    assert told[-1] > 0.5


def test_the_audit_pack_has_the_orders_behind_the_years_demands_and_spending(
    history, api, django_capture_on_commit_callbacks
):
    with as_if(date(2020, 3, 1)):
        approval = history.approve(1000)
    spend(history.agency, approval, money(1000, "UTR-OUT", "2020-04-01"))
    with as_if(date(2020, 5, 1)):
        history.review(Demand.objects.get().first_order, rupees_per_mwh={"solar": "0.01", "non_solar": "0.01"})
    record_refund(history.agency, Demand.objects.get(), money(100, "UTR-BACK", "2021-04-01"))
    for year, count in (("2019-20", 2), ("2020-21", 2), ("2021-22", 2)):
        with django_capture_on_commit_callbacks(execute=True):
            job = reports.ask_for_audit_pack(history.people["auditor"], {"year": year})
        pack = ZipFile(io.BytesIO(api("auditor").get(f"/api/v1/jobs/{job.pk}/file/").content))
        assert len([name for name in pack.namelist() if name.endswith(".pdf")]) == count


def test_a_large_workbook_is_a_job_that_only_its_owner_sees_and_that_outlives_a_dead_worker(history, api, monkeypatch):
    monkeypatch.setattr(reports, "MOST_ROWS_AT_ONCE", 1)
    reply = api("auditor").get("/api/v1/rpo/reports/state-summary/workbook/")
    url = f"/api/v1/jobs/{reply.json()['id']}/"
    assert (reply.status_code, api("staff").get(url).status_code) == (202, 404)
    Job.objects.update(state="running", tries=1, heard_at=now() - timedelta(minutes=6))
    tend_jobs()
    assert api("auditor").get(f"{url}file/").content.startswith(b"PK")
    Job.objects.update(state="running", heard_at=now() - timedelta(minutes=6))
    tend_jobs()
    assert api("auditor").get(url).json()["state"] == "failed"


def _everything_seen(client, starts):
    """Follows every link, and opens workbooks."""
    seen, queue = {}, list(starts)
    while queue:
        if (url := queue.pop().partition("#")[0]) in seen:
            continue
        reply = client.get(url, follow=True)
        content = reply.content
        if content.startswith(b"PK"):
            content = b"".join(map(ZipFile(io.BytesIO(content)).read, ZipFile(io.BytesIO(content)).namelist()))
        elif "html" in reply["Content-Type"]:
            links = (each["href"] for each in soup(reply).select("a[href]"))
            queue += [
                each
                for each in links
                if each.startswith(("/rpo/", "/proceedings/", "/notifications/")) and "/drafts/" not in each
            ]
        seen[url] = content.decode(errors="ignore")
    return seen


def test_a_filer_sees_no_internal_remark_and_nothing_of_another_entity_in_any_page_reply_export_or_email(
    books, web, mailoutbox, django_capture_on_commit_callbacks
):
    other, own, records = books.licensee, books.captive, {}
    with django_capture_on_commit_callbacks(execute=True):
        for entity, period, mwh in ((own, "2018-19", 1000), (other, "2018-19:Q1", 777_777)):
            filed = books.verify(
                books.submit(entity, period, lines(period, mwh)), remarks="Plain words", internal_remarks="SECRET"
            )
            made = books.deposit(entity, lot(f"LOT-{mwh}", 5), action=None)
            decide(books.agency, made, {"action": "accept", "internal_remarks": "SECRET"})
            records[entity] = [f"/rpo/entities/{entity.pk}/", filed.get_absolute_url(), made.get_absolute_url()]
        proceeding = give_notice(books.people, books.compliance())
    lists = [f"/api/v1/rpo/{name}/" for name in ("entities", "returns", "deposits", "demands", "charges")]
    tries = [
        *records[own],
        *records[other],
        *(f"/rpo/reports/{key}{end}?entity={other.pk}" for key in REPORTS for end in ("/", ".xlsx")),
    ]
    tries += [f"/api/v1{url}" for url in (*tries, proceeding.get_absolute_url())]
    tries += [reverse(f"api:{name}", args=[other.pk]) for name in ("positions", "rpo-case", "estimates")]
    seen = _everything_seen(web("captive"), ["/", *lists, *tries])
    seen |= {f"email {n}": each.body for n, each in enumerate(mailoutbox) if each.to == ["captive@example.org"]}
    assert len(seen) > 80
    assert {"email 0", f"{proceeding.get_absolute_url()}petition/"} <= set(seen)
    assert "Plain words" in seen[records[own][1]]
    for leak in ("SECRET", other.name, "7,77,777", "777777"):
        assert [url for url, text in seen.items() if leak in text] == [], leak
    assert all("SECRET" in words(web("auditor").get(url)) for url in records[own][1:])


def test_the_public_sees_a_licensees_year_only_as_it_was_published(history, web, api):
    address = f"/rpo/published/{history.licensee.pk}/2018-19/"
    assert (web().get(address).status_code, api().get("/api/v1/public/rpo/compliance/").json()["count"]) == (404, 0)
    assert "Only a distribution licensee" in words(
        submit(web("member"), f"/rpo/published/{history.captive.pk}/2018-19/publish/")
    )
    published = row(submit(web("member"), f"{address}publish/"), "Shortfall")
    history.verify(history.submit(history.licensee, "2018-19:Q1", lines("2018-19:Q1", 1)))
    assert row(web().get(address), "Shortfall") == published == ["45,679.013", "0.000", "45,679.013", "Due − met"]
    assert row(web().get("/rpo/published/"), history.licensee.name)[:2] == ["2018-19", "Carried forward"]
    submit(web("staff"), f"{address}withdraw/")
    assert web().get(address).status_code == 404
