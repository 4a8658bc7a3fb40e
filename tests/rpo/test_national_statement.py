"""The national statement, as a page and as a workbook that LibreOffice recalculates."""

import io

import pytest

from rpo.services.deposits import decide, deposit_buyout
from tests.libreoffice import Values, differences, opened, recalculated
from tests.pages import link, row, soup, text_of, words
from tests.proceedings import pdf
from tests.rpo.books import lines, lot

URL = "/rpo/reports/national-statement/?entity={}&year={}"


def with_plants(rows, **part):
    consumed, *bought = rows
    parts = [
        consumed | {"item": "consumption_part", "part": key, "energy_kwh": mwh * 1000} for key, mwh in part.items()
    ]
    return [consumed, *parts, *(each | {"capacity_mw": 50, "commissioning_date": "2024-06-01"} for each in bought)]


@pytest.fixture
def filed(books):
    books.adopt("national-2022", "2023-24", solar="other", non_solar="other")
    books.adopt("rco-2025", "2025-26", storage="other")
    rows = with_plants(lines("2025-26", 120_000, solar_pv=20_000), waste_heat=35_000, fossil_cogeneration=10_000)
    books.verify(books.submit(books.captive, "2025-26", rows))
    books.deposit(books.captive, lot(count=1000, year="2025-26", certificate_type="any"))
    own = {"year": "2025-26", "certificate_type": "any", "seller": "", "rupees_each": None, "is_self_retained": True}
    books.deposit(books.captive, lot("OWN/1", 400, **own))
    paid = {"year": "2025-26", "mwh": 8, "rupees": 2776, "number": "UTR-1", "paid_on": "2026-05-01"}
    decide(books.agency, deposit_buyout(books.people["captive"], books.captive, pdf(), paid), {"action": "accept"})
    for period, mwh in (
        ("2023-24:Q1", {"solar_pv": 23_000, "storage": 400}),
        ("2024-25:Q1", {"wind": 9000, "solar_pv": 25_000}),
    ):
        books.submit(books.licensee, period, with_plants(lines(period, 100_000, **mwh)))
    return books


def test_a_captive_users_statement_has_the_total_alone_and_the_three_parts(filed, web):
    page = web("captive").get(URL.format(filed.captive.pk, "2025-26"))
    shown = [[text_of(cell) for cell in each.select("th, td")] for each in soup(page).select("tbody tr")]
    assert shown[:21] == [
        ["The year itself", ""],
        ["Base, MU", "80.000"],
        ["Target, %", "33.01"],
        ["Target, MU", "26.408"],
        ["Compliance, MU", "20.000"],
        ["Compliance, %", "25.00"],
        ["Surplus or deficit, MU", "−6.408"],
        ["Surplus or deficit, %", "−8.01"],
        ["The window", ""],
        ["Certificates bought, MU", "1.000"],
        ["Certificates self-retained, MU", "0.400"],
        ["Buyout, MU", "0.008"],
        ["The final position", ""],
        ["Base, MU", "80.000"],
        ["Target, %", "33.01"],
        ["Target, MU", "26.408"],
        ["Final compliance, MU", "21.408"],
        ["Final compliance, %", "26.76"],
        ["Final surplus or deficit, MU", "−5.000"],
        ["Final surplus or deficit, %", "−6.25"],
        ["Shortfall, MU", "5.000"],
    ]


def test_a_licensees_has_each_category_and_a_total_that_leaves_out_storage(filed, web):
    page = web("member").get(URL.format(filed.licensee.pk, "2023-24"))
    assert row(page, "Target, MU") == ["1.600", "0.660", "24.810", "27.070", "1.000"]
    assert row(page, "Compliance, MU") == ["0.000", "0.000", "23.400", "23.400", "0.400"]
    assert "recalled, and were not read in a source: wind, hydro, other renewable" in words(page)


def test_a_filer_has_only_its_own_and_the_commission_a_list_of_all(filed, web):
    assert filed.captive.name not in words(web("licensee").get(URL.format(filed.captive.pk, "2025-26")))
    assert filed.captive.name not in words(web("licensee").get("/rpo/reports/national-statement/?year=2025-26"))
    listed = web("staff").get("/rpo/reports/national-statement/?year=2025-26")
    assert row(listed, filed.captive.name)[1:] == [
        "80.000",
        "26.408",
        "20.000",
        "1.000",
        "0.400",
        "0.008",
        "−5.000",
        "5.000",
    ]
    assert link(listed, filed.captive.name) == URL.format(filed.captive.pk, "2025-26")


def test_the_workbooks_formulas_give_the_pages_figures_and_follow_a_changed_input(filed, web):
    staff, asked = (
        web("staff"),
        [(filed.captive, "2025-26"), *((filed.licensee, f"{n}-{n - 1999}") for n in (2023, 2024, 2025))],
    )
    books = [staff.get(link(staff.get(URL.format(entity.pk, year)), "Download")).content for entity, year in asked]
    book, changed = opened(books[0]), io.BytesIO()
    cells = {label.value: figure for label, figure in book.active.iter_rows(max_col=2)}
    assert sum(each.data_type == "f" for each in cells.values()) >= 12
    cells["Of which waste heat, MU"].value = 15
    book.save(changed)
    *same, after = recalculated(
        {number: (each, {}) for number, each in enumerate([*books, changed.getvalue()])}
    ).values()
    for content, values in zip(books, same, strict=True):
        [ours], [theirs] = Values(content).sheets.values(), values.sheets.values()
        assert differences(ours, theirs) == []
    [rows] = after.sheets.values()
    assert {each[0]: each[1] for each in rows}["Shortfall, MU"] == pytest.approx(33.01 - 21.408)
