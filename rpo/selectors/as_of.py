"""The moment for which a report is drawn."""

from dataclasses import dataclass
from datetime import date, datetime, time

from django.db.models import Q

from core.years import INDIA, legal_date, today


@dataclass(frozen=True)
class AsOf:
    """With no moment, it is the present."""

    moment: datetime | None = None

    @classmethod
    def close_of(cls, day: date | None) -> "AsOf":
        return cls(datetime.combine(day, time.max, INDIA) if day else None)

    @property
    def day(self) -> date:
        return legal_date(self.moment) if self.moment else today()

    def entered(self) -> Q:
        return Q(at__lte=self.moment) if self.moment else Q()

    def standing(self) -> Q:
        """For positions: assessed by then, and not yet replaced."""
        if self.moment is None:
            return Q(replaced_at=None)
        return Q(assessed_at__lte=self.moment) & (Q(replaced_at=None) | Q(replaced_at__gt=self.moment))

    def in_force(self) -> Q:
        """For what an order decided."""
        unamended = Q(order__amended_by=None) | Q(order__amended_by__issued_on__gt=self.day)
        return Q(order__issued_on__lte=self.day) & unamended


NOW = AsOf()
