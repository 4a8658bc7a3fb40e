"""Sound case files, damaged at random, are either used or refused in words. FUZZ_EXAMPLES makes a longer search."""

import json
import os
from contextlib import suppress
from copy import deepcopy
from random import Random

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from core import datafiles
from core.errors import InputError
from core.schemas import parse
from rpo.engine import case as rpo
from rpo.engine.regime import Regime
from rpo.engine.vocabulary import EntityKind
from rpo.exports.regimes import regime_tables, rule_facts
from rpo.exports.working import notes_on, working_table
from rpo.regimes import shipped_regimes
from tariffs.engine.case import Case
from tariffs.engine.tariff import compute
from tariffs.norms.resolve import Basis, ClassInYear
from tariffs.norms.schema import RegulationFile
from tariffs.norms.shipped import shipped_regulations
from tests.rpo.books import REFERENCE
from tests.tariffs import cases

EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", 100))
ODD = [
    *(None, True, [], {}, [[]], [None], {"": None}, {"1": {}}, {"0": 1, "²": 2}),
    *(0, -1, 1, 2, 100, 0.5, 99.999999, 1e-9, 5e-324, 1e12, 1e308, 2**63, 10**400, float("inf"), float("nan")),
    *("", " ", "\0", "\ud800", "x" * 3000, "१२", "²", "1e999", "1e-999999", "1_0", "total", "0000-01", "2099-00"),
    *("9999-12-31", "2018-02-30"),
]
MARKS = [b"\xff", b"\0", b"\n", b"\t", b"{", b"[", b'"', b": ", b"? ", b"- ", b"&a ", b"*a ", b"<<: ", b"= ", b"---\n"]
TAGS = [f" !!{name} ".encode() for name in ("bool", "int", "binary", "set", "omap", "pairs", "map", "seq", "timestamp")]


def tariff_case(data):
    datafiles.to_json(compute(parse(Case, data)).to_data())


def regulation(data):
    file = parse(RegulationFile, data)
    datafiles.to_yaml(file.to_data())
    for tariff_class in file.classes:
        for year in (file.first_year, file.last_year):
            with suppress(InputError):
                compute(ClassInYear(file, tariff_class, year).on_basis(Basis.NOTIFIED).case)


def rpo_case(data):
    assessments = rpo.assess_case(parse(rpo.EntityCase, data), shipped_regimes())
    datafiles.to_json(rpo.result_data(assessments))
    for each in assessments:
        "\n".join(notes_on(each)).encode()
        list(working_table(each).written())


def regime(data):
    read = parse(Regime, data)
    rule_facts(read)
    regime_tables(read)
    years = [{"year": str(target.year), "consumption_mwh": 1000} for target in read.targets[:2]]
    for kind in EntityKind:
        rpo_case({"entity_kind": kind, "regime": data, "years": years})


SOUND = {
    tariff_case: [each["case_by_the_text"] for each in cases.REFERENCE.values()],
    # One class at a time keeps each file quick to read.
    regulation: [
        file.to_data() | {"classes": [each.to_data()]} for file in shipped_regulations() for each in file.classes
    ],
    rpo_case: [each["case"] for each in json.loads((REFERENCE / "rpo-cases.json").read_text())],
    regime: [each.to_data() for each in shipped_regimes().values()],
}


def places_in(node):
    for key in list(node) if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else ():
        yield node, key
        yield from places_in(node[key])


def with_other_values(document, random):
    document = deepcopy(document)
    for _ in range(random.choice([1, 1, 2, 3])):
        places = list(places_in(document))
        (node, key), (other, other_key) = random.choice(places), random.choice(places)
        match random.choice(["odd", "odd", "odd", "borrowed", "removed", "repeated"]):
            case "odd":
                node[key] = deepcopy(random.choice(ODD))
            case "borrowed":
                node[key] = deepcopy(other[other_key])
            case "removed":
                del node[key]
            case _ if isinstance(node, list):
                node.append(deepcopy(node[key]))
            case _:
                node[str(random.choice([other_key, *ODD]))] = node.pop(key)
    return json.dumps(document).encode()


def with_other_bytes(document, random):
    content = bytearray(random.choice([datafiles.to_json, datafiles.to_yaml])(document).encode())
    for _ in range(random.choice([1, 1, 2, 3])):
        start = random.randrange(len(content))
        if random.choice([True, False]):
            start = content.find(b": ", start) + 1
        content[start : start + random.choice([0, 0, 1, 9])] = random.choice([*MARKS, *TAGS, random.randbytes(1)])
    return bytes(content)


@pytest.mark.parametrize("damage", [with_other_values, with_other_bytes])
@pytest.mark.parametrize("use", SOUND)
def test_a_damaged_file_is_used_or_refused_in_words(use, damage):
    use(SOUND[use][0])

    @settings(max_examples=EXAMPLES, phases=[Phase.generate])
    @given(st.integers(0, 2**32).map(Random))
    def check(random):
        content = damage(random.choice(SOUND[use]), random)
        try:
            use(datafiles.read(content))
        except InputError as error:
            str(error).encode()  # it must be fit to print

    check()
