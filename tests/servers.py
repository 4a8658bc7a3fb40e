"""Running the `niyamak` command as an operator would."""

import os
import re
import subprocess
import sys
from contextlib import contextmanager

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
