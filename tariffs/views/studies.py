"""Questions asked of a tariff. Nothing here is saved."""

from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse

from core.errors import InputError
from core.units import trimmed
from tariffs.engine.bridge import differences
from tariffs.engine.inputs import input_for
from tariffs.engine.sensitivity import solve, tornado, two_way
from tariffs.engine.simulation import simulate, usual_scenarios
from tariffs.engine.tariff import compute
from tariffs.exports import charts
from tariffs.exports.tables import components
from tariffs.forms.studies import RangeForm, SensitivityForm, SolveForm, StudyForm, WhatIfForm
from tariffs.selectors.tariffs import WHAT_IF_PREFIX, GenericTariff
from tariffs.views.tariffs import about_a_tariff, tariff_page


@about_a_tariff
def what_if(request: HttpRequest, generic: GenericTariff) -> HttpResponse:
    case = generic.by_the_norms.case
    form = WhatIfForm(case, dict(generic.typed))
    form.add_problems(generic.problems)
    if generic.problems or not generic.changes:
        return tariff_page(request, generic, "what_if", form=form)
    tariff, before = generic.tariff, compute(case).levellised
    rows = [(figure, was := getattr(before, figure.key), value, value - was) for figure, value in components(tariff)]
    changed = differences(case, tariff.case)
    return tariff_page(request, generic, "what_if", form=form, rows=rows, changed=changed)


def _study(
    request: HttpRequest,
    generic: GenericTariff,
    form_class: type[StudyForm],
    template: str,
    answer: Callable[[dict[str, Any]], dict[str, Any]],
) -> HttpResponse:
    form, context = form_class(generic.sourced.case, request.GET.dict()), {}
    if form.is_valid():
        try:
            context = answer(form.to_data())
        except InputError as error:
            form.add_problems(error.problems)
    return tariff_page(request, generic, template, form=form, **context)


@about_a_tariff
def sensitivity(request: HttpRequest, generic: GenericTariff) -> HttpResponse:
    case, base = generic.sourced.case, generic.tariff.levellised.total

    def answer(asked: dict[str, Any]) -> dict[str, Any]:
        spread = asked["spread_percent"]
        swings, table = tornado(case, spread), two_way(case, asked["rows"], asked["columns"], spread)
        return {
            "swings": swings,
            "chart": charts.tornado_chart(swings, base, trimmed(spread), case) if swings else None,
            "table": table,
            "table_rows": list(zip(table.row_values, table.tariffs, strict=True)),
        }

    return _study(request, generic, SensitivityForm, "sensitivity", answer)


@about_a_tariff
def tariff_range(request: HttpRequest, generic: GenericTariff) -> HttpResponse:
    def answer(spreads: dict[str, Any]) -> dict[str, Any]:
        if not spreads:
            raise InputError.at("", "Give a range for at least one input.")
        simulation = simulate(generic.sourced.case, usual_scenarios(generic.sourced.case), spreads)
        return {"simulation": simulation, "chart": charts.range_chart(simulation)}

    return _study(request, generic, RangeForm, "range", answer)


@about_a_tariff
def work_backwards(request: HttpRequest, generic: GenericTariff) -> HttpResponse:
    case = generic.sourced.case

    def answer(asked: dict[str, Any]) -> dict[str, Any]:
        if "target" not in asked:
            return {}
        solution = solve(case, asked["target"], asked["input"])
        as_what_if = {WHAT_IF_PREFIX + solution.key: input_for(solution.key).typed(solution.value)}
        return {"solution": solution, "present": case.values[solution.key], "what_if": generic.query_with(as_what_if)}

    return _study(request, generic, SolveForm, "solve", answer)
