"""Applying a regulation's tests of eligibility to a project."""

import operator
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from core.units import trimmed
from tariffs.engine.tariff import compute
from tariffs.norms.project_rules import CONDITIONS, EligibilityTest, ProjectRules
from tariffs.projects.claim import Answers
from tariffs.projects.examination import Plant

SOLAR = ("solar_pv", "rooftop_pv", "solar_thermal")
# The answers that a test reads, where they are not just its own yes or no.
_ANSWERS = {
    "capacity": (),
    "solar_share": (),
    "fossil_fuel": ("fossil_fuel_percent",),
    "cogeneration_output": ("gross_power_mw", "useful_heat_mw", "fuel_energy_mw"),
}
_PASSES = {"at_most": operator.le, "at_least": operator.ge, "above": operator.gt}


@dataclass(frozen=True)
class Result:
    test: str
    clause: str
    found: str
    passed: bool


def tests_for(rules: ProjectRules, technologies: Collection[str]) -> dict[str, EligibilityTest]:
    stated = ((name, rules.eligibility.get(name)) for name in CONDITIONS)
    return {name: test for name, test in stated if test and set(test.technologies) & set(technologies)}


def answers_for(name: str) -> tuple[str, ...]:
    return _ANSWERS.get(name, (name,))


def words_of(name: str, test: EligibilityTest) -> str:
    return CONDITIONS[name].words.format(limit=trimmed(test.limit or 0))


def apply(name: str, test: EligibilityTest, answers: Answers, plants: Sequence[Plant]) -> Result:
    given, words = [getattr(answers, key) for key in answers_for(name)], words_of(name, test)
    if None in given:
        return Result(words, test.clause, "Not answered", False)
    if CONDITIONS[name].passes == "yes":
        return Result(words, test.clause, "Yes" if given[0] else "No", given[0])
    if name == "capacity":
        figure = sum(each.capacity_mw for each in plants if each.subject.tariff_class.technology in test.technologies)
    elif name == "solar_share":
        energy = [(each, compute(each.claimed).years[0].net_generation_mu) for each in plants]
        solar = sum(mu for each, mu in energy if each.subject.tariff_class.technology in SOLAR)
        figure = 100 * solar / sum(mu for _, mu in energy)
    elif name == "cogeneration_output":
        figure = 100 * (given[0] + given[1] / 2) / given[2]
    else:
        figure = given[0]
    # Rounded, so that a figure that is exactly on the limit is not pushed over it by binary fractions.
    passed = _PASSES[CONDITIONS[name].passes](round(figure, 9), test.limit or 0)
    return Result(words, test.clause, f"{trimmed(figure, 3)}{' MW' if name == 'capacity' else '%'}", passed)
