"""The project's matplotlib style, and functions that turn a matplotlib plot into a picture for a document."""

from __future__ import annotations

import io
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

from nullmodels.report.blocks import Picture

_STYLE: dict[Any, Any] = {
    "font.family": "sans-serif",
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
    "font.size": 7,
    "axes.titlesize": 7.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-5, 6),
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "lines.linewidth": 1.1,
    "lines.markersize": 3,
    "legend.frameon": False,
    "legend.fontsize": 6.5,
    "text.parse_math": False,  # A name that contains $ must not be read as mathematics.
    "svg.fonttype": "none",
    "svg.hashsalt": "nullmodels",
}


@contextmanager
def styled() -> Iterator[None]:
    """Apply the project's style within a ``with`` block, whatever the user's own settings are."""
    defaults: dict[Any, Any] = {key: value for key, value in mpl.rcParamsDefault.items() if "backend" not in key}
    with mpl.rc_context({**defaults, "interactive": mpl.is_interactive(), **_STYLE}), warnings.catch_warnings():
        # A missing glyph does no harm, because text is saved as text and is set in the viewer's fonts.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def picture(name: str, alt: str, draw: Callable[[Axes], object], size: tuple[float, float]) -> Picture:
    """Draw one plot as SVG. The picture measures `size` inches, and its layout is fitted to its text."""
    with styled():
        figure = Figure(figsize=size, layout="constrained")
        draw(figure.add_subplot())
        text = io.StringIO()
        figure.savefig(text, format="svg", metadata={"Date": None, "Creator": None, "Format": None, "Type": None})
    svg = text.getvalue()
    return Picture(name, svg[svg.index("<svg") :], alt, *size)


def log_axis(axes: Axes, which: str, decades: float) -> None:
    """Make an axis logarithmic, with plain numbers as its tick labels."""
    getattr(axes, f"set_{which}scale")("log")
    axis = getattr(axes, f"{which}axis")
    axis.set_major_locator(LogLocator(subs=(1, 2, 5) if decades < 2 else (1,)))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
