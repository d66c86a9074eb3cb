"""Tables of counts that are built from the nodes' totals alone."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from nullmodels.graph import Array, Graph
from nullmodels.kernels.graphs.counts import cells_of, is_symmetric

_FITTING_ROUNDS = 100


class Margins(NamedTuple):
    """The number of events that each node sends and receives.

    In a graph without directions or sides, each event counts as both sent and received at both of its ends.
    """

    sent: Array
    received: Array
    symmetric: bool

    @classmethod
    def of(cls, graph: Graph) -> Margins:
        *ends, counts = cells_of(graph)
        sent, received = (np.bincount(nodes, counts, graph.n_nodes).astype(np.int64) for nodes in ends)
        return cls(sent + received, sent + received, True) if is_symmetric(graph) else cls(sent, received, False)

    @property
    def events(self) -> int:
        return int(self.sent.sum()) >> self.symmetric

    @property
    def most_ties(self) -> int:
        """An upper bound on the number of ties: no node has more ties than it has events or possible partners."""
        pairs = (self.sent, self.received), (self.received, self.sent)
        ties = (np.minimum(own, np.count_nonzero(other) - (other > 0)).sum() for own, other in pairs)
        return int(min(ties)) >> self.symmetric

    @property
    def is_sole(self) -> bool:
        """True if only one table has these totals, because one node is in every event or no cell is left free."""
        senders, receivers, both = map(np.count_nonzero, (self.sent, self.received, np.minimum(*self[:2])))
        few = senders <= 3 if self.symmetric else senders * receivers - both < senders + receivers
        return bool(few or (self.sent + self.received).max() == self.sent.sum())

    def least_factorials(self, sending: Array, receiving: Array) -> float:
        """Return a lower bound on Σ log w! over the counts w of any table with these totals.

        The sum exceeds the bound by minus the log of the table's probability as Poisson counts with these `rates`.
        """
        logs = sum(
            (own[own > 0] * np.log(rates[own > 0])).sum()
            for own, rates in zip(self[:2], (sending, receiving), strict=True)
        )
        return float(logs - (sending * (receiving.sum() - receiving)).sum()) / (1 + self.symmetric)

    def rates(self) -> tuple[Array, Array]:
        """Return factors a and b such that counts with means aᵢbⱼ and no loops have these totals on average."""
        a = b = self.received / np.sqrt(self.received.sum())
        for _ in range(_FITTING_ROUNDS):
            a = self.sent / np.maximum(b.sum() - b, 1e-300)
            b = self.received / np.maximum(a.sum() - a, 1e-300)
        return (np.sqrt(a * b),) * 2 if self.symmetric else (a, b)


def corner_table(margins: Margins, order: Array, like: Graph) -> Graph:
    """Build a table with few ties by the north-west corner rule, taking the nodes in this `order`.

    The senders' events lie in one ring and the receivers' in another, which is turned until no node faces itself.
    The result may be disconnected.
    """
    sent, received = margins.sent[order].cumsum(), margins.received[order].cumsum()
    ring, events = int(sent[-1]), margins.events
    turn = events if margins.symmetric else int((sent - received + margins.received[order]).max())
    cuts = np.unique(np.concatenate([[0], sent, (received + turn) % ring]))
    cuts = cuts[cuts < events]
    u, v = order[sent.searchsorted(cuts, "right")], order[received.searchsorted((cuts - turn) % ring, "right")]
    ends = np.sort([u, v], axis=0) if margins.symmetric else np.array([u, v])
    pairs, same = np.unique(ends, axis=1, return_inverse=True)
    return like.with_ties(pairs[0], pairs[1], np.bincount(same.ravel(), np.diff(cuts, append=events)))
