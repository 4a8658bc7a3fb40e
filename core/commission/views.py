from typing import Any

from django import forms
from django.http import HttpResponse
from django.urls import path

from core.accounts.access import SignedInRequest, allow
from core.accounts.roles import Role
from core.commission.selectors import the_commission
from core.commission.services import save_commission
from core.web.forms import Form, paragraph
from core.web.pages import done, form_page


class CommissionForm(Form):
    name = forms.CharField(help_text="As it heads an order.")
    local_name = forms.CharField(label="Name in the State's language", required=False)
    address = paragraph(required=False)
    place = forms.CharField(label="Place where orders are made", required=False, help_text="The city.")
    second_factor_roles = forms.MultipleChoiceField(
        label="Roles that must sign in with a code from a phone",
        help_text="Each person sets it up at their next page. Until then, their API tokens do not work.",
        choices=Role.choices,
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )


@allow(Role.ADMINISTRATOR)
def edit(request: SignedInRequest) -> HttpResponse:
    def save(data: dict[str, Any]) -> HttpResponse:
        save_commission(request.user, data)
        return done(request, "Saved the commission's details.", request.path)

    return form_page(request, CommissionForm, save, "The commission", initial=vars(the_commission()))


app_name = "commission"
urlpatterns = [path("", edit, name="edit")]
