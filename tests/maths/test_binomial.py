import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from wearline.maths import binomial


def summed(failures, tested, chance):
    return math.fsum(math.comb(tested, k) * chance**k * (1 - chance) ** (tested - k) for k in range(failures + 1))


@given(st.integers(0, 30), st.integers(0, 30), st.floats(0, 1))
def test_tails_match_the_sum_of_terms(failures, survivors, chance):
    tested = failures + survivors
    expected = summed(failures, tested, chance)
    assert binomial.at_most(failures, tested, chance) == pytest.approx(expected, abs=1e-12)
    assert binomial.more_than(failures, tested, chance) == pytest.approx(1 - expected, abs=1e-12)


def test_a_small_tail_keeps_its_digits():
    assert binomial.more_than(0, 10, 1e-20) == pytest.approx(1e-19, rel=1e-12, abs=0)


@given(st.integers(1, 30), st.integers(1, 30), st.floats(0.5, 0.999))
def test_at_each_bound_the_result_seen_is_just_unlikely_enough(failures, survivors, confidence):
    tested = failures + survivors
    lower = binomial.reliability_lower(tested, failures, confidence)
    upper = binomial.reliability_upper(tested, failures, confidence)
    assert summed(failures, tested, 1 - lower) == pytest.approx(1 - confidence)
    assert summed(failures - 1, tested, 1 - upper) == pytest.approx(confidence)


def test_bounds_when_none_or_all_fail():
    assert binomial.reliability_lower(10, 0, 0.7) == pytest.approx(0.3**0.1)
    assert binomial.reliability_upper(10, 0, 0.7) == 1
    assert binomial.reliability_lower(10, 10, 0.7) == 0
    assert binomial.reliability_upper(10, 10, 0.7) == pytest.approx(1 - 0.3**0.1)


@pytest.mark.parametrize("failures", [999, 1000])
def test_bounds_on_a_huge_sample_approach_the_poisson_ones(failures):
    tested = 10**9
    most, fewest = stats.gamma.ppf(0.9, failures + 1), stats.gamma.ppf(0.1, failures)
    assert (1 - binomial.reliability_lower(tested, failures, 0.9)) * tested == pytest.approx(most, rel=1e-5)
    assert (1 - binomial.reliability_upper(tested, failures, 0.9)) * tested == pytest.approx(fewest, rel=1e-5)
