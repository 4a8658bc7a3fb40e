"""A licensee files two quarters from the sheet that it already keeps."""

from playwright.sync_api import expect

from core.years import FinancialYear
from rpo.engine.periods import Period
from tests.journeys.moves import follow, press
from tests.rpo.sheets import NEXT_QUARTER, OWN_MEANINGS, OWN_WORDING, book

YEAR = FinancialYear(2018)


def upload(page, quarter, rows):
    page.goto(f"/rpo/entities/1/drafts/{Period(YEAR, quarter)}/upload/")
    file = {"name": "own-wording.xlsx", "mimeType": "application/octet-stream", "buffer": book(rows)}
    page.get_by_label("Spreadsheet").set_input_files(file)
    press(page, "Preview")


def answer(page, meanings):
    expect(page.get_by_role("main")).to_contain_text(f"Questions about this sheet: {len(meanings)}.")
    for wording, (item, technology) in meanings.items():
        boxes = page.get_by_role("row").filter(has=page.get_by_role("cell", name=wording)).get_by_role("combobox")
        boxes.first.select_option(item)
        if technology:
            boxes.last.select_option(technology)
    press(page, "Read it with these answers")


def submit(page):
    press(page, "Use these lines")
    page.get_by_label("Yes", exact=True).check()
    page.get_by_label("I am authorised").check()
    press(page, "Submit the return", {"Reason": "Read from our own sheet."})
    expect(page.get_by_role("status")).to_contain_text("Its receipt is RET-")


def test_a_licensee_answers_once_and_is_then_asked_about_a_new_row_alone(visit):
    page = visit("licensee")
    upload(page, 1, OWN_WORDING)
    answer(page, OWN_MEANINGS)
    expect(page.get_by_role("main")).to_contain_text("Lines read: 10.")
    submit(page)

    upload(page, 2, NEXT_QUARTER)
    answer(page, {"Hillside WF": ("purchase_from_generator", "wind")})
    submit(page)
    expect(page.get_by_role("row").filter(has_text="Hillside WF").last).to_contain_text("Wind")

    upload(page, 2, NEXT_QUARTER)
    expect(page.get_by_role("main")).to_contain_text("Lines read: 12.")
    follow(page, "Choose another file", "See or change your answers about your sheet")
    expect(page.get_by_role("rowheader")).to_have_count(6)
