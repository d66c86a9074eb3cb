"""What a comparison is to run, checked before any of it starts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from nullmodels.errors import InputError, check_choice, check_flag, check_integer, check_number
from nullmodels.files import printable, unique_name
from nullmodels.graph import Network
from nullmodels.messages import Message
from nullmodels.metrics import as_metrics, default_metrics
from nullmodels.metrics.estimates import affordable
from nullmodels.metrics.subject import Metric
from nullmodels.nulls.contract import Notice, Null
from nullmodels.nulls.distance import Distance
from nullmodels.nulls.labels import Labels, check_within
from nullmodels.nulls.walks.lengths import graphs_for
from nullmodels.sampling.ensembles import is_sole, testable_part
from nullmodels.sampling.fits import check_metric, check_null
from nullmodels.sampling.pool import check_workers
from nullmodels.study.analysis.significance import ALTERNATIVES, CORRECTIONS, FAMILIES
from nullmodels.study.planning.choices import Rung, correlations, ladder
from nullmodels.study.planning.doubts import doubts
from nullmodels.study.records import Failure

MOST_GRAPHS = 10_000_000


@dataclass(frozen=True)
class Step:
    """One network under one null."""

    network: str
    label: str
    rung: Rung
    n: int
    """0 where `explain` knows that there is no other graph to draw."""


@dataclass
class Plan:
    nulls: Sequence[Null] | None
    """None leaves them to `explain`."""
    metrics: list[Metric] | None
    """None for those that suit each network."""
    n: int | None = 25
    """None for as many as are cheap."""
    seed: int | None = None
    alternative: str = "two-sided"
    correction: str = "holm"
    family: str = "network"
    disconnected: bool = False
    n_jobs: int = -1
    effort: float = 1.0
    within: str | None = None
    distance: str | Sequence[str] | None = None
    """These two are for the nulls that `explain` picks."""
    title: str = ""
    keep_going: bool = False
    """Record a network that cannot be read or tested, and finish the rest."""
    networks: dict[str, Network] = field(default_factory=dict)
    steps: list[Step] = field(default_factory=list)
    picked: dict[str, str] = field(default_factory=dict)
    warnings: dict[str, list[Notice]] = field(default_factory=dict)
    scopes: dict[str, dict[str, str]] = field(default_factory=dict)
    failures: list[Failure] = field(default_factory=list)
    inputs: list[Path] = field(default_factory=list)
    """The files that it was made from. No output may replace one."""

    def __post_init__(self) -> None:
        self.n = None if self.n is None and self.explained else check_integer("n", self.n, 1, MOST_GRAPHS)
        self.seed = None if self.seed is None else check_integer("seed", self.seed, 0)
        self.n_jobs = check_workers(self.n_jobs)
        check_choice("alternative", self.alternative, ALTERNATIVES)
        check_choice("correction", self.correction, CORRECTIONS)
        check_choice("family", self.family, FAMILIES)
        check_flag("disconnected", self.disconnected)
        self.effort = check_number("effort", self.effort, 0.001, 1_000)
        check_within(self.within)
        self._spatial = None if self.distance is None else Distance(of=self.distance, profile=True)
        if self.nulls is not None:
            self.nulls = list(dict.fromkeys(self.nulls))
            if len({null.identity() for null in self.nulls}) < len(self.nulls):
                raise InputError("Two custom nulls have one name. Give each its own: Custom(function, label=NAME).")
            if not self.nulls:
                raise InputError("No null was given. Name at least one, or leave the option out for clustered.")

    @classmethod
    def to_explain(
        cls,
        metrics: list[Metric] | None,
        n: int | None,
        seed: int | None,
        n_jobs: int,
        disconnected: bool = False,
        effort: float | None = None,
        within: str | None = None,
        distance: str | Sequence[str] | None = None,
    ) -> Plan:
        effort = 1 if effort is None else effort
        return cls(
            None,
            metrics,
            n,
            seed,
            correction="max-z",
            disconnected=disconnected,
            n_jobs=n_jobs,
            effort=effort,
            within=within,
            distance=distance,
        )

    @property
    def explained(self) -> bool:
        return self.nulls is None

    @property
    def for_groups(self) -> bool:
        """Whether it has a use for the table behind a network."""
        return self.nulls is None or any("data" in null.reads for null in self.nulls)

    def add(self, network: Network, group: str = "") -> Network:
        """Take in the part of `network` that will be tested, under a name of its own. All that is asked must fit it."""
        self.inputs += network.files
        name = unique_name(printable(network.name), self.networks)
        network = testable_part(replace(network, name=name, source=printable(network.source)), self.disconnected)
        graph, notes = network.graph, [note for note in network.notes if not Message.of(note).is_warning]
        for metric in self.metrics or ():
            check_metric(metric, graph, name)
            if metric.note and (note := metric.note(graph)) and note not in notes:
                notes.append(note)
        rungs, self.picked[name] = self._rungs(network)
        uses, n = Counter(rung.null.title() for rung in rungs), self.n or graphs_for(graph.n_ties)
        for rung in rungs:
            label = printable(rung.null.title() if uses[rung.null.title()] == 1 else rung.null.identity())
            self.steps.append(Step(name, label, rung, 0 if self.explained and is_sole(rung.null, rung.graph) else n))
        noted = {metric.name: metric.note for rung in rungs for metric in rung.metrics if metric.note}
        self.scopes[name] = {metric: text for metric, note in noted.items() if (text := printable(note(graph)))}
        notes += dict.fromkeys(self.scopes[name][m.name] for rung in rungs for m in rung.metrics if m.sources)
        self.warnings[name] = doubts(network, rungs)
        self.networks[name] = replace(network, notes=tuple(notes), group=printable(group or network.group))
        return self.networks[name]

    def _rungs(self, network: Network) -> tuple[list[Rung], str]:
        graph = network.graph
        if self.nulls is None:
            rungs, picked = ladder(network, self.metrics, self.within, self._spatial)
            rungs = [rung._replace(metrics=affordable(rung.metrics, rung.graph, self.effort)) for rung in rungs]
        else:
            metrics = self.metrics or as_metrics(default_metrics(graph.kinds))
            paired = [] if self.metrics else correlations(graph)
            rungs, picked = [Rung(null, metrics + paired * isinstance(null, Labels), graph) for null in self.nulls], ""
        for rung in rungs:
            check_null(rung.null, rung.graph, network.name, rung.metrics)
        return rungs, picked
