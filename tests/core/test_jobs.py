from datetime import timedelta

from core.jobs.models import Job
from core.jobs.services import ask_for
from core.jobs.tasks import MAKERS
from tests.processes import until


def test_a_job_that_reports_no_progress_is_still_heard_from(transactional_db, people, settings, monkeypatch):
    settings.JOB_SILENCE = timedelta(milliseconds=60)

    def silent(job, progress):
        until(Job.objects.filter(heard_at__gt=job.heard_at).exists, "a heartbeat")
        return "done.txt", b""

    monkeypatch.setitem(MAKERS, "silent", silent)
    ask_for(people["auditor"], "silent", "A long check", {})
    assert Job.objects.get().state == Job.State.DONE
