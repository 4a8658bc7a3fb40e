"""Handing work to Celery."""

import logging
from typing import Any

from celery import Task
from django.db import transaction
from kombu.exceptions import OperationalError

logger = logging.getLogger(__name__)


def after_commit(task: "Task[Any, Any]", *arguments: Any) -> None:
    """The work must already be recorded in the database. If the broker is down, the schedule finds it there later."""

    def send() -> None:
        try:
            task.delay(*arguments)
        except OperationalError:
            logger.warning("The broker cannot be reached, so %s waits for its next scheduled run.", task.name)

    transaction.on_commit(send, robust=True)
