"""Transfers of surplus, and what orders have directed for an entity's year."""

from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.parsers import JSONParser
from core.api.views import FILE, Endpoint, ListEndpoint, with_file
from core.web.downloads import download
from rpo.api.serializers import DirectionSerializer, TransferSerializer
from rpo.models import Direction, Transfer
from rpo.selectors.entities import READERS, seen_by
from rpo.selectors.transfers import directions, transfers_for
from rpo.services import transfers as services
from rpo.services.entities import REGISTRARS


class AboutATransfer(Endpoint):
    roles = READERS

    def transfer(self, pk: int) -> Transfer:
        return get_object_or_404(transfers_for(self.actor), pk=pk)


class Transfers(AboutATransfer, ListEndpoint):
    write_roles = REGISTRARS
    parser_classes = [JSONParser, MultiPartParser]
    queryset = Transfer.objects.none()
    serializer_class = TransferSerializer

    def get_queryset(self) -> QuerySet[Transfer]:
        return transfers_for(self.actor)

    @extend_schema(
        request={"application/json": services.TransferDetails, **with_file(services.TransferDetails)},
        responses={201: TransferSerializer},
    )
    def post(self, request: Request) -> Response:
        """Send it as a form, with a `file`, where there is evidence."""
        evidence = self.upload if "file" in self.body else None
        made = services.record_transfer(self.actor, self.body_beside_upload, evidence)
        return self.give(TransferSerializer, self.transfer(made.pk), 201)


class OneTransfer(AboutATransfer):
    @extend_schema(responses=TransferSerializer)
    def get(self, request: Request, pk: int) -> Response:
        return self.give(TransferSerializer, self.transfer(pk))


class Evidence(AboutATransfer):
    @extend_schema(responses=FILE)
    def get(self, request: Request, pk: int) -> HttpResponse:
        found = self.transfer(pk)
        if found.evidence is None:
            raise Http404("This transfer has no evidence.")
        return download(request, found.evidence.content(), found.evidence.name, found)


class Reverse(AboutATransfer):
    roles = REGISTRARS

    @extend_schema(request=services.TransferReversal, responses=TransferSerializer)
    def post(self, request: Request, pk: int) -> Response:
        services.reverse_transfer(self.actor, self.transfer(pk), self.body)
        return self.give(TransferSerializer, self.transfer(pk))


class Directions(ListEndpoint):
    """Revised targets, certified surplus and cuts in a revenue requirement, by the orders in force."""

    roles = READERS
    queryset = Direction.objects.none()
    serializer_class = DirectionSerializer

    def get_queryset(self) -> QuerySet[Direction]:
        return seen_by(self.actor, directions())
