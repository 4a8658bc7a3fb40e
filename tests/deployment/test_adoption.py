"""Two web servers and two workers share PostgreSQL, Redis and an object store, and one of each is killed."""

import re
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import psycopg
import requests

from tests.deployment.stack import deployed
from tests.processes import until
from tests.rpo.books import DECLARED, lines
from tests.servers import object_store

YEARS = ("2018-19", "2019-20", "2020-21")


def file(stack, filer, year):
    """As a client would: when a server does not answer, it asks the other. Gives the receipt that it is told."""
    draft, webs = f"/api/v1/rpo/entities/{filer.entity}/drafts/{year}/", stack.webs[:: 1 if filer.entity % 2 else -1]

    def ask(method, tail, **options):
        try:
            return webs[0].ask(method, draft + tail, filer.token, **options)
        except (requests.ConnectionError, requests.exceptions.ChunkedEncodingError):
            return webs[1].ask(method, draft + tail, filer.token, **options)

    assert ask("PUT", "", json={"lines": lines(year, 1000, solar=filer.entity)}).status_code == 200
    log = {"file": ("log.pdf", f"%PDF-1.4 {filer.entity} {year}".encode())}
    assert ask("POST", "evidence/", data={"description": "Log"}, files=log).status_code < 500
    reply = ask("POST", "submission/", json=DECLARED)
    assert reply.status_code in (201, 409), reply.text
    return re.search(r"RET-\d+ of \d+", reply.text)[0]


def test_fifty_filers_work_on_while_a_regime_is_adopted_and_a_server_and_a_worker_die(tmp_path):
    with object_store() as store, deployed(tmp_path, "state", **store.settings) as stack:
        stack.start()
        receipts, adopted = {}, Event()

        def work(filer):
            for year in YEARS:
                receipts[file(stack, filer, year)] = (filer.entity, int(year[:4]))
                assert adopted.wait(120)

        def awaiting():
            return stack.db.rows("SELECT count(*) FROM rpo_bookstate WHERE NOT is_current")[0][0]

        asked = {"kind": "adoption", "regime": "amended", "adoption": {"first_year": YEARS[0]}}
        with ThreadPoolExecutor(len(stack.filers)) as pool, psycopg.connect(stack.db.url) as holder:
            # The job then stops in its last batch, which is where its worker dies.
            holder.execute("SELECT 1 FROM rpo_entity WHERE id = (SELECT max(id) FROM rpo_entity) FOR NO KEY UPDATE")
            filing = [pool.submit(work, each) for each in stack.filers]
            job = stack.webs[1].ask("POST", "/api/v1/rpo/jobs/", stack.tokens["staff"], json=asked).json()["id"]
            until(awaiting, "the adoption")
            adopted.set()
            stack.second_worker.launch()
            until(lambda: awaiting() < 200 and len(receipts) > 55, "the last batch")
            for each in (stack.webs[0], stack.worker):
                each.stop()
            assert len(receipts) < 150
            holder.rollback()
            stack.second_worker.start()
            assert [each.result() for each in filing] == [None] * 50

        stack.run(["niyamak", "run_jobs"], NIYAMAK_JOB_SILENCE="0")
        until(lambda: stack.db.rows(f"SELECT 1 FROM jobs_job WHERE id = {job} AND state = 'done'"), "the job")
        stored = stack.db.rows("SELECT receipt, entity_id, year FROM rpo_return")
        assert ({receipt: tuple(rest) for receipt, *rest in stored}, len(stored)) == (receipts, 150)
        assert (awaiting(), "deadlock" in stack.db.output()) == (0, False)
        regimes = "SELECT DISTINCT slug FROM rpo_position JOIN rpo_storedregime law ON law.id = regime_id"
        assert stack.db.rows(f"{regimes} WHERE replaced_at IS NULL") == [("amended",)]
        assert "Positions: sound" in stack.run(["niyamak", "verify"])
