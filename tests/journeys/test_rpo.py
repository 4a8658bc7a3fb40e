import io
import re

import openpyxl
from playwright.sync_api import expect

from core.years import FinancialYear, today
from rpo.engine.periods import Period
from tests.journeys.moves import follow, issue, notice, press, step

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


def test_a_penalty_is_ordered_paid_and_spent_on_certificates_and_the_auditor_certifies(visit):
    page = visit("staff")
    follow(page, f"Open the compliance proceeding for {LAST_YEAR}")
    press(page, "Save and continue")
    step(page, "Open and number it")
    notice(page)
    proceeding = page.url
    follow(page, "Examination", "Penalties")
    press(page, "Save", {f"{name} rate": "500" for name in ("Wind", "Hydro", "Distributed", "Other renewable")})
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
