"""What every study shares: its page, saving it, opening it again, and annexing it to an order."""

import json
from io import BytesIO

import openpyxl
import pytest
from django.db import DatabaseError, transaction

from core.audit.models import Event
from core.errors import InputError
from tariffs.exports.studies.catalogue import STUDIES
from tariffs.models import SavedStudy
from tariffs.services.studies import save_study
from tests import proceedings
from tests.pages import errors, link, row, soup, submit, words
from tests.tariffs.economics.plants import PAPER, paper

SAVE = "Save the study"


def findings(page):
    return soup(page).select_one(".formula").get_text()


@pytest.mark.parametrize("key", STUDIES)
def test_each_study_answers_the_same_when_sent_back_saved_and_opened_again(web, key):
    staff = web("staff")
    page = staff.get(f"/economics/{key}/")
    assert findings(submit(staff, page, button="Work it out")) == findings(page)
    saved = submit(staff, page, button=SAVE)
    assert findings(staff.get(link(saved, "Open it"))) == findings(page)


def test_what_is_saved_is_what_was_worked_out_and_a_double_click_saves_once(web):
    staff = web("staff")
    page = submit(staff, "/economics/appraisal/", {"depreciation.method": "straight_line"}, button="Work it out")
    for _ in range(2):
        saved = submit(staff, page, {"title": "Straight line"}, button=SAVE)
    assert "Equity in Wind earns 26.43%" in words(saved)
    assert link(staff.get("/economics/"), "Straight line") == SavedStudy.objects.get().get_absolute_url()
    assert Event.objects.filter(action="study.saved").count() == 1


def test_a_visitor_sees_no_saved_study_and_cannot_save(web, staff):
    save_study(staff, {"study": "appraisal", "title": "Kept back", "inputs": PAPER})
    assert "Kept back" not in words(web().get("/economics/"))
    assert SAVE not in words(web("generator").get("/economics/appraisal/"))


def test_a_saved_study_cannot_be_changed(staff):
    save_study(staff, {"study": "appraisal", "title": "Frozen", "inputs": PAPER})
    with pytest.raises(DatabaseError), transaction.atomic():
        SavedStudy.objects.update(title="Thawed")


def test_the_api_saves_lists_and_refuses(api):
    asked = {"study": "appraisal", "title": "Three plants", "inputs": PAPER}
    made = api("staff").post("/api/v1/studies/", asked, format="json").json()
    assert api("member").get(f"/api/v1/studies/{made['id']}/").json()["results"]["choice"] == "wind"
    assert [each["title"] for each in api("member").get("/api/v1/studies/").json()["results"]] == ["Three plants"]
    for change, field in (({"study": "other"}, "study"), ({"inputs": paper(life_years=0)}, "inputs.life_years")):
        assert (
            api("staff").post("/api/v1/studies/", asked | change, format="json").json()["errors"][0]["field"] == field
        )


def test_every_study_can_be_annexed_and_the_issued_order_keeps_it(web, people, arunachal):
    staff, proceeding = people["staff"], proceedings.generic(people)
    saved = [
        save_study(staff, {"study": key, "title": study.title, "inputs": next(iter(study.examples.values()))})
        for key, study in STUDIES.items()
    ]
    section = f"{proceeding.get_absolute_url()}sections/studies/"
    assert errors(submit(web("staff"), section, {"studies": [each.pk for each in saved]})) == []
    proceeding.refresh_from_db()
    order = proceedings.issue(people, proceeding)
    page = web().get(order.get_absolute_url())
    assert "Annexure: Investment appraisal" in words(page)
    assert row(page, "Solar PV")[0] == "17,51,39,790"
    record = json.loads(bytes(order.files.get(kind="json").content))
    assert [each["results"] for each in record["studies"]] == [each.results for each in SavedStudy.objects.reverse()]


def test_a_project_order_annexes_a_study_but_not_one_that_does_not_exist(people, arunachal):
    staff, petition = people["staff"], proceedings.project(people)
    saved = save_study(staff, {"study": "appraisal", "title": "Alternatives", "inputs": PAPER})
    with pytest.raises(InputError, match="no saved study"):
        proceedings.save(staff, petition, "studies", {"studies": [saved.pk + 1]})
    petition.refresh_from_db()
    proceedings.save(staff, petition, "studies", {"studies": [saved.pk]})
    assert proceedings.issue(people, petition).text.annexures[-1].title == "Annexure: Alternatives"


def test_the_api_gives_a_saved_studys_annexure_and_workbook(api, staff):
    saved = save_study(staff, {"study": "appraisal", "title": "Longer", "inputs": paper(life_years=30)})
    path = f"/api/v1/studies/{saved.pk}/"
    assert api("member").get(path).json()["document"] == saved.document
    book = openpyxl.load_workbook(BytesIO(api("member").get(f"{path}workbook/").content))
    [(sheet, cell)] = book.defined_names["life_years"].destinations
    assert book[sheet][cell].value == 30
