"""The colours used in reports. A shape, a dash or some text always carries the same meaning as the colour."""

from __future__ import annotations

import bisect

# These are Okabe and Ito's colours, which colour-blind readers can tell apart.
BLUE, VERMILION, SKY, GREEN, ORANGE, GREY = "#0072B2", "#D55E00", "#56B4E9", "#009E73", "#E69F00", "#666666"
PURPLE, INK, PALE, WHITE = "#CC79A7", "#1a1a1a", "#cccccc", "#ffffff"

NULLS = (BLUE, GREEN, PURPLE, ORANGE, SKY)
"""The colours that are given to a network's nulls, in turn."""
VERDICTS = {"explained": "#00694d", "unexplained": "#b04500", "split": "#7a4a9e", "unknown": GREY, "untested": GREY}
STANDINGS = {
    "above": "#b2182b",
    "high": "#f4a582",
    "both": "#7a4a9e",
    "within": "#e3e3e3",
    "low": "#92c5de",
    "below": "#2166ac",
}

Z_STEPS = (2, 4, 10, 30, 100)
_ABOVE = ("#f7f7f7", "#fde0d0", "#f7b496", "#e4745c", "#b2182b", "#560019")
_BELOW = ("#f7f7f7", "#d9e9f2", "#a3cde3", "#5ba3cb", "#2166ac", "#052850")


def shade(z: float) -> tuple[str, str]:
    """Return the background and text colours for a z-score. The steps are fixed, so that reports can be compared."""
    step = bisect.bisect_right(Z_STEPS, abs(z))
    return (_ABOVE if z > 0 else _BELOW)[step], WHITE if step > 3 else INK


def tint(colour: str, strength: float = 0.35) -> str:
    """Return `colour` mixed with white. A `strength` of 1 leaves it as it is, and 0 gives white."""
    return "#" + "".join(f"{round(255 - strength * (255 - int(colour[k : k + 2], 16))):02x}" for k in (1, 3, 5))
