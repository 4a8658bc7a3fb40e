"""Depositing certificates and buyout payments, so that no lot and no serial counts twice."""

import re
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal

from django.core.files import File
from pydantic import Field

from core.accounts.models import User
from core.audit.changes import update
from core.audit.services import record
from core.errors import InputError, Problem
from core.notifications.services import notify
from core.numbering.services import next_number
from core.schemas import Line, Note, OptionalLine, PastDay, Rupees, Schema, Year, parse
from core.text import folded, plain_figures
from core.units import in_rupees, to_paise
from core.uploads.services import store
from core.years import FinancialYear
from rpo.engine.law import Rules
from rpo.engine.vocabulary import KWH_A_MWH, Count, Mwh, RupeesPerMwh, price_of, to_kwh
from rpo.models import Deposit, DepositDecision, Entity, LiveDeposit
from rpo.models.deposits import DEPOSIT_WORKFLOW, DepositState
from rpo.selectors.deposits import capacities_in, state_of
from rpo.selectors.entities import people_of, require_acting_for
from rpo.selectors.positions import positions
from rpo.services.locks import Shared
from rpo.services.positions import changing_the_books, reassess
from rpo.services.window import require_open_window

_SERIAL = re.compile(r"(.*?)0*(\d{1,18})")


def _plain(number: str) -> str:
    """Capitals, spaces and punctuation do not make a number new."""
    return folded(plain_figures(number))[:250]


def _serial(text: str) -> tuple[str, int] | None:
    parts = _SERIAL.fullmatch(_plain(text))
    return (parts[1], int(parts[2])) if parts else None


def unknown_type(rules: Rules) -> str:
    types = ", ".join(f"{each.name} ({each.key})" for each in rules.regime.certificates)
    return f"In {rules.year} the types are: {types or 'none'}."


class Lot(Schema):
    certificate_type: Line
    count: Annotated[Count, Field(ge=1, le=10**9)]
    number: Line
    seller: Line
    paid_on: PastDay
    rupees_each: RupeesPerMwh
    first_serial: OptionalLine = ""
    last_serial: OptionalLine = ""

    def problems(self) -> Iterator[Problem]:
        if not _plain(self.number):
            yield Problem("number", "Give the number that is printed on the purchase certificate.")
        if not (self.first_serial or self.last_serial):
            return
        first, last = _serial(self.first_serial), _serial(self.last_serial)
        if not first or not last:
            yield Problem("last_serial" if first else "first_serial", "Give a serial that ends in digits, like S-0001.")
        elif first[0] != last[0] or last[1] < first[1]:
            yield Problem("last_serial", "This must follow the first serial, in the same series.")
        elif (held := last[1] - first[1] + 1) != self.count:
            yield Problem("last_serial", f"This range holds {held:,} certificates, not {self.count:,}.")

    def as_deposit(self, rules: Rules, **more: Any) -> Deposit:
        types = {each.key: each.name for each in rules.regime.certificates}
        if self.certificate_type not in types:
            raise InputError.at("certificate_type", unknown_type(rules))
        return Deposit(
            year=rules.year,
            label=f"{types[self.certificate_type]} certificates",
            kwh=self.count * KWH_A_MWH,
            paise=self.count * to_paise(self.rupees_each or 0),
            **self.model_dump(include=set(Lot.model_fields) - {"count", "rupees_each"}),
            **more,
        )


class LotDetails(Lot):
    """Certificates that were issued for the entity's own generation, and that it keeps, need no seller or price."""

    year: Year
    seller: OptionalLine = ""
    rupees_each: RupeesPerMwh | None = None  # type: ignore[assignment]
    is_self_retained: bool = False

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        for name in ("seller", "rupees_each"):
            if not (self.is_self_retained or getattr(self, name)):
                yield Problem(name, "This is missing. Give a value for it.")

    def as_deposit(self, rules: Rules, **more: Any) -> Deposit:
        deposit = super().as_deposit(rules, is_self_retained=self.is_self_retained, **more)
        if self.is_self_retained:
            deposit.label = f"{deposit.label[:200]}, self-retained"
        return deposit


class BuyoutDetails(Schema):
    year: Year
    mwh: Annotated[Mwh, Field(gt=0)]
    rupees: Rupees
    number: Line
    paid_on: PastDay


class Decision(Schema):
    action: Literal["accept", "reject", "withdraw", "cancel"]
    remarks: Note = ""
    internal_remarks: Note = ""

    def problems(self) -> Iterator[Problem]:
        if self.action in ("reject", "cancel") and not self.remarks:
            yield Problem("remarks", "Give the reason. The filer sees it.")


