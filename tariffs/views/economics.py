"""The economic studies: a form, its results, and those that have been saved."""

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.text import slugify
from django.views.decorators.http import require_POST

from core import datafiles
from core.accounts.access import SignedInRequest, allow, holds, public
from core.accounts.roles import COMMISSION
from core.errors import InputError
from core.limits.marks import calculator
from core.schemas import parse
from core.web.downloads import download
from core.web.pages import ask, done, page_of
from tariffs.exports.studies.catalogue import STUDIES, study_of
from tariffs.exports.studies.outcome import Outcome, Study
from tariffs.forms.economics.catalogue import FORMS
from tariffs.models import SavedStudy
from tariffs.services.studies import save_study


@public
def studies(request: HttpRequest) -> HttpResponse:
    saved = (
        SavedStudy.objects.select_related("by").only("study", "title", "at", "by")
        if holds(request.user, *COMMISSION)
        else None
    )
    context = {"studies": STUDIES.values(), "page": None if saved is None else page_of(request, saved)}
    return render(request, "economics/studies.html", context)


def study_page(
    request: HttpRequest,
    study: Study[Any],
    inputs: Mapping[str, Any],
    template: str = "economics/study.html",
    **context: Any,
) -> HttpResponse:
    """It opens with the results of `inputs`. The form is posted back to the same address."""
    form = FORMS[study.key](initial=dict(inputs))

    def work_out(data: Mapping[str, Any]) -> tuple[dict[str, Any], Outcome]:
        case = parse(study.schema, data)
        return case.to_data(), study.work_out(case)

    if request.method == "POST":
        form = FORMS[study.key](request.POST, request.FILES, initial=dict(inputs))
        answer = ask(form, work_out)
    else:
        try:
            answer = work_out(inputs)
        except InputError:
            # As if it had been sent, so that the page can point to what is lacking.
            form = FORMS[study.key]({field.name: field.value() for field in form}, initial=dict(inputs))
            answer = ask(form, work_out)
    if answer is None:
        return render(request, template, {"study": study, "form": form, **context})
    data, outcome = answer
    outcome = replace(outcome, warnings=[*map(str, form.warnings), *outcome.warnings])
    if "workbook" in request.POST:
        return download(request, outcome.workbook(), f"{study.key}.xlsx")
    if "file" in request.POST:
        return download(request, datafiles.to_json(study.as_file(data)), f"{study.key}.json")
    context |= {
        # Afresh, so that it has blank rows again and keeps what a file gave.
        "form": FORMS[study.key](initial=data),
        "outcome": outcome,
        "inputs": json.dumps(data) if holds(request.user, *COMMISSION) else "",
    }
    return render(request, template, {"study": study, **context})


@public
@calculator
def study(request: HttpRequest, key: str) -> HttpResponse:
    found = study_of(key)
    examples = {slugify(label): label for label in found.examples}
    shown = examples.get(request.GET.get("example", ""), next(iter(found.examples)))
    about = "" if request.method == "POST" else f"This is an example: {shown}. Change the inputs below."
    others = [(label, f"?example={slug}") for slug, label in examples.items() if label != shown]
    return study_page(request, found, found.examples[shown], others=others, about=about)


@allow(*COMMISSION)
@require_POST
def save(request: SignedInRequest, key: str) -> HttpResponse:
    title = request.POST.get("title", "").strip() or study_of(key).title
    inputs = datafiles.read(request.POST.get("inputs", "").encode())
    saved = save_study(request.user, {"study": key, "title": title, "inputs": inputs})
    return done(
        request, "The study is saved. Annex it to a tariff order under its Examination.", saved.get_absolute_url()
    )


@allow(*COMMISSION)
def saved_study(request: SignedInRequest, pk: int) -> HttpResponse:
    saved = get_object_or_404(SavedStudy, pk=pk)
    return render(request, "economics/saved.html", {"saved": saved, "study": study_of(saved.study)})


@allow(*COMMISSION)
def reopen(request: SignedInRequest, pk: int) -> HttpResponse:
    saved = get_object_or_404(SavedStudy, pk=pk)
    trail = [(saved.title, reverse("tariffs:saved-study", args=[pk]))]
    return study_page(request, study_of(saved.study), saved.inputs, trail=trail)
