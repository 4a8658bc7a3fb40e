"""Speed at a State's size, on the PostgreSQL that TEST_DATABASE_URL names: python -m tests.bench.scale 2000 20000

Each size gets a database of its own, which is dropped afterwards unless KEEP is set. With SQLITE set to a folder, it
runs on SQLite there. STEPS names the steps to run.
"""

import io
import os
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, contextmanager
from datetime import date
from pathlib import Path
from statistics import quantiles
from urllib.request import ProxyHandler, Request, build_opener

import django
import openpyxl
import psycopg

from tests.bench.limits import peak_megabytes
from tests.servers import client, environment, serving

RUNS = 20


@contextmanager
def database(name):
    server = os.environ["TEST_DATABASE_URL"]
    with psycopg.connect(server, autocommit=True) as connection:
        if not connection.execute("SELECT 1 FROM pg_database WHERE datname = %s", [name]).fetchone():
            connection.execute(f"CREATE DATABASE {name}")
        try:
            yield f"{server.rpartition('/')[0]}/{name}"
        finally:
            if not os.environ.get("KEEP"):
                connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


def in_own_process(home, module, *arguments, **settings):
    """So that each step's memory is its own."""
    settings = environment(home, DJANGO_SETTINGS_MODULE="config.settings.installation", **settings)
    subprocess.run([sys.executable, "-m", module, *map(str, arguments)], env=settings, check=True)


def own_database():
    return {name: os.environ[name] for name in ["DATABASE_URL"] if name in os.environ}


def peak():
    """getrusage would give the peak of the process that started this one, if that is higher."""
    return f"{peak_megabytes(Path('/proc/self/status').read_text()):.0f} MB at its peak"


def set_up():
    from django.core.management import call_command

    from config import demonstration
    from core.commission.services import save_commission
    from tests.bench import state

    call_command("migrate", verbosity=0)
    save_commission(None, demonstration.COMMISSION)
    state.adopt(people := demonstration.add_people())
    return people


def generate(size):
    from django.db import connection

    from core.commission.selectors import is_set_up
    from tests.bench import state

    if not is_set_up():
        state.add_entities(set_up(), int(size))
    connection.cursor().execute("VACUUM ANALYZE" if own_database() else "ANALYZE")


def pages():
    from django.test import Client

    from core.accounts.models import User
    from tests.bench import state

    opener = build_opener(ProxyHandler({}))
    with serving(Path(os.environ["NIYAMAK_HOME"]), "serve", **own_database()) as address:
        for who, url in state.pages():
            client, times = Client(), []
            client.force_login(User.objects.get(username=who))
            request = Request(address + url, headers={"Cookie": f"sessionid={client.session.session_key}"})
            for _ in range(RUNS + 2):
                start = time.perf_counter()
                with opener.open(request) as reply:
                    reply.read()
                times.append((time.perf_counter() - start) * 1000)
                assert reply.url == request.full_url
            print(f"  p95 {quantiles(times[2:], n=20, method='inclusive')[-1]:5.0f} ms  {who:9} {url}", flush=True)


def forget_positions():
    """Every position then comes out as changed. `verify` names them all afterwards, so it runs first."""
    from django.db import connection
    from django.db.models import CharField
    from django.db.models.functions import Cast

    from rpo.models import Position

    Position.objects.filter(replaced_at=None).update(digest=Cast("id", CharField()))
    connection.cursor().execute("VACUUM ANALYZE rpo_position" if own_database() else "ANALYZE")


def reassess():
    from config.serving import warmed
    from rpo.services.positions import reassess_all

    warmed()  # as the server that does it is
    for label, forget in (("nothing changes", False), ("every position changes", True)):
        if forget:
            forget_positions()
        start = time.perf_counter()
        changed = reassess_all()
        print(f"  Re-assessing all, when {label} ({changed:,}): {time.perf_counter() - start:.1f} s", flush=True)


