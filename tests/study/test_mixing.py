import networkx as nx
import numpy as np
import pytest

import nullmodels as nm
from nullmodels.kernels.starts.degrees import is_sole
from nullmodels.nulls.clustering import cells
from nullmodels.nulls.walks import pilots
from nullmodels.nulls.walks.pilots import Trace
from nullmodels.sampling.ensembles import Ensemble
from nullmodels.settings import Settings
from nullmodels.study.analysis.mixing import agreement, judge_mixing
from tests import naive

# No swap of this graph keeps its triangles, though other graphs have its degrees and as many.
FROZEN = nx.Graph([(0, 2), (0, 3), (0, 5), (1, 2), (1, 3), (1, 5), (1, 6), (2, 3), (2, 4), (3, 4), (4, 5)])


def judged(slope, seed=0, memory=0.0):
    """Five walks that agree with the replicates at their ends, and rise by `slope` null sds on the way."""
    rng, steps = np.random.default_rng(seed), np.linspace(0, 1, 21)
    noise = rng.normal(size=(5, 21))
    for k in range(1, 21):
        noise[:, k] = memory * noise[:, k - 1] + (1 - memory**2) ** 0.5 * noise[:, k]
    lines = slope * (steps - 1) + noise
    traces = [Trace(k > 0, steps.tolist(), {"r": line.tolist()}) for k, line in enumerate(lines)]
    null = rng.normal(size=39).tolist()
    return judge_mixing({"r": (null, lines[1:, -1].tolist())}, traces, {"r": null}, 0.5, stuck=False)


def test_walks_that_agree_but_still_drift_are_not_mixed():
    mixing = judged(10)
    assert (mixing.verdict, mixing.cause, [drift.name for drift in mixing.drifts]) == ("not mixed", "drift", ["r"])


@pytest.mark.parametrize("memory", [0, 0.7, 0.95])
def test_steady_walks_are_seldom_doubted(memory):
    assert sum(judged(0, seed, memory).verdict != "mixed" for seed in range(200)) <= 3


def test_the_walk_finds_the_graphs_that_no_single_swap_reaches():
    result = nm.compare(FROZEN, nm.ClusteredUniform(measure="transitivity"), n=39, seed=1)
    assert result.diagnostics["edges_kept"][0] < 0.8 and result.diagnostics["mixing"][0] == "mixed"
    assert result.samples["transitivity"].nunique() == 1 < result.samples["assortativity"].nunique()


def test_a_walk_that_cannot_move_is_not_called_mixed_nor_its_graph_the_only_one(monkeypatch):
    monkeypatch.setattr(cells.CellWalk, "walk_leg", lambda self, chain, weight, marks, cap: (None, cap))
    result = nm.compare(FROZEN, nm.ClusteredUniform(measure="transitivity"), seed=1)
    run = result._results.runs[0]
    assert (run.diagnostics.mixing.verdict, run.diagnostics.mixing.cause, run.sole) == ("not mixed", "stuck", False)
    assert "no room" not in repr(result)


def test_a_graph_is_called_the_only_one_just_when_enumeration_finds_no_other():
    sequences = {tuple(sorted(d for _, d in G.degree)) for G in nx.graph_atlas_g()[1:209]}
    for degrees in sequences:
        assert is_sole(np.array(degrees)) == (len(naive.all_graphs(degrees, connected=False)) == 1)


@pytest.mark.parametrize("measure", ["triangles", "shared_partners"])
def test_the_pilot_decides_the_same_for_every_graph_of_a_cell(measure):
    null = nm.ClusteredUniform(measure=measure, walk_length="auto")
    first = Ensemble(naive.inner(nx.karate_club_graph()), null, Settings(seed=5))
    other = first.draw(0).graph
    second = Ensemble(other, null, Settings(seed=5))
    second.draw(0)
    assert pilots.share_kept(other, first.graph) < 0.6
    assert first.sampler.walk.legs == second.sampler.walk.legs
    assert first.sampler.terms.walk_length == second.sampler.terms.walk_length


@pytest.mark.slow
def test_the_pilot_lengthens_slow_walks_within_its_budget(monkeypatch):
    def run(G):
        null = nm.ClusteredUniform(measure="shared_partners", walk_length="auto")
        return nm.compare(G, null, metrics=["assortativity", "modularity_compiled"], n=9, seed=1)._results.runs[0]

    loose, tight = nx.gnm_random_graph(120, 400, seed=1), nx.connected_caveman_graph(20, 6)
    assert run(loose).diagnostics.walk_length <= 32 < 128 <= run(tight).diagnostics.walk_length
    monkeypatch.setattr("nullmodels.nulls.walks.lengths._MOST_ATTEMPTS", 2 * tight.number_of_edges())
    short = run(tight)
    assert (
        short.diagnostics.walk_length == 2
        and short.diagnostics.mixing.verdict != "mixed"
        and "spent its budget" in short.notes[0]
    )


@pytest.mark.slow
@pytest.mark.parametrize("null", [nm.Degree(walk_length=0.05), nm.ClusteredUniform(walk_length=0.5)], ids=repr)
def test_walks_that_hardly_move_are_not_mixed(null):
    for seed in range(6):
        result = nm.compare("karate", null, metrics=["diameter", "assortativity"], seed=seed)
        assert result.diagnostics["mixing"][0] == "not mixed"


def test_the_budget_is_saved_only_where_every_pilot_is_far_from_settled():
    far, near = (pilots.Advice(80, False, hopeless, []) for hopeless in (True, False))
    assert [pilots.chosen_length(advice) for advice in ([far, far], [far, near])] == [10, 80]


def test_a_count_that_is_seldom_above_zero_does_not_cast_doubt_by_chance():
    null = [0.0] * 95 + [2.0, 3.0, 5.0, 8.0]
    assert [agreement("triad", null, ends, 1e-4).agrees for ends in ([0, 9], [4, 5], [9, 12])] == [True, True, False]


@pytest.mark.slow
def test_effort_multiplies_the_budget_and_is_advised_only_where_that_was_spent():
    def run(G, length="auto", **options):
        null = nm.ClusteredUniform(measure="shared_partners", walk_length=length)
        return nm.compare(G, null, metrics=["assortativity", "modularity_compiled"], n=9, seed=1, **options)

    tight, loose = nx.connected_caveman_graph(20, 6), nx.gnm_random_graph(60, 150, seed=1)
    short, longer = (run(tight, effort=effort) for effort in (0.002, 0.004))
    assert longer.diagnostics["walk_length"][0] <= 6.7 and "budget, of 6.664 attempts" in " ".join(longer.notes)
    assert "budget, of 3.332 attempts" in " ".join(short.notes) and "(--effort 0.02)" in " ".join(short.notes)
    assert run(loose, effort=10).samples.equals(run(loose).samples)
    fixed = " ".join(run("karate", 0.5, effort=10).notes)
    assert "effort changed nothing" in fixed and "(--walk-length 5)" in fixed and "--effort" not in fixed


def test_more_effort_may_replace_results_and_less_may_not(tmp_path, monkeypatch):
    monkeypatch.setattr("nullmodels.report.writers.folder.report_files", lambda results: {})

    def save(effort):
        nm.explain("florentine", metrics=["assortativity"], n=5, seed=1, effort=effort).save(tmp_path)
        return nm.load(tmp_path).diagnostics["walk_length"].max()

    assert save(0.001) < 5 < save(1)
    with pytest.raises(nm.InputError, match=r"effort was 1\.0"):
        save(0.5)
