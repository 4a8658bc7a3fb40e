"""Taking a step, and putting documents and comments on the file."""

from functools import partial
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from core.accounts.access import SignedInRequest, allow, public
from core.accounts.roles import PETITIONERS, Role
from core.errors import Conflict
from core.proceedings.actions import ACTIONS
from core.proceedings.composing import Composition
from core.proceedings.exports import petition_for
from core.proceedings.forms import CommentForm, PaperForm, ReasonForm, StepForm
from core.proceedings.selectors import Standing, standing_in
from core.proceedings.services import submissions
from core.proceedings.services.steps import filing_problems, obstacles_to_putting_up, take_step
from core.proceedings.workflow import WORKFLOW
from core.web.pages import done, form_page
from core.web.visitors import address_of

_INTROS = {
    "file": "Filing gives the petition its number. You cannot change it afterwards, unless defects are raised.",
    "open": "This gives the proceeding its number. It stays within the Commission and the parties until public notice.",
    "give_notice": "The parties are told. In a public matter, anyone can then read the proposal and comment on it.",
    "put_up": "The draft order is then locked, until a member issues it or sends it back.",
    "issue": "The order takes today's date, becomes public and has effect at once. Only a new order can amend it.",
}


def _preview(standing: Standing, action: str) -> dict[str, Any]:
    if action in ("file", "open", "cure"):
        return {"obstacles": filing_problems(standing.subject), "blocks": petition_for(standing)}
    if action == "put_up":
        return {"obstacles": obstacles_to_putting_up(Composition(standing.proceeding))}
    return {}


@allow(*PETITIONERS, Role.MEMBER)
def step(request: SignedInRequest, pk: int, action: str) -> HttpResponse:
    if action not in ACTIONS:
        raise Http404
    standing, described = standing_in(request.user, pk), ACTIONS[action]
    proceeding, back = standing.proceeding, standing.proceeding.get_absolute_url()
    try:
        WORKFLOW.choose(proceeding.state, action, standing.capacities, standing.subject.may_skip)
    except Conflict as error:
        messages.warning(request, str(error))
        return redirect(back)

    def take(data: dict[str, Any]) -> HttpResponse:
        taken = take_step(request.user, proceeding, action, data)
        return done(request, f"{proceeding}: {str(taken).lower()}.", back)

    return form_page(
        request,
        partial(StepForm, action=action, actor=request.user),
        take,
        described.label,
        "File the petition" if action == "file" else described.label,
        back,
        initial={"version": proceeding.version},
        intro=_INTROS.get(action, ""),
        template="proceedings/section.html",
        context={"caption": proceeding.title, "grave": described.grave} | _preview(standing, action),
    )


@allow(*PETITIONERS)
def attach(request: SignedInRequest, pk: int) -> HttpResponse:
    proceeding = submissions.open_to_papers(standing_in(request.user, pk)).proceeding
    back = f"{proceeding.get_absolute_url()}#documents"

    def add(data: dict[str, Any]) -> HttpResponse:
        return done(
            request, f"Attached “{submissions.attach(request.user, proceeding, data.pop('file'), data)}”.", back
        )

    intro = "The petitioner and the Commission can read it. Once the petition is filed, it cannot be removed."
    return form_page(request, PaperForm, add, "Attach a document", "Attach", back, intro=intro)


@allow(*PETITIONERS)
@require_POST
def detach(request: SignedInRequest, pk: int, paper: int) -> HttpResponse:
    standing = standing_in(request.user, pk)
    submissions.detach(request.user, get_object_or_404(standing.papers, pk=paper))
    return done(request, "The document is removed.", standing.proceeding.get_absolute_url())


@public
def comment(request: HttpRequest, pk: int) -> HttpResponse:
    standing = standing_in(request.user, pk)
    proceeding, back = standing.proceeding, f"{standing.proceeding.get_absolute_url()}#comments"
    if request.method != "POST" and not standing.may_comment:
        messages.warning(request, "This matter is not open for comment.")
        return redirect(proceeding)

    def send(data: dict[str, Any]) -> HttpResponse:
        submissions.comment(request.user, proceeding, data, address_of(request))
        return done(request, "The Commission has received what you wrote.", back)

    seen = "Your name and comment are published." if proceeding.is_public else "No other respondent sees your reply."
    title = f"{'Comment on' if proceeding.is_public else 'Reply in'} {proceeding}"
    return form_page(request, CommentForm, send, title, "Send", back, intro=f"{proceeding.matter}. {seen}")


@allow(Role.STAFF)
def withhold(request: SignedInRequest, pk: int, comment: int) -> HttpResponse:
    standing = standing_in(request.user, pk)
    found, back = get_object_or_404(standing.comments, pk=comment), standing.proceeding.get_absolute_url()

    def hide(data: dict[str, Any]) -> HttpResponse:
        submissions.withhold(request.user, found, data)
        return done(request, "The comment is withheld from the public page.", back)

    intro = "It leaves the public page and stays on the file. Do this for abuse or personal details, not for dissent."
    return form_page(request, ReasonForm, hide, f"Withhold the comment of {found.name}", "Withhold", back, intro=intro)
