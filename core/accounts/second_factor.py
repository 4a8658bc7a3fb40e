"""Sign-in codes from a phone (TOTP), which the administrator can require by role."""

from django_otp.plugins.otp_totp.models import TOTPDevice
from knox.models import AuthToken

from core.accounts.models import User
from core.accounts.roles import Role
from core.audit.changes import audited
from core.audit.services import record
from core.commission.selectors import the_commission
from core.errors import InputError, TooOften


def is_required_of(user: User) -> bool:
    return user.has_role(*the_commission().second_factor_roles)


def has_device(user: User) -> bool:
    return bool(TOTPDevice.objects.filter(user=user, confirmed=True).exists())


def device_to_set_up(user: User) -> TOTPDevice:
    unconfirmed = TOTPDevice.objects.filter(user=user, confirmed=False)
    return unconfirmed.first() or TOTPDevice.objects.create(user=user, confirmed=False, name="Phone")


def check_code(user: User, code: str, *, setting_up: bool = False) -> TOTPDevice:
    """A code works once, and each wrong one doubles the wait before the next try."""
    # The refusal is raised after the commit, which keeps the count of wrong codes.
    with audited():
        device = TOTPDevice.objects.select_for_update().filter(user=user, confirmed=not setting_up).first()
        may_try = device is None or device.verify_is_allowed()[0]
        if device and may_try and device.verify_token(code.replace(" ", "")):
            if setting_up:
                TOTPDevice.objects.filter(pk=device.pk).update(confirmed=True)
                AuthToken.objects.filter(user=user).delete()
            action, summary = (
                ("code_set_up", "Set up a sign-in code") if setting_up else ("code_given", "Gave the sign-in code")
            )
            record(user, f"account.{action}", summary, user)
            return device
        if may_try:
            record(user, "account.code_refused", "Gave a wrong sign-in code", user)
    if not may_try:
        raise TooOften.at("code", "Too many wrong codes have been given. Wait a while, and try again.")
    raise InputError.at("code", "This is not the code that your phone shows now. Wait for the next, and type that.")


@audited()
def remove(actor: User | None, person: User) -> None:
    """No actor means the command line."""
    if actor:
        actor.require(Role.ADMINISTRATOR)
    TOTPDevice.objects.filter(user=person).delete()
    AuthToken.objects.filter(user=person).delete()
    record(actor, "person.code_removed", f"Removed the sign-in code of {person}", person)
