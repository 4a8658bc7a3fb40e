"""One return, written in random layouts."""

import random
from collections import Counter
from datetime import date
from decimal import Decimal

import pytest
from openpyxl.utils import get_column_letter, range_boundaries

from core.errors import InputError
from tests.rpo.sheets import QUARTER, WHOLE, figures, studied
from tests.spreadsheets import FORMS, Formatted, Page

SEEDS = range(300)
UNITS = {"kWh": 0, "MWh": 3, "lakh units": 5, "MU": 6, "GWh": 6}
ITEMS = {
    "purchase_from_generator": ["Purchase from generator", "Purchases from generators"],
    "own_generation": ["Own generation", "Self generation"],
    "purchase_from_licensee": ["Purchase from licensee", "Purchase from other licensees"],
    "purchase_at_pooled_cost": ["Purchase at APPC"],
}
TECHNOLOGIES = {"solar_pv": ["Solar", "Solar PV"], "wind": ["Wind"], "small_hydro": ["SHP", "Small hydro"]}
TITLES = ["Example Power Ltd", "Annexure II", "RPO return, Q1 of 2018-19", "As per the order dated 12.03.2016"]


class Drawing:
    """A sheet as it is drawn, with the cells that hold energy to be counted and those that hold a total."""

    def __init__(self, chance, name="Return"):
        self.chance, self.name = chance, name
        self.rows, self.merges, self.counted, self.totals = [], [], set(), set()

    def add(self, *cells, counted=(), totals=()):
        self.rows.append(list(cells))
        self.counted |= {(len(self.rows), column + 1) for column in counted if cells[column] not in (None, "-", 0)}
        self.totals |= {(len(self.rows), column + 1) for column in totals}

    def merge(self, top, left, bottom, right):
        if (top, left) != (bottom, right):
            self.merges.append(f"{get_column_letter(left)}{top}:{get_column_letter(right)}{bottom}")

    def litter(self):
        """Figures that are no part of the return."""
        width = max(map(len, self.rows))
        for _ in range(self.chance.randrange(4)):
            row = self.chance.choice(self.rows[1:])
            row += [None] * (width + 1 - len(row)) + [self.chance.uniform(1, 999)]
        if self.chance.random() < 0.3:
            self.add("RPO achieved (%)", None, None, Formatted(0.0512, "0.00%"))


