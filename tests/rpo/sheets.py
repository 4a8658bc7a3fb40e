"""The sample return, laid out as offices lay it out."""

from collections import Counter

from rpo.intake.lines import Expected
from rpo.intake.return_file import study_return
from tests.spreadsheets import Page, written

QUARTER = Expected(["2018-04", "2018-05", "2018-06"])
APRIL, MAY, JUNE = QUARTER.months
WHOLE = "whole"
SOLAR, FALLS = ("purchase_from_generator", "solar_pv"), ("own_generation", "small_hydro")
TRADER, POOLED = ("purchase_from_licensee", "biomass"), ("purchase_at_pooled_cost", "wind")
USED = ("consumption", None)
SAMPLE = {
    (APRIL, *USED): 82_400_000,
    (MAY, *USED): 86_150_000,
    (JUNE, *USED): 85_300_000,
    (APRIL, *SOLAR): 1_250_500,
    (MAY, *SOLAR): 1_410_250,
    (JUNE, *SOLAR): 1_210_000,
    (APRIL, *FALLS): 2_850_000,
    (JUNE, *FALLS): 3_200_000,
    (MAY, *TRADER): 3_100_000,
    (MAY, *POOLED): 2_000_000,
}
MONTHS_ACROSS = [
    ["Example Power Distribution Ltd"],
    ["RPO compliance, first quarter of 2018-19 (all figures in MU)"],
    [],
    ["Sl. No.", "Particulars", "Technology", "Apr-18", "May-18", "Jun-18", "Total"],
    ["A", "Total energy consumption", None, 82.4, 86.15, 85.3, 253.85],
    ["B", "Purchase from generators"],
    [1, "Example Solar Park", "Solar PV", 1.2505, 1.41025, 1.21, 3.87075],
    ["C", "Own generation"],
    [1, "Example Falls Station", "SHP", 2.85, "-", 3.2, 6.05],
    ["D", "Purchase from other licensees"],
    [1, "Example Trading Company", "Biomass", "-", 3.1, "-", 3.1],
    [None, "Total renewable energy (B+C+D)", None, 4.1005, 4.51025, 4.41, 13.02075],
    ["E", "Purchase at APPC"],
    [1, "Example Wind Farm", "Wind", "-", 2, "-", 2],
    [None, "RPO achieved (%)", None, 4.98, 5.24, 5.17, 5.13],
    [],
    [None, None, None, None, None, "Authorised signatory"],
]
OWN_WORDING = [
    ["Example Power Distribution Ltd: Annexure II"],
    ["S.No", "Description", "UoM", "April", "May", "June"],
    [1, "Energy input at DISCOM periphery", "MUs", 82.4, 86.15, 85.3],
    [2, "T&D loss", "%", 21.2, 22.4, 20.9],
    [3, "ESP-I (PPA dt. 04.02.2016)", "MUs", 1.2505, 1.41025, 1.21],
    [4, "Falls HEP", "MUs", 2.85, 0, 3.2],
    [5, "Through ETC (LoI 17)", "MUs", 0, 3.1, 0],
    [6, "EWF under REC mechanism", "MUs", 0, 2, 0],
]
OWN_MEANINGS = {
    "Energy input at DISCOM periphery": USED,
    "ESP-I (PPA dt. 04.02.2016)": SOLAR,
    "Falls HEP": FALLS,
    "Through ETC (LoI 17)": TRADER,
    "EWF under REC mechanism": POOLED,
}
# A row is put in, the rest are renumbered, and the unit has changed.
NEXT_QUARTER = [
    OWN_WORDING[0],
    ["S.No", "Description", "UoM", "July", "August", "September"],
    [1, "Energy input at DISCOM periphery", "MWh", 80_000, 81_000, 82_000],
    [2, "Hillside WF", "MWh", 500, 600, 700],
    [3, "Falls HEP", "MWh", 3_000, 3_100, 3_200],
    [4, "ESP-I (PPA dt. 04.02.2016)", "MWh", 1_000, 1_100, 1_200],
]


def table(text):
    """Rows from lines of cells between bars. What looks like a number is one."""

    def cell(words):
        try:
            return float(words)
        except ValueError:
            return words or None

    return [[cell(each.strip()) for each in line.split("|")] for line in text.strip("\n").splitlines()]


def book(*pages, form="xlsx"):
    return written(form, *(each if isinstance(each, Page) else Page(each) for each in pages))


def studied(*pages, form="xlsx", expected=QUARTER, answers=(), assumes=False):
    return study_return(book(*pages, form=form), expected, answers, assumes)


def figures(reading):
    assert reading.errors == [], reading.errors
    sums = Counter()
    for line in reading.lines:
        sums[WHOLE if line.whole_period else line.month, line.item, line.technology or line.part] += line.energy_kwh
    return {key: kwh for key, kwh in sums.items() if kwh}


def asked(reading):
    return [each.wording for each in reading.questions if each.is_open]


def cells_of(problems):
    return [each.field for each in problems]
