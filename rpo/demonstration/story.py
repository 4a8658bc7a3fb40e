"""What the fictional entities have done since 2018, told through the same services that people use."""

from collections.abc import Callable, Iterator, Mapping
from datetime import date, timedelta
from functools import partial
from typing import Any

from django.core.files.base import ContentFile

from core.accounts.models import User
from core.accounts.roles import Role
from core.accounts.services import add_person
from core.notifications.models import Notification
from core.proceedings.composing import Composition
from core.proceedings.models import Proceeding
from core.proceedings.services.editing import record_reasons, save_section, start
from core.proceedings.services.steps import take_step
from core.units import from_paise
from core.years import FinancialYear, as_if, today
from rpo.demonstration import entities as cast
from rpo.demonstration.entities import Fiction
from rpo.engine.case import in_mwh
from rpo.engine.periods import QUARTERS, Period
from rpo.engine.vocabulary import EntityKind, to_mwh
from rpo.models import Approval, Demand, Entity, Position, StoredRegime
from rpo.selectors.fund import demands
from rpo.selectors.positions import position_of
from rpo.selectors.returns import Filing
from rpo.services import agency, deposits, drafts, fund, law, positions, reminders, returns
from rpo.services.entities import extend_deadline, save_entity

Event = tuple[date, Callable[[], object]]

FIRST = FinancialYear(cast.FIRST_YEAR)


def _proof(words: str) -> ContentFile:
    return ContentFile(f"Document,Note\n{words},Fictional\n".encode(), "example.csv")


