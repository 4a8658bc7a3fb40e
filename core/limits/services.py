"""Counts are kept in the database, which is all that every server process shares."""

import logging
from datetime import timedelta
from math import ceil

from django.db import DatabaseError, connection
from django.utils.crypto import salted_hmac

from core.limits.models import Tally
from core.locks import impatient
from core.years import now

logger = logging.getLogger(__name__)

SPAN = timedelta(minutes=1)
PATIENCE_MS = 250
# One statement, so that requests at the same moment cannot share the last turn. The ORM cannot write it.
_TAKE = """
    INSERT INTO limits_tally AS tally (key, used, until) VALUES (%(key)s, 1, %(until)s)
    ON CONFLICT (key) DO UPDATE SET
        used = CASE WHEN tally.until > %(now)s THEN tally.used + 1 ELSE 1 END,
        until = CASE WHEN tally.until > %(now)s THEN tally.until ELSE excluded.until END
    WHERE tally.until <= %(now)s OR tally.used < %(most)s
"""


def take_turn(name: str, most: int) -> int:
    """Count a request under `name` and give 0, or give the seconds to wait if it has had `most` in its minute."""
    key = salted_hmac("tally", name, algorithm="sha256").hexdigest()
    try:
        # Reading first keeps a flood of refused requests from taking the write lock that filing needs.
        if wait := _wait(key, most):
            return wait
        return 0 if _take(key, most) else max(_wait(key, most), 1)
    except DatabaseError as error:
        # A calculator saves nothing, so a database that is busy or away is no reason to refuse.
        logger.warning("A request to a calculator was not counted: %s", error)
        return 0


def _wait(key: str, most: int) -> int:
    spent, moment = Tally.objects.filter(key=key, used__gte=most).first(), now()
    return max(ceil((spent.until - moment).total_seconds()), 0) if spent else 0


def _take(key: str, most: int) -> bool:
    moment, stored = now(), connection.ops.adapt_datetimefield_value
    with impatient(PATIENCE_MS), connection.cursor() as cursor:
        cursor.execute(_TAKE, {"key": key, "most": most, "now": stored(moment), "until": stored(moment + SPAN)})
        return bool(cursor.rowcount)
