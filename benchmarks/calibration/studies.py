"""Measure how often the tests of a whole study, `pooled` and `contrasts`, reject.

`python -m benchmarks.calibration.studies` prints the table for docs/method/validation.md.

The networks are drawn with NumPy alone, written to files and tested by `explain`. Without modules, a network's
probability depends only on its degrees, so both nulls of `explain` are exactly true. Testing is the slow part, so a
stock of networks from each family is tested once, and each study is a random choice from those stocks.
"""

from __future__ import annotations

import dataclasses
import functools
import tempfile
import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from msgspec.structs import replace

import nullmodels as nm
from benchmarks.common import show
from nullmodels.study.records import Results

STUDIES = 200


class Family(NamedTuple):
    nodes: int
    modules: float
    """The factor by which the odds of a tie are higher within each of three modules than between them."""
    stock: int

    def __str__(self) -> str:
        return f"{self.nodes:,} nodes" + (f", modules {self.modules:g}×" if self.modules > 1 else "")

    def edges(self, rng: np.random.Generator) -> np.ndarray:
        pull, module = rng.lognormal(-0.08, 0.4, self.nodes), np.arange(self.nodes) % 3
        inside = np.where(module[:, None] == module, self.modules, 1) * 3 / (self.modules + 2)
        odds = np.triu(np.outer(pull, pull) * inside * 6 / self.nodes, 1)
        return np.argwhere(rng.random(odds.shape) * (1 + odds) < odds)


SMALL, MEDIUM, LARGE = Family(40, 1, 400), Family(300, 1, 120), Family(1_000, 1, 50)
WEAK, WEAK_MEDIUM = Family(40, 4, 150), Family(300, 4, 60)
STRONG, STRONG_MEDIUM = Family(40, 12, 80), Family(300, 12, 40)
ROWS = [
    ((15, SMALL), (15, SMALL)),
    ((24, SMALL), (6, MEDIUM)),
    ((6, SMALL), (24, MEDIUM)),
    ((3, SMALL), (20, LARGE)),
    ((15, WEAK), (15, WEAK)),
    ((10, WEAK), (10, WEAK_MEDIUM)),
    ((10, STRONG), (10, STRONG_MEDIUM)),
    ((15, WEAK), (15, SMALL)),
    ((15, WEAK), (15, MEDIUM)),
    ((5, STRONG), (5, MEDIUM)),
]


@functools.cache
def tested(family: Family) -> Results:
    rng = np.random.default_rng([*str(family).encode()])
    with tempfile.TemporaryDirectory() as folder:
        for k in range(family.stock):
            np.savetxt(Path(folder, f"{family.nodes}-{family.modules}-{k}.txt"), family.edges(rng), "%d")
        Path(folder, "study.toml").write_text('networks = ["*.txt"]')
        return nm.explain(Path(folder, "study.toml"), n=19, seed=1)._results


def study(groups: tuple[tuple[int, Family], ...], seed: int) -> nm.Result:
    rng, networks, runs = np.random.default_rng(seed), {}, []
    for name, (count, family) in zip("ab", groups, strict=True):
        left = [network for network in tested(family).networks if network.name not in networks]
        chosen = {left[k].name: replace(left[k], group=name) for k in rng.choice(len(left), count, replace=False)}
        networks |= chosen
        runs += [run for run in tested(family).runs if run.network in chosen]
    whole = tested(groups[0][1])
    settings = dataclasses.replace(whole.settings, seed=seed)
    return nm.Result(replace(whole, networks=[*networks.values()], runs=runs, settings=settings))


def findings(result: nm.Result) -> pd.DataFrame:
    """Return, for each null, the share of networks with a significant metric and whether each joint test has one."""
    tables = {"single": result.summary, "pooled": result.pooled.query("group == ''"), "contrasts": result.contrasts}
    keys = {"single": ["null", "network"], "pooled": ["null"], "contrasts": ["null"]}
    least = {name: table.groupby(keys[name], sort=False)["p_adjusted"].min() for name, table in tables.items()}
    return pd.DataFrame({name: (p <= 0.05).groupby("null", sort=False).mean() for name, p in least.items()})


def main() -> None:
    warnings.simplefilter("ignore", nm.NullModelsWarning)
    show([("First group", "Second group", "Single networks", "`pooled`", "`contrasts`"), ("---",) * 5])
    for groups in ROWS:
        rates = pd.concat(findings(study(groups, seed)) for seed in range(STUDIES)).groupby("null", sort=False).mean()
        shares = (" / ".join(f"{rate:.3f}" for rate in rates[name]) for name in rates)
        show([(*(f"{count} of {family}" for count, family in groups), *shares)])


if __name__ == "__main__":
    main()
