"""The demonstration commission. Its people and companies are fictional."""

from django.contrib.auth.hashers import make_password
from django.db import transaction

from core.accounts.models import Organisation, User
from core.accounts.roles import Role
from core.accounts.services import add_person
from core.audit.changes import audited
from core.commission.models import Commission
from core.commission.selectors import require_own_kind_of_data
from core.commission.services import save_commission
from rpo import demonstration as rpo
from rpo.services.law import load_shipped
from rpo.services.positions import open_years
from tariffs import demonstration as tariffs

PEOPLE = {
    "staff": ("Example Tariff Officer", Role.STAFF, ""),
    "member": ("Example Member", Role.MEMBER, ""),
    "agency": ("Example State Agency Officer", Role.AGENCY, ""),
    "licensee": ("Example Licensee Filer", Role.OBLIGATED_ENTITY, "Example Power Distribution Company Limited"),
    "captive": ("Example Captive Filer", Role.OBLIGATED_ENTITY, "Example Cement Works Limited"),
    "generator": ("Example Project Director", Role.GENERATOR, "Example Falls Hydro Private Limited"),
    "auditor": ("Example Auditor", Role.AUDITOR, ""),
    "admin": ("Example Administrator", Role.ADMINISTRATOR, ""),
}
COMMISSION = {
    "name": "Example State Electricity Regulatory Commission",
    "local_name": "उदाहरण राज्य विद्युत विनियामक आयोग",
    "address": "1 Example Road, Example City",
    "place": "Example City",
}


@audited()
def add_people() -> dict[str, User]:
    people = {}
    for username, (name, role, company) in PEOPLE.items():
        organisation = Organisation.objects.create(name=company, address="Example City").pk if company else None
        details = {"username": username, "name": name, "email": f"{username}@example.org", "roles": [role]}
        people[username] = add_person(None, details | {"organisation": organisation})
    return people


@transaction.atomic
def load(password: str) -> None:
    """Load the demonstration once, and on every start make `password` the one that works."""
    require_own_kind_of_data()
    if not Commission.objects.exists():
        save_commission(None, COMMISSION)
        people = add_people()
        tariffs.load(people)
        rpo.load(people)
    load_shipped()
    open_years()
    accounts = User.objects.filter(username__in=PEOPLE)
    # One hash serves all eight, since each takes a noticeable time by design.
    hashes = set(accounts.values_list("password", flat=True))
    if len(hashes) > 1 or not accounts[0].check_password(password):
        accounts.update(password=make_password(password))
