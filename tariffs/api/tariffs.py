"""Generic tariffs, open to anyone. Staff and members who send their token also reach drafts."""

from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.views import CalculatorEndpoint, Reply
from core.schemas import Key, Schema, parse
from core.web.downloads import download
from core.years import FinancialYear
from tariffs.api.replies import WORKBOOK, BridgeReply, GenericTariffReply, TableEntry, TariffTable
from tariffs.engine.figures import Figure
from tariffs.engine.tariff import Levellised
from tariffs.engine.working import Term, explain
from tariffs.exports.generic import generic_workbook
from tariffs.norms.resolve import Basis
from tariffs.selectors.regulations import regulation_for
from tariffs.selectors.tariffs import GenericTariff, generic_tariff, read_basis, tariff_table

BASIS = OpenApiParameter("basis", enum=[basis.value for basis in Basis], default=Basis.NOTIFIED.value)


def _levellised(generic: GenericTariff) -> Levellised | None:
    return None if generic.problems else generic.tariff.levellised


class Table(CalculatorEndpoint):
    @extend_schema(responses=TariffTable)
    def get(self, request: Request, slug: str, year: FinancialYear) -> Response:
        """Every generic tariff of a regulation in one year, like 2015-16."""
        regulation, entries = regulation_for(request.user, slug), []
        for row in tariff_table(regulation, year):
            subject = row.in_force.subject
            entries.append(
                TableEntry(
                    tariff_class=subject.tariff_class.slug,
                    name=subject.tariff_class.name,
                    printed=subject.notified.tariff if subject.notified else None,
                    as_notified=_levellised(row.in_force) if subject.notified else None,
                    by_the_text=_levellised(row.by_the_text),
                    problems=row.in_force.problems,
                    printed_measure=subject.notified.measure if subject.notified else None,
                    unexplained=row.in_force.unexplained,
                    recalled=[key for key, norm in subject.norms_in_force().items() if norm.recalled],
                )
            )
        days = regulation.details.tariff_year(year)
        return TariffTable(
            provisional=year > regulation.last_year,
            tariffs=entries,
            check_against_order=regulation.check_against_order,
            commissioned_from=days.first_day,
            commissioned_until=days.last_day,
        ).response()


class TableWorkbook(CalculatorEndpoint):
    @extend_schema(parameters=[BASIS], responses=WORKBOOK)
    def get(self, request: Request, slug: str, year: FinancialYear) -> HttpResponse:
        regulation, basis = regulation_for(request.user, slug), read_basis(request.query_params)
        tariffs = [row.on_basis(basis) for row in tariff_table(regulation, year)]
        return download(request, generic_workbook(tariffs), f"{slug}-{year}.xlsx", regulation)


class AboutATariff(CalculatorEndpoint):
    @property
    def generic(self) -> GenericTariff:
        found = self.kwargs
        return generic_tariff(
            self.request.user, found["slug"], found["year"], found["class_slug"], self.request.query_params
        )


class OneTariff(AboutATariff):
    @extend_schema(parameters=[BASIS], responses=GenericTariffReply)
    def get(self, request: Request, **address: Any) -> Response:
        """A tariff with the source of every input. For a what-if, add `with.KEY=VALUE` for each input to change."""
        generic = self.generic
        sourced = generic.sourced
        reply = {
            "basis": generic.basis,
            "notes": generic.subject.notes(generic.basis, sourced),
            "case": sourced.case.to_data(),
            "result": generic.tariff,
        }
        return GenericTariffReply.model_validate(reply | {"assumptions": sourced.assumptions}).response()


class Workbook(AboutATariff):
    @extend_schema(parameters=[BASIS], responses=WORKBOOK)
    def get(self, request: Request, **address: Any) -> HttpResponse:
        generic = self.generic
        return download(request, generic_workbook([generic]), f"{generic.file_stem}.xlsx", generic.regulation)


class TextToNotified(AboutATariff):
    @extend_schema(responses=BridgeReply)
    def get(self, request: Request, **address: Any) -> Response:
        """The steps from the tariff by the text to the tariff as notified."""
        return BridgeReply.model_validate(self.generic.subject.bridge()).response()


class WorkingRequest(Schema):
    of_year: Key | None = None


class WorkingReply(Reply):
    figure: Figure
    year: int | None
    value: float
    in_words: str
    in_figures: str
    note: str
    terms: list[Term]
    rows: list[dict[str, float]]


class FigureWorking(AboutATariff):
    @extend_schema(parameters=[BASIS, OpenApiParameter("of_year", int)], responses=WorkingReply)
    def get(self, request: Request, figure: str, **address: Any) -> Response:
        """How a figure was reached. `figure` is any key of the result, and a yearly one needs `of_year`."""
        asked = parse(WorkingRequest, {"of_year": request.query_params.get("of_year")})
        return WorkingReply.model_validate(explain(self.generic.tariff, figure, asked.of_year)).response()
