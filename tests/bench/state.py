"""A seeded, fictional State of any size: five years of quarterly returns, with deposits, penalties and a trail.

Rows are inserted in bulk, since filing 400,000 returns one by one would take hours. They are sealed all the same, and
each return and its verification has an event of its own in the chain.
"""

from datetime import datetime, time, timedelta
from itertools import islice
from random import Random
from types import SimpleNamespace

from core import bulk
from core.accounts.models import Organisation, RoleGrant, User
from core.audit import changes
from core.audit.hashing import digest_of
from core.audit.models import ChainHead, Event
from core.audit.rows import hasher_of
from core.audit.runs import packed
from core.proceedings.models import Order, Proceeding
from core.years import INDIA, FinancialYear
from rpo.engine.periods import QUARTERS, Period
from rpo.intake.lines import Line, totals_of
from rpo.models import (
    Demand,
    Deposit,
    DepositDecision,
    Entity,
    Entry,
    LiveDeposit,
    Penalty,
    Return,
    StoredRegime,
    Verification,
    WaitingReturn,
)
from rpo.services import law
from rpo.services.positions import reassess_all

YEARS = list(FinancialYear(2021).through(FinancialYear(2025)))
PLANTS = (
    ("solar_pv", None, "50", 0.2),
    ("wind", "2024-06-01", "40", 0.03),
    ("rooftop_pv", None, "1", 0.012),
    ("small_hydro", "2024-05-01", "20", 0.06),
)


def insert(model, rows, action):
    """With the event and the seal that filing each one would have given."""
    rows, label = iter(rows), model._meta.label_lower
    while batch := list(islice(rows, 5000)):
        names = list(batch[0])
        keys = bulk.next_keys(model, len(batch))
        values = ([key, *row.values()] for key, row in zip(keys, batch, strict=True))
        bulk.insert(model, ["id", *names], bulk.prepared(model, ["id", *names], values))
        head, events = ChainHead.objects.get(), []
        for (key, seal), row in zip(hasher_of(model).stored(keys), batch, strict=True):
            event = SimpleNamespace(
                at=row["at"],
                actor_id=row["by_id"],
                actor_name="Example Officer",
                action=action,
                summary=f"Return {key}",
                subject_type="rpo.return",
                subject_id=row.get("filed_id", key),
                details={},
                seals={label: packed({key: seal})},
            )
            head.digest = digest_of(event, head.digest)
            events.append([*vars(event).values(), head.digest])
        names = [*vars(event), "digest"]
        bulk.insert(Event, names, bulk.prepared(Event, names, events))
        ChainHead.objects.update(digest=head.digest, events=head.events + len(events))


def adopt(people):
    law.load_shipped()
    moves = {"solar": "other", "non_solar": "other"}
    for slug, details in (
        ("tripura-2015", {"first_year": YEARS[0]}),
        ("rco-2025", {"first_year": "2024-25", "carry_into": moves}),
    ):
        law.adopt(people["staff"], StoredRegime.objects.get(slug=slug), details)


def create(rows):
    with changes.audited():
        return changes.create(list(rows))


def add_entities(people, count):
    """One in fifty is a licensee. The demonstration's licensee files for the first."""
    start, chance = Entity.objects.count(), Random(count)
    bodies = create(Organisation(name=f"Example {chance.randrange(10**6):06d} Works {start + n}") for n in range(count))
    if not start:
        bodies[0] = people["licensee"].organisation
    entities = create(
        Entity(
            organisation=body,
            kind="open_access" if n % 50 else "distribution_licensee",
            obligated_from=YEARS[0].first_day,
        )
        for n, body in enumerate(bodies)
    )
    filers = create(
        User(username=f"filer{each.pk}", name=f"Filer {each.pk}", organisation_id=each.organisation_id)
        for each in entities
    )
    create(RoleGrant(user=each, role="obligated_entity") for each in filers)
    for year in YEARS:
        _add_returns(people["agency"], entities, year, chance)
        _add_deposits(people["agency"], entities[::5], year)
        _add_penalties(people["member"], entities[::20], year)
    reassess_all()


def _moment(day):
    return datetime.combine(day + timedelta(20), time(11), INDIA)


