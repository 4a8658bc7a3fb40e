"""Filing, depositing and ordering, for tests that are about something further on."""

from pathlib import Path

from core.accounts.services import add_person
from core.proceedings.services.editing import start, start_amendment
from core.proceedings.services.steps import take_step
from core.proceedings.subjects import subject_of
from core.years import FinancialYear, today
from rpo.engine.periods import QUARTERS, Period
from rpo.models import Approval, StoredRegime
from rpo.selectors.positions import position_of
from rpo.selectors.returns import Filing
from rpo.services import deposits, drafts, law, returns
from rpo.services.entities import save_entity
from tests import proceedings

REFERENCE = Path(__file__).with_name("reference")
SAMPLE = REFERENCE / "return-sample.csv"
DECLARED = {"declaration": True, "surplus_could_not_be_sold": True}
_PLANTS = {"solar": "solar_pv", "non_solar": "wind"}


def lines(period, consumption, **mwh):
    """Keywords are a category of Tripura's, or a technology."""
    month = f"{Period.parse(period).first_day:%Y-%m}"
    bought = [
        {"item": "purchase_from_generator", "technology": _PLANTS.get(key, key), "energy_kwh": round(each * 1000)}
        for key, each in mwh.items()
    ]
    return [
        each | {"month": month} for each in ({"item": "consumption", "energy_kwh": round(consumption * 1000)}, *bought)
    ]


def lot(number="IEX/1", count=100, **changes):
    said = {"year": "2018-19", "certificate_type": "solar", "seller": "Example Exchange", "paid_on": "2019-03-27"}
    return said | {"count": count, "number": number, "rupees_each": 1500} | changes


def money(rupees, reference="UTR-1", on=None, **more):
    return {"on": on or today(), "rupees": rupees, "reference": reference} | more


class Books:
    def __init__(self, people):
        self.people, self.staff, self.agency = people, people["staff"], people["agency"]
        law.load_shipped()
        self.adopt("tripura-2015", "2018-19")
        self.licensee = self.register(people["licensee"].organisation.name, "distribution_licensee")
        self.captive = self.register(people["captive"].organisation.name, "captive")

    def adopt(self, slug, year, **carry_into):
        return law.adopt(
            self.staff, StoredRegime.objects.get(slug=slug), {"first_year": year, "carry_into": carry_into}
        )

    def amend(self, year, **changes):
        """Tripura's regime from this year on, but with these keys changed."""
        named = {"slug": "amended", "title": "Amended"}
        law.add_regime(self.staff, StoredRegime.objects.get(slug="tripura-2015").document | named | changes)
        self.adopt("amended", year)

    def give_the_total_alone(self, year):
        self.amend(year, total_only_for=["captive"])

    def register(self, name, kind="open_access", **more):
        details = {
            "name": name,
            "kind": kind,
            "obligated_from": "2018-04-01",
            "capacity_mw": 5 if kind == "captive" else None,
        }
        return save_entity(self.agency, details | more)

    def filer(self, entity):
        if found := entity.organisation.users.first():
            return found
        details = {"username": f"filer{entity.pk}", "name": f"Filer {entity.pk}", "roles": ["obligated_entity"]}
        return add_person(None, details | {"organisation": entity.organisation_id})

    def filing(self, entity, period):
        return Filing(self.filer(entity), entity, Period.parse(period))

    def submit(self, entity, period, rows, **said):
        filing = self.filing(entity, period)
        drafts.save_lines(filing, {"lines": rows})
        return returns.submit(filing, DECLARED | {"reason": "Corrected." if filing.latest else ""} | said)

    def verify(self, filed, action="verify", **remarks):
        returns.verify(self.agency, filed, {"action": action} | remarks)
        return filed

    def file(self, entity, year, consumption, **mwh):
        """A whole verified year. A licensee's figures go into its first quarter."""
        first, *others = [f"{year}:Q{quarter}" for quarter in QUARTERS] if entity.is_licensee else [year]
        for period in others:
            self.verify(self.submit(entity, period, lines(period, 0)))
        return self.verify(self.submit(entity, first, lines(first, consumption, **mwh)))

    def deposit(self, entity, details, action="accept"):
        made = deposits.deposit_lot(self.filer(entity), entity, proceedings.pdf(), details)
        if action:
            deposits.decide(self.agency, made, {"action": action, "remarks": "Seen."})
        return made

    def position(self, entity, year):
        return position_of(entity, FinancialYear.parse(year))

    def result(self, entity, year, category="solar"):
        return self.position(entity, year).assessment.categories[category]

    def compliance(self, year="2018-19", **terms):
        proceeding = start(self.staff, "rpo-compliance", {"year": year})
        take_step(self.staff, proceeding, "open", {})
        proceedings.save(self.staff, proceeding, "terms", terms)
        return proceeding

    def penalise(self, year="2018-19", **terms):
        return proceedings.issue(self.people, self.compliance(year, **terms))

    def review(self, order, **terms):
        proceeding = start_amendment(self.staff, order, {"amendment": "review", "grounds": "It was too harsh."})
        take_step(self.staff, proceeding, "open", {})
        proceedings.save(self.staff, proceeding, "terms", terms)
        return proceedings.issue(self.people, proceeding)

    def _petition(self, filer, proceeding):
        take_step(filer, proceeding, "file", {"declaration": True})
        take_step(self.staff, proceeding, "admit", {})

    def consent(self, entity, year, **mwh):
        filer = self.filer(entity)
        proceeding = start(filer, "carry-forward", {"year": year})
        proceedings.save(filer, proceeding, "request", {"mwh": mwh, "grounds": "None was on offer."})
        self._petition(filer, proceeding)
        proceedings.save(self.staff, proceeding, "consent", {"mwh": mwh, "reasons": "That is so."})
        return proceedings.issue(self.people, proceeding)

    def propose(self, subject, entity, year, **figures):
        """A suo-motu matter about one entity's year, decided as it is proposed."""
        proceeding = start(self.staff, subject, {"year": year, "entity": entity.pk})
        proceedings.save(self.staff, proceeding, "request", figures | {"grounds": "The books show it."})
        take_step(self.staff, proceeding, "open", {})
        decision = subject_of(proceeding).sections[-1].key
        proceedings.save(self.staff, proceeding, decision, figures | {"reasons": "That is so."})
        return proceeding

    def direct(self, subject, entity, year, **figures):
        return proceedings.issue(self.people, self.propose(subject, entity, year, **figures))

    def approve(self, rupees, purpose="evacuation", **more):
        proceeding = start(self.agency, "fund-use", {"purpose": purpose, "rupees": rupees, "description": "A line."})
        self._petition(self.agency, proceeding)
        sanction = {"rupees": rupees, "officer": self.agency.pk, "reasons": "It is needed."}
        proceedings.save(self.staff, proceeding, "approval", sanction | more)
        return Approval.objects.get(order=proceedings.issue(self.people, proceeding))
