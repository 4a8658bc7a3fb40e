"""Tests run on SQLite, or on the server that TEST_DATABASE_URL names. They never read DATABASE_URL or NIYAMAK_HOME."""

import atexit
import os
import shutil
import tempfile
from pathlib import Path

from config.settings import storage
from config.settings.base import *  # noqa: F403

HOME = Path(tempfile.mkdtemp(prefix="niyamak-tests-"))
atexit.register(shutil.rmtree, HOME, ignore_errors=True)

SECRET_KEY = "for tests only"
MEDIA_ROOT = HOME / "uploads"
DATABASES = {"default": storage.database(HOME, os.environ.get("TEST_DATABASE_URL", "")) | {"CONN_MAX_AGE": 0}}
# A file and not memory, so that threads and locks behave as they do in use.
on_sqlite = DATABASES["default"]["ENGINE"].endswith("sqlite3")
DATABASES["default"]["TEST"] = {"NAME": str(HOME / "test.sqlite3") if on_sqlite else f"test_niyamak_{os.getpid()}"}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True
SENDS_EMAIL = True
UPLOADS_A_MINUTE = CALCULATIONS_A_MINUTE = 10**6  # requests are counted, but a fuzz test is never refused
