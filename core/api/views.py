"""Base classes for endpoints. Bodies are checked by the same schemas, in the same services, as the forms."""

from typing import Any, cast

from django.core.files.uploadedfile import UploadedFile
from django.db.models import QuerySet
from drf_spectacular.types import OpenApiTypes
from pydantic import BaseModel, ConfigDict
from rest_framework import serializers
from rest_framework.generics import ListAPIView
from rest_framework.permissions import AllowAny
from rest_framework.response import Response
from rest_framework.views import APIView

from core.accounts.models import User
from core.accounts.roles import Role
from core.errors import InputError, Problem

FILE = {(200, "application/octet-stream"): OpenApiTypes.BINARY}


class Reply(BaseModel):
    """A reply built from an engine's result. Replies built from database rows use DRF's serializers."""

    model_config = ConfigDict(from_attributes=True)

    def response(self, status: int = 200) -> Response:
        return Response(self.model_dump(mode="json"), status)


class Warns(Reply):
    """`warnings` tell of what an uploaded file holds that was not read. The key is there only if there are any."""

    warnings: list[Problem] = []

    def response(self, status: int = 200) -> Response:
        return Response(self.model_dump(mode="json", exclude=None if self.warnings else {"warnings"}), status)


class UploadSerializer(serializers.Serializer):
    file = serializers.FileField()


def with_file(schema: type[BaseModel]) -> dict[str, Any]:
    """Describes a multipart request: a schema's keys, and a `file`."""
    described = schema.model_json_schema()
    properties = described["properties"] | {"file": {"type": "string", "format": "binary"}}
    required = [*described.get("required", []), "file"]
    return {"multipart/form-data": {"type": "object", "properties": properties, "required": required}}


class Endpoint(APIView):
    roles: tuple[Role, ...] = tuple(Role)
    write_roles: tuple[Role, ...] = ()  # where fewer may write than read

    @property
    def actor(self) -> User:
        return cast(User, self.request.user)

    def give(self, serializer: type[serializers.BaseSerializer], record: Any, status: int = 200) -> Response:
        return Response(
            serializer(record, many=isinstance(record, list | QuerySet), context={"request": self.request}).data, status
        )

    @property
    def body(self) -> dict[str, Any]:
        if not isinstance(self.request.data, dict):
            raise InputError.at("", "Send a JSON object.")
        return dict(self.request.data.items())

    @property
    def body_beside_upload(self) -> dict[str, Any]:
        return {name: value for name, value in self.body.items() if name != "file"}

    @property
    def upload(self) -> UploadedFile:
        form = UploadSerializer(data=self.request.data)
        form.is_valid(raise_exception=True)
        return cast(UploadedFile, form.validated_data["file"])


class PublicEndpoint(Endpoint):
    permission_classes = [AllowAny]


class CalculatorEndpoint(PublicEndpoint):
    @staticmethod
    def computes(method: str) -> bool:
        """So `core.limits` counts the request."""
        return method != "OPTIONS"


class ListEndpoint(Endpoint, ListAPIView):
    pass
