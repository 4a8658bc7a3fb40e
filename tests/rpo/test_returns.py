"""The register, and filing, revising and verifying returns."""

from datetime import UTC, date, datetime
from functools import partial

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.base import ContentFile

from core.accounts.services import add_person
from core.audit.models import Event
from core.errors import Conflict, InputError
from core.notifications.models import Notification
from core.uploads.models import Upload
from core.years import FinancialYear, as_if
from rpo.engine.periods import Period
from rpo.models import DraftReturn, Entity, Position, Return, Verification
from rpo.selectors.returns import Filing
from rpo.services import drafts, returns
from rpo.services.entities import details_of, extend_deadline, save_entity
from rpo.services.positions import open_years, reassess_all
from rpo.services.reminders import remind
from tests.database import assert_frozen, at_once
from tests.pages import errors, link, row, submit, words
from tests.proceedings import pdf
from tests.rpo.books import DECLARED, SAMPLE, lines

Q1 = "2018-19:Q1"


def draft_url(entity, period=Q1):
    return f"/rpo/entities/{entity.pk}/drafts/{period}/"


def test_an_upload_is_previewed_with_nothing_saved_and_then_filed_with_a_receipt(books, web):
    filer = web("licensee")
    preview = submit(filer, draft_url(books.licensee), {"file": ContentFile(SAMPLE.read_bytes(), "q1.csv")})
    assert row(preview, "Consumption") == ["", "", "2,53,850.000"]
    assert row(preview, "Purchase at pooled cost") == ["Wind", "Not counted", "2,000.000"]
    # 8% of 253,850 less 3,870.75, and 6% less 9,150.
    assert "Solar certificates needed16,438Non-solar certificates needed6,081" in words(preview)
    assert DraftReturn.objects.count() == Upload.objects.count() == 0
    draft = submit(filer, preview, button="Use these lines")
    refused = submit(filer, draft, {"surplus_could_not_be_sold": "True"}, button="Submit the return")
    assert errors(refused) == ["Confirm the declaration to submit the return."]
    done = submit(filer, refused, {"declaration": "on"}, button="Submit the return")
    assert "Its receipt is RET-1 of" in words(done)
    assert filer.get(link(done, "The spreadsheet that was uploaded")).content == SAMPLE.read_bytes()
    assert books.result(books.licensee, "2018-19").counted_kwh == 3_870_750
    assert "already submitted" in words(submit(filer, refused, {"declaration": "on"}, button="Submit the return"))
    assert Return.objects.count() == 1


def test_a_faulty_upload_names_its_cells_and_saves_nothing(books, web, api):
    faulty = SAMPLE.read_bytes().replace(b"2018-06,Cons", b"2018-07,Cons").replace(b"1250.5", b"-3")
    page = submit(web("licensee"), draft_url(books.licensee), {"file": ContentFile(faulty, "q1.csv")})
    assert [each.split(":")[0] for each in errors(page)] == ["E3", "A9"]
    reply = api("licensee").post(
        f"/api/v1{draft_url(books.licensee)}upload/", {"file": ContentFile(faulty, "q1.csv")}, format="multipart"
    )
    assert [each["field"] for each in reply.json()["errors"]] == ["E3", "A9"]
    assert DraftReturn.objects.count() == Upload.objects.count() == 0


def test_lines_are_typed_in_mwh_with_evidence_on_a_line_and_are_not_overwritten_unseen(books, web):
    filer, url = web("captive"), draft_url(books.captive, "2018-19")
    blank, second = filer.get(f"{url}lines/"), {"lines.13.month": "2018-05", "lines.13.item": "own_generation"}
    typed = {f"lines.{number}.energy_kwh": "1,000.5" for number in range(1, 13)} | second | {"lines.13.energy_kwh": "7"}
    assert errors(submit(filer, blank, typed)) == [
        "Line 13: Technology: Give the technology, like Solar PV or Small hydro."
    ]
    assert row(submit(filer, blank, typed | {"lines.13.technology": "wind"}), "Consumption")[-1] == "12,006.000"
    assert submit(filer, blank, typed | {"lines.13.technology": "biogas"}).status_code == 409
    page = submit(filer, f"{url}evidence/new/", {"description": "Meter log", "line": 13, "file": pdf()})
    assert "for May 2018, Own generation, Wind" in words(page)


