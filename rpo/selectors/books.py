"""Gathering what was filed, deposited and ordered into the facts that the engine assesses."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from hashlib import sha256
from operator import attrgetter
from typing import Any

from django.db.models import IntegerField, Q, QuerySet, TextField
from django.db.models.functions import Cast
from pydantic_core import from_json

from core.errors import InputError
from core.years import FinancialYear
from rpo.engine.assessment import Assessment, Facts, assess
from rpo.engine.calendar import Due, Stage
from rpo.engine.facts import Sorter
from rpo.engine.law import Law, Rules, Unmapped
from rpo.engine.periods import QUARTERS, WHOLE_YEAR, Period
from rpo.engine.vocabulary import KWH_A_MWH
from rpo.models import Consent, Deposit, Direction, Entity, Estimate, Extension, Penalty, Return, Transfer
from rpo.models.deposits import DepositState
from rpo.models.orders import IN_FORCE
from rpo.models.transfers import STANDING
from rpo.selectors.law import years_of


@dataclass(slots=True)
class Filed:
    """One period's versions. A revision replaces a verified return only once it is verified itself."""

    latest: int | None = None
    outcome: str | None = None
    verified: tuple[Any, bool] | None = None
    waiting: tuple[Any, bool] | None = None

    @property
    def counted(self) -> tuple[Any, bool] | None:
        """The totals, and whether the surplus was saleable. They are decoded only if they count."""
        found = self.verified or self.waiting
        return (from_json(found[0]), found[1]) if found and isinstance(found[0], str) else found

    @property
    def stage(self) -> Stage:
        if self.waiting:
            return Stage.REVISED if self.verified else Stage.SUBMITTED
        return Stage.VERIFIED if self.verified else Stage.RETURNED if self.outcome else Stage.TO_FILE


@dataclass(slots=True)
class YearBook:
    facts: Facts
    filed: dict[int, Filed] = field(default_factory=dict)
    estimate_kwh: int | None = None
    calendar: list[Due] = field(default_factory=list)
    is_estimated: bool = False
    oversold: Sequence[str] = ()


@dataclass
class Book:
    entity: Entity
    years: list[YearBook]
    assessments: list[Assessment]


_NOT_FILED = Filed()
_entity_columns = attrgetter(*(each.attname for each in Entity._meta.concrete_fields))


