"""Lists of proceedings, and the pages of one."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from core.accounts.access import SignedInRequest, allow, public
from core.accounts.roles import COMMISSION
from core.proceedings.composing import Composition
from core.proceedings.dispatches import DispatchFilter, dispatches_for, facts_of, outcomes_of
from core.proceedings.exports import draft_file, petition_for
from core.proceedings.selectors import (
    ProceedingFilter,
    Standing,
    standing_in,
    state_for,
    subjects_for,
    visible_to,
    working_standing,
)
from core.proceedings.services.issuing import CHANGED_SINCE_PUT_UP, has_changed_since_put_up
from core.proceedings.workflow import State
from core.web.downloads import download
from core.web.pages import page_of

COLOURS = {State.ISSUED: "green", State.DEFECTIVE: "amber", State.SENT_BACK: "amber", State.DISMISSED: "red"}
LATEST_DISPATCHES = 10


def frame(standing: Standing) -> dict[str, Any]:
    """What every page of a proceeding shows around its own content."""
    tabs = [("Overview", "proceeding"), ("Proposal" if standing.proceeding.is_suo_motu else "Petition", "petition")]
    if standing.sees_working:
        tabs += [("Examination", "working"), ("Checks", "checks"), ("Draft order", "draft")]
    state, label = standing.state
    return {
        "standing": standing,
        "proceeding": standing.proceeding,
        "state": label,
        "colour": COLOURS.get(state, ""),  # type: ignore[call-overload]
        "tabs": [(text, reverse(f"proceedings:{route}", args=[standing.proceeding.pk])) for text, route in tabs],
    }


def _tasks(standing: Standing, *, working: bool) -> list[dict[str, Any]]:
    return [
        {"section": section, "done": standing.subject.has(section.key)}
        for section in standing.sections
        if section.is_working == working and standing.may_edit(section)
    ]


@public
def proceedings(request: HttpRequest) -> HttpResponse:
    found = ProceedingFilter(request.GET, visible_to(request.user).select_related("petitioner").defer("sections"))
    page = page_of(request, found.qs)
    rows = [(each, state_for(request.user, each)[1]) for each in page]
    context = {"form": found.form, "page": page, "rows": rows, "may_start": bool(subjects_for(request.user))}
    return render(request, "proceedings/list.html", context)


@public
def overview(request: HttpRequest, pk: int) -> HttpResponse:
    standing = standing_in(request.user, pk)
    composition = Composition(standing.proceeding) if standing.sees_working else None
    stale = composition and standing.proceeding.state == State.PUT_UP and has_changed_since_put_up(composition)
    steps, dispatches = standing.steps, dispatches_for(standing)
    context = {
        "composition": composition,
        "warning": CHANGED_SINCE_PUT_UP if stale else "",
        "tasks": _tasks(standing, working=False),
        "steps": steps,
        "outcomes": outcomes_of(dispatches),
        "dispatches": [facts_of(each) for each in dispatches[:LATEST_DISPATCHES]],
        "to_answer": steps[-1] if steps and steps[-1].action in ("raise_defects", "send_back") else None,
        "links": standing.subject.links(standing.user) if standing.user else [],
        "page": page_of(request, standing.comments),
    }
    return render(request, "proceedings/overview.html", frame(standing) | context)


def notices(request: SignedInRequest, pk: int) -> HttpResponse:
    standing = standing_in(request.user, pk)
    found = DispatchFilter(request.GET, dispatches_for(standing))
    page = page_of(request, found.qs)
    context = {"form": found.form, "page": page, "dispatches": [facts_of(each) for each in page]}
    return render(request, "proceedings/notices.html", frame(standing) | context)


@public
def petition(request: HttpRequest, pk: int) -> HttpResponse:
    standing = standing_in(request.user, pk)
    return render(request, "proceedings/petition.html", frame(standing) | {"blocks": petition_for(standing)})


@allow(*COMMISSION)
def working(request: SignedInRequest, pk: int) -> HttpResponse:
    standing = working_standing(request.user, pk)
    composition = Composition(standing.proceeding)
    context = {
        "tasks": _tasks(standing, working=True),
        "blocks": composition.working,
        "composition": composition,
    }
    return render(request, "proceedings/working.html", frame(standing) | context)


@allow(*COMMISSION)
def draft(request: SignedInRequest, pk: int) -> HttpResponse:
    standing = working_standing(request.user, pk)
    composition = Composition(standing.proceeding)
    context = {"composition": composition, "document": composition.document()}
    return render(request, "proceedings/draft.html", frame(standing) | context)


@allow(*COMMISSION)
def download_draft(request: SignedInRequest, pk: int, kind: str) -> HttpResponse:
    proceeding = working_standing(request.user, pk).proceeding
    return download(request, *draft_file(proceeding, kind), proceeding)


def download_paper(request: SignedInRequest, pk: int, paper: int) -> HttpResponse:
    standing = standing_in(request.user, pk)
    upload = get_object_or_404(standing.papers, pk=paper).upload
    return download(request, upload.content(), upload.name, standing.proceeding)
