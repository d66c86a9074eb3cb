"""Null-model hypothesis tests on networks.

>>> import nullmodels as nm
>>> result = nm.compare("karate", seed=1)
>>> result.summary["metric"].tolist()
['transitivity', 'sv_transitivity', 'diameter', 'assortativity', 'modularity']
"""

import importlib
from typing import TYPE_CHECKING, Any

from nullmodels.errors import InputError, NullModelsError, NullModelsWarning
from nullmodels.version import __version__

if TYPE_CHECKING:
    from nullmodels.api.comparing import compare, explain
    from nullmodels.api.generating import ensemble, evolve
    from nullmodels.api.networks import describe, read_network, write_network
    from nullmodels.api.result import Result, load
    from nullmodels.nulls.clustered import Clustered
    from nullmodels.nulls.clustered_uniform import ClusteredUniform
    from nullmodels.nulls.concentration import Concentration
    from nullmodels.nulls.custom import Custom
    from nullmodels.nulls.degree import Degree
    from nullmodels.nulls.density import Density
    from nullmodels.nulls.distance import Distance
    from nullmodels.nulls.gravity import Gravity
    from nullmodels.nulls.groups import Groups
    from nullmodels.nulls.joint_degree import JointDegree
    from nullmodels.nulls.joint_degree_clustered import JointDegreeClustered
    from nullmodels.nulls.labels import Labels
    from nullmodels.nulls.reciprocity import Reciprocity
    from nullmodels.nulls.strength import Strength
    from nullmodels.nulls.totals import Totals
    from nullmodels.nulls.weights import Weights
    from nullmodels.sampling.distributions import degree_sequence

__all__ = [
    "Clustered",
    "ClusteredUniform",
    "Concentration",
    "Custom",
    "Degree",
    "Density",
    "Distance",
    "Gravity",
    "Groups",
    "InputError",
    "JointDegree",
    "JointDegreeClustered",
    "Labels",
    "NullModelsError",
    "NullModelsWarning",
    "Reciprocity",
    "Result",
    "Strength",
    "Totals",
    "Weights",
    "__version__",
    "compare",
    "degree_sequence",
    "describe",
    "ensemble",
    "evolve",
    "explain",
    "load",
    "read_network",
    "write_network",
]


_HOMES = "api.comparing", "api.generating", "api.networks", "api.result", "sampling.distributions"
"""The modules that define the public functions and `Result`. All that `__all__` lacks is private and may change."""


def __getattr__(name: str) -> Any:
    """Import a public name when it is first used, so that the command line starts quickly."""
    if name not in __all__:
        raise AttributeError(f"module 'nullmodels' has no attribute {name!r}")
    found = {null.__name__: null for null in importlib.import_module("nullmodels.nulls").NULLS.values()}
    for home in _HOMES:
        found |= vars(importlib.import_module(f"nullmodels.{home}"))
    globals()[name] = found[name]
    return found[name]


def __dir__() -> list[str]:
    return list(__all__)
