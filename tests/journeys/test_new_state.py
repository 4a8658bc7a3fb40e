"""From `niyamak init` to a tariff order and a closed RPO year, for a State that ships no norms, by pages alone."""

import pytest
from playwright.sync_api import expect

from tests.journeys.moves import follow, invite, issue, new_installation, notice, press, step

COMPANY = "Example Coastal Power Limited"


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory):
    yield from new_installation(tmp_path_factory)


def give_reasons_and_issue(visit, staff, proceeding):
    follow(staff, "Checks")
    if boxes := staff.get_by_role("textbox").all():
        for box in boxes:
            box.fill("As the Commission found at the hearing.")
        press(staff, "Record the reasons")
    follow(staff, "Overview")
    step(staff, "Put up to the member")
    staff.goto(issue(visit, proceeding))
    return staff.get_by_role("article")


def test_a_new_commission_sets_up_its_law_issues_a_tariff_order_and_closes_an_rpo_year(visit):
    admin = visit("admin")
    staff = invite(visit, admin, "staff", "Commission staff")
    agency = invite(visit, admin, "agency", "State Agency")
    invite(visit, admin, "member", "Member or chairperson")

    follow(staff, "Tariffs")
    staff.get_by_role("listitem").filter(has_text="Arunachal").get_by_role("link", name="Norms and clauses").click()
    follow(staff, "Copy")
    copied = {
        "Title": "Example Coastal Regulations",
        "Short name": "coastal",
        "Commission": "Example Coastal Commission",
    }
    press(staff, "Make the copy", copied | {"First year": "2018-19"})
    regulation = staff.url
    staff.get_by_role("row", name="Loan tenure").get_by_role("link", name="Change").first.click()
    press(staff, "Save", {"Value": "12", "Clause": "Regulation 9"})
    staff.goto(regulation)
    follow(staff, "Publish it, or change its particulars")
    staff.get_by_label("Published").check()
    press(staff, "Save")
    follow(staff, "Start a suo-motu order")
    press(staff, "Save and continue")
    step(staff, "Open and number it")
    notice(staff)
    order = give_reasons_and_issue(visit, staff, staff.url)
    expect(order).to_contain_text("The Commission adopts 12 years. Basis: Regulation 9.")
    expect(order).not_to_contain_text("Demonstration")

    follow(staff, "Home", "Adopt an RPO regime", "Tripura RE Tariff Regulations, 2015", "Copy")
    press(staff, "Copy", {"Title": "Example Coastal RPO Regulations", "Short name": "coastal"})
    follow(staff, "Change targets")
    press(staff, "Save", {"Row 6: Year": "2024-25", "Row 6: Solar": "20", "Row 6: Non-solar": "10"})
    follow(staff, "Try it, and adopt it")
    press(staff, "See who would fall short", {"Adopt it from": "2024-25"})
    press(staff, "Adopt this regime")

    follow(agency, "Register the obligated entities", "Register an entity")
    agency.get_by_label("Distribution licensee").check()
    press(agency, "Save", {"Name": COMPANY, "Obligated from": "2025-01-01"})
    filer = invite(visit, admin, "licensee", "Obligated entity", COMPANY)
    follow(filer, "File the RPO return for Q4 of 2024-25", "Type the lines instead")
    press(filer, "Save and check", {f"Line {line}: Energy": "1,000" for line in (1, 2, 3)})
    filer.get_by_label("Yes").check()
    filer.get_by_label("I am authorised").check()
    press(filer, "Submit the return")
    agency.goto(filer.url)
    follow(agency, "Verify or return it")
    agency.get_by_label("Verify it").check()
    press(agency, "Record the decision")

    follow(staff, "RPO")
    staff.get_by_label("Year").first.select_option("2024-25")
    press(staff, "Show")
    follow(staff, "Open a compliance proceeding")
    press(staff, "Save and continue")
    step(staff, "Open and number it")
    notice(staff)
    proceeding = staff.url
    follow(staff, "Examination", "Penalties")
    staff.get_by_label("Penalise the licensees too").check()
    press(staff, "Save", {"Solar rate": "1,000", "Non-solar rate": "500", "Finding that": "Certificates went unsold."})
    # 20% and 10% of 3,000 MWh.
    expect(give_reasons_and_issue(visit, staff, proceeding)).to_contain_text("The total is ₹7,50,000.00.")
    follow(filer, "Home", "Pay the penalty for 2024-25")
    expect(filer.get_by_role("main")).to_contain_text("Outstanding₹7,50,000.00")
