import io
import re

import openpyxl
from playwright.sync_api import expect

from core.years import FinancialYear, today
from rpo.engine.periods import Period
from tests.journeys.moves import follow, invite, issue, notice, press, step

LAST_YEAR = FinancialYear.current().shifted(-1)


def test_a_licensee_uploads_a_quarter_and_the_agency_verifies_it(visit):
    quarter, page = Period.last_ended(today()), visit("licensee")
    rows = [f"{month:%b-%y},Consumption,,100," for month in quarter.months()]
    rows += [f"{quarter.first_day:%b-%y},Purchase from generator,SPV,90,150"]
    sheet = "\n".join(["Month,Item,Technology,Energy (MU),Capacity (MW)", *rows]).encode()
    follow(page, f"File the RPO return for {quarter.label}")
    page.get_by_label("Spreadsheet").set_input_files({"name": "q.csv", "mimeType": "text/csv", "buffer": sheet})
    press(page, "Preview")
    expect(page.get_by_role("main")).to_contain_text("Certificates needed")
    press(page, "Use these lines")
    page.get_by_label("I am authorised").check()
    press(page, "Submit the return")
    receipt = re.search(r"RET-\d+ of \d+", page.get_by_role("status").inner_text())[0]

    agency = visit("agency")
    agency.get_by_role("link", name=re.compile(r"Verify \d+ return")).click()
    follow(agency, receipt, "Verify or return it")
    agency.get_by_label("Verify it").check()
    press(agency, "Record the decision")
    page.reload()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Verified")


def shown(page, label):
    """The first figure of the first row that has this label."""
    row = page.get_by_role("row").filter(has=page.get_by_text(label, exact=True)).first
    return row.locator("th, td").nth(1).inner_text()


def test_a_captive_user_files_parts_of_consumption_and_staff_read_its_position_and_national_statement(visit):
    company = "Example Jute Mills Limited"
    page = invite(visit, visit("admin"), "jute", "Obligated entity", company)
    monthly = (
        "Consumption,,1000,",
        "Of which auxiliary consumption,,80,",
        "Of which waste heat,,120,",
        "Of which fossil co-generation,,300,",
        "Purchase from generator,Solar PV,200,50",
    )
    rows = [f"{month:%b-%y},{line}" for month in Period(FinancialYear(2025)).months() for line in monthly]
    sheet = "\n".join(["Month,Item,Technology,Energy (MWh),Capacity (MW)", *rows]).encode()
    follow(page, "File the RPO return for 2025-26")
    page.get_by_label("Spreadsheet").set_input_files({"name": "year.csv", "mimeType": "text/csv", "buffer": sheet})
    press(page, "Preview")
    press(page, "Use these lines")
    page.get_by_label("I am authorised").check()
    press(page, "Submit the return")
    expect(page.get_by_role("status")).to_contain_text("Its receipt is RET-")

    # The base is 12 × (1,000 − 80 − 120 − half of 300) = 7,800 MWh. The target is 1.45 + 1.22 + 1.05 + 29.29 = 33.01%
    # of it, or 2,574.78 MWh, and 12 × 200 = 2,400 MWh was bought.
    staff = visit("staff")
    follow(staff, "RPO", "Entities", company, "2025-26")
    expect(staff.get_by_role("heading", level=1)).to_contain_text("Provisional")
    position = {
        "Consumption, MWh": "12,000.000",
        "Of which fossil co-generation, MWh": "3,600.000",
        "Base, MWh": "7,800.000",
        "Target, %": "33.01",
        "Obligation, MWh": "2,574.780",
        "Met, MWh": "2,400.000",
        "Shortfall, MWh": "174.780",
    }
    assert {label: shown(staff, label) for label in position} == position
    follow(staff, "National statement")
    expect(staff.get_by_role("columnheader")).to_have_text(["Particulars", "Total"])
    statement = {
        "Base, MU": "7.80000",
        "Target, MU": "2.57478",
        "Compliance, MU": "2.40000",
        "Compliance, %": "30.77",
        "Final surplus or deficit, MU": "−0.17478",
        "Final surplus or deficit, %": "−2.24",
    }
    assert {label: shown(staff, label) for label in statement} == statement


def test_a_penalty_is_ordered_paid_and_spent_on_certificates_and_the_auditor_certifies(visit):
    page = visit("staff")
    follow(page, f"Open the compliance proceeding for {LAST_YEAR}")
    press(page, "Save and continue")
    step(page, "Open and number it")
    notice(page)
    proceeding = page.url
    follow(page, "Examination", "Penalties")
    categories = ("Wind", "Hydro", "Distributed", "Other renewable", "Total")
    press(page, "Save", {f"{name} rate": "500" for name in categories})
    follow(page, "Checks")
    for box in page.get_by_role("textbox").all():
        box.fill("Above the buyout price, so that default does not pay.")
    press(page, "Record the reasons")
    follow(page, "Overview")
    step(page, "Put up to the member")
    issue(visit, proceeding)

    agency = visit("agency")
    follow(agency, "RPO", "Dues")
    agency.get_by_role("row", name="Example Cement Works").get_by_role("link").first.click()
    follow(agency, "Record a payment")
    press(agency, "Record the payment", {"Amount": "2,00,000", "Bank reference": "EXAMPLE-UTR-1"})
    follow(agency, "Fund", "Ask for approval to spend")
    agency.get_by_label("Buying certificates").check()
    press(agency, "Save and continue", {"Amount": "1,50,000", "What it is for": "To meet the cement works' shortfall."})
    follow(agency, "Check and file")
    agency.get_by_label("I am authorised").check()
    press(agency, "File the petition")
    page.goto(proceeding := agency.url)
    step(page, "Admit")
    follow(page, "Examination", "Amount to approve")
    page.get_by_label("Officer empowered").select_option(label="Example State Agency Officer")
    press(page, "Save", {"Amount approved": "1,50,000", "Reasons": "This is what the fund is for."})
    follow(page, "Overview")
    step(page, "Put up to the member")
    issue(visit, proceeding)

    follow(agency, "RPO", "Fund", "Record spending")
    agency.get_by_label("Shortfall that they stand against").select_option(
        label=f"Example Cement Works Limited, {LAST_YEAR}"
    )
    agency.get_by_label("Type of certificate").select_option("any")
    lot = {
        "Number of certificates": "400",
        "Purchase certificate number": "EXAMPLE/1",
        "Exchange or trader": "Example Exchange",
    }
    lot |= {"Date of purchase": str(today()), "Price of each": "350"}
    press(agency, "Record the spending", {"Amount": "1,40,000", "Bank reference": "EXAMPLE-UTR-2"} | lot)
    expect(agency.get_by_role("status")).to_contain_text("approved spending, ₹1,40,000.00")

    auditor = visit("auditor")
    follow(auditor, "RPO", "Fund", str(FinancialYear.current()))
    with auditor.expect_download() as download:
        follow(auditor, "Download the workbook")
    sheet = openpyxl.load_workbook(io.BytesIO(download.value.path().read_bytes())).active
    statement = dict(sheet.iter_rows(values_only=True))
    assert (statement["Add: penalties received"], statement["Less: buying certificates"]) == (200_000, 140_000)
    follow(auditor, "Home", f"Certify the fund's statement for {LAST_YEAR}", "Certify this statement")
    press(auditor, "Certify", {"Your certificate": "It agrees with the bank's account."})
    expect(auditor.get_by_role("heading", level=1)).to_contain_text("Certified")
