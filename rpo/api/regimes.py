"""Regimes, and their adoption."""

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from core.accounts.roles import COMMISSION, Role
from core.api.views import FILE, Endpoint, ListEndpoint, PublicEndpoint
from core.reports.model import Report
from core.reports.web import ReportReply, workbook_of
from core.web.downloads import download
from core.years import FinancialYear
from rpo.api.serializers import AdoptionSerializer, StoredRegimeSerializer
from rpo.engine.regime import Regime
from rpo.exports.regimes import differences_table, regime_file
from rpo.models import Adoption, StoredRegime
from rpo.selectors.law import regimes_for
from rpo.services import law as services
from rpo.services.trial import try_regime


class PublicRegimes(PublicEndpoint, ListEndpoint):
    queryset = StoredRegime.objects.none()
    serializer_class = StoredRegimeSerializer

    def get_queryset(self) -> QuerySet[StoredRegime]:
        return regimes_for(self.request.user)


class RegimeFile(PublicEndpoint):
    @extend_schema(responses=FILE)
    def get(self, request: Request, slug: str) -> HttpResponse:
        stored = get_object_or_404(regimes_for(request.user), slug=slug)
        return download(request, *regime_file(stored.rules), stored)


class Corrections(PublicEndpoint):
    @extend_schema(responses=ReportReply)
    def get(self, request: Request, slug: str) -> Response:
        """How a corrected edition differs from the one before it. Its trial shows whom that would affect."""
        stored = get_object_or_404(regimes_for(request.user), slug=slug)
        tables = [differences_table(stored.corrects.rules, stored.rules)] if stored.corrects else []
        return ReportReply.of(request, Report(stored.title, tables)).response()


class Adoptions(PublicEndpoint, ListEndpoint):
    queryset = Adoption.objects.select_related("regime")
    serializer_class = AdoptionSerializer


class AboutARegime(Endpoint):
    roles: tuple[Role, ...] = (Role.STAFF,)

    @property
    def stored(self) -> StoredRegime:
        return get_object_or_404(StoredRegime, slug=self.kwargs["slug"])


class Regimes(AboutARegime):
    @extend_schema(request=Regime, responses={201: StoredRegimeSerializer})
    def post(self, request: Request) -> Response:
        return self.give(StoredRegimeSerializer, services.add_regime(self.actor, self.body), 201)


class OneRegime(AboutARegime):
    @extend_schema(request=services.RegimeChange, responses=StoredRegimeSerializer)
    def put(self, request: Request, slug: str) -> Response:
        """Only a draft can be changed or deleted."""
        return self.give(StoredRegimeSerializer, services.change_regime(self.actor, self.stored, self.body))

    @extend_schema(responses={204: None})
    def delete(self, request: Request, slug: str) -> Response:
        services.delete_regime(self.actor, self.stored)
        return Response(status=204)


class Copies(AboutARegime):
    @extend_schema(request=services.CopyDetails, responses={201: StoredRegimeSerializer})
    def post(self, request: Request, slug: str) -> Response:
        return self.give(StoredRegimeSerializer, services.copy_regime(self.actor, self.stored, self.body), 201)


class Trial(AboutARegime):
    roles = COMMISSION

    @extend_schema(request=services.AdoptionDetails, responses=ReportReply)
    def post(self, request: Request, slug: str) -> Response:
        """Who would fall short if it were adopted. Nothing is saved."""
        return ReportReply.of(request, try_regime(self.actor, self.stored, self.body)).response()


class TrialWorkbook(AboutARegime):
    roles = COMMISSION

    @extend_schema(request=services.AdoptionDetails, responses=FILE)
    def post(self, request: Request, slug: str) -> HttpResponse:
        stored = self.stored
        report = try_regime(self.actor, stored, self.body)
        return download(request, workbook_of(report), f"trial-of-{slug}.xlsx", stored)


class Adopt(AboutARegime):
    @extend_schema(request=services.AdoptionDetails, responses={201: AdoptionSerializer})
    def post(self, request: Request, slug: str) -> Response:
        return self.give(AdoptionSerializer, services.adopt(self.actor, self.stored, self.body), 201)


class OneAdoption(AboutARegime):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, year: FinancialYear) -> Response:
        services.withdraw_adoption(self.actor, year)
        return Response(status=204)
