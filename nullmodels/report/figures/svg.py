"""This module draws charts as SVG. Lengths are in points."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape

import numpy as np

from nullmodels.graph import Array
from nullmodels.report.blocks import Picture, fenced
from nullmodels.report.figures.chart import ASINH_WIDTH, Area, Axis, Chart, Dots, Label, Line, Mark, Numbers
from nullmodels.report.figures.palette import GREY, INK, WHITE

_FONT, _LEADING, _TICK = 7.0, 8.6, 2.5
_ASIDE = 190
_ANCHORS = {"left": "start", "center": "middle", "right": "end"}


def picture(name: str, alt: str, *charts: Chart) -> Picture:
    """Draw the charts one under another, as a single picture."""
    parts, width, height = [], 0.0, 0.0
    for chart in charts:
        parts.append(f'<g transform="translate(0 {height:.1f})">{"".join(_chart(chart))}</g>')
        width = max(width, 72 * chart.size[0] + (_ASIDE if chart.aside else 0))
        height += max(72 * chart.size[1], _LEADING * (len(chart.aside) + 2))
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}pt" height="{height:.0f}pt" '
        f'viewBox="0 0 {width:.0f} {height:.0f}" font-family="DejaVu Sans, Verdana, Arial, sans-serif" '
        f'font-size="{_FONT}" fill="{INK}" stroke-linejoin="round">{"".join(parts)}</svg>\n'
    )
    return Picture(name, svg, alt, round(width) / 72, round(height) / 72)


def text_width(text: str) -> float:
    """Estimate the width of the longest line of `text` when it is set in DejaVu Sans or Verdana."""

    def ems(char: str) -> float:
        if char in " .,:;'!|()[]-fijlrtI":
            return 0.35
        if char.isascii():
            return 0.95 if char in "mwMW%@" else 0.84 if char in "=+<>" else 0.69 if char.isupper() else 0.63
        return 0 if unicodedata.combining(char) else 1 if unicodedata.east_asian_width(char) in "WF" else 0.78

    return _FONT * max(sum(map(ems, line)) for line in text.split("\n"))


@dataclass(frozen=True)
class _Ruler:
    """A mapping from values to positions along an axis. A value beyond the axis is placed at its end."""

    axis: Axis
    start: float
    end: float

    def __call__(self, values: Numbers) -> Array:
        low, high = self._scaled([self.axis.low, self.axis.high])
        with np.errstate(all="ignore"):
            shares = np.clip((self._scaled(values) - low) / (high - low), 0, 1)
        return self.start + (self.end - self.start) * shares

    def _scaled(self, values: Numbers) -> Array:
        array = np.asarray(values, dtype=float)
        if self.axis.scale == "linear":
            return array
        return np.log(array) if self.axis.scale == "log" else np.arcsinh(array / ASINH_WIDTH)

    def ticks(self) -> list[tuple[float, str]]:
        places = self([value for value, _ in self.axis.ticks]).tolist()
        return [(place, text) for place, (_, text) in zip(places, self.axis.ticks, strict=True)]


def _chart(chart: Chart) -> Iterator[str]:
    width, height = 72 * chart.size[0], 72 * chart.size[1]
    left = chart.margin or max((text_width(text) + 5 for _, text in chart.y.ticks), default=0) + 3
    if chart.y.label and not chart.margin:
        left += 10
    right = width - (10 if chart.x.ruled else 3)
    top = 14.0 if chart.title else 4.0
    if chart.title:
        room = min(1.0, (width - 4) / (1.08 * text_width(chart.title) + 1))
        half = 1.08 * room * text_width(chart.title) / 2
        yield _text(min((left + right) / 2, width - 2 - half), 7, chart.title, size=_FONT * 1.08 * room)
    if chart.legend:
        keys, depth = _legend(chart.legend, top, width)
        yield from keys
        top += depth
    slanted = _crowding(chart.x, right - left) > 1.1 and not chart.x.ruled
    depth = 0.75 * max(text_width(text) for _, text in chart.x.ticks) + 9 if slanted else 14 if chart.x.ticks else 3
    x, y = _Ruler(chart.x, left, right), _Ruler(chart.y, height - depth - (10 if chart.x.label else 0), top)
    yield from (_mark(mark, x, y) for mark in chart.marks)
    yield from _x_axis(x, y.start, slanted)
    yield from _y_axis(y, left)
    for line, (colour, text) in enumerate(chart.aside):
        yield _text(width + 4, top + 3 + line * _LEADING, text, "left", colour, bold=line == 0)


def _crowding(axis: Axis, length: float) -> float:
    """Return a measure of how crowded the tick labels are, which is over 1 if they would touch."""
    if len(axis.ticks) < 2:
        return 0.0
    gap = np.abs(np.diff(_Ruler(axis, 0, length)([value for value, _ in axis.ticks])))
    widths = np.array([text_width(text) + 2 for _, text in axis.ticks])
    return float(((widths[1:] + widths[:-1]) / 2 / np.maximum(gap, 1)).max())


def _x_axis(x: _Ruler, level: float, slanted: bool) -> Iterator[str]:
    ticks = x.ticks()
    size = _FONT if slanted else _FONT / min(1.6, max(1.0, _crowding(x.axis, x.end - x.start)))
    if x.axis.ruled:
        marks = "".join(f"M{place:.1f} {level:.1f}v{_TICK}" for place, _ in ticks)
        yield _stroke(f"M{x.start:.1f} {level:.1f}H{x.end:.1f}{marks}", INK, 0.6)
    for place, text in ticks:
        if slanted:
            yield _text(place + 2, level + 5, text, "right", turn=-45)
        else:
            inside = min(place, x.end + 9 - text_width(text) * size / _FONT / 2) if x.axis.ruled else place
            yield _text(inside, level + 8, text, size=size)
    if x.axis.label:
        yield _text((x.start + x.end) / 2, level + 18, x.axis.label)


def _y_axis(y: _Ruler, edge: float) -> Iterator[str]:
    ticks = y.ticks()
    if y.axis.ruled:
        marks = "".join(f"M{edge:.1f} {place:.1f}h-{_TICK}" for place, _ in ticks)
        yield _stroke(f"M{edge:.1f} {y.start:.1f}V{y.end:.1f}{marks}", INK, 0.6)
    for place, text in ticks:
        lines = text.split("\n")
        for number, line in enumerate(lines):
            level = place + (number - (len(lines) - 1) / 2) * _LEADING
            yield _text(edge - 5, level, line, "right", GREY if number else INK, _FONT * (0.92 if number else 1))
    if y.axis.label:
        widest = max((text_width(text) for _, text in ticks), default=0)
        yield _text(max(5, edge - widest - 12), (y.start + y.end) / 2, y.axis.label, turn=-90)


def _legend(entries: Sequence[tuple[str, str]], top: float, width: float) -> tuple[list[str], float]:
    """Return the SVG elements of a legend, and the height that it takes up."""
    parts, left, level = [], 4.0, top + 2
    for colour, text in entries:
        if left > 4 and left + text_width(text) + 9 > width:
            left, level = 4.0, level + _LEADING + 1
        parts += [_stroke(f"M{left:.1f} {level:.1f}h6", colour, 6), _text(left + 9, level, text, "left")]
        left += text_width(text) + 18
    return parts, level - top + 9


def _mark(mark: Mark, x: _Ruler, y: _Ruler) -> str:
    if isinstance(mark, Label):
        return _text(x([mark.x])[0], y([mark.y])[0], mark.text, mark.align, mark.colour, bold=mark.bold)
    places = zip(x(mark.x).tolist(), y(mark.y).tolist(), strict=True)
    points = ["" if math.isnan(a + b) else f"{a:.1f} {b:.1f}" for a, b in places]
    if isinstance(mark, Dots):  # A dot is a round cap on a stroke of almost no length.
        path, cap = "".join(f"M{point}h.01" for point in dict.fromkeys(points) if point), ' stroke-linecap="round"'
        hole = _stroke(path, WHITE, mark.size - 1.4, cap) if mark.hollow else ""
        return _stroke(path, mark.colour, mark.size, cap) + hole
    path = "".join(f"{'L' if last else 'M'}{now}" for last, now in zip(["", *points], points, strict=False) if now)
    if isinstance(mark, Area):
        return f'<path d="{path}z" fill="{mark.fill}" stroke="{mark.edge}" stroke-width=".6"/>' if path else ""
    assert isinstance(mark, Line)
    return _stroke(path, mark.colour, mark.width, ' stroke-dasharray="3.5 2"' if mark.dashed else "")


def _stroke(path: str, colour: str, width: float, more: str = "") -> str:
    return f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="{width:.2f}"{more}/>' if path else ""


def _text(
    x: float,
    y: float,
    text: str,
    align: str = "center",
    colour: str = INK,
    size: float = _FONT,
    *,
    bold: bool = False,
    turn: float = 0,
) -> str:
    """Return an SVG text element that is centred vertically on `y`."""
    more = ""
    if colour != INK:
        more += f' fill="{colour}"'
    if size != _FONT:
        more += f' font-size="{size:.1f}"'
    if bold:
        more += ' font-weight="bold"'
    if turn:
        more += f' transform="rotate({turn} {x:.1f} {y:.1f})"'
    place = f'x="{x:.1f}" y="{y + 0.35 * size:.1f}" text-anchor="{_ANCHORS[align]}"'
    return f"<text {place}{more}>{escape(fenced(text), quote=False)}</text>"
