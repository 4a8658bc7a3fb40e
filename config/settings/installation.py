"""A commission's real installation."""

import os

from config.settings import base, email, storage
from config.settings.base import *  # noqa: F403

HOME = storage.prepared(base.HOME)
SECRET_KEY = os.environ.get("NIYAMAK_SECRET_KEY") or storage.kept_secret(HOME / "secret-key", 50)
DATABASES = {"default": storage.database(HOME, os.environ.get("DATABASE_URL", ""))}
MEDIA_ROOT = HOME / "uploads"
ALLOWED_HOSTS = [*base.ALLOWED_HOSTS, *os.environ.get("NIYAMAK_HOSTS", "").replace(",", " ").split()]
SITE_URL = os.environ.get("NIYAMAK_URL", base.SITE_URL).rstrip("/")
PROXY_COUNT = int(os.environ.get("NIYAMAK_PROXIES") or 0)

if broker := os.environ.get("CELERY_BROKER_URL"):
    CELERY_BROKER_URL, CELERY_TASK_ALWAYS_EAGER = broker, False

if smtp := os.environ.get("NIYAMAK_SMTP_URL"):
    SENDS_EMAIL = True
    DEFAULT_FROM_EMAIL = os.environ.get("NIYAMAK_EMAIL_FROM", base.DEFAULT_FROM_EMAIL)
    globals().update(email.settings_for(smtp))
