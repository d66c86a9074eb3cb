"""The built-in metrics, with their names, their descriptions and the kinds of graph that they accept."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from importlib.metadata import version
from typing import Any, NamedTuple

from nullmodels.citations import Citation
from nullmodels.errors import InputError, check_number
from nullmodels.files import printable
from nullmodels.graph import Graph
from nullmodels.kernels.measures import motifs, percolation
from nullmodels.kernels.measures.triangles import SYMBOLS
from nullmodels.kernels.walks import partners
from nullmodels.kinds import Fit
from nullmodels.metrics import (
    attributes,
    communities,
    correlation,
    costs,
    modularity,
    paths,
    rich_club,
    specialisation,
    structure,
    two_mode,
    weighted,
)
from nullmodels.metrics.base import Metric, MetricDescription

_ONE_MODE, _UNDIRECTED = Fit(refuses=("sides",)), Fit(refuses=("directions",))
_WEIGHTED, _DIRECTED, _TWO_MODE = Fit(needs=("weights",)), Fit(needs=("directions",)), Fit(needs=("sides",))
_WEB = Fit(needs=("weights", "sides"), refuses=("directions",))
_OUTBREAK_TRIALS = 200

_ALONG_ARCS = {"directions": "In a directed network, paths follow the arcs."}
_AS_EDGES = {"directions": "In a directed network, triangles are counted without regard to direction."}
_TOTAL_DEGREE = "In a directed network, the rich club goes by the sum of in- and out-degree."
_LOUVAIN = "the Louvain method, with nodes in random order and a last round of moves by single nodes"
_BEST_RUN = f"{_LOUVAIN}; a graph of up to 1,000 ties gets the best of 2 to 10 runs"
_LENGTHS = "A tie's length is 1/w, with weights divided by the largest."
_NO_PATH, _NO_TRIANGLE = "no path joins two nodes", "no triangle is possible"
_HUNTER = Citation(
    "hunter2006",
    "D. R. Hunter and M. S. Handcock",
    "Inference in curved exponential family models for networks",
    2006,
    "Journal of Computational and Graphical Statistics",
    "15",
    "565–583",
)
_MANTEL = Citation(
    "mantel1967",
    "N. Mantel",
    "The detection of disease clustering and a generalized regression approach",
    1967,
    "Cancer Research",
    "27",
    "209–220",
)
_BY_DEGREE = MetricDescription(key_symbol="k")


def _exact(name: str, symbol: str, label: str, function: Callable[[Graph], Any], **more: Any) -> Metric:
    """Return a metric that is a function of the graph alone, and uses no random numbers."""
    return Metric(name, symbol, label, lambda s, rng: function(s.graph), **more)


def _clustering(name: str, label: str, help: str, **more: Any) -> Metric:
    return Metric(
        name,
        SYMBOLS[name],
        label,
        lambda s, rng: s.census.measure(name),
        why_undefined=_NO_TRIANGLE,
        fit=_ONE_MODE,
        by_kind=_AS_EDGES,
        help=help,
        shared_work="triangles",
        **more,
    )


def _of_paths(name: str, symbol: str, label: str, function: Callable[..., float], method: str, **more: Any) -> Metric:
    """Return a metric of shortest paths, which can be estimated from a sample of source nodes."""
    searches = costs.lengths if more.get("fit") is _WEIGHTED else costs.steps
    usual = {"why_undefined": _NO_PATH, "by_kind": _ALONG_ARCS, "cost": searches, "shared_work": searches.__name__}
    more = {**usual, "searches": searches, **more}
    return Metric(name, symbol, label, lambda s, rng, sources=0: function(s, sources), method, **more)  # type: ignore[misc]


def _modularity(suffix: str, variant: str, find: Callable[..., float], algorithm: str, cost: costs.Cost) -> Metric:
    symbol = f"Q ({variant})" if variant else "Q"
    library = "python-louvain" if find is communities.python_louvain else "igraph"
    return Metric(
        f"modularity{suffix}",
        symbol,
        f"Modularity {symbol}",
        lambda s, rng: find(s.graph, rng),
        f"{symbol} is the modularity of the communities found by {algorithm}, with nodes in random order.",
        help=f"The modularity of the communities found by {algorithm}.",
        quick=not variant,
        source_hash=version(library),
        library=library,
        cost=cost,
        fit=_UNDIRECTED,
    )


_ANY_KIND = (
    _clustering("transitivity", "Transitivity T", "The share of paths of two edges that a third edge closes."),
    _clustering(
        "sv_transitivity", "Soffer–Vázquez transitivity T̃", "Transitivity over the triangles that the degrees allow."
    ),
    _clustering("clustering", "Clustering C", "The mean of the nodes' local clustering coefficients."),
    _clustering(
        "sv_clustering",
        "Soffer–Vázquez clustering C̃",
        "Mean local clustering over the triangles that the degrees allow.",
    ),
    _clustering(
        "triangles", "Triangle count δ", "The number of triangles.", description=MetricDescription(is_count=True)
    ),
    _of_paths(
        "diameter",
        "Diam",
        "Diameter",
        paths.diameter,
        "The diameter is the longest of the shortest paths.",
        help="The longest of the shortest paths.",
        description=MetricDescription(estimate_is_bound=True),
        cost=costs.diameter,
        shared_work="",
    ),
    _exact(
        "assortativity",
        "r",
        "Assortativity r",
        structure.assortativity,
        method="r is Newman's correlation between the degrees at the ends of an edge.",
        why_undefined="every edge end has the same degree",
        by_kind={"directions": "For an arc, these are its source's out-degree and its target's in-degree."},
        help="The correlation between the degrees at the two ends of a tie.",
    ),
    _of_paths(
        "mean_path_length",
        "Path",
        "Mean path length",
        paths.mean_length,
        "",
        help="The mean length of the shortest paths.",
    ),
    _of_paths(
        "efficiency",
        "E",
        "Efficiency E",
        paths.efficiency,
        "E is the mean of 1/distance over all pairs of nodes, with 0 where no path joins them.",
        help="The mean of 1/distance over all pairs of nodes.",
    ),
    _of_paths(
        "small_world",
        "C/L",
        "Small-world index C/L",
        paths.small_world,
        "The small-world test is on C/L, with C the transitivity and L the mean path length over the pairs that a "
        "path joins. Its ratio is σ = (C/C₀)/(L/L₀), where C₀ and L₀ are the means over the null graphs.",
        why_undefined="no path is long enough to be closed into a cycle",
        by_kind={
            "directions": f"{_AS_EDGES['directions']} {_ALONG_ARCS['directions']}",
            "sides": "In a two-mode network, C is Robins and Alexander's share of closed paths of three edges.",
        },
        help="Transitivity over mean path length. Its ratio to the null's is σ.",
        description=MetricDescription(ratio_symbol="σ"),
        denominator=paths.mean_length,
    ),
    _exact(
        "rich_club",
        "φ",
        "Rich club φ",
        rich_club.density,
        method="φ(k) is the share of possible ties that are present among the nodes of degree above k.",
        why_undefined="too few nodes have a degree above k",
        shape="curve",
        description=_BY_DEGREE,
        by_kind={"directions": _TOTAL_DEGREE, "sides": "In a two-mode network, ties are possible only between sides."},
        help="For each k, the density among the nodes of degree above k.",
    ),
    _exact(
        "degeneracy",
        "Core",
        "Degeneracy",
        structure.degeneracy,
        help="The largest k for which there is a k-core.",
        cost=costs.passes,
        fit=_UNDIRECTED,
    ),
    _exact(
        "spectral_radius",
        "λ",
        "Spectral radius λ",
        structure.spectral_radius,
        quick=False,
        cost=costs.passes,
        fit=_UNDIRECTED,
        help="The largest eigenvalue of the adjacency matrix.",
    ),
    replace(
        _modularity("", "", modularity.by_igraph_or_arcs, "igraph's Louvain method", costs.igraph_louvain),
        fit=Fit(),
        by_kind={"directions": "In a directed network it is Leicht and Newman's Q, by nullmodels' own Louvain method."},
    ),
    Metric(
        "modularity_compiled",
        "Q",
        "Modularity Q",
        lambda s, rng: modularity.one_run(s.graph, rng),
        f"Q is the modularity of the communities found by {_LOUVAIN}.",
        cost=costs.louvain,
        by_kind={"directions": "In a directed network it is Leicht and Newman's Q."},
        help="The modularity of the communities found by our own, faster Louvain method.",
    ),
    _modularity("_leiden", "Leiden", communities.leiden, "igraph's Leiden method", costs.igraph_louvain),
    _modularity(
        "_greedy", "greedy", communities.greedy, "greedy agglomeration (Clauset, Newman and Moore)", costs.greedy
    ),
    _modularity(
        "_python_louvain", "python-louvain", communities.python_louvain, "python-louvain", costs.python_louvain
    ),
)

_OF_WEIGHTS = (
    _exact(
        "weight_cv",
        "CV",
        "Weight CV",
        weighted.weight_cv,
        method="CV is the sample sd of the weights over their mean, among all pairs, with 0 for those not tied.",
        why_undefined="there are too few ties or pairs",
        fit=_WEIGHTED,
        help="The coefficient of variation of the weights, over all pairs.",
    ),
    _exact(
        "mean_weight",
        "Mean w",
        "Mean weight",
        weighted.mean_weight,
        method="The mean weight is over all pairs, with 0 for those not tied.",
        fit=_WEIGHTED,
        help="The mean weight over all pairs.",
    ),
    _exact(
        "weighted_clustering",
        "Cw",
        "Weighted clustering Cw",
        weighted.clustering,
        method="Cw is Onnela's clustering on weights divided by the largest, averaged over all nodes.",
        fit=Fit(needs=("weights",), refuses=("sides",)),
        by_kind={"directions": "In a directed network it is Fagiolo's."},
        help="Onnela's weighted clustering coefficient.",
    ),
    Metric(
        "weighted_modularity",
        "Qw",
        "Weighted modularity Qw",
        lambda s, rng: modularity.best_run(s.graph, rng, weighted=True),
        f"Qw is the weighted modularity of the communities found by {_BEST_RUN}.",
        cost=costs.louvain,
        fit=_WEIGHTED,
        by_kind={
            "directions": "In a directed network Qw is Leicht and Newman's.",
            "sides": "In a two-mode network Qw is Barber's.",
        },
        help="Modularity with the ties counted by weight.",
    ),
    _of_paths(
        "weighted_path_length",
        "Lw",
        "Weighted path length Lw",
        partial(paths.mean_length, weighted=True),
        f"Lw is the mean length of the shortest path over the pairs that a path joins. {_LENGTHS}",
        fit=_WEIGHTED,
        help="The mean length of the shortest paths, where a tie's length is 1/weight.",
    ),
    _of_paths(
        "weighted_efficiency",
        "Ew",
        "Weighted efficiency Ew",
        partial(paths.efficiency, weighted=True),
        f"Ew is the mean of 1/length of the shortest path over all pairs, with 0 where there is none. {_LENGTHS}",
        fit=_WEIGHTED,
        help="Efficiency, where a tie's length is 1/weight.",
    ),
    _exact(
        "weighted_rich_club",
        "φw",
        "Weighted rich club φw",
        rich_club.weight_share,
        method="φw(k) is Opsahl's: the weight of the ties among the nodes of degree above k, over that of as many of "
        "the network's strongest ties.",
        why_undefined="no tie joins two nodes of degree above k",
        fit=_WEIGHTED,
        shape="curve",
        description=_BY_DEGREE,
        by_kind={"directions": _TOTAL_DEGREE},
        help="Opsahl's weighted rich club, for each degree k.",
    ),
)

_OF_DIRECTIONS = (
    _exact(
        "reciprocity",
        "Recip",
        "Reciprocity",
        structure.reciprocity,
        method="Reciprocity is the share of arcs whose reverse is present.",
        fit=_DIRECTED,
        help="The share of arcs whose reverse is present.",
    ),
    _exact(
        "triads",
        "Triads",
        "Triads",
        motifs.triad_census,
        method="Triads are the counts of the 13 connected patterns of three nodes, by Davis and Leinhardt's names.",
        fit=_DIRECTED,
        shape="profile",
        help="The counts of the 13 connected patterns of three nodes.",
    ),
)

_OF_SIDES = (
    _exact(
        "nodf",
        "NODF",
        "Nestedness NODF",
        two_mode.nodf,
        method="NODF is Almeida-Neto's nestedness of the matrix of 0 and 1, over its rows and its columns.",
        why_undefined="the matrix has one row and one column",
        fit=_TWO_MODE,
        help="Nestedness by overlap and decreasing fill.",
    ),
    Metric(
        "c_score",
        "C-score",
        "C-score of the rows",
        lambda s, rng: two_mode.c_score(s),
        "The C-score is Stone and Roberts's mean number of checkerboard units for a pair of rows.",
        "the matrix has one row",
        note=two_mode.paired_side,
        cost=costs.wedges,
        fit=_TWO_MODE,
        help="The mean number of checkerboard units for a pair of rows.",
    ),
    Metric(
        "barber_modularity",
        "Qb",
        "Barber's modularity Qb",
        lambda s, rng: modularity.best_run(s.graph, rng, weighted=False),
        f"Qb is Barber's two-mode modularity of the communities found by {_BEST_RUN}.",
        cost=costs.louvain,
        fit=_TWO_MODE,
        help="Barber's two-mode modularity.",
    ),
    _exact(
        "h2",
        "H2′",
        "Specialisation H2′",
        specialisation.h2,
        method="H2′ is Blüthgen's (Hmax − H)/(Hmax − Hmin), with H the entropy of the ties' shares of the weight. Its "
        "bounds are found greedily from the totals. Hmax is that of a table of whole numbers if the weights are whole "
        f"and in at most {specialisation.MOST_CELLS:,} cells, and otherwise that of the expected table.",
        why_undefined="the totals allow only one entropy",
        fit=_WEB,
        help="Blüthgen's specialisation H2′.",
    ),
    _exact(
        "weighted_nodf",
        "WNODF",
        "Weighted nestedness WNODF",
        two_mode.weighted_nodf,
        method="WNODF is Almeida-Neto and Ulrich's weighted nestedness, with rows and columns ranked by their ties.",
        why_undefined="the matrix has one row and one column",
        fit=_WEB,
        help="Weighted nestedness.",
    ),
)


def _fraction(name: str, text: str, what: str, example: float) -> float:
    try:
        return check_number(what, float(text), 0, 1)
    except ValueError:
        given = printable(f"{name}={text}") if text else name
        raise InputError(f"The metric {given} needs a {what} from 0 to 1, as in {name}={example}.") from None


def _outbreak(text: str) -> Metric:
    chance = _fraction("outbreak_size", text, "transmissibility", 0.2)
    return Metric(
        f"outbreak_size={chance:g}",
        f"Outbreak ({chance:g})",
        f"Outbreak size at transmissibility {chance:g}",
        lambda s, rng: percolation.outbreak_size(s.graph, chance, _OUTBREAK_TRIALS, rng),
        f"Outbreak size is the mean number of nodes infected from a random first case, over {_OUTBREAK_TRIALS} trials "
        "of bond percolation.",
        help="The mean size of an outbreak at this transmissibility.",
        cost=costs.passes,
        fit=_UNDIRECTED,
    )


def _shared_partners(text: str | None = None) -> Metric:
    rho = partners.RHO if text is None else _fraction("shared_partners", text, "ρ", 0.8)
    suffix = "" if text is None else f" (ρ = {rho:g})"
    return _exact(
        "shared_partners" if text is None else f"shared_partners={rho:g}",
        f"SP{suffix}",
        f"Shared partners SP{suffix}",
        partial(partners.shared_partners, rho=rho),
        method=f"SP{suffix} is the geometrically weighted edgewise shared partner statistic over the number of edges: "
        f"an edge in t triangles counts 1 + ρ + … + ρ^(t−1), with ρ = {rho:g}.",
        help=f"The mean of an edge's shared partners, each counting {rho:g} times as much as the last.",
        description=MetricDescription(citations=(_HUNTER,)),
        fit=_ONE_MODE,
        by_kind=_AS_EDGES,
    )


def _by_attribute(family: str, attribute: str) -> Metric:
    if not attribute:
        raise InputError(f"The metric {family} needs the name of a node attribute, as in {family}=Status.")
    qualities = family.split("_")[:-1]
    is_weighted, scale = "weighted" in qualities, "".join(word for word in qualities if word != "weighted")
    measure, shown = attributes.Assortativity(attribute, is_weighted, scale), printable(attribute)
    symbol = f"{'rw' if is_weighted else 'r'} ({shown}{f', {scale}' if scale else ''})"
    formula = {
        "nominal": "Newman's nominal assortativity",
        "numeric": "the correlation between the values at the ends of a tie",
        "": "Newman's nominal assortativity if its values are text or codes (whole numbers that take at most "
        f"{attributes.MOST_CODES} values, or count up from 0 or 1 with no gap), and for other numbers the correlation "
        "between the values at the ends of a tie",
    }[scale]
    taken_as = {"nominal": " taken as categories", "numeric": " taken as a quantity", "": ""}[scale]
    return Metric(
        f"{family}={shown}",
        symbol,
        f"{family.replace('_', ' ').capitalize()} by {shown}",
        measure,
        f"{symbol} is {formula}. {'Ties count by their weights; those' if is_weighted else 'Ties'} of nodes with no "
        f"{shown} are left out.",
        f"{shown} does not vary over the ties that have it at both ends",
        fit=Fit(needs=("attributes", "weights") if is_weighted else ("attributes",)),
        help=f"Assortativity by a node attribute{taken_as}{', with ties counted by weight' if is_weighted else ''}.",
        attribute=attribute,
        note=measure.note,
        moot=measure.moot,
    )


def _correlation(name: str) -> Metric:
    if not name:
        raise InputError("The metric correlation needs the name of a table of pairs (--pairs), as in correlation=kin.")
    shown = printable(name)
    return _exact(
        f"correlation={shown}",
        f"Corr ({shown})",
        f"Correlation with {shown}",
        partial(correlation.correlation, name=name),
        method=f"Corr ({shown}) is Mantel's r: Pearson's correlation of the ties, by their weights if they have any, "
        f"with {shown}, over all pairs of nodes that have a value of it, tied or not.",
        why_undefined=f"{shown} or the ties are the same for all pairs that have a value",
        fit=Fit(needs=("pairs",), uses=("weights",)),
        help="Mantel's correlation of the ties with a table of --pairs.",
        description=MetricDescription(citations=(_MANTEL,)),
        pairs=name,
    )


METRICS = {m.name: m for m in (*_ANY_KIND, _shared_partners(), *_OF_WEIGHTS, *_OF_DIRECTIONS, *_OF_SIDES)}


class MetricFamily(NamedTuple):
    """A family of metrics that share a name and differ in an argument. They are written ``name=argument``."""

    make: Callable[[str], Metric]
    example: str
    """An argument to show in lists of the metrics."""


_BY_ATTRIBUTE = [f"{w}{scale}assortativity" for w in ("", "weighted_") for scale in ("", "nominal_", "numeric_")]
WITH_ARGUMENT = {
    "outbreak_size": MetricFamily(_outbreak, "0.2"),
    "shared_partners": MetricFamily(_shared_partners, "0.8"),
    **{name: MetricFamily(partial(_by_attribute, name), "ATTRIBUTE") for name in _BY_ATTRIBUTE},
    "correlation": MetricFamily(_correlation, "PAIRS"),
}
