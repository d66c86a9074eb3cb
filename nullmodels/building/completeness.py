"""Noticing a table of all pairs, such as a correlation matrix, that should have been cut by weight."""

from __future__ import annotations

import numpy as np

from nullmodels.errors import counted
from nullmodels.graph import Array, Graph
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.problems import BadFile
from nullmodels.messages import Message

_CUT = "give the option threshold (--threshold WEIGHT) or density (--density SHARE)"
_OR_WEIGHTS = " Or keep the weights (--keep weights), and no edges need choosing."


def possible_ties(n: int, directed: bool, sides: Array | None) -> int:
    """Return the number of ties that `n` nodes could have, counting only those between the `sides` if given."""
    second = None if sides is None else int(sides.sum())
    pairs = n * (n - 1) // 2 if second is None else second * (n - second)
    return 2 * pairs if directed else pairs


def check_uncut(edges: Edges, graph: Graph) -> list[str]:
    """Refuse a table of all pairs, such as correlations, and point out weights that may mean "no edge"."""
    if edges.weights is None:
        return []
    weights = edges.weights[(edges.sources != edges.targets) & ~np.isnan(edges.weights)]
    if not len(weights):
        return []
    n = graph.n_nodes
    share = graph.n_edges / max(possible_ties(n, False, graph.sides), 1)
    varied = weights.min() < weights.max()
    doubtful = int(np.count_nonzero(weights <= 0))
    if edges.from_matrix:
        all_pairs = n >= 3 and (share >= 0.95 or (share > 0.5 and doubtful > 0))
    else:
        is_log = len(weights) > 2 * graph.n_edges
        all_pairs = share == 1 and n >= (4 if doubtful and not is_log else 10)
    if varied and all_pairs:
        raise BadFile(
            f"{share:.0%} of all pairs of nodes have a weight (from {weights.min():g} to {weights.max():g}), as in a "
            f"correlation matrix, so the graph would be complete or nearly so. To choose the edges, {_CUT}; "
            "a threshold of 0 keeps every positive weight." + ("" if doubtful else _OR_WEIGHTS)
        )
    notes: list[str] = []
    if doubtful:
        sign = "below 0" if edges.from_matrix else "of 0 or less"
        notes.append(Message(f"Counted {counted(doubtful, 'weight')} {sign} as edges; a threshold of 0 drops them."))
    if varied and edges.from_matrix and share > 0.5 and n >= 10:
        notes.append(Message(f"{share:.0%} of all pairs of nodes are joined; to keep the strong ties only, {_CUT}."))
    return notes
