"""Tables 1 and 2, which describe the five networks and compare them with their null graphs."""

from __future__ import annotations

import functools
from collections.abc import Iterator
from decimal import Decimal

from nullmodels.datasets import catalogue, is_at_hand
from nullmodels.errors import InputError
from nullmodels.graph import Network
from nullmodels.loading import load_network
from nullmodels.metrics import DEFAULT_METRICS, as_metrics
from nullmodels.nulls.clustered import Clustered
from nullmodels.nulls.clustered_uniform import ClusteredUniform
from nullmodels.nulls.contract import Null
from nullmodels.nulls.degree import Degree
from nullmodels.paper.conclusions import conclusions
from nullmodels.paper.published import marked, printed
from nullmodels.paper.setup import Setup
from nullmodels.report.blocks import Block, Bullets, Heading, Paragraph, Table, cells
from nullmodels.report.document import tables
from nullmodels.report.wording import methods, notes, numbers
from nullmodels.report.wording.numbers import shown_name
from nullmodels.settings import Settings
from nullmodels.study.analysis.findings import flags
from nullmodels.study.analysis.verdicts import cases_of
from nullmodels.study.description import describe_graph
from nullmodels.study.planning.plan import Plan
from nullmodels.study.planning.specification import Specification
from nullmodels.study.records import Results
from nullmodels.study.running.execution import Execution

_TABLE_1 = {  # the paper's columns, each with the number of decimals that we print
    "nodes": 0,
    "mean_degree": 2,
    "mean_squared_degree": 1,
    **dict.fromkeys(("clustering", "transitivity", "sv_clustering", "sv_transitivity"), 3),
}
_METRICS = (*DEFAULT_METRICS, "modularity_greedy")
_PAPER_COLUMN = (0, 1, 2, 3, 4, 4)  # the paper has one Q and does not say how it was found
_HEADS = ("T", "T̃", "Diam", "r", "Q, Louvain", "Q, greedy")
_STAND_INS = "A stand-in is another network of the same kind, so its numbers need not agree."


def table_1(setup: Setup) -> Iterator[Block]:
    yield Heading("Table 1: the five networks")
    networks, missing = _load(setup)
    yield from missing
    rows = []
    for name, network in networks.items():
        described, theirs = describe_graph(network.graph), printed()["table1"][name]
        ours = [
            marked(numbers.fixed(described[key], places), described[key], figure)
            for (key, places), figure in zip(_TABLE_1.items(), theirs, strict=True)
        ]
        rows += [cells([shown_name(network), "paper", *theirs]), cells(["", "ours", *ours])]
    if rows:
        columns = ["Network", "", *(tables.HEADS[key] for key in _TABLE_1)]
        yield Table("table1", "Table 1. Size, degrees and clustering.", columns, rows, _STAND_INS, keys=2)
        yield Bullets([f"{name}: {catalogue()[name].relation}" for name in networks])


def table_2(setup: Setup) -> Iterator[Block]:
    yield Heading("Table 2: the networks against their null graphs")
    networks, missing = _load(setup)
    yield from missing
    if not networks:
        return
    upward = _compare(setup, networks, [Clustered(upward_only=True)], _METRICS)
    uniform = _compare(
        setup, networks, [ClusteredUniform(measure="shared_partners", rho="auto", walk_length="auto")], _METRICS
    )
    yield _beside_the_paper(upward, "table2", "Table 2. The paper's algorithm, upward only")
    yield from _cautions(upward)
    yield _observed(upward)
    yield Heading("The same table under a uniform null", 2)
    yield Paragraph(
        "These graphs are sampled uniformly, as explain samples them. They keep the degrees and the shared partners, "
        "a count of triangles that gives each further triangle on an edge less weight. Holding T̃ instead would pack "
        "the triangles into a few large cliques. So T̃ is not held here, and is compared like the other metrics."
    )
    yield _beside_the_paper(uniform, "table2_uniform", "Table 2 under clustered-uniform, on shared partners")
    yield from _cautions(uniform)
    yield Heading("Which of the paper's conclusions hold", 2)
    air = {name: network for name, network in networks.items() if name == "us-air"}
    degrees_only = _compare(setup, air, [Degree()], ["sv_transitivity"]) if air else None
    yield from conclusions({"the paper's algorithm": upward, "clustered-uniform": uniform}, degrees_only)
    yield Heading("Where the differences come from", 2)
    yield from _causes(setup, networks, upward)
    yield Heading("How the tables were made", 2)
    yield from (Paragraph(text, "small") for each in (upward, uniform) for text in methods.paragraphs(each)[:1])
    yield from (Paragraph(methods.provenance(network), "small") for network in upward.networks)