def test_a_return_goes_through_the_api(books, api):
    filer, url = api("licensee"), f"/api/v1{draft_url(books.licensee)}"
    assert filer.put(url, {"lines": lines(Q1, 1000, solar=50)}).json()["version"] == 1
    filed = filer.post(f"{url}submission/", DECLARED).json()
    again = filer.post(f"{url}submission/", DECLARED)
    assert (again.status_code, filed["receipt"] in again.json()["errors"][0]["message"]) == (409, True)
    verdict = api("agency").post(f"/api/v1/rpo/returns/{filed['id']}/steps/", {"action": "verify"})
    assert verdict.json()["state"] == "verified"
    year = filer.get(f"/api/v1/rpo/entities/{books.licensee.pk}/positions/").json()["results"][0]
    assert (year["status"], year["certificates_needed"]) == ("not_filed", {"solar": 30, "non_solar": 60})
    assert filer.get(f"/api/v1/rpo/returns/{filed['id']}/").json()["lines"][1]["energy_kwh"] == 50_000


def test_a_third_revision_builds_on_the_second_and_only_the_accepted_version_counts(books, web):
    def solar():
        return books.result(books.captive, "2018-19").counted_kwh // 1000

    books.file(books.captive, "2018-19", 1000, solar=10)
    second = books.submit(books.captive, "2018-19", lines("2018-19", 1000, solar=20))
    assert (solar(), books.position(books.captive, "2018-19").status) == (10, "provisional")
    books.verify(second)
    assert (solar(), books.filing(books.captive, "2018-19").draft.lines) == (20, second.lines)
    third = books.submit(books.captive, "2018-19", lines("2018-19", 1000, solar=35))
    assert row(web("captive").get(third.get_absolute_url()), "April 2018, Purchase") == ["20.000", "35.000", "15.000"]
    books.verify(third, "return", remarks="No invoice.")
    assert (solar(), books.position(books.captive, "2018-19").status) == (20, "open")
    books.verify(books.submit(books.captive, "2018-19", lines("2018-19", 1000, solar=30)))
    assert solar() == 30
    assert "This version is not counted" in words(web("captive").get(second.get_absolute_url()))


def test_a_version_revised_before_verification_cannot_be_verified_and_a_returned_one_is_missing(books):
    first = books.submit(books.captive, "2018-19", lines("2018-19", 1000))
    second = books.submit(books.captive, "2018-19", lines("2018-19", 2000))
    with pytest.raises(Conflict):
        books.verify(first)
    books.verify(second, "return", remarks="Wrong year.")
    position = books.position(books.captive, "2018-19")
    assert (position.consumption_kwh, position.status) == (0, "not_filed")


def test_an_accepted_revision_recomputes_every_later_year(books):
    for year in ("2018-19", "2019-20", "2020-21"):
        books.file(books.licensee, year, 1000, solar=50, non_solar=60)
    assert books.result(books.licensee, "2020-21").shortfall_kwh == 110_000
    books.verify(books.submit(books.licensee, Q1, lines(Q1, 1000, solar=75, non_solar=60)))
    assert books.result(books.licensee, "2020-21").shortfall_kwh == 85_000
    assert reassess_all() == 0


def test_a_non_filer_is_never_compliant_and_a_year_that_rests_on_one_is_provisional(books):
    books.file(books.licensee, "2019-20", 1000, solar=90, non_solar=60)
    books.file(books.captive, "2019-20", 1000, solar=90, non_solar=60)
    found = [
        books.position(entity, year).status
        for entity in (books.licensee, books.captive)
        for year in ("2018-19", "2019-20")
    ]
    assert found == ["not_filed", "provisional", "not_filed", "compliant"]


def test_half_past_midnight_on_1_april_in_india_is_the_new_year(books):
    filing = books.filing(books.licensee, "2018-19:Q4")
    drafts.save_lines(filing, {"lines": lines("2018-19:Q4", 5)})
    with as_if(datetime(2019, 3, 31, 18, 29, tzinfo=UTC)), pytest.raises(InputError, match="runs until 31 March 2019"):
        returns.submit(filing, DECLARED)
    with as_if(datetime(2019, 3, 31, 19, 0, tzinfo=UTC)):
        assert FinancialYear.current() == FinancialYear(2019)
        assert returns.submit(filing, DECLARED).period == Period.parse("2018-19:Q4")


