"""Turning what a user passes into a plan, in the same way for Python and for the command line."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from nullmodels.api.inputs import load_all, warn
from nullmodels.errors import InputError, joined
from nullmodels.io import ReadOptions
from nullmodels.metrics.base import Metric
from nullmodels.options import declared
from nullmodels.settings import Settings
from nullmodels.study.planning.plan import Plan
from nullmodels.study.planning.specification import Specification
from nullmodels.study.planning.studyfile import read_study


def plan_networks(specification: Specification, networks: Any, reading: ReadOptions) -> Plan:
    """Read one network or several, and plan their runs."""
    plan = Plan(specification)
    for network in load_all(networks, reading, for_groups=specification.for_groups):
        plan.add(network)
    return plan


def plan_to_explain(
    networks: Any, metrics: list[Metric] | None, given: Mapping[str, Any], reading: ReadOptions
) -> Plan:
    """Plan `explain` for networks or for a study file. The `given` settings are those that the call itself sets."""
    specification, reading = Specification.to_explain(metrics, **given), reading.keeping_by_default("all")
    if not is_study_file(networks):
        return plan_networks(specification, networks, reading)
    path = Path(os.fsdecode(networks)).expanduser()
    if reading.given:
        raise InputError(
            f"The option {reading.given[0]} belongs to one network. Put it in {path.name}, beside its path."
        )
    study = read_study(path, reading)
    in_file = study.given_settings()
    used = {name: value for name, value in in_file.items() if declared(Settings)[name].is_for("explain")}
    ignored = ["nulls"] if "nulls" in study.keys else []
    ignored += [name for name in in_file if name not in used]
    if ignored:
        warn(f"explain makes its own choice of {joined(ignored)}. To follow {path.name} in that, use nullmodels run.")
    metrics = metrics or study.specification.metrics
    return study.plan(Specification.to_explain(metrics, study.specification.title, **{**used, **given}))


def is_study_file(network: Any) -> bool:
    return isinstance(network, str | os.PathLike) and os.fsdecode(network).lower().endswith(".toml")
