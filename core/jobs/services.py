from typing import Any

from core.accounts.models import User
from core.audit.changes import audited
from core.audit.services import record
from core.background import after_commit
from core.jobs.models import Job
from core.jobs.tasks import run_job


@audited()
def ask_for(actor: User, maker: str, title: str, arguments: dict[str, Any]) -> Job:
    """Asking again for what is still being made gives the same job."""
    unfinished = actor.jobs.filter(maker=maker, state__in=(Job.State.WAITING, Job.State.RUNNING))
    if same := next((job for job in unfinished if job.arguments == arguments), None):
        return same
    job = Job.objects.create(maker=maker, title=title, arguments=arguments, by=actor)
    record(actor, "job.asked", f"Asked for: {title}", job, **arguments)
    after_commit(run_job, job.pk)
    return job
