"""A year's compliance, taken up against all its defaulters at once, and the penalties that follow."""

from collections import Counter
from collections.abc import Iterator
from datetime import timedelta
from functools import cached_property
from typing import Any

from django.db.models import F
from django.urls import reverse

from core.accounts.models import User
from core.accounts.roles import OVERSEERS, Role
from core.documents.model import Annexure, Block, Paragraph
from core.errors import InputError, Problem
from core.proceedings.drafts import Draft, Finding, Matter, Passage
from core.proceedings.models import Order, Proceeding
from core.proceedings.subjects import Section, Subject
from core.proceedings.workflow import HEARING, PENDING
from core.units import in_rupees, to_paise, trimmed
from core.years import FinancialYear, today, written
from rpo.engine.case import year_data
from rpo.engine.figures import total
from rpo.engine.penalties import Levy, Scope, Terms, levies
from rpo.engine.regime import Regime
from rpo.engine.vocabulary import to_mwh
from rpo.exports import orders as tables
from rpo.forms.petitions import ScopeForm, TermsForm
from rpo.models import CategoryPosition, Demand, Deposit, Direction, Entity, Penalty, Position, WindowExtension
from rpo.models.deposits import DepositState
from rpo.models.orders import IN_FORCE
from rpo.models.positions import CURRENT, Status
from rpo.selectors.law import regime_of
from rpo.selectors.positions import in_default, positions, with_working
from rpo.services.locks import Shared, take_the_books
from rpo.services.orders import Imposed, raise_demands
from rpo.services.positions import require_current


def _plain(imposed: list[Imposed]) -> list[dict[str, Any]]:
    return [each._asdict() | {"entity": each.entity.name} for each in imposed]


