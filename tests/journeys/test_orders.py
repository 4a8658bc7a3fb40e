import subprocess

from playwright.sync_api import expect

from tests import programs
from tests.journeys.moves import follow, issue, notice, press, step


def test_staff_draft_the_arunachal_order_a_member_issues_it_and_a_visitor_downloads_it(visit):
    page = visit("staff")
    follow(page, "Arunachal Pradesh generic tariff norms, 2018", "Start a suo-motu order")
    page.get_by_label("As notified earlier").check()
    press(page, "Save and continue")
    step(page, "Open and number it")
    notice(page)
    proceeding = page.url
    step(page, "Put up to the member")
    expect(page.get_by_role("alert")).to_contain_text("Base for depreciation: record a reason")
    page.goto(proceeding)
    follow(page, "See the findings")
    expect(page.get_by_role("group", name="Effect of Base for depreciation")).to_contain_text("−10.52")
    for box in page.get_by_role("textbox").all():
        box.fill("As in the earlier annexure.")
    press(page, "Record the reasons")
    follow(page, "Overview")
    step(page, "Put up to the member")

    visitor = visit()
    visitor.goto(issue(visit, proceeding))
    with visitor.expect_download() as download:
        follow(visitor, "Download the PDF")
    command = [programs.require("Poppler", "pdftotext"), "-layout", download.value.path(), "-"]
    text = " ".join(subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout.split())
    for printed in ("below 500 kW 6.31", "below 1 MW 5.68", "₹1,400 lakh/MW", "As in the earlier annexure."):
        assert printed in text


def test_a_10_mw_petition_with_40_percent_equity_goes_from_draft_to_order(visit):
    page = visit("generator")
    follow(page, "Proceedings", "Start a petition", "Project-specific tariff")
    page.get_by_label("Regulation and class").select_option("arunachal-2018/small-hydro-5-25mw")
    for typed in (
        {
            "Name of the project": "Example Gorge Project",
            "Site": "Example Gorge",
            "Date of commissioning": "2019-01-15",
        },
        {"Installed capacity": "10"},
        {"Civil works": "5,000", "Plant and machinery": "5,000"},
        {"Equity in rupees": "4,000"},
        {"Tariff period": "35"},
        {"Fee paid": "1,00,000", "Paid on": "2019-01-01", "Bank or draft reference": "EXAMPLE-2"},
    ):
        press(page, "Save and continue", typed)
    follow(page, "Attach a document")
    page.get_by_label("File").set_input_files({"name": "dpr.pdf", "mimeType": "application/pdf", "buffer": b"%PDF-1.4"})
    press(page, "Attach", {"What the document is": "Detailed project report"})
    follow(page, "Check and file")
    page.get_by_label("I am authorised").check()
    press(page, "File the petition")
    proceeding = page.url

    page = visit("staff")
    page.goto(proceeding)
    step(page, "Admit")
    notice(page)
    step(page, "Record a hearing", {"Who appeared": "The petitioner was heard."})
    follow(page, "Examination", "Admit or cut each cost")
    press(page, "Save", {"Civil works: Admitted": "4,500", "Civil works: Reason": "Not vouched for."})
    expect(page.get_by_role("row", name="Debt share")).to_contain_text("60%70% (Paragraph 12)70%")
    follow(page, "Overview")
    step(page, "Put up to the member")
    page.goto(issue(visit, proceeding))
    expect(page.get_by_role("article")).to_contain_text("The actual equity is 40% of the cost.")
    expect(page.get_by_role("article")).to_contain_text("The tariff takes 30% as equity.")


def test_the_demonstrations_orders_say_that_they_are_not_official(visit):
    page = visit()
    for slug, tariff in (("tp-1-of-2015", "10.55"), ("tp-1-of-2018", "6.31")):
        page.goto(f"/orders/{slug}/")
        expect(page.get_by_role("article")).to_contain_text("recomputed by Niyamak. This is not the official document")
        expect(page.get_by_role("article")).to_contain_text(tariff)
