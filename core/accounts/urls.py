from django.contrib.auth.views import LoginView, LogoutView
from django.urls import path

from core.accounts import second_factor_views, views
from core.accounts.access import public
from core.accounts.forms import SignInForm

sign_in = LoginView.as_view(
    template_name="accounts/login.html", form_class=SignInForm, extra_context={"title": "Sign in", "button": "Sign in"}
)

app_name = "accounts"
urlpatterns = [
    path("", views.account, name="account"),
    path("login/", sign_in, name="login"),
    path("logout/", public(LogoutView.as_view()), name="logout"),
    path("password/", views.ChangePassword.as_view(), name="change-password"),
    path("password/forgotten/", views.forgotten_password, name="forgotten-password"),
    path("code/", second_factor_views.enter_code, name="code"),
    path("code/set-up/", second_factor_views.set_up, name="set-up-code"),
    path("people/<int:pk>/code/remove/", second_factor_views.remove, name="remove-code"),
    path("password/<uidb64>/<token>/", public(views.ChoosePassword.as_view()), name="choose-password"),
    path("tokens/new/", views.new_token, name="new-token"),
    path("tokens/<slug:key>/revoke/", views.revoke_token, name="revoke-token"),
    path("people/", views.people, name="people"),
    path("people/new/", views.add_person, name="add-person"),
    path("people/<int:pk>/", views.change_person, name="change-person"),
    path("people/<int:pk>/invitation/", views.invite_again, name="invite-again"),
    path("organisations/", views.organisations, name="organisations"),
    path("organisations/new/", views.edit_organisation, name="add-organisation"),
    path("organisations/<int:pk>/", views.edit_organisation, name="change-organisation"),
]
