"""Certificates and buyout payments."""

from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.views import FILE, Endpoint, ListEndpoint, with_file
from core.web.downloads import download
from rpo.api.entities import AboutAnEntity
from rpo.api.serializers import DepositSerializer
from rpo.models import Deposit
from rpo.selectors.deposits import DepositFilter, deposits_for
from rpo.selectors.entities import ENTERERS, READERS
from rpo.services import deposits as services


class AboutDeposits(Endpoint):
    roles = READERS

    def found(self, pk: int) -> Deposit:
        return get_object_or_404(deposits_for(self.actor), pk=pk)

    def reply(self, pk: int, status: int = 200) -> Response:
        return self.give(DepositSerializer, self.found(pk), status)


class Deposits(ListEndpoint):
    roles = READERS
    queryset = Deposit.objects.none()
    serializer_class = DepositSerializer
    filterset_class = DepositFilter

    def get_queryset(self) -> QuerySet[Deposit]:
        return deposits_for(self.actor).prefetch_related("decisions")


class DepositLot(AboutAnEntity, AboutDeposits):
    roles = ENTERERS
    parser_classes = [MultiPartParser]

    @extend_schema(request=with_file(services.LotDetails), responses={201: DepositSerializer})
    def post(self, request: Request, pk: int) -> Response:
        """Sent again, it gives the same deposit."""
        return self.reply(services.deposit_lot(self.actor, self.entity, self.upload, self.body_beside_upload).pk, 201)


class DepositBuyout(AboutAnEntity, AboutDeposits):
    roles = ENTERERS
    parser_classes = [MultiPartParser]

    @extend_schema(request=with_file(services.BuyoutDetails), responses={201: DepositSerializer})
    def post(self, request: Request, pk: int) -> Response:
        return self.reply(
            services.deposit_buyout(self.actor, self.entity, self.upload, self.body_beside_upload).pk, 201
        )


class OneDeposit(AboutDeposits):
    @extend_schema(responses=DepositSerializer)
    def get(self, request: Request, pk: int) -> Response:
        return self.reply(pk)


class Evidence(AboutDeposits):
    @extend_schema(responses=FILE)
    def get(self, request: Request, pk: int) -> HttpResponse:
        found = self.found(pk)
        if found.evidence is None:
            raise Http404("A lot that the fund bought has no file.")
        return download(request, found.evidence.content(), found.evidence.name, found)


class Decide(AboutDeposits):
    roles = ENTERERS

    @extend_schema(request=services.Decision, responses=DepositSerializer)
    def post(self, request: Request, pk: int) -> Response:
        services.decide(self.actor, self.found(pk), self.body)
        return self.reply(pk)
