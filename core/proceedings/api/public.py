"""The register of orders, and matters on public notice."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.views import FILE, ListEndpoint, PublicEndpoint
from core.proceedings.api.replies import (
    CommentSerializer,
    OrderReply,
    OrderSerializer,
    ProceedingReply,
    ProceedingSerializer,
)
from core.proceedings.models import Comment, Order, OrderFile
from core.proceedings.selectors import OrderFilter, ProceedingFilter, standing_in, visible_to
from core.proceedings.services.submissions import CommentDetails, comment
from core.web.downloads import download
from core.web.visitors import address_of


class Orders(PublicEndpoint, ListEndpoint):
    queryset = Order.objects.listed()
    serializer_class = OrderSerializer
    filterset_class = OrderFilter


class OneOrder(PublicEndpoint):
    @extend_schema(responses=OrderReply)
    def get(self, request: Request, slug: str) -> Response:
        order = get_object_or_404(Order, slug=slug)
        return OrderReply(
            slug=order.slug,
            number=order.number,
            subject=order.subject,
            issued_on=order.issued_on,
            amends=order.amends.slug if order.amends else None,
            amended_by=order.replacement.slug if order.replacement else None,
            sha256=order.fingerprints,
            document=order.text,
        ).response()


class FileOfOrder(PublicEndpoint):
    @extend_schema(responses=FILE)
    def get(self, request: Request, slug: str, kind: str) -> HttpResponse:
        """`kind` is pdf, xlsx, docx, or json for the frozen inputs and results."""
        file = get_object_or_404(OrderFile, order__slug=slug, kind=kind)
        return download(request, bytes(file.content), str(file), file.order)


class Notices(PublicEndpoint, ListEndpoint):
    """Proceedings of which public notice has been given."""

    queryset = visible_to(None).select_related("petitioner")
    serializer_class = ProceedingSerializer
    filterset_class = ProceedingFilter


class Notice(PublicEndpoint):
    @extend_schema(responses=ProceedingReply)
    def get(self, request: Request, pk: int) -> Response:
        return ProceedingReply.of(standing_in(None, pk)).response()


class Comments(PublicEndpoint, ListEndpoint):
    """A respondent who sends a token also reaches its own replies, in a matter that is not public."""

    queryset = Comment.objects.none()
    serializer_class = CommentSerializer

    def get_queryset(self) -> QuerySet[Comment]:
        return standing_in(self.request.user, self.kwargs["pk"]).comments

    @extend_schema(request=CommentDetails, responses={201: CommentSerializer})
    def post(self, request: Request, pk: int, **address: Any) -> Response:
        made = comment(request.user, standing_in(request.user, pk).proceeding, self.body, address_of(request))
        return self.give(CommentSerializer, made, 201)
