"""The steps of a proceeding, and who sees and does what."""

from datetime import timedelta
from functools import partial

import pytest
from django.core.exceptions import PermissionDenied

from core.accounts.models import Organisation
from core.accounts.services import add_person
from core.errors import Conflict, InputError
from core.proceedings.models import Order, Proceeding, Step
from core.proceedings.services.editing import reword, start, start_amendment
from core.proceedings.services.steps import take_step
from core.proceedings.workflow import PENDING, WORKFLOW, State
from core.years import as_if, today
from tests.database import assert_frozen, at_once
from tests.pages import errors, link, soup, submit, words
from tests.proceedings import RELIEF, issue, put_up, relaxation, save


def test_every_state_is_reached_and_only_the_ends_have_no_way_on():
    assert {row.target for row in WORKFLOW.table} == set(State) - {State.DRAFT}
    assert {row.source for row in WORKFLOW.table} == {State.DRAFT, *PENDING}


def test_a_petition_goes_through_defects_and_a_sending_back_to_its_order(web):
    filer, staff, member = web("generator"), web("staff"), web("member")
    page = submit(filer, "/proceedings/new/relaxation/", RELIEF)
    home = page.wsgi_request.path
    assert staff.get(home).status_code == 404
    assert "Confirm the declaration" in errors(submit(filer, f"{home}steps/file/"))[0]
    assert f"MP-1 of {today().year}" in words(submit(filer, f"{home}steps/file/", {"declaration": "on"}))
    assert filer.get(f"{home}sections/relief/").status_code == 403

    submit(staff, link(staff.get(link(staff.get("/"), "Examine MP-1")), "Raise defects"), {"remarks": "No period."})
    assert "No period." in words(filer.get(link(filer.get("/"), "Cure the defects")))
    submit(filer, f"{home}sections/relief/", {"relief": "A lower CUF for two years."})
    submit(filer, f"{home}steps/cure/", {"remarks": "The period is added."})
    filed = [step.record["sections"]["relief"]["relief"] for step in Step.objects.exclude(record={})]
    assert filed == ["A lower CUF.", "A lower CUF for two years."]

    submit(staff, f"{home}steps/admit/")
    assert "cannot be taken now" in words(staff.get(f"{home}steps/put_up/", follow=True))
    submit(staff, f"{home}steps/give_notice/", {"last_date": today()})
    assert errors(submit(staff, f"{home}steps/put_up/")) == ["Proposed decision: Fill this in first."]
    submit(staff, f"{home}sections/decision/", {"outcome": "refused", "reasons": "SECRET draft view."})
    submit(staff, f"{home}steps/put_up/", {"remarks": "SECRET note."})
    submit(member, f"{home}steps/send_back/", {"remarks": "SECRET doubt."})
    for client in (filer, web(), web("auditor")):
        for path in (home, f"{home}petition/", f"/api/v1{home}", "/proceedings/", "/notifications/"):
            seen = client.get(path).content.decode()
            assert not any(word in seen for word in ("SECRET", "ent back", "sent_back", "put_up")), path
    assert "SECRET doubt." in words(staff.get(home))

    save_url = f"{home}sections/decision/"
    submit(staff, save_url, {"outcome": "allowed", "reasons": "The masts bear it out."})
    submit(staff, f"{home}steps/put_up/")
    page = submit(member, link(member.get(link(member.get("/"), "Decide MP-1")), "Issue the order"))
    assert "The relief is allowed" in words(web().get(link(page, "Read the order")))
    assert_frozen(Step)


def test_the_order_waits_for_the_last_date(people):
    proceeding, last_date = relaxation(people), today() + timedelta(21)
    take_step(people["staff"], proceeding, "extend_notice", {"last_date": last_date, "remarks": "Asked for."})
    with as_if(last_date - timedelta(1)), pytest.raises(InputError, match="The notice runs until"):
        put_up(people, proceeding)
    with as_if(last_date):
        assert put_up(people, proceeding).state == "put_up"


