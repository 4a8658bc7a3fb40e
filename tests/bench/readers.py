"""A year of meter blocks read and settled; a long return beside bare openpyxl; and files past each limit."""

import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from datetime import datetime, timedelta
from io import BytesIO
from pathlib import Path
from random import Random
from statistics import median

import openpyxl
import xlsxwriter

from core.errors import InputError
from rpo.exports.calculators import settlement_of
from rpo.intake.lines import Expected
from rpo.intake.return_file import read_return
from tests.servers import NIYAMAK
from tests.spreadsheets import ods_of, zipped

BLOCKS, LINES, RUNS = 35_040, 100_000, 3
MONTHS = ["2018-04", "2018-05", "2018-06"]
HEADINGS = ["Month", "Item", "Technology", "Counterparty", "Energy", "Unit", "Reference"]
# A child's peak memory starts from its parent's, so a small process stands between this one and the command.
MEASURE = """
import resource, subprocess, sys, time
start = time.perf_counter()
said = subprocess.run(sys.argv[1:], capture_output=True, text=True).stderr
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, said)
"""


def as_csv(rows):
    return "\n".join(",".join(map(str, row)) for row in rows).encode()


def as_xlsx(rows):
    saved = BytesIO()
    with xlsxwriter.Workbook(saved, {"default_date_format": "dd-mm-yyyy hh:mm", "in_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return saved.getvalue()


def as_ods(rows):
    """One row after another, as LibreOffice writes them, but with nothing that the reader does not need."""
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    body = "".join(f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>" for row in rows)
    return ods_of(f"<table:table>{body}</table:table>")


def timed(work, *arguments, runs=RUNS):
    seconds = []
    for _ in range(runs):
        start = time.perf_counter()
        result = work(*arguments)
        seconds.append(time.perf_counter() - start)
    return median(seconds), result


def meters():
    random, first = Random(0), datetime.fromisoformat("2025-04-01")
    watt_hours = [[random.randrange(2_000_000) for _ in range(BLOCKS)] for _ in range(2)]
    layouts = {
        "Timestamp": lambda index: [first + timedelta(minutes=15 * index)],
        "Date, Block": lambda index: [first.date() + timedelta(index // 96), index % 96 + 1],
    }
    for layout, when in layouts.items():
        headings = [*layout.split(", "), "Energy (kWh)"]
        series = [[headings, *([*when(index), wh / 1000] for index, wh in enumerate(each))] for each in watt_hours]
        for form, write in {"CSV": as_csv, ".xlsx": as_xlsx}.items():
            seconds, settlement = timed(settlement_of, *map(write, series))
            assert settlement.total.set_off_kwh * 1000 == sum(map(min, *watt_hours))
            print(f"{f'A year of blocks: {layout}; {form}':44}{seconds:.2f} s (target: 3 s)")


def return_rows(count):
    yield HEADINGS
    for n in range(count):
        yield [MONTHS[n % 3], "Purchase from generator", "SPV", f"Roof {n % 5000}", (n + 1) / 8, "MWh", f"INV-{n}"]


def bare_openpyxl(content):
    return sum(len(row) for row in openpyxl.load_workbook(BytesIO(content), read_only=True).active.values)


def long_return():
    content = as_xlsx(return_rows(LINES))
    # By turns, since a shared machine's speed drifts.
    turns = [
        (timed(bare_openpyxl, content, runs=1), timed(read_return, content, Expected(MONTHS), runs=1)) for _ in range(5)
    ]
    (bare, ours), reading = (median(each[side][0] for each in turns) for side in (0, 1)), turns[-1][1][1]
    assert sum(line.energy_kwh for line in reading.lines) == 125 * LINES * (LINES + 1) // 2
    print(f"{'100,000 lines: bare openpyxl':44}{bare:.2f} s")
    print(f"{'100,000 lines: read and checked':44}{ours:.2f} s, {ours / bare:.1f} times as long (target: 1)")


def refuse(content):
    with suppress(InputError):
        read_return(content, Expected(MONTHS))


def refusals():
    rows = list(return_rows(200_001))
    files = {
        "21 MB": (b"x" * 21 * 2**20, "20 MB"),
        "201 MB unpacked": (zipped({"_rels/.rels": b" " * 201 * 2**20}), "200 MB"),
        "200,001 rows, CSV": (as_csv(rows), "200,000 rows"),
        "200,001 rows, quoted CSV": (as_csv(rows).replace(b"SPV", b'"SPV"'), "200,000 rows"),
        "200,001 rows, .xlsx": (as_xlsx(rows), "200,000 rows"),
        "200,001 rows, .ods": (as_ods(rows), "200,000 rows"),
    }
    for name, (content, reason) in files.items():
        seconds, megabytes, said = commanded("rpo_check", content)
        assert reason in said, said
        whole = f"the whole command, with start-up, {seconds:.2f} s and {megabytes:.0f} MB"
        print(f"{f'Refusing {name}':44}{timed(refuse, content)[0]:.2f} s (target: 2 s); {whole}")


def commanded(name, *contents):
    """The seconds, the peak megabytes and the errors of a command on these files."""
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, str(index)) for index in range(len(contents))]
        for file, content in zip(files, contents, strict=True):
            file.write_bytes(content)
        printed = subprocess.check_output([sys.executable, "-c", MEASURE, *NIYAMAK, name, *files], text=True)
    seconds, peak, said = printed.split(" ", 2)
    return float(seconds), int(peak) / (2**20 if sys.platform == "darwin" else 2**10), said.strip()


def largest_tables():
    """A label, the command, its files, and words of the refusal if one is due."""
    count, first = 200_000, datetime.fromisoformat("2020-04-01")
    lines = list(return_rows(count))
    wide = [[*HEADINGS[:2], "Energy (MWh)", *(f"Spare {n}" for n in range(21))]]
    wide += [[MONTHS[0], "Consumption", *range(n % 70 + 10, n % 70 + 32)] for n in range(count)]
    across = [["Seller", "Item", "Technology", *(f"{month} (MWh)" for month in MONTHS)]]
    across += [[f"Roof {n}", "Own generation", "SPV", n + 1, n + 2, n + 3] for n in range(count // 3)]
    unknown = [HEADINGS, *([MONTHS[0], f"Thing {n}", "SPV", "", n, "MWh", n] for n in range(count))]
    faulty = [HEADINGS, *([f"M{n}", "Consumption", "", "", f"x{n}", f"u{n}", n] for n in range(count))]
    sources = [
        ["Source", "Kind", "Energy (kWh)", "Cost"],
        *([f"Station {n}", "Gas", n + 1, n + 7] for n in range(count)),
    ]
    blocks = [["Timestamp", "Energy (kWh)"], *([first + timedelta(minutes=15 * n), n % 977 / 8] for n in range(count))]
    yield "200,000 lines, CSV", "rpo_check", [as_csv(lines)], ""
    yield "200,000 lines, .xlsx", "rpo_check", [as_xlsx(lines)], ""
    yield "4.8 million cells, CSV", "rpo_check", [as_csv(wide)], ""
    yield "200,000 figures across, CSV", "rpo_check", [as_csv(across)], ""
    yield "200,000 unknown items, CSV", "rpo_check", [as_csv(unknown)], "not a known item"
    yield "600,000 faults, CSV", "rpo_check", [as_csv(faulty)], "thousands more"
    yield "200,000 sources, CSV", "pooled_cost", [as_csv(sources)], ""
    yield "Two meters of 200,000 blocks, CSV", "set_off", [as_csv(blocks)] * 2, ""


def memory():
    for label, name, contents, words in largest_tables():
        seconds, megabytes, said = commanded(name, *contents)
        assert words in said if words else not said, said
        print(
            f"{label:44}{len(contents[0]) / 2**20:.1f} MB, in {seconds:.1f} s and {megabytes:.0f} MB (target: 500 MB)"
        )


def main():
    meters()
    long_return()
    refusals()
    memory()