class Filer:
    def __init__(self, seed):
        self.chance = chance = random.Random(seed)
        self.form, self.unit = chance.choice(FORMS), chance.choice(list(UNITS))
        self.unit_in_title, self.has_totals = chance.random() < 0.5, chance.random() < 0.6
        self.merges = self.form != "csv" and chance.random() < 0.6
        self.month_form = chance.choice(["%b-%y", "%B %Y", "%B", "%b", None])
        self.used = [chance.randrange(10**7, 10**8) for _ in QUARTER.months]
        self.sources = [
            (chance.choice(list(ITEMS)), chance.choice(list(TECHNOLOGIES)), f"Example Plant {name}", kwh)
            for name in "PQRSTU"[: chance.randrange(1, 7)]
            for kwh in [[chance.randrange(10**5, 10**6) * (month == 0 or chance.random() < 0.8) for month in range(3)]]
        ]

    def round_off(self):
        """So that rows often equal one another, or add up, by chance."""
        self.used = [self.chance.randrange(1, 7) * 10**6] * 3
        self.sources = [(*each[:3], [self.chance.randrange(1, 4) * 10**6] * 3) for each in self.sources]

    def truth(self, is_whole):
        sums = Counter()
        for item, technology, _, kwh in [("consumption", None, "", self.used), *self.sources]:
            for month, each in zip(QUARTER.months, kwh, strict=True):
                sums[WHOLE if is_whole else month, item, technology] += each
        return {key: kwh for key, kwh in sums.items() if kwh}

    def figure(self, kwh):
        return float(Decimal(kwh).scaleb(-UNITS[self.unit])) if kwh else self.chance.choice(["-", 0, None])

    def month(self, index):
        day = date(2018, 4 + index, 1)
        return day.strftime(self.month_form) if self.month_form else day

    def words(self, item, technology):
        return self.chance.choice(ITEMS[item]), self.chance.choice(TECHNOLOGIES[technology])

    def begin(self, name="Return", needs_unit=False):
        sheet = Drawing(self.chance, name)
        for title in self.chance.sample(TITLES, self.chance.randrange(3)):
            sheet.add(title)
        if self.unit_in_title or needs_unit:
            sheet.add(self.chance.choice(["(all figures in {})", "Unit: {}", "Energy in {}"]).format(self.unit))
        for _ in range(self.chance.randrange(2)):
            sheet.add()
        return sheet

    @property
    def energy(self):
        return "Energy" if self.unit_in_title else f"Energy ({self.unit})"

    def block(self, sheet, kwh_in, before=()):
        """A row for each source, in any order."""
        rows = [("Consumption", None, None, kwh_in(self.used))]
        rows += [(*self.words(item, kind), name, kwh_in(kwh)) for item, kind, name, kwh in self.sources if kwh_in(kwh)]
        self.chance.shuffle(rows)
        top, last = len(sheet.rows) + 1, len(before) + 3
        for index, (*labels, kwh) in enumerate(rows):
            sheet.add(
                *([None] * len(before) if index and self.merges else before), *labels, self.figure(kwh), counted=[last]
            )
        if before and self.merges:
            sheet.merge(top, 1, len(sheet.rows), 1)
        if self.has_totals:
            sheet.add(
                *[None] * len(before), "Total", None, None, self.figure(sum(each[3] for each in rows)), totals=[last]
            )

    def down(self):
        sheet = self.begin()
        sheet.add("Month", "Item", "Technology", "Name of generator", self.energy)
        for index in self.chance.sample(range(3), 3):
            self.block(sheet, lambda kwh, index=index: kwh[index], [self.month(index)])
        return [sheet]

    def whole(self):
        sheet = self.begin()
        sheet.add("Particulars", "Source", "Seller", self.energy)
        self.block(sheet, sum)
        return [sheet]

    def a_sheet_a_month(self):
        sheets = [self.begin(f"{date(2018, 4 + index, 1):{self.month_form or '%B'}}") for index in range(3)]
        for index, sheet in enumerate(sheets):
            sheet.add("Item", "Technology", "Party", self.energy)
            self.block(sheet, lambda kwh, index=index: kwh[index])
        return sheets

    def across(self):
        chance, sheet = self.chance, self.begin()
        months, total = [self.month(index) for index in range(3)], ["Total"] * self.has_totals
        if self.unit_in_title:
            sheet.add("Sl. No.", "Particulars", "Technology", *months, *total)
        else:
            sheet.add("Sl. No.", "Particulars", "Technology", self.energy)
            sheet.add(None, None, None, *months, *total)
            if self.merges:
                top = len(sheet.rows) - 1
                sheet.merge(top, 4, top, 6 + self.has_totals)
                for column in (1, 2, 3):
                    sheet.merge(top, column, top + 1, column)

        def row(serial, label, technology, kwh, is_total=False):
            cells = [serial, label, technology, *map(self.figure, kwh), *[self.figure(sum(kwh))] * self.has_totals]
            sheet.add(*cells, counted=() if is_total else range(3, 6), totals=range(3 if is_total else 6, 7))

        for letter, item in zip("ABCDE", chance.sample(["consumption", *ITEMS], 5), strict=True):
            own = [each for each in self.sources if each[0] == item]
            if item == "consumption":
                row(letter, chance.choice(["Consumption", "Total energy consumption"]), None, self.used)
            elif own:
                sheet.add(letter, chance.choice(ITEMS[item]))
                for number, (_, technology, name, kwh) in enumerate(own, 1):
                    row(number, name, chance.choice(TECHNOLOGIES[technology]), kwh)
                if self.has_totals:
                    label = chance.choice(["Sub-total", "Total", f"Total ({letter})", f"Total {ITEMS[item][0]}", None])
                    row(None, label, None, [sum(each) for each in zip(*(kwh for *_, kwh in own), strict=True)], True)
        return [sheet]

    def sources_across(self):
        sheet, kinds = self.begin(needs_unit=True), sorted({each[:2] for each in self.sources})
        tops = [
            ITEMS[item][0] if index == 0 or kinds[index - 1][0] != item else None
            for index, (item, _) in enumerate(kinds)
        ]
        sheet.add("Month", "Consumption", *tops)
        sheet.add(None, None, *(TECHNOLOGIES[technology][0] for _, technology in kinds))
        for index, (item, _) in enumerate(kinds):
            if self.merges and tops[index]:
                top = len(sheet.rows) - 1
                sheet.merge(top, index + 3, top, index + 2 + sum(each[0] == item for each in kinds))
        columns = [
            self.used,
            *(
                [sum(kwh[n] for *kind, _, kwh in self.sources if tuple(kind) == each) for n in range(3)]
                for each in kinds
            ),
        ]
        places = range(1, len(columns) + 1)
        for index in range(3):
            sheet.add(self.month(index), *(self.figure(each[index]) for each in columns), counted=places)
        if self.has_totals:
            sheet.add("Total", *(self.figure(sum(each)) for each in columns), totals=places)
        return [sheet]

    def draw(self):
        ways = [self.down, self.whole, self.across, self.across, self.sources_across]
        way = self.chance.choice(ways if self.form == "csv" else [*ways, self.a_sheet_a_month])
        return way(), self.truth(way == self.whole)

    def read(self, sheets):
        pages = [Page(each.rows, each.name, each.merges) for each in sheets]
        return studied(*pages, form=self.form)


