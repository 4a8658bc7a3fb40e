"""What a report is asked for: a year, a date and perhaps an entity."""

from dataclasses import dataclass
from functools import cached_property

from django.db.models import Q, QuerySet

from core.accounts.models import User
from core.errors import InputError
from core.reports.model import Report, Table
from core.schemas import Key, PastDay, Schema, Year
from core.years import FinancialYear, written
from rpo.models import CategoryPosition, Entity, Position
from rpo.selectors import positions
from rpo.selectors.as_of import AsOf
from rpo.selectors.entities import entities_for, own_entity


class Question(Schema):
    """With no year, a report covers every year if it can, and otherwise the present one."""

    year: Year | None = None
    as_on: PastDay | None = None
    entity: Key | None = None
    filing: Key | None = None


@dataclass
class Asked:
    user: User
    question: Question
    as_of: AsOf

    @property
    def one_year(self) -> FinancialYear:
        return self.question.year or FinancialYear.of(self.as_of.day)

    def in_years(self) -> Q:
        year = self.question.year
        return Q(year=year) if year else Q(year__lte=FinancialYear.of(self.as_of.day))

    @cached_property
    def positions(self) -> QuerySet[Position]:
        return positions.positions(self.as_of).filter(self.in_years())

    @property
    def categories(self) -> QuerySet[CategoryPosition]:
        return CategoryPosition.objects.filter(self.as_of.standing(), self.in_years())

    @property
    def entity(self) -> Entity:
        key = self.question.entity
        if found := entities_for(self.user).filter(pk=key).first() if key else own_entity(self.user):
            return found
        raise InputError.at("entity", "Choose an entity from the register.")

    def report(self, title: str, parts: list[Table], *notes: str) -> Report:
        subtitle = f"{self.question.year or 'All years'}, as it stood on {written(self.as_of.day)}"
        return Report(title, parts, subtitle, list(dict.fromkeys(notes)))
