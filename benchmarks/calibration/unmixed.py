"""Check the provisional verdicts on real networks whose walks do not mix, against walks 20 times as long.

`python -m benchmarks.calibration.unmixed FOLDER` prints the table for docs/method/validation.md. It takes hours, so the
results and the long walks are saved in the folder, and a changed rule for verdicts can be tried on them at once.
"""

from __future__ import annotations

import json
import sys
import warnings
from collections.abc import Iterator
from pathlib import Path

import networkx as nx
import numpy as np

import nullmodels as nm
from benchmarks.common import DATA, FILES, require_data, show
from nullmodels.api.inputs import load_all, read_options
from nullmodels.files import safe_name
from nullmodels.metrics.base import MeasuredGraph
from nullmodels.report.wording.notes import symbol
from nullmodels.sampling.ensembles import Ensemble
from nullmodels.sampling.tasks import Job
from nullmodels.study.analysis.findings import Finding, findings_of
from nullmodels.study.planning.plan import Plan
from nullmodels.study.planning.specification import Specification
from nullmodels.study.running.execution import Execution
from nullmodels.study.storage.results_file import read_results, write_results

TIMES, STOPS = 20, 32


def networks() -> Iterator[tuple[str, object, dict[str, object]]]:
    """Yield the name, the source and the reading options of each network."""
    facebook = nx.read_edgelist(FILES["facebook_combined"], nodetype=int)
    for ego in (686, 414, 348, 0, 3437, 1684, 107, 1912):
        yield f"Facebook, friends of {ego}", facebook.subgraph(facebook[ego]).copy(), {}
    for name, file, options in [
        ("connectome", "kinds/consensusSC_125_wei.npy", {}),
        ("jazz", "classic/jazz.net", {}),
        ("sparrows' overlap", "wild/GCSPspaceoverlap3.csv", {}),
        ("ukfaculty", "kinds/ukfaculty_edges.csv", {}),
        ("infectious, counts", "wild/out.sociopatterns-infectious", {"keep": "weights"}),
        ("mouse, strongest 10%", "kinds/mouse.npy", {"density": 0.1}),
        ("CA-GrQc", "wild/CA-GrQc.txt", {}),
    ]:
        yield name, DATA / file, options


def long_walks(job: Job) -> dict[str, list[list[float]]]:
    """Return the values of each metric along three long walks.

    One starts from the observed graph, and two from the graphs at which the pilot's walks ended.
    """
    ensemble = Ensemble(job.graph, job.null, job.settings, advice=job.advice)
    walker, rng = ensemble.walker, np.random.default_rng(1)
    attempts = int(TIMES * 2 * max(advice.length for advice in job.advice) * walker.ties)
    found = {metric.name: [] for metric in job.metrics}
    for graph in [walker.observed, *ensemble.pilot(0).ends]:
        walk = []
        for _ in range(STOPS):
            graph = walker.walk.walk(graph, rng, attempts // STOPS).graphs[-1]
            walk.append(MeasuredGraph(ensemble.network_from(graph, rng)))
        for metric in job.metrics:
            found[metric.name].append([metric.compute(each, rng) for each in walk])
    return found


def work(name: str, network: object, options: dict[str, object], folder: Path) -> None:
    plan = Plan(Specification.to_explain(seed=1, n_jobs=1))
    plan.add(load_all({name: network}, read_options({"keep": "none", **options}))[0])
    execution = Execution(plan)
    results = execution.run()
    for run in results.runs:
        if not run.trusted and not (path := folder / f"{run.samples.key}.json").exists():
            path.write_text(json.dumps(long_walks(execution.states[run.samples.key].tuned())))
    (folder / safe_name(name)).mkdir()
    write_results(results, folder / safe_name(name))


def borne_out(finding: Finding, walks: list[list[float]]) -> str:
    """Return a remark if the last quarters of the long walks contradict a finding, and otherwise an empty string.

    A value that was called higher or lower must lie on that side of every walk's mean. A value that was called
    explained must lie within 2.5 standard deviations of the mean over all three walks.
    """
    late, observed = np.array(walks)[:, -STOPS // 4 :], finding.test.observed
    if finding.outcome == "typical":
        return "" if abs(late.mean() - observed) <= 2.5 * late.std(ddof=1) + 1e-9 else " (not borne out)"
    agree = (late.mean(axis=1) < observed) == (finding.side == "higher")
    return "" if agree.all() else " (not borne out)" if agree.any() else " (reversed)"


def main(folder: Path) -> None:
    warnings.simplefilter("ignore", nm.NullModelsWarning)
    folder.mkdir(exist_ok=True)
    show([("Network", "Null", "Metrics", "Higher", "Lower", "Explained"), ("---",) * 6])
    for name, network, options in networks():
        if not (folder / safe_name(name)).exists():
            work(name, network, options, folder)
        results = read_results(folder / safe_name(name))
        for run in (each for each in results.runs if not each.trusted):
            walks, findings = json.loads((folder / f"{run.samples.key}.json").read_text()), findings_of(results, run)
            given = {"higher": [], "lower": [], "": []}
            for metric, finding in findings.items():
                if finding.outcome in ("typical", "differs"):
                    given[finding.side].append(symbol(results, metric) + borne_out(finding, walks[metric]))
            show([(name, f"`{run.null}`", str(len(findings)), *map(", ".join, given.values()))])


if __name__ == "__main__":
    require_data()
    main(Path(sys.argv[1]))
