"""A commission's real installation."""

import os
from datetime import timedelta
from urllib.parse import urlsplit

from django.conf import global_settings

from config.settings import base, email, environment, storage
from config.settings.base import *  # noqa: F403

HOME = storage.prepared(base.HOME)
SECRET_KEY = environment.secret_key() or storage.kept_secret(HOME / "secret-key", 50)
DATABASES = {"default": storage.database(HOME, os.environ.get("DATABASE_URL", ""))}
MEDIA_ROOT = HOME / "uploads"
if uploads := storage.uploads():
    STORAGES = global_settings.STORAGES | {"default": uploads}
BACKUP_KEYS = storage.backup_keys()
JOB_SILENCE = timedelta(seconds=environment.whole_number("NIYAMAK_JOB_SILENCE", int(base.JOB_SILENCE.total_seconds())))

SITE_URL = environment.site_url()
ALLOWED_HOSTS = [*base.ALLOWED_HOSTS, urlsplit(SITE_URL).hostname or ""]
CSRF_TRUSTED_ORIGINS = [SITE_URL]
# HTTPS is required unless NIYAMAK_URL plainly says http.
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = SITE_URL.startswith("https:")
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if SECURE_SSL_REDIRECT else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = SECURE_SSL_REDIRECT
SECURE_REDIRECT_EXEMPT = ["^healthz$"]
PROXY_COUNT = environment.whole_number("NIYAMAK_PROXIES", int(SECURE_SSL_REDIRECT))
if PROXY_COUNT:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")

if broker := os.environ.get("CELERY_BROKER_URL"):
    CELERY_BROKER_URL, CELERY_TASK_ALWAYS_EAGER = broker, False

if smtp := os.environ.get("NIYAMAK_SMTP_URL"):
    SENDS_EMAIL = True
    DEFAULT_FROM_EMAIL = os.environ.get("NIYAMAK_EMAIL_FROM") or base.DEFAULT_FROM_EMAIL
    globals().update(email.settings_for(smtp))
