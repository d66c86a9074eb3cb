"""Metrics of degrees, cores and mutual ties."""

from __future__ import annotations

import math

import numpy as np

from nullmodels.graph import Array, Graph

_DENSE_NODES = 64
_LANCZOS_VECTORS = 64


def assortativity(graph: Graph) -> float:
    """Return Newman's r. The sums are exact integers, so graphs with the same joint degrees have exactly equal r."""
    if graph.directed:
        return _directed_assortativity(graph)
    degrees = graph.degrees.astype(np.int64)
    counts = np.bincount(degrees)
    values = counts.nonzero()[0]
    stubs = squares = cubes = 0
    for degree, count in zip(values.tolist(), counts[values].tolist(), strict=True):
        stubs += count * degree
        squares += count * degree**2
        cubes += count * degree**3
    products = int(degrees.repeat(degrees) @ degrees[graph.indices])
    variance = stubs * cubes - squares**2
    return (stubs * products - squares**2) / variance if variance else math.nan


def _directed_assortativity(graph: Graph) -> float:
    """Return the correlation between the out-degree of an arc's source and the in-degree of its target."""
    sources, targets, _ = graph.ties()
    x, y, arcs = np.bincount(sources)[sources], np.bincount(targets)[targets], len(sources)

    def covariance(a: Array, b: Array) -> int:
        return arcs * int(a @ b) - int(a.sum()) * int(b.sum())

    variances = covariance(x, x) * covariance(y, y)
    return covariance(x, y) / math.sqrt(variances) if variances else math.nan


def reciprocity(graph: Graph) -> float:
    """Return the share of arcs whose reverse is also present."""
    arcs = graph.n_ties
    return 2 * (arcs - graph.n_edges) / arcs if arcs else math.nan


def degeneracy(graph: Graph) -> float:
    """Return the largest k for which the graph has a k-core."""
    import igraph

    return max(igraph.Graph(graph.n_nodes, np.column_stack(graph.edges())).coreness())


def spectral_radius(graph: Graph) -> float:
    """Return the largest eigenvalue of the adjacency matrix, to ten digits because later ones vary with the BLAS."""
    from scipy.sparse import csr_array
    from scipy.sparse.linalg import eigsh

    degrees, n = graph.degrees, graph.n_nodes
    if degrees.min() == degrees.max():
        return float(degrees[0])
    matrix = csr_array((np.ones(len(graph.indices)), graph.indices, graph.indptr), shape=(n, n))
    if n <= _DENSE_NODES:
        largest = np.linalg.eigvalsh(matrix.toarray())[-1]
    else:
        options = {"v0": np.ones(n), "ncv": _LANCZOS_VECTORS, "tol": 1e-9, "return_eigenvectors": False}
        largest = eigsh(matrix, k=1, which="LA", **options)[0]
    return float(f"{largest:.10g}")