def test_a_return_in_any_layout_reads_to_the_same_figures_or_asks():
    read = 0
    for seed in SEEDS:
        filer = Filer(seed)
        sheets, truth = filer.draw()
        reading = filer.read(sheets)
        assert reading.faults == [], seed
        if not reading.errors:
            assert figures(reading) == truth, seed
            assert [each for each in reading.warnings if "names no month" not in each.message] == [], seed
            read += 1
    assert read > 0.9 * len(SEEDS)  # asking is always safe, so it must also be rare


def test_rows_that_add_up_by_chance_are_never_dropped_as_totals():
    for seed in SEEDS:
        filer = Filer(seed)
        filer.round_off()
        sheets, truth = filer.draw()
        reading = filer.read(sheets)
        assert reading.errors or figures(reading) == truth, seed


def covered(cells):
    left, top, right, bottom = range_boundaries(cells)
    return {(row, column) for row in range(top, bottom + 1) for column in range(left, right + 1)}


@pytest.mark.parametrize("first", SEEDS[::100])
def test_every_figure_is_read_or_checked_as_a_total_or_listed_as_unused(first):
    checked = 0
    for seed in range(first, first + 100):
        filer = Filer(seed)
        sheets, truth = filer.draw()
        for sheet in sheets:
            sheet.litter()
        if filer.form != "csv" and seed % 3 == 0:
            sheets.append(Drawing(filer.chance, "Working"))
            sheets[-1].rows = [["Scratch", 12.5], [None, 7.25]]
        try:
            reading = filer.read(sheets)
        except InputError:
            continue
        if reading.errors:
            continue
        checked += 1
        assert figures(reading) == truth, seed
        for sheet in sheets:
            is_alone = len(reading.sheets) == 1
            own = [each.rpartition("!") for each in reading.cells]
            read = {
                cell
                for name, _, place in own
                if name.strip("'") == sheet.name or (is_alone and sheet is sheets[0])
                for cell in covered(place)
            }
            listed = [each for each in reading.unused if each.sheet == sheet.name or len(sheets) == 1]
            others = {
                (number, column)
                for number, row in enumerate(sheet.rows, 1)
                for column, cell in enumerate(row, 1)
                if isinstance(cell, float | Formatted)
            } - sheet.totals
            assert read == sheet.counted, seed
            assert others - read <= {cell for each in listed for cell in covered(each.cells)}, seed
            assert sum(each.count for each in listed) >= len(others - read), seed
    assert checked > 70  # the rest ask what a stray figure is


def test_any_total_that_is_made_wrong_is_named_or_asked_about():
    for seed in SEEDS[:150]:
        filer = Filer(seed)
        sheets, _ = filer.draw()
        rows = sheets[0].rows
        if totals := [
            (row, column)
            for row, column in sorted(sheets[0].totals)
            if isinstance(rows[row - 1][column - 1 : column] and rows[row - 1][column - 1], float)
        ]:
            row, column = filer.chance.choice(totals)
            rows[row - 1][column - 1] *= 1.37
            reading = filer.read(sheets)
            place = f"{get_column_letter(column)}{row}"
            assert reading.errors or place in [each.field.rpartition("!")[2] for each in reading.warnings], seed
