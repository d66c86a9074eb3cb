"""Measure how often the nulls for weights reject on networks that imitate field data.

`python -m benchmarks.calibration.weights [PART...]` prints the tables for docs/method/validation.md. The networks come
from `synthetic.field_data`, which uses none of the package's kernels.
"""

from __future__ import annotations

import sys
import warnings
from functools import partial
from typing import NamedTuple

import networkx as nx
import numpy as np
import pandas as pd

import nullmodels as nm
from benchmarks.calibration.wiring import highest_rate, rate
from benchmarks.common import show
from benchmarks.synthetic import field_data as field

LEVEL, SMALL, LARGE = 0.05, 40, 400
PLANTED = 5.0
OF_WEBS = ["weighted_modularity", "h2", "weighted_nodf"]
OF_OTHERS = ["weighted_clustering", "weighted_efficiency", "weighted_modularity"]


class Family(NamedTuple):
    title: str
    kind: field.Kind
    noise: field.Noise
    nodes: int = SMALL
    events: float = 20
    modules: float = 1.0
    degree: float | None = None

    def networks(self, count: int) -> dict[int, nx.Graph]:
        name = [self.nodes, *self.title.encode()]
        return {k: field.network(np.random.default_rng([k, *name]), *self[1:]) for k in range(count)}

    @property
    def count(self) -> int:
        return 25 if self.nodes == LARGE else 50 if self.modules > 1 else 100


def large(family: Family) -> Family:
    return family._replace(nodes=LARGE, events=8)


VISITS = Family("Independent visits", "web", field.independent)
CONTACTS = Family("Independent contacts", "undirected", field.independent)
CONTESTS = Family("Independent contests", "directed", field.independent)
CMP_VISITS = Family("Conway–Maxwell visits", "web", field.conway_maxwell)
CMP_CONTACTS = Family("Conway–Maxwell contacts", "undirected", field.conway_maxwell)
CLUMPED_VISITS = Family("Clumped visits", "web", field.clumped)
CLUMPED_CONTACTS = Family("Clumped contacts", "undirected", field.clumped)
EXACT = [
    VISITS,
    large(VISITS),
    CONTACTS,
    large(CONTACTS),
    Family("Independent contacts, nearly complete", "undirected", field.independent, 20, 2_000),
    CONTESTS,
    CMP_VISITS,
    large(CMP_VISITS),
    CMP_CONTACTS,
    Family("Conway–Maxwell contests", "directed", field.conway_maxwell),
]
OUTSIDE = [
    CLUMPED_VISITS,
    large(CLUMPED_VISITS),
    CLUMPED_CONTACTS,
    large(CLUMPED_CONTACTS),
    Family("Clumped contacts, nearly complete", "undirected", field.clumped, 20, 2_000),
    Family("Clumped contests", "directed", field.clumped),
    Family("Visits at log-normal rates", "web", field.lognormal_counts),
    Family("Contacts in bouts", "undirected", field.bouts),
    Family("Visits, half the pairs forbidden", "web", field.forbidden),
    Family("Ratings of 1 to 5", "directed", field.ratings),
]
AMOUNTS = [
    Family(f"{title}, {shape}", kind, noise, nodes, degree=degree)
    for title, noise in [("Log-normal", field.lognormal), ("Exponential", field.exponential)]
    for shape, kind, nodes, degree in [
        ("complete", "undirected", SMALL, None),
        ("sparse", "undirected", SMALL, 8),
        ("sparse", "undirected", LARGE, 10),
        ("sparse, directed", "directed", SMALL, 8),
        ("complete, two-mode", "web", SMALL, None),
    ]
]
WITH_MODULES = [
    *(each._replace(modules=PLANTED) for each in (VISITS, CONTACTS, CONTESTS, large(CLUMPED_VISITS), AMOUNTS[2])),
    *(each._replace(modules=times) for each in (CLUMPED_VISITS, *AMOUNTS[:2]) for times in (PLANTED, 4 * PLANTED)),
]
COMPARED = [
    (Family("Visits with extra zeros", "web", partial(field.conway_maxwell, power=1.0)), nm.Totals(ties=True)),
    (Family("Contacts with extra zeros", "undirected", partial(field.conway_maxwell, power=1.0)), nm.Totals(ties=True)),
    *((each, nm.Concentration()) for each in (CMP_VISITS, CMP_CONTACTS, CLUMPED_VISITS, CLUMPED_CONTACTS)),
    (large(CLUMPED_VISITS), nm.Concentration()),
]


