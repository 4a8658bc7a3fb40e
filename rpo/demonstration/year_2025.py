"""How 2025-26 was settled: certificates, buyout, transfers, a revised target and a certified surplus."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import partial
from typing import Any

from core.proceedings.models import Proceeding
from core.proceedings.services.editing import save_section, start
from core.proceedings.services.steps import take_step
from core.units import from_paise
from core.years import FinancialYear, today
from rpo.demonstration import entities as cast
from rpo.demonstration.fiction import Fiction
from rpo.demonstration.stage import Event, Stage, lot, proof
from rpo.engine.regime import TOTAL
from rpo.engine.vocabulary import price_of, to_mwh, whole_certificates
from rpo.models.transfers import Ground
from rpo.services import deposits
from rpo.services.transfers import record_transfer

YEAR = FinancialYear(2025)
HILLS_TARGETS = {"distributed": Decimal("0.5")}
_WITHIN_A_HOUSE = {"year": YEAR, "ground": Ground.HOLDING_COMPANY, "category": TOTAL}


def events(stage: Stage) -> Iterator[Event]:
    yield date(2025, 6, 10), partial(_buy_out, stage, YEAR.shifted(-1))
    yield date(2025, 11, 3), partial(_revise_a_target, stage)
    yield date(2026, 5, 12), partial(_transfer_within_the_state, stage)
    yield date(2026, 5, 26), partial(_transfer_to_another_state, stage)
    yield date(2026, 6, 9), partial(_buy_out, stage, YEAR)
    yield date(2026, 6, 24), partial(_deposit_certificates, stage)
    yield date(2026, 8, 4), partial(_certify_a_surplus, stage)


def _buy_out(stage: Stage, year: FinancialYear) -> None:
    position = stage.position(cast.FERTILISER, year)
    kwh = position.shortfall_kwh
    rupees = from_paise(price_of(kwh, position.rules.buyout_paise_per_mwh or 0))
    paid = {"year": year, "mwh": to_mwh(kwh), "rupees": rupees, "number": f"EXAMPLE-UTR-{year}", "paid_on": today()}
    made = deposits.deposit_buyout(stage.clerk, position.entity, proof("Bank advice"), paid)
    deposits.decide(stage.agency, made, {"action": "accept"})


def _deposit_certificates(stage: Stage) -> None:
    def enough_for(each: Fiction, number: str, first: int) -> dict[str, Any]:
        count = whole_certificates(stage.position(each, YEAR).shortfall_kwh)
        return lot("any", count, number, first, 340) | {"year": YEAR}

    stage.deposit(cast.GLASS, enough_for(cast.GLASS, "EXAMPLE/2026/0312", 20_001))
    retained = {"is_self_retained": True, "seller": "", "rupees_each": None}
    stage.deposit(cast.PAPER, enough_for(cast.PAPER, "EXAMPLE/2026/SR-07", 30_001) | retained, "Registry's statement")


def _transfer_within_the_state(stage: Stage) -> None:
    sides = {"giver": stage.entities[cast.FERRO_ALLOYS].pk, "taker": stage.entities[cast.SMELTER].pk}
    mwh = to_mwh(stage.position(cast.SMELTER, YEAR).shortfall_kwh)
    record_transfer(stage.agency, _WITHIN_A_HOUSE | sides | {"mwh": mwh, "remarks": "Both boards have agreed."})


def _transfer_to_another_state(stage: Stage) -> None:
    sides = {"giver": stage.entities[cast.TEA].pk, "elsewhere": "Example Coffee Estates Limited, Neighbouring State"}
    record_transfer(stage.agency, _WITHIN_A_HOUSE | sides | {"mwh": 1200}, proof("The other State Agency's letter"))


def _opened(stage: Stage, subject: str, each: Fiction, request: dict[str, Any]) -> Proceeding:
    proceeding = start(stage.staff, subject, {"year": YEAR, "entity": stage.entities[each].pk})
    save_section(stage.staff, proceeding, "request", {"version": proceeding.version, "data": request})
    take_step(stage.staff, proceeding, "open", {})
    return proceeding


def _revise_a_target(stage: Stage) -> None:
    request = {"percent": HILLS_TARGETS, "grounds": "Landslides have delayed the licensee's rooftop programme."}
    revision = {"percent": HILLS_TARGETS, "reasons": "The delay was beyond the licensee's control."}
    stage.decide(_opened(stage, "target-revision", cast.HILLS, request), "revision", revision)


def _certify_a_surplus(stage: Stage) -> None:
    request = {"mwh": {TOTAL: 6000}, "grounds": "The mills used far more bagasse power than their obligation asks."}
    certified = {"mwh": request["mwh"], "reasons": "The verified return bears this out."}
    stage.decide(_opened(stage, "surplus-certification", cast.SUGAR, request), "certified", certified, notice=False)
