"""Background work: `celery -A config.celery worker`, and `celery -A config.celery beat` for the schedule."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings.installation")

app = Celery("niyamak")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
app.set_default()  # the current app is otherwise known only to this thread
