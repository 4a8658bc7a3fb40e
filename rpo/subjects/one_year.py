"""What the proceedings about one entity's year have in common."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from functools import cached_property

from django.db.models import QuerySet

from core.accounts.models import User
from core.accounts.roles import Role
from core.errors import InputError, Problem
from core.proceedings.subjects import Subject
from core.schemas import Key, Schema, Year
from core.years import FinancialYear
from rpo.engine.case import in_kwh
from rpo.models import Entity, Position
from rpo.selectors.positions import positions, with_working
from rpo.services.locks import take_the_books
from rpo.services.positions import require_current


class WhoseYear(Schema):
    """The entity is the petitioner. Staff who open the matter themselves name it."""

    year: Year
    entity: Key | None = None


class AboutOneYear(Subject):
    """Its first section is `year`."""

    series = "RPO"

    @property
    def scope(self) -> WhoseYear:
        return self.said("year", WhoseYear)

    @property
    def year(self) -> FinancialYear:
        return self.scope.year

    def _positions(self) -> QuerySet[Position]:
        petitioner = self.proceeding.petitioner_id
        whose = {"entity": self.scope.entity or 0} if self.is_suo_motu else {"entity__organisation": petitioner}
        return positions().filter(year=self.year, **whose)

    @property
    def is_suo_motu(self) -> bool:
        return self.proceeding.petitioner_id is None

    @cached_property
    def position(self) -> Position:
        if found := with_working(self._positions()).first():
            return found
        if self.is_suo_motu:
            raise InputError.at("entity", f"Name an entity that is obligated in {self.year}.")
        raise InputError.at("year", f"The petitioner has no obligation in {self.year}.")

    @property
    def names(self) -> dict[str, str]:
        return self.position.regime.rules.names

    def units(self, mwh: Mapping[str, Decimal]) -> dict[str, int]:
        """In kWh. Under a total-only target, amounts by category are summed. Any other key is left to be refused."""
        rules, kwh = self.position.rules, in_kwh(mwh)
        return dict(rules.assessed(kwh)) if kwh.keys() <= rules.ordered_keys else kwh

    def scope_problems(self) -> Iterator[Problem]:
        earlier = self.proceeding.amends and type(self)(self.proceeding.amends.proceeding)
        if earlier and earlier.year != self.year:
            yield Problem("year", f"The order being amended is about {earlier.year}.")
        elif earlier and earlier.position.entity != self.position.entity:
            yield Problem("entity", f"The order being amended is about {earlier.position.entity}.")
        elif self.position.entity_id != (self.scope.entity or self.position.entity_id):
            yield Problem("entity", "A petition is about the petitioner's own obligation. Leave this out.")

    def saved(self, key: str) -> None:
        if key == "year" and self.is_suo_motu:
            self.proceeding.respondents.set([self.position.entity.organisation_id])

    def lock(self) -> None:
        entities = Entity.objects.filter(pk__in=self._positions().values("entity"))
        if keys := list(entities.values_list("pk", flat=True)):
            take_the_books(*keys)
        require_current(entities)

    def links(self, viewer: User) -> list[tuple[str, str]]:
        own = self._positions().select_related("entity").first()
        if own and (viewer.has_role(Role.STAFF, Role.MEMBER) or viewer.organisation_id == own.entity.organisation_id):
            return [(f"The position for {self.year}", own.get_absolute_url())]
        return []
