"""Returns in layouts of the filers' own."""

from datetime import date

import pytest

from core.errors import InputError
from rpo.intake.answers import Answer
from rpo.intake.lines import Expected
from rpo.intake.return_file import read_return
from rpo.intake.template import return_template
from rpo.regimes import shipped_regimes
from tests.rpo.sheets import (
    APRIL,
    FALLS,
    MAY,
    MONTHS_ACROSS,
    OWN_MEANINGS,
    OWN_WORDING,
    QUARTER,
    SAMPLE,
    SOLAR,
    USED,
    WHOLE,
    asked,
    book,
    cells_of,
    figures,
    studied,
    table,
)
from tests.spreadsheets import FORMS, Formatted, Page

BOOKS = [form for form in FORMS if form != "csv"]
WIND = ("purchase_from_generator", "wind")
TWO_MONTHS = Expected([APRIL, MAY])
# In MWh: 100 and 200 used, 10 and 20 of solar bought, 1 and 2 of small hydro generated.
SMALL = {(APRIL, *USED): 100_000, (MAY, *USED): 200_000, (APRIL, *SOLAR): 10_000, (MAY, *SOLAR): 20_000}
SMALL |= {(APRIL, *FALLS): 1_000, (MAY, *FALLS): 2_000}
OURS = table("""
Month   | Item                    | Technology | Counterparty | Energy | Unit
2018-04 | Consumption             |            |              | 100    | MWh
2018-04 | Purchase from generator | Solar      | Example Park | 10     | MWh
2018-04 | Own generation          | SHP        |              | 1      | MWh
2018-05 | Consumption             |            |              | 200    | MWh
2018-05 | Purchase from generator | Solar      | Example Park | 20     | MWh
2018-05 | Own generation          | SHP        |              | 2      | MWh
""")


def small(*pages, **more):
    return studied(*pages, expected=TWO_MONTHS, **more)


@pytest.mark.parametrize("form", FORMS)
def test_months_across_are_read_with_their_sections_and_totals(form):
    reading = studied(Page(MONTHS_ACROSS, merges=["A1:G1", "A2:G2"]), form=form)
    assert (figures(reading), reading.warnings) == (SAMPLE, [])
    assert (reading.lines[3].counterparty, reading.cells[3]) == ("Example Solar Park", "D7")
    assert [(each.cells, each.could_matter) for each in reading.unused] == [("D15:G15", False)]


@pytest.mark.parametrize(("row", "column", "warned"), [(11, 3, ["D12", "G12"]), (6, 6, ["G7"])])
def test_a_wrong_total_across_or_down_is_named(row, column, warned):
    rows = [list(each) for each in MONTHS_ACROSS]
    rows[row][column] += 0.5
    assert cells_of(studied(rows).warnings) == warned


def test_the_year_of_the_months_may_come_from_the_title_alone():
    rows = [[cell.removesuffix("-18") if isinstance(cell, str) else cell for cell in row] for row in MONTHS_ACROSS]
    assert figures(studied(rows, expected=Expected())) == SAMPLE
    [error] = studied(rows, expected=Expected(["2019-04", "2019-05", "2019-06"])).errors
    assert "no figure for April 2019 to June 2019" in error.message


@pytest.mark.parametrize("title", ["Return for April to June 2018", "Q1 FY 2018-19", "Quarter ended 30.06.2018"])
def test_a_figure_for_the_whole_period_covers_its_months_and_is_never_spread(title):
    rows = [[title], *table("Item|Technology|Name of generator|Energy (MWh)\nConsumption|||253850")]
    rows.append(["Purchase from generator", "Solar", "Example Solar Park", 3870.75])
    reading = studied(rows)
    assert (figures(reading), reading.warnings) == ({(WHOLE, *USED): 253_850_000, (WHOLE, *SOLAR): 3_870_750}, [])
    assert [(each["month"], each["whole_period"]) for each in (line.to_data() for line in reading.lines)] == [
        (APRIL, True)
    ] * 2
    assert read_return(return_template("", QUARTER, reading.lines), QUARTER).lines == reading.lines
    assert "no figure for July" in studied(rows, expected=Expected(["2018-07", "2018-08", "2018-09"])).errors[0].message


