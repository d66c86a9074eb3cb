import numpy as np
import pytest

from nullmodels.kernels import slices
from nullmodels.kernels.rng import stream
from nullmodels.kernels.walks import anneal


def twin_stage(ties, rising, wanted, state, temperature, bits, steps):
    """On the kernel's own random words, with the energy summed afresh for each exchange."""
    words, ties, count = np.random.SFC64(), ties.tolist(), len(rising)
    words.state = {**words.state, "state": {"state": state.copy()}}

    def energy(ties):
        return ((np.bincount(np.ravel([tie[:2] for tie in ties]), rising.repeat(2), len(wanted)) - wanted) ** 2).sum()

    for step, word in enumerate(words.random_raw(steps).tolist()):
        reach = max(1, count >> (word % 2**16 * bits >> 16))
        i, j, new = step % count, (step + 1 + (word * reach >> 64)) % count, ties.copy()
        new[i], new[j] = ties[j], ties[i]
        if energy(new) - energy(ties) <= -temperature * np.log(((word >> 16) % 1024 + 0.5) / 1024):
            ties = new
    return ties


def problem(rng):
    u, v = np.triu_indices(7, 1)
    rising = np.sort(rng.random(len(u)))
    return u, v, rising, np.bincount(np.append(u, v), np.tile(rng.permutation(rising), 2))


@pytest.mark.parametrize("temperature", [1, 0.01])
def test_a_stage_makes_the_same_exchanges_as_its_twin(temperature):
    rng = np.random.default_rng(1)
    u, v, rising, wanted = problem(rng)
    ties, state = np.column_stack([u, v, np.arange(len(u))]).astype(np.uint32), stream(rng)
    errors, before = np.bincount(np.append(u, v), np.tile(rising, 2)) - wanted, ties.tolist()
    twin = twin_stage(ties, rising, wanted, state, temperature, 5, 500)
    anneal._stage(ties.ravel(), rising, errors, state, np.empty(32, np.uint64), float(temperature), 5, 0, 500)
    assert ties.tolist() == twin != before
    assert np.allclose(errors, np.bincount(ties[:, :2].ravel(), rising.repeat(2)) - wanted)


def test_slices_leave_no_trace(monkeypatch):
    (u, v, weights, wanted), found = problem(np.random.default_rng(1)), []
    for size in (slices.SLICE, 100):
        monkeypatch.setattr(slices, "SLICE", size)
        found.append(anneal.anneal(u, v, weights, wanted / weights.max(), np.random.default_rng(2)).tolist())
    assert found[0] == found[1] and sorted(found[0]) == weights.tolist()
