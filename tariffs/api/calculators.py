"""Calculators for any case, open to anyone. They save nothing."""

from typing import Annotated, Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.views import CalculatorEndpoint, Reply
from core.errors import InputError
from core.schemas import IsNumber, IsWhole, Schema, parse
from core.web.downloads import download
from tariffs.api.replies import WORKBOOK, TariffResult
from tariffs.engine.case import Case
from tariffs.engine.sensitivity import Swing, TwoWayTable, solve, tornado, two_way, usual_column
from tariffs.engine.simulation import USUAL_SCENARIOS, Bin, most_public_scenarios, simulate, usual_scenarios
from tariffs.engine.tariff import compute
from tariffs.exports.workbook import Annexure, tariff_workbook

Number = Annotated[float, IsNumber]
# Anyone may ask, so a request is kept to a fraction of a second. The command takes far more.
MAX_SCENARIOS = 100_000


class SensitivityRequest(Schema):
    case: Case
    spread_percent: Number = 10
    rows: str = "capital_cost_lakh_per_mw"
    columns: str = "cuf_percent"


class SensitivityReply(Reply):
    tornado: list[Swing]
    two_way: TwoWayTable


class RangeRequest(Schema):
    case: Case
    scenarios: Annotated[int, Field(ge=1, le=MAX_SCENARIOS), IsWhole] = USUAL_SCENARIOS
    spreads_percent: dict[str, Number] = {}
    seed: Annotated[int, Field(ge=0, lt=2**53), IsWhole] = 0


class RangeReply(Reply):
    scenarios: int
    seed: int
    spreads_percent: dict[str, float]
    p10: float
    p50: float
    p90: float
    histogram: list[Bin]


class SolveRequest(Schema):
    case: Case
    target: Number
    input: str = "capital_cost_lakh_per_mw"


class SolveReply(Reply):
    key: str
    value: Any
    tariff: float


class Compute(CalculatorEndpoint):
    @extend_schema(request=Case, responses=TariffResult)
    def post(self, request: Request) -> Response:
        return TariffResult.model_validate(compute(parse(Case, self.body))).response()


class Workbook(CalculatorEndpoint):
    @extend_schema(request=Case, responses=WORKBOOK)
    def post(self, request: Request) -> HttpResponse:
        annexure = Annexure("tariff", "Levellised tariff", compute(parse(Case, self.body)))
        return download(request, tariff_workbook([annexure]), "tariff.xlsx")


class Sensitivity(CalculatorEndpoint):
    @extend_schema(request=SensitivityRequest, responses=SensitivityReply)
    def post(self, request: Request) -> Response:
        """Each input lowered and raised alone, and two of them together."""
        asked = parse(SensitivityRequest, self.body)
        columns = asked.columns if "columns" in asked.model_fields_set else usual_column(asked.case)
        table = two_way(asked.case, asked.rows, columns, asked.spread_percent)
        return SensitivityReply(tornado=tornado(asked.case, asked.spread_percent), two_way=table).response()


class Range(CalculatorEndpoint):
    @extend_schema(request=RangeRequest, responses=RangeReply)
    def post(self, request: Request) -> Response:
        """P10, P50 and P90. Without `spreads_percent`, capital cost, CUF, O&M and loan interest vary by 10%."""
        asked = parse(RangeRequest, self.body)
        scenarios = asked.scenarios if "scenarios" in asked.model_fields_set else usual_scenarios(asked.case)
        if scenarios > (most := most_public_scenarios(asked.case)):
            raise InputError.at("scenarios", f"With a method this long, ask for at most {most:,} scenarios.")
        return RangeReply.model_validate(simulate(asked.case, scenarios, asked.spreads_percent, asked.seed)).response()


class Solve(CalculatorEndpoint):
    @extend_schema(request=SolveRequest, responses=SolveReply)
    def post(self, request: Request) -> Response:
        """The value of one input that gives the target tariff."""
        asked = parse(SolveRequest, self.body)
        return SolveReply.model_validate(solve(asked.case, asked.target, asked.input)).response()