LAYOUTS = {
    "two rows of headings": """
Item                    | Technology | Energy (MWh) |
                        |            | April        | May
Consumption             |            | 100          | 200
Purchase from generator | Solar      | 10           | 20
Own generation          | SHP        | 1            | 2
""",
    "energy and money under each month": """
Particulars                     | April 2018   |             | May 2018     |
                                | Energy (MWh) | Amount (Rs) | Energy (MWh) | Amount (Rs)
Consumption                     | 100          | 500000      | 200          | 900000
Purchase from generator - Solar | 10           | 45000       | 20           | 90000
Own generation (small hydro)    | 1            | 0           | 2            | 0
""",
    "sources across": """
(in MWh)
Month | Consumption | Solar purchase from generators | Own generation, SHP
April | 100         | 10                             | 1
May   | 200         | 20                             | 2
Total | 300         | 30                             | 3
""",
    "sources across under their items": """
Unit: MWh
Month  | Consumption | Purchase from generator |      | Own generation
       |             | Solar                   | Wind | SHP
Apr-18 | 100         | 10                      | 0    | 1
May-18 | 200         | 20                      | -    | 2
""",
    "a block for each month": """
April 2018
Item                    | Technology | Energy (MWh)
Consumption             |            | 100
Purchase from generator | Solar      | 10
Own generation          | SHP        | 1
May 2018
Item                    | Technology | Energy (MWh)
Consumption             |            | 200
Purchase from generator | Solar      | 20
Own generation          | SHP        | 2
""",
    "headings that carry their own totals": """
Figures in MWh
Particulars                | April | May
Consumption                | 100   | 200
Purchase from generator    | 10    | 20
Solar                      | 10    | 20
Own generation             |       |
Small hydro                | 1     | 2
Sub-total                  | 1     | 2
""",
    "technologies as headings, and subtotals with no label": """
Figures in '000 kWh
Particulars              | Apr | May
Total consumption        | 100 | 200
Purchase from generators |     |
Solar                    |     |
Example Park             | 4   | 5
Example Fields           | 6   | 15
                         | 10  | 20
Own generation           |     |
Small hydro              | 1   | 2
""",
    "the months of a whole year": """
Item                    | Source | UoM | Apr | May | Jun | Q1  | Jul
Consumption             |        | MWh | 100 | 200 | 300 | 600 | #REF!
Purchase from generator | Solar  | MWh | 10  | 20  | 30  | 60  |
Own generation          | SHP    | kWh | 1000| 2000| 0   | 3000|
""",
    "bare months down, under a heading that we do not know": """
Mnth  | Item                    | Technology | Energy purchased (MWh)
April | Consumption - Total     |            | 100
April | Purchase from generator | Solar      | 10
April | Own generation          | SHP        | 1
May   | Consumption - Total     |            | 200
May   | Purchase from generator | Solar      | 20
May   | Own generation          | SHP        | 2
""",
    "a corner that heads the months, and the unit in a footnote": """
Month                         | Apr-18 | May-18
Consumption                   | 100    | 200
Solar purchase from generator | 10     | 20
Own generation - SHP          | 1      | 2
All figures in MWh
""",
    "months down, under each item": """
Particulars                   | Units ('000 kWh)
Own generation - SHP, April   | 1
Own generation - SHP, May     | 2
Consumption
April                         | 100
May                           | 200
Solar purchase from generator
April                         | 10
May                           | 20
""",
    "consumption by unit, with its total": """
Item                    | Technology | Party  | Apr-18 (MWh) | May-18 (MWh)
Consumption             |            | Unit 1 | 60           | 150
Consumption             |            | Unit 2 | 40           | 50
Total consumption       |            |        | 100          | 200
Purchase from generator | Solar      | A      | 4            | 5
Purchase from generator | Solar      | B      | 6            | 15
Purchase from generator | Solar      | Total  | 10           | 20
Total own generation    | SHP        |        | 1            | 2
""",
}


@pytest.mark.parametrize("form", ["xlsx", "csv"])
@pytest.mark.parametrize("name", LAYOUTS)
def test_these_layouts_read_by_themselves(name, form):
    reading = small(table(LAYOUTS[name]), form=form)
    assert (figures(reading), reading.warnings) == (SMALL, [])


@pytest.mark.parametrize("form", BOOKS)
def test_a_merged_cell_belongs_to_each_of_its_rows(form):
    rows = [list(row) for row in OURS]
    for row in (2, 3, 5, 6):
        rows[row][0] = rows[row][5] = None
    rows[4][5] = None
    assert figures(small(Page(rows, merges=["A2:A4", "A5:A7", "F2:F7"]), form=form)) == SMALL


