"""Running the `niyamak` command as an operator would."""

import json
import os
import re
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import requests

ROOT = Path(__file__).parents[1]
NIYAMAK = [sys.executable, "-c", "from config.cli import main; main()"]
PASSWORD = "a demonstration password"


def environment(home, **more):
    inherited = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(("DJANGO_", "NIYAMAK_", "DATABASE_", "CELERY_"))
    }
    return (
        inherited
        | {"NIYAMAK_HOME": str(home), "NIYAMAK_DEMO_PASSWORD": PASSWORD, "NIYAMAK_ADMIN_PASSWORD": PASSWORD}
        # Out of reach and not off, so that the benchmarks include the cost of counting.
        | {"NIYAMAK_UPLOADS_A_MINUTE": "1000000", "NIYAMAK_CALCULATIONS_A_MINUTE": "1000000"}
        | more
    )


def run(home, *arguments, **more):
    command = [*NIYAMAK, *map(str, arguments)]
    return subprocess.run(
        command,
        env=environment(home, **more),
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )


def seed(variables, wanted):
    """See tests/seeding.py."""
    command = [sys.executable, "-m", "tests.seeding", wanted]
    return json.loads(subprocess.run(command, env=variables, cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout)


def client(token=None):
    session = requests.Session()
    session.trust_env = False  # a proxy cannot reach these servers
    if token:
        session.headers["Authorization"] = f"Bearer {token}"
    return session


@contextmanager
def serving(home, subcommand="demo", command=NIYAMAK, **more):
    """Yields the address of a server on a free port of this machine."""
    home.mkdir(exist_ok=True)
    arguments = [*command, subcommand, "--port", "0"]
    with subprocess.Popen(
        arguments, env=environment(home, **more), cwd=home, stdout=subprocess.PIPE, encoding="utf-8"
    ) as server:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+", server.stdout.readline())
            assert address, "The server did not start"
            yield address[0]
        finally:
            server.terminate()