def filing():
    """One filer after another submits, over HTTP, while the same server re-assesses every entity."""
    from core.accounts.models import User
    from core.accounts.services import create_token

    forget_positions()
    filers = User.objects.filter(username__startswith="filer").exclude(organisation__entity__returns__year="2026-27")
    tokens = {each.organisation.entity.pk: create_token(each, {})[1] for each in filers.order_by("?")[:400]}
    staff, times = client(create_token(User.objects.get(username="staff"), {})[1]), []
    with serving(Path(os.environ["NIYAMAK_HOME"]), "serve", **own_database()) as address:
        api = f"{address.rstrip('/')}/api/v1"
        job = staff.post(f"{api}/rpo/jobs/", json={"kind": "reassessment"}).json()
        while tokens and (job := staff.get(f"{api}/jobs/{job['id']}/").json())["state"] in ("waiting", "running"):
            entity, token = tokens.popitem()
            filer, draft = client(token), f"{api}/rpo/entities/{entity}/drafts/2026-27:Q1/"
            filer.put(draft, json={"lines": [{"month": "2026-04", "item": "consumption", "energy_kwh": entity}]})
            start = time.perf_counter()
            filer.post(f"{draft}submission/", json={"declaration": True}).raise_for_status()
            times.append(time.perf_counter() - start)
    slow = quantiles(times, n=20, method="inclusive")[-1]
    print(f"  {len(times)} submissions during a full re-assessment: p95 {slow:.2f} s, at most {max(times):.2f} s")


def verify():
    from core.audit import verifying

    start = time.perf_counter()
    lines, is_sound = verifying.verify()
    assert is_sound, lines
    print(f"  Verifying, all sound: {time.perf_counter() - start:.1f} s, {peak()}")


def audit_pack():
    from core.accounts.models import User
    from rpo.services.reports import ask_for_audit_pack

    start = time.perf_counter()
    job = ask_for_audit_pack(User.objects.get(username="auditor"), {"year": "2025-26"})  # a command runs it at once
    job.refresh_from_db()
    print(f"  The audit pack, {job.file.size / 1e6:.0f} MB: {time.perf_counter() - start:.1f} s, {peak()}")


def importing():
    from django.db import connection, transaction

    from core.accounts.models import User
    from rpo.models import Entity
    from rpo.services.entities import import_entities

    count, file, book = Entity.objects.count(), io.BytesIO(), openpyxl.Workbook()
    book.active.append(["Name", "Kind", "Obligated from", "Address"])
    for number in range(count):
        book.active.append([f"Example Mill {number}", "Open access consumer", date(2025, 4, 1), "Example City"])
    book.save(file)
    with transaction.atomic():
        start = time.perf_counter()
        import_entities(User.objects.get(username="agency"), file.getvalue(), wait=False)
        connection.check_constraints(["accounts_organisation", "rpo_entity", "rpo_bookstate"])  # as a commit would
        print(f"  Importing {count:,} more entities from .xlsx: {time.perf_counter() - start:.1f} s")
        transaction.set_rollback(True)


def workbook():
    from core.accounts.models import User
    from core.reports.web import workbook_of
    from rpo.exports.reports import report_for

    start = time.perf_counter()
    report = report_for(User.objects.get(username="auditor"), "state-summary", {})
    size, seconds = len(workbook_of(report)), time.perf_counter() - start
    print(f"  State-wide workbook, {report.rows:,} rows, {size / 1e6:.0f} MB: {seconds:.1f} s, {peak()}")


STEPS = {each.__name__: each for each in (generate, pages, workbook, verify, audit_pack, importing, reassess, filing)}


def main(sizes=(2000, 20_000)):
    for size in sizes:
        print(f"{int(size):,} entities", flush=True)
        with ExitStack() as cleanup:
            if folder := os.environ.get("SQLITE"):
                home, settings = Path(folder, str(size)), {}
            else:
                home = cleanup.enter_context(tempfile.TemporaryDirectory())
                settings = {"DATABASE_URL": cleanup.enter_context(database(f"niyamak_bench_{int(size)}"))}
            for step in os.environ.get("STEPS", " ".join(STEPS)).split():
                in_own_process(home, "tests.bench.scale", step, *([size] if step == "generate" else []), **settings)


if __name__ == "__main__":
    if sys.argv[1:] and sys.argv[1] in STEPS:
        django.setup()
        STEPS[sys.argv[1]](*sys.argv[2:])
    else:
        main(sys.argv[1:] or (2000, 20_000))
