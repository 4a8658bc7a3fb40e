import logging
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from datetime import timedelta
from threading import Event, Thread
from time import monotonic
from uuid import uuid4

from celery import shared_task
from django.conf import settings
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import DatabaseError, OperationalError, connection
from django.db.models import F, QuerySet

from core.background import hand_over
from core.errors import InputError
from core.jobs.models import Job
from core.locks import impatient
from core.years import now

logger = logging.getLogger(__name__)

# Given the job and a way to report the share done, a maker gives a file's name and content, or sets the job's outcome.
# Apps add theirs.
Maker = Callable[[Job, Callable[[float], None]], tuple[str, bytes] | None]
MAKERS: dict[str, Maker] = {}

MOST_TRIES = 2
KEPT_FOR = timedelta(days=7)


def _out_of_time() -> str:
    minutes = settings.JOB_TIME_LIMIT.total_seconds() / 60
    return f"It was stopped at the limit of {minutes:g} minutes. The administrator can raise NIYAMAK_JOB_MINUTES."


@contextmanager
def _heartbeat(job: QuerySet[Job], deadline: float) -> Iterator[None]:
    """On a connection of its own, since the work may be one long transaction that reports no progress."""
    finished = Event()

    def beat() -> None:
        while not finished.wait(settings.JOB_SILENCE.total_seconds() / 3):
            with suppress(DatabaseError), closing(connection):
                if monotonic() > deadline:
                    job.update(state=Job.State.FAILED, failure=_out_of_time())
                job.update(heard_at=now())

    Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        finished.set()


@shared_task
def run_job(pk: int) -> None:
    waiting = Job.objects.filter(pk=pk, state=Job.State.WAITING)
    if not waiting.update(state=Job.State.RUNNING, heard_at=now(), tries=F("tries") + 1):
        return
    job = Job.objects.get(pk=pk)
    mine = Job.objects.filter(pk=pk, tries=job.tries, state=Job.State.RUNNING)
    deadline = monotonic() + settings.JOB_TIME_LIMIT.total_seconds()

    def progress(share: float) -> None:
        if monotonic() > deadline:
            raise InputError.at("", _out_of_time())
        if (percent := min(int(100 * share), 99)) != job.percent:
            job.percent = percent
            with suppress(OperationalError), impatient(200):  # not worth failing for, while SQLite is busy
                mine.update(percent=percent, heard_at=now())

    try:
        with _heartbeat(mine, deadline):
            made = MAKERS[job.maker](job, progress)
        file = (
            {"filename": made[0], "file": default_storage.save(f"jobs/{uuid4().hex}", ContentFile(made[1]))}
            if made
            else {}
        )
    except InputError as error:
        mine.update(state=Job.State.FAILED, failure=str(error))
    except Exception:
        logger.exception("Job %s failed.", pk)
        mine.update(state=Job.State.FAILED, failure="Something went wrong on the server. Tell the administrator.")
    else:
        mine.update(state=Job.State.DONE, percent=100, **file)


@shared_task
def tend_jobs() -> int:
    """Run again what a dead worker or broker left behind, and delete old files."""
    silent = Job.objects.filter(state=Job.State.RUNNING, heard_at__lt=now() - settings.JOB_SILENCE)
    silent.filter(tries__gte=MOST_TRIES).update(state=Job.State.FAILED, failure="It was cut off twice. Ask again.")
    silent.update(state=Job.State.WAITING, percent=0)
    for old in Job.objects.filter(asked_at__lt=now() - KEPT_FOR):
        old.file.delete(save=False)
        old.delete()
    waiting = list(Job.objects.filter(state=Job.State.WAITING).values_list("pk", flat=True))
    for pk in waiting:
        hand_over(run_job, pk)
    return len(waiting)
