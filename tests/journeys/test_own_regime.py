"""A State whose law banks surplus, nests a target and gives one licensee its own, set up with forms alone."""

import pytest
from playwright.sync_api import expect

from tests.journeys.moves import follow, invite, new_installation, press

COMPANY = "Example Hills Power Limited"


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory):
    yield from new_installation(tmp_path_factory)


def file(filer, year, **mwh):
    follow(filer, "Home", f"File the RPO return for {year}", "Type the lines instead")
    for number in range(1, 13):
        filer.get_by_label(f"Line {number}: Energy").fill("1,000")
    for number, (technology, energy) in enumerate(mwh.items(), 13):
        filer.get_by_label(f"Line {number}: Month").select_option(index=1)
        filer.get_by_label(f"Line {number}: Item").select_option(label="Purchase from generator")
        filer.get_by_label(f"Line {number}: Technology").select_option(technology)
        filer.get_by_label(f"Line {number}: Energy").fill(str(energy))
        filer.get_by_label(f"Line {number}: Capacity").fill("1")
    press(filer, "Save and check")
    filer.get_by_label("Yes").check()
    filer.get_by_label("I am authorised").check()
    press(filer, "Submit the return")
    follow(filer, f"Position in {year}")


def assert_row(page, step, *figures):
    row = page.get_by_role("row").filter(has=page.get_by_role("rowheader", name=step, exact=True))
    assert row.get_by_role("cell").all_inner_texts()[:3] == list(figures)


def test_staff_set_up_banking_a_nested_target_and_one_licensees_own_and_its_position_follows(visit):
    admin = visit("admin")
    staff = invite(visit, admin, "staff", "Commission staff")
    follow(staff, "Adopt an RPO regime", "Tripura RE Tariff Regulations, 2015", "Copy")
    press(staff, "Copy", {"Title": "Example Coastal RPO Regulations", "Short name": "coastal"})

    follow(staff, "Change categories")
    staff.get_by_role("row", name="Category 3").get_by_label("Small hydro").check()
    mini = {"Name": "Mini hydro", "Short name": "mini", "Up to, MW": "1", "Precedence": "1"}
    press(staff, "Save", {f"Category 3: {label}": text for label, text in mini.items()})
    press(staff, "Save", {"Row 6: Year": "2023-24", "Row 6: Solar": "10", "Row 6: Non-solar": "9", "Row 6: Mini": "1"})

    follow(staff, "Change surplus, certificates and buyout")
    nest = {"Givers in rule 2: Mini hydro": "1"}
    press(staff, "Save", nest | {"A surplus is banked for": "2"})
    expect(staff.get_by_role("alert")).to_contain_text("names no category that takes a surplus")
    press(staff, "Save", {"Takers in rule 2: Non-solar": "1"})

    follow(staff, "Change targets for some entities")
    own = {
        "Name of the table": "Hill districts",
        "For this group": "Hills",
        "row 1: Year": "2023-24",
        "row 1: Solar": "5",
    }
    press(staff, "Save", own)
    follow(staff, "Change title, returns and clauses")
    staff.get_by_label("Distribution licensee").uncheck()
    press(staff, "Save")
    follow(staff, "Try it, and adopt it")
    press(staff, "See who would fall short", {"Adopt it from": "2023-24"})
    press(staff, "Adopt this regime")

    follow(staff, "Entities", "Register an entity")
    staff.get_by_label("Distribution licensee").check()
    staff.get_by_label("Target group").select_option("Hills")
    press(staff, "Save", {"Name": COMPANY, "Obligated from": "2023-04-01"})
    filer = invite(visit, admin, "licensee", "Obligated entity", COMPANY)

    # Of 12,000 MWh, 600 must be solar, 1,080 non-solar and 120 mini hydro.
    file(filer, "2023-24", solar_pv=900, wind=1000, small_hydro=200)
    assert_row(filer, "Target, %", "5.00", "9.00", "1.00")
    assert_row(filer, "Surplus received, MWh", "0.000", "80.000", "0.000")
    assert_row(filer, "Banked for next year, MWh", "300.000", "0.000", "0.000")
    file(filer, "2024-25", solar_pv=500, wind=1080, small_hydro=120)
    assert_row(filer, "Banked for next year, MWh", "200.000", "0.000", "0.000")
    file(filer, "2025-26", solar_pv=450, wind=1000, small_hydro=120)
    assert_row(filer, "Banked surplus used, MWh", "150.000", "0.000", "0.000")
    assert_row(filer, "Banked surplus that lapses, MWh", "50.000", "0.000", "0.000")
    assert_row(filer, "Shortfall, MWh", "0.000", "80.000", "0.000")
