"""Running the `niyamak` command as an operator would."""

import json
import os
import re
import subprocess
import sys
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
import requests

from tests import programs
from tests.processes import Process, free_port

ROOT = Path(__file__).parents[1]
NIYAMAK = [sys.executable, "-c", "from config.cli import main; main()"]
PASSWORD = "a demonstration password"


def environment(home, **more):
    inherited = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(("DJANGO_", "NIYAMAK_", "DATABASE_", "CELERY_", "AWS_"))
    }
    return (
        inherited
        | {"NIYAMAK_HOME": str(home), "NIYAMAK_DEMO_PASSWORD": PASSWORD, "NIYAMAK_ADMIN_PASSWORD": PASSWORD}
        # Out of reach and not off, so that the benchmarks include the cost of counting.
        | {"NIYAMAK_UPLOADS_A_MINUTE": "1000000", "NIYAMAK_CALCULATIONS_A_MINUTE": "1000000"}
        | {"AWS_EC2_METADATA_DISABLED": "true"}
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


class ObjectStore(Process):
    """SeaweedFS with one bucket. Give `settings` to each command. A second `start` keeps the objects, but is slow."""

    BUCKET, ACCESS_KEY, SECRET_KEY = "niyamak", "for-tests", "for/tests+only"

    def __init__(self, folder):
        program, parts = programs.seaweedfs(), ("master", "volume", "filer", "s3")
        ports = {f"{part}.{kind}": free_port() for part in parts for kind in ("port", "port.grpc")}
        self.address = f"http://127.0.0.1:{ports['s3.port']}"
        self.sockets = [Path(f"/tmp/seaweedfs-{part}-grpc-{ports[f'{part}.port.grpc']}.sock") for part in parts]
        self.settings = {
            "NIYAMAK_S3_URL": f"{self.address}/{self.BUCKET}",
            "NIYAMAK_S3_ACCESS_KEY": self.ACCESS_KEY,
            "NIYAMAK_S3_SECRET_KEY": self.SECRET_KEY,
            "AWS_EC2_METADATA_DISABLED": "true",
            "no_proxy": "127.0.0.1",
        }
        keys = [{"accessKey": self.ACCESS_KEY, "secretKey": self.SECRET_KEY}]
        account = {"name": "niyamak", "credentials": keys, "actions": ["Admin", "Read", "Write", "List"]}
        (folder / "s3.json").write_text(json.dumps({"identities": [account]}))
        options = ports | {
            "ip": "127.0.0.1",
            "ip.bind": "127.0.0.1",
            "dir": folder,
            "master.telemetry": "false",
            "master.peers": "none",  # or it waits for an election
            "master.volumeSizeLimitMB": 256,
            "volume.max": 32,
            "volume.minFreeSpace": "10MiB",
            "filer.localSocket": folder / "filer.sock",
            "s3.localSocket": folder / "s3.sock",
            "s3.config": folder / "s3.json",
            "s3.port.iceberg": 0,
        }
        command = [program, "server", "-s3", *(f"-{name}={value}" for name, value in options.items())]
        self.client = self._connect()
        super().__init__(command, folder / "store.log", ObjectStore._takes_a_file, cwd=folder, env={"HOME": folder})

    def _connect(self):
        import boto3  # slow, and most tests have no store
        from botocore.config import Config

        return boto3.Session(self.ACCESS_KEY, self.SECRET_KEY, region_name="us-east-1").client(
            "s3", endpoint_url=self.address, config=Config(proxies={}, retries={"total_max_attempts": 1})
        )

    def _takes_a_file(self):
        from botocore.exceptions import BotoCoreError, ClientError

        with suppress(BotoCoreError, ClientError):
            if not self.client.list_buckets()["Buckets"]:
                self.client.create_bucket(Bucket=self.BUCKET)
            self.client.put_object(Bucket=self.BUCKET, Key="ready", Body=b"yes")
            return self.client.delete_object(Bucket=self.BUCKET, Key="ready")
        return False

    def names(self, prefix=""):
        pages = self.client.get_paginator("list_objects_v2").paginate(Bucket=self.BUCKET, Prefix=prefix)
        return sorted(each["Key"] for page in pages for each in page.get("Contents", ()))


@contextmanager
def object_store():
    """Yields a running `ObjectStore` on free ports of this machine."""
    # Not in pytest's folder, whose name can be too long for a socket.
    with tempfile.TemporaryDirectory(prefix="niyamak-store-") as folder, pytest.MonkeyPatch.context() as variables:
        variables.setenv("AWS_EC2_METADATA_DISABLED", "true")
        store = ObjectStore(Path(folder))
        try:
            store.start()
            yield store
        finally:
            store.stop()
            for path in store.sockets:  # it has no option to put them elsewhere
                path.unlink(missing_ok=True)
