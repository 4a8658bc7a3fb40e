"""Charts as inline SVG, drawn by pygal and coloured by the site's stylesheet. A page puts a table beside each."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any
from xml.etree import ElementTree

import pygal
from django.utils.safestring import SafeString, mark_safe
from pygal.style import Style

from core.units import trimmed

pygal.etree.etree.to_etree()  # the same tree whether or not lxml is installed

_WIDTH = 900
_ROW_HEIGHT = 30


@dataclass(frozen=True)
class Chart:
    title: str
    svg: SafeString
    legend: Sequence[str]
    kind: str


def stacked_columns(title: str, labels: Sequence[str], series: Mapping[str, Sequence[float]], x: str, y: str) -> Chart:
    chart = pygal.StackedBar(_config(x, y), x_labels=labels)
    return _drawn(title, chart, series, "stacked")


def diverging_bars(title: str, labels: Sequence[str], series: Mapping[str, Sequence[float]], x: str) -> Chart:
    """Bars to either side of zero, the first label at the top."""
    chart = pygal.HorizontalStackedBar(_config(x), x_labels=labels[::-1], height=80 + _ROW_HEIGHT * len(labels))
    return _drawn(title, chart, {name: values[::-1] for name, values in series.items()}, "diverging")


def waterfall(title: str, levels: Sequence[tuple[str, float]], x: str) -> Chart:
    """Each bar runs from the level before it to its own. The first and last are the two ends, drawn as marks."""
    values = [value for _, value in levels]
    reach = max(max(values) - min(values), 0.02)
    mark, floor = reach / 150, min(values) - reach / 5
    lift, ends, rises, falls = [], [], [], []
    for index, (before, after) in enumerate(zip([values[0], *values], values, strict=False)):
        is_end = index in (0, len(values) - 1)
        lift.append(after - mark if is_end else min(before, after))
        ends.append(2 * mark if is_end else 0)
        rises.append(0 if is_end else max(after - before, 0))
        falls.append(0 if is_end else max(before - after, 0))
    chart = pygal.HorizontalStackedBar(
        _config(x),
        x_labels=[label for label, _ in levels][::-1],
        height=80 + _ROW_HEIGHT * len(levels),
        range=(floor, max(values) + reach / 5),
        zero=0,
    )
    series = {"Lowers the tariff": falls, "Raises the tariff": rises, "Tariff": ends}
    drawn = _drawn(title, chart, {name: row[::-1] for name, row in ({"": lift} | series).items()}, "waterfall")
    return Chart(title, drawn.svg, ["", *series], drawn.kind)


def lines(title: str, series: Mapping[str, Sequence[tuple[float, float]]], x: str, y: str) -> Chart:
    """Each point is (x, y)."""
    return _drawn(title, pygal.XY(_config(x, y), x_value_formatter=trimmed, show_dots=False), series, "lines")


def histogram(title: str, series: Mapping[str, Sequence[tuple[float, float, float]]], x: str, y: str) -> Chart:
    """Each bar is (height, from, to)."""
    return _drawn(title, pygal.Histogram(_config(x, y), x_value_formatter=trimmed), series, "histogram")


def _config(x_title: str, y_title: str | None = None) -> Any:
    return pygal.Config(
        width=_WIDTH,
        height=360,
        x_title=x_title,
        y_title=y_title,
        value_formatter=trimmed,
        show_legend=False,  # an HTML legend wraps on a narrow screen
        truncate_label=-1,
        margin=12,
        max_scale=8,
        css=[],
        js=[],
        style=Style(label_font_size=13, major_label_font_size=13, title_font_size=13),
    )


def _drawable(value: Any) -> Any:
    """Pygal never finishes an axis whose ends differ only by rounding error, so that error is taken off."""
    if isinstance(value, tuple):
        return tuple(map(_drawable, value))
    return round(float(f"{value:.10g}"), 10) if isinstance(value, float) else value


def _drawn(title: str, chart: Any, series: Mapping[str, Sequence[Any]], kind: str) -> Chart:
    for name, values in series.items():
        chart.add(name, [_drawable(value) for value in values])
    root = chart.render_tree()
    for parent in list(root.iter()):
        for child in list(parent):
            # Pygal's scripts, styles and tooltip data would triple the size, and the page uses none of them.
            if (
                not isinstance(child.tag, str)
                or child.tag in ("defs", "desc", "title")
                or "overlay" in child.get("class", "")
            ):
                parent.remove(child)
    root.attrib = {"viewBox": root.get("viewBox"), "role": "img", "aria-label": title}
    return Chart(title, mark_safe(ElementTree.tostring(root, encoding="unicode")), list(series), kind)
