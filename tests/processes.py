"""Servers that a test starts for itself, on free ports of this machine, and may kill."""

import os
import random
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psycopg

from tests import programs

PATIENCE = 120  # seconds, reached only when something is wrong
_PORTS = iter(random.SystemRandom().sample(range(20_000, 32_000), 1000))


def free_port():
    """From below the range that the system hands out by itself, so that it stays free while its server is down."""
    for port in _PORTS:
        with suppress(OSError), socket.create_server(("127.0.0.1", port)):
            return port
    raise AssertionError("No port is free")


def until(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}"
        time.sleep(0.05)
    return found


class Process:
    """A command in a process group of its own, so that its children end with it."""

    def __init__(self, command, log, is_ready, stop_with=signal.SIGKILL, **options):
        self.command, self.log, self.is_ready = list(map(str, command)), log, is_ready
        self.stop_with, self.options, self.running = stop_with, options, None

    def launch(self):
        if not self.running:
            with self.log.open("ab") as log:
                self.earlier_output = log.tell()
                streams = {"stdin": subprocess.DEVNULL, "stdout": log, "stderr": log}
                self.running = subprocess.Popen(self.command, start_new_session=True, **streams, **self.options)

    def start(self):
        def is_up():
            assert self.running.poll() is None, self.output()
            return self.is_ready(self)

        self.launch()
        until(is_up, self.log.stem)

    def output(self):
        """Since it was last started."""
        return self.log.read_bytes()[self.earlier_output :].decode(errors="replace")

    def stop(self, how=None):
        if self.running:
            with suppress(ProcessLookupError):
                os.killpg(self.running.pid, how or self.stop_with)
            self.running.wait(PATIENCE)
            self.running = None


def saying(words):
    return lambda process: words in process.output()


class PostgreSQL(Process):
    """Stopping it is a crash: it writes no checkpoint, and recovers from its log when it starts again."""

    def __init__(self, folder, user, password):
        self.programs, self.port = programs.postgresql(), free_port()
        self.url = f"postgres://{user}:{password}@127.0.0.1:{self.port}/{user}"
        data, secret, options = folder / "data", folder / "password", {"cwd": folder}
        secret.write_text(password)
        if os.geteuid() == 0:  # it refuses to run as root
            options["user"] = "postgres"
            for path in (folder, secret):
                shutil.chown(path, "postgres")
        account = ["--username", user, "--pwfile", secret, "--auth", "scram-sha-256"]
        create = [self.programs / "initdb", data, *account, "--encoding", "UTF8", "--no-locale", "--no-sync"]
        subprocess.run(create, check=True, stdout=subprocess.DEVNULL, **options)
        command = [self.programs / "postgres", "-D", data, "-h", "127.0.0.1", "-p", self.port, "-k", ""]
        super().__init__(command, folder / "db.log", saying("ready to accept connections"), signal.SIGQUIT, **options)

    def rows(self, query):
        with psycopg.connect(self.url) as connection:
            return connection.execute(query).fetchall()

    @contextmanager
    def locking(self, table, mode="ACCESS EXCLUSIVE"):
        """Holds up whoever needs the table, which stops their work at a known line."""
        connection = psycopg.connect(self.url)
        try:
            connection.execute(f"LOCK TABLE {table} IN {mode} MODE")
            yield
        finally:
            connection.close()

    def wait_until_blocked(self, table):
        query = f"SELECT 1 FROM pg_locks WHERE NOT granted AND relation = '{table}'::regclass"
        until(lambda: self.rows(query), f"someone to need {table}")


@contextmanager
def own_postgresql(user="niyamak", password="for-tests-only"):
    # Not in pytest's folder, which only its owner may enter.
    with tempfile.TemporaryDirectory(prefix="niyamak-postgresql-") as folder:
        server = PostgreSQL(Path(folder), user, password)
        try:
            server.start()
            with psycopg.connect(server.url, dbname="postgres", autocommit=True) as connection:
                connection.execute(f"CREATE DATABASE {user}")
            yield server
        finally:
            server.stop()