def _add_returns(by, entities, year, chance):
    def filed(entity, period):
        months, consumed = [f"{month:%Y-%m}" for month in period.months()], chance.randrange(10**5, 10**7)
        lines = [Line(month, "consumption", None, "", consumed, "") for month in months]
        lines += [
            Line(
                months[0],
                "purchase_from_generator",
                technology,
                "Example Plant",
                round(3 * consumed * share * chance.uniform(0.7, 1.5)),
                "",
                day,
                mw,
            )
            for technology, day, mw, share in PLANTS
        ]
        said = {
            "rows": lines,
            "totals": totals_of(lines),
            "evidence": [],
            "version": 1,
            "receipt": f"RET-{entity.pk} {period}",
        }
        said |= {"declaration": "", "surplus_is_saleable": False, "reason": "", "sha256": ""}
        return said | {
            "entity_id": entity.pk,
            "year": year,
            "quarter": period.quarter,
            "by_id": by.pk,
            "at": _moment(period.last_day),
        }

    insert(
        Return,
        (filed(entity, Period(year, quarter)) for quarter in QUARTERS for entity in entities),
        "return.submitted",
    )
    made = (
        Return.objects.filter(year=year, entity__gte=entities[0].pk).order_by("pk").values_list("pk", "at", "quarter")
    )
    # A tenth of the last quarter's returns still wait.
    decided = [(pk, at) for pk, at, quarter in made if pk % 10 or (year, quarter) != (YEARS[-1], 4)]
    insert(
        Verification,
        (
            {"filed_id": pk, "at": at, "by_id": by.pk, "outcome": "verified", "remarks": "", "internal_remarks": ""}
            for pk, at in decided
        ),
        "return.verified",
    )
    create(WaitingReturn(filed_id=pk) for pk in sorted({each[0] for each in made} - {each[0] for each in decided}))


def _add_deposits(by, entities, year):
    kind, said = "any" if year.start_year >= 2024 else "solar", {"by": by, "at": _moment(year.last_day)}
    lots = create(
        Deposit(
            entity=each,
            year=year,
            receipt=f"DEP-{each.pk} {year}",
            certificate_type=kind,
            label="Certificates",
            kwh=50_000,
            paise=10**6,
            number=f"{each.pk}/{year}",
            paid_on=year.last_day,
            **said,
        )
        for each in entities
    )
    create(LiveDeposit(deposit=each, state="accepted", number=each.number) for each in lots)
    create(DepositDecision(deposit=each, outcome="accepted", **said) for each in lots)


@changes.audited()
def _add_penalties(by, entities, year):
    number, day = f"RPO-{entities[0].pk} of {year.start_year}", year.last_day + timedelta(120)
    said = {"number": number, "subject": "rpo-compliance", "matter": f"Compliance for {year}"}
    proceeding = Proceeding.objects.create(
        state="issued", opened_as="staff", sections={"scope": {"year": str(year)}}, **said
    )
    order = Order.objects.create(
        proceeding=proceeding, slug=number.lower().replace(" ", "-"), issued_on=day, issued_by=by, document={}, **said
    )
    demands = create(Demand(first_order=order, entity=each, year=year) for each in entities)
    key = "other" if year.start_year >= 2024 else "solar"
    create(Penalty(order=order, demand=each, kwh={key: 1000}, paise={key: 240_000}, due_on=day) for each in demands)
    sides = (("demand", "dues", "penalties", 240_000), ("payment", "bank", "dues", 100_000))
    create(
        Entry(on=day, kind=kind, debit=debit, credit=credit, paise=paise, reference=number, demand=each, by=by)
        for each in demands
        for kind, debit, credit, paise in sides
    )


def pages():
    """Who opens which list, home page or entity page."""
    entity, year = Entity.objects.order_by("pk").first(), YEARS[-1]
    own = ("/", f"/rpo/entities/{entity.pk}/", f"/rpo/entities/{entity.pk}/{year}/", "/rpo/returns/", "/notifications/")
    own += (f"/rpo/reports/national-statement/?year={year}",)
    lists = (
        "",
        "entities/",
        "entities/?search=77",
        "returns/",
        "returns/?state=submitted",
        "deposits/",
        "transfers/",
        "demands/",
        "fund/",
        "published/",
    )
    reports = ("quarterly-status", "state-summary", "defaulters", "carry-forward", "certificates", "dues", "fund")
    reports += ("national-statement", "surplus")
    return [
        *(("licensee", url) for url in own),
        *((who, "/") for who in ("staff", "member", "agency", "auditor", "admin")),
        *(("agency", f"/rpo/{url}") for url in lists),
        *(("auditor", f"/rpo/reports/{key}/?year={year}") for key in reports),
        *(("staff", url) for url in ("/proceedings/", "/orders/", "/api/v1/rpo/returns/", "/api/v1/rpo/deposits/")),
        ("auditor", "/audit/"),
        ("admin", "/accounts/people/"),
        ("admin", "/accounts/organisations/"),
    ]
