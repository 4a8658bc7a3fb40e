"""Fifty filers submitting at once over HTTP, on SQLite and on the PostgreSQL that TEST_DATABASE_URL names."""

import json
import os
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Barrier
from urllib.request import ProxyHandler, Request, build_opener

import django

from tests.bench.scale import database, in_own_process, set_up
from tests.servers import serving

FILERS, PERIOD = 50, "2026-27:Q1"


def rush():
    from core.accounts.models import User
    from core.accounts.services import create_token
    from rpo.models import Return
    from tests.bench import state

    state.add_entities(set_up(), FILERS)
    filers = [
        (each.organisation.entity.pk, create_token(each, {})[1])
        for each in User.objects.filter(username__startswith="filer")
    ]
    gate, settings = Barrier(FILERS), {name: os.environ[name] for name in ["DATABASE_URL"] if name in os.environ}

    def file(entity, token):
        def send(method, tail, body):
            headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
            url = f"{address}/api/v1/rpo/entities/{entity}/drafts/{PERIOD}/{tail}"
            return json.load(
                build_opener(ProxyHandler({})).open(Request(url, json.dumps(body).encode(), headers, method=method))
            )

        gate.wait()
        send("PUT", "", {"lines": [{"month": "2026-04", "item": "consumption", "energy_kwh": entity}]})
        return send("POST", "submission/", {"declaration": True})["receipt"], entity

    with serving(Path(os.environ["NIYAMAK_HOME"]), "serve", **settings) as address, ThreadPoolExecutor(FILERS) as pool:
        start = time.perf_counter()
        receipts = dict(pool.map(file, *zip(*filers, strict=True)))
        seconds = time.perf_counter() - start
    assert {each.receipt: each.lines[0].energy_kwh for each in Return.objects.filter(year="2026-27")} == receipts
    assert sorted(int(each.split()[0].removeprefix("RET-")) for each in receipts) == list(range(1, FILERS + 1))
    print(f"{FILERS} filers on {django.db.connection.vendor}: no error, nothing lost, {seconds:.1f} s in all")


def main():
    with tempfile.TemporaryDirectory() as home:
        in_own_process(home, "tests.bench.deadline", "rush")
    if os.environ.get("TEST_DATABASE_URL"):
        with tempfile.TemporaryDirectory() as home, database("niyamak_bench_deadline") as url:
            in_own_process(home, "tests.bench.deadline", "rush", DATABASE_URL=url)


if __name__ == "__main__":
    if sys.argv[1:] == ["rush"]:
        django.setup()
        rush()
    else:
        main()
