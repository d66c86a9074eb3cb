"""Check whether the walks of `explain` are long enough on real networks.

`python -m benchmarks.calibration.walk_lengths [mixing] [longer]` prints the tables for docs/method/validation.md.
"""

from __future__ import annotations

import sys
import warnings
from pathlib import Path

import nullmodels as nm
from benchmarks.common import DATA, require_data, show
from real_data import NETWORKS

PAPER = ("astro-ph", "www-epa", "vancouver", "yeast-dip", "us-air")
_MOST_EDGES = 100_000  # for `mixing`, since larger networks take minutes each


def mixing() -> None:
    """Print whether the walks mix on the wiring of each real network, except the paper's and the largest."""
    small = [name for name, counts in NETWORKS.items() if counts["edges"] <= _MOST_EDGES]
    paths = [DATA / "paper/USAir97.net", *(DATA / name for name in small if not name.startswith("paper/"))]
    show([("Network", "Walk length", "Graphs", "Mixing"), ("---",) * 4])
    for network in paths:
        options = {"member": "YeastS.net"} if Path(network).name == "Yeast.zip" else {}
        result = nm.explain(network, seed=1, keep="none", **options)
        walks = result.diagnostics
        verdict = ", ".join(dict.fromkeys(walks["mixing"]))
        show([(Path(network).name, f"{walks['walk_length'].iloc[-1]:g}", str(result.summary["n"].max()), verdict)])


def longer() -> None:
    """Print the null means of `explain` on the paper's networks, beside those of walks ten times as long.

    The largest difference between the two is given in standard deviations of the null.
    """
    show([("Network", "Walk length", "Mixing", "r", "Q", "Largest shift"), ("---",) * 6])
    for network in PAPER:
        result = nm.explain(network, seed=1)
        own, (length, verdict) = result.summary.iloc[5:], result.diagnostics.iloc[-1][["walk_length", "mixing"]]
        null = nm.ClusteredUniform(measure="shared_partners", rho="auto", walk_length=10 * length)
        metrics = [*own["metric"][:-1], "modularity_compiled"]
        long = nm.compare(network, null, metrics=metrics, n=12, seed=2).summary["mean"].to_numpy()
        shifts = (abs(long - own["mean"]) / own["sd"]).fillna(0)
        means = (f"{own['mean'].iloc[k]:.3f} ({long[k]:.3f})" for k in (3, 4))
        show([(network, f"{length:g}", verdict, *means, f"{shifts.max():.2f}, {own['metric'][shifts.idxmax()]}")])


if __name__ == "__main__":
    require_data()
    warnings.simplefilter("ignore", nm.NullModelsWarning)
    for part in sys.argv[1:] or ["mixing", "longer"]:
        {"mixing": mixing, "longer": longer}[part]()
