"""Finding the outside programs that some tests need."""

import os
import shutil
import sys
from pathlib import Path

import pytest


def require(label, *names):
    """The path of the first of `names` that is installed. Without one, skip the test, or fail it on CI."""
    for name in names:
        if path := shutil.which(name):
            return path
    message = f"{label} is not installed (looked for {', '.join(names)} on PATH)"
    if os.environ.get("CI", "").lower() == "true":
        pytest.fail(message)
    pytest.skip(message)


def libreoffice():
    return require("LibreOffice", "soffice", "libreoffice")


def chromium():
    return require("Chromium", "chromium", "chromium-browser", "google-chrome")


def postgresql():
    """The folder of the server's programs, which Debian keeps off the PATH."""
    packaged = sorted(map(str, Path("/usr/lib/postgresql").glob("*/bin/initdb")), reverse=True)
    return Path(require("PostgreSQL", "initdb", *packaged)).resolve().parent


def redis():
    return require("Redis", "redis-server")


def seaweedfs():
    """`.ci/run` installs it inside the virtual environment."""
    return require("SeaweedFS", "weed", str(Path(sys.prefix, "seaweedfs/bin/weed")))


def age():
    return require("age", "age")
