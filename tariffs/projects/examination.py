"""A petition's plants as claimed, by the norms, and as admitted."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from core.errors import InputError, Problem
from core.schemas import flattened
from core.years import FinancialYear
from tariffs.engine.case import Case, input_keys
from tariffs.engine.checks import Comparison, compare_with_norms, walk
from tariffs.engine.inputs import SETTINGS, Input, input_for, label_of, position
from tariffs.engine.plan import MISSING, plan_for
from tariffs.engine.tariff import Tariff, compute
from tariffs.norms.resolve import Assumption, ClassInYear, Origin, SourcedCase, case_from, inputs_read
from tariffs.norms.schema import RegulationFile
from tariffs.projects.claim import DERIVED, Admitted, PlantCosts, Project

# Where a regulation is silent on these, the method itself is the norm.
METHOD_KEYS = (
    "discount_rate_percent",
    "later_depreciation_percent",
    "conventions.loan_repayment",
    "conventions.depreciation_base",
    "conventions.receivables",
    "conventions.discounting",
    *SETTINGS,
)
_BENEFIT_KEYS = tuple(f"accelerated_depreciation.{key}" for key in ("first_year", "discount_factors", "energy_mu"))
_BY_HEAT = ("fuel.heat_rate_kcal_per_kwh", "fuel.gcv_kcal_per_kg")
_BY_WEIGHT = ("fuel.consumption_kg_per_kwh",)


def year_of_norms(regulation: RegulationFile, project: Project) -> FinancialYear:
    """The year of commissioning or, if the regulation does not apply then, the nearest in which it does."""
    year = max(regulation.year_of(project.commissioning_date), regulation.first_year)
    return year if regulation.applies_in(year) else regulation.last_year


@dataclass(frozen=True)
class Plant:
    """A project, or one part of a hybrid. `debt_percent` is the project's actual share of debt."""

    subject: ClassInYear
    project: Project
    capacity_mw: float
    costs: PlantCosts | None = None
    debt_percent: float = 0
    inputs: Mapping[str, Any] = field(default_factory=dict)
    admitted_costs: Mapping[Any, Admitted] = field(default_factory=dict)
    admitted_inputs: Mapping[str, Any] = field(default_factory=dict)

    @property
    def slug(self) -> str:
        return self.subject.tariff_class.slug

    @property
    def name(self) -> str:
        return self.subject.tariff_class.name

    @cached_property
    def _read_norms(self) -> tuple[dict[str, Assumption], list[Problem]]:
        return self.subject.read_norms()

    @property
    def sources(self) -> dict[str, Assumption]:
        return {key: each for key, each in self._read_norms[0].items() if key not in DERIVED[:2]}

    @property
    def own_inputs(self) -> set[str]:
        """The keys of the inputs that the method's lines read, whether or not this class has norms for them."""
        return inputs_read(self.sources) & self.subject.regulation.method_inputs.keys()

    @cached_property
    def set_aside(self) -> set[str]:
        """The norms that the method does without. They are known before any claim is."""
        stated = {key: value for key, value in self.norms.items() if value is not None}
        try:
            return plan_for(dict.fromkeys(self.own_inputs, 1) | stated, input_keys()).set_aside
        except InputError:
            return set()

    def input_for(self, key: str) -> Input:
        return self.sources[key].input if key in self.sources else self.subject.regulation.input_for(key)

    @property
    def unworkable_norms(self) -> list[Problem]:
        return self._read_norms[1]

    @cached_property
    def norms(self) -> dict[str, Any]:
        """Equity above the norm counts as loan. Below it, the actual equity is the norm."""
        stated = {key: input_for(key).as_held(each.value) for key, each in self.sources.items()}
        has_benefit = any(key.startswith("accelerated_depreciation") for key in (*stated, *flattened(self.inputs)))
        method = {key: input_for(key).default for key in (*METHOD_KEYS, *(_BENEFIT_KEYS if has_benefit else ()))}
        return method | stated | {"debt_percent": max(stated.get("debt_percent", 0), self.debt_percent)}

    def _capital(self, total_lakh: float, subsidy_lakh: float) -> dict[str, float]:
        return {
            "capital_cost_lakh_per_mw": round(total_lakh / self.capacity_mw, 9),
            "capital_subsidy_lakh_per_mw": round(subsidy_lakh / self.capacity_mw, 9),
        }

    @cached_property
    def claimed(self) -> Case:
        """Without costs, a stand-in lets the other inputs be checked."""
        typed = {key: value for key, value in flattened(self.inputs).items() if value is not None}
        other_way = _BY_HEAT if _BY_WEIGHT[0] in typed else _BY_WEIGHT if typed.keys() & set(_BY_HEAT) else ()
        norms = {key: value for key, value in self.norms.items() if key not in other_way and value is not None}
        capital = self._capital(self.costs.total, self.costs.subsidy_lakh) if self.costs else self._capital(1000, 0)
        own = {"capacity_mw": self.capacity_mw, "commissioning_date": self.project.commissioning_date}
        values = norms | typed | capital | own | {"debt_percent": self.debt_percent}
        unnormed = {
            key: Assumption(key, None, Origin.ADMITTED, described=self.input_for(key)) for key in self.own_inputs
        }
        return case_from(values, unnormed | self.sources)

    def claimed_lakh(self, head: Any) -> float:
        costs = self.costs or PlantCosts.model_construct()
        return costs.subsidy_lakh if head == "subsidy" else costs.lakh.get(head, 0)

    def admitted_lakh(self, head: Any) -> float:
        return self.admitted_costs[head].lakh if head in self.admitted_costs else self.claimed_lakh(head)

    @property
    def admitted_total_lakh(self) -> float:
        return sum(map(self.admitted_lakh, self.costs.lakh if self.costs else ()))

    def cost_problems(self) -> Iterator[Problem]:
        for head, admitted in self.admitted_costs.items():
            if admitted.lakh > self.claimed_lakh(head) and head != "subsidy":
                yield Problem(f"{head}.lakh", "More cannot be admitted than is claimed.")
            elif admitted.lakh != self.claimed_lakh(head) and not admitted.reason:
                yield Problem(f"{head}.reason", "Give the reason for differing from the claim.")
        if self.admitted_lakh("subsidy") >= self.admitted_total_lakh:
            yield Problem("subsidy.lakh", "The admitted cost must be more than the subsidy.")

    @cached_property
    def before_relaxation(self) -> Case:
        """Admitted costs, the norm wherever there is one, and otherwise the claim."""
        case = self.claimed.changed(self._capital(self.admitted_total_lakh, self.admitted_lakh("subsidy")))
        steps = walk(case, {key: value for key, value in self.norms.items() if key not in DERIVED})
        return steps[-1][1] if steps else case

    @cached_property
    def admitted(self) -> Tariff:
        return compute(self.before_relaxation.changed(self.admitted_inputs))

    @cached_property
    def comparison(self) -> Comparison:
        return compare_with_norms(self.admitted.case, self.norms)

    @cached_property
    def sourced(self) -> SourcedCase:
        sources = {}
        for key, value in self.admitted.case.values.items():
            norm = self.sources.get(key)
            if norm and (value == self.norms[key] or key in DERIVED):
                sources[key] = replace(norm, value=value, origin=Origin.ADMITTED if key in DERIVED else norm.origin)
            elif norm:
                sources[key] = replace(norm, value=value, origin=Origin.RELAXED, working=[], replaces=self.norms[key])
            elif value != input_for(key).default or key == "capacity_mw":
                sources[key] = Assumption(key, value, Origin.ADMITTED, described=self.input_for(key))
        return SourcedCase(self.admitted.case, sources)

    def keys(self, *, admitted: bool) -> list[str]:
        """Every input that is claimed, normed or admitted, in the order of an annexure."""
        cases = [self.claimed, *([self.admitted.case] if admitted else [])]
        said = {key for case in cases for key, value in case.values.items() if value != input_for(key).default}
        return sorted((said | set(self.sources)) - set(DERIVED[:2]), key=position)

    def input_problems(self, *, admitted: bool) -> Iterator[Problem]:
        if not admitted and "debt_percent" in self.inputs:
            yield Problem("debt_percent", "This follows from the financing. Leave it out.")
        given = flattened(self.inputs).keys() | self.sources.keys()
        if lacking := sorted(self.own_inputs - given):
            yield from (
                Problem(key, f"There is no norm for “{self.input_for(key).label}”. Give a value.") for key in lacking
            )
            return
        try:
            _ = self.admitted if admitted else self.claimed
        except InputError as error:
            for each in error.problems:
                is_missing = each.message == MISSING
                no_norm = f"There is no norm for “{label_of(each.field)}”. Give a value."
                yield Problem(each.field, no_norm if is_missing else each.message)
