"""Who sees what of a proceeding, and what each person can do next."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import django_filters
from django.db.models import Q, QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.urls import reverse

from core.accounts.access import holds
from core.accounts.models import User
from core.accounts.roles import COMMISSION, FILERS, Role
from core.proceedings.actions import ACTIONS, Action
from core.proceedings.models import Comment, Order, Paper, Proceeding, Step
from core.proceedings.subjects import SUBJECTS, Section, Subject, subject_of
from core.proceedings.workflow import PENDING, RESERVED, WITH_STAFF, WORKFLOW, By, State
from core.waiting import Waiting
from core.web.forms import DateInput
from core.years import today, written

MOST_WAITING = 25


def _petitioned_by(user: User) -> Q:
    own = Q(opened_as__in=[role for role in user.roles if role in FILERS], petitioner=user.organisation_id)
    return own | Q(opened_as__in=[role for role in user.roles if role not in FILERS])


def _against(user: User) -> Q:
    """Where staff move to amend an order, its petitioner answers as a respondent does."""
    links = Proceeding.respondents.through.objects.filter(organisation=user.organisation_id)
    amends_own = Q(opened_as=Role.STAFF, petitioner=user.organisation_id, petitioner__isnull=False)
    return Q(pk__in=links.values("proceeding")) | amends_own if user.has_role(*FILERS) else Q(pk__in=[])


def visible_to(user: object) -> QuerySet[Proceeding]:
    seen = Q(is_public=True)
    if isinstance(user, User):
        filed = ~Q(state=State.DRAFT)
        seen |= _petitioned_by(user)
        seen |= filed if user.has_role(*COMMISSION, Role.AUDITOR) else filed & _against(user)
    return Proceeding.objects.filter(seen)


def subjects_for(user: object) -> list[type[Subject]]:
    return [subject for subject in SUBJECTS.values() if holds(user, *subject.opened_by)]


def state_for(user: object, proceeding: Proceeding) -> tuple[str, str]:
    if proceeding.state in RESERVED and not holds(user, *COMMISSION):
        return "reserved", "Reserved for orders"
    return proceeding.state, proceeding.get_state_display()


def parties_to(proceeding: Proceeding) -> QuerySet[User]:
    bodies = [proceeding.petitioner_id, *proceeding.respondents.values_list("pk", flat=True)]
    people = User.objects.holding(*FILERS).filter(organisation__in=bodies)
    return people | User.objects.holding(Role.AGENCY) if proceeding.opened_as == Role.AGENCY else people


class Standing:
    """One person's place in one proceeding. `user` is None for the public."""

    def __init__(self, user: object, proceeding: Proceeding) -> None:
        self.user = user if isinstance(user, User) else None
        self.proceeding, self.subject = proceeding, subject_of(proceeding)

    @cached_property
    def capacities(self) -> set[By]:
        user, proceeding = self.user, self.proceeding
        if user is None:
            return set()
        role = Role(proceeding.opened_as)
        opened = user.has_role(role) and (role not in FILERS or user.organisation_id == proceeding.petitioner_id)
        held = {
            By.MOVER if proceeding.is_suo_motu else By.PETITIONER: opened,
            By.STAFF: user.has_role(Role.STAFF),
            By.MEMBER: user.has_role(Role.MEMBER),
            By.RESPONDENT: Proceeding.objects.filter(_against(user), pk=proceeding.pk).exists(),
        }
        return {capacity for capacity, has in held.items() if has}

    @property
    def is_commission(self) -> bool:
        return holds(self.user, *COMMISSION)

    @property
    def reads_whole_file(self) -> bool:
        return holds(self.user, *COMMISSION, Role.AUDITOR)

    @property
    def is_public(self) -> bool:
        return not (self.capacities or self.reads_whole_file)

    @property
    def is_respondent(self) -> bool:
        return By.RESPONDENT in self.capacities and By.PETITIONER not in self.capacities

    @property
    def sees_working(self) -> bool:
        """Once the order is issued, the order is the record. A fresh calculation could differ from it."""
        return self.is_commission and (self.proceeding.state in PENDING or self.proceeding.state == State.DRAFT)

    @property
    def may_work(self) -> bool:
        drafts_own = self.proceeding.state == State.DRAFT and By.MOVER in self.capacities
        return drafts_own or (By.STAFF in self.capacities and self.proceeding.state in WITH_STAFF)

    @property
    def may_petition(self) -> bool:
        is_theirs = bool(self.capacities & {By.PETITIONER, By.MOVER})
        return is_theirs and self.proceeding.state in (State.DRAFT, State.DEFECTIVE)

    def may_edit(self, section: Section) -> bool:
        return self.may_work if section.is_working else self.may_petition

    @property
    def may_attach(self) -> bool:
        return self.may_petition or (bool(self.capacities - {By.MEMBER}) and self.proceeding.state in PENDING)

    @cached_property
    def drafted_it(self) -> bool:
        return self.user is not None and self.proceeding.drafters.filter(pk=self.user.pk).exists()

    @property
    def actions(self) -> list[Action]:
        possible = WORKFLOW.open_to(self.proceeding.state, self.capacities, self.subject.may_skip)
        barred = {"issue": self.drafted_it, "extend_notice": not self.proceeding.last_date}
        return [ACTIONS[key] for key in possible if not barred.get(key)]

    @property
    def state(self) -> tuple[str, str]:
        return state_for(self.user, self.proceeding)

    @property
    def sections(self) -> list[Section]:
        if self.is_public or self.is_respondent:
            return []
        return [section for section in self.subject.sections if self.is_commission or not section.is_working]

    @property
    def steps(self) -> list[Step]:
        hidden = {"raise_defects", "cure"} if self.is_public or self.is_respondent else set()
        steps = self.proceeding.steps.defer("record").exclude(action__in=hidden)
        return [step for step in steps if self.is_commission or not step.is_internal]

    @property
    def _own_or_shared(self) -> Q:
        own = Q(respondent=self.user.organisation_id) if self.user and self.is_respondent else Q(pk__in=[])
        return Q() if self.reads_whole_file or By.PETITIONER in self.capacities else Q(respondent=None) | own

    @property
    def papers(self) -> QuerySet[Paper]:
        papers = self.proceeding.papers.select_related("upload")
        return papers.none() if self.is_public else papers.filter(self._own_or_shared)

    @property
    def comments(self) -> QuerySet[Comment]:
        comments = self.proceeding.comments.filter(self._own_or_shared)
        return comments if self.reads_whole_file else comments.filter(is_withheld=False)

    @property
    def may_comment(self) -> bool:
        return self.proceeding.takes_comments and (self.proceeding.is_public or self.is_respondent)


