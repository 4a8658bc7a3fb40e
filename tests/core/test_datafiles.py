import pytest
from hypothesis import given
from hypothesis import strategies as st

from core import datafiles
from core.errors import InputError


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("text", ['{\r\n\t"name": "Café", "years": 10}', "name: Café\nyears: 010\n"])
def test_json_and_yaml_read_the_same_however_they_are_saved(text, encoding):
    assert datafiles.read(text.encode(encoding)) == {"name": "Café", "years": 10}


def test_yaml_leaves_times_and_dates_as_text():
    assert datafiles.read(b"a: 1:30\nb: 2018-02-31\n1: 2.5") == {"a": "1:30", "b": "2018-02-31", "1": 2.5}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b'{"a": 1, "a": 2}', "a: This key is given twice"),
        (b"a: 1\na: 2", "a: This key is given twice"),
        (b"a: &x [1]\nb: *x", "aliases"),
        (b"a: !!python/name:os.getcwd", "tags"),
        (b"a: !!bool maybe", "tags"),
        (b"a: [1", "not valid JSON or YAML"),
        (rb'{"a": "\ud800"}', "surrogate"),
        (rb'{"\ud800": 1, "\ud800": 2}', "surrogate"),
        (rb'a: "\0"', "null character"),
        (b'{"a": 1\n"b": 2}', "line 2"),
        (b"[1, 2]", "keys and their values"),
        (b"", "keys and their values"),
        (b"[" * 5000, "not a JSON or YAML file"),
        (b" " * 1_000_001, "larger than 1 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_faulty_file_is_explained(content, message):
    with pytest.raises(InputError, match=message):
        datafiles.read(content)


@given(st.binary(max_size=60) | st.text("ab1: -[]{}\"'!&*?|>\n.=<", max_size=30).map(str.encode))
def test_any_bytes_give_data_or_an_explanation(content):
    try:
        outcome = datafiles.read(content)
    except InputError as error:
        outcome = error.problems[0].message
    assert isinstance(outcome, dict | str)
