"""Starting a petition, filling it in, and working on its order."""

from functools import partial
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from core.accounts.access import SignedInRequest, allow
from core.accounts.roles import COMMISSION, PETITIONERS, Role
from core.errors import InputError
from core.proceedings.composing import Composition
from core.proceedings.forms import ReasonsForm, WordingForm
from core.proceedings.models import Proceeding
from core.proceedings.selectors import standing_in, subjects_for, working_standing
from core.proceedings.services import editing
from core.proceedings.subjects import SUBJECTS, Section, subject_of
from core.proceedings.views.reading import frame
from core.proceedings.workflow import State
from core.web.pages import confirm_page, done, form_page


def _after(proceeding: Proceeding, saved: Section) -> str:
    """A draft leads on through its sections. Later changes return to where they began."""
    if saved.is_working:
        return reverse("proceedings:working", args=[proceeding.pk])
    subject = subject_of(proceeding)
    sections = [each for each in subject.sections if not each.is_working]
    to_come = [each for each in sections[sections.index(saved) + 1 :] if not subject.has(each.key)]
    if to_come and proceeding.state == State.DRAFT:
        return reverse("proceedings:section", args=[proceeding.pk, to_come[0].key])
    return proceeding.get_absolute_url()


@allow(*PETITIONERS)
def choose_subject(request: SignedInRequest) -> HttpResponse:
    return render(request, "proceedings/subjects.html", {"subjects": subjects_for(request.user)})


@allow(*PETITIONERS)
def start(request: SignedInRequest, subject: str) -> HttpResponse:
    if subject not in SUBJECTS:
        raise Http404
    blank = subject_of(editing.unsaved(request.user, subject))
    first = blank.all_sections[0]

    def begin(data: dict[str, Any]) -> HttpResponse:
        del data["version"]
        proceeding = editing.start(request.user, subject, data)
        return done(request, "Saved as a draft. Nothing is filed yet.", _after(proceeding, first))

    return form_page(
        request,
        partial(first.form, subject=blank),
        begin,
        first.label,
        "Save and continue",
        reverse("proceedings:choose-subject"),
        initial=request.GET.dict() | {"version": 1},
        intro=first.intro,
        template="proceedings/section.html",
        context={"caption": blank.label},
    )


@allow(*PETITIONERS)
def section(request: SignedInRequest, pk: int, key: str) -> HttpResponse:
    standing = standing_in(request.user, pk)
    proceeding, found = standing.proceeding, editing.section_of(standing, key)
    if not standing.may_edit(found):
        raise PermissionDenied("You cannot change this at the present stage of the proceeding.")
    try:
        found.form(subject=standing.subject)
    except InputError as error:  # it rests on an earlier section
        messages.warning(request, str(error))
        return redirect(proceeding)

    def save(data: dict[str, Any]) -> HttpResponse:
        editing.save_section(request.user, proceeding, key, {"version": data.pop("version"), "data": data})
        return done(request, f"Saved “{found.label}”.", _after(proceeding, found))

    own = [each for each in standing.sections if each.is_working == found.is_working]
    place = f": step {own.index(found) + 1} of {len(own)}" if len(own) > 1 and not found.is_working else ""
    return form_page(
        request,
        partial(found.form, subject=standing.subject),
        save,
        found.label,
        "Save" if found.is_working else "Save and continue",
        proceeding.get_absolute_url(),
        initial=proceeding.sections.get(key, {}) | {"version": proceeding.version},
        intro=found.intro,
        template="proceedings/section.html",
        context={"caption": f"{proceeding.title}{place}"},
    )


@allow(*PETITIONERS)
def discard(request: SignedInRequest, pk: int) -> HttpResponse:
    proceeding = standing_in(request.user, pk).proceeding

    def delete() -> HttpResponse:
        editing.discard(request.user, proceeding)
        return done(request, "The draft is deleted.", reverse("proceedings:list"))

    back = proceeding.get_absolute_url()
    return confirm_page(request, delete, "Delete this draft?", "This cannot be undone.", "Delete the draft", back)


@allow(*COMMISSION)
def checks(request: SignedInRequest, pk: int) -> HttpResponse:
    standing = working_standing(request.user, pk)
    composition = Composition(standing.proceeding)

    def save(data: dict[str, Any]) -> HttpResponse:
        editing.record_reasons(request.user, standing.proceeding, data)
        return done(request, "The reasons are recorded.", request.path)

    return form_page(
        request,
        partial(ReasonsForm, composition=composition),
        save,
        "Checks before issue",
        initial={"version": standing.proceeding.version},
        template="proceedings/checks.html",
        context=frame(standing) | {"composition": composition},
    )


@allow(Role.STAFF)
def wording(request: SignedInRequest, pk: int) -> HttpResponse:
    standing = working_standing(request.user, pk)
    edits = standing.proceeding.wording
    rows = [
        (passage, passage.paragraphs(edits.get(passage.key)), passage.key in edits)
        for passage in Composition(standing.proceeding).passages
    ]
    return render(request, "proceedings/wording.html", frame(standing) | {"rows": rows})


@allow(Role.STAFF)
def reword(request: SignedInRequest, pk: int, key: str) -> HttpResponse:
    proceeding = working_standing(request.user, pk).proceeding
    passage = next((each for each in Composition(proceeding).passages if each.key == key), None)
    if passage is None:
        raise Http404
    back = f"{reverse('proceedings:wording', args=[pk])}#{key}"

    def save(data: dict[str, Any]) -> HttpResponse:
        editing.reword(request.user, proceeding, key, data)
        return done(request, f"Saved “{passage.label}”.", back)

    return form_page(
        request,
        WordingForm,
        save,
        passage.label,
        back=back,
        initial={"version": proceeding.version, "words": proceeding.wording.get(key, passage.words)},
        template="proceedings/reword.html",
        context={"passage": passage},
    )
