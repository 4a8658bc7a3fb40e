"""The pooled cost, the 15-minute set-off, and a filer's plan."""

import re
from dataclasses import replace
from functools import partial
from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from core.accounts.access import SignedInRequest, allow, public
from core.accounts.models import User
from core.limits.marks import calculator_form
from core.reports.web import Action, View, main, workbook_of
from core.units import grouped, round_half_up
from core.web.charts import stacked_columns
from core.web.downloads import download, uploaded
from core.web.pages import ask, done, form_page
from core.years import FinancialYear
from rpo.exports.calculators import pooled_cost_in, set_off_report, settlement_of
from rpo.exports.planning import plan_for
from rpo.exports.positions import headline
from rpo.forms.calculators import MetersForm, OutlookForm, SetOffLinesForm, SourcesForm
from rpo.selectors.entities import ENTERERS, READERS, entity_for, own_entity
from rpo.selectors.positions import position_of
from rpo.services.set_off import add_to_returns

MOST_FAULTS = 200


def _trail() -> list[tuple[str, str]]:
    return [("Calculators", reverse("rpo:calculators"))]


@public
def calculators(request: HttpRequest) -> HttpResponse:
    return render(request, "rpo/calculators.html")


@public
@calculator_form
def pooled_cost(request: HttpRequest) -> HttpResponse:
    def work_out(data: dict[str, Any]) -> HttpResponse:
        report, warnings = pooled_cost_in(uploaded(data["file"]))
        if "workbook" in request.POST:
            return download(request, workbook_of(report), "pooled-cost.xlsx")
        tables = [replace(table, records=table.records[-500:]) for table in report.tables]
        actions = [Action("Work out another", request.path)]
        return View(
            report.title,
            tables,
            _trail(),
            warnings=report.notes[: len(warnings)],
            figures=[("Pooled cost", report.subtitle)],
            actions=actions,
            notes=report.notes[len(warnings) :],
        ).render(request)

    return form_page(
        request,
        SourcesForm,
        work_out,
        "Pooled cost of purchase",
        back=reverse("rpo:calculators"),
        template="rpo/pooled_cost.html",
    )


@public
@calculator_form
def set_off(request: HttpRequest) -> HttpResponse:
    def work_out(data: dict[str, Any]) -> HttpResponse:
        settlement = settlement_of(uploaded(data["generation"]), uploaded(data["consumption"]))
        if "workbook" in request.POST:
            return download(request, workbook_of(set_off_report(settlement, with_blocks=True)), "set-off.xlsx")
        report, months = set_off_report(replace(settlement, faults=settlement.faults[:MOST_FAULTS])), settlement.months
        parts = {"Set off": "set_off_kwh", "Drawn": "drawn_kwh", "Lapsed": "lapsed_kwh"}
        series = {label: [float(getattr(each, name)) for each in months] for label, name in parts.items()}
        chart = stacked_columns(
            "Energy set off, drawn and lapsed", [str(each.label) for each in months], series, "Month", "kWh"
        )
        actions = [Action("Work out another", request.path)]
        if isinstance(request.user, User) and (own := own_entity(request.user)):
            energy = urlencode(
                {str(each.label): round_half_up(each.set_off_kwh, 0) for each in months[:36] if each.set_off_kwh}
            )
            actions.insert(0, main("Add it to your return", f"{reverse('rpo:set-off-lines', args=[own.pk])}?{energy}"))
        gaps = f"Gaps and repeats: {len(settlement.faults):,}. They are named below, and all of them in the workbook."
        return View(
            report.title,
            [report.tables[0], *([chart] if 1 < len(months) <= 36 else []), report.tables[1]],
            _trail(),
            lead=f"From {report.subtitle}.",
            warnings=[*settlement.notes, *([gaps] if settlement.faults else [])],
            figures=[(label, f"{grouped(getattr(settlement.total, name), 0)} kWh") for label, name in parts.items()],
            actions=actions,
            notes=report.notes[len(settlement.notes) :],
        ).render(request)

    return form_page(
        request,
        MetersForm,
        work_out,
        "Set-off of a third-party sale",
        back=reverse("rpo:calculators"),
        template="rpo/set_off.html",
    )


@allow(*ENTERERS)
def set_off_lines(request: SignedInRequest, pk: int) -> HttpResponse:
    entity = entity_for(request.user, pk)
    kwh = {
        month: each
        for month, each in list(request.GET.items())[:36]
        if re.fullmatch(r"[12]\d{3}-(0[1-9]|1[0-2])", month)
    }

    def add(data: dict[str, Any]) -> HttpResponse:
        periods = add_to_returns(request.user, entity, data)
        message = f"Added to the draft for {', '.join(each.label for each in periods)}. Nothing is submitted yet."
        return done(request, message, reverse("rpo:draft", args=[pk, periods[0]]))

    form, back = partial(SetOffLinesForm, months=kwh), reverse("rpo:set-off")
    intro = "Each month becomes a purchase from this generator, in the draft return of its period."
    return form_page(
        request, form, add, "Add the set-off to your return", "Add the lines", back, initial={"kwh": kwh}, intro=intro
    )


@allow(*READERS)
def plan(request: SignedInRequest, pk: int, year: FinancialYear) -> HttpResponse:
    entity = entity_for(request.user, pk)
    position = position_of(entity, year)
    form = OutlookForm(request.GET, rules=position.assessment.rules)
    view = View(
        f"Plan for {year}", trail=[(entity.name, entity.get_absolute_url())], caption=entity.name, asks="Work it out"
    )
    if planned := ask(form, partial(plan_for, position)):
        year_end, report = planned
        if "workbook" in request.GET:
            return download(request, workbook_of(report), f"plan-{year}.xlsx", entity)
        view = replace(
            view,
            parts=report.tables,
            lead=f"Where the year would end. {report.notes[0]} {report.subtitle}",
            figures=headline(year_end)[:-1],
            actions=[Action("Download the workbook", f"?{request.GET.urlencode()}&workbook=1")],
        )
    return view.render(request, form=form)
