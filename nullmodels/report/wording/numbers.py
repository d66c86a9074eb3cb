"""Functions that format numbers and names for reports."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable

from nullmodels.files import printable
from nullmodels.graph import Network
from nullmodels.study.records import NetworkRecord, Run, Test

UNDEFINED = "n/a"
_PLAIN = {"T̃": "T~", "C̃": "C~", "⟨d⟩": "<d>", "⟨d²⟩": "<d^2>", "−": "-", "∞": "inf"}


def fixed(value: float | None, places: int) -> str:
    if value is None:
        return UNDEFINED
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if abs(value) >= 1e12 or places > 8:
        return f"{value:.3g}"
    return f"{round(value, places) + 0.0:.{places}f}"  # Adding 0.0 turns -0.0 into 0.0.


def places_for(values: Iterable[float | None]) -> int:
    """Return the number of decimal places that gives the largest of the values about three significant figures."""
    size = max((abs(value) for value in values if value is not None and math.isfinite(value)), default=0)
    if size == 0 or 0.01 <= size < 1:
        return 3
    return max(0, 2 - math.floor(math.log10(size)))


def places_of(test: Test) -> int:
    """Return the number of decimal places for the statistics of a test.

    A count such as the diameter needs one decimal place in its mean. A value with a small spread needs more.
    """
    if _is_whole(test.observed) and test.low is not None and test.low >= 1:
        return 1
    places = places_for([test.observed, test.mean])
    spread = max(abs(test.deviation or 0), test.sd or 0)
    large = abs(test.mean or 0) >= 1
    if not large and not test.fixed and 1e-6 < (test.sd or 0) < 0.5 * 10.0**-places:
        return -math.floor(math.log10(test.sd or 1))
    return max(places, min(6, -math.floor(math.log10(spread)))) if large and 1e-6 < spread < math.inf else places


def observed(test: Test) -> str:
    own = places_for([test.observed]) if abs(test.observed or 0) > 1e-3 and abs(test.mean or 0) >= 1 else 0
    return fixed(test.observed, 0 if _is_whole(test.observed) or test.observed == 0 else max(own, places_of(test)))


def _is_whole(value: float | None) -> bool:
    return value is not None and 1 <= abs(value) < math.inf and value == int(value)


def mean_and_deviation(test: Test) -> str:
    """Return the null mean with the deviation in brackets, as in Table 2 of the paper by Bansal et al."""
    places = places_of(test)
    return UNDEFINED if test.mean is None else f"{fixed(test.mean, places)} [{fixed(test.deviation, places)}]"


def score(z: float) -> str:
    """Format a z-score with its sign, for a sentence or a plot."""
    return minus(f"{z:+z.1f}" if abs(z) < 100 else f"{z:+.0f}" if abs(z) < 1e5 else f"{z:+.1e}")


def minus(text: str) -> str:
    """Replace the hyphens in numbers with true minus signs. Do not use this on text that holds a user's names."""
    return re.sub(r"(?<![\w.-])-(?=[\d∞])|(?<=\de)-(?=\d)", "−", text)


def span(values: Iterable[float], form: str = ".4g") -> str:
    """Return the range of the values, such as ``20 to 100``, or a single value if both ends read the same."""
    ordered = sorted(values)
    low, high = format(ordered[0], form), format(ordered[-1], form)
    return low if low == high else f"{low} to {high}"


def graphs(runs: Iterable[Run], kind: str = "graph") -> str:
    """Return a phrase such as ``39 to 999 graphs``. Runs that drew no graphs are ignored."""
    counts = [run.n for run in runs if run.n]
    return f"{span(counts, ',')} {kind}{'s' if max(counts) > 1 else ''}" if counts else ""


def shown_name(network: NetworkRecord | Network) -> str:
    return f"{network.name} (stand-in)" if network.stand_in else network.name


def probability(p: float | None) -> str:
    return UNDEFINED if p is None else f"{p:.3f}" if p >= 0.01 else f"{p:.2g}"


def percent(share: float | None) -> str:
    return UNDEFINED if share is None else f"{share:.0%}" if share >= 0.1 else f"{share:.1%}"


def ascii_symbols(text: str) -> str:
    """Replace mathematical symbols with ASCII, because terminals and spreadsheets display combining marks badly."""
    for symbol, plain in _PLAIN.items():
        text = text.replace(symbol, plain)
    return text


def clipped(text: str, most: int = 32) -> str:
    """Shorten a long text by cutting out its middle, since names often differ only at their ends."""
    text = printable(text)
    return text if len(text) <= most else f"{text[: most // 2]}…{text[1 - most // 2 :]}"
