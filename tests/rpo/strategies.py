"""Random regimes, and random years under them."""

from hypothesis import strategies as st

from core.schemas import parse
from core.years import FinancialYear
from rpo.engine.assessment import Facts
from rpo.engine.law import Law, Span
from rpo.engine.regime import Regime
from rpo.engine.vocabulary import EntityKind

WITHIN = ["sun", "mini", "other"]
KEYS = [*WITHIN, "storage"]
YEARS = list(FinancialYear(2020).through(FinancialYear(2024)))


def some_of(keys):
    return st.lists(st.sampled_from(keys), min_size=1, unique=True)


@st.composite
def surplus_rules(draw, thresholds):
    after = draw(st.booleans())
    return {
        "of": draw(some_of(WITHIN)),
        "meets": draw(some_of(WITHIN)),
        "once_met_percent": draw(st.sampled_from([0, 50, 85])) if thresholds else 0,
        "after_certificates": after,
        "includes_certificates": after and draw(st.booleans()),
        "at_most_percent": draw(st.none() | st.integers(0, 30)),
    }


@st.composite
def regimes(draw, thresholds=True):
    categories = [
        {"key": "sun", "name": "Sun", "technologies": ["solar_pv"]},
        {"key": "mini", "name": "Mini hydro", "technologies": ["small_hydro"]},
        {"key": "other", "name": "Other"},
        {"key": "storage", "name": "Storage", "technologies": ["storage"], "outside_total": True},
    ]
    return {
        "slug": "random",
        "title": "Random",
        "categories": categories,
        "exclusions": [{"key": "waste_heat", "percent": draw(st.sampled_from([100, 50, "33.3333"]))}],
        "targets": [{"year": "2020-21", "percent": {key: draw(st.integers(1, 15)) for key in KEYS}}],
        "total_only_for": draw(st.sampled_from([[], ["captive"]])),
        "surplus": draw(st.lists(surplus_rules(thresholds), max_size=3)),
        "surplus_carried_years": draw(st.integers(0, 2)),
        "certificates": [{"key": key, "name": key, "meets": draw(some_of(KEYS))} for key in ("a", "b")],
        "buyout_meets": draw(some_of(KEYS)),
        "carried_without_consent_for": ["distribution_licensee"],
    }


@st.composite
def histories(draw, thresholds=True):
    """A law that changes in the third year, and five years in which the entity's kind may change too."""
    law = Law([Span(year, parse(Regime, draw(regimes(thresholds)))) for year in (YEARS[0], YEARS[2])])

    def amounts(most, keys=KEYS):
        return draw(st.dictionaries(st.sampled_from(keys), st.integers(0, most)))

    def facts(year):
        return Facts(
            year,
            draw(st.integers(50_000, 100_000)),
            amounts(30_000),
            certificates=amounts(9, ["a", "b"]),
            buyout_kwh=draw(st.integers(0, 3000)),
            parts_kwh=amounts(25_000, ["waste_heat", "nuclear"]),
            transferred_in_kwh=amounts(3000),
            transferred_out_kwh=amounts(3000),
            kind=draw(st.sampled_from(list(EntityKind))),
        )

    return law, list(map(facts, YEARS))