def test_a_member_cannot_issue_what_they_drafted_and_staff_cannot_issue_at_all(people):
    both = add_person(None, {"username": "both", "name": "Example Both", "roles": ["staff", "member"]})
    proceeding = relaxation(people)
    save(both, proceeding, "decision", {"outcome": "refused", "reasons": "No."})
    put_up(people, proceeding)
    for actor in (both, people["staff"], people["admin"]):
        with pytest.raises(PermissionDenied):
            take_step(actor, proceeding, "issue", {})
    take_step(people["member"], proceeding, "issue", {"coram": [both.pk]})
    assert proceeding.order.text.coram == ["Example Both", "Example Member"]


def test_one_company_cannot_reach_anothers_petition(people, api):
    other = Organisation.objects.create(name="Example Rival Limited")
    people["rival"] = add_person(
        None, {"username": "rival", "name": "Example Rival", "roles": ["generator"], "organisation": other.pk}
    )
    proceeding = start(people["generator"], "relaxation", RELIEF)
    path = f"/api/v1/proceedings/{proceeding.pk}/"
    assert api("rival").get(path).status_code == 404
    take_step(people["generator"], proceeding, "file", {"declaration": True})
    assert api("rival").post(f"{path}steps/withdraw/", {"remarks": "x"}).status_code == 404
    assert [api(who).get("/api/v1/proceedings/").json()["count"] for who in ("rival", "generator")] == [0, 1]


def test_two_people_on_one_draft_do_not_overwrite_each_other(people, web):
    people["second"] = add_person(None, {"username": "second", "name": "Second Officer", "roles": ["staff"]})
    home, first, second = relaxation(people).get_absolute_url(), web("staff"), web("second")
    opened, wording = first.get(f"{home}sections/decision/"), first.get(f"{home}draft/wording/disposal/")
    submit(second, f"{home}sections/decision/", {"reasons": "Theirs."})
    refused = submit(first, opened, {"reasons": "Mine."})
    assert refused.status_code == 409
    assert "Second Officer changed this" in errors(refused)[0]
    assert soup(refused).select_one("[name=reasons]").text.strip() == "Mine."
    submit(first, wording, {"words": "So ordered."})  # another part, so no conflict
    draft = words(first.get(f"{home}draft/"))
    assert "Theirs." in draft
    assert "So ordered." in draft


def test_twenty_filings_at_once_get_twenty_consecutive_numbers(transactional_db, people):
    filer = people["generator"]
    drafts = [start(filer, "relaxation", RELIEF) for _ in range(20)]
    results = at_once(*(partial(take_step, filer, each, "file", {"declaration": True}) for each in drafts))
    assert [each for each in results if isinstance(each, Exception)] == []
    assert set(Proceeding.objects.values_list("number", flat=True)) == {
        f"MP-{n} of {today().year}" for n in range(1, 21)
    }


def test_issuing_twice_at_once_has_one_effect(transactional_db, people):
    pk = put_up(people, relaxation(people)).pk
    results = at_once(*[lambda: take_step(people["member"], Proceeding.objects.get(pk=pk), "issue", {})] * 2)
    assert sorted(type(each).__name__ for each in results) == [Conflict.__name__, Step.__name__]
    assert Order.objects.count() == 1


def test_the_api_takes_a_petition_from_draft_to_order(api):
    filer, staff = api("generator"), api("staff")
    assert "relief" in str(filer.get("/api/v1/subjects/").json())
    made = filer.post("/api/v1/proceedings/", {"subject": "relaxation", "data": RELIEF}).json()
    path = f"/api/v1/proceedings/{made['id']}/"
    assert made["actions"] == ["file"]
    filer.post(f"{path}steps/file/", {"declaration": True})
    assert filer.post(f"{path}steps/file/", {"declaration": True}).status_code == 409
    staff.post(f"{path}steps/admit/", {})
    version = staff.post(f"{path}steps/give_notice/", {"on": today(), "last_date": today()}).json()["version"]
    change = {"version": version, "data": {"outcome": "allowed", "reasons": "Good grounds."}}
    assert [staff.put(f"{path}sections/decision/", change).status_code for _ in range(2)] == [200, 409]
    assert list(filer.get(path).json()["sections"]) == ["relief"]
    reworded = staff.put(f"{path}draft/wording/outcome/", {"version": version, "words": "It is refused."}).json()
    assert reworded["errors"][0]["message"].startswith("Keep {outcome}")
    staff.post(f"{path}steps/put_up/", {})
    [member] = api("member").get(f"{path}draft/").json()["members"]
    assert member["name"] == "Example Member"
    slug = api("member").post(f"{path}steps/issue/", {"coram": [member["id"]]}).json()["order"]
    assert set(api().get(f"/api/v1/public/orders/{slug}/").json()["sha256"]) == {"pdf", "xlsx", "docx", "json"}
    assert staff.get(f"{path}draft/").status_code == 404


