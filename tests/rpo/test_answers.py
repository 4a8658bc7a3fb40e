"""Asking about a filer's sheet once: on the page, by API and at the command line."""

import json
from io import StringIO

import pytest
from django.core.files.base import ContentFile
from django.core.management import CommandError, call_command

from core.audit.models import Event
from core.errors import InputError
from rpo.intake.lines import changes
from rpo.models import DraftReturn, Return
from rpo.selectors.returns import layout_of
from rpo.services import drafts
from rpo.services.entities import details_of, save_entity
from tests.pages import errors, row, soup, submit, words
from tests.rpo.sheets import MONTHS_ACROSS, NEXT_QUARTER, OWN_MEANINGS, OWN_WORDING, book, table
from tests.spreadsheets import Page

AGAIN, USE = "Read it with these answers", "Use these lines"
DECLARED = {"declaration": "on", "surplus_could_not_be_sold": "True"}
LAYOUT = {
    "answers": [
        {"about": "row", "section": "", "wording": wording, "means": item} | ({"technology": kind} if kind else {})
        for wording, (item, kind) in OWN_MEANINGS.items()
    ]
}
BESIDE = table("Month|Item|Energy (MU)|Banked\nApr-18|Consumption|82.4|3")


def file_of(rows):
    return ContentFile(book(rows), "annexure.xlsx")


def drop_downs(page, only_open=True):
    """The name of each question's field, by the row's wording."""
    labels = soup(page).select(".answer.open > label" if only_open else ".answer > label")
    found = {each.get_text().split(", ", 1)[-1]: each["for"].removeprefix("id_") for each in labels}
    return {wording: name for wording, name in found.items() if name.endswith(".means")}


def answering(page, meanings, only_open=True):
    names = drop_downs(page, only_open)
    typed = {names[wording]: item for wording, (item, _) in meanings.items()}
    return typed | {
        names[wording].replace("means", "technology"): kind for wording, (_, kind) in meanings.items() if kind
    }


@pytest.fixture
def url(books):
    return f"/rpo/entities/{books.licensee.pk}/"


@pytest.fixture
def filed(url, web):
    filer = web("licensee")
    asking = submit(filer, f"{url}drafts/2018-19:Q1/upload/", {"file": file_of(OWN_WORDING)})
    read = submit(filer, asking, answering(asking, OWN_MEANINGS), button=AGAIN)
    return submit(filer, submit(filer, read, button=USE), DECLARED, button="Submit the return")


def test_the_verifier_sees_the_answers_each_lines_cell_and_what_was_not_used(filed, web):
    page = web("agency").get(filed.wsgi_request.path)
    assert "Falls HEPOwn generation, Small hydro" in words(page)
    assert (row(page, "1")[-1], "T&D loss” is a percentage" in words(page)) == ("D3", True)
    assert Return.objects.get().evidence[0]["name"] == "annexure.xlsx"
    assert Event.objects.filter(action="layout.saved").count() == 1
    call_command("verify", stdout=StringIO())


def test_the_next_quarter_asks_about_its_new_row_alone_and_reads_its_unit_afresh(filed, books, url, web):
    filer = web("licensee")
    asking = submit(filer, f"{url}drafts/2018-19:Q2/upload/", {"file": file_of(NEXT_QUARTER)})
    assert list(drop_downs(asking)) == ["Hillside WF"]
    assert errors(submit(filer, asking, button=AGAIN))
    assert not DraftReturn.objects.exists()
    read = submit(filer, asking, answering(asking, {"Hillside WF": ("purchase_from_generator", "wind")}))
    submit(filer, read, button=USE)
    assert {total[1]: total[-1] for total in DraftReturn.objects.get().totals} == {
        None: 243_000_000,
        "wind": 1_800_000,
        "small_hydro": 9_300_000,
        "solar_pv": 3_300_000,
    }


def test_an_answer_that_is_changed_on_the_preview_is_shown_before_it_is_saved(filed, url, web):
    filer = web("licensee")
    read = submit(filer, f"{url}drafts/2018-19:Q1/upload/", {"file": file_of(OWN_WORDING)})
    again = submit(filer, read, answering(read, {"Falls HEP": ("unused", None)}, only_open=False), button=USE)
    assert ("Lines read: 8" in words(again), DraftReturn.objects.exists()) == (True, False)
    submit(filer, again, button=USE)
    assert len(DraftReturn.objects.get().lines) == 8


def test_a_moved_row_is_no_change_and_a_typed_change_keeps_the_other_cells(filed, books, url, web):
    filing = books.filing(books.licensee, "2018-19:Q1")
    drafts.save_upload(filing, "moved.xlsx", book([*OWN_WORDING[:2], *OWN_WORDING[:1:-1]]))
    assert (changes(filing.latest.lines, filing.draft.lines), filing.draft.cells[:2]) == ([], ["E3", "E4"])
    submit(web("licensee"), f"{url}drafts/2018-19:Q1/lines/", {"lines.1.energy_kwh": "1"})
    assert DraftReturn.objects.get().cells[:2] == ["", "E4"]


