from core import commands


class Command(commands.Withdrawn):
    help = "a new password must be in the audit trail. Run `niyamak recover_account NAME`."
