import numpy as np
import pytest
from scipy import stats

from wearline.maths import tolerance


def test_the_bound_covers_as_often_as_it_claims():
    samples = np.random.default_rng(1).normal(size=(100_000, 5))
    bounds = samples.mean(axis=1) - tolerance.factor(5, 0.99, 0.9) * samples.std(axis=1, ddof=1)
    assert np.mean(bounds <= stats.norm.ppf(0.01)) == pytest.approx(0.9, abs=0.004)


@pytest.mark.parametrize(("survival", "confidence"), [(0.6, 0.5), (0.99, 0.95), (0.9999, 0.999)])
def test_the_factor_falls_toward_the_normal_score_as_the_sample_grows(survival, confidence):
    factors = [tolerance.factor(count, survival, confidence) for count in (3, 30, 10**4, 10**6, 10**7, 10**12)]
    assert factors == sorted(factors, reverse=True)
    assert factors[-1] == pytest.approx(stats.norm.ppf(survival), abs=1e-4)
