"""Speed at a State's size, on the PostgreSQL that TEST_DATABASE_URL names: python -m tests.bench.scale 2000 20000

Each size gets a database of its own, which is dropped afterwards unless KEEP is set.
"""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from statistics import quantiles
from urllib.request import ProxyHandler, Request, build_opener

import django
import psycopg

from tests.bench.limits import peak_megabytes
from tests.servers import environment, serving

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
    connection.cursor().execute("VACUUM ANALYZE")


def pages():
    from django.test import Client

    from core.accounts.models import User
    from tests.bench import state

    opener = build_opener(ProxyHandler({}))
    with serving(Path(os.environ["NIYAMAK_HOME"]), "serve", DATABASE_URL=os.environ["DATABASE_URL"]) as address:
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


def reassess():
    from django.db import connection
    from django.db.models import CharField
    from django.db.models.functions import Cast

    from config.serving import warmed
    from rpo.models import Position
    from rpo.services.positions import reassess_all

    warmed()  # as the server that does it is
    for label, forget in (("nothing changes", False), ("every position changes", True)):
        if forget:
            Position.objects.filter(replaced_at=None).update(digest=Cast("id", CharField()))
            connection.cursor().execute("VACUUM ANALYZE rpo_position")
        start = time.perf_counter()
        changed = reassess_all()
        print(f"  Re-assessing all, when {label} ({changed:,}): {time.perf_counter() - start:.1f} s", flush=True)


def workbook():
    from core.accounts.models import User
    from core.reports.web import workbook_of
    from rpo.exports.reports import report_for

    start = time.perf_counter()
    report = report_for(User.objects.get(username="auditor"), "state-summary", {})
    size = len(workbook_of(report))
    # getrusage would give the peak of the process that started this one, if that is higher.
    seconds, peak = time.perf_counter() - start, peak_megabytes(Path("/proc/self/status").read_text())
    print(
        f"  State-wide workbook, {report.rows:,} rows, {size / 1e6:.0f} MB: {seconds:.1f} s, {peak:.0f} MB at its peak"
    )


STEPS = {each.__name__: each for each in (generate, pages, workbook, reassess)}


def main(sizes=(2000, 20_000)):
    for size in sizes:
        print(f"{int(size):,} entities", flush=True)
        with tempfile.TemporaryDirectory() as home, database(f"niyamak_bench_{int(size)}") as url:
            for step in os.environ.get("STEPS", " ".join(STEPS)).split():
                in_own_process(
                    home, "tests.bench.scale", step, *([size] if step == "generate" else []), DATABASE_URL=url
                )


if __name__ == "__main__":
    if sys.argv[1:] and sys.argv[1] in STEPS:
        django.setup()
        STEPS[sys.argv[1]](*sys.argv[2:])
    else:
        main(sys.argv[1:] or (2000, 20_000))
