"""Settings that every use of Niyamak shares."""

import gc
import sys
from datetime import timedelta
from importlib.metadata import version
from pathlib import Path
from typing import Any

from config.settings import environment, storage

# At Python's default, collecting garbage takes about a tenth of a process's time.
gc.set_threshold(20_000)
# A thread gives up Python's lock at every query. By default, a busy thread then keeps it for 5 ms each time.
sys.setswitchinterval(0.0005)

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the templates and static files inside this package. A checkout has them beside it.
ASSETS = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

DEMONSTRATION = False
HOME = storage.home()
DEBUG = False
ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]"]
ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

INSTALLED_APPS = [
    "config",
    "core",
    "core.accounts",
    "core.audit",
    "core.commission",
    "core.jobs",
    "core.limits",
    "core.notifications",
    "core.numbering",
    "core.proceedings",
    "core.uploads",
    "rpo",
    "tariffs",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_filters",
    "django_otp",
    "django_otp.plugins.otp_totp",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "knox",
    "rest_framework",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "core.web.middleware.content_security_policy",
    "core.web.middleware.limit_request_size",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.middleware.gzip.GZipMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "core.limits.middleware.CalculatorLimitMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django_otp.middleware.OTPMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "core.accounts.middleware.SignInMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "core.web.middleware.InputErrorMiddleware",
    "axes.middleware.AxesMiddleware",
]

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "config.navigation.frame",
            ],
            "builtins": ["core.templatetags.figures", "core.templatetags.reports"],
        },
    }
]
DATA_UPLOAD_MAX_MEMORY_SIZE = 5 * 2**20  # a request without its files
DATA_UPLOAD_MAX_NUMBER_FIELDS = 2000  # a typed return has nine for each line
FORM_RENDERER = "core.web.forms.Renderer"

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS / "static", ("fonts", _PACKAGE.parent / "core/documents/fonts")]
# Serving straight from the packages spares every installation a collectstatic step.
WHITENOISE_USE_FINDERS = True

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS: list[dict[str, Any]] = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
# A name at an address, so that one person's mistakes do not lock out an office, or a stranger's lock out the person.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_CLIENT_IP_CALLABLE = "core.web.visitors.first_address_of_network"
AXES_USERNAME_CALLABLE = "core.accounts.forms.name_tried"
# Axes stores the form of a failed try, but for these fields and `password`.
AXES_SENSITIVE_PARAMETERS = ["username", "ip_address", "old_password", "new_password1", "new_password2"]
AXES_LOCKOUT_TEMPLATE = "accounts/locked.html"
OTP_TOTP_ISSUER = "Niyamak"
SESSION_COOKIE_AGE = 3600  # since the last request
SESSION_LONGEST = timedelta(hours=12)
CSRF_COOKIE_HTTPONLY = True
LOGIN_URL = "accounts:login"
LOGIN_REDIRECT_URL = LOGOUT_REDIRECT_URL = "home"

LANGUAGE_CODE = "en-gb"
USE_I18N = False
TIME_ZONE = "Asia/Kolkata"
FORMAT_MODULE_PATH = "config.formats"

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "core.api.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["core.api.permissions.HasRole"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["core.api.parsers.JSONParser"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "core.api.negotiation.AnyAccept",
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_PAGINATION_CLASS": "rest_framework.pagination.PageNumberPagination",
    "PAGE_SIZE": 50,
    "DEFAULT_SCHEMA_CLASS": "core.api.schema.Schema",
    "EXCEPTION_HANDLER": "core.api.errors.handle",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
REST_KNOX = {"AUTH_HEADER_PREFIX": "Bearer"}
SPECTACULAR_SETTINGS = {
    "TITLE": "Niyamak",
    "DESCRIPTION": (
        "All that the pages do. What is open to anyone is under /api/v1/public/. For the rest, create a token on "
        "your account page and send it as `Authorization: Bearer TOKEN`. Figures are unrounded."
    ),
    "VERSION": version("niyamak"),
    "SCHEMA_PATH_PREFIX": r"/api/v1(/public)?",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "POSTPROCESSING_HOOKS": [],  # the default hook names each list of choices by a hash, which would not stay stable
    "OAS_VERSION": "3.1.0",
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"deepLinking": True, "validatorUrl": None},
}

# With no broker, a server runs tasks and the schedule on threads of its own, and a command runs a task at once.
CELERY_BROKER_URL = "memory://localhost"
CELERY_TASK_ALWAYS_EAGER = True
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_ACKS_LATE = CELERY_TASK_REJECT_ON_WORKER_LOST = True
CELERY_TASK_PUBLISH_RETRY = False
CELERY_BROKER_TRANSPORT_OPTIONS = {"max_retries": 0, "socket_connect_timeout": 2, "socket_timeout": 5}
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TIMEZONE = TIME_ZONE
CELERY_BEAT_SCHEDULE = {
    "send-email": {"task": "core.notifications.tasks.send_email", "schedule": 60},
    "send-password-links": {"task": "core.accounts.tasks.send_password_links", "schedule": 60},
    "tend-jobs": {"task": "core.jobs.tasks.tend_jobs", "schedule": 60},
    "clear-previews": {"task": "core.uploads.tasks.clear_previews", "schedule": 3600},
    "clear-sessions": {"task": "core.accounts.tasks.clear_sessions", "schedule": 3600},
    "clear-tallies": {"task": "core.limits.tasks.clear_tallies", "schedule": 3600},
    "catch-up-positions": {"task": "rpo.tasks.catch_up", "schedule": 60},
    "open-rpo-years": {"task": "rpo.tasks.open_years", "schedule": 3600},
    "remind-filers": {"task": "rpo.tasks.remind_filers", "schedule": 3600},
}
# A job whose worker has been silent for this long is started again.
JOB_SILENCE = timedelta(minutes=1)
JOB_TIME_LIMIT = timedelta(minutes=environment.whole_number("NIYAMAK_JOB_MINUTES", 60))

SENDS_EMAIL = False
EMAIL_TIMEOUT = 30  # giving up on a slow server that then takes the message would send it twice
DEFAULT_FROM_EMAIL = "niyamak@localhost"
SITE_URL = environment.LOCAL_URL
PROXY_COUNT = 0
# What one visitor may ask of the public calculators. 0 is no limit.
UPLOADS_A_MINUTE = environment.whole_number("NIYAMAK_UPLOADS_A_MINUTE", 60)
CALCULATIONS_A_MINUTE = environment.whole_number("NIYAMAK_CALCULATIONS_A_MINUTE", 300)

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "handlers": {"console": {"class": "logging.StreamHandler"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {"django.request": {"level": "ERROR"}, "waitress.queue": {"level": "ERROR"}, "axes": {"level": "ERROR"}},
}
