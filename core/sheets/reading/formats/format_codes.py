"""Taking apart a number format such as `[>=1000]#,##0.0, "MWh";0 "kWh"`."""

import operator
import re
from dataclasses import dataclass
from typing import Self

MAX_CODE = 255  # Excel's own

_TOKEN = re.compile(r'"[^"]*"?|[\\_*].|\[[^\]]*\]|general|(?<=[0#?.])e[+-][0#]+|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?\d+(?:\.\d+)?(?:e[+-]?\d+)?)\]", re.IGNORECASE)
_COMPARE = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_DIGITS = ("0", "#", "?", "general", "@")
_CURRENCY = re.compile(r"(?:rs|re|inr|usd|us|eur|gbp|rupees?|रु|रू|रुपये|টাকা|টা)\W*", re.IGNORECASE)
_DRESSING = " ()[]-+:$€£¥₹₨৳`"


@dataclass(frozen=True)
class Section:
    """How one range of numbers is shown."""

    condition: tuple[str, float] | None = None
    has_digits: bool = False
    before: str = ""
    after: str = ""
    power: int = 0  # the figure shown is the stored one divided by ten to this power
    places: int = 0
    percents: int = 0
    is_coloured: bool = False

    @classmethod
    def of(cls, tokens: list[str]) -> Self:
        condition = next(((found[1], float(found[2])) for each in tokens if (found := _CONDITION.match(each))), None)
        is_coloured = any(re.match(r"\[(?!\$|dbnum|natnum)[a-z]", token, re.IGNORECASE) for token in tokens)
        tokens = [token for token in tokens if token == "," or _literal(token)]
        digits = [index for index, token in enumerate(tokens) if token.lower() in _DIGITS]
        if not digits:
            return cls(condition, before="".join(map(_literal, tokens)))
        first, end = digits[0], digits[-1] + 1
        while tokens[end : end + 1] in ([","], ["."]):
            end += 1
        # A comma with no digit after it, or just before the point, divides by a thousand.
        shape = "".join(map(_shape, tokens[first - (tokens[first - 1 : first] == ["."]) : end]))
        power = 3 * sum(map(len, re.findall(r",+(?=\.|$)", shape)))
        places = shape.partition(".")[2].count("0")
        if "." not in shape and (places := shape.partition("·")[2].count("0")):
            power += places  # the way to show lakhs and crores: a point that is only a letter
        before, after = ("".join(map(_literal, part)) for part in (tokens[:first], tokens[end:]))
        return cls(condition, True, before.removesuffix("."), after, power, places, tokens.count("%"), is_coloured)

    @property
    def words(self) -> str:
        """What is shown beside the figure, apart from signs, brackets and the currency."""
        parts = (" ".join(part.split()).strip(_DRESSING) for part in (self.before, self.after.replace("/-", "")))
        return " ".join(_balanced(part) for part in parts if _has_letters(part) and not _CURRENCY.fullmatch(part))

    @property
    def adds_digits(self) -> bool:
        """As `0",000"` does."""
        after = self.after if self.places else re.sub(r"^\.0+", "", self.after)
        return bool(re.match(r"[,.]?\d", after)) or (self.before[-1:].isdecimal() and not _has_letters(self.before))

    def holds(self, value: float) -> bool:
        return not self.condition or bool(_COMPARE[self.condition[0]](value, self.condition[1]))

    def shown(self, value: float) -> str:
        figure = f"{value * 100.0**self.percents / 10.0**self.power:,.{self.places}f}" if self.has_digits else ""
        return " ".join(f"{self.before}{figure}{self.after}".split())


def sections_of(code: str) -> list[Section]:
    """The sections for numbers. One for text is left out."""
    parts = _parts(code)
    if len(parts) > 1 and "@" in parts[-1]:
        parts.pop()
    if len(parts) == 1 and all(token.startswith("[") for token in parts[0]):
        parts[0].append("General")  # only a colour or a locale
    return [Section.of(tokens) for tokens in parts[:3]]


def text_section_of(code: str) -> Section | None:
    parts = _parts(code)
    return Section.of(parts[-1]) if len(parts) > 3 or "@" in parts[-1] else None


def _parts(code: str) -> list[list[str]]:
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:MAX_CODE]):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    return parts


def _literal(token: str) -> str:
    if token[0] == '"':
        return token.strip('"')
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]
    if len(token) > 1 and (token[0] in "[_*" or token[1] in "+-") and token[0] != "\\":
        return ""  # a colour, a condition, padding or an exponent
    return token.removeprefix("\\")


def _shape(token: str) -> str:
    if token in (",", "."):
        return token
    return "0" if token.lower() in _DIGITS else "·" if _literal(token).strip() == "." else " "


def _has_letters(text: str) -> bool:
    return any(map(str.isalpha, text)) or "000" in text


def _balanced(text: str) -> str:
    """Stripping an accountant's brackets also takes the last of “MU (net)”."""
    return text + ")" * (text.count("(") - text.count(")"))
