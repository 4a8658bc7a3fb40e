"""Fills the installation that the environment names, and prints what a client needs to know of it, as JSON."""

import json
import os
import sys

import django

os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings.installation"
django.setup()

from django.conf import settings
from django.core.management import call_command
from django.urls import reverse

from config import demonstration
from core.accounts.services import create_token
from core.commission.services import save_commission
from rpo.models import StoredRegime
from rpo.services.entities import import_entities
from rpo.services.law import add_regime
from tariffs.models import Regulation
from tariffs.services.regulations import load_shipped
from tests.routes import route_values
from tests.rpo.books import Books
from tests.servers import PASSWORD


def filers(people, count=20):
    """Captive users that have filed nothing."""
    books = Books(people)
    people["auditor"].set_password(PASSWORD)
    people["auditor"].save()
    entities = [books.register(f"Works {number}", "captive") for number in range(count)]
    found = []
    for entity in entities:
        filer = books.filer(entity)
        filer.email = f"{filer.username}@example.org"
        filer.save()
        found.append({"entity": entity.pk, "email": filer.email, "token": create_token(filer, {})[1]})
    return found


def state(people):
    """Fifty filers among several batches of entities, and a regime that is ready to adopt."""
    found = filers(people, 50)
    rows = (f"Example Mill {number},Open access consumer,2025-04-01" for number in range(400))
    import_entities(people["agency"], "\n".join(["Name,Kind,Obligated from", *rows]).encode())
    amended = {"slug": "amended", "title": "Amended", "total_only_for": ["captive"]}
    add_regime(people["staff"], StoredRegime.objects.get(slug="tripura-2015").document | amended)
    return found


def addresses(people):
    """Each route of the API, with a record behind it."""
    [tripura] = [each for each in load_shipped(Regulation.Status.PUBLISHED) if each.slug == "tripura-2015"]
    values = route_values(people, tripura)
    return {name: reverse(name, kwargs=values[name]) for name in values if name.startswith("api:")}


def main(wanted):
    settings.SENDS_EMAIL = False
    call_command("migrate", verbosity=0)
    save_commission(None, demonstration.COMMISSION)
    people = demonstration.add_people()
    made = {"filers": filers, "state": state, "addresses": addresses}[wanted](people)
    json.dump({wanted: made, "tokens": {name: create_token(people[name], {})[1] for name in people}}, sys.stdout)


if __name__ == "__main__":
    main(sys.argv[1])
