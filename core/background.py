"""Handing work over: to Celery or, in a server with no broker, to its own threads."""

import logging
import time
from collections.abc import Iterable
from queue import SimpleQueue
from threading import Lock, Thread
from typing import Any

from celery import Task
from django.conf import settings
from django.db import connections, transaction
from django.utils.module_loading import import_string
from kombu.exceptions import OperationalError

logger = logging.getLogger(__name__)

_FIRST_RUN_SECONDS = 5


class _Line:
    """Threads that take tasks in turn. A task that is waiting already is not added again."""

    def __init__(self, threads: int) -> None:
        self._queue: SimpleQueue[tuple[Any, ...]] = SimpleQueue()
        self._waiting, self._lock = set[tuple[Any, ...]](), Lock()
        for _ in range(threads):
            Thread(target=self._work, daemon=True).start()

    def add(self, *call: Any) -> None:
        with self._lock:
            if call not in self._waiting:
                self._waiting.add(call)
                self._queue.put(call)

    def _work(self) -> None:
        while True:
            task, *arguments = call = self._queue.get()
            with self._lock:
                self._waiting.discard(call)
            try:
                task(*arguments)
            except Exception:
                logger.exception("%s failed, and waits for its next scheduled run.", task.name)
            finally:
                connections.close_all()


# Each kind of task has a line of its own, so that a long job or a slow mail server holds back nothing else.
_lines: dict[str, _Line] | None = None
_lines_lock = Lock()


def hand_over(task: "Task[Any, Any]", *arguments: Any) -> None:
    """The work must already be recorded in the database. If the broker is down, the schedule finds it there later."""
    if _lines is not None:
        with _lines_lock:
            if task.name not in _lines:
                _lines[task.name] = _Line(threads=2 if arguments else 1)
        _lines[task.name].add(task, *arguments)
        return
    try:
        task.delay(*arguments)
    except OperationalError:
        logger.warning("The broker cannot be reached, so %s waits for its next scheduled run.", task.name)


def after_commit(task: "Task[Any, Any]", *arguments: Any) -> None:
    transaction.on_commit(lambda: hand_over(task, *arguments), robust=True)


def run_own_tasks() -> None:
    """With no broker, this process runs the tasks and the schedule from now on."""
    global _lines
    if settings.CELERY_TASK_ALWAYS_EAGER and _lines is None:
        _lines = {}
        Thread(target=_keep_schedule, args=[settings.CELERY_BEAT_SCHEDULE.values()], daemon=True).start()


def _keep_schedule(entries: Iterable[dict[str, Any]]) -> None:
    periods = {import_string(entry["task"]): entry["schedule"] for entry in entries}
    due = dict.fromkeys(periods, time.monotonic() + _FIRST_RUN_SECONDS)
    while True:
        task = min(due, key=due.__getitem__)
        time.sleep(max(due[task] - time.monotonic(), 0))
        due[task] = time.monotonic() + periods[task]
        hand_over(task)
