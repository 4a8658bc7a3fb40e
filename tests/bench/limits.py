"""How long it takes to refuse input past each limit or read the largest allowed, and the memory used. Linux only."""

import io
import json
import re
import struct
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import xlsxwriter
from xlwt.CompoundDoc import XlsDoc

from tests.processes import Process, free_port, saying
from tests.servers import NIYAMAK, client, environment, seed
from tests.spreadsheets import ods_of, xlsx_of, xml_of

MOST_SECONDS, MOST_MEGABYTES, MB = 2, 500, 2**20
HEADINGS, LINE = ["Month", "Item", "Energy", "Unit"], ["2018-04", "Consumption", 1, "MWh"]
READ_SHEETS = """
import sys, time
from core.errors import InputError
from core.sheets.reading.formats.files import read_sheets
content, start = open(sys.argv[1], "rb").read(), time.perf_counter()
try:
    sheets = list(read_sheets(content, len, with_hidden=True))
    said = " ".join(sheet.excess.message if sheet.excess else f"{sheet.size:,} cells" for sheet in sheets)
except InputError as error:
    said = error
print(time.perf_counter() - start, said, open("/proc/self/status").read(), sep="\\n")
"""


def text_of(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in [HEADINGS, *[LINE] * rows]).encode()


def workbook_of(rows):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([HEADINGS, *[LINE] * rows]):
            sheet.write_row(number, 0, row)
    return file.getvalue()


def swollen_workbook():
    file = io.BytesIO(workbook_of(1))
    with ZipFile(file, "a", ZIP_DEFLATED) as book, book.open("xl/padding.xml", "w") as part:
        for _ in range(201):
            part.write(b" " * MB)
    return file.getvalue()


def requests_past_the_limits(draft):
    """A label, the words of the refusal, the method, the address and the body."""

    def upload(name, content):
        return "POST", f"{draft}upload/", {"files": {"file": (name, content)}}

    evidence = {"files": {"file": ("log.pdf", b"%PDF-" + bytes(20 * MB))}, "data": {"description": "Log"}}
    body = {"data": json.dumps({"lines": [{}] * (2 * MB)}), "headers": {"Content-Type": "application/json"}}
    yield "A spreadsheet over 20 MB", "20 MB", *upload("a.csv", text_of(820_000))
    yield "Evidence over 20 MB", "20 MB", "POST", f"{draft}evidence/", evidence
    yield "Over 200 MB unpacked", "200 MB", *upload("a.xlsx", swollen_workbook())
    yield "Over 200,000 rows, CSV", "200,000 rows", *upload("a.csv", text_of(200_001))
    yield "800,000 rows, CSV", "200,000 rows", *upload("a.csv", text_of(800_000))
    yield "Over 200,000 rows, .xlsx", "200,000 rows", *upload("a.xlsx", workbook_of(200_001))
    yield "A JSON body over 5 MB", "5 MB", "PUT", draft, body
    yield "Over 100,000 values, JSON", "at most", "PUT", draft, {"json": {"lines": [{}] * MB}}
    yield "99,000 faulty lines, JSON", "faults", "PUT", draft, {"json": {"lines": [{}] * 99_000}}
    faulty = dict.fromkeys(("month", "item", "energy_kwh", "commissioning_date", "capacity_mw"), "?")
    yield "80,000 faulty values, JSON", "errors", "PUT", draft, {"json": {"lines": [faulty] * 16_000}}
    yield "A request of 60 MB", "20 MB", *upload("a.csv", bytes(60 * MB))


def xls_of(shared=(), cells=()):
    """A workbook of raw records, each a code and its data."""

    def joined(*records):
        return b"".join(struct.pack("<HH", code, len(data)) + data for code, data in records)

    def opening(kind):
        return 0x809, struct.pack("<HHHHII", 0x600, kind, 0, 1997, 0, 0)

    def head(length):
        entry = 0x85, struct.pack("<IHH", length, 0, 1) + b"A"
        return joined(opening(5), *[(0xE0, bytes(20))] * 16, entry, *shared, (0x0A, b""))

    file = io.BytesIO()
    XlsDoc().save(file, head(len(head(0))) + joined(opening(16), *cells, (0x0A, b"")))
    return file.getvalue()


def grid(cell, row, rows, columns):
    """Cells that all differ, so that none can be shared."""
    return "".join(row.format("".join(map(cell.format, range(n * columns, (n + 1) * columns)))) for n in range(rows))


