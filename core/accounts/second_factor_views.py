from base64 import b32encode
from textwrap import wrap
from typing import Any

import django_otp
import segno
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.safestring import mark_safe

from core.accounts import second_factor
from core.accounts.access import SignedInRequest, allow
from core.accounts.forms import CodeForm
from core.accounts.models import User
from core.accounts.roles import Role
from core.web.pages import confirm_page, done, form_page


def _onward(request: SignedInRequest, code: str, *, setting_up: bool = False) -> str:
    django_otp.login(request, second_factor.check_code(request.user, code, setting_up=setting_up))
    request.session.cycle_key()
    wanted = request.GET.get("next", "")
    return wanted if wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, None) else reverse("home")


def enter_code(request: SignedInRequest) -> HttpResponse:
    if not second_factor.has_device(request.user):
        return redirect("accounts:set-up-code")
    intro = "Open the authenticator app on your phone. If you have lost the phone, ask the administrator."
    return form_page(
        request,
        CodeForm,
        lambda data: redirect(_onward(request, data["code"])),
        "Give your sign-in code",
        "Continue",
        intro=intro,
    )


def set_up(request: SignedInRequest) -> HttpResponse:
    if second_factor.has_device(request.user):
        return redirect("accounts:account")
    device = second_factor.device_to_set_up(request.user)

    def confirm(data: dict[str, Any]) -> HttpResponse:
        onward = _onward(request, data["code"], setting_up=True)
        return done(request, "Your sign-in code is set up. Any API tokens that you had are revoked.", onward)

    context = {
        "picture": mark_safe(segno.make(device.config_url).svg_inline(scale=4, light="#fff", title="QR code")),
        "key": " ".join(wrap(b32encode(device.bin_key).decode(), 4)),
        "is_required": second_factor.is_required_of(request.user),
    }
    return form_page(
        request,
        CodeForm,
        confirm,
        "Set up a sign-in code",
        "Confirm",
        template="accounts/set_up_code.html",
        context=context,
    )


@allow(Role.ADMINISTRATOR)
def remove(request: SignedInRequest, pk: int) -> HttpResponse:
    person, back = get_object_or_404(User, pk=pk), reverse("accounts:change-person", args=[pk])

    def act() -> HttpResponse:
        second_factor.remove(request.user, person)
        return done(request, "The code is removed.", back)

    consequence = "Be sure that it is they who ask. Their API tokens are revoked, and they can set up a new code."
    return confirm_page(request, act, f"Remove the sign-in code of {person}?", consequence, "Remove it", back)
