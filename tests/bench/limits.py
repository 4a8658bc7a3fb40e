"""How long a server takes to refuse input that is past each limit, and the memory that it has then used. Linux only."""

import io
import json
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import xlsxwriter

from tests.processes import Process, free_port, saying
from tests.servers import NIYAMAK, client, environment, seed

MOST_SECONDS, MOST_MEGABYTES, MB = 2, 500, 2**20
HEADINGS, LINE = ["Month", "Item", "Energy", "Unit"], ["2018-04", "Consumption", 1, "MWh"]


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


if __name__ == "__main__":
    main()
