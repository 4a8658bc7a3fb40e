"""The shapes in which computed tariffs are sent."""

from datetime import date
from typing import Any

from drf_spectacular.types import OpenApiTypes

from core.api.views import Reply
from core.errors import Problem
from core.web.downloads import CONTENT_TYPES
from tariffs.engine.bridge import Step
from tariffs.engine.financial_years import FinancialYearRow
from tariffs.engine.tariff import Levellised, Payable, Year
from tariffs.engine.tax_benefit import BenefitYear
from tariffs.norms.resolve import Basis, Origin

WORKBOOK = {(200, CONTENT_TYPES[".xlsx"]): OpenApiTypes.BINARY}


class TariffResult(Reply):
    capital_lakh: float
    loan_lakh: float
    equity_lakh: float
    discount_rate_percent: float
    levellised: Levellised
    years: list[Year]
    payable: list[Payable]
    benefit_years: list[BenefitYear]
    financial_years: list[FinancialYearRow]
    warnings: list[Problem]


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
