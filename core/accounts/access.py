"""Who may open a page. A view with neither decorator is open to anyone who is signed in."""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.urls import resolve

from core.accounts.models import User
from core.accounts.roles import Role

View = Callable[..., HttpResponseBase]

public = login_not_required


class SignedInRequest(HttpRequest):
    """For annotating views that the public never reaches."""

    user: User


def allow(*roles: Role) -> Callable[[View], View]:
    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: SignedInRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            request.user.require(*roles)
            return view(request, *args, **kwargs)

        guarded.roles = roles  # type: ignore[attr-defined]
        return guarded

    return decorate


def holds(user: object, *roles: Role) -> bool:
    """Like `User.has_role`, for someone who may be a visitor."""
    return isinstance(user, User) and user.has_role(*roles)


@lru_cache
def _view_at(url: str) -> Any:
    return resolve(url).func


def may_open(user: object, url: str) -> bool:
    """Asks the view itself, so that a menu cannot offer a page that would then be refused."""
    view = _view_at(url)
    if not getattr(view, "login_required", True):
        return True
    return holds(user, *view.roles) if hasattr(view, "roles") else isinstance(user, User)
