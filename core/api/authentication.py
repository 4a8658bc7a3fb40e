from typing import Any

from drf_spectacular.contrib.knox_auth_token import KnoxTokenScheme
from knox import auth
from rest_framework.exceptions import AuthenticationFailed

from core.accounts.second_factor import has_device, is_required_of


class TokenAuthentication(auth.TokenAuthentication):
    """Setting up a code revokes earlier tokens, so one that works was made in a session that gave its code."""

    def authenticate_credentials(self, token: bytes) -> Any:
        if not token.isascii():  # knox would fail as it decodes it
            raise AuthenticationFailed("Invalid token.")
        return super().authenticate_credentials(token)

    def validate_user(self, auth_token: Any) -> Any:
        user, token = super().validate_user(auth_token)
        if is_required_of(user) and not has_device(user):
            raise AuthenticationFailed("Your role needs a sign-in code. Sign in, set one up, and create a new token.")
        return user, token


class TokenScheme(KnoxTokenScheme):
    target_class = TokenAuthentication  # type: ignore[assignment]
