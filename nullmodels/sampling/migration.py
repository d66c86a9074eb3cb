"""The tasks of a checkpoint of format version 1, brought up to date as they are read."""

from __future__ import annotations

from typing import Any

from nullmodels.sampling.tasks import Job


def from_1(job: Job, kind: str, old: dict[str, Any]) -> tuple[Any, dict[str, Any] | None]:
    """Return the kind and the result of a stored task in today's form. The result is None if it must be redone.

    The observed task is always redone, since it is only one measurement. So is a pilot that did not settle, because its
    walks are now measured halfway too. The first release stored an infinite value as undefined, so any of its tasks in
    which a user's function has no value is also redone.
    """
    values = old.get("values", {})
    lost = not old.get("ranked") and any(values.get(m.name, 0) is None for m in job.metrics if not m.built_in)
    unsettled = kind == "pilot" and old["trails"] and not (old["findings"] or {}).get("settled", True)
    if kind == "observed" or lost or unsettled:
        return kind, None
    if kind == "trail":
        return "trace", _trace(old, independent=False)
    if kind == "pilot":
        found, trails = old["findings"], old["trails"]
        tunings = [{**each, "pulls": [each["pull"]]} if each else {} for each in found.get("scouts", ())]
        return kind, {
            "advice": {**found, "tunings": tunings} if found else None,
            "traces": [_trace(trail, independent=True) for trail in trails],
            "ends": [trail["values"] for trail in trails],
        }
    return kind, old | {
        "reached": [] if old["reached"] is None else [old["reached"]],
        "events": [name for name in ("descended", "annealed") if old[name]],
        "details": old.get("errors", {}) | ({"clique": old["clique"]} if old.get("clique") else {}),
    }


def _trace(old: dict[str, Any], *, independent: bool) -> dict[str, Any]:
    points = old["monitors"]
    monitors = {name: [point[name] for point in points] for name in points[0]} if points else {}
    return {"independent": independent, "steps": old["steps"], "monitors": monitors}
