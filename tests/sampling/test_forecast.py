"""The time left and the warning of a long run, against a clock that the tests move."""

import io
from collections import Counter
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import nullmodels as nm
from nullmodels.metrics import METRICS, as_metrics, costs
from nullmodels.nulls.walks.pilots import Advice
from nullmodels.sampling import progress
from nullmodels.sampling.costs import Costs
from nullmodels.sampling.forecast import Forecast, WorkLeft
from nullmodels.sampling.tasks import Job, Piloted, Replicate, Task
from nullmodels.settings import Settings
from nullmodels.study.running import execution
from tests import naive

GRAPH = naive.inner(nx.barabasi_albert_graph(20_000, 3, seed=1))


class Run:
    """Jobs whose graphs are drawn one at a time."""

    def __init__(self, nulls, metrics, graphs=39):
        self.now, self.told = 0.0, []
        self.forecast = Forecast(1, lambda: self.now)
        self.long_run = progress.LongRunWarning(self.forecast, self.told.append)
        self.jobs = [Job(GRAPH, null, as_metrics(metrics), Settings(seed=1)) for null in nulls]
        for job in self.jobs:
            auto = job.has_automatic_length
            self.forecast.work[job.key] = WorkLeft(job, Counter(replicate=graphs, pilot=2 * auto))

    def ratios(self, seconds_of):
        """Of the forecast to the truth, once a tenth of the time has passed."""
        tasks = [(job, seconds_of(job)) for job in self.jobs for _ in range(39)]
        whole, found = sum(seconds for _, seconds in tasks), []
        for job, seconds in tasks[:-1]:
            self.now += seconds
            self.forecast.finish(job, Task("replicate", 0), Replicate({}, {}))
            self.long_run.look()
            found += [self.forecast.seconds_left() / (whole - self.now)] * (self.now >= whole / 10)
        return found


def cost_of(job):
    own = Costs(job)
    return own.of("replicate", own.longest)


@pytest.mark.parametrize("slowness", [0.3, 1, 10])
def test_the_time_left_follows_a_machine_of_any_speed(slowness):
    ratios = Run([nm.Degree(), nm.ClusteredUniform()], ["efficiency"]).ratios(lambda job: slowness * cost_of(job))
    assert 0.6 < min(ratios) <= max(ratios) < 1.8


@pytest.mark.parametrize("seconds", [0.1, 100])
def test_a_users_function_is_timed_and_not_taken_to_slow_the_walks(seconds):
    run = Run([nm.Density(), nm.ClusteredUniform()], [nx.density])
    assert run.forecast.is_blind
    ratios = run.ratios(lambda job: cost_of(job) + seconds)
    assert 0.9 < min(ratios) <= max(ratios) < 1.1 and not run.forecast.is_blind
    assert ["make your function quicker" in text for text in run.told] == [True] * (seconds == 100)


def test_a_long_run_is_announced_once_with_its_dearest_part():
    run = Run([nm.Degree()], ["transitivity", "modularity_greedy"], graphs=999)
    for _ in range(2):
        run.long_run.look(now=True)
    assert run.told == [
        "This run may take about 27 minutes on 1 core. To shorten it, test a cheaper metric than modularity_greedy, "
        "draw fewer graphs (-n 39) or use more cores (--jobs, --scheduler)."
    ]


def test_a_pilot_settles_what_was_a_range():
    run = Run([nm.ClusteredUniform(walk_length="auto")], ["transitivity"], graphs=999)
    run.long_run.look(now=True)
    most = run.forecast.seconds_left()
    assert run.forecast.is_at_most and " minutes to " in run.told[0] and "(--effort 0.25;" in run.told[0]
    for k in range(2):
        run.forecast.finish(run.jobs[0], Task("pilot", k), Piloted(Advice(16, True, False, [])))
    assert not run.forecast.is_at_most and run.forecast.seconds_left() < most / 4


