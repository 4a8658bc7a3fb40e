from core import commands


class Command(commands.Withdrawn):
    help = "there are no superusers. `niyamak init` makes the first administrator, who invites the rest."