def test_answers_are_changed_forgotten_and_downloaded_for_the_command(filed, books, url, web, tmp_path):
    filer = web("licensee")
    (sheet := tmp_path / "own.xlsx").write_bytes(book(OWN_WORDING))
    (layout := tmp_path / "layout.json").write_bytes(filer.get(f"{url}layout.json").getvalue())
    call_command("rpo_check", sheet, "--period", "2018-19:Q1", "--json", "--layout", layout, stdout=(out := StringIO()))
    assert sum(line["energy_kwh"] for line in json.loads(out.getvalue())["lines"]) == 268_870_750

    page = filer.get(f"{url}layout/")
    typed = {"Falls HEP": ("forget", None), "Through ETC (LoI 17)": ("purchase_from_licensee", "wind")}
    submit(filer, page, answering(page, typed, only_open=False))
    kept = {each.wording: each.technology for each in layout_of(books.licensee).answers}
    assert (len(kept), kept["Through ETC (LoI 17)"]) == (4, "wind")
    assert "Purchase from licensee, Wind" in words(web("auditor").get(f"{url}layout/"))
    web("auditor").post(f"{url}layout/", answering(page, {"Through ETC (LoI 17)": ("forget", None)}, only_open=False))
    assert len(layout_of(books.licensee).answers) == 4


def test_the_command_lists_its_questions_and_names_a_fault_in_the_layout(tmp_path):
    (sheet := tmp_path / "own.xlsx").write_bytes(book(OWN_WORDING))
    with pytest.raises(CommandError):
        call_command("rpo_check", sheet, "--period", "2018-19:Q1", "--json", stdout=(out := StringIO()))
    printed = json.loads(out.getvalue())
    assert (printed["lines"], [each["wording"] for each in printed["questions"]]) == ([], list(OWN_MEANINGS))
    (layout := tmp_path / "layout.json").write_text('{"answers": [{"wording": "A", "means": "peat"}]}')
    with pytest.raises(CommandError, match=r"--layout: answers\.1\.means"):
        call_command("rpo_check", sheet, "--layout", layout)


def test_unused_figures_that_could_be_energy_must_be_acknowledged_on_the_page(url, web):
    filer = web("licensee")
    preview = submit(filer, f"{url}drafts/2018-19:Q1/upload/", {"file": file_of(BESIDE)})
    refused = submit(filer, preview, button=USE)
    assert (len(errors(refused)), DraftReturn.objects.exists()) == (1, False)
    draft = submit(filer, refused, {"acknowledged": "on"}, button=USE)
    assert ("did not acknowledge" in words(draft), DraftReturn.objects.get().source["acknowledged"]) == (False, True)


def test_a_sheet_that_reads_by_itself_takes_an_upload_and_a_look(url, web):
    filer = web("licensee")
    preview = submit(filer, f"{url}drafts/2018-19:Q1/upload/", {"file": file_of(MONTHS_ACROSS)})
    assert len(soup(preview).select("td.read")) == 10
    assert "saved as a draft" in words(submit(filer, preview, button=USE))


def test_a_filers_words_stay_text_on_the_preview(url, web):
    rows = [*OWN_WORDING[:2], [1, "<script>alert(1)</script>", "MU", 1, 2, 3]]
    page = submit(web("licensee"), f"{url}drafts/2018-19:Q1/upload/", {"file": file_of(rows)})
    assert (soup(page).select("main script"), list(drop_downs(page))) == ([], [rows[2][1]])


def test_by_api_a_program_asks_answers_and_uploads(books, api):
    client, url = api("licensee"), f"/api/v1/rpo/entities/{books.licensee.pk}/"

    def post(route, **more):
        return client.post(f"{url}drafts/2018-19:Q1/{route}/", {"file": file_of(OWN_WORDING), **more}, "multipart")

    assert [each["wording"] for each in post("questions").json()["questions"]] == list(OWN_MEANINGS)
    assert (post("upload").status_code, post("upload", layout="{").json()["errors"][0]["field"]) == (400, "layout")
    assert post("upload", layout=json.dumps(LAYOUT)).json()["cells"][:2] == ["D3", "E3"]
    assert client.get(f"{url}layout/").json() == LAYOUT
    assert client.get(f"{url}drafts/2018-19:Q1/").json()["reading"]["answers"] == LAYOUT["answers"]
    assert client.put(f"{url}layout/", {"answers": []}, format="json").json() == {"answers": []}
    unit = {"answers": [{"about": "unit", "means": "MU"}]}
    assert (client.put(f"{url}layout/", unit, format="json").status_code, post("preview").status_code) == (400, 400)


def test_a_program_written_for_release_1_is_warned_and_its_silence_is_recorded(books, api, web):
    rows = [*BESIDE, ["Apr-18", "Consumption", 5], ["May-18", "Consumption (Zone North)", 80]]
    client, url = api("licensee"), f"/rpo/entities/{books.licensee.pk}/drafts/2018-19:Q1/"
    reply = client.post(f"/api/v1{url}upload/", {"file": file_of(Page(rows, hidden_rows=[3]))}, "multipart").json()
    assert [each["energy_kwh"] for each in reply["lines"]] == [82_400_000, 80_000_000]
    assert {"row 3", "B4", "D2"} <= {each["cell"] for each in reply["warnings"]}
    page = words(web("licensee").get(url))
    assert "did not acknowledge" in page
    assert "This row is hidden" in page
    assert layout_of(books.licensee).answers == []


def test_a_figure_for_the_whole_period_is_typed_filed_and_holds_the_entitys_dates(books, url, web):
    filer, typed = web("licensee"), {"lines.1.month": "2018-04:whole", "lines.1.energy_kwh": "250000"}
    typed |= {f"lines.{number}.{name}": "" for number in (2, 3) for name in ("month", "item")}
    draft = submit(filer, f"{url}drafts/2018-19:Q1/lines/", typed)
    assert (row(draft, "1")[0], "no consumption" in words(draft)) == ("Whole period", False)
    submit(filer, draft, DECLARED, button="Submit the return")
    assert books.position(books.licensee, "2018-19").base_kwh == 250_000_000
    with pytest.raises(InputError, match="months outside this date"):
        save_entity(books.staff, details_of(books.licensee) | {"obligated_until": "2018-05-31"}, books.licensee)
