"""A commission's real installation."""

import os

from config.settings import base, storage
from config.settings.base import *  # noqa: F403

HOME = storage.prepared(base.HOME)
SECRET_KEY = os.environ.get("NIYAMAK_SECRET_KEY") or storage.kept_secret(HOME / "secret-key", 50)
DATABASES = {"default": storage.database(HOME, os.environ.get("DATABASE_URL", ""))}
MEDIA_ROOT = HOME / "uploads"
ALLOWED_HOSTS = [*base.ALLOWED_HOSTS, *os.environ.get("NIYAMAK_HOSTS", "").replace(",", " ").split()]
