import os
import secrets
import sys
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.core.management import CommandError, call_command

from core import commands
from core.accounts.roles import Role
from core.accounts.services import add_person
from core.audit.changes import audited
from core.commission.models import Commission
from core.commission.services import save_commission
from core.errors import InputError
from rpo.services.law import load_shipped as load_regimes
from tariffs.models import Regulation
from tariffs.services.regulations import load_shipped

_QUESTIONS = {"commission": "The commission's name", "admin": "The first administrator's user name"}


class Command(commands.Command):
    help = "Set up a real installation. The password comes from NIYAMAK_ADMIN_PASSWORD, or is generated and printed."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--commission", help="its full name; asked for if left out")
        parser.add_argument("--admin", help="the first administrator's user name; asked for if left out")
        parser.add_argument("--email", default="", help="the first administrator's email address")

    def handle(self, *args: Any, **options: Any) -> None:
        if settings.DEMONSTRATION:
            raise CommandError("the demonstration sets itself up. Run `niyamak demo`.")
        call_command("migrate", verbosity=0)
        if Commission.objects.exists():
            raise CommandError("this installation is already set up. Run `niyamak serve`.")
        commission, username = (options[option] or _ask(option) for option in _QUESTIONS)
        given = os.environ.get("NIYAMAK_ADMIN_PASSWORD")
        password = given or secrets.token_urlsafe(12)
        try:
            validate_password(password)
        except ValidationError as error:
            raise InputError.at("NIYAMAK_ADMIN_PASSWORD", " ".join(error.messages)) from None
        with audited():
            save_commission(None, {"name": commission})
            details = {"username": username, "name": username, "email": options["email"], "roles": [Role.ADMINISTRATOR]}
            admin = add_person(None, details, password)
            load_shipped(Regulation.Status.DRAFT)
            load_regimes()
        self.stdout.write(f"Set up in {settings.HOME}. Run `niyamak serve`, and sign in as {admin.username}.")
        if not given:
            self.stdout.write(f"Password: {password}")


def _ask(option: str) -> str:
    if not sys.stdin.isatty():
        raise InputError.at(f"--{option}", f"{_QUESTIONS[option]} is needed.")
    return input(f"{_QUESTIONS[option]}: ")
