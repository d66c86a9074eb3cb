import itertools

import numpy as np
import pytest
from scipy.stats import false_discovery_control

from nullmodels.report.wording import notes
from nullmodels.study.analysis.corrections import adjust, correct
from nullmodels.study.analysis.mixing import agreement
from nullmodels.study.records import MetricRecord
from tests.report import made
from tests.report.made import one_test as one


def note(test):
    metric = MetricRecord("m", "m", "m", "", why_undefined="a reason")
    return notes.on_test(metric, made.degree(0.0, n=len(test.sample.values)), test)


def test_the_definitions():
    test = one(5.0, [1.0, 2.0, 3.0, 5.0])
    sd = np.std([1, 2, 3, 5], ddof=1)
    assert (test.mean, test.deviation, test.p) == (2.75, -2.25, 0.8)
    assert (test.sd, test.se, test.z) == pytest.approx((sd, sd / 2, 2.25 / sd))
    assert (one(5.0, [1.0, 2.0, 3.0, 5.0], "greater").p, one(5.0, [1.0, 2.0, 3.0, 5.0], "less").p) == (0.4, 1.0)


@pytest.mark.parametrize("alternative", ["two-sided", "greater", "less"])
def test_p_is_valid_by_enumeration_even_with_ties(alternative):
    p = np.array([one(first, rest, alternative).p for first, *rest in itertools.product([0.0, 1.0, 2.0], repeat=6)])
    assert all((p <= level).mean() <= level for level in np.unique(p)) and p.min() < 0.4


def test_rounding_makes_no_difference():
    test = one(0.1 + 0.2, [0.3] * 99)
    assert (test.p, test.sd, test.z) == (1.0, 0.0, None)


def test_undefined_values_never_become_a_small_p():
    for test in (one(None, [1.0] * 99), one(1.0, [None] * 99)):
        assert test.p is test.z is None and not test.significant and "a reason" in note(test)
    partly = one(9.0, [1.0, 2.0] + [None] * 97)
    assert (partly.n, partly.p) == (2, 2 / 3) and "97" in note(partly)


def test_corrections_match_their_definitions():
    rng = np.random.default_rng(1)
    for _ in range(50):
        p = rng.choice([0.001, 0.01, 0.02, 0.04, 0.3, 1.0], size=rng.integers(1, 8)).tolist()
        holm = [min(1, max((len(p) - k) * q for k, q in enumerate(sorted(p)) if q <= own)) for own in p]
        assert adjust(p, "holm") == pytest.approx(holm)
        assert adjust(p, "bh") == pytest.approx(false_discovery_control(p))
        assert adjust(p, "none") == p


@pytest.mark.parametrize(("n", "enough"), [(158, False), (159, True)])
def test_the_n_that_is_named_is_the_least_that_will_do(n, enough):
    null = list(map(float, range(n)))
    family = [one(1e9, null), *(one(n / 2, null) for _ in range(3))]
    correct(family, "two-sided", "holm")
    assert (family[0].needed_n, family[0].significant, family[0].too_few) == (159, enough, not enough)


def test_agreement_tells_a_shift_from_noise():
    rng = np.random.default_rng(1)

    def share_agreeing(shift):
        draws = [(rng.normal(size=25).tolist(), rng.normal(shift, size=4).tolist()) for _ in range(300)]
        return np.mean([agreement("m", a, b, 0.001).agrees for a, b in draws])

    assert share_agreeing(0) > 0.99 and share_agreeing(4) < 0.02
    assert agreement("diameter", [9.0] * 99, [9.0, 9.0, 10.0, 10.0], 0.001).agrees
    assert agreement("m", [1.0, 2.0], [1.5], 0.001) is None


@pytest.mark.parametrize("correction", ["max-z", "holm", "none"])
def test_a_deviation_is_significant_once_it_passes_what_could_go_unseen(correction):
    half = np.random.default_rng(1).normal(size=(2, 100))
    samples = np.hstack([half, -half]).tolist()

    def first(observed):
        family = [one(x, own) for x, own in zip((observed, 0), samples, strict=True)]
        correct(family, "two-sided", correction)
        return family[0]

    unseen = first(0.0).unseen
    assert [first(share * unseen).significant for share in (-1.05, -0.95, 0.95, 1.05)] == [True, False, False, True]
