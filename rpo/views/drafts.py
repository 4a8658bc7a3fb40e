"""Preparing and submitting a return."""

from functools import partial
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from core.accounts.access import SignedInRequest, allow
from core.errors import InputError
from core.reports.web import Action, View
from core.uploads import previews
from core.web.downloads import download, uploaded
from core.web.pages import confirm_page, done, form_page
from rpo.engine.periods import Period
from rpo.engine.vocabulary import Item
from rpo.exports.lines import lines_table, totals_table
from rpo.exports.positions import headline
from rpo.exports.returns import MOST_WARNINGS, draft_report
from rpo.forms.entities import SpreadsheetForm
from rpo.forms.returns import MOST_TYPED_LINES, EvidenceForm, LinesForm, SubmissionForm
from rpo.intake.lines import totals_of
from rpo.intake.return_file import DEEMED
from rpo.intake.template import guidance, return_template
from rpo.selectors.entities import ENTERERS, entity_for
from rpo.selectors.returns import Filing, evidence_in
from rpo.services import drafts
from rpo.services.returns import obstacles, submit

PREVIEWED_LINES = 50
TYPING = "One MU is 1,000 MWh. To remove a line, clear all its boxes. For more blank lines, save and come back."


def _filing(request: SignedInRequest, pk: int, period: Period) -> Filing:
    return drafts.opened(Filing(request.user, entity_for(request.user, pk), period))


def _url(filing: Filing, route: str = "draft") -> str:
    return reverse(f"rpo:{route}", args=[filing.entity.pk, filing.period])


def _back(filing: Filing) -> str:
    return _url(filing) if filing.draft.pk else filing.entity.get_absolute_url()


def _standing(filing: Filing, totals: Any) -> list[tuple[str, str]]:
    (label, met), *others = headline(filing.supposing(totals)[1])
    return [(f"{label} so far in {filing.period.year}", met), *others]


@allow(*ENTERERS)
def draft(request: SignedInRequest, pk: int, period: Period) -> HttpResponse:
    filing = _filing(request, pk, period)
    draft, latest = filing.draft, filing.latest
    if draft.pk is None:
        if request.method == "POST" and latest:
            messages.warning(request, "This return is already submitted.")
            return redirect(latest)
        return redirect(_url(filing, "upload"))

    def send(data: dict[str, Any]) -> HttpResponse:
        filed = submit(filing, data)
        return done(request, f"The return is submitted. Its receipt is {filed.receipt}.", filed.get_absolute_url())

    report = draft_report(filing)
    view = View(
        f"Check the return for {period.label}",
        report.tables,
        trail=[(filing.entity.name, filing.entity.get_absolute_url())],
        caption=filing.entity.name,
        tag="Draft",
        lead=(
            "Nothing is filed until you submit it, at the foot of this page. "
            "With these lines, the year would stand as follows."
        ),
        warnings=[*(each.message for each in obstacles(filing)), *report.notes],
        figures=_standing(filing, draft.totals),
        actions=[
            Action("Change the lines", _url(filing, "lines")),
            Action("Upload another spreadsheet", _url(filing, "upload")),
            Action("Attach evidence", _url(filing, "attach")),
            Action("Delete this draft", _url(filing, "discard")),
        ],
    )
    make_form, context = partial(SubmissionForm, filing=filing), {"view": view, "draft": draft}
    return form_page(
        request,
        make_form,
        send,
        view.title,
        initial={"version": draft.version},
        template="rpo/draft.html",
        context=context,
    )


