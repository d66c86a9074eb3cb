"""Applying a cut to the ties of a draft, and telling the user what it kept."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from nullmodels.building.simplify import Draft
from nullmodels.deriving.cut import Cut
from nullmodels.errors import counted
from nullmodels.graph import Array
from nullmodels.io.problems import BadFile, shown
from nullmodels.messages import Message


def with_cut(draft: Draft, cut: Cut) -> Draft:
    """Return the draft with only the ties that the cut keeps, or raise `BadFile` if it keeps none."""
    ties = draft.ties
    assert ties is not None
    weights = ties.weights
    keep = cut.keeps(weights, cut.ties_wanted(draft.possible_ties))
    if not keep.any():
        noun, looser = ("distance", "higher") if cut.of_distances else ("weight", "lower")
        span = f"the {noun}s run from {weights.min():g} to {weights.max():g}" if ties.count else "there are none"
        raise BadFile(f"no edge is left after the cut: {span}. Give a {looser} threshold or a higher density.")
    note = _note(draft, cut, weights, keep)
    return replace(draft, ties=ties.where(keep), before_cut=ties.count, notes=[note, *draft.notes])


def _note(draft: Draft, cut: Cut, weights: Array, keep: Array) -> Message:
    noun, beyond, further = ("distance", "below", "less") if cut.of_distances else ("weight", "above", "more")
    name = f"{noun} ({shown(draft.edges.weight_name)})" if draft.edges.weight_name else noun
    kept = int(keep.sum())
    if cut.threshold is not None:
        rule = f"{name} {beyond} {cut.threshold:g}"
        level = int(np.count_nonzero(weights == cut.threshold))
        remark = f" ({level:,} at exactly that {noun})" if level else ""
    else:
        weakest = weights[keep].max() if cut.of_distances else weights[keep].min()
        rule = f"{name} {weakest:g} or {further}"
        remark = f", for a density of {kept / max(draft.possible_ties, 1):.4g}"
        if kept != (wanted := cut.ties_wanted(draft.possible_ties)):
            reason = f"edges of equal {noun} are kept together" if kept > wanted else f"no more {noun}s are positive"
            remark += f" ({counted(abs(kept - wanted), 'edge')} off the one asked for: {reason})"
    return Message(f"Kept {counted(kept, 'edge')} of {rule} and dropped {len(keep) - kept:,}{remark}.")
