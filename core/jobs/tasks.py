import logging
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from datetime import timedelta
from threading import Event, Thread
from uuid import uuid4

from celery import shared_task
from django.conf import settings
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import DatabaseError, connection
from django.db.models import F, QuerySet

from core.errors import InputError
from core.jobs.models import Job
from core.years import now

logger = logging.getLogger(__name__)

# Given the job and a way to report the share done, a maker gives a file's name and content. Apps add theirs.
Maker = Callable[[Job, Callable[[float], None]], tuple[str, bytes]]
MAKERS: dict[str, Maker] = {}

MOST_TRIES = 2
KEPT_FOR = timedelta(days=7)


@contextmanager
def _heartbeat(job: QuerySet[Job]) -> Iterator[None]:
    """On a connection of its own, since the work may be one long transaction that reports no progress."""
    finished = Event()

    def beat() -> None:
        while not finished.wait(settings.JOB_SILENCE.total_seconds() / 3):
            with suppress(DatabaseError), closing(connection):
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
    mine = Job.objects.filter(pk=pk, tries=job.tries)

    def progress(share: float) -> None:
        mine.update(percent=min(int(100 * share), 99), heard_at=now())

    try:
        with _heartbeat(mine):
            filename, content = MAKERS[job.maker](job, progress)
        path = default_storage.save(f"jobs/{uuid4().hex}", ContentFile(content))
    except InputError as error:
        mine.update(state=Job.State.FAILED, failure=str(error))
    except Exception:
        logger.exception("Job %s failed.", pk)
        mine.update(state=Job.State.FAILED, failure="Something went wrong on the server. Tell the administrator.")
    else:
        mine.update(state=Job.State.DONE, percent=100, filename=filename, file=path)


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
        run_job.delay(pk)
    return len(waiting)
