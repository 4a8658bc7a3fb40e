"""Requests that are too large, or that hold what cannot be stored."""

import json

import pytest

from core.errors import InputError
from core.schemas import Schema, parse
from tests.tariffs.cases import REFERENCE

CALCULATOR, MB = "/api/v1/public/calculators/tariff/", 2**20
CASE = REFERENCE["tripura-2015-wind"]["case_by_the_text"]


@pytest.fixture
def send(web):
    return lambda text: web().post(CALCULATOR, text, content_type="application/json")


def test_a_json_body_may_be_five_megabytes_and_no_more(send):
    assert send(json.dumps(CASE).ljust(5 * MB)).status_code == 200
    for size, status in ((5 * MB + 1, 400), (42 * MB, 413)):
        refused = send(json.dumps(CASE).ljust(size))
        assert (refused.status_code, "larger than" in refused.json()["errors"][0]["message"]) == (status, True)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (r'{"a": "\u0000"}', "null character"),
        (r'{"\ud800": 1}', "surrogate"),
        ("[" * 100_000, "nested too deeply"),
        (str([[0] * 50_000] * 2), "at most 100,000 values"),
    ],
    ids=["null", "surrogate", "nesting", "values"],
)
def test_json_that_cannot_be_held_is_explained(send, text, words):
    assert words in send(text).json()["errors"][0]["message"]


def test_a_flood_of_faults_is_cut_short(send):
    errors = send(json.dumps(CASE | {f"key{number}": 1 for number in range(3000)})).json()["errors"]
    assert (len(errors), errors[-1]["message"]) == (1001, "And 2,000 more. Correct those above and try again.")
    with pytest.raises(InputError, match="100,001 faults"):
        parse(Schema, {f"key{number}": 1 for number in range(100_001)})