class Story:
    def __init__(self, people: Mapping[str, User]) -> None:
        self.people, self.staff, self.agency, self.now = people, people["staff"], people["agency"], today()
        self.entities: dict[Fiction, Entity] = {}
        self.filers = {cast.LICENSEE: people["licensee"], cast.CEMENT: people["captive"]}
        # The agency enters the other entities' paper returns, and nobody may verify their own entry.
        self.clerk = add_person(
            None, {"username": "agency-clerk", "name": "Example State Agency Clerk", "roles": [Role.AGENCY]}
        )

    def events(self) -> Iterator[Event]:
        yield FIRST.first_day, partial(self.adopt, "tripura-2015", {"first_year": FIRST})
        moves = {"solar": "other", "non_solar": "other"}
        yield date(2024, 4, 1), partial(self.adopt, "rco-2025-hilly", {"first_year": "2024-25", "carry_into": moves})
        for each in cast.ALL:
            yield date(each.first_year, 4, 1), partial(self.register, each)
            yield from self.returns_of(each)
        yield date(2019, 5, 20), self.deposit_certificates
        yield date(2019, 6, 3), self.ask_to_carry_forward
        yield date(2019, 8, 1), self.penalise
        yield date(2019, 9, 25), self.pay_in_part
        yield date(2019, 11, 4), self.buy_certificates
        yield (
            date(2020, 3, 31),
            partial(
                fund.record_receipt, self.agency, {"on": "2020-03-31", "rupees": 21_450, "reference": "INTEREST-2020"}
            ),
        )
        yield (
            date(2020, 7, 15),
            partial(
                fund.certify,
                self.people["auditor"],
                FIRST.shifted(1),
                {"opinion": "The statement agrees with the ledger and the bank's account."},
            ),
        )
        last_interest = {
            "on": FinancialYear.of(self.now).shifted(-1).last_day,
            "rupees": 52_300,
            "reference": "INTEREST",
        }
        yield FinancialYear.of(self.now).first_day, partial(fund.record_receipt, self.agency, last_interest)
        yield date(2025, 6, 10), self.buy_out

    def returns_of(self, each: Fiction) -> Iterator[Event]:
        first_year = 2024 if each is cast.EXEMPT else each.first_year
        for year in FinancialYear(first_year).through(FinancialYear.of(self.now)) if each.effort else ():
            for period in (
                [Period(year, quarter) for quarter in QUARTERS] if each.kind == EntityKind.LICENSEE else [Period(year)]
            ):
                if period != Period.last_ended(self.now) or each is not cast.LICENSEE:
                    yield period.last_day + timedelta(18), partial(self.file, each, period)

    def adopt(self, slug: str, details: dict[str, Any]) -> None:
        law.adopt(self.staff, StoredRegime.objects.get(slug=slug), details)

    def register(self, each: Fiction) -> None:
        self.entities[each] = save_entity(self.agency, each.details)

    def position(self, each: Fiction, year: FinancialYear = FIRST) -> Position:
        return position_of(self.entities[each], year)

    def file(self, each: Fiction, period: Period) -> None:
        filing = Filing(self.filers.get(each, self.clerk), self.entities[each], period)
        effort = cast.LAPSES.get((each, period.year.start_year), each.effort)
        drafts.save_lines(filing, {"lines": list(each.lines(filing.entity.months_in(period), filing.rules, effort))})
        filed = returns.submit(filing, {"declaration": True, "surplus_could_not_be_sold": True})
        if each is not cast.HILLS or (self.now - period.last_day).days > 110:
            returns.verify(self.agency, filed, {"action": "verify"})

    def decide(self, proceeding: Proceeding, section: str, said: dict[str, Any], *, notice: bool = True) -> None:
        opened = today()
        if notice:
            take_step(self.staff, proceeding, "give_notice", {"on": opened, "last_date": opened + timedelta(21)})
        with as_if(opened + timedelta(28 if notice else 0)):
            save_section(self.staff, proceeding, section, {"version": proceeding.version, "data": said})
            reasons = {finding.key: "For the demonstration." for finding in Composition(proceeding).findings}
            record_reasons(self.staff, proceeding, {"version": proceeding.version, "reasons": reasons})
            take_step(self.staff, proceeding, "put_up", {})
            take_step(self.people["member"], proceeding, "issue", {})

    def petition(self, by: User, proceeding: Proceeding) -> Proceeding:
        take_step(by, proceeding, "file", {"declaration": True})
        take_step(self.staff, proceeding, "admit", {})
        return proceeding

    def lot(self, kind: str, count: int, number: str, first: int, rupees_each: int = 1500) -> dict[str, Any]:
        serials = {"first_serial": f"EX-{first:07d}", "last_serial": f"EX-{first + count - 1:07d}"}
        said = {"certificate_type": kind, "count": count, "number": number, "seller": "Example Power Exchange"}
        return said | serials | {"paid_on": today(), "rupees_each": rupees_each}

    def deposit_certificates(self) -> None:
        lot = self.lot("non_solar", 120, "EXAMPLE/2019/0141", 1) | {"year": FIRST}
        made = deposits.deposit_lot(
            self.filers[cast.CEMENT], self.entities[cast.CEMENT], _proof("Purchase certificate"), lot
        )
        deposits.decide(self.agency, made, {"action": "accept"})

    def ask_to_carry_forward(self) -> None:
        filer, results = self.filers[cast.CEMENT], self.position(cast.CEMENT).assessment.categories
        mwh = in_mwh({key: result.shortfall_kwh for key, result in results.items()})
        proceeding = start(filer, "carry-forward", {"year": FIRST})
        request = {"mwh": mwh, "grounds": "Our bids at the exchange in February and March were not cleared."}
        save_section(filer, proceeding, "request", {"version": proceeding.version, "data": request})
        self.decide(
            self.petition(filer, proceeding),
            "consent",
            {"mwh": mwh, "reasons": "The exchange's reports bear this out."},
        )

    def penalise(self) -> None:
        proceeding = start(self.staff, "rpo-compliance", {"year": FIRST})
        take_step(self.staff, proceeding, "open", {})
        self.decide(proceeding, "terms", {})

    def pay_in_part(self) -> None:
        demand = demands().get()
        fund.record_payment(
            self.agency,
            demand,
            {"on": today(), "rupees": from_paise(demand.demanded * 6 // 10), "reference": "EXAMPLE-UTR-0925"},
        )

    def buy_certificates(self) -> None:
        proposal = {
            "purpose": "certificates",
            "rupees": 1_200_000,
            "description": "To meet the shortfall that was penalised for 2018-19.",
        }
        approval = {"rupees": 1_200_000, "officer": self.agency.pk, "reasons": "This is what the fund is for."}
        self.decide(
            self.petition(self.agency, start(self.agency, "fund-use", proposal)), "approval", approval, notice=False
        )
        lot = self.lot("solar", 400, "EXAMPLE/2019/0977", 5001, 2000) | {"demand": Demand.objects.get().pk}
        fund.spend(
            self.agency,
            Approval.objects.get(),
            {"on": today(), "rupees": 800_000, "reference": "EXAMPLE-UTR-1104", "lot": lot},
        )

    def buy_out(self) -> None:
        each, year = cast.OTHERS[3], FinancialYear(2024)
        mwh = to_mwh(self.position(each, year).shortfall_kwh)
        paid = {
            "year": year,
            "mwh": mwh,
            "rupees": int(mwh * 347) + 1,
            "number": "EXAMPLE-UTR-0610",
            "paid_on": today(),
        }
        made = deposits.deposit_buyout(self.clerk, self.entities[each], _proof("Bank advice"), paid)
        deposits.decide(self.agency, made, {"action": "accept"})

    def present(self) -> None:
        """What waits for each role today."""
        licensee, current = self.entities[cast.LICENSEE], FinancialYear.current()
        Notification.objects.filter(at__date__lt=self.now - timedelta(90)).update(is_read=True)
        quarter = Period.last_ended(self.now)
        if (self.now - quarter.last_day).days > 20:
            later = {"period": quarter, "entity": licensee.pk, "due_on": self.now + timedelta(10)}
            extend_deadline(self.staff, later | {"reason": "The energy account was issued late."})
        for each in (cast.LICENSEE, cast.HILLS):
            for year in FinancialYear(each.first_year).through(current.shifted(-2)):
                positions.publish(self.staff, self.entities[each], {"year": year})
        lot = self.lot("any", 500, "EXAMPLE/NOW/0008", 9001, 350) | {"year": current.shifted(-1)}
        deposits.deposit_lot(self.filers[cast.CEMENT], self.entities[cast.CEMENT], _proof("Purchase certificate"), lot)
        plant = {
            "name": "Example Weir Project",
            "site": "Example Valley",
            "technology": "small_hydro",
            "capacity_mw": 4,
        }
        agency.apply_for_accreditation(self.people["generator"], plant | {"commissioning_date": current.first_day})
        fee = {"description": "Application for accreditation", "rupees": 5000, "due_on": self.now + timedelta(30)}
        agency.raise_charge(self.agency, fee | {"organisation": self.people["generator"].organisation_id})
        reminders.remind()


def load(people: Mapping[str, User]) -> None:
    law.load_shipped()
    story, year = Story(people), FIRST
    for day, happen in sorted(story.events(), key=lambda event: event[0]):
        if day <= story.now:
            with as_if(day):
                if FinancialYear.of(day) != year:
                    year = FinancialYear.of(day)
                    positions.open_years()
                happen()
    positions.open_years()
    story.present()
