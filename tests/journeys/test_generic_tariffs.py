import openpyxl
from playwright.sync_api import expect


def test_an_officer_goes_from_signing_in_to_a_tariffs_working_and_workbook(visit):
    page = visit("staff")
    page.get_by_role("link", name="Tripura RE Tariff Regulations, 2015", exact=True).click()
    expect(page.get_by_role("row", name="Biomass (water")).to_contain_text("10.55")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the workbook").click()
    with download.value.path().open("rb") as file:
        assert "wind_levellised_total" in openpyxl.load_workbook(file).defined_names

    page.get_by_role("link", name="Wind").click()
    expect(page.get_by_role("img", name="Cost per unit in each year")).to_be_visible()
    page.get_by_role("link", name="What-if").click()
    page.get_by_label("Capacity utilisation factor").fill("450")
    page.get_by_role("button", name="Work out the tariff").click()
    page.get_by_role("alert").get_by_role("link").click()
    expect(page.get_by_label("Capacity utilisation factor")).to_be_focused()
    page.get_by_label("Capacity utilisation factor").fill("25")
    page.keyboard.press("Enter")
    expect(page.locator(".headline")).to_contain_text("₹5.27")


def test_row_headings_stay_in_view_on_a_phone_and_the_page_does_not_scroll_sideways(visit):
    page = visit(width=390)
    page.goto("/tariffs/tripura-2015/2015-16/small-hydro-below-5mw/years/")
    row = page.get_by_role("row", name="O&M expenses")
    row.get_by_role("link").last.scroll_into_view_if_needed()
    expect(row.get_by_role("rowheader")).to_be_in_viewport(ratio=0.99)
    assert page.locator("html").bounding_box()["x"] == 0