def corrigendum_of(order, staff):
    proceeding = start_amendment(staff, order, {"amendment": "corrigendum", "grounds": "A slip."})
    take_step(staff, proceeding, "open", {})
    return proceeding


def test_a_petitioner_follows_a_corrigendum_and_may_still_ask_for_a_review(people, staff, api):
    corrigendum, filer = corrigendum_of(issue(people, relaxation(people)), staff), api("generator")
    path = f"/api/v1/proceedings/{corrigendum.pk}/"
    assert api("licensee").get(path).status_code == 404
    seen = filer.get(path).json()
    assert (seen["number"], seen["actions"], seen["sections"]) == (corrigendum.number, [], {})
    review = {"amendment": "review", "grounds": "Still wrong."}
    made = filer.post(f"/api/v1/orders/{issue(people, corrigendum).slug}/amendments/", review).json()
    assert made["actions"] == ["file"]
    assert (made["amends"], made["amendment"], made["grounds"]) == (corrigendum.order.slug, "review", "Still wrong.")
    assert made["petitioner"] == people["generator"].organisation.name


def test_a_corrigendum_keeps_the_record_of_the_earlier_hearing(people, staff, web):
    proceeding = relaxation(people)
    hearing = {"on": today(), "remarks": "Nobody objected."}
    take_step(staff, proceeding, "record_hearing", hearing)
    with pytest.raises(Conflict, match="recorded already"):
        take_step(staff, proceeding, "record_hearing", hearing)
    reword(staff, proceeding, "submissions", {"version": proceeding.version, "words": "Heard: {record of hearing}"})
    later = issue(people, corrigendum_of(issue(people, proceeding), staff))
    assert "Heard: Nobody objected." in words(web().get(later.get_absolute_url()))


def test_defects_cannot_be_due_on_a_day_that_has_passed(people, staff):
    proceeding = start(people["generator"], "relaxation", RELIEF)
    take_step(people["generator"], proceeding, "file", {"declaration": True})
    with pytest.raises(InputError, match="This date has passed"):
        take_step(staff, proceeding, "raise_defects", {"remarks": "No period.", "last_date": today() - timedelta(1)})


def test_nobody_is_invited_to_write_a_comment_after_the_last_date(people, web):
    home = relaxation(people).get_absolute_url()
    with as_if(today() + timedelta(1)):
        page = web().get(f"{home}comments/new/", follow=True)
    assert page.wsgi_request.path == home
    assert "not open for comment" in words(page)


@pytest.mark.parametrize(("who", "action"), [("generator", "cure"), ("generator", "withdraw"), ("member", "dismiss")])
def test_a_correction_is_seen_by_others_only_once_it_is_filed(people, staff, web, who, action):
    proceeding = start(people["generator"], "relaxation", RELIEF)
    take_step(people["generator"], proceeding, "file", {"declaration": True})
    save(staff, proceeding, "decision", {"outcome": "refused", "reasons": "A first view."})
    take_step(staff, proceeding, "raise_defects", {"remarks": "The wrong clause."})
    save(people["generator"], proceeding, "relief", RELIEF | {"provision": "Regulation 77"})
    home = proceeding.get_absolute_url()

    def clauses_seen(reader, *paths):
        seen = "".join(web(reader).get(path).content.decode() for path in (f"{home}petition/", *paths))
        return [number for number in (19, 77) if f"Regulation {number}" in seen]

    assert 77 in clauses_seen("generator")
    for reader in ("staff", "auditor"):
        assert clauses_seen(reader, f"/api/v1{home}", f"{home}draft/", "/proceedings/") == [19]
    submit(web(who), f"{home}steps/{action}/", {"remarks": "So."})
    assert clauses_seen("auditor", f"/api/v1{home}", "/proceedings/") == [77 if action == "cure" else 19]
    assert Proceeding.objects.get().sections["decision"]["reasons"] == "A first view."