@pytest.mark.parametrize("form", BOOKS)
def test_a_merged_figure_is_counted_once(form):
    rows = table(
        "Item|Technology|Apr (MWh)|May (MWh)\nConsumption||300|\nOwn generation|SHP|1|2\nOwn generation|Wind||"
    )
    assert figures(small(Page(rows[:3], merges=["C2:D2"]), form=form))[WHOLE, *USED] == 300_000
    assert cells_of(small(Page(rows, merges=["C3:C4"]), form=form).errors) == ["C4"]
    assert "only a part" in studied(Page(rows[:3], merges=["C2:D2"]), form=form).errors[0].message


def test_months_may_be_dates_even_those_that_excel_made_of_apr_18():
    for months in ([date(2018, 4, 1), date(2018, 5, 31)], [Formatted(date(2026, n, 18), "d-mmm") for n in (4, 5)]):
        rows = [["Item", "Technology", "Unit", *months], *table(LAYOUTS["the months of a whole year"])[1:]]
        assert figures(small([row[:5] for row in rows])) == SMALL


@pytest.mark.parametrize("form", BOOKS)
def test_a_sheet_for_each_month_and_a_summary_that_is_asked_about(form):
    def page(name, times):
        rows = [["Item", "Technology", "Energy (MWh)"], *([*row[1:3], row[4] * times] for row in OURS[1:4])]
        return Page(rows, name)

    months = [page("April", 1), page("May-18", 2), page("June", 9)]
    reading = small(*months, form=form)
    assert (figures(reading), reading.warnings, reading.cells[3]) == (SMALL, [], "'May-18'!C2")
    assert asked(small(*months, page("Summary", 3), form=form)) == ["Summary"]
    answer = Answer(about="sheet", wording="Summary", means="unused")
    assert figures(small(*months, page("Summary", 3), form=form, answers=[answer])) == SMALL


def test_a_sheet_for_each_technology():
    used = Page(table("Month|Energy (MWh)\nApril|100\nMay|200"), "Consumption")
    solar = Page(table("Purchase from generators\nName of generator|Apr (MWh)|May (MWh)\nExample Park|10|20"), "Solar")
    hydro = Page(table("Month|Item|Energy (MWh)\nApril|Own generation|1\nMay|Own generation|2"), "Small hydro")
    reading = small(used, solar, hydro)
    assert (figures(reading), reading.warnings, reading.lines[2].counterparty) == (SMALL, [], "Example Park")


