from playwright.sync_api import expect

from tests.journeys.moves import follow, issue, notice, press, step


def test_staff_add_a_royalty_and_income_tax_to_a_copied_regulation_and_issue_an_order(visit):
    page = visit("staff")
    follow(page, "Tariffs")
    page.goto(page.url.replace("/tariffs/", "/regulations/arunachal-2018/"))
    follow(page, "Copy")
    page.get_by_label("Title").fill("Example Hill Regulations")
    page.get_by_label("Short name").fill("example-hill")
    page.get_by_role("button").last.click()

    follow(page, "Change the method")
    page.get_by_text("Start from an example").click()
    follow(page, "A royalty or other charge per kWh")
    typed = {"Input 1: Value": "0.25", "Input 1: Clause": "Regulation 40", "Line 1: Clause": "Regulation 40"}
    typed |= {"Line 2: Name in formulas": "income_tax_lakh", "Line 2: Clause": "Regulation 41"}
    page.get_by_label("Line 2: Adds to").select_option("fixed")
    press(page, "Show the effect", typed | {"Line 2: Formula": "IF(year <= 10, 17%, 30%) * return_on_equty_lakh"})
    expect(page.get_by_role("alert")).to_contain_text("Did you mean return_on_equity_lakh?")
    press(page, "Show the effect", {"Line 2: Formula": "IF(year <= 10, 17%, 30%) * return_on_equity_lakh"})
    before, after = page.get_by_role("row", name="below 500 kW").get_by_role("cell").all_inner_texts()[:2]
    assert float(after) > float(before) + 0.25
    press(page, "Save")

    follow(page, "Publish it, or change its particulars")
    page.get_by_label("Published").check()
    press(page, "Save")
    follow(page, "Start a suo-motu order")
    press(page, "Save and continue")
    step(page, "Open and number it")
    notice(page)
    proceeding = page.url
    step(page, "Put up to the member")

    visitor = visit()
    visitor.goto(issue(visit, proceeding))
    order = visitor.get_by_role("article")
    expect(order.get_by_role("row", name="below 500 kW").filter(has_text=after).first).to_be_visible()
    order.get_by_text("Annexure 1A").click()
    expect(order.get_by_role("row", name="Income tax (income_tax_lakh)").first).to_contain_text("Regulation 41")


def test_the_effect_and_a_working_fit_a_phone(visit):
    page = visit("staff", 375, scripts=True)
    page.goto("/regulations/arunachal-2018/method/?example=royalty")
    press(page, "Show the effect")
    expect(page.get_by_role("group", name="The effect")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == 375
    page.goto("/tariffs/example-storage/2026-27/battery/working/gross_generation_mu/2/")
    assert page.evaluate("document.documentElement.scrollWidth") == 375