def test_the_calendar_follows_the_kind_the_dates_and_extensions(books):
    def calendar(entity, year="2018-19"):
        return {str(due.period): str(due.due_on) for due in books.position(entity, year).calendar}

    late = books.register("Example Late Licensee", "distribution_licensee", obligated_from="2018-11-15")
    assert calendar(late) == {"2018-19:Q3": "2019-01-30", "2018-19:Q4": "2019-04-30"}
    assert calendar(books.captive) == {"2018-19": "2019-04-30"}
    extend_deadline(books.staff, {"period": "2018-19", "due_on": "2019-06-15", "reason": "Floods."})
    books.submit(books.captive, Q1, lines(Q1, 5))
    assert set(calendar(books.captive).values()) == {"2019-06-15"}
    assert calendar(books.licensee)[Q1] == "2018-07-30"
    for entity, period, why in (
        (books.captive, "2018-19", "quarterly returns"),
        (books.licensee, "2018-19", "each quarter"),
        (late, Q1, "no obligation"),
    ):
        with pytest.raises(InputError, match=why):
            books.submit(entity, period, lines(period, 5))
    with pytest.raises(InputError, match="October 2018 is outside"):
        books.submit(late, "2018-19:Q3", lines("2018-19:Q3", 5))


def test_a_yearly_draft_stops_waiting_once_the_year_is_filed_by_quarter(books, web):
    for period in ("2018-19", "2018-19:Q2"):
        drafts.save_lines(books.filing(books.captive, period), {"lines": lines(period, 5)})
    assert "Finish the return for Q2 of 2018-19" in words(web("captive").get("/"))
    books.submit(books.captive, "2018-19:Q1", lines("2018-19:Q1", 5))
    assert "the return for 2018-19" not in words(web("captive").get("/"))


def test_a_captive_plant_below_1_mw_is_not_obligated_and_dates_cannot_strand_a_return(books):
    assert not books.register("Example Bakery", "captive", capacity_mw="0.999").positions.exists()
    assert books.register("Example Mill", "captive", capacity_mw=1).positions.exists()
    books.file(books.captive, "2018-19", 1000)
    with pytest.raises(InputError, match="has records for 2018-19"):
        save_entity(books.agency, details_of(books.captive) | {"obligated_from": "2019-04-01"}, books.captive)
    with pytest.raises(InputError, match="gives energy for months outside this date"):
        save_entity(books.agency, details_of(books.captive) | {"obligated_from": "2018-05-01"}, books.captive)
    assert Entity.objects.get(pk=books.captive.pk).obligated_from == date(2018, 4, 1)
    ceased = save_entity(books.agency, details_of(books.captive) | {"obligated_until": "2018-04-30"}, books.captive)
    assert ceased.positions.filter(replaced_at=None).count() == 1


def test_a_list_of_entities_is_imported_whole_or_not_at_all(books, web):
    heading, good = "Name,Kind,Obligated from,Capacity (MW)\n", "Example Mills,CPP,01-04-2019,2.5\n"

    def upload(rows):
        return submit(
            web("agency"), "/rpo/entities/import/", {"file": ContentFile((heading + rows).encode(), "list.csv")}
        )

    page = upload(f"{good}Example Mall,Captive,01-04-2019,\n{books.captive.name},OA,01-04-2019,\n")
    assert ([each.split(":")[0] for each in errors(page)], Entity.objects.count()) == (["D3", "A4"], 2)
    assert row(upload(good), "Example Mills") == ["Captive user", "2.50", "1 Apr 2019", "—"]


def test_an_opening_shortfall_is_brought_into_the_first_year(books, web):
    submit(web("staff"), f"/rpo/entities/{books.licensee.pk}/opening-shortfall/", {"mwh.solar": "12.5"})
    assert books.result(books.licensee, "2019-20").brought_forward_kwh == 12_500


def test_an_estimate_stands_until_the_first_return_replaces_it(books):
    with as_if(date(2019, 2, 1)):
        said = {"year": "2019-20", "consumption_mwh": 4000, "renewable_mwh": 600}
        first, again = (returns.file_estimate(books.people["licensee"], books.licensee, pdf(), said) for _ in range(2))
        assert (first, books.result(books.licensee, "2019-20").obligation_kwh) == (again, 360_000)
    books.submit(books.licensee, "2019-20:Q1", lines("2019-20:Q1", 900))
    assert books.result(books.licensee, "2019-20").obligation_kwh == 81_000