def files_past_the_limits():
    """A label, the words of the refusal, and a maker of the file."""
    long, rows = "ab " * (58 * MB // 3), grid("<c><v>{}</v></c>", "<row>{}</row>", 190_000, 7)
    ods_cell, ods_row = (
        "<table:table-cell><text:p>{}</text:p></table:table-cell>",
        "<table:table-row>{}</table:table-row>",
    )
    xml_cell, merge = '<Cell><Data ss:Type="Number">{}</Data></Cell>', '<mergeCell ref="A1:B1"/>'
    table, sheet = "<table:table>{}</table:table>".format, "<Worksheet><Table>{}</Table></Worksheet>".format
    texts = [f"{n} {'ab ' * 10_000}" for n in range(2_000)]
    last = f'<row><c t="str"><v>{long[:40_000]}</v></c></row>'
    repeated = (
        '<table:table-row table:number-rows-repeated="9999"><table:table-cell table:number-columns-repeated="999">'
    )
    repeated += "<text:p>1</text:p></table:table-cell></table:table-row>"
    yield "A cell of 58 MB, .xlsx", "32,767", lambda: xlsx_of("", f"<si><t>{long}</t></si>")
    yield "A long last cell, .xlsx", "32,767", lambda: xlsx_of(rows + last)
    yield "A cell of 58 MB, .ods", "32,767", lambda: ods_of(table(ods_row.format(ods_cell.format(long))))
    yield "A cell of 19 MB, CSV", "32,767", lambda: long[: 19 * MB].encode()
    yield "A cell of 19 MB, HTML", "32,767", lambda: f"<table><tr><td>{long[: 19 * MB].replace(' ', 'c')}".encode()
    yield "A cell of 19 MB, XML", "32,767", lambda: xml_of(sheet(f"<Row>{xml_cell.format(long[: 19 * MB])}</Row>"))
    yield "4.5 million strings, .xlsx", "different texts", lambda: xlsx_of("", "<si><t>ab</t></si>" * 4_500_000)
    yield "4.5 million strings, .xls", "different texts", lambda: xls_of([(0xFC, struct.pack("<II", 0, 4_500_000))])
    yield "60 MB of text, .xlsx", "MB of text", lambda: xlsx_of("", "".join(map("<si><t>{}</t></si>".format, texts)))
    yield (
        "60 MB of text, .ods",
        "MB of text",
        lambda: ods_of(table(ods_row.format("".join(map(ods_cell.format, texts))))),
    )
    yield "5 million merges, .xlsx", "merged", lambda: xlsx_of(merge * 5_000_000)
    yield "2 million merges, .xls", "merged", lambda: xls_of(cells=[(0xE5, b"\xe8\3" + bytes(8_000))] * 2_000)
    yield "5 million styles, .xlsx", "styles", lambda: xlsx_of("", "", f"<cellXfs>{'<xf/>' * 5_000_000}</cellXfs>")
    yield "2 million styles, .ods", "styles", lambda: ods_of("", "<style:style/>" * 2_000_000)
    yield "10 million repeats, .ods", "too many", lambda: ods_of(table(repeated))
    yield "6 million cells, .xlsx", "too many", lambda: xlsx_of(f"<row>{'<c><v>1</v></c>' * 40}</row>" * 150_000)
    yield "9 million cells, CSV", "too many", lambda: (b"1," * 59 + b"1\n") * 150_000
    yield "One line of 19 MB, CSV", "too many", lambda: b"ab," * (19 * MB // 3)
    yield "200,002 rows, .ods", "200,000 rows", lambda: ods_of(table(grid(ods_cell, ods_row, 200_002, 7)))
    yield "200,002 rows, HTML", "200,000 rows", lambda: grid("<td>{}</td>", "<tr>{}</tr>", 200_002, 5).encode()
    yield "200,002 rows, XML", "200,000 rows", lambda: xml_of(sheet(grid(xml_cell, "<Row>{}</Row>", 200_002, 1)))


def largest_files():
    """A label, the number of cells, and a maker of the file."""
    numbers = "<c><v>{}</v></c>", "<row>{}</row>"
    ods = '<table:table-cell office:value-type="float" office:value="{}"/>', "<table:table-row>{}</table:table-row>"

    def shared():
        strings = "".join(map("<si><t>Invoice {}</t></si>".format, range(1_000_000)))
        return xlsx_of(grid('<c t="s"><v>{}</v></c>', numbers[1], 200_000, 5), strings)

    def merged():
        ranges = (
            f'<mergeCell ref="{a}{n}:{b}{n}"/>' for n in range(1, 100_001) for a, b in ("AB", "CD", "EF", "GH", "IJ")
        )
        return xlsx_of(grid(*numbers, 100_000, 10) + "".join(ranges))

    def xls():
        figures = struct.pack("<HI", 15, 6) * 250 + struct.pack("<H", 249)
        return xls_of(cells=[(0xBD, struct.pack("<HH", n, 0) + figures) for n in range(13_000)])

    yield "Figures, .xlsx", 4_800_000, lambda: xlsx_of(grid(*numbers, 200_000, 24))
    yield "Strings, .xlsx", 1_000_000, shared
    yield "Merges, .xlsx", 500_000, merged
    yield "Figures, .xls", 3_250_000, xls
    yield "Figures, .ods", 2_800_000, lambda: ods_of(f"<table:table>{grid(*ods, 200_000, 14)}</table:table>")
    yield "Different figures, CSV", 2_600_000, lambda: grid("{},", "{}\n", 200_000, 13).encode()
    yield "Short figures, CSV", 5_000_000, lambda: (b"123," * 24 + b"123\n") * 200_000
    yield "Figures, HTML", 1_800_000, lambda: grid("<td>{}", "<tr>{}", 200_000, 9).encode()


def measure_the_formats(home):
    """The sheets alone, in a process with no Django."""

    def measured(make, words):
        (file := home / "sheet").write_bytes(make())
        seconds, said, status = subprocess.check_output([sys.executable, "-c", READ_SHEETS, file], text=True).split(
            "\n", 2
        )
        assert words in said, said
        return float(seconds), peak_megabytes(status)

    for label, words, make in files_past_the_limits():
        report(label, *measured(make, words))
    for label, cells, make in largest_files():
        seconds, megabytes = measured(make, f"{cells:,} cells")
        verdict = "" if megabytes < MOST_MEGABYTES else ", A MISS"
        print(f"{label:<27}{cells:,} cells read in {seconds:.1f} s, {megabytes:.0f} MB at its peak{verdict}")


def peak_megabytes(status):
    return int(re.search(r"VmHWM:\s+(\d+)", status)[1]) / 2**10


def report(label, seconds, megabytes):
    verdict = "" if seconds < MOST_SECONDS and megabytes < MOST_MEGABYTES else ", A MISS"
    print(f"{label:<27}refused in {seconds:.2f} s, {megabytes:.0f} MB at its peak{verdict}")


def measure_the_server(home):
    [filer, *_], port = seed(environment(home), "filers")["filers"], free_port()
    address = f"http://127.0.0.1:{port}"
    server = Process([*NIYAMAK, "serve", "--port", port], home / "log", saying(address), env=environment(home))
    try:
        server.start()
        draft, own = f"{address}/api/v1/rpo/entities/{filer['entity']}/drafts/2018-19/", f"/proc/{server.running.pid}"
        for label, words, method, url, body in requests_past_the_limits(draft):
            Path(own, "clear_refs").write_text("5")  # starts its peak afresh
            start = time.perf_counter()
            reply = client(filer["token"]).request(method, url, **body)
            seconds = time.perf_counter() - start
            assert reply.status_code in (400, 413), reply.text
            assert words in reply.text, reply.text
            report(label, seconds, peak_megabytes(Path(own, "status").read_text()))
    finally:
        server.stop()


def measure_the_commands(home):
    case = home / "case.yaml"
    case.write_bytes(b"key: value\n" * 5_000_000)
    at_exit = "import atexit; atexit.register(lambda: print(open('/proc/self/status').read()))"
    for name in ("tariff", "rpo_assess"):
        start = time.perf_counter()
        command = [sys.executable, "-c", f"{at_exit}; {NIYAMAK[-1]}", name, case]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        assert "larger than 1 MB" in done.stderr, done.stderr
        report(f"Over 1 MB, {name}", time.perf_counter() - start, peak_megabytes(done.stdout))


def main():
    with tempfile.TemporaryDirectory() as folder:
        measure_the_server(Path(folder))
        measure_the_commands(Path(folder))
        measure_the_formats(Path(folder))


if __name__ == "__main__":
    main()
