"""Preparing and submitting a return."""

from dataclasses import replace
from functools import partial
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from core.accounts.access import SignedInRequest, allow
from core.errors import InputError, refuse
from core.reports.web import Action, View
from core.uploads import previews
from core.web.downloads import download, uploaded
from core.web.pages import confirm_page, done, form_page
from rpo.engine.periods import Period
from rpo.engine.regime import Regime
from rpo.engine.vocabulary import Item
from rpo.exports.grids import Grid, grid_of
from rpo.exports.layouts import unused_table
from rpo.exports.lines import lines_table, totals_table
from rpo.exports.positions import headline
from rpo.exports.returns import MOST_WARNINGS, draft_report
from rpo.forms.answers import Inputs, PreviewForm, carried
from rpo.forms.entities import SpreadsheetForm
from rpo.forms.returns import MOST_TYPED_LINES, EvidenceForm, LinesForm, SubmissionForm
from rpo.intake.lines import totals_of
from rpo.intake.return_columns import DEEMED
from rpo.intake.return_file import Reading
from rpo.intake.template import guidance, return_template
from rpo.selectors.entities import ENTERERS, entity_for
from rpo.selectors.returns import Filing, evidence_in
from rpo.services import drafts
from rpo.services.returns import obstacles, submit

PREVIEWED_LINES = 50
LINKED_QUESTIONS = 20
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
        reading = drafts.study(filing, content)
        if not any(each.needed or each.answer for each in reading.questions):
            refuse(reading.errors)
        form = _preview_form(filing, reading, previews.put_aside(request.user, name, content))
        return _preview(request, filing, name, reading, form)

    links = [
        ("Download the template" + (", with the lines so far" if filing.draft.rows else ""), _url(filing, "template")),
        ("Type the lines instead", _url(filing, "lines")),
    ]
    if filing.entity.layouts.exists():
        links.append(("See or change your answers about your sheet", reverse("rpo:layout", args=[pk])))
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
            "Upload the sheet that you already keep, in your own layout. You will see how it was read, and be asked "
            "about anything unclear, before anything is saved. Your answers are remembered for next time."
        ),
        context={"caption": filing.entity.name, "links": links},
    )


@allow(*ENTERERS)
@require_POST
def keep_upload(request: SignedInRequest, pk: int, period: Period) -> HttpResponse:
    filing = _filing(request, pk, period)
    ticket = request.POST.get("ticket", "")
    (name, content), given = previews.take_up(request.user, ticket), carried(request.POST)
    reading = drafts.study(filing, content, given)
    form = _preview_form(filing, reading, ticket, request.POST)
    if form.is_valid():
        if changes := form.changes():
            reading = drafts.study(filing, content, [*given, *changes])
            return _preview(request, filing, name, reading, _preview_form(filing, reading, ticket))
        if unanswered := [each for each in form.inputs if each.question.is_open]:
            for each in unanswered:
                form.add_error(each.means.name, "Say what this is.")
        elif "again" not in request.POST and not reading.errors:
            if form.cleaned_data["acknowledged"] or not reading.to_acknowledge:
                drafts.save_reading(filing, name, content, reading, form.cleaned_data["acknowledged"])
                return done(request, "The lines are saved as a draft.", _url(filing))
            form.add_error("acknowledged", "Some unused figures could be energy. Look at them, and tick the box.")
    return _preview(request, filing, name, reading, form)


def _preview_form(filing: Filing, reading: Reading, ticket: str, *posted: Any) -> PreviewForm:
    return PreviewForm(*posted, questions=reading.questions, regime=filing.rules.regime, ticket=ticket)


def _preview(request: SignedInRequest, filing: Filing, name: str, reading: Reading, form: PreviewForm) -> HttpResponse:
    regime, totals, count = filing.rules.regime, totals_of(reading.lines), len(reading.lines)
    view = View(f"Preview of {name}", caption=f"{filing.entity}, {filing.period.label}")
    if asked := sum(each.is_open for each in reading.questions):
        view = replace(view, lead=f"Nothing is saved yet. Questions about this sheet: {asked}. Answer them below.")
    elif reading.errors:
        view = replace(view, lead="Nothing is saved. Correct the file and upload it again, or change an answer below.")
    else:
        listed = {each.problem(False).message for each in reading.to_acknowledge}
        view = replace(
            view,
            parts=[totals_table(totals, regime), lines_table(reading.lines[:PREVIEWED_LINES], regime, reading.cells)],
            lead=f"Nothing is saved yet. Lines read: {count:,}. With them, the year would stand as follows.",
            warnings=[str(each) for each in reading.warnings if each.message not in listed][:MOST_WARNINGS],
            figures=_standing(filing, totals),
            notes=[f"Only the first {PREVIEWED_LINES} lines are shown."] if count > PREVIEWED_LINES else [],
        )
    grids, elsewhere = _placed(reading, form, regime)
    return view.render(
        request,
        "rpo/preview.html",
        keep=_url(filing, "keep-upload"),
        back=_url(filing, "upload"),
        answers=form,
        grids=grids,
        elsewhere=elsewhere,
        to_answer=[each for each in form.inputs if each.question.is_open][:LINKED_QUESTIONS],
        reading=reading,
        unused=unused_table(reading.unused_data()),
    )


def _placed(reading: Reading, form: PreviewForm, regime: Regime) -> tuple[list[Grid], list[Inputs]]:
    """Each sheet's grid, with its questions beside their rows and columns; and the questions that have no place."""
    grids, elsewhere = [], list(form.inputs)
    for sheet in reading.sheets:
        own = [each for each in form.inputs if each.question.sheet == sheet.sheet.name]
        rows, columns = ({getattr(each.question, name) for each in own} - {0} for name in ("row", "column"))
        grids.append(grid := grid_of(sheet, regime, rows, columns, len(reading.sheets)))
        for each in own:
            if each in elsewhere and (
                strip := grid.rows.get(each.question.row) or grid.columns.get(each.question.column)
            ):
                strip.inputs.append(each)
                elsewhere.remove(each)
    return grids, elsewhere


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
