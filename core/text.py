"""Turning the bytes of a user's text file into text."""

import codecs
import re
import unicodedata

from core.errors import InputError

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UNSEEN = re.compile(r"[\x00-\x08\x0e-\x1b\x7f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ud800-\udfff\ufeff]")
_DASHES = re.compile(r"[\u2010-\u2015\u2212]")
_WIDE_MARKS = str.maketrans("．，％－＋／：", ".,%-+/:")
_DIGIT = re.compile(r"\d")


def decode(content: bytes) -> str:
    """Read UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark."""
    for encoding in _candidates(content):
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError as error:
            if encoding == "utf-8":
                _refuse_damaged_utf8(content, error.start)
            continue
        if "\0" not in text:
            return text
    raise InputError.at("", "This is not a text file that can be read. Save it as UTF-8 and try again.")


def tidy(text: str) -> str:
    """Text as it looks: single spaces, no invisible marks, and one spelling of each letter."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _UNSEEN.sub("", text))
    return " ".join(text.split())


def plain_figures(text: str) -> str:
    """The digits of any script as 0 to 9, and any dash as a hyphen."""
    if text.isascii():
        return text
    text = text.translate(_WIDE_MARKS)
    return _DASHES.sub("-", _DIGIT.sub(lambda digit: str(int(digit[0])), text))


def folded(text: str) -> str:
    """Only letters, vowel signs and digits, in lower case: for comparing names however they were typed."""
    text = unicodedata.normalize("NFKC", text).casefold()
    return "".join(letter for letter in text if unicodedata.category(letter)[0] in "LMN")


def _candidates(content: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return [encoding]
    if b"\0" in content:
        if content.count(0) * 50 < len(content):  # too few for UTF-16
            raise _unreadable(content, content.index(0))
        # Unmarked UTF-16: digits and punctuation leave zero bytes on one side of each pair.
        return ["utf-16-le" if content[1::2].count(0) >= content[0::2].count(0) else "utf-16-be"]
    return ["utf-8", "cp1252"]


def _refuse_damaged_utf8(content: bytes, first_fault: int) -> None:
    # Windows-1252 accepts nearly any bytes, so it would turn the sound letters into nonsense without a word.
    text = content.decode("utf-8", "replace")
    faults = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", "ignore")) >= 2 * faults:
        raise _unreadable(content, first_fault)


def _unreadable(content: bytes, offset: int) -> InputError:
    line = content.count(b"\n", 0, offset) + 1
    return InputError.at(f"line {line}", "A character here cannot be read. Type it again and save the file as UTF-8.")
