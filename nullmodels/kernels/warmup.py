"""Compile every kernel once, before any worker needs it.

Kernels are compiled in groups, by running them on tiny graphs. A marker file in the cache folder records that a group
is ready, so that later runs can skip it.
"""

from __future__ import annotations

import contextlib
import json
import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from subprocess import DEVNULL

import numpy as np
from filelock import FileLock, Timeout

from nullmodels.graph import Graph
from nullmodels.kernels.graphs import adjacency
from nullmodels.kernels.graphs.connectivity import count_components
from nullmodels.kernels.graphs.projection import shared_groups
from nullmodels.kernels.jit import cache_error, cache_folder
from nullmodels.kernels.measures import distances, motifs, overlaps, percolation, weighted_paths
from nullmodels.kernels.measures.cliques import large_clique
from nullmodels.kernels.measures.levels import residuals
from nullmodels.kernels.measures.louvain import Level, louvain
from nullmodels.kernels.measures.profiles import degree_profiles
from nullmodels.kernels.measures.triangles import Census, triangles
from nullmodels.kernels.numba_internals import cached_files
from nullmodels.kernels.starts import degrees
from nullmodels.kernels.starts.arc_starts import untangled
from nullmodels.kernels.walks import sightings
from nullmodels.kernels.walks.anneal import anneal
from nullmodels.kernels.walks.arc_walk import ArcChain
from nullmodels.kernels.walks.arcs import Ties, lay_out, ties_of
from nullmodels.kernels.walks.chain import Chain
from nullmodels.kernels.walks.climb import Goal, climb
from nullmodels.kernels.walks.count_walk import CountChain, Law
from nullmodels.kernels.walks.partners import edge_triangles
from nullmodels.kernels.walks.proposals import moves_for
from nullmodels.kernels.walks.spatial import FLAT, Space, SpatialChain
from nullmodels.kernels.walks.swaps import walk
from nullmodels.kernels.walks.tilt import Tilt
from nullmodels.kernels.walks.tilted import walk_tilted

SAMPLING = "swaps", "measures", "communities"
"""The groups that drawing and measuring any null's graphs may need."""
_ASSIST = "import sys; sys.path[:] = sys.argv[2:]; from nullmodels.kernels.warmup import assist; assist(sys.argv[1])"
_ready: set[str] = set()
_seen: set[str] = set()  # the cached files that this process has found, whose kernels it may hold in memory


def ensure_compiled(*groups: str) -> None:
    """Compile the kernels that describe a graph, and those of the named `GROUPS`. Other names are ignored.

    A second process works through the groups from the other end, since Numba compiles on one core.
    """
    if not (unknown := [group for group in GROUPS if group not in _ready and group in ("base", *groups)]):
        return
    missing = _not_cached(unknown)
    if set(missing) - {"base"}:
        time = "about 15 s" if "climb" in missing else "a few seconds"
        print(f"Compiling kernels on this computer. This happens once for each and takes {time}.", file=sys.stderr)
    with _assisted(missing[::-1]):
        for wait in (0, 120):
            for group in missing:
                _compile(group, wait)
    _ready.update(unknown)


def assist(groups: str) -> None:
    """Compile the groups, named with spaces between, that no other process is compiling."""
    for group in groups.split():
        _compile(group, 0)


def _not_cached(groups: list[str]) -> list[str]:
    """Return the groups that have no marker, or whose marker lists a file that has since been deleted.

    A group's marker lists all the cached files that were known when the group had run. Its own are among them.
    """
    present, missing = cached_files(cache_folder()), []
    _seen.update(present)
    for group in groups:
        try:
            whole = present.issuperset(json.loads((cache_folder() / f"ready-{group}").read_bytes()))
        except (OSError, ValueError, TypeError):  # absent, or not written to its end
            whole = False
        if not whole:
            missing.append(group)
    return missing


@contextlib.contextmanager
def _assisted(groups: list[str]) -> Iterator[None]:
    """Run a second process on the groups for the length of the block. The caller compiles whatever it leaves."""
    with contextlib.ExitStack() as stack:
        if len(groups) > 1 and (os.cpu_count() or 1) > 1 and sys.executable:
            command = [sys.executable, "-c", _ASSIST, " ".join(groups), *map(str, sys.path)]
            with contextlib.suppress(OSError):
                process = subprocess.Popen(command, stdin=DEVNULL, stdout=DEVNULL, stderr=DEVNULL)
                stack.callback(stack.enter_context(process).kill)
        yield


def _compile(group: str, wait: float) -> None:
    """Compile one group and write its marker, unless it is ready.

    If another process is compiling the group, wait up to `wait` seconds for it and then compile anyway. If `wait` is 0,
    leave the group to that process.
    """
    folder = cache_folder()
    with contextlib.ExitStack() as stack:
        try:
            stack.enter_context(FileLock(folder / f"lock-{group}", timeout=wait))
        except (Timeout, OSError, NotImplementedError):  # the lock only saves work
            if not wait:
                return
        if not _not_cached([group]):
            return
        try:
            GROUPS[group]()
        except OSError as error:  # the error from Numba names no path
            raise cache_error(folder, error) from error
        # Numba does not save a kernel again if it is in memory, so a file deleted since it was seen must be listed too.
        _seen.update(cached_files(folder))
        with contextlib.suppress(OSError):
            (folder / f"ready-{group}").write_text(json.dumps(sorted(_seen)), encoding="utf-8")


