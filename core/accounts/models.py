from functools import cached_property
from typing import Any, ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.core.exceptions import PermissionDenied
from django.db import models
from django.db.models.functions import Lower

from core.accounts.roles import Role
from core.audit.changes import audited


class Organisation(models.Model):
    """A company or body that files with the commission."""

    name = models.CharField(max_length=200)
    address = models.TextField(blank=True)

    class Meta:
        ordering = ["name"]
        indexes = [models.Index(fields=["name"], name="organisation_name")]
        constraints = [models.UniqueConstraint(Lower("name"), name="organisation_name_unique")]

    def __str__(self) -> str:
        return self.name


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(username=(username or "").lower())

    def holding(self, *roles: Role) -> models.QuerySet["User"]:
        return self.filter(is_active=True, grants__role__in=roles).distinct()


class User(AbstractBaseUser):
    """A person. Their access is ended but they are never deleted, since the audit trail names them."""

    username = models.CharField(max_length=150, unique=True)
    name = models.CharField(max_length=200)
    email = models.EmailField(blank=True)
    organisation = models.ForeignKey(Organisation, models.PROTECT, null=True, blank=True, related_name="users")
    is_active = models.BooleanField(default=True)
    # Set by the first release only: the outbox takes it over.
    awaits_link = models.BooleanField(default=False, help_text="A link to choose a password is still to be emailed.")

    USERNAME_FIELD = "username"
    EMAIL_FIELD = "email"

    objects: ClassVar[UserManager] = UserManager()

    class Meta:
        ordering = ["name", "username"]

    def __str__(self) -> str:
        return self.name

    @audited()
    def save(self, *args: Any, **kwargs: Any) -> None:
        """Django's own forms and commands save a person outside any service."""
        super().save(*args, **kwargs)

    @cached_property
    def roles(self) -> list[Role]:
        granted = {grant.role for grant in self.grants.all()}
        return [role for role in Role if role in granted]

    @property
    def role_names(self) -> str:
        return ", ".join(role.label for role in self.roles)

    def has_role(self, *roles: Role) -> bool:
        return self.is_active and any(role in roles for role in self.roles)

    def require(self, *roles: Role) -> None:
        if not self.has_role(*roles):
            raise PermissionDenied(f"This is for: {', '.join(role.label for role in roles)}.")


class RoleGrant(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="grants")
    role = models.CharField(max_length=20, choices=Role.choices)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "role"], name="role_granted_once")]

    def __str__(self) -> str:
        return f"{self.user}: {self.get_role_display()}"
