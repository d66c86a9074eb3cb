"""A finished study: its settings, its networks and metrics, and a record of each run."""

from __future__ import annotations

from typing import Annotated, Any, Literal

from msgspec import Meta, Struct

from nullmodels.graph import StepRecord
from nullmodels.messages import Message
from nullmodels.metrics.base import Count, Finite, MetricDescription
from nullmodels.nulls.contract import Contract, Description
from nullmodels.sampling.tasks import Sketch
from nullmodels.settings import Settings
from nullmodels.study.records.diagnostics import Diagnostics
from nullmodels.study.records.samples import Samples
from nullmodels.study.records.tests import Test

FORMAT_VERSION = 4


class MetricRecord(Struct):
    """What a report says about a metric. The fields are those of `Metric`."""

    name: str
    symbol: str
    label: str
    method: str
    shape: str = ""
    library: str = ""
    why_undefined: str = ""
    description: MetricDescription = MetricDescription()


class _WithMessages(Struct, kw_only=True):
    """A record that has notes and warnings. A warning puts all of its tests in doubt."""

    messages: list[Message] = []

    @property
    def notes(self) -> list[Message]:
        return [message for message in self.messages if not message.is_warning]

    @property
    def warnings(self) -> list[Message]:
        return [message for message in self.messages if message.is_warning]


class NetworkRecord(_WithMessages):
    """A network as it was tested, and where it came from."""

    name: str
    group: str
    source: str
    sha256: str
    fingerprint: str
    citation: str
    stand_in: bool
    description: dict[str, Count | Finite | None]
    """The tested graph's row of Table 1."""
    kinds: list[str] = []
    """Which of ``weights``, ``directions``, ``sides`` and ``attributes`` were kept."""
    steps: list[StepRecord] = []
    """The steps by which it was derived from its data. The last is the choice of components."""
    picked: str = ""
    """A few sentences on what `explain` chose for it."""
    sketch: Sketch | None = None
    sides: list[Literal[0, 1]] | None = None
    """The side of each node, for a two-mode network that has a sketch."""
    left_out: Count = 0
    """The number of nodes outside the component that was tested."""
    scopes: dict[str, str] = {}
    """For each metric that guessed or left out something on this network, a sentence that says so."""


class NullRecord(Struct):
    """The null model of a run, as it applied to that run's network."""

    kind: str
    """The null's name, without its options."""
    options: dict[str, Any]
    contract: Contract
    keeps: str
    """Its constraints, in words."""
    method: str
    description: Description = Description()
    version: int = 1
    """The version of its sampler."""
    valid: bool = True
    """True if the null samples a stated distribution. If not, its p-values are only relative to its generator."""


class Run(_WithMessages):
    """One network under one null. Only its `tests` depend on the options of the analysis."""

    samples: Samples
    model: NullRecord
    diagnostics: Diagnostics
    tests: list[Test] = []
    """The test of each sample, in the same order. It is empty until the samples have been analysed."""
    sole: bool = False
    """True if the observed graph was proved to be the only one that meets the constraints."""
    aside: bool = False
    """True if the run is set aside, so that it has no say in the verdicts and no place in the answer."""
    why_moot: dict[str, str] = {}
    """For each metric that no null could change on this network, the reason."""
    outdated: str = ""
    """Why the stored results are now known to be wrong, if they are."""

    @property
    def network(self) -> str:
        return self.samples.network

    @property
    def null(self) -> str:
        return self.samples.null

    @property
    def n(self) -> int:
        """The number of null graphs. Runs may differ in this, as they may in their metrics."""
        return self.samples.n

    @property
    def trusted(self) -> bool:
        """True if the graphs stand for the whole null. If not, a `Finding` may still be trusted for one metric."""
        mixing = self.diagnostics.mixing
        return not self.outdated and (mixing is None or mixing.verdict == "mixed")

    @property
    def missed(self) -> int:
        """The number of null graphs that missed a target."""
        return max((target.missed for target in self.diagnostics.targets), default=0)

    @property
    def matched(self) -> bool:
        """True if every target of the null is the network's own value."""
        return all(target.matched for target in self.diagnostics.targets)


class Failure(Struct):
    """A network that could not be read, or a run that could not be finished."""

    network: str
    null: str
    message: str
    cause: str
    """A key that is the same for failures of one kind. It means nothing outside these results."""


class Results(Struct):
    """A finished study."""

    format_version: Annotated[int, Meta(ge=1)]
    settings: Settings
    versions: dict[str, str]
    metrics: list[MetricRecord]
    networks: list[NetworkRecord]
    runs: list[Run]
    failures: list[Failure]
    title: str = ""
    explained: bool = False
    """True if `explain` made the choices."""