def _path(n: int = 3) -> Graph:
    return Graph.from_edges(range(n - 1), range(1, n), range(n))


def _base() -> None:
    count_components(_path())
    Census.of(_path())


def _swaps() -> None:
    rng, path = np.random.default_rng(0), degrees.realise(np.array([1, 1, 2]), range(3), connected=True)
    degrees.draw_directly(path, rng)
    chain = Chain(path, rng, connected=True)
    walk(chain, 1)
    chain.graph()


def _climb() -> None:
    climb(Chain(_path(), np.random.default_rng(0), connected=True, measure="sv_transitivity"), Goal(1.0, 0.1, 0.1), 1)
    large_clique(_path(), triangles(_path()))


def _measures() -> None:
    n, path = 300, _path(300)
    distances.diameter(path)
    distances.diameter(Graph.from_edges(range(n), np.arange(1, n + 1) % n, range(n)))
    distances.distance_sums(path)
    percolation.outbreak_size(path, 0.5, 1, np.random.default_rng(0))
    degree_profiles(path, triangles(path), np.array([1, 3]))
    edge_triangles(path)


def _communities() -> None:
    path = _path()
    louvain(Level(path.indptr, path.indices, np.ones(4), path.degrees / 2, path.degrees / 2), np.random.default_rng(0))


def _clustering() -> None:
    path = _path()
    chain = Chain(path, np.random.default_rng(0), connected=True, measure="triangles", counted=True)
    walk_tilted(chain, moves_for(path, 1, 1), Tilt(0.0, 1.0, 1.0), 1)


def _weights() -> None:
    path, weights = _path(), np.ones(4)
    adjacency.mates(path)
    motifs.triangle_products(path, weights)
    weighted_paths.paths_by_matrix(adjacency.out_lists(path), weights)
    weighted_paths.paths_by_searches(adjacency.out_lists(path), weights)


def _strength() -> None:
    anneal(np.array([0, 1]), np.array([1, 2]), np.array([1.0, 2.0]), np.ones(3), np.random.default_rng(0))


def _counts() -> None:
    path = Graph.from_ties([0, 1], [1, 2], range(3), np.ones(2))
    law = Law(1.0, np.zeros(0), 1.0, np.ones(3), np.ones(3), 1.0, True)
    chain = CountChain(path, np.random.default_rng(0), law, 2)
    chain.stay([], 1)
    chain.graph()


def _gravity() -> None:
    residuals(*Graph.from_edges([0], [1], range(2)).tie_ends(), np.ones(1))


def _arcs() -> None:
    path = Graph.from_ties([0, 1], [1, 2], range(3), directed=True)
    laid_out = lay_out(3, ties_of(path, apart=True), apart=True)
    chain = ArcChain(laid_out, path, np.random.default_rng(0), connected=True, moves=0)
    chain.walk(1)
    chain.graph()


def _distance() -> None:
    path = _path()
    space = Space(np.eye(3), FLAT, 1.0, np.ones((3, 1), np.int32))
    laid_out = lay_out(3, ties_of(path, apart=True), apart=True)
    chain = SpatialChain(laid_out, path, np.random.default_rng(0), space, connected=True)
    chain.stay([Tilt(0.0, 1.0, 1.0)] * 2, 1)
    chain.graph()


def _projection() -> None:
    shared_groups(Graph.from_edges([0, 1], [2, 2], range(3)), 2, 2)


def _groups() -> None:
    table = replace(Graph.from_edges([0, 1], [2, 2], range(3)), sides=np.array([1, 1, 0], np.int8))
    chain = sightings.SightingChain(table, sightings.lay_out(table, np.zeros(2)), np.random.default_rng(0))
    chain.walk(1)
    chain.graph()


def _reciprocity() -> None:
    untangled(2, Ties(np.array([0]), np.array([1]), 1), np.random.default_rng(0))


def _directions() -> None:
    _arcs()
    motifs.triad_census(Graph.from_ties([0, 1], [1, 2], range(3), directed=True))


def _sides() -> None:
    _arcs()
    path = _path()
    overlaps.nested_overlaps(path)
    overlaps.squares_by_bits(path, np.array([False, True, False]))
    overlaps.squares_by_paths(path)
    overlaps.weaker_cells(Graph.from_ties([0, 1], [1, 2], range(3), np.ones(2)))


GROUPS: dict[str, Callable[[], None]] = {
    "base": _base,
    "swaps": _swaps,
    "climb": _climb,
    "measures": _measures,
    "communities": _communities,
    "weights": _weights,
    "directions": _directions,
    "sides": _sides,
    "reciprocity": _reciprocity,
    "strength": _strength,
    "counts": _counts,
    "gravity": _gravity,
    "distance": _distance,
    "projection": _projection,
    "groups": _groups,
    "clustering": _clustering,
}
"""A function for each group, which runs each of its kernels once. The two slowest groups are near opposite ends."""
