"""The ways into the investor's view. Each gives inputs to send to `public/calculators/investor/`."""

from collections.abc import Iterable
from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from core.accounts.roles import COMMISSION
from core.api.views import CalculatorEndpoint, Endpoint, Reply
from tariffs.api.tariffs import BASIS, AboutATariff
from tariffs.models import RegisteredTariff
from tariffs.selectors import investor
from tariffs.subjects.project import under_examination


class InvestorInputs(Reply):
    """Each part is a request for the investor's calculator. Only a hybrid has more than one.

    `project` is the request for a hybrid as one project, and otherwise null.
    """

    parts: list[dict[str, Any]]
    project: dict[str, Any] | None = None


def _reply(parts: Iterable[investor.Inputs], project: investor.Inputs | None = None) -> Response:
    return InvestorInputs(parts=list(parts), project=project).response()


class OfGenericTariff(AboutATariff):
    @extend_schema(parameters=[BASIS], responses=InvestorInputs)
    def get(self, request: Request, **address: Any) -> Response:
        return _reply([investor.of_generic(self.generic)])


class OfTariffInForce(CalculatorEndpoint):
    @extend_schema(responses=InvestorInputs)
    def get(self, request: Request, tariff: int) -> Response:
        """The inputs that the order froze, at the tariff that it published."""
        found = get_object_or_404(RegisteredTariff, pk=tariff)
        parts = investor.of_registered(found)
        return _reply(parts.values(), investor.registered_as_one_project(found, parts))


class OfPetition(Endpoint):
    roles = COMMISSION

    @extend_schema(responses=InvestorInputs)
    def get(self, request: Request, pk: int) -> Response:
        """The inputs that are admitted so far."""
        petition = under_examination(self.actor, pk)
        parts = petition.investor_inputs()
        return _reply(parts.values(), investor.as_one_project(petition.project.name, parts))
