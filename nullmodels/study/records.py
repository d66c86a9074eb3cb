"""A finished comparison, exactly as `results.json` holds it. None stands for an undefined number.

Stored results must open in every later release: give a new field a default, and raise `FORMAT_VERSION`, with a
migration, for any other change.
"""

from __future__ import annotations

from typing import Annotated, Any, Literal, TypeAlias

from msgspec import Meta, Struct

from nullmodels.metrics.subject import Count, Finite, Values
from nullmodels.nulls.contract import Contract, Notice, Target
from nullmodels.nulls.walks.pilots import Trace
from nullmodels.sampling.tasks import Sketch

FORMAT_VERSION = 3
LEVEL = 0.05

Probability: TypeAlias = Annotated[float, Meta(gt=0, le=1)]


def is_significant(p: float | None) -> bool:
    return p is not None and p <= LEVEL * (1 + 1e-11)


class Settings(Struct, frozen=True):
    n: Count
    seed: Count
    alternative: str = "two-sided"
    correction: str = "holm"
    family: str = "network"
    disconnected: bool = False
    effort: float = 1.0


class MetricRecord(Struct):
    name: str
    symbol: str
    label: str
    method: str
    shape: str = ""
    """For a metric with many values, how they are drawn: ``profile``, ``curve`` (numeric keys) or ``nodes``."""
    library: str = ""
    """Whose version its values depend on."""


class NetworkRecord(Struct):
    name: str
    group: str
    source: str
    sha256: str
    fingerprint: str
    citation: str
    stand_in: bool
    notes: list[str]
    description: dict[str, Count | Finite | None]
    """Table 1, for the graph that was tested."""
    kinds: list[str] = []
    """Which of ``weights``, ``directions``, ``sides`` and ``attributes`` were kept."""
    whole: bool = False
    """Whether every component was kept, and the null graphs were free to be disconnected."""
    warnings: list[Notice] = []
    """What puts all of this network's tests in doubt."""
    picked: str = ""
    """What `explain` chose for it, in a sentence or two."""
    sketch: Sketch | None = None
    sides: list[Literal[0, 1]] | None = None
    """Of each node, for a two-mode network with a sketch."""
    left_out: Count = 0
    """The nodes outside the component that was tested."""
    scopes: dict[str, str] = {}
    """By a metric's name, what it took or left out here."""


class Test(Struct):
    metric: str
    """``name[key]`` for one of a metric's many values."""
    observed: float | None
    """May be infinite, as samples may. The mean, sd and z are then None, and p is still given."""
    n: int
    """The null graphs on which the metric is defined."""
    fixed: bool = False
    """Whether the null fixes it, so that it is shown and not tested."""
    mean: Finite | None = None
    sd: Finite | None = None
    deviation: float | None = None
    se: Finite | None = None
    z: Finite | None = None
    low: float | None = None
    high: float | None = None
    p: Probability | None = None
    p_adjusted: Probability | None = None
    higher: bool = False
    """Whether the observed value ranks in the upper half of the null's. A skewed null's mean may say otherwise."""
    tail: Probability = 1.0
    """The smaller of the two one-sided p."""
    least_p: Probability | None = None
    """The smallest p that n graphs can give, before correction."""
    needed_n: int | None = None
    """The n at which a value beyond every null graph is significant after correction."""
    note: str = ""
    family: str = ""
    """For one of many values, the name of its metric."""
    key: str = ""
    ratio: float | None = None
    """Observed over null mean."""
    band: tuple[float, float] | None = None
    """For one of many values: with 95% chance, all of a null graph's values lie within their bands at once."""
    held: bool = True
    """If it is `fixed`: whether the null graphs were measured to have the observed value, or the target."""
    powerless: bool = False
    """Whether the null's graphs are so alike that none of them would be significant."""
    unseen: Finite | None = None
    """The largest deviation from the null's mean that might not have been significant."""
    sources: Count = 0
    """If the metric is from the paths that start at only so many nodes."""

    @property
    def significant(self) -> bool:
        return is_significant(self.p_adjusted)

    @property
    def too_few(self) -> bool:
        """Whether even a value beyond every null graph would not be significant."""
        return (self.needed_n or 0) > self.n


class Envelope(Struct):
    observed: list[Finite | None]
    low: list[Finite | None]
    median: list[Finite | None]
    high: list[Finite | None]


class Agreement(Struct):
    """One quantity, in the replicates and at the ends of the walks from independent starts."""

    name: str
    replicates: Finite
    independent: Finite
    agrees: bool
    ends: Values = []
    """Of each independent walk, for a metric."""
    halfways: Values = []
    """Where each had been halfway, unless its pilot settled."""


class Drift(Struct):
    """A quantity that was still moving one way in the second half of the walks."""

    name: str
    halfway: float
    end: float


class Mixing(Struct):
    verdict: Literal["mixed", "not mixed", "unchecked"]
    acceptance: Finite | None
    starts: int
    agreements: list[Agreement]
    traces: list[Trace]
    cause: Literal["", "starts", "drift", "stuck"] = ""
    """Why it is not mixed: independent starts disagree, walks still drift, or the walk cannot leave its graph."""
    drifts: list[Drift] = []
    spent: bool = False
    """Whether a pilot used up its budget before its walks settled, so that more effort would lengthen them."""


class Event(Struct):
    """How many null graphs went through something, and a sentence that has ``{graphs}`` for them."""

    graphs: Count
    words: str


class Run(Struct):
    """One network under one null."""

    network: str
    null: str
    kind: str
    """The null's name, without its options."""
    key: str
    options: dict[str, Any]
    contract: Contract
    keeps: str
    """Its constraints in words."""
    method: str
    notes: list[str]
    samples: dict[str, Values]
    tests: list[Test]
    targets: list[Target]
    events: dict[str, Event]
    disconnected: Count
    walk_length: Finite | None
    edges_kept: Annotated[float, Meta(ge=0, le=1)]
    mixing: Mixing | None
    degrees: list[int]
    curves: dict[str, Envelope]
    n: int
    """Its null graphs. Runs may differ in this, as they may in their metrics."""
    version: int = 1
    """Of its sampler."""
    valid: bool = True
    """False if p is only relative to a generator."""
    sole: bool = False
    """Whether the observed graph was proved to be the only one that meets the constraints."""
    warnings: list[Notice] = []
    outdated: str = ""
    """Why its stored results are now known to be wrong."""
    sketch: Sketch | None = None
    """Of the first null graph."""
    assumes: str = ""
    """What may reject its null, other than structure."""
    aside: bool = False
    """Whether it has no say in the verdicts, and no place in the answer."""

    @property
    def trusted(self) -> bool:
        """Whether its graphs stand for the whole null. If not, a `Finding` may yet be trusted for its one metric."""
        return not self.outdated and (self.mixing is None or self.mixing.verdict == "mixed")

    @property
    def missed(self) -> int:
        return max((target.missed for target in self.targets), default=0)

    @property
    def matched(self) -> bool:
        return all(target.matched for target in self.targets)


class Failure(Struct):
    network: str
    null: str
    message: str
    cause: str
    """The same for failures of one kind. It means nothing outside this file."""


class Results(Struct):
    format_version: Annotated[int, Meta(ge=1)]
    settings: Settings
    versions: dict[str, str]
    metrics: list[MetricRecord]
    networks: list[NetworkRecord]
    runs: list[Run]
    failures: list[Failure]
    title: str = ""
    explained: bool = False
    """Whether `explain` made the choices."""
