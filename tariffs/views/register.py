"""The tariff in force, and exchange-rate statements."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from core.accounts.access import SignedInRequest, allow, public
from core.accounts.roles import Role
from core.reports.model import Column, Table, money, own_page
from core.reports.web import View, main
from core.web.pages import ask, done, form_page
from tariffs.exports.exchange import statement_blocks
from tariffs.forms.register import ExchangeClaimForm, LookUpForm
from tariffs.selectors.register import READERS, look_up, projects_of, statements_for
from tariffs.services.register import file_exchange_statement


@public
def in_force(request: HttpRequest) -> HttpResponse:
    form = LookUpForm(request.GET or None)
    return render(request, "tariffs/in_force.html", {"form": form, "found": ask(form, look_up)})


@allow(*READERS)
def statements(request: SignedInRequest) -> HttpResponse:
    columns = [
        Column("project", "Project and year", lambda each: f"{each.tariff}, {each.year}", link=own_page, width=44),
        Column("beneficiary", "Beneficiary", width=44),
        Column("filed_at", "Filed"),
        money("recoverable", "Claimed"),
        Column("note", "Note", lambda each: "Replaced" if hasattr(each, "replaced_by") else ""),
    ]
    empty = "There are none. A generating company can file one once an order has given its project a tariff."
    table = Table("statements", "Exchange-rate statements", columns, statements_for(request.user), empty, paged=True)
    lead = (
        "A project with foreign debt recovers its hedging cost and exchange variation year by year, outside its tariff."
    )
    actions = [
        main(f"File one for {each}", reverse("tariffs:file-exchange-statement", args=[each.pk]))
        for each in projects_of(request.user)
    ]
    return View(table.caption, [table], lead=lead, actions=actions).render(request)


@allow(*READERS)
def statement(request: SignedInRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(statements_for(request.user), pk=pk)
    return render(request, "exchange/statement.html", {"statement": found, "blocks": statement_blocks(found)})


@allow(Role.GENERATOR)
def file_statement(request: SignedInRequest, tariff: int) -> HttpResponse:
    project = get_object_or_404(projects_of(request.user), pk=tariff)

    def file(data: dict[str, Any]) -> HttpResponse:
        filed = file_exchange_statement(request.user, project, data)
        return done(request, "The statement is filed, and the beneficiary has been told.", filed.get_absolute_url())

    return form_page(
        request,
        ExchangeClaimForm,
        file,
        "File an exchange-rate statement",
        "File the statement",
        reverse("tariffs:exchange-statements"),
        intro="To correct a statement, file it again for the same year, currency and beneficiary.",
        template="wide_form_page.html",
        context={"caption": str(project)},
    )
