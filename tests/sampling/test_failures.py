"""The advice for a worker that died or ran out of memory fits the job and the number of workers."""

import networkx as nx
import pytest

import nullmodels as nm
from nullmodels.metrics import as_metrics
from nullmodels.sampling import runner
from nullmodels.sampling.failures import KeptDying, with_advice
from nullmodels.sampling.tasks import Job
from nullmodels.settings import Settings
from tests import naive


@pytest.mark.parametrize("workers", [1, 2])
def test_fewer_workers_are_advised_only_if_there_are_several(workers, monkeypatch):
    def exhaust(self, task):
        raise MemoryError

    monkeypatch.setattr(runner.TaskRunner, "perform", exhaust)
    with pytest.raises(nm.NullModelsError, match="ran out of memory") as caught:
        nm.compare("florentine", "density", metrics=["diameter"], n=2, n_jobs=workers)
    assert ("fewer workers" in str(caught.value)) == (workers > 1)


@pytest.mark.parametrize(
    ("null", "metric", "suspects"),
    [
        (nm.Degree(), "diameter", ""),
        (nm.Degree(), nx.radius, "the metric radius"),
        (nm.Custom(nx.complement, label="mine"), "diameter", "the null mine"),
        (nm.Custom(nx.complement, label="mine"), nx.radius, "the null mine or the metric radius"),
    ],
)
@pytest.mark.parametrize("workers", [1, 2, None])
def test_only_the_users_own_code_is_suspected_of_crashing(null, metric, suspects, workers):
    job = Job(naive.inner(nx.path_graph(4)), null, as_metrics([metric]), Settings(seed=1))
    advice = str(with_advice(KeptDying(), job, workers))
    assert advice.partition("your code for ")[2].partition(" may crash")[0] == suspects
    assert ("Mend" in advice) == bool(suspects)
    assert ("--jobs" in advice) == (workers == 2)