def sections_as_filed(proceeding: Proceeding) -> dict[str, Any]:
    """Without what the petitioner has changed since defects were raised."""
    own = {each.key for each in subject_of(proceeding).sections if not each.is_working}
    filed = proceeding.steps.filter(action__in=("file", "cure")).latest("id").record["sections"]
    return {**{key: said for key, said in proceeding.sections.items() if key not in own}, **filed}


def standing_in(user: object, pk: int) -> Standing:
    proceeding = get_object_or_404(visible_to(user).select_related("petitioner"), pk=pk)
    standing = Standing(user, proceeding)
    if proceeding.state == State.DEFECTIVE and not standing.may_petition:
        # For reading only: a service reloads the proceeding when it locks it.
        proceeding.sections = sections_as_filed(proceeding)
    return standing


def working_standing(user: object, pk: int) -> Standing:
    standing = standing_in(user, pk)
    if not standing.sees_working:
        raise Http404("The matter has ended.")
    return standing


def open_for_comment() -> QuerySet[Proceeding]:
    return visible_to(None).filter(state__in=(State.ON_NOTICE, State.HEARD), last_date__gte=today())


def role_to_amend(user: object, order: Order) -> Role | None:
    """The role in which this person may move to amend the order, by their place in the first proceeding."""
    if holds(user, Role.STAFF):
        return Role.STAFF
    first = Standing(user, order.proceeding.original)
    if By.PETITIONER in first.capacities:
        return Role(first.proceeding.opened_as)
    role = first.subject.respondent_reviews_as
    return role if role and first.is_respondent and holds(user, role) else None


