"""The states of a proceeding, and who may move it between them."""

from enum import StrEnum

from django.db import models

from core.workflow import Workflow, rows


class State(models.TextChoices):
    DRAFT = "draft", "Draft"
    FILED = "filed", "Filed"
    DEFECTIVE = "defective", "Defects raised"
    ADMITTED = "admitted", "Admitted"
    ON_NOTICE = "on_notice", "Notice given"
    HEARD = "heard", "Heard"
    PUT_UP = "put_up", "With the member"
    SENT_BACK = "sent_back", "Sent back"
    ISSUED = "issued", "Order issued"
    WITHDRAWN = "withdrawn", "Withdrawn"
    DISMISSED = "dismissed", "Dismissed"


class By(StrEnum):
    """The capacity in which a person acts. The mover of a suo-motu proceeding is the staff."""

    PETITIONER = "petitioner"
    MOVER = "mover"
    RESPONDENT = "respondent"
    STAFF = "staff"
    MEMBER = "member"


NOTICE, HEARING = "notice", "hearing"

WITH_STAFF = (State.FILED, State.ADMITTED, State.ON_NOTICE, State.HEARD, State.SENT_BACK)
PENDING = (*WITH_STAFF, State.DEFECTIVE, State.PUT_UP)
# Outside the commission these two read alike, so that nobody learns that a draft was sent back.
RESERVED = (State.PUT_UP, State.SENT_BACK)

WORKFLOW = Workflow(
    [
        *rows(State.DRAFT, "file", By.PETITIONER, State.FILED),
        *rows(State.DRAFT, "open", By.MOVER, State.ADMITTED),
        *rows(State.FILED, "admit", By.STAFF, State.ADMITTED),
        *rows(State.FILED, "raise_defects", By.STAFF, State.DEFECTIVE),
        *rows(State.DEFECTIVE, "cure", By.PETITIONER, State.FILED),
        *rows(State.ADMITTED, "give_notice", By.STAFF, State.ON_NOTICE),
        *rows(State.ADMITTED, "record_hearing", By.STAFF, State.HEARD, NOTICE),
        *rows(State.ON_NOTICE, "record_hearing", By.STAFF, State.HEARD),
        *rows(State.ADMITTED, "put_up", By.STAFF, State.PUT_UP, NOTICE, HEARING),
        *rows(State.ON_NOTICE, "put_up", By.STAFF, State.PUT_UP, HEARING),
        *rows((State.HEARD, State.SENT_BACK), "put_up", By.STAFF, State.PUT_UP),
        *rows((State.HEARD, State.SENT_BACK), "record_hearing", By.STAFF, State.HEARD),
        *rows(State.ON_NOTICE, "extend_notice", By.STAFF, State.ON_NOTICE),
        *rows(State.HEARD, "extend_notice", By.STAFF, State.HEARD),
        *rows(State.SENT_BACK, "give_notice", By.STAFF, State.ON_NOTICE),
        *rows(State.PUT_UP, "issue", By.MEMBER, State.ISSUED),
        *rows(State.PUT_UP, "send_back", By.MEMBER, State.SENT_BACK),
        *rows(PENDING, "withdraw", By.PETITIONER, State.WITHDRAWN),
        *rows(WITH_STAFF, "withdraw", By.MOVER, State.WITHDRAWN),
        *rows(PENDING, "dismiss", By.MEMBER, State.DISMISSED),
    ]
)
