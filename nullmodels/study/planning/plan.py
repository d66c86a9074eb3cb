"""The runs of a study, made from its specification and its networks, and checked before any of them starts."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field, replace
from pathlib import Path

from nullmodels.deriving.components import testable_part
from nullmodels.files import printable, unique_name
from nullmodels.graph import Network
from nullmodels.messages import Message
from nullmodels.metrics import as_metrics, default_metrics
from nullmodels.metrics.estimates import affordable
from nullmodels.nulls.labels import Labels
from nullmodels.nulls.walks.lengths import graphs_for
from nullmodels.sampling.ensembles import is_sole
from nullmodels.sampling.fits import check_metric, check_null
from nullmodels.study.planning.choices import correlations, ladder
from nullmodels.study.planning.doubts import doubts
from nullmodels.study.planning.runs import PlannedRun
from nullmodels.study.planning.specification import Specification
from nullmodels.study.records import Failure


@dataclass(frozen=True)
class PlannedNetwork:
    """A network as it will be tested, with what planning found to say about it."""

    network: Network
    picked: str
    """A few sentences on what `explain` chose for it."""
    warnings: list[Message]
    scopes: dict[str, str]
    """For each metric that guesses or leaves out something on this network, a sentence that says so."""


@dataclass
class Plan:
    """A specification together with the networks that have been added so far, and their runs."""

    specification: Specification
    keep_going: bool = False
    """If true, a network that cannot be read or tested is recorded as a failure instead of raising an error."""
    inputs: list[Path] = field(default_factory=list)
    """The files that the plan was made from. No output may replace one."""
    networks: dict[str, PlannedNetwork] = field(default_factory=dict)
    runs: list[PlannedRun] = field(default_factory=list)
    failures: list[Failure] = field(default_factory=list)

    def add(self, network: Network, group: str = "") -> Network:
        """Plan the runs of a network, and return the part of it that will be tested, under a name of its own.

        An InputError is raised if a null or a metric of the specification does not fit the network.
        """
        specification, settings = self.specification, self.specification.settings
        self.inputs += network.files
        name = unique_name(printable(network.name), self.networks)
        network = testable_part(replace(network, name=name, source=printable(network.source)), settings.disconnected)
        graph = network.graph
        notes = [note for note in network.notes if not Message.of(note).is_warning]
        for metric in specification.metrics or ():
            check_metric(metric, graph, name)
            if metric.note and (note := metric.note(graph)) and note not in notes:
                notes.append(note)
        runs, picked = self._runs_of(network)
        self.runs += self._named(runs, name, settings.n or graphs_for(graph.n_ties))
        noted = {metric.name: metric.note for run in runs for metric in run.metrics if metric.note}
        scopes = {metric: text for metric, note in noted.items() if (text := printable(note(graph)))}
        notes += dict.fromkeys(scopes[metric.name] for run in runs for metric in run.metrics if metric.sources)
        tested = replace(network, notes=tuple(notes), group=printable(group or network.group))
        self.networks[name] = PlannedNetwork(tested, picked, doubts(network, runs), scopes)
        return tested

    def _runs_of(self, network: Network) -> tuple[list[PlannedRun], str]:
        """Return the runs of a network, and a few sentences on them if `explain` chose them."""
        specification, graph = self.specification, network.graph
        if specification.nulls is None:
            settings = specification.settings
            runs, picked = ladder(network, specification.metrics, settings)
            runs = [replace(run, metrics=affordable(run.metrics, run.graph, settings.effort)) for run in runs]
        else:
            metrics = specification.metrics or as_metrics(default_metrics(graph.kinds))
            of_pairs = [] if specification.metrics else correlations(graph)
            runs = [
                PlannedRun(null, metrics + of_pairs if isinstance(null, Labels) else metrics, graph)
                for null in specification.nulls
            ]
            picked = ""
        for run in runs:
            check_null(run.null, run.graph, network.name, run.metrics)
        return runs, picked

    def _named(self, runs: list[PlannedRun], network: str, n: int) -> list[PlannedRun]:
        """Give the runs their names and sizes. Two nulls with the same title are told apart by their options."""
        uses = Counter(run.null.title() for run in runs)
        named = []
        for run in runs:
            label = run.null.title() if uses[run.null.title()] == 1 else run.null.identity()
            nothing_to_draw = self.specification.explained and is_sole(run.null, run.graph)
            named.append(replace(run, network=network, label=printable(label), n=0 if nothing_to_draw else n))
        return named
