"""Ordinary sheets whose plainest reading is wrong. Each is read rightly, asked about or warned of."""

from datetime import date

import pytest

from core.errors import InputError
from rpo.exports.calculators import pooled_cost_in
from rpo.intake.answers import Answer
from rpo.intake.entities_file import read_entities
from rpo.intake.lines import Expected
from rpo.intake.meter_file import read_meter
from rpo.intake.return_file import study_return
from rpo.regimes import shipped_regimes
from tariffs.norms.series_file import read_series
from tests.rpo.sheets import APRIL, QUARTER, SOLAR, USED, asked, book, cells_of, figures, studied, table
from tests.spreadsheets import Page

HEAD = "(MU)\nParticulars|Apr|May|Jun\n"
USE = "Consumption|100|110|120\n"
BOUGHT = f"{HEAD}{USE}Purchase from generators\n"
SELLER = f"{BOUGHT}Solar\nExample Ltd|1|2|3\n"
SOURCES = "Source|Kind|Energy (MU)|Cost{}\nA|Gas|100|50\nB|Gas|120|60\n"
IN_CRORE = SOURCES.format(" (Rs crore)")


@pytest.mark.parametrize(
    ("text", "questions"),
    [
        (f"{SELLER}Energy required|40|50|60", ["Energy required"]),
        (f"{SELLER}Example Hydro Ltd|4|5|7", ["Example Hydro Ltd"]),
        (f"{SELLER}Sub total|1|2|3\nExample Sugar|4|5|6", ["Example Sugar"]),
        (f"{SELLER}Solar|1|2|3", ["Solar"]),
        (f"{BOUGHT}Solar|5|5|5\nGround mounted solar|4|4|4\nRooftop solar|1|1|1", ["Solar"]),
        (f"{HEAD}{USE}Consumption (revised)|101|111|121", ["Consumption", "Consumption (revised)"]),
        (f"{HEAD}{USE}Own generation\nCoal\nCogen|5|5|5", ["Cogen"]),
        ("(MU)\nMonth|Consumption|Wind (50 MW)\nApr-18|100|3", ["Wind (50 MW)"]),
    ],
)
def test_these_are_asked_about(text, questions):
    assert asked(studied(table(text))) == questions


@pytest.mark.parametrize(
    ("text", "solar"),
    [
        (f"{SELLER}Example Park (Rs 2.44/kWh)|4|5|7\nRS Energy Ltd|1|1|2", 6),
        (f"{HEAD}FY 2018-19\n{USE}FY 2017-18\nConsumption|90|91|92", 0),
        (f"{HEAD}Purchase from generators (MWh)\nSolar|1000|2000|3000\nTotal|1000|2000|3000\n{USE}", 1),
        (f"{BOUGHT}Wind (kWh)\nExample Ltd|5|6|7\nSolar|1|2|3", 1),
        (f"{HEAD}{USE}".replace("(MU)", "Energy in Mn. kWh"), 0),
    ],
)
def test_these_read_rightly(text, solar):
    found = figures(studied(table(text)))
    assert (found[APRIL, *USED], found.get((APRIL, *SOLAR), 0)) == (100 * 10**6, solar * 10**6)


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        (f"{BOUGHT}Wind|5|5|5\n* Purchased at APPC", "A6"),
        (f"Cumulative\n{HEAD}{USE}", "A1"),
        ("Month|Item|Technology|Party|Energy (MU)|Fuel\nApr-18|Own generation|Cogen|Works|5|Coal", "F1"),
        ("Month|Item|Technology|Party|Energy (MU)|Under REC\nApr-18|Own generation|Wind|Hill|5|Yes", "F1"),
        ("Month|Item|Energy (MU)\nApr-18|Consumption (gross)|5\nApr-18|Consumption (net)|4", "B3"),
        ("Figures in lakhs\nMonth|Item|Energy|Unit\nApr-18|Consumption|5|kWh", "C2"),
    ],
)
def test_these_are_warned_of(text, cell):
    assert cell in cells_of(studied(table(text)).warnings)


@pytest.mark.parametrize("year", ["FY18", "17-18", "2017 - 18"])
def test_last_years_sheet_is_not_this_years(year):
    assert "no figure" in studied(table(f"Energy account {year}\n{HEAD}{USE}")).errors[0].message


