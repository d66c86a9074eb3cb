"""Tables of groups and networks in space that imitate field data, drawn without the package.

The argument `modules` divides the individuals into three sets, and says how many times higher the odds or chance of
being together are within a set. At 1 there is no such structure.
"""

from __future__ import annotations

from collections.abc import Callable

import networkx as nx
import numpy as np
import pandas as pd
from scipy.optimize import brentq
from scipy.spatial.distance import pdist
from scipy.special import expit

DECAYS: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    "exponential": lambda d: np.exp(-d),
    "power law": lambda d: (1 + d) ** -3,
    "Gaussian": lambda d: np.exp(-(d**2)),
    "within a radius": lambda d: (d < 1) * 1.0,
    "half of those within a radius": lambda d: (d < 1) * 0.5,
    "exponential odds": lambda d: expit(1 - d),
    "odds by a power": lambda d: 1 / (1 + d**3),
}
"""The chance of a tie as a function of scaled distance. The null `distance` is exactly true of the last two."""


def flocks(
    rng: np.random.Generator, birds: int = 30, count: int = 200, days: int = 1, modules: float = 1.0
) -> pd.DataFrame:
    """Draw a table with a row for each flock and a column for each bird.

    Birds differ in how often they are seen, flocks differ in size, and each bird joins a flock independently. With
    several `days`, each bird is away on about half of them, and a column gives the day.
    """
    odds = np.outer(rng.lognormal(0, 0.6, count), rng.lognormal(0, 0.7, birds))
    odds *= np.where(np.arange(count)[:, None] % 3 == np.arange(birds) % 3, modules, 1)
    day = np.arange(count) * days // count
    if days > 1:
        odds *= (rng.random((days, birds)) < 0.5)[day]
    odds *= 4 / odds.sum(axis=1).mean()
    table = pd.DataFrame(
        (rng.random(odds.shape) < odds / (1 + odds)).astype(int), columns=[f"b{k}" for k in range(birds)]
    )
    table.index = [f"f{k}" for k in range(count)]
    if days > 1:
        table.insert(0, "day", day + 1)
    return table


def papers(rng: np.random.Generator, authors: int = 300, count: int = 250, modules: float = 1.0) -> pd.DataFrame:
    """Draw a table with a row for each author of each paper.

    The size of a team is drawn first, and its members are then chosen by their heavy-tailed productivity.
    """
    output, rows = rng.pareto(2, authors) + 1, []
    for paper in range(count):
        chances = output * np.where(np.arange(authors) % 3 == paper % 3, modules, 1)
        team = rng.choice(authors, min(authors, 1 + rng.poisson(2)), replace=False, p=chances / chances.sum())
        rows += [(f"p{paper}", f"a{author}") for author in team]
    return pd.DataFrame(rows, columns=["paper", "author"])


def spatial(
    rng: np.random.Generator,
    decay: str,
    nodes: int = 100,
    degree: float = 8,
    modules: float = 1.0,
    directed: bool = False,
) -> nx.Graph:
    """Draw a graph whose nodes lie at random on a square, with the attributes x and y.

    The chance of a tie falls with distance as `DECAYS[decay]` says, on a scale that gives the mean `degree`.
    """
    points = rng.random((nodes, 2))
    (u, v), lengths = np.triu_indices(nodes, 1), pdist(points)
    apart = np.where(u % 3 == v % 3, 1, 1 / modules)
    scale = brentq(lambda s: (apart * DECAYS[decay](lengths / s)).sum() - degree * nodes / 2, 1e-4, 10)
    chances, graph = apart * DECAYS[decay](lengths / scale), nx.DiGraph() if directed else nx.Graph()
    graph.add_nodes_from((k, {"x": x, "y": y}) for k, (x, y) in enumerate(points.tolist()))
    for a, b in [(u, v), (v, u)][: 1 + directed]:
        tied = rng.random(len(a)) < chances
        graph.add_edges_from(zip(a[tied].tolist(), b[tied].tolist(), strict=True))
    return graph
