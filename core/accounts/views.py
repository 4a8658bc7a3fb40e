"""A person's own account, and the administrator's pages."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import views as auth
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse, reverse_lazy
from django.views.decorators.http import require_POST
from django.views.generic import FormView
from knox.models import AuthToken

from core.accounts import services
from core.accounts.access import SignedInRequest, allow, public
from core.accounts.forms import (
    ChangePasswordForm,
    ChangePersonForm,
    ChoosePasswordForm,
    ForgottenPasswordForm,
    OrganisationForm,
    PersonForm,
    TokenForm,
)
from core.accounts.models import Organisation, User
from core.accounts.roles import Role
from core.accounts.second_factor import has_device
from core.accounts.selectors import OrganisationFilter, PersonFilter
from core.reports.model import Column, Table
from core.reports.web import View, main
from core.web.pages import done, form_page


class _RecordsNewPassword(FormView):
    def form_valid(self, form: Any) -> HttpResponse:
        response = super().form_valid(form)
        services.note_new_password(form.user)
        messages.success(self.request, "Your new password is saved. Any API tokens that you had are revoked.")
        return response


class ChangePassword(_RecordsNewPassword, auth.PasswordChangeView):
    form_class = ChangePasswordForm
    template_name = "form_page.html"
    success_url = reverse_lazy("accounts:account")
    extra_context = {"title": "Change your password", "button": "Change password"}

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"request": self.request}


class ChoosePassword(_RecordsNewPassword, auth.PasswordResetConfirmView):
    form_class = ChoosePasswordForm
    template_name = "accounts/choose_password.html"
    success_url = reverse_lazy("accounts:login")
    extra_context = {"title": "Choose a password", "button": "Save password"}


@public
def forgotten_password(request: HttpRequest) -> HttpResponse:
    back = reverse("accounts:login")
    if not settings.SENDS_EMAIL:
        problem = (
            "This installation sends no email. Ask the commission's administrator for a link to choose a new password."
        )
        return render(request, "accounts/locked.html", {"title": "Forgotten password", "problem": problem})

    def ask(data: dict[str, Any]) -> HttpResponse:
        services.ask_for_new_password(data["username"])
        return done(
            request, "If that account has an email address, a link is on its way. It works for three days.", back
        )

    return form_page(request, ForgottenPasswordForm, ask, "Forgotten password", "Email me a link", back)


def account(request: SignedInRequest) -> HttpResponse:
    tokens = AuthToken.objects.filter(user=request.user).order_by("created")
    return render(request, "accounts/account.html", {"tokens": tokens, "has_code": has_device(request.user)})


def new_token(request: SignedInRequest) -> HttpResponse:
    def create(data: dict[str, Any]) -> HttpResponse:
        token, secret = services.create_token(request.user, data)
        return render(request, "accounts/token.html", {"token": token, "secret": secret})

    return form_page(request, TokenForm, create, "Create an API token", "Create token", reverse("accounts:account"))


@require_POST
def revoke_token(request: SignedInRequest, key: str) -> HttpResponse:
    services.revoke_token(request.user, get_object_or_404(AuthToken, user=request.user, token_key=key))
    messages.success(request, "The token is revoked.")
    return redirect("accounts:account")


@allow(Role.ADMINISTRATOR)
def people(request: SignedInRequest) -> HttpResponse:
    found = PersonFilter(request.GET, User.objects.select_related("organisation").prefetch_related("grants"))
    columns = [
        Column("name", "Name", link=lambda each: reverse("accounts:change-person", args=[each.pk]), width=34),
        Column("username", "User name"),
        Column("role_names", "Roles", lambda each: each.role_names if each.is_active else "Access ended", width=30),
        Column("organisation", "Organisation", width=40),
        Column("last_login", "Last signed in"),
    ]
    table = Table("people", "People", columns, found.qs, "Nobody matches. Try fewer letters.", paged=True)
    actions = [main("Invite a person", reverse("accounts:add-person"))]
    return View(table.caption, [table], asks="Search", actions=actions).render(request, form=found.form)


def _invitation(request: SignedInRequest, person: User) -> HttpResponse:
    link = services.invite(request.user, person)
    return render(
        request,
        "accounts/invitation.html",
        {"person": person, "link": link, "is_emailed": settings.SENDS_EMAIL and person.email},
    )


@allow(Role.ADMINISTRATOR)
def add_person(request: SignedInRequest) -> HttpResponse:
    def add(data: dict[str, Any]) -> HttpResponse:
        return _invitation(request, services.add_person(request.user, data))

    return form_page(request, PersonForm, add, "Invite a person", "Invite", reverse("accounts:people"))


@allow(Role.ADMINISTRATOR)
def change_person(request: SignedInRequest, pk: int) -> HttpResponse:
    person, back = get_object_or_404(User, pk=pk), reverse("accounts:people")

    def change(data: dict[str, Any]) -> HttpResponse:
        return done(request, f"Saved the account of {services.change_person(request.user, person, data)}.", back)

    return form_page(
        request,
        ChangePersonForm,
        change,
        person.name,
        back=back,
        initial=services.details_of(person),
        template="accounts/person.html",
        context={"person": person, "has_code": has_device(person)},
    )


@allow(Role.ADMINISTRATOR)
@require_POST
def invite_again(request: SignedInRequest, pk: int) -> HttpResponse:
    return _invitation(request, get_object_or_404(User, pk=pk, is_active=True))


@allow(Role.ADMINISTRATOR)
def organisations(request: SignedInRequest) -> HttpResponse:
    found = OrganisationFilter(request.GET, Organisation.objects.all())
    columns = [
        Column("name", "Name", link=lambda each: reverse("accounts:change-organisation", args=[each.pk]), width=55),
        Column("address", "Address", width=55),
    ]
    empty = "None is found. Add a licensee or a generating company, then invite the people who file for it."
    table = Table("organisations", "Organisations", columns, found.qs, empty, paged=True)
    actions = [main("Add an organisation", reverse("accounts:add-organisation"))]
    return View(table.caption, [table], asks="Search", actions=actions).render(request, form=found.form)


@allow(Role.ADMINISTRATOR)
def edit_organisation(request: SignedInRequest, pk: int | None = None) -> HttpResponse:
    organisation, back = get_object_or_404(Organisation, pk=pk) if pk else None, reverse("accounts:organisations")

    def save(data: dict[str, Any]) -> HttpResponse:
        return done(request, f"Saved {services.save_organisation(request.user, data, organisation)}.", back)

    title = organisation.name if organisation else "Add an organisation"
    return form_page(
        request, OrganisationForm, save, title, back=back, initial=vars(organisation) if organisation else {}
    )