@allow(*ENTERERS)
def upload(request: SignedInRequest, pk: int, period: Period) -> HttpResponse:
    filing = _filing(request, pk, period)

    def preview(data: dict[str, Any]) -> HttpResponse:
        name, content = data["file"].name, uploaded(data["file"])
        reading = drafts.preview(filing, content)
        totals, count = totals_of(reading.lines), len(reading.lines)
        view = View(
            f"Preview of {name}",
            [
                totals_table(totals, filing.rules.regime),
                lines_table(reading.lines[:PREVIEWED_LINES], filing.rules.regime),
            ],
            caption=f"{filing.entity}, {period.label}",
            lead=f"Nothing is saved yet. Lines read: {count:,}. With them, the year would stand as follows.",
            warnings=list(map(str, reading.warnings[:MOST_WARNINGS])),
            figures=_standing(filing, totals),
            notes=[f"Only the first {PREVIEWED_LINES} lines are shown."] if count > PREVIEWED_LINES else [],
        )
        ticket = previews.put_aside(request.user, name, content)
        return view.render(request, "rpo/preview.html", ticket=ticket, keep=_url(filing, "keep-upload"))

    links = [
        ("Download the template" + (", with the lines so far" if filing.draft.rows else ""), _url(filing, "template")),
        ("Type the lines instead", _url(filing, "lines")),
    ]
    if period.quarter == 0 and not filing.latest:
        quarters = (Period(period.year, quarter) for quarter in (1, 2, 3, 4))
        first = next(each for each in quarters if filing.entity.months_in(each))
        links.append(("File by quarter instead", reverse("rpo:draft", args=[pk, first])))
    return form_page(
        request,
        SpreadsheetForm,
        preview,
        f"{'Revise' if filing.latest else 'File'} the return for {period.label}",
        "Preview",
        _back(filing),
        intro=(
            "Upload your own spreadsheet. It needs the columns Month, Item, Technology and Energy, with a unit. "
            "You will see what was read before anything is saved."
        ),
        context={"caption": filing.entity.name, "links": links},
    )


@allow(*ENTERERS)
@require_POST
def keep_upload(request: SignedInRequest, pk: int, period: Period) -> HttpResponse:
    filing = _filing(request, pk, period)
    drafts.save_upload(filing, *previews.take_up(request.user, request.POST.get("ticket", "")))
    return done(request, "The lines are saved as a draft.", _url(filing))


@allow(*ENTERERS)
def template(request: SignedInRequest, pk: int, period: Period) -> HttpResponse:
    filing = _filing(request, pk, period)
    content = return_template(filing.title, filing.expected, filing.draft.lines)
    return download(request, content, f"return-{period.slug}.xlsx", filing.entity)


@allow(*ENTERERS)
def lines(request: SignedInRequest, pk: int, period: Period) -> HttpResponse:
    filing = _filing(request, pk, period)
    if len(filing.draft.rows) > MOST_TYPED_LINES:
        raise InputError.at(
            "", "This return has too many lines to type. Download its template, correct that and upload it."
        )

    def save(data: dict[str, Any]) -> HttpResponse:
        drafts.save_lines(filing, data)
        return done(request, "The lines are saved as a draft.", _url(filing))

    usual = [{"month": month, "item": Item.CONSUMPTION.value} for month in filing.expected.months]
    return form_page(
        request,
        partial(LinesForm, filing=filing),
        save,
        f"Lines of the return for {period.label}",
        "Save and check",
        _back(filing),
        initial={"version": filing.draft.version, "lines": [line.to_data() for line in filing.draft.lines] or usual},
        intro=" ".join([*guidance(filing.expected, f"tick {DEEMED}"), TYPING]),
        template="wide_form_page.html",
        context={"caption": filing.entity.name},
    )


@allow(*ENTERERS)
def attach(request: SignedInRequest, pk: int, period: Period) -> HttpResponse:
    filing = _filing(request, pk, period)

    def add(data: dict[str, Any]) -> HttpResponse:
        drafts.attach(filing, data.pop("file"), data)
        return done(request, "The evidence is attached.", _url(filing))

    return form_page(request, EvidenceForm, add, "Attach evidence", "Attach", _back(filing))


@allow(*ENTERERS)
def evidence(request: SignedInRequest, pk: int, period: Period, upload: int) -> HttpResponse:
    """Gives the file, or on POST removes it."""
    filing = _filing(request, pk, period)
    found = evidence_in(filing.draft, upload)
    if request.method == "POST":
        drafts.detach(filing, upload)
        return done(request, "The evidence is removed.", _url(filing))
    return download(request, found.content(), found.name, filing.entity)


@allow(*ENTERERS)
def discard(request: SignedInRequest, pk: int, period: Period) -> HttpResponse:
    filing = Filing(request.user, entity_for(request.user, pk), period)

    def delete() -> HttpResponse:
        drafts.discard(filing)
        return done(request, "The draft is deleted.", filing.entity.get_absolute_url())

    return confirm_page(
        request,
        delete,
        "Delete this draft?",
        "What you have submitted before stays as it is.",
        "Delete the draft",
        _url(filing),
    )
