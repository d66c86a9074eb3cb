"""The steps that derive a network: one cut for every input, and each step's own words in the report."""

import numpy as np
import pandas as pd
import pytest

import nullmodels as nm
from nullmodels.deriving.cut import Cut
from nullmodels.report.wording import methods, references


def flocks(birds=10):
    seen = np.random.default_rng(1).random((400, birds)) < 0.4
    return pd.DataFrame(seen * 1, [f"flock{k}" for k in range(400)], [f"bird{k}" for k in range(birds)])


@pytest.mark.parametrize("of_distances", [False, True])
def test_a_cut_by_density_matches_its_twin(of_distances):
    rng = np.random.default_rng(1)
    for wanted in range(40):
        weights = rng.integers(1, 9, 30).astype(float)
        stronger = [sum((other < own) if of_distances else (other > own) for other in weights) for own in weights]
        kept = Cut(None, 0.5, of_distances).keeps(weights, wanted)
        assert kept.tolist() == [count < wanted for count in stronger]


@pytest.mark.parametrize("cut", [{"threshold": 0.25}, {"density": 0.2}, {"density": 1}])
def test_a_projection_is_cut_as_the_same_network_would_be(cut):
    whole = nm.read_network(flocks(), project="columns")
    assert set(nm.read_network(flocks(), project="columns", **cut).edges) == set(nm.read_network(whole, **cut).edges)


def test_a_density_that_asks_for_half_a_tie_is_rounded_as_it_was_in_stored_results():
    whole = nm.read_network(flocks(), project="columns")
    assert nm.read_network(flocks(), project="columns", density=0.7).number_of_edges() == 32  # of 45 pairs
    assert nm.read_network(whole, density=0.7).number_of_edges() == 31


def test_the_methods_and_references_come_from_the_steps_that_were_taken(tmp_path):
    options = {"metrics": ["transitivity"], "n": 2, "seed": 1, "n_jobs": 1}
    projected = nm.compare(flocks(), "groups", project="columns", index="hwi", density=0.4, **options)._results
    cut = nm.compare("lesmis", "degree", threshold=2, **options)._results
    assert (
        "weighted by the half-weight index. It was then cut to the strongest ties" in methods.paragraphs(projected)[0]
    )
    assert methods.paragraphs(cut)[0].startswith(
        "The network was cut to the ties with a weight above 2. It was then taken as a simple, undirected, unweighted "
        "graph and tested on its largest component."
    )
    cited, not_cited = ({work.key for work in references.cited(each)} for each in (projected, cut))
    assert cited - not_cited == {"cairns1987", "bejder1998"}