@functools.cache
def _load(setup: Setup) -> tuple[dict[str, Network], list[Block]]:
    """Return the paper's networks that could be loaded, and a warning for each of the others."""
    networks, missing = {}, []
    for name in printed()["table1"]:
        entry = catalogue()[name]
        try:
            if setup.download or is_at_hand(name):
                networks[name] = load_network(name)
        except InputError:
            pass  # the warning below reports this without naming the user's folders
        if name not in networks:
            missing.append(
                f"A row is missing: {name}, as {entry.file} was not at hand. Get it from {entry.url} and put it in a "
                "folder that the environment variable NULLMODELS_DATA names."
            )
    return networks, [Paragraph(text, "warning") for text in missing]


def missing_rows(setup: Setup) -> list[Block]:
    """Return a warning for each of the paper's networks that could not be loaded."""
    return _load(setup)[1]


def _compare(setup: Setup, networks: dict[str, Network], nulls: list[Null], metrics: object) -> Results:
    settings = Settings(n=setup.replicates, seed=setup.seed, n_jobs=setup.n_jobs)
    plan = Plan(Specification(nulls, as_metrics(metrics), settings))
    for network in networks.values():
        plan.add(network)
    return Execution(plan).run()


def _beside_the_paper(results: Results, name: str, caption: str) -> Table:
    rows = []
    for record, run in zip(results.networks, results.runs, strict=True):
        theirs = [printed()["table2"][record.name][k] for k in _PAPER_COLUMN]
        size = tables.size_cells(record)
        ours = [marked(numbers.mean_and_deviation(t), t.mean, m) for t, (m, _) in zip(run.tests, theirs, strict=True)]
        paper_size = printed()["table1"][record.name][:3]
        rows.append(cells([shown_name(record), "paper", *paper_size, *(f"{m} [{d}]" for m, d in theirs)]))
        rows.append(cells([" ".join(f"({flag})" for flag in flags(run)), "ours", *size, *ours]))
    caption += f": the mean of {results.settings.n} null graphs [null mean − observed]."
    note = f"The mark compares null means. Ours are of the largest component. {_STAND_INS}"
    return Table(name, caption, ["Network", "", "N", "⟨d⟩", "⟨d²⟩", *_HEADS], rows, note, keys=2, wide=True)


def _observed(results: Results) -> Table:
    rows = []
    for record, run in zip(results.networks, results.runs, strict=True):
        theirs = [str(Decimal(m) - Decimal(d)) for m, d in (printed()["table2"][record.name][k] for k in _PAPER_COLUMN)]
        ours = [marked(numbers.observed(t), t.observed, figure) for t, figure in zip(run.tests, theirs, strict=True)]
        rows += [cells([shown_name(record), "paper", *theirs]), cells(["", "ours", *ours])]
    note = "The paper does not print these: they are its null means less its deviations."
    return Table("observed", "The observed values behind Table 2.", ["Network", "", *_HEADS], rows, note, keys=2)


def _cautions(results: Results) -> Iterator[Block]:
    for record, run in zip(results.networks, results.runs, strict=True):
        yield from (Paragraph(f"{shown_name(record)}. {t}", "warning") for t in notes.warnings(results, run))
    yield from (Paragraph(text, "small") for text in notes.caveats(results))


def _causes(setup: Setup, networks: dict[str, Network], upward: Results) -> Iterator[Block]:
    """Yield the results of making the other choice wherever the paper leaves one open or we add one."""
    nulls: list[Null] = [Clustered(upward_only=True, accept="triangles"), Clustered()]
    others = _compare(setup, networks, nulls, ["sv_transitivity", "assortativity"])
    rows = []
    for case, run in zip(cases_of(others), upward.runs, strict=True):
        record, (by_triangles, both_ways) = case.network, case.runs
        paper = printed()["table2"][record.name]
        found = [(run.tests[3], 3), (by_triangles.tests[1], 3), (run.tests[1], 1), (both_ways.tests[0], 1)]
        ours = [marked(numbers.fixed(test.mean, 3), test.mean, paper[k][0]) for test, k in found]
        target = numbers.fixed(run.diagnostics.targets[0].value, 3)
        rows.append(cells([shown_name(record), paper[3][0], *ours[:2], target, paper[1][0], *ours[2:]]))
    columns = [
        "Network",
        "r, paper",
        "r, by measure",
        "r, by triangles",
        "T̃, target",
        "T̃, paper",
        "T̃, upward",
        "T̃, both ways",
    ]
    yield Table("causes", "Null means under the other acceptance rule, and with downward moves.", columns, rows)
    yield Bullets(
        [
            "The paper's pseudocode accepts a move that raises the measure; its Markov chain, one that adds triangles. "
            "The first can raise T̃ by lowering ω, which joins unlike degrees, so the two rules give different r.",
            "A network that is less clustered than its shuffled self cannot be matched by upward moves. Its row then "
            "describes shuffled graphs, in the paper as here. Our default mode comes down to the target.",
            "The paper does not name its community algorithm, and Q depends on it: compare the two columns above.",
            "Where a network is the paper's own and an observed value still differs, we found no cause. The paper is "
            "also at odds with itself: its two tables imply different T for astro-ph.",
        ]
    )
