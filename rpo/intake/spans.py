"""The months that a heading or a title speaks of: “Apr-18”, “April to June 2018”, “Q1”, “2018-19”."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise

from core.sheets.reading.cells import Cell, CellError, Yearless, as_text
from core.sheets.reading.dates import MONTH_NAMES, read_month
from core.text import plain_figures
from rpo.intake.months import month_name

Span = tuple[str, ...]  # months in order, like 2018-04

UNKNOWN_YEAR = 1
_NAME = "|".join(sorted(MONTH_NAMES, key=len, reverse=True))
_ORDINALS = {"first": 1, "second": 2, "third": 3, "fourth": 4, "i": 1, "ii": 2, "iii": 3, "iv": 4}
_YEAR = re.compile(
    r"(?:\bf\.?y\.? ?)?(?<![\d/.])(20\d\d)(?:[-/]| - )(?:20)?(\d\d)(?![-/.]?\d)"
    rf"|(?:\bf\.?y\.? ?|(?<![\w/.:-])(?=1[3-9]|[23]))(\d\d)-(\d\d)\b(?![-/.:]\w| (?:{_NAME}))"
    + r"|\bf\.?y\.? ?'?(\d\d)\b(?![-/])"
)
_POINT = re.compile(
    rf"(?<![\w.])(?:(?P<day>\d\d?)(?:st|nd|rd|th)?[ .-]*)?(?P<name>{_NAME})(?![a-z])\.?"
    r"(?:[ ,'’./_-]*(?P<year>20\d\d|\d\d)(?![\d.]\d|\d))?"
    r"|(?<![\w/.-])(?:(?P<date>\d\d?[./-])?(?P<number>0?[1-9]|1[0-2])[./-](?P<full>20\d\d)"
    r"|(?P<iso>20\d\d)-(?P<after>0[1-9]|1[0-2])(?P<on>-\d\d)?)(?![\w/])"
)
_QUARTER = re.compile(
    r"\b(?:q|qtr|quarter)[ .:-]*([1-4]|i{1,3}|iv)\b"
    r"|\b(first|second|third|fourth|[1-4](?=st|nd|rd|th))\w* q(?:uarter|tr)"
)
_JOINS = re.compile(r" ?(?:-|to|till|through|up ?to|से) ?")
_ENDING = re.compile(r"(?:(quarter|qtr)|(half)|year|period)?[ -]*(?:year )?(?:end(?:ed|ing)(?: on)?|up ?to|till) ?$")
_OF_MONTH = re.compile(r"(?:month(?: of)?|for|during|period)\W*$")


def _key(count: int) -> str:
    return f"{count // 12:04d}-{count % 12 + 1:02d}"


def year_of(month: str) -> int:
    """The first year of its financial year."""
    return int(month[:4]) - (int(month[5:]) < 4)


def span_name(span: Span) -> str:
    return " to ".join(dict.fromkeys(map(month_name, (span[0], span[-1]))))


@dataclass(frozen=True)
class Calendar:
    """`year` begins the financial year in which a month's bare name falls."""

    year: int = UNKNOWN_YEAR

    def under(self, titles: Sequence[str]) -> "Calendar":
        """A title may also cite an order of another year, so the period's own year wins if it is there."""
        years = [year_of(month) for title in titles for month in self.find(title, in_title=True)[0][:1]]
        return Calendar(years[0]) if years and self.year not in years else self

    def of_cell(self, cell: Cell) -> Span:
        """Raises CellError unless the whole cell is a month, or a span of them."""
        if isinstance(cell, Yearless) and self.year != UNKNOWN_YEAR:
            count = self._count(cell.moment.month)
            # Typed as Apr-18, it is stored as 18 April of the year in which it was typed.
            if count // 12 in (cell.moment.year, 2000 + cell.moment.day):
                return (_key(count),)
        if isinstance(cell, str) and self._years(cell.lower()) and not (found := self.find(cell))[1]:
            return found[0] if len(cell) > 7 or int(cell[-2:]) > 12 else (f"{read_month(cell):%Y-%m}",)
        try:
            return (f"{read_month(cell):%Y-%m}",)
        except CellError:
            span, rest = self.find(cell) if isinstance(cell, str) else ((), "")
            if rest or not span:
                raise
            return span

    def words(self, cell: Cell) -> str:
        """A heading as text that `find` can read."""
        if isinstance(cell, datetime | Yearless):
            try:
                return month_name(self.of_cell(cell)[0])
            except CellError:
                return f"{cell.moment:%B %d}" if isinstance(cell, Yearless) else as_text(cell)
        return as_text(cell)

    def find(self, text: str, in_title: bool = False) -> tuple[Span, str]:
        """The months named, and the other words. In a title, a lone date or “may” is no month."""
        text = plain_figures(text[:300]).lower().replace("_", " ")
        years = self._years(text)
        own = Calendar(years[0]) if years and self.year not in years else self
        text = _YEAR.sub(lambda each: " " if self._years(each[0]) else each[0], text)
        points = list(_POINT.finditer(text))
        counts = own._counts(text, points, in_title)
        if not counts and (quarter := _QUARTER.search(text)):
            named = quarter[1] or quarter[2]
            start = own._count(4) + 3 * ((_ORDINALS.get(named) or int(named)) - 1)
            counts = range(start, start + 3)
        elif not counts and years:
            counts = range(own._count(4), own._count(4) + 12)
        if not counts:
            return (), text
        rest = _QUARTER.sub(" ", text[: points[0].start()] + " " + text[points[-1].end() :] if points else text)
        return tuple(map(_key, counts)), " ".join(re.sub(r"\(\s*\)", "", rest).split()).strip(" ,:-'")

    def _counts(self, text: str, points: list[re.Match[str]], in_title: bool) -> range:
        dated = [self._dated(each) for each in points]
        year = next((year_of(_key(count)) for count in dated if count), self.year)
        counts = [
            count or Calendar(year)._count(MONTH_NAMES[each["name"]]) for count, each in zip(dated, points, strict=True)
        ]
        for index, (one, other) in enumerate(pairwise(points)):
            if _JOINS.fullmatch(text[one.end() : other.start()]):
                return range(counts[index], min(counts[index + 1] + 1, counts[index] + 36))
        for count, each in zip(counts, points, strict=True):
            if ending := _ENDING.search(text[: each.start()]):
                since_april = (count - 3) % 12 + 1
                return range(count + 1 - (3 if ending[1] else 6 if ending[2] else since_april), count + 1)
        if in_title:
            counts = [
                count
                for count, each in zip(counts, points, strict=True)
                if not (each["day"] or each["date"] or each["on"])
                and (each["name"] != "may" or each["year"] or len(points) > 1 or _is_alone(text, each))
            ]
        is_run = counts and counts == list(range(counts[0], counts[0] + len(counts)))
        return range(counts[0], counts[-1] + 1) if is_run else range(0)

    def _count(self, month: int) -> int:
        return (self.year + (month < 4)) * 12 + month - 1

    @staticmethod
    def _dated(point: re.Match[str]) -> int:
        """Months since the year 0, or 0 if it gives no year."""
        year = point["year"] or point["full"] or point["iso"]
        month = MONTH_NAMES[point["name"]] if point["name"] else int(point["number"] or point["after"])
        return (2000 + int(year) % 100) * 12 + month - 1 if year else 0

    @staticmethod
    def _years(text: str) -> list[int]:
        """FY19 is the year that ends in 2019."""
        ends = ((each[1] or each[3], int(each[2] or each[4] or each[5])) for each in _YEAR.finditer(text))
        pairs = ((int(first) % 100 if first else second - 1, second) for first, second in ends)
        return [2000 + first for first, second in pairs if second == first + 1]


def _is_alone(text: str, point: re.Match[str]) -> bool:
    """The verb is followed by another word."""
    return not re.match(r" [a-z]", text[point.end() :]) or bool(_OF_MONTH.search(text[: point.start()]))