class Compliance(Subject):
    key = "rpo-compliance"
    label = "RPO compliance for a year"
    description = "Give notice to every defaulter and non-filer of a year, and order the penalties."
    series = "RPO"
    opened_by = (Role.STAFF,)
    skips = frozenset({HEARING})
    is_public = False
    all_sections = (
        Section("scope", "Year", Scope, ScopeForm, "Each respondent sees only its own case until the order is issued."),
        Section(
            "terms",
            "Penalties",
            Terms,
            TermsForm,
            "Each shortfall that is neither penalised nor under consent is priced at the rate, unless you say "
            "otherwise.",
            is_working=True,
        ),
    )

    @property
    def year(self) -> FinancialYear:
        return self.said("scope", Scope).year

    @cached_property
    def terms(self) -> Terms:
        return self.said("terms", Terms)

    @cached_property
    def regime(self) -> Regime:
        if regime := regime_of(self.year):
            return regime
        raise InputError.at("year", f"No regime has been adopted for {self.year}.")

    @cached_property
    def positions(self) -> list[Position]:
        of_respondents = positions().filter(year=self.year, entity__organisation__proceedings_against=self.proceeding)
        return list(with_working(of_respondents))

    @property
    def categories(self) -> list[str]:
        """An order may have given a respondent the total alone, where the regime gives that to nobody."""
        own = (key for each in self.positions for key in each.rules.percents)
        return list(dict.fromkeys([*self.regime.assessed_keys, *own]))

    @cached_property
    def levies(self) -> dict[Position, list[Levy]]:
        """The order being amended is set aside, so that its units are decided afresh."""
        amended = Penalty.objects.filter(order=self.proceeding.amends_id or 0).values_list("demand__entity", "kwh")
        cut = Direction.objects.filter(order=self.proceeding.amends_id or 0).values_list("entity", "kwh")
        own = dict(amended) | dict(cut)
        return {
            each: levies(each.assessment, each.entity_id, self.terms, own.get(each.entity_id, {}))
            for each in self.positions
        }

    @cached_property
    def corrected(self) -> Order | None:
        """A corrigendum gives no more time, so the days to pay still run from this earlier order."""
        order, proceeding = None, self.proceeding
        while proceeding.amends and proceeding.amendment == Proceeding.Amendment.CORRIGENDUM:
            order, proceeding = proceeding.amends, proceeding.amends.proceeding
        return order

    def _called(self) -> list[int]:
        chosen, found = self.said("scope", Scope).entities, positions().filter(year=self.year)
        found = found.filter(entity__in=chosen) if chosen else found.filter(in_default(today()))
        return list(found.values_list("entity__organisation", flat=True))

    def matter(self) -> str:
        return f"Compliance with the renewable purchase obligation for {self.year}"

    def problems_in(self, key: str) -> Iterator[Problem]:
        yield from self._scope_problems() if key == "scope" else self._terms_problems()

    def _scope_problems(self) -> Iterator[Problem]:
        earlier = self.proceeding.amends and Compliance(self.proceeding.amends.proceeding).year
        if earlier and earlier != self.year:
            yield Problem("year", f"The order being amended is about {earlier}.")
        elif today() <= self.year.last_day:
            yield Problem("year", f"{self.year} runs until {written(self.year.last_day)}. Give a year that has ended.")
        elif not (earlier or self._called()):
            yield Problem("year", f"No entity is in default for {self.year}.")

    def _terms_problems(self) -> Iterator[Problem]:
        terms, by_entity = self.terms, {each.entity_id: found for each, found in self.levies.items()}
        for key in terms.rupees_per_mwh.keys() - set(self.categories):
            yield Problem(f"rupees_per_mwh.{key}", "The year's regime has no such category.")
        for number, exception in enumerate(terms.exceptions, 1):
            levy = next(
                (each for each in by_entity.get(exception.entity, ()) if each.category == exception.category), None
            )
            if levy is None:
                yield Problem(f"exceptions.{number}.category", "This entity is no respondent, or has no such category.")
            elif levy.kwh > levy.undecided_kwh:
                advice = f"Only {trimmed(to_mwh(levy.undecided_kwh))} MWh is neither penalised nor under consent."
                yield Problem(f"exceptions.{number}.mwh", advice)
            elif exception.rupees is not None and not levy.kwh:
                yield Problem(f"exceptions.{number}.mwh", "An amount needs units to be penalised. Give them.")
        for number, fine in enumerate(terms.fines, 1):
            if fine.entity not in by_entity:
                yield Problem(f"fines.{number}.entity", "This entity is not a respondent.")
            elif self._is_wholly_excused(fine.entity):
                yield Problem(f"fines.{number}.entity", "All its shortfall is under consent, which bars a fine.")
        if not terms.energy_was_available and any(
            each.entity.is_licensee and any(levy.kwh for levy in found) for each, found in self.levies.items()
        ):
            yield Problem("energy_was_available", "To penalise a licensee, record that renewable energy was available.")

    def _is_wholly_excused(self, entity: int) -> bool:
        position = next(each for each in self.positions if each.entity_id == entity)
        every = total(position.assessment.categories.values())
        return 0 < every.consented_kwh == every.shortfall_kwh and position.next_due_on is None

    def saved(self, key: str) -> None:
        if key == "scope":
            earlier = (
                self.proceeding.amends.proceeding.respondents.values_list("pk", flat=True)
                if self.proceeding.amends
                else None
            )
            self.proceeding.respondents.set(self._called() if earlier is None else earlier)

    def petition(self, viewer: User | None) -> list[Block]:
        sees_all = viewer is not None and viewer.has_role(*OVERSEERS)
        own = [
            each
            for each in self.positions
            if sees_all or (viewer and each.entity.organisation_id == viewer.organisation_id)
        ]
        words = (
            f"Today the books show the following for {self.year}. Each respondent may show cause why it should not be "
            "penalised."
        )
        return [Paragraph(text=words), *tables.position_tables(own)]

    def working(self) -> list[Block]:
        return [tables.levies_table(self.levies, self.regime), *tables.position_tables(self.positions)]

    def _levied(self, *, as_cuts: bool) -> dict[Position, list[Levy]]:
        """Those that are paid into the fund, or those that come off a revenue requirement."""
        return {each: own for each, own in self.levies.items() if each.rules.penalty_is_revenue_cut == as_cuts}

    @cached_property
    def imposed(self) -> list[Imposed]:
        fines, payable = Counter[int](), self._levied(as_cuts=False)
        for fine in self.terms.fines:
            fines[fine.entity] += to_paise(fine.rupees)
        every = (Imposed.of(each.entity, payable.get(each, []), fines[each.entity_id]) for each in self.positions)
        return [each for each in every if each.kwh or each.fine_paise]

    @cached_property
    def cuts(self) -> list[Imposed]:
        every = (Imposed.of(position.entity, own, 0) for position, own in self._levied(as_cuts=True).items())
        return [each for each in every if each.kwh]

    def _findings(self) -> Iterator[Finding]:
        clauses, names = self.regime.clauses, self.regime.names
        for position, found in self.levies.items():
            for levy in (each for each in found if each.kwh):
                name = names[levy.category].lower()
                if levy.paise is None:
                    yield Finding(
                        "No penalty rate",
                        f"None is set for {name} in {self.year}. Give one under “Penalties”.",
                        blocks=True,
                    )
                elif levy.is_fixed and levy.paise != levy.by_the_regime_paise:
                    detail = f"{position.entity} is to pay {in_rupees(levy.paise)} on its {name} shortfall"
                    yield Finding("Another amount", f"{detail}, in place of units × rate.", clauses.relaxation)
                elif levy.paise_per_mwh and levy.paise != levy.by_the_regime_paise:
                    detail = f"The {name} rate is {in_rupees(levy.paise_per_mwh)} a MWh"
                    if levy.by_the_regime_paise is None:
                        yield Finding(
                            "A rate fixed by this order", f"{detail}. The regime gives none.", clauses.penalty
                        )
                    else:
                        yield Finding("Another rate", f"{detail}, which is not the regime's.", clauses.relaxation)
        yield from self._doubts()

    def _in_time(self) -> list[int]:
        """It goes by the day of opening, since a draft may not depend on today's date."""
        opened, usual = self.proceeding.filed_on, self.positions[0].rules.window_closes_on if self.positions else None
        if not (opened and usual):
            return []
        extended = set(
            WindowExtension.objects.filter(year=self.year, closes_on__gte=opened).values_list("entity", flat=True)
        )
        return [each.entity_id for each in self.positions if usual >= opened or extended & {None, each.entity_id}]

    def _doubts(self) -> Iterator[Finding]:
        penalised = {each.entity.pk for each in (*self.imposed, *self.cuts) if each.kwh}
        waiting = Deposit.objects.filter(year=self.year, live__state=DepositState.DEPOSITED)
        asking = Proceeding.objects.filter(
            subject="carry-forward", state__in=PENDING, sections__year__year=str(self.year)
        )
        later = Penalty.objects.filter(IN_FORCE, demand__year__gt=self.year)
        made_good = CategoryPosition.objects.filter(
            CURRENT,
            year=self.year.shifted(1),
            brought_forward_kwh__gt=0,
            shortfall_kwh__lte=F("obligation_kwh"),
        )
        doubts = {
            ("Provisional figures", "A return is missing or unverified for"): [
                each.entity_id for each in self.positions if each.outcome == Status.PROVISIONAL
            ],
            ("Deposits not yet decided", "A deposit awaits the State Agency for"): waiting.values_list(
                "entity", flat=True
            ),
            (
                "The window was still open",
                "When this matter was opened, deposits could still be made by",
            ): self._in_time(),
            ("A request for consent is pending", "It is from"): asking.values_list("petitioner__entity", flat=True),
            ("A later year is penalised already", "It may include the same units, carried forward, for"): (
                set(later.values_list("demand__entity", flat=True))
                & {each.entity_id for each in self.positions if each.carried_kwh}
            ),
            ("A shortfall has been made good", "Units carried forward were met in the next year by"): (
                made_good.values_list("position__entity", flat=True)
            ),
        }
        for (title, words), entities in doubts.items():
            concerned = penalised & set(entities)
            if named := [each.entity.name for each in self.positions if each.entity_id in concerned]:
                yield Finding(title, f"{words}: {'; '.join(named)}.")

    def draft(self) -> Draft:
        clauses, terms = self.regime.clauses, self.terms
        whole = sum(sum(each.paise.values()) for each in self.imposed)
        figures = {"year": str(self.year), "regime": self.regime.title, "respondents": f"{len(self.positions):,}"}
        figures |= {
            "total": in_rupees(whole),
            "days": str(terms.days_to_pay),
            "order": f"the order of {written(self.corrected.issued_on)}" if self.corrected else "this order",
            "clause": clauses.penalty or self.regime.title,
        }
        opening = (
            "The Commission has examined compliance for {year} under the {regime}. Entities called on to show cause: "
            "{respondents}. Their positions are in the annexure."
        )
        analysis: list[Matter] = []
        if terms.energy_was_available:
            words = (
                "The Commission finds that renewable energy was available to the licensees that it penalises. {finding}"
            )
            analysis.append(
                Passage("available", "Renewable energy was available", words, {"finding": terms.energy_was_available})
            )
        if carried := tables.carry_note(self.regime):
            analysis.append(Passage("carrying", "Carry-forward", carried))
        operative: list[Matter] = []
        if any(each.kwh for each in self.imposed):
            words = (
                "Under {clause}, each respondent below shall pay its penalty into the fund within {days} days of "
                "{order}. The total is {total}."
            )
            operative = [
                Passage("penalty", "Penalties", words, figures),
                tables.levies_table(self._levied(as_cuts=False), self.regime, caption=""),
            ]
        if self.cuts:
            words = (
                "Under {clause}, the revenue requirement of each licensee below is reduced by its penalty. "
                "The total is {cut}. Nothing of it is paid into the fund."
            )
            cut = in_rupees(sum(sum(each.paise.values()) for each in self.cuts))
            operative += [
                Passage("cut", "Cuts in revenue requirement", words, figures | {"cut": cut}),
                tables.levies_table(self._levied(as_cuts=True), self.regime, caption=""),
            ]
        operative = operative or [Passage("none", "No penalty", "No penalty is imposed for {year}.", figures)]
        if fined := [(each.entity.name, each.fine_paise) for each in self.imposed if each.fine_paise]:
            words = (
                "These fines are imposed under section 142 of the Electricity Act, 2003. "
                "They are not paid into the fund."
            )
            operative += [Passage("fines", "Fines", words), tables.fines_table(fined)]
        return Draft(
            opening=[Passage("opening", "Introduction", opening, figures)],
            analysis=analysis,
            operative=operative,
            annexures=[
                Annexure(
                    title=f"Annexure: positions for {self.year}, before this order",
                    blocks=tables.position_tables(self.positions),
                )
            ],
            findings=list(self._findings()),
            record={
                "terms": terms.to_data(),
                "entities": [{"entity": each.entity.name, **year_data(each.facts)} for each in self.positions],
                "imposed": _plain(self.imposed),
                **({"revenue_cuts": _plain(self.cuts)} if self.cuts else {}),
            },
        )

    def lock(self) -> None:
        respondents = Entity.objects.filter(organisation__proceedings_against=self.proceeding)
        # An amending order also undoes what the earlier ones did, to entities that it may no longer name.
        earlier, keys = self.proceeding.amends, set(respondents.values_list("pk", flat=True))
        if earlier:
            keys.update(Demand.objects.filter(first_order=earlier.first).values_list("entity", flat=True))
            keys.update(Direction.objects.filter(order=earlier).values_list("entity", flat=True))
        take_the_books(*keys, Shared.FUND)
        require_current(respondents)

    def take_effect(self, order: Order) -> None:
        due_on = (self.corrected or order).issued_on + timedelta(self.terms.days_to_pay)
        raise_demands(order, self.year, self.imposed, due_on, self.cuts)

    def links(self, viewer: User) -> list[tuple[str, str]]:
        return [("Demands and dues", reverse("rpo:demands"))] if hasattr(self.proceeding, "order") else []
