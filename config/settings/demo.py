"""The demonstration. It has a folder of its own and never reads DATABASE_URL, so it cannot touch real data."""

import os

from config.settings import base, storage
from config.settings.base import *  # noqa: F403

os.environ.pop("CELERY_BROKER_URL", None)  # Celery reads it directly, whatever the settings say

DEMONSTRATION = True
HOME = storage.prepared(storage.prepared(base.HOME) / "demo")
SECRET_KEY = storage.kept_secret(HOME / "secret-key", 50)
DATABASES = {"default": storage.database(HOME)}
MEDIA_ROOT = HOME / "uploads"
# Cookies ignore the port, so a real installation on the same machine would otherwise share these.
SESSION_COOKIE_NAME = "demo_sessionid"
# Email goes to files, since the people are fictional.
SENDS_EMAIL = True
EMAIL_BACKEND = "django.core.mail.backends.filebased.EmailBackend"
EMAIL_FILE_PATH = HOME / "email"
