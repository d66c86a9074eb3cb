"""Choosing edges by their weight, and noticing where that is called for."""

from __future__ import annotations

import numpy as np

from nullmodels.errors import counted
from nullmodels.graph import Array, Graph
from nullmodels.io.graphs.edges import Edges
from nullmodels.io.graphs.ties import Ties
from nullmodels.io.options import ReadOptions
from nullmodels.io.problems import BadFile, shown
from nullmodels.messages import Message

CUT = "give the option threshold (--threshold WEIGHT) or density (--density SHARE)"
_OR_WEIGHTS = " Or keep the weights (--keep weights), and no edges need choosing."


def cut(ties: Ties, all_pairs: int, edges: Edges, options: ReadOptions) -> tuple[Ties, str]:
    """The ties that pass the threshold, or fill the density's share of `all_pairs`, and a note."""
    weights = ties.weights
    sign, noun, beyond, further = (
        (-1, "distance", "below", "less") if options.has_distances else (1, "weight", "above", "more")
    )
    name = f"{noun} ({shown(edges.weight_name)})" if edges.weight_name else noun
    if options.threshold is not None:
        keep = sign * weights > sign * options.threshold
        rule = f"{name} {beyond} {options.threshold:g}"
        level = int(np.count_nonzero(weights == options.threshold))
        remark = f" ({level:,} at exactly that {noun})" if level else ""
    else:
        wanted = int((options.density or 0) * all_pairs + 0.5)
        ranked = np.sort(weights[np.isfinite(weights) if options.has_distances else weights > 0])[::-sign][:wanted]
        weakest = ranked[-1] if len(ranked) else np.nan
        keep = sign * weights >= sign * weakest
        kept = int(keep.sum())
        rule = f"{name} {weakest:g} or {further}"
        remark = f", for a density of {kept / max(all_pairs, 1):.4g}"
        if kept != wanted:
            reason = f"edges of equal {noun} are kept together" if kept > wanted else f"no more {noun}s are positive"
            remark += f" ({counted(abs(kept - wanted), 'edge')} off the one asked for: {reason})"
    if not keep.any():
        span = f"the {noun}s run from {weights.min():g} to {weights.max():g}" if len(weights) else "there are none"
        looser = "higher" if options.has_distances else "lower"
        raise BadFile(f"no edge is left after the cut: {span}. Give a {looser} threshold or a higher density.")
    note = Message(f"Kept {counted(int(keep.sum()), 'edge')} of {rule} and dropped {int((~keep).sum()):,}{remark}.")
    return ties.where(keep), note


def possible_ties(n: int, directed: bool, sides: Array | None) -> int:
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
            f"correlation matrix, so the graph would be complete or nearly so. To choose the edges, {CUT}; "
            "a threshold of 0 keeps every positive weight." + ("" if doubtful else _OR_WEIGHTS)
        )
    notes: list[str] = []
    if doubtful:
        sign = "below 0" if edges.from_matrix else "of 0 or less"
        notes.append(Message(f"Counted {counted(doubtful, 'weight')} {sign} as edges; a threshold of 0 drops them."))
    if varied and edges.from_matrix and share > 0.5 and n >= 10:
        notes.append(Message(f"{share:.0%} of all pairs of nodes are joined; to keep the strong ties only, {CUT}."))
    return notes