@pytest.mark.parametrize("name", ["Energy {}", "RPO {}", "RPO_{}"])
def test_sheets_are_named_for_months_in_many_ways(name):
    rows = table("Particulars|Energy (MU)\nConsumption|100")
    assert len(figures(studied(*(Page(rows, name.format(month)) for month in ("April", "May", "June"))))) == 3


def test_an_answer_does_not_spread_to_another_heading_or_sign():
    answers = [Answer(wording=each, means="own_generation", technology="wind") for each in ("Hill", "Banking (+)")]
    rows = table(f"{HEAD}Hill|1|2|3\nBanking (+)|2|2|2\nBanking (-)|4|4|4\nPurchases\nHill|5|5|6")
    assert asked(studied(rows, answers=answers)) == ["Banking (-)", "Hill"]


def test_a_footnote_mark_in_a_web_page_does_not_join_its_figure():
    page = b"<table><tr><th>Month<th>Item<th>Energy (MU)<tr><td>Apr-18<td>Consumption<td>20<sup>1</sup></table>"
    assert cells_of(study_return(page, QUARTER).errors) == ["C2"]


@pytest.mark.parametrize(
    ("rows", "cells"),
    [("Central sector|Gas|220|110", ["A4"]), ("C|Large hydro|200|40\nGrand Total||220|110", ["C5", "D5"])],
)
def test_sources_that_may_be_totals_or_whose_total_is_short_are_warned_of(rows, cells):
    assert cells_of(pooled_cost_in(book(table(IN_CRORE + rows)))[1]) == cells


@pytest.mark.parametrize("title", ["Figures in crore", "(in crore rupees)", "राशि करोड़ रुपये में"])
def test_a_title_gives_the_unit_of_cost(title):
    assert pooled_cost_in(book(table(f"{title}\n{SOURCES.format('')}")))[0].subtitle == "₹5.00 a kWh"


def test_sources_with_two_units_of_cost_or_a_part_of_another_row_are_refused():
    other = Page(table("Rs in lakh\nSource|Kind|Energy (MU)|Cost\nC|Coal|200|4000"), "Coal")
    with pytest.raises(InputError, match="both crore and lakh"):
        pooled_cost_in(book(Page(table(f"Rs in crore\n{SOURCES.format('')}"), "Gas"), other))
    with pytest.raises(InputError, match="A4: This is a part"):
        pooled_cost_in(book(table(f"{IN_CRORE}of which RLNG|Gas|20|15")))


def test_a_meters_register_or_multiplying_factor_is_warned_of():
    rows = [["MF: 2000"], ["Date", "Block", "Export (kWh)"], *(["2018-04-01", n, 50_000 + n] for n in range(1, 97))]
    assert [note.partition(":")[0] for note in read_meter(book(rows)).notes] == ["C2", "A1"]


def test_dates_and_units_of_entities_and_series():
    rows = [["Capacity in kW"], ["Name", "Kind", "From", "Capacity"], ["A", "CPP", date(2018, 1, 4), 5000]]
    read_entities(book([*rows, ["B", "CPP", "15-04-2018", 900]]), (found := []).append, (told := []).append)
    assert (found[0]["capacity_mw"], cells_of(told)) == (5, ["C3"])
    with pytest.raises(InputError, match="may be a financial year"):
        read_series(b"Period,Index\n2009-10,100\n2010-11,106", percent=False)


def test_the_plant_of_one_technology_is_not_that_of_another():
    rows = table("Month|Item|Technology|Energy (MU)\nApr-18|Own generation|Wind|1\nApr-18|Own generation|SHP|2")
    expected = Expected([APRIL], shipped_regimes()["rco-2025"])
    assert asked(studied(rows, expected=expected)) == ["Own generation · Wind", "Own generation · SHP"]


def test_a_sheet_full_of_faults_or_unknown_rows_is_not_read_to_its_end():
    head = "Month,Item,Energy (MU)\n"
    with pytest.raises(InputError, match="And thousands more"):
        study_return((head + "Apr-18,Consumption,many\n" * 10_001).encode(), QUARTER)
    alike = study_return((head + "Apr-18,Drawal,1\n" * 10_001).encode(), QUARTER)
    unlike = study_return((head + "".join(f"Apr-18,Thing {n},1\n" for n in range(500))).encode(), QUARTER)
    assert (asked(alike), len(asked(unlike))) == (["Drawal"], 200)