def test_an_estimate_of_more_renewable_energy_than_consumption_must_be_confirmed(books, web, api):
    url, said = f"/rpo/entities/{books.licensee.pk}/estimates/", {"consumption_mwh": "900", "renewable_mwh": "901"}
    [error] = errors(submit(web("licensee"), f"{url}new/", said | {"file": pdf()}))
    assert "that you plan to generate and buy: This is more than the consumption" in error
    submit(web("licensee"), f"{url}new/", said | {"file": pdf(), "exceeds_consumption": "on"})
    filed = books.licensee.estimates.get()
    said |= {"year": str(filed.year), "file": pdf(), "exceeds_consumption": "true"}
    assert api("licensee").post(f"/api/v1{url}", said, format="multipart").json()["renewable_kwh"] == 901_000
    assert filed.renewable_kwh == 901_000


def test_a_thousandfold_jump_from_earlier_returns_is_warned_of(books):
    books.submit(books.licensee, "2018-19:Q2", lines("2018-19:Q2", 250))
    warnings = drafts.preview(books.filing(books.licensee, Q1), SAMPLE.read_bytes()).warnings
    assert [each.field for each in warnings if "thousandfold" in each.message] == ["E2", "E5", "E9"]


def test_more_cannot_be_sold_as_certificates_than_was_generated(books):
    sold = {"month": "2018-04", "item": "sold_as_certificates", "technology": "solar_pv", "energy_kwh": 10_001}
    with pytest.raises(InputError, match="More solar energy is sold"):
        books.submit(books.licensee, Q1, [*lines(Q1, 100, solar=10), sold])


def test_the_agency_may_enter_a_paper_return_but_not_verify_its_own_entry(books):
    filing = Filing(books.agency, books.captive, Period.parse("2018-19"))
    drafts.save_lines(filing, {"lines": lines("2018-19", 10)})
    assert books.filing(books.captive, "2018-19").draft.pk is None
    filed = returns.submit(filing, DECLARED)
    with pytest.raises(PermissionDenied, match="another officer"):
        books.verify(filed)
    returns.verify(
        add_person(None, {"username": "second", "name": "Second", "roles": ["agency"]}), filed, {"action": "verify"}
    )
    assert Event.objects.filter(action="return.verified", actor__username="second").exists()


def test_reminders_go_once_before_and_after_a_deadline_and_stop_on_filing(books):
    def sent_on(day):
        with as_if(day):
            remind()
            return list(
                Notification.objects.filter(at__date=day, user=books.people["licensee"]).values_list("text", flat=True)
            )

    assert sent_on(date(2018, 7, 15)) == []
    assert (
        sent_on(date(2018, 7, 16))
        == sent_on(date(2018, 7, 16))
        == ["Your RPO return for Q1 of 2018-19 is due by 30 July 2018."]
    )
    assert sent_on(date(2018, 7, 17)) == []
    assert sent_on(date(2018, 7, 31)) == ["Your RPO return for Q1 of 2018-19 was due by 30 July 2018."]
    books.submit(books.licensee, Q1, lines(Q1, 5))
    assert sent_on(date(2018, 8, 20)) == []


def test_a_new_year_is_opened_ahead_of_time(books):
    ahead = FinancialYear.current().shifted(2)
    assert (open_years(), Position.objects.filter(year=ahead).count()) == (0, 0)
    with as_if(FinancialYear.current().shifted(1).first_day):
        assert (open_years(), Position.objects.filter(year=ahead).count()) == (2, 2)


def test_submitted_returns_and_verdicts_are_frozen_by_the_database(books):
    books.file(books.captive, "2018-19", 1000)
    assert_frozen(Return)
    assert_frozen(Verification)


def test_submitting_twice_at_once_files_one_return(transactional_db, books):
    drafts.save_lines(books.filing(books.licensee, Q1), {"lines": lines(Q1, 5)})
    outcomes = at_once(*(partial(returns.submit, books.filing(books.licensee, Q1), DECLARED) for _ in range(4)))
    assert sorted(type(each).__name__ for each in outcomes) == ["Conflict", "Conflict", "Conflict", "Return"]
