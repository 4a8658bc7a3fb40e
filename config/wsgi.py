import os

from config.serving import warmed

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings.installation")
application = warmed()
