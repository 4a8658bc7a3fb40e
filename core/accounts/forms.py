from collections.abc import Mapping
from typing import Any
from unicodedata import normalize

from django import forms
from django.contrib.auth import authenticate
from django.contrib.auth.forms import AuthenticationForm, PasswordChangeForm, SetPasswordForm, UsernameField
from django.http import HttpRequest

from core.accounts.models import Organisation, User
from core.accounts.roles import Role
from core.web.forms import Form, RecordChoiceField, paragraph


class SignInForm(AuthenticationForm):
    username = UsernameField(label="User name")

    error_messages = AuthenticationForm.error_messages | {
        "invalid_login": "The user name or password is not right. Check both, and that Caps Lock is off."
    }


def name_tried(request: HttpRequest, credentials: Mapping[str, Any] | None = None) -> str:
    """For the count of failed sign-ins. Capitals must not start it afresh."""
    return normalize("NFKC", (credentials or request.POST).get("username") or "").strip().lower()[:150]


class ChoosePasswordForm(SetPasswordForm):
    def save(self, commit: bool = True) -> User:
        """Django's own writes the whole row, which would undo, unsealed, what an administrator has just changed."""
        user: User = super().save(commit=False)
        if commit:
            user.save(update_fields=["password"])
        return user


class ChangePasswordForm(ChoosePasswordForm, PasswordChangeForm):
    def __init__(self, *args: Any, request: HttpRequest, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.request = request

    def clean_old_password(self) -> str:
        """Checked as a sign-in is, so that guesses here and there share one count and one lock."""
        old: str = self.cleaned_data["old_password"]
        if not authenticate(self.request, username=self.user.get_username(), password=old):
            raise forms.ValidationError(self.error_messages["password_incorrect"], "password_incorrect")
        return old


class ForgottenPasswordForm(Form):
    username = forms.CharField(label="User name")


class CodeForm(Form):
    code = forms.CharField(
        label="Six-digit code",
        widget=forms.TextInput({"class": "short", "inputmode": "numeric", "autocomplete": "one-time-code"}),
    )


class PersonForm(Form):
    name = forms.CharField(label="Full name")
    username = forms.CharField(label="User name", help_text="What they type to sign in.")
    email = forms.EmailField(required=False, help_text="For notices of work that waits for them.")
    roles = forms.MultipleChoiceField(choices=Role.choices, widget=forms.CheckboxSelectMultiple)
    organisation = RecordChoiceField(
        Organisation.objects.all(), required=False, help_text="Needed for an obligated entity or a generating company."
    )


class ChangePersonForm(PersonForm):
    is_active = forms.BooleanField(
        label="May sign in", required=False, help_text="Clear this to end their access and revoke their API tokens."
    )


class OrganisationForm(Form):
    name = forms.CharField(help_text="As it should appear in an order.")
    address = paragraph(required=False)


class TokenForm(Form):
    days = forms.IntegerField(label="Days until it expires", initial=90)
