"""Documents and comments that are put on the file of a proceeding."""

from collections.abc import Mapping
from datetime import timedelta
from typing import Any

from django.core.exceptions import PermissionDenied
from django.core.files import File
from django.utils.crypto import salted_hmac

from core.accounts.models import User
from core.accounts.roles import Role
from core.accounts.schemas import Email
from core.audit.changes import audited, update
from core.audit.services import record
from core.errors import InputError, TooOften
from core.proceedings.models import Comment, Paper, Proceeding
from core.proceedings.selectors import Standing
from core.proceedings.services.editing import locked
from core.proceedings.workflow import State
from core.schemas import Line, Reason, Schema, Statement, parse
from core.uploads.services import store
from core.years import now

MOST_PAPERS = 30  # from each party
COMMENTS_AN_HOUR_FROM_ONE_ADDRESS = 5
COMMENTS_AN_HOUR_ON_ONE_PROCEEDING = 300


class PaperDetails(Schema):
    description: Line


class CommentDetails(Schema):
    name: Line
    email: Email = ""
    text: Statement


class Withholding(Schema):
    reason: Reason


def open_to_papers(standing: Standing) -> Standing:
    if not standing.may_attach:
        raise PermissionDenied("Only staff and the parties can add a document, and only while the matter is pending.")
    return standing


@audited()
def attach(actor: User, proceeding: Proceeding, file: File, data: Mapping[str, Any]) -> Paper:
    standing = open_to_papers(Standing(actor, locked(proceeding)))
    details, respondent = parse(PaperDetails, data), actor.organisation if standing.is_respondent else None
    own = proceeding.papers.filter(respondent=respondent)
    if own.count() >= MOST_PAPERS:
        raise InputError.at("file", f"There are already {MOST_PAPERS} documents. Join further ones into one PDF.")
    upload = store(actor, file)
    if own.filter(upload__sha256=upload.sha256).exists():
        raise InputError.at("file", "This file is already attached.")
    paper = proceeding.papers.create(upload=upload, description=details.description, respondent=respondent)
    record(actor, "proceeding.paper_added", f"Attached a document to {proceeding}", proceeding, sha256=upload.sha256)
    return paper


@audited()
def detach(actor: User, paper: Paper) -> None:
    proceeding = locked(paper.proceeding)
    if proceeding.state != State.DRAFT or not Standing(actor, proceeding).may_petition:
        raise PermissionDenied("A document cannot be removed once the petition is filed.")
    paper.delete()
    record(actor, "proceeding.paper_removed", "Removed a document from a draft petition", proceeding)


@audited()
def comment(user: object, proceeding: Proceeding, data: Mapping[str, Any], address: str) -> Comment:
    standing, details = Standing(user, locked(proceeding)), parse(CommentDetails, data)
    if not standing.may_comment:
        raise InputError.at("", "This matter is not open for comment.")
    respondent = standing.user.organisation if standing.user and not proceeding.is_public else None
    if repeated := proceeding.comments.filter(respondent=respondent, **details.model_dump()).first():
        return repeated
    sender = salted_hmac("comment sender", address, algorithm="sha256").hexdigest()
    recent = Comment.objects.filter(at__gt=now() - timedelta(hours=1))
    if (
        recent.filter(sender=sender).count() >= COMMENTS_AN_HOUR_FROM_ONE_ADDRESS
        or recent.filter(proceeding=proceeding).count() >= COMMENTS_AN_HOUR_ON_ONE_PROCEEDING
    ):
        raise TooOften.at("", "Too many comments have come in the last hour. Keep your text, and send it later.")
    made = proceeding.comments.create(**details.model_dump(), respondent=respondent, sender=sender)
    record(standing.user, "proceeding.commented", f"Received a comment in {proceeding}", proceeding, comment=made.pk)
    return made


@audited()
def withhold(actor: User, withheld: Comment, data: Mapping[str, Any]) -> None:
    """It leaves the public page, and stays on the commission's file."""
    actor.require(Role.STAFF)
    reason, proceeding = parse(Withholding, data).reason, withheld.proceeding
    update(Comment.objects.filter(pk=withheld.pk), is_withheld=True)
    summary = f"Withheld a comment in {proceeding}"
    record(actor, "proceeding.comment_withheld", summary, proceeding, comment=withheld.pk, reason=reason)
