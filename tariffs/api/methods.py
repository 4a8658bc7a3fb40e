"""The method of a regulation or a class, and the ready examples."""

from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.views import PublicEndpoint, Reply
from core.errors import Problem
from tariffs.api.regulations import StaffEndpoint
from tariffs.engine.standard import STANDARD
from tariffs.engine.tariff import Levellised
from tariffs.norms.methods import examples
from tariffs.selectors.methods import StoredMethod
from tariffs.services.methods import MethodChange, change_method


class MethodEffect(Reply):
    """A tariff is null while a norm is lacking. `problems` says which, or gives the warnings on the new tariff."""

    name: str
    before: Levellised | None
    after: Levellised | None
    problems: list[Problem]


class MethodReply(Reply):
    norms: list[dict[str, Any]]
    version: str
    effects: list[MethodEffect] = []


class OwnMethod(StaffEndpoint):
    @extend_schema(parameters=[OpenApiParameter("tariff_class")], responses=MethodReply)
    def get(self, request: Request, slug: str) -> Response:
        return self._reply(request.query_params.get("tariff_class"), [])

    @extend_schema(request=MethodChange, responses=MethodReply)
    def put(self, request: Request, slug: str) -> Response:
        """Replace the method, or preview that. The reply has the method as it is now stored."""
        found = [
            MethodEffect(
                name=each.name,
                before=each.before.levellised if each.before else None,
                after=each.after.levellised if each.after else None,
                problems=each.problems,
            )
            for each in change_method(self.actor, self.regulation, self.body)
        ]
        return self._reply(self.body.get("tariff_class"), found)

    def _reply(self, tariff_class: str | None, effects: list[MethodEffect]) -> Response:
        stored = StoredMethod(self.regulation, tariff_class or None)
        return MethodReply.model_validate(stored.to_data() | {"version": stored.version, "effects": effects}).response()


class StandardLineReply(Reply):
    """`written` has each formula, after the condition under which it holds. The last has none."""

    key: str
    name: str
    unit: str
    written: list[tuple[str, str]]
    may_be_replaced: bool


class StandardMethodReply(Reply):
    lines: list[StandardLineReply]
    examples: dict[str, dict[str, Any]]


class StandardMethod(PublicEndpoint):
    @extend_schema(responses=StandardMethodReply)
    def get(self, request: Request) -> Response:
        """The standard lines, and examples of what a case may add. Their figures are invented."""
        ready = {slug: example.to_data() for slug, example in examples().items()}
        return StandardMethodReply.model_validate({"lines": list(STANDARD.values()), "examples": ready}).response()
