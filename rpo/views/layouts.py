"""What an entity has said about its own sheet."""

from django.http import HttpResponse
from django.urls import reverse

from core import datafiles
from core.accounts.access import SignedInRequest, allow
from core.reports.web import Action, View
from core.web.downloads import download
from core.web.pages import done, page_of
from core.years import FinancialYear
from rpo.exports.layouts import answers_table
from rpo.forms.answers import AnswersForm
from rpo.intake.answers import Question
from rpo.selectors.entities import READERS, acts_for, entity_for
from rpo.selectors.law import regime_of
from rpo.selectors.returns import layout_of
from rpo.services.layouts import change_answers


@allow(*READERS)
def layout(request: SignedInRequest, pk: int) -> HttpResponse:
    entity = entity_for(request.user, pk)
    answers, regime = layout_of(entity).answers, regime_of(FinancialYear.current())
    page, may_change = page_of(request, answers), acts_for(request.user, entity)
    questions = [
        Question(each.about, each.section, each.wording, "", "", "", answer=each) for each in page if may_change
    ]
    form = AnswersForm(request.POST or None, questions=questions, regime=regime, may_forget=True)
    if request.method == "POST" and may_change and form.is_valid():
        change_answers(request.user, entity, form.changes(), form.forgotten)
        return done(request, "The answers are saved. They apply to the next upload.", request.path)
    return View(
        "Answers about the sheet",
        [] if questions else [answers_table(answers, regime, paged=True)],
        trail=[(entity.name, entity.get_absolute_url())],
        caption=entity.name,
        lead=(
            "A row or a column with the same wording is taken in the same way each time. "
            "A change here does not touch a draft or a return that is saved already."
        ),
        actions=[Action("Download as a file", reverse("rpo:layout-file", args=[pk]))],
    ).render(request, "rpo/layout.html", answers=form, page=page)


@allow(*READERS)
def layout_file(request: SignedInRequest, pk: int) -> HttpResponse:
    entity = entity_for(request.user, pk)
    return download(request, datafiles.to_json(layout_of(entity).to_data()), "layout.json", entity)
