from collections.abc import Iterable

from django.conf import settings

from core.accounts.models import User
from core.background import after_commit
from core.notifications.models import Notification
from core.notifications.tasks import send_email


def notify(people: Iterable[User], text: str, url: str, *, but: User | None = None) -> None:
    """Call this inside the transaction that makes the change. No email leaves unless it commits."""
    made = Notification.objects.bulk_create(
        Notification(user=person, text=text, url=url, awaits_email=settings.SENDS_EMAIL and bool(person.email))
        for person in set(people) - {but}
        if person
    )
    if any(each.awaits_email for each in made):
        after_commit(send_email)


def mark_read(user: User) -> None:
    user.notifications.filter(is_read=False).update(is_read=True)
