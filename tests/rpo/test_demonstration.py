"""The demonstration holds the cases that it is there to show. Its books are read in a process of their own."""

import json
import sys
from collections import defaultdict

import pytest

from rpo.models import Direction, Return, Transfer
from rpo.selectors.law import adoptions
from rpo.selectors.positions import positions, with_working
from rpo.selectors.returns import Filing
from tests.journeys.conftest import copy_of_the_demonstration
from tests.servers import run

FIGURES = ("surplus", "sold", "transferred_in", "transferred_out", "bought", "self_retained", "buyout", "penalised")


def short(entity):
    return entity.name.removeprefix("Example ").removesuffix(" Limited")


def print_the_books():
    """`marks` holds, for each entity and year, its status and a word for everything that the year has."""
    marks, doubts = defaultdict(set), []
    for each in with_working(positions()):
        figures = [name for name in FIGURES if getattr(each, f"{name}_kwh")]
        left_out = [f"less {part.key}" for part in each.assessment.parts if part.percent]
        marks[f"{short(each.entity)} {each.year}"] |= {each.outcome, *figures, *left_out}
    for filed in Return.objects.all():
        own = marks[f"{short(filed.entity)} {filed.year}"]
        for line in filed.lines:
            own |= {"filed", line.item, line.technology or "", *line.to_data()}
        doubts += [
            each.message for _, each in Filing(filed.by, filed.entity, filed.period).expected.doubts(filed.lines)
        ]
    for each in Direction.objects.all():
        marks[f"{short(each.entity)} {each.year}"].add(f"order: {each.effect}")
    for each in Transfer.objects.exclude(elsewhere="").exclude(evidence=None):
        marks[f"{short(each.giver)} {each.year}"].add("another State")
    books = {
        "regimes": {str(each.first_year): each.regime.slug for each in adoptions()},
        "names": sorted({each.entity.name for each in positions()}),
        "marks": {key: sorted(each) for key, each in marks.items()},
        "doubts": doubts,
    }
    json.dump(books, sys.stdout)


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return copy_of_the_demonstration(tmp_path_factory)


@pytest.fixture(scope="module")
def books(home):
    done = run(home, "shell", "--demo", "-v", "0", "-c", f"from {__name__} import print_the_books; print_the_books()")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_thirty_fictional_entities_live_through_four_regimes(books):
    assert books["regimes"] == {
        "2018-19": "tripura-2015",
        "2020-21": "national-2018",
        "2022-23": "national-2022",
        "2024-25": "rco-2025-hilly",
    }
    assert [name.split()[0] for name in books["names"]] == ["Example"] * 30


CASES = {
    "Cement Works 2018-19": {"carried", "bought"},
    "Steel Rolling Mills 2018-19": {"penalised"},
    "Power Distribution Company 2021-22": {"less large_hydro", "carried"},
    "Power Distribution Company 2023-24": {"storage", "compliant"},
    "Power Distribution Company 2025-26": {"less nuclear", "many_plants", "deemed", "wind_solar_hybrid", "storage"},
    "Integrated Steel 2025-26": {
        *("fossil_generation", "open_access_purchase", "licensee_supply", "renewable_energy_used", "sales"),
        *("less licensee_supply", "less waste_heat", "less auxiliary", "less fossil_cogeneration", "compliant"),
    },
    "Aluminium 2025-26": {"less aluminium_smelter", "transferred_in", "compliant"},
    "Ferro Alloys 2025-26": {"transferred_out", "surplus"},
    "Tea Estates 2025-26": {"transferred_out", "another State"},
    "Sugar Mills 2025-26": {f"order: {Direction.Effect.CERTIFIED}", "sold", "surplus"},
    "Hills Electricity Supply 2025-26": {f"order: {Direction.Effect.TARGET}", "compliant"},
    "Paper Mills 2025-26": {"self_retained", "compliant"},
    "Glass Works 2025-26": {"bought", "compliant"},
    "Fertiliser Works 2025-26": {"buyout", "green_ammonia", "compliant"},
    "Plastics 2025-26": {"open"},
}


@pytest.mark.parametrize("case", CASES)
def test_it_holds_each_case(books, case):
    assert CASES[case] <= set(books["marks"][case])


def test_most_comply_in_2025_26_and_one_never_files(books):
    year = {key: marks for key, marks in books["marks"].items() if key.endswith("2025-26")}
    assert 20 < sum("compliant" in marks for marks in year.values()) < len(year)
    assert [key for key, marks in year.items() if "filed" not in marks] == ["Jute Mills 2025-26"]


def test_no_return_draws_a_warning(books):
    assert books["doubts"] == []


def test_it_verifies(home):
    done = run(home, "verify", "--demo")
    assert done.returncode == 0, done.stdout + done.stderr
