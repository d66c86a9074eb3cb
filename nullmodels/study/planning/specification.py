"""What a user asks of a study, apart from the networks themselves."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from nullmodels.errors import InputError
from nullmodels.metrics.base import Metric
from nullmodels.nulls.contract import Null
from nullmodels.options import declared
from nullmodels.settings import Settings

_EXPLAINING: dict[str, Any] = {"n": None, "correction": "max-z"}
"""The settings in which `explain` differs from `compare`."""


@dataclass(frozen=True)
class Specification:
    """The nulls, the metrics and the settings of a study. Python, the command line and study files all make one."""

    nulls: Sequence[Null] | None
    """The null models, or None if they are chosen for each network as `explain` does."""
    metrics: list[Metric] | None = None
    """The metrics, or None for those that suit each network."""
    settings: Settings = field(default_factory=Settings)
    title: str = ""

    def __post_init__(self) -> None:
        if self.nulls is None:
            return
        nulls = list(dict.fromkeys(self.nulls))
        if len({null.identity() for null in nulls}) < len(nulls):
            raise InputError("Two custom nulls have one name. Give each its own: Custom(function, label=NAME).")
        if not nulls:
            raise InputError("No null was given. Name at least one, or leave the option out for clustered.")
        declared(Settings)["n"].domain.check("n", self.settings.n)  # only explain can choose n itself
        object.__setattr__(self, "nulls", nulls)

    @classmethod
    def to_explain(cls, metrics: list[Metric] | None = None, title: str = "", **given: Any) -> Specification:
        """Return the specification of `explain`, with the `given` settings in place of its defaults."""
        return cls(None, metrics, Settings(**_EXPLAINING | given), title)

    def with_settings(self, **changes: Any) -> Specification:
        return replace(self, settings=replace(self.settings, **changes))

    @property
    def explained(self) -> bool:
        """True if the nulls are left for `explain` to choose."""
        return self.nulls is None

    @property
    def for_groups(self) -> bool:
        """True if some null may have a use for the table of groups behind a network."""
        return self.nulls is None or any("data" in null.reads for null in self.nulls)
