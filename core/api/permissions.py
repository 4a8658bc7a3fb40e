from typing import Any

from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.request import Request

from core.accounts.access import holds


class HasRole(BasePermission):
    message = "Your role does not allow this."

    def has_permission(self, request: Request, view: Any) -> bool:
        writes = request.method not in SAFE_METHODS
        return holds(request.user, *(view.write_roles if writes and view.write_roles else view.roles))