def amendments_open_to(user: object, order: Order) -> list[Proceeding.Amendment]:
    if order.replacement or not (role := role_to_amend(user, order)):
        return []
    return list(Proceeding.Amendment) if role == Role.STAFF else [Proceeding.Amendment.REVIEW]


def _subject_choices() -> list[tuple[str, str]]:
    return [(key, subject.label) for key, subject in SUBJECTS.items()]


class ProceedingFilter(django_filters.FilterSet):
    search = django_filters.CharFilter(label="Number or words", method="_search")
    subject = django_filters.ChoiceFilter(choices=_subject_choices, empty_label="All")
    pending = django_filters.ChoiceFilter(
        label="Stage", choices=[("yes", "Pending"), ("no", "Ended")], empty_label="All", method="_pending"
    )

    def _search(self, found: QuerySet[Proceeding], name: str, words: str) -> QuerySet[Proceeding]:
        return found.filter(Q(number__icontains=words) | Q(matter__icontains=words))

    def _pending(self, found: QuerySet[Proceeding], name: str, answer: str) -> QuerySet[Proceeding]:
        pending = Q(state__in=(*PENDING, State.DRAFT))
        return found.filter(pending if answer == "yes" else ~pending)


class OrderFilter(django_filters.FilterSet):
    search = django_filters.CharFilter(label="Number, party or words", method="_search")
    subject = django_filters.ChoiceFilter(choices=_subject_choices, empty_label="All")
    since = django_filters.DateFilter("issued_on", "gte", label="Issued from", widget=DateInput)
    until = django_filters.DateFilter("issued_on", "lte", label="To", widget=DateInput)

    def _search(self, orders: QuerySet[Order], name: str, words: str) -> QuerySet[Order]:
        # Folded here, because SQLite ignores case only in English letters.
        return orders.filter(*(Q(words__contains=word) for word in words.casefold().split()[:10]))


_TASKS = {
    State.DRAFT: "Finish and file",
    State.FILED: "Examine",
    State.DEFECTIVE: "Cure the defects in",
    State.ADMITTED: "Take forward",
    State.ON_NOTICE: "Hear",
    State.HEARD: "Draft the order in",
    State.SENT_BACK: "Revise the draft order in",
    State.PUT_UP: "Decide",
}


def waiting_for(user: User) -> Iterator[Waiting]:
    mine = _petitioned_by(user) & Q(state__in=(State.DRAFT, State.DEFECTIVE))
    mine |= _against(user) & Q(state__in=(State.ON_NOTICE, State.HEARD), last_date__gte=today())
    if user.has_role(Role.STAFF):
        mine |= Q(state__in=WITH_STAFF)
    if user.has_role(Role.MEMBER):
        mine |= Q(state=State.PUT_UP) & ~Q(drafters=user)
    found = list(Proceeding.objects.filter(mine).defer("sections").order_by("id")[: MOST_WAITING + 1])
    for each in found[:MOST_WAITING]:
        replies = each.takes_comments and not user.has_role(*COMMISSION)
        title = f"{'Reply in' if replies else _TASKS[State(each.state)]} {each.number or 'a draft petition'}"
        closes = f" Open until {written(each.last_date)}." if each.takes_comments and each.last_date else ""
        yield Waiting(title, f"{each.matter}.{closes}", each.get_absolute_url(), each.last_date if closes else None)
    if len(found) > MOST_WAITING:
        yield Waiting("More proceedings", "See all that are pending.", f"{reverse('proceedings:list')}?pending=yes")
