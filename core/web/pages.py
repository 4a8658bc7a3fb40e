"""The common shapes of a page: a form, a confirmation, a list in pages."""

import itertools
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from core.errors import Conflict, InputError, Problem
from core.web.forms import Form

T = TypeVar("T")

ROWS_A_PAGE = 50


def form_page(
    request: HttpRequest,
    make_form: Callable[..., Form],
    submit: Callable[[dict[str, Any]], HttpResponse | None],
    title: str,
    button: str = "Save",
    back: str = "",
    *,
    initial: Mapping[str, Any] | None = None,
    intro: str = "",
    template: str = "form_page.html",
    context: Mapping[str, Any] | None = None,
) -> HttpResponse:
    """Show a form and pass its data to `submit`. If that refuses, show the form again, as typed, with the reasons.

    A preview returns no response, and puts what it found in `context`.
    """
    posted = (request.POST, request.FILES) if request.method == "POST" else ()
    form = make_form(*posted, initial=dict(initial or {}))
    status = 200
    if form.is_valid():
        try:
            if (response := submit(form.to_data())) is not None:
                return response
        except InputError as error:
            form.add_problems(error.problems)
            status = error.status if error.status != 400 else status
            if isinstance(error, Conflict):
                form.add_error(None, "What you typed is still below. Open this page in a new tab and carry it over.")
    page = {"form": form, "title": title, "button": button, "back": back, "intro": intro}
    return render(request, template, page | dict(context or {}), status=status)


def ask(form: Form, answer: Callable[[dict[str, Any]], T]) -> T | None:
    """The answer to a form that changes nothing, or None with the reasons on the form."""
    if form.is_valid():
        try:
            return answer(form.to_data())
        except InputError as error:
            form.add_problems(error.problems)
    return None


def confirm_page(
    request: HttpRequest, act: Callable[[], HttpResponse], question: str, consequence: str, button: str, back: str
) -> HttpResponse:
    return form_page(request, Form, lambda _: act(), question, button, back, intro=consequence, context={"grave": True})


def done(request: HttpRequest, message: str, url: str) -> HttpResponse:
    messages.success(request, message)
    return redirect(url)


def warner(request: HttpRequest, most: int = 10) -> Callable[[Problem], None]:
    """Shows the first few of a reader's warnings on the next page."""
    told = itertools.count(1)

    def warn(problem: Problem) -> None:
        if (number := next(told)) <= most + 1:
            messages.warning(request, str(problem) if number <= most else "There are more warnings like these.")

    return warn


def page_of(request: HttpRequest, rows: Any, count: int | None = None) -> Page:
    pages = Paginator(rows, ROWS_A_PAGE)
    if count is not None:
        pages.count = count
    return pages.get_page(request.GET.get("page"))
