from argparse import ArgumentParser
from typing import Any

from axes.utils import reset

from core import commands
from core.accounts import second_factor
from core.accounts.models import User
from core.accounts.tasks import password_link
from core.commission.selectors import require_set_up
from core.errors import InputError


class Command(commands.Command):
    help = "For an administrator who is locked out: remove their sign-in code, and print a link to choose a password."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username", metavar="NAME")

    def handle(self, *args: Any, **options: Any) -> None:
        require_set_up()
        if (person := User.objects.filter(username=options["username"].lower(), is_active=True).first()) is None:
            raise InputError.at("NAME", "Nobody who may sign in has this user name.")
        second_factor.remove(None, person)
        reset(username=person.username)
        self.stdout.write(f"Choose a password at {password_link(person)}")
