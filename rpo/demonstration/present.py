"""What waits for each role today."""

from datetime import timedelta

from core.notifications.models import Notification
from core.years import FinancialYear
from rpo.demonstration import entities as cast
from rpo.demonstration.stage import Stage, lot, proof
from rpo.engine.periods import Period
from rpo.services import agency, deposits, positions, reminders
from rpo.services.entities import extend_deadline


def leave_work_waiting(stage: Stage) -> None:
    day, current, generator = stage.today, FinancialYear.current(), stage.people["generator"]
    Notification.objects.filter(at__date__lt=day - timedelta(90)).update(is_read=True)
    quarter = Period.last_ended(day)
    if (day - quarter.last_day).days > 20:
        later = {"period": quarter, "entity": stage.entities[cast.LICENSEE].pk, "due_on": day + timedelta(10)}
        extend_deadline(stage.staff, later | {"reason": "The energy account was issued late."})
    for each, years_ago in ((cast.LICENSEE, 2), (cast.HILLS, 1)):
        for year in FinancialYear.of(each.since).through(current.shifted(-years_ago)):
            positions.publish(stage.staff, stage.entities[each], {"year": year})
    bought = lot("any", 500, "EXAMPLE/NOW/0008", 9001, 350) | {"year": current.shifted(-1)}
    deposits.deposit_lot(stage.filer(cast.CEMENT), stage.entities[cast.CEMENT], proof("Purchase certificate"), bought)
    plant = {"name": "Example Weir Project", "site": "Example Valley", "technology": "small_hydro", "capacity_mw": 4}
    agency.apply_for_accreditation(generator, plant | {"commissioning_date": current.first_day})
    fee = {"description": "Application for accreditation", "rupees": 5000, "due_on": day + timedelta(30)}
    agency.raise_charge(stage.agency, fee | {"organisation": generator.organisation_id})
    reminders.remind()
