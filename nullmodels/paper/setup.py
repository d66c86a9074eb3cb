"""The settings and the sources of graphs that all parts of the reproduction share."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

import joblib
import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.measures.triangles import Census
from nullmodels.nulls.clustered import Climber, Clustered
from nullmodels.nulls.contract import Null
from nullmodels.sampling.distributions import degree_sequence
from nullmodels.sampling.ensembles import Ensemble, graph_with_degrees
from nullmodels.sampling.pool import in_parallel, in_processes
from nullmodels.sampling.seeds import generator
from nullmodels.settings import Settings

NODES, MEAN_DEGREE = 500, 5
LAW_NAMES = {"poisson": "Poisson", "exponential": "Exponential", "scale-free": "Scale-free"}

T = TypeVar("T")


@dataclass(frozen=True)
class Setup:
    """The seed, the sample sizes and the other options of one reproduction."""

    seed: int
    n_jobs: int = -1
    download: bool = True
    graphs: int = 15
    """The number of graphs behind each point of a figure."""
    replicates: int = 25
    """The number of null graphs behind each row of Table 2."""

    def rng(self, *purpose: object) -> np.random.Generator:
        return generator(self.seed, "paper", *purpose)

    def degrees(self, law: str, number: int, nodes: int = NODES) -> Array:
        """Return the degree sequence with this number. Every generator and figure gets the same sequences."""
        seed = int(self.rng(law, number, nodes).integers(1 << 62))
        return np.array(degree_sequence(law, nodes, MEAN_DEGREE, seed=seed))

    def ensemble(self, degrees: Array, null: Null, *, connected: bool = True) -> Ensemble:
        graph = graph_with_degrees(degrees, not connected)
        return Ensemble(graph, null, Settings(seed=self.seed, disconnected=not connected), observed=False)

    def shuffled(self, degrees: Array) -> Graph:
        """Return a random graph with these degrees, which is what the paper calls unclustered."""
        source = self.ensemble(degrees, Clustered(target=0))
        assert isinstance(source.sampler, Climber)
        return source.sampler.shuffled(source.stream("unclustered"))

    def each(self, function: Callable[..., T], arguments: Iterable[tuple[Any, ...]]) -> list[T]:
        """Return the results of ``function(self, *each)`` for each tuple of arguments, computed by the workers."""
        calls = (joblib.delayed(function)(self, *each) for each in arguments)
        return list(in_parallel(calls, return_as="generator", **in_processes(self.n_jobs)))


def measure(graph: Graph, name: str) -> float:
    return Census.of(graph).measure(name)
