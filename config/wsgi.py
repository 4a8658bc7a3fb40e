import os

import django

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings.installation")
django.setup()

from config.serving import warmed  # noqa: E402  # it imports models, which need the apps loaded

application = warmed()
