"""What came of 2018-19: consent to carry forward, a penalty, part payment, and spending from the fund."""

from collections.abc import Iterator
from datetime import date
from functools import partial

from core.proceedings.services.editing import save_section, start
from core.proceedings.services.steps import take_step
from core.units import from_paise
from core.years import today
from rpo.demonstration import entities as cast
from rpo.demonstration.fiction import FIRST
from rpo.demonstration.stage import Event, Stage, lot
from rpo.engine.case import in_mwh
from rpo.models import Approval, Demand
from rpo.selectors.fund import demands
from rpo.services import fund


def events(stage: Stage) -> Iterator[Event]:
    yield date(2019, 5, 20), partial(_deposit_certificates, stage)
    yield date(2019, 6, 3), partial(_ask_to_carry_forward, stage)
    yield date(2019, 8, 1), partial(_penalise, stage)
    yield date(2019, 9, 25), partial(_pay_in_part, stage)
    yield date(2019, 11, 4), partial(_buy_certificates, stage)
    interest = {"on": "2020-03-31", "rupees": 21_450, "reference": "INTEREST-2020"}
    yield date(2020, 3, 31), partial(fund.record_receipt, stage.agency, interest)
    opinion = {"opinion": "The statement agrees with the ledger and the bank's account."}
    yield date(2020, 7, 15), partial(fund.certify, stage.people["auditor"], FIRST.shifted(1), opinion)


def _deposit_certificates(stage: Stage) -> None:
    stage.deposit(cast.CEMENT, lot("non_solar", 120, "EXAMPLE/2019/0141", 1) | {"year": FIRST})


def _ask_to_carry_forward(stage: Stage) -> None:
    filer, results = stage.filer(cast.CEMENT), stage.position(cast.CEMENT, FIRST).assessment.categories
    mwh = in_mwh({key: result.shortfall_kwh for key, result in results.items()})
    proceeding = start(filer, "carry-forward", {"year": FIRST})
    request = {"mwh": mwh, "grounds": "Our bids at the exchange in February and March were not cleared."}
    save_section(filer, proceeding, "request", {"version": proceeding.version, "data": request})
    consent = {"mwh": mwh, "reasons": "The exchange's reports bear this out."}
    stage.decide(stage.petition(filer, proceeding), "consent", consent)


def _penalise(stage: Stage) -> None:
    proceeding = start(stage.staff, "rpo-compliance", {"year": FIRST})
    take_step(stage.staff, proceeding, "open", {})
    stage.decide(proceeding, "terms", {})


def _pay_in_part(stage: Stage) -> None:
    demand = demands().get()
    paid = {"on": today(), "rupees": from_paise(demand.demanded * 6 // 10), "reference": "EXAMPLE-UTR-0925"}
    fund.record_payment(stage.agency, demand, paid)


def _buy_certificates(stage: Stage) -> None:
    agency = stage.agency
    proposal = {
        "purpose": "certificates",
        "rupees": 1_200_000,
        "description": "To meet the shortfall that was penalised for 2018-19.",
    }
    approval = {"rupees": 1_200_000, "officer": agency.pk, "reasons": "This is what the fund is for."}
    stage.decide(stage.petition(agency, start(agency, "fund-use", proposal)), "approval", approval, notice=False)
    bought = lot("solar", 400, "EXAMPLE/2019/0977", 5001, 2000) | {"demand": Demand.objects.get().pk}
    spent = {"on": today(), "rupees": 800_000, "reference": "EXAMPLE-UTR-1104", "lot": bought}
    fund.spend(agency, Approval.objects.get(), spent)