def explained(family: Family, count: int, n: int = 39, n_jobs: int = 1) -> nm.Result:
    """Run `explain` on a family's networks with its default metrics for weights, so that the wiring is not tested."""
    metrics = OF_OTHERS if family.kind != "web" else OF_WEBS if family not in AMOUNTS else OF_WEBS[:1]
    return nm.explain(family.networks(count), metrics=metrics, n=n, seed=1, n_jobs=n_jobs)


def rejected(result: nm.Result, null: str) -> float:
    """Return the share of networks on which any metric is significant under the null."""
    rows = result.summary[result.summary["null"] == null]
    return rate(rows.groupby("network")["p_adjusted"].min(), LEVEL)


def _median_z(result: nm.Result, null: str) -> str:
    rows = result.summary
    return f"{rows['z'][(rows['null'] == null) & (rows['metric'] == 'weighted_modularity')].median():z.1f}"


def _of_verdicts(result: nm.Result, chosen: pd.Series) -> str:
    return f"{chosen.groupby(result.verdicts['network']).any().mean():.2f}"


def no_structure(families: list[Family], nulls: list[str], n: int = 39) -> None:
    heads = ["Networks", "Nodes", "Count", *(f"`{null}`" for null in nulls), "Its z of Qw", "A finding", "Not mixed"]
    show([tuple(heads), ("---",) * len(heads)])
    for family in families:
        count = family.count * (2 if family in AMOUNTS else 1)
        result = explained(family, count, n)
        rates = [f"{rejected(result, null):.2f}" for null in nulls]
        found = _of_verdicts(result, result.verdicts["side"] != "")
        walks = result.diagnostics
        unmixed = walks["mixing"].isin(["not mixed", "unchecked"]).groupby(walks["network"]).any().mean()
        show(
            [
                (
                    family.title,
                    str(family.nodes),
                    str(count),
                    *rates,
                    _median_z(result, nulls[-1]),
                    found,
                    f"{unmixed:.2f}",
                )
            ]
        )


def planted() -> None:
    show(
        [
            ("Networks", "Nodes", "Count", "Within modules", "Qw higher", "Qw lower", "Median z", "z under `weights`"),
            ("---",) * 8,
        ]
    )
    for family in WITH_MODULES:
        result = explained(family, family.count)
        rows, last = result.verdicts, result.summary["null"].unique()[-2]
        sides = [
            _of_verdicts(result, (rows["metric"] == "weighted_modularity") & (rows["side"] == side))
            for side in ("higher", "lower")
        ]
        show(
            [
                (
                    family.title,
                    str(family.nodes),
                    str(family.count),
                    f"{family.modules:g}×",
                    *sides,
                    _median_z(result, last),
                    _median_z(result, "weights"),
                )
            ]
        )


def compared() -> None:
    show([("Networks", "Nodes", "Count", "Null", "Rejected"), ("---",) * 5])
    for family, null in COMPARED:
        options = {"metrics": OF_WEBS if family.kind == "web" else OF_OTHERS, "correction": "max-z", "keep": "all"}
        result = nm.compare(family.networks(family.count), null, n=39, seed=1, n_jobs=1, **options)
        show(
            [
                (
                    family.title,
                    str(family.nodes),
                    str(family.count),
                    f"`{null.identity()}`",
                    f"{rejected(result, null.name):.2f}",
                )
            ]
        )


def whole() -> None:
    """Print the rates of findings with the default metrics of `explain`, so that the wiring is tested too."""
    show([("Networks", "Nodes", "Count", "A finding on the wiring", "On the weights", "On either"), ("---",) * 6])
    for family in VISITS, CLUMPED_VISITS, CONTACTS:
        result = nm.explain(family.networks(50), n=39, seed=1)
        found, weighted = result.verdicts["side"] != "", result.verdicts["metric"].isin([*OF_WEBS, *OF_OTHERS])
        shares = (_of_verdicts(result, chosen) for chosen in (found & ~weighted, found & weighted, found))
        show([(family.title, str(family.nodes), "50", *shares)])


PARTS = {
    "exact": partial(no_structure, EXACT, ["weights", "totals", "concentration"]),
    "outside": partial(no_structure, OUTSIDE, ["weights", "totals", "concentration"]),
    "amounts": partial(no_structure, AMOUNTS, ["weights", "gravity"], 99),
    "planted": planted,
    "compared": compared,
    "whole": whole,
}

if __name__ == "__main__":
    warnings.simplefilter("ignore", nm.NullModelsWarning)
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()
        print()
    limits = ", ".join(f"{highest_rate(count, LEVEL):.3f} over {count}" for count in (200, 100, 50, 25))
    print(f"In 97.5% of studies, a valid test stays at or below {limits}.")
