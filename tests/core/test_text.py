import pytest

from core.errors import InputError
from core.text import decode, folded, plain_figures, tidy


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_hindi_is_read_in_every_unicode_encoding(encoding):
    assert decode("माह,दर\n2018-04,8.15\n".encode(encoding)) == "माह,दर\n2018-04,8.15\n"


def test_windows_1252_is_read():
    assert decode("Café – “new”".encode("cp1252")) == "Café – “new”"


@pytest.mark.parametrize("stray", [b"\xe9", b"\0"])
def test_a_stray_byte_in_utf8_is_refused_by_line_and_not_read_as_another_encoding(stray):
    with pytest.raises(InputError) as caught:
        decode("Name\nत्रिपुरा राज्य विद्युत निगम\nCaf".encode() + stray + b"\n")
    assert caught.value.problems[0].field == "line 3"


def test_bytes_that_are_not_text_are_refused():
    with pytest.raises(InputError, match="not a text file"):
        decode(bytes(64))


def test_tidy_text_has_single_spaces_and_no_invisible_marks():
    assert tidy("\ufeff Solar\xa0\u200b PV\r\n") == "Solar PV"


def test_hindi_and_bengali_digits_become_plain():
    assert plain_figures("−१२.৩৪") == "-12.34"


def test_folding_ignores_case_and_punctuation_but_keeps_vowel_signs():
    assert folded(" Base_RATE: ") == folded("base rate")
    assert folded("माह") != folded("मह")