@pytest.mark.parametrize("head", [[], [["No.", "Particulars", "Value (MWh)"]], [["Sl", "Details", "2025-26"]]])
def test_a_form_with_one_labelled_figure_a_row(head):
    rows = table("""
1 | Own fossil generation        | 90000
2 | Add: Open access purchases   | 12000
3 | Banked energy drawn          | 500
4 | Renewable energy used        | 20000
5 | Less: Sales to others        | 16500
6 | Less: Energy banked          | 1000
7 | Total consumption (1+2+3+4-5-6) | 105000
8 | Of which auxiliary consumption | 5000
""")
    year = Expected([f"{2025 + (n < 4)}-{n:02d}" for n in (*range(4, 13), 1, 2, 3)], shipped_regimes()["rco-2025"])
    reading = studied([["Form A for 2025-26, in MWh"], *head, *rows], expected=year)
    assert [(line.month, line.whole_period) for line in reading.lines] == [("2025-04", True)] * 8
    assert [kwh // 1000 for kwh in figures(reading).values()] == [row[2] for row in rows]
    assert [line.item for line in reading.lines][4:] == ["sales", "energy_banked", "consumption", "consumption_part"]


def own_answers():
    return [Answer(wording=words, means=item, technology=source) for words, (item, source) in OWN_MEANINGS.items()]


@pytest.mark.parametrize("form", FORMS)
def test_a_filers_own_wording_is_asked_once_and_found_again_wherever_it_stands(form):
    assert asked(studied(OWN_WORDING, form=form)) == list(OWN_MEANINGS)
    moved = [
        *OWN_WORDING[:2],
        *([n, f"({n}) {row[1].upper()}", *row[2:]] for n, row in enumerate(OWN_WORDING[:1:-1], 1)),
    ]
    for rows in (OWN_WORDING, moved):
        reading = studied(rows, form=form, answers=own_answers())
        assert (figures(reading), reading.warnings) == (SAMPLE, [])


def test_the_same_words_in_another_section_are_asked_again():
    rows = table("In MWh\nItem|Apr|May\nBought\nHill|1|2\nSold on\nHill|3|4")
    answer = Answer(section="Bought", wording="Hill", means="purchase_from_generator", technology="wind")
    assert [(each.section, each.is_open) for each in small(rows, answers=[answer]).questions] == [
        ("Bought", False),
        ("Sold on", True),
    ]


def test_an_answer_may_need_the_plant_and_is_asked_again_until_it_has_it():
    expected = Expected([APRIL, MAY], shipped_regimes()["rco-2025"])
    rows, said = table("Item|Apr (MWh)\nHill|1"), {"wording": "Hill", "means": "own_generation"}
    for more in ({}, {"technology": "wind"}):
        assert asked(studied(rows, expected=expected, answers=[Answer(**said, **more)])) == ["Hill"]
    whole = Answer(**said, technology="wind", commissioning_date="2017-03-05", capacity_mw="50")
    [line] = studied(rows, expected=expected, answers=[whole]).lines
    assert (line.counterparty, line.commissioning_date, line.capacity_mw) == ("Hill", "2017-03-05", "50")


def test_columns_and_the_unit_are_asked_about_too():
    rows = table("Month|Drawal|Hill|Old\nApril|100|10|7\nMay|200|20|8")
    assert asked(small(rows)) == ["Drawal", "Hill", "Old"]
    answers = [
        Answer(about="column", wording="Drawal", means="consumption"),
        Answer(about="column", wording="Hill", means="purchase_from_generator", technology="solar_pv"),
        Answer(about="column", wording="Old", means="unused"),
    ]
    assert asked(small(rows, answers=answers)) == ["The unit of the figures"]
    answers.append(Answer(about="unit", section="Sheet1", wording="The unit of the figures", means="MWh"))
    reading = small(rows, answers=answers)
    assert figures(reading) == {key: kwh for key, kwh in SMALL.items() if key[1:] != FALLS}
    assert ([each.cells for each in reading.unused], reading.warnings) == (["D2:D3"], [])


@pytest.mark.parametrize(
    ("rows", "question"),
    [
        ("Consumption (met from hydro)||20|20", "Consumption (met from hydro)"),
        ("Consumption (auxiliary)||20|20", "Consumption (auxiliary)"),
        ("Solar consumption||20|20", "Solar consumption"),
        ("Renewable consumption||20|20", "Renewable consumption"),
        ("Own generation|Co-generation (coal)|5|5", "Own generation · Co-generation (coal)"),
        ("Own generation|Cogen (WHR)|5|5", "Own generation · Cogen (WHR)"),
        ("Own generation|Biomass (co-fired)|5|5", "Own generation · Biomass (co-fired)"),
        ("Own generation|Small hydro (60 MW)|5|5", "Own generation · Small hydro (60 MW)"),
        ("Own generation (wind)|Solar|5|5", "Own generation (wind) · Solar"),
        ("Less: Own generation|Solar|5|5", "Less: Own generation"),
        ("Own generation\nLess: sold as RECs by A|Wind|5|5", "Less: sold as RECs by A"),
        ("Own generation\nRPO target|Solar|5|5", "RPO target"),
        ("Own generation\nA|Wind|1|2\nB|Wind|3|4\nFarms|Wind|4|6", "Farms"),
        ("Own generation\nA|Wind|1|2\nBought through exchange\nB|Wind|3|4", "B"),
        ("Previous year\nOwn generation|Wind|3|4", "Own generation"),
        ("Purchase at APPC\nPurchase from generator|Wind|3|4", "Purchase from generator"),
        ("Total energy input||7|8", "Total energy input"),
        ("Consumption\nDomestic||7|8", "Domestic"),
        ("Own generation\nA|Wind|1|2\nEnergy|Wind|7|9\nNet of banking|Wind|1|1", "Net of banking"),
        ("||7|8", "A row with no label"),
    ],
)
def test_no_word_is_dropped_and_no_doubt_is_settled_by_a_guess(rows, question):
    assert asked(small(table(f"In MWh\nItem|Technology|Apr|May\nConsumption||100|200\n{rows}"))) == [question]


def test_a_total_of_our_own_lines_under_other_words_is_checked_and_not_asked():
    rows = [*table(LAYOUTS["two rows of headings"]), ["Total green power availed", None, 11, 22]]
    assert figures(small(rows)) == SMALL


def test_a_total_under_the_filers_words_may_be_its_consumption():
    rows, answer = (
        table("Item|Apr (MWh)\nTotal energy input|7"),
        Answer(wording="Total energy input", means="consumption"),
    )
    assert figures(small(rows, answers=[answer])) == {(APRIL, *USED): 7_000}


def test_a_target_beside_the_actual_is_never_added_to_it():
    rows = table("In MWh\nItem|Target||Actual|\n|Apr|May|Apr|May\nConsumption|9|9|100|200")
    assert asked(small(rows)) == ["target"]
    answer = Answer(about="column", wording="Target", means="unused")
    assert figures(small(rows, answers=[answer])) == {(APRIL, *USED): 100_000, (MAY, *USED): 200_000}


@pytest.mark.parametrize("remark", ["Solar (Phase II)", "Solar (as per SLDC)", "Solar PV (5 MW)", "Solar (SPV)"])
def test_a_harmless_remark_is_passed_over(remark):
    assert figures(small([[remark if cell == "Solar" else cell for cell in row] for row in OURS])) == SMALL


@pytest.mark.parametrize("form", BOOKS)
def test_a_hidden_row_is_named_and_read_only_if_the_filer_says_so(form):
    page = Page([*OURS, [MAY, "Purchase from generator", "Wind", None, 5, "MWh"]], hidden_rows=[8])
    assert cells_of(small(page, form=form).errors) == ["row 8"]
    for means, more in (("unused", {}), ("read", {(MAY, *WIND): 5_000})):
        answer = Answer(about="hidden", section="Sheet1", wording="Row 8", means=means)
        assert figures(small(page, form=form, answers=[answer])) == SMALL | more
    assumed = small(page, form=form, assumes=True)
    assert (figures(assumed), cells_of(assumed.warnings)) == (SMALL, ["row 8", "E8"])


@pytest.mark.parametrize("form", BOOKS)
def test_a_hidden_column_is_not_read_for_the_one_in_sight(form):
    rows = [[*OURS[0], "Revised energy"], *([*row[:4], 999, row[5], row[4]] for row in OURS[1:])]
    page = Page(rows, hidden_columns=[5])
    assert cells_of(small(page, form=form, assumes=True).errors) == ["E1", "G1"]
    answers = [
        Answer(about="hidden", section="Sheet1", wording="Column E", means="unused"),
        Answer(about="column", wording="Revised energy", means="energy_kwh"),
    ]
    assert figures(small(page, form=form, answers=answers)) == SMALL


@pytest.mark.parametrize("form", BOOKS)
def test_a_second_sheet_is_read_or_named(form):
    def second(heading):
        return Page([["Month", "Item", "Technology", heading], [MAY, "Purchase from generator", "Wind", 5]], "Wind")

    assert figures(small(OURS, second("Energy purchased (MWh)"), form=form)) == SMALL | {(MAY, *WIND): 5_000}
    for page in (second("Offtake"), Page(table("Item|Energy (MWh)\nConsumption|300"), "Wind")):
        reading = small(OURS, page, form=form)
        assert (figures(reading), reading.warnings[0].field[:5]) == (SMALL, "Wind!")
    assert asked(small(Page(OURS, "Old"), Page(OURS, "New"), form=form)) == ["Old", "New"]


@pytest.mark.parametrize("form", BOOKS)
def test_a_table_on_a_hidden_sheet_is_named(form):
    with pytest.raises(InputError, match="hidden sheet “Return”"):
        small(Page([["RPO return"]], "Cover"), Page(OURS, "Return", is_hidden=True), form=form)


def test_figures_beside_the_table_are_listed_and_those_that_could_be_energy_are_warned_of():
    rows = [[*OURS[0], "Rate (Rs/kWh)", "Banked"], *([*row, 4.5, 7] for row in OURS[1:]), [], [None] * 8 + [55]]
    reading = small(rows)
    assert [(each.cells, each.count) for each in reading.unused] == [("G2:G7", 6), ("H2:H7", 6), ("I9", 1)]
    assert (figures(reading), cells_of(reading.warnings)) == (SMALL, ["H2:H7", "I9"])


@pytest.mark.parametrize("form", ["xlsx", "xls", "ods"])
@pytest.mark.parametrize(
    ("column", "cell", "words"),
    [
        (4, Formatted(1250500, "#,##0.00,"), "1,250.50"),
        (4, Formatted(10, '0.00 "MU"'), "two different units"),
        (4, Formatted(10, '0.00 "lakh"'), "format shows “lakh”"),
        (6, Formatted(date(2026, 3, 15), "d-mmm"), "Type the year in full"),
    ],
)
def test_a_cell_that_shows_one_thing_and_holds_another_is_refused(form, column, cell, words):
    rows = [[*OURS[0], "Commissioning date"], *([*row, None] for row in OURS[1:])]
    rows[2][column] = cell
    [error] = small(rows, form=form).errors
    assert words in error.message


@pytest.mark.parametrize("figure", ["82,400", "8,24,00,000", "1,250.5"])
def test_a_comma_that_splits_a_figure_refuses_the_row(figure):
    text = f"Month,Item,Energy (MWh),Reference\nApr-18,Consumption,{figure},\nMay-18,Consumption,950,\n"
    with pytest.raises(InputError) as refusal:
        read_return(text.encode(), QUARTER)
    assert cells_of(refusal.value.problems) in (["C2"], ["E2"])


def test_a_figure_that_a_comma_may_have_split_is_warned_of():
    text = "Month,Item,Energy (MWh),Reference\nApr-18,Consumption,82,400\nMay-18,Consumption,86,150"
    assert cells_of(read_return(text.encode(), TWO_MONTHS).warnings) == ["C2", "C3"]


def test_the_usual_headings_for_a_seller_and_an_invoice_are_read():
    rows = table(
        "Month|Item|Source|Name of generator|Energy (MU)|Invoice number\nApr-18|Own generation|SHP|Falls|1|G/4"
    )
    [line] = read_return(book(rows), QUARTER).lines
    assert (line.counterparty, line.reference) == ("Falls", "G/4")


def test_an_answer_about_an_item_leaves_each_row_its_own_technology():
    rows = [
        ["RE purchase" if cell in ("Purchase from generator", "Own generation") else cell for cell in row]
        for row in OURS
    ]
    assert asked(small(rows)) == ["RE purchase"]
    answer = Answer(wording="RE purchase", means="purchase_from_licensee", technology="wind")
    assert {line.technology for line in small(rows, answers=[answer]).lines} == {None, "solar_pv", "small_hydro"}


def test_sheets_named_for_plants_do_not_share_an_answer():
    pages = [Page(table("Month|Energy (MWh)\nApril|1"), name) for name in ("Hill", "Dale")]
    answer = Answer(about="column", section="Hill", wording="Energy (MWh)", means="own_generation", technology="wind")
    assert [each.section for each in small(*pages, answers=[answer]).questions if each.is_open] == ["dale"]


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        ("Year|Month|Item|Energy (MU)\n2017|April|Consumption|9", "A2"),
        ("In MU\nFY|Item|Apr\n2018-19|Consumption|9\n2017-18|Consumption|8", "A4"),
        ("April to June 2018\nItem|Energy (MU)\nConsumption|9", "B3"),
    ],
)
def test_a_figure_of_another_year_or_a_longer_period_is_refused(text, cell):
    assert cells_of(small(table(text)).errors) == [cell]


