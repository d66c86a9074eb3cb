"""The kinds of network that a null or a metric accepts."""

from __future__ import annotations

from collections.abc import Set
from dataclasses import dataclass

KINDS = {"weights": "weighted", "directions": "directed", "sides": "two-mode", "attributes": "with node attributes"}
"""The kinds of data that a graph may carry besides its edges, each with the words for a network that does."""


@dataclass(frozen=True)
class Fit:
    """The kinds of data that a graph must carry, and those that it must not. Any other kind is optional."""

    needs: tuple[str, ...] = ()
    refuses: tuple[str, ...] = ()
    not_both: tuple[str, ...] = ()  # a graph may carry either of these kinds, but not both
    instead: tuple[str, ...] = ()
    """The kinds of which any one is enough in place of `needs`."""
    uses: tuple[str, ...] = ()
    """The kinds that a metric also reads if the graph carries them."""

    def takes(self, kinds: Set[str]) -> bool:
        """Return whether a graph that carries these kinds is accepted."""
        if self.not_both and kinds >= set(self.not_both):
            return False
        return not self.lacking(kinds) and kinds.isdisjoint(self.refuses)

    def lacking(self, kinds: Set[str]) -> list[str]:
        """Return the needed kinds that are missing from a graph that carries `kinds`."""
        return [kind for kind in self.needs if kind not in kinds and kinds.isdisjoint(self.instead)]


ANY = Fit()
UNDIRECTED_ONE_MODE = Fit(refuses=("directions", "sides"))
DIRECTED_OR_TWO_MODE = Fit(not_both=("directions", "sides"))
