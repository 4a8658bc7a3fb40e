"""Which tables are sealed. A test fails for a model that is in neither list."""

from functools import cache

from django.apps import apps
from django.db.models import Model

SEALED = {
    "accounts": "organisation rolegrant user",
    "commission": "commission",
    "proceedings": "comment dispatch order orderfile paper proceeding proceeding_drafters proceeding_respondents step",
    "rpo": """
        accreditedproject adoption approval auditreport categoryposition certification charge consent demand deposit
        depositdecision direction entity entry estimate extension finepayment livedeposit penalty position publication
        quarterlystatus return storedlayout storedregime transfer verification waitingreturn windowextension
    """,
    "tariffs": """
        exchangeruling exchangestatement norm notifiedtariff observation registeredtariff regulation savedstudy series
        tariffclass
    """,
    "uploads": "upload",
}

_SIGNING_IN = "It serves signing in, and changes at each use."
# By app or by model.
NOT_SEALED = {
    "audit": "The chain itself covers it.",
    "auth": "Django's groups and permissions are not used.",
    "axes": _SIGNING_IN,
    "contenttypes": "Django makes it afresh.",
    "jobs": "A job's file is a copy of a report, and is deleted after a week.",
    "knox": _SIGNING_IN,
    "limits": "It counts one minute's requests.",
    "notifications": "A message only points to a sealed record. What became of a legal notice is an audit event.",
    "numbering": "It holds the next number. Each number that was given is sealed with its record.",
    "otp_totp": _SIGNING_IN,
    "rpo.bookstate": "It says what awaits re-assessment. `verify` works out every other position afresh.",
    "rpo.draftreturn": "It counts for nothing until its filer has read and submitted it.",
    "rpo.reminder": "It only keeps a reminder from being sent twice.",
    "sessions": _SIGNING_IN,
}

UNSEALED_COLUMNS = {"accounts.user": ("password", "last_login", "awaits_link")}

# This column is hashed by itself, so that setting it on very many rows is sealed without reading them.
APART = "replaced_at"


@cache
def covered_labels() -> frozenset[str]:
    return frozenset(f"{app}.{name}" for app, names in SEALED.items() for name in names.split())


def covered_models() -> list[type[Model]]:
    every = apps.get_models(include_auto_created=True)
    return [model for model in every if model._meta.label_lower in covered_labels()]