def rules_for(entity: Entity, year: FinancialYear) -> Rules:
    position = positions().filter(entity=entity, year=year).first()
    if position is None or year > FinancialYear.current():
        raise InputError.at("year", "Give a year that has begun, in which the entity is obligated.")
    return position.rules


def deposit_lot(actor: User, entity: Entity, evidence: File, data: Mapping[str, Any]) -> Deposit:
    require_acting_for(actor, entity)
    lot = parse(LotDetails, data)
    with changing_the_books(entity, Shared.CERTIFICATES):
        rules = rules_for(entity, lot.year)
        require_open_window(entity, rules)
        return _deposited(lot.as_deposit(rules, entity=entity, by=actor), evidence)


def deposit_buyout(actor: User, entity: Entity, evidence: File, data: Mapping[str, Any]) -> Deposit:
    require_acting_for(actor, entity)
    buyout = parse(BuyoutDetails, data)
    kwh, paise = to_kwh(buyout.mwh), to_paise(buyout.rupees)
    with changing_the_books(entity, Shared.CERTIFICATES):
        rules = rules_for(entity, buyout.year)
        require_open_window(entity, rules)
        if not rules.buyout_meets or rules.buyout_paise_per_mwh is None:
            raise InputError.at("year", f"The regime gives no buyout price for {buyout.year}.")
        if paise < (price := price_of(kwh, rules.buyout_paise_per_mwh)):
            rate = in_rupees(rules.buyout_paise_per_mwh)
            raise InputError.at("rupees", f"At {rate} a MWh this comes to {in_rupees(price)}. Check both figures.")
        said = buyout.model_dump(include={"number", "paid_on"})
        return _deposited(
            Deposit(entity=entity, year=buyout.year, label="Buyout", kwh=kwh, paise=paise, by=actor, **said), evidence
        )


def _deposited(deposit: Deposit, evidence: File) -> Deposit:
    same = ("entity_id", "year", "certificate_type", "kwh", "paise", "number", "paid_on", "first_serial")
    repeated = Deposit.objects.filter(
        live__state=DepositState.DEPOSITED, **{key: getattr(deposit, key) for key in same}
    )
    if earlier := repeated.first():
        return earlier
    deposit.evidence = store(deposit.by, evidence)
    enter(deposit, DepositState.DEPOSITED)
    return deposit


def enter(deposit: Deposit, state: DepositState) -> None:
    """Call this with the books held. It never says whose deposit stands in the way."""
    kind = "lot" if deposit.certificate_type else "buyout"
    live = LiveDeposit(state=state, number=f"{kind} {_plain(deposit.number)}")
    advice = "has been deposited already. If that is a mistake, ask the State Agency."
    if LiveDeposit.objects.filter(number=live.number).exists():
        raise InputError.at("number", f"This number {advice}")
    if (first := _serial(deposit.first_serial)) and (last := _serial(deposit.last_serial)):
        live.series, live.first, live.last = first[0], first[1], last[1]
        if LiveDeposit.objects.filter(series=live.series, first__lte=live.last, last__gte=live.first).exists():
            raise InputError.at("first_serial", f"At least one of these serials {advice}")
    deposit.receipt = next_number("DEP")
    deposit.save()
    live.deposit = deposit
    live.save()
    summary = f"{deposit}, for {deposit.entity}: {deposit.label.lower()}"
    record(deposit.by, "deposit.made", summary, deposit, deposit, kwh=deposit.kwh)


def move(actor: User, deposit: Deposit, state: str, **remarks: str) -> DepositDecision:
    live = LiveDeposit.objects.filter(deposit=deposit)
    if state in (DepositState.ACCEPTED, DepositState.BOUGHT):
        update(live, state=state)
    else:
        live.delete()
    made = deposit.decisions.create(outcome=state, by=actor, **remarks)
    record(actor, f"deposit.{state}", f"{deposit}, for {deposit.entity}: {str(made).lower()}", deposit, made)
    return made


def decide(actor: User, deposit: Deposit, data: Mapping[str, Any]) -> DepositDecision:
    decision = parse(Decision, data)
    with changing_the_books(deposit.entity_id, Shared.CERTIFICATES):
        state = DEPOSIT_WORKFLOW.choose(state_of(deposit), decision.action, capacities_in(actor, deposit)).target
        made = move(actor, deposit, state, **decision.model_dump(exclude={"action"}))
        reassess(deposit.entity)
        notify(people_of(deposit.entity), f"{deposit}: {str(made).lower()}.", deposit.get_absolute_url(), but=actor)
    return made
