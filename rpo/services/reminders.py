"""Reminding filers before and after a deadline."""

from collections import defaultdict
from datetime import timedelta

from django.urls import reverse

from core.accounts.models import User
from core.accounts.roles import Role
from core.audit.changes import audited
from core.audit.services import record
from core.locks import hold
from core.notifications.services import notify
from core.years import today, written
from rpo.models import Reminder
from rpo.models.entities import of_period
from rpo.selectors.positions import positions

# Days from the due date. If the job has not run for a while, only the latest of these is sent.
STAGES = (-14, -3, 1, 15, 30)
GIVEN_UP_AFTER = 45


@audited()
def remind() -> int:
    hold("reminders")
    day, sent = today(), 0
    oldest = day - timedelta(GIVEN_UP_AFTER)
    done = set(Reminder.objects.filter(due_on__gte=oldest).values_list("entity", "year", "quarter", "due_on", "days"))
    people = defaultdict(list)
    for person in User.objects.holding(Role.OBLIGATED_ENTITY):
        people[person.organisation_id].append(person)
    near = positions().filter(next_due_on__range=(oldest - timedelta(366), day - timedelta(STAGES[0])))
    for position in near.select_related("entity").iterator():
        for due in position.calendar:
            days = max((each for each in STAGES if each <= (day - due.due_on).days), default=None)
            key = (position.entity_id, position.year, due.period.quarter, due.due_on, days)
            told = people[position.entity.organisation_id]
            if days is None or not told or not due.is_missing or due.due_on < oldest or key in done:
                continue
            Reminder.objects.create(entity=position.entity, due_on=due.due_on, days=days, **of_period(due.period))
            when = f"{'is' if days < 0 else 'was'} due by {written(due.due_on)}"
            url = reverse("rpo:draft", args=[position.entity_id, due.period])
            notify(told, f"Your RPO return for {due.period.label} {when}.", url)
            sent += 1
    if sent:
        record(None, "filers.reminded", f"Sent {sent} reminders of returns")
    return sent