class Books:
    """For a batch of entities, in the same few queries however many there are."""

    def __init__(self, law: Law, entities: Sequence[Entity]) -> None:
        self.law, self.entities, years = law, entities, years_of(law, with_coming=True)
        # A year beyond those that are assessed shows whether the obligation ends with the last of them.
        self._beyond = years[-1].shifted(1) if years else None
        self._regimes = {year: span.regime for year in (*years, self._beyond) if year and (span := law.span_of(year))}
        self._sorters = {year.start_year: Sorter(regime.in_year(year)) for year, regime in self._regimes.items()}
        self._usual: dict[tuple[int, int, str], tuple[Period, date]] = {}
        self._found: dict[int, dict[int, YearBook]] = defaultdict(dict)
        self._extended: dict[tuple[int | None, int, int], date] = {}
        self._records: dict[int | None, list[Any]] = defaultdict(list)
        self._hashes: dict[int, str] = {}
        keys = [entity.pk for entity in entities]
        self._read_returns(keys)
        self._read_deposits(keys)
        self._read_orders(keys)
        self._read_transfers(keys)

    def _of(self, entity: int, year: FinancialYear) -> YearBook:
        years = self._found[entity]
        return years.get(year.start_year) or years.setdefault(year.start_year, YearBook(Facts(year)))

    def _read(self, rows: QuerySet[Any], *columns: Any) -> list[Any]:
        """The first column is the entity. Whatever is read must be noted, so that `records_of` has it."""
        found = list(rows.order_by("id").values_list(*columns))
        for row in found:
            self._records[row[0]].append(row)
        return found

    def records_of(self, entity: Entity) -> str:
        """The hash of all that its book is made from, but for the law."""
        if entity.pk not in self._hashes:
            said = repr((_entity_columns(entity), self._records[entity.pk], self._records[None]))
            self._hashes[entity.pk] = sha256(said.encode()).hexdigest()
        return self._hashes[entity.pk]

    def _read_returns(self, keys: list[int]) -> None:
        plain = (Cast("year", IntegerField()), Cast("totals", TextField()))  # these are by far the most rows
        columns = ("entity", "id", *plain, "quarter", "surplus_is_saleable", "verification__outcome")
        rows, verified = self._read(Return.objects.filter(entity__in=keys), *columns), Stage.VERIFIED.value
        for entity, pk, year, totals, quarter, saleable, outcome in rows:
            book = self._found[entity].get(year) or self._of(entity, FinancialYear(year))
            filed = book.filed.get(quarter) or book.filed.setdefault(quarter, Filed())
            filed.latest, filed.outcome, filed.waiting = pk, outcome, None if outcome else (totals, saleable)
            if outcome == verified:
                filed.verified = (totals, saleable)
        estimates = Estimate.objects.filter(entity__in=keys)
        for entity, year, kwh in self._read(estimates, "entity", "year", "consumption_kwh"):
            self._of(entity, year).estimate_kwh = kwh
        extensions = Extension.objects.filter(Q(entity__in=keys) | Q(entity=None))
        for entity, year, quarter, due_on in self._read(extensions, "entity", "year", "quarter", "due_on"):
            self._extended[entity, year.start_year, quarter] = due_on

    def _read_deposits(self, keys: list[int]) -> None:
        accepted = Deposit.objects.filter(entity__in=keys, live__state=DepositState.ACCEPTED)
        columns = ("entity", "year", "certificate_type", "kwh", "is_self_retained")
        for entity, year, kind, kwh, is_self_retained in self._read(accepted, *columns):
            facts = self._of(entity, year).facts
            if is_self_retained:
                _add(facts.self_retained, {kind: kwh // KWH_A_MWH})
            if kind:
                _add(facts.certificates, {kind: kwh // KWH_A_MWH})
            else:
                facts.buyout_kwh += kwh

    def _read_orders(self, keys: list[int]) -> None:
        penalties = Penalty.objects.filter(IN_FORCE, demand__entity__in=keys)
        for entity, year, kwh, paise in self._read(penalties, "demand__entity", "demand__year", "kwh", "paise"):
            _add(self._of(entity, year).facts.penalised_kwh, kwh)
            _add(self._of(entity, year).facts.penalty_paise, paise)
        for entity, year, kwh in self._read(Consent.objects.filter(IN_FORCE, entity__in=keys), "entity", "year", "kwh"):
            _add(self._of(entity, year).facts.consented_kwh, kwh)
        directions, columns = Direction.objects.filter(IN_FORCE, entity__in=keys), ("effect", "percent", "kwh", "paise")
        for entity, year, effect, percent, kwh, paise in self._read(directions, "entity", "year", *columns):
            facts = self._of(entity, year).facts
            facts.target_percent.update(percent)
            _add(facts.certified_kwh if effect == Direction.Effect.CERTIFIED else facts.penalised_kwh, kwh)
            _add(facts.penalty_paise, paise)

    def _read_transfers(self, keys: list[int]) -> None:
        transfers = Transfer.objects.filter(STANDING, Q(giver__in=keys) | Q(taker__in=keys)).order_by("id")
        for row in transfers.values_list("giver", "taker", "year", "category", "kwh"):
            giver, taker, year, key, kwh = row
            _add(self._of(giver, year).facts.transferred_out_kwh, {key: kwh})
            _add(self._of(taker, year).facts.transferred_in_kwh, {key: kwh})
            for side in filter(None, (giver, taker)):
                self._records[side].append(row)

    def extended(self, period: Period, due_on: date) -> "Books":
        """As if this deadline were extended for every entity."""
        self._extended[None, period.year.start_year, period.quarter] = due_on
        return self

    def suppose(self, entity: Entity, period: Period, totals: Any, surplus_is_saleable: bool = False) -> "Books":
        """As if this return were filed and verified."""
        self._of(entity.pk, period.year).filed[period.quarter] = Filed(verified=(totals, surplus_is_saleable))
        return self

    def __iter__(self) -> Iterator[Book]:
        return map(self.book_of, self.entities)

    def book_of(self, entity: Entity) -> Book:
        """Raises InputError where the law or the register would leave a record with no year or category."""
        run = self._obligated_years(entity)
        obligated = [year for year in run if year is not self._beyond]
        if outside := self._found[entity.pk].keys() - {year.start_year for year in obligated}:
            year = FinancialYear(min(outside))
            raise InputError.at("", f"{entity} has records for {year}, and would not be assessed in that year.")
        books = [self._completed(entity, self._of(entity.pk, year)) for year in obligated]
        if books and run[-1] is not self._beyond:
            books[-1].facts.ceases = True
        if entity.opening_kwh or entity.opening_banked_kwh:
            self._check_opening(entity, books)
        return Book(entity, books, self._assessed(entity, [each.facts for each in books]))

    def _assessed(self, entity: Entity, years: list[Facts]) -> list[Assessment]:
        try:
            return assess(self.law, entity.kind, years, entity.opening_kwh, entity.opening_banked_kwh)
        except Unmapped as error:
            year = error.span.first_year
            why = f"{entity} carries something into {year}, so staff must adopt that year's regime with this answer."
            raise Unmapped(error.span, error.old, error.key, why) from None

    def _obligated_years(self, entity: Entity) -> list[FinancialYear]:
        """The latest unbroken run of them."""
        first, last = FinancialYear.of(entity.obligated_from), FinancialYear.of(entity.obligated_until or date.max)
        run: list[FinancialYear] = []
        for year, regime in self._regimes.items():
            if first.start_year <= year.start_year <= last.start_year and not entity.is_exempt_under(regime):
                run = [*run, year] if run and year.years_since(run[-1]) == 1 else [year]
        return run

    def _completed(self, entity: Entity, book: YearBook) -> YearBook:
        facts = book.facts
        if entity.group or entity.commissioning_date:
            facts.group, facts.commissioning_date, _ = entity.standing
        rules = facts.rules_under(self.law, entity.kind)
        counted = {quarter: found for quarter, filed in sorted(book.filed.items()) if (found := filed.counted)}
        for totals, is_saleable in counted.values():
            self._sorters[facts.year.start_year].add(facts, totals)
            facts.surplus_is_saleable = is_saleable  # the last quarter's declaration stands
        if not counted and book.estimate_kwh is not None:
            facts.consumption_kwh, book.is_estimated = book.estimate_kwh, True
        # A revision of one quarter can take away energy that a later quarter has sold.
        if facts.sold_kwh:
            book.oversold = [key for key, sold in facts.sold_kwh.items() if sold > facts.energy_kwh.get(key, 0)]
            facts.sold_kwh.update((key, facts.energy_kwh.get(key, 0)) for key in book.oversold)
        if facts.certified_kwh:
            _add(facts.sold_kwh, facts.certified_kwh)
        is_yearly = WHOLE_YEAR in counted or not (rules.files_quarterly or counted)
        for quarter in (WHOLE_YEAR,) if is_yearly else QUARTERS:
            period, due_on = self._deadline(entity, rules, quarter)
            if entity.obligated_from <= period.last_day and period.first_day <= (entity.obligated_until or date.max):
                filed = book.filed.get(quarter, _NOT_FILED)
                book.calendar.append(Due(period, due_on, filed.stage, filed.latest))
            elif quarter in counted:
                raise InputError.at("", f"{entity} has a return for {period.label}, and would not be obligated then.")
        _check_categories(entity, rules, facts)
        return book

    def _deadline(self, entity: Entity, rules: Rules, quarter: int) -> tuple[Period, date]:
        year = rules.year.start_year
        if (year, quarter, entity.kind) not in self._usual:
            period = Period(rules.year, quarter)
            self._usual[year, quarter, entity.kind] = period, period.usual_due_date(rules)
        period, due_on = self._usual[year, quarter, entity.kind]
        if self._extended:
            for covered in (quarter,) if rules.files_quarterly else (quarter, WHOLE_YEAR):
                due_on = max(due_on, *(self._extended.get((who, year, covered), due_on) for who in (None, entity.pk)))
        return period, due_on

    def _check_opening(self, entity: Entity, books: Sequence[YearBook]) -> None:
        first = books[0].facts.rules_under(self.law, entity.kind) if books else None
        for what, kwh in (("shortfall", entity.opening_kwh), ("surplus", entity.opening_banked_kwh)):
            if kwh and (
                first is None or first.year != entity.opening_year or first.assessed(kwh).keys() - first.percents
            ):
                advice = f"which would no longer fit its first year. Remove that {what} first."
                raise InputError.at("", f"{entity} has an opening {what} for {entity.opening_year}, {advice}")


def book_of(law: Law, entity: Entity) -> Book:
    return next(iter(Books(law, [entity])))


def _add(amounts: dict[str, int], more: Mapping[str, int]) -> None:
    for key, amount in more.items():
        amounts[key] = amounts.get(key, 0) + amount


def _check_categories(entity: Entity, rules: Rules, facts: Facts) -> None:
    """Amounts by category still count where the entity has come to owe the total alone, and the other way round."""
    ordered = {*facts.penalised_kwh, *facts.consented_kwh, *facts.certified_kwh}
    if not ordered <= rules.ordered_keys or (rules.revised and any(rules.revision_problems("", rules.revised))):
        what = "an order for {} in a category"
    elif not {*facts.transferred_in_kwh, *facts.transferred_out_kwh} <= rules.ordered_keys:
        what = "a transfer for {} in a category"
    elif facts.certificates.keys() - rules.certificates.keys() or (facts.buyout_kwh and not rules.buyout_meets):
        what = "a deposit for {} of a type of certificate, or a buyout,"
    elif facts.parts_kwh and facts.parts_kwh.keys() - rules.regime.part_names.keys():
        what = "a return for {} with a part of consumption"
    else:
        return
    raise InputError.at("", f"{entity} has {what.format(facts.year)} that the year would no longer have.")