def test_a_remark_that_cancels_a_row_is_pointed_out():
    rows = [[*OURS[0], "Remarks"], *OURS[1:6], [*OURS[6], "Invoice cancelled"]]
    assert cells_of(small(rows).warnings) == ["G1"]


@pytest.mark.parametrize("heading", ["Month|Item|Technology|Energy (MU)", "Seller|Item|Technology|Apr-18 (MU)"])
def test_a_row_that_equals_the_next_is_still_asked_about(heading):
    first = "Apr-18" * heading.startswith("Month")
    rows = table(f"{heading}\n{first}|Own generation|Solar (REC sold)|1\n{first}|Own generation|Wind|1")
    assert asked(studied(rows)) == ["Own generation · Solar (REC sold)"]


def test_a_form_may_give_a_name_and_a_load_among_its_figures():
    rows = table("Particulars|Unit|Q1\nName of consumer||Example Steel\nConsumption|MWh|9\nContract demand|MVA|2")
    reading = studied(rows)
    assert (figures(reading), cells_of(reading.warnings)) == ({(WHOLE, *USED): 9000}, ["C4"])


@pytest.mark.parametrize("beside", ["-|-", "0|0", "||See Annexure 2", "|||1000"])
def test_a_heading_with_something_beside_it_still_ends_the_last_section(beside):
    def rows(heading):
        return table(f"""
Item|Technology|Apr (MWh)|May (MWh)|Remarks
Purchase from generators
Example Park|Solar|10|20
{heading}||{beside}
Example Falls|SHP|1|2
""")

    assert figures(studied(rows("Own generation")))[APRIL, *FALLS] == 1000
    assert asked(studied(rows("Sold to others outside the State"))) == ["Example Falls"]