def test_one_hopeless_pilot_does_not_yet_shorten_the_walks():
    run = Run([nm.ClusteredUniform(walk_length="auto")], ["transitivity"])
    [work], lengths = run.forecast.work.values(), []
    for k in range(2):
        run.forecast.finish(run.jobs[0], Task("pilot", k), Piloted(Advice(64, False, True, [])))
        lengths.append(work.length(1))
    assert lengths == [64, 8]


def test_an_exact_metric_that_explain_would_estimate_is_named():
    run = Run([nm.Density()], ["efficiency"], graphs=9_999)
    run.forecast.work = {
        "": WorkLeft(replace(run.jobs[0], settings=Settings(seed=1, effort=0.1)), Counter(replicate=9_999))
    }
    run.long_run.look(now=True)
    assert "To shorten it, have explain estimate efficiency, draw fewer" in run.told[0]


def test_fixed_walks_are_not_shortened_by_effort():
    run = Run([nm.Degree(walk_length=1e5)], ["transitivity"])
    run.long_run.look(now=True)
    assert "walk less far (the walk_length of degree; that may not mix) or use more cores" in run.told[0]


def test_a_pilot_counts_as_the_two_graphs_that_it_measures():
    run = Run([nm.Degree(walk_length="auto")], [nx.density])
    run.now += 200
    run.forecast.finish(run.jobs[0], Task("pilot", 0), Piloted(Advice(16, True, False, [])))
    assert run.forecast.seconds_left() == pytest.approx(100 * (2 + 39), rel=0.02)


def test_the_warning_comes_before_any_work_and_a_short_run_has_none(capsys, monkeypatch):
    nm.compare("karate", seed=1)
    assert "may take" not in capsys.readouterr().err

    def stop(*given):
        raise KeyboardInterrupt

    monkeypatch.setattr(execution, "Pool", stop)
    with pytest.raises(KeyboardInterrupt):
        nm.compare("karate", "clustered-uniform", n=10_000_000, n_jobs=1)
    assert "hours on 1 core" in capsys.readouterr().err


def test_a_terminal_shows_the_time_left(monkeypatch):
    screen = io.StringIO()
    screen.isatty = lambda: True
    monkeypatch.setattr("sys.stderr", screen)
    monkeypatch.setenv("TERM", "xterm")
    with progress.stage_bar(progress.NULL_GRAPHS, Run([nm.Degree()], ["modularity_greedy"], 9_999).forecast):
        pass
    assert "time left: 4:" in screen.getvalue()


def test_counts_that_need_not_stay_connected_pay_for_no_searches():
    graph = replace(GRAPH, weights=np.ones(len(GRAPH.indices)))
    kept, free = (
        Costs(Job(graph, nm.Totals(), [], Settings(seed=1, disconnected=not connected))).sweep
        for connected in (True, False)
    )
    assert kept > 5 * free


def test_every_cost_grows_with_the_graph():
    small, large = costs.Size(1_000, 5_000, 12, False), costs.Size(100_000, 500_000, 12, False)
    assert all(0 < 20 * metric.cost(small) < metric.cost(large) for metric in METRICS.values())


def measuring_cost(*metrics):
    return Costs(Job(GRAPH, nm.Degree(), as_metrics(metrics), Settings(seed=1))).measuring


def test_metrics_are_costed_together_only_if_they_share_their_work():
    nine = [f"outbreak_size=0.{k}" for k in range(1, 10)]
    assert measuring_cost(*nine) == pytest.approx(9 * measuring_cost(nine[0]))
    assert measuring_cost(len, nx.density) == pytest.approx(2 * measuring_cost(len))
    assert measuring_cost("efficiency", "mean_path_length") == measuring_cost("efficiency")


def test_the_shuffle_of_clustered_is_costed_by_its_length():
    short, long, longer = (
        cost_of(Job(GRAPH, nm.Clustered(walk_length=length), [], Settings(seed=1))) for length in (10, 10_000, 20_000)
    )
    assert long > 100 * short and longer == pytest.approx(2 * long, rel=0.01)
