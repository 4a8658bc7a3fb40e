"""The shapes in which computed tariffs are sent."""

from dataclasses import fields
from datetime import date
from typing import Annotated, Any

from drf_spectacular.types import OpenApiTypes
from pydantic import BeforeValidator, ConfigDict, create_model

from core.api.views import Reply
from core.errors import Problem
from core.web.downloads import CONTENT_TYPES
from tariffs.engine.bridge import Step
from tariffs.engine.financial_years import FinancialYearRow
from tariffs.engine.tariff import Levellised, Payable, Year, year_data
from tariffs.engine.tax_benefit import BenefitYear
from tariffs.norms.resolve import Basis, Origin

WORKBOOK = {(200, CONTENT_TYPES[".xlsx"]): OpenApiTypes.BINARY}


# Each line that a case's method adds stands beside the usual keys, under its own name.
_USUAL: dict[str, Any] = {each.name: (each.type, ...) for each in fields(Year) if each.name != "lines"}
YearReply = create_model("Year", __config__=ConfigDict(extra="allow"), **_USUAL)


class TariffResult(Reply):
    capital_lakh: float
    loan_lakh: float
    equity_lakh: float
    discount_rate_percent: float
    levellised: Levellised
    years: list[Annotated[YearReply, BeforeValidator(year_data)]]
    payable: list[Payable]
    benefit_years: list[BenefitYear]
    financial_years: list[FinancialYearRow]
    warnings: list[Problem]
    capacity_charge_lakh_per_mw_month: float


class SourcedInput(Reply):
    key: str
    label: str
    value: Any
    unit: str
    origin: Origin
    clause: str
    span: str
    note: str
    working: list[str]
    recalled: bool = False


class GenericTariffReply(Reply):
    basis: Basis
    notes: list[str]
    case: dict[str, Any]
    assumptions: list[SourcedInput]
    result: TariffResult


class TableEntry(Reply):
    """`printed` and `as_notified` are null where nothing was notified. `problems` says why any other figure is.

    `printed` is levellised unless `printed_measure` is `first_year`. `unexplained` is the printed figure less what the
    norms and departures give, or 0 where they agree to the paisa. `recalled` has the keys of norms entered from memory.
    """

    tariff_class: str
    name: str
    printed: float | None
    as_notified: Levellised | None
    by_the_text: Levellised | None
    problems: list[Problem]
    printed_measure: str | None = None
    unexplained: float = 0
    recalled: list[str] = []


class TariffTable(Reply):
    provisional: bool
    tariffs: list[TableEntry]
    check_against_order: bool = False
    commissioned_from: date | None = None
    commissioned_until: date | None = None


class BridgeReply(Reply):
    start: float
    steps: list[Step]
    end: float
