import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from tests.plugins.stats.method_checks import refusal_of, run, warns_of
from wearline_trial.acceptance_plan import acceptance_plan
from wearline_trial.sample_size import sample_size
from wearline_trial.sequential_mtbf import sequential_mtbf


@given(st.floats(0.05, 0.9999), st.floats(0.5, 0.999), st.integers(0, 20))
def test_the_sample_is_the_least_that_proves_the_target(target, confidence, allowed):
    size = run(sample_size, target_reliability=target, confidence=confidence, allowed_failures=allowed).sample_size
    enough, too_few = stats.binom.cdf(allowed, [size, size - 1], 1 - target)
    assert enough <= 1 - confidence + 2e-12
    assert too_few > 1 - confidence


def test_rounding_adds_no_specimen():
    assert run(sample_size, target_reliability=0.1, confidence=0.99).sample_size == 2


@pytest.mark.parametrize("ratio", [0.5, 1.5])
@pytest.mark.parametrize(
    ("inputs", "law"),
    [
        ({"life_law": "exponential"}, stats.expon()),
        ({"life_law": "weibull", "weibull_shape": 1.5}, stats.weibull_min(1.5)),
        ({"life_law": "lognormal", "life_log_sd": 0.7}, stats.lognorm(0.7)),
        ({"life_law": "normal", "life_cv": 0.3}, stats.norm(1, 0.3)),
    ],
)
def test_reliabilities_are_restated_along_the_law(inputs, law, ratio):
    result = run(sample_size, target_reliability=0.9, true_reliability=0.98, life_ratio=ratio, **inputs)
    assert result.test_reliability == pytest.approx(law.sf(ratio * law.isf(0.9)))
    assert result.pass_probability == pytest.approx(law.sf(ratio * law.isf(0.98)) ** result.sample_size)
    assert warns_of(result, "stops short") == (ratio < 1)
    assert warns_of(result, "chance of passing") == (result.pass_probability < 0.8)


def test_no_chance_of_passing_for_a_reliability_that_the_law_cannot_have():
    result = run(
        sample_size, target_reliability=0.9, true_reliability=0.999, life_ratio=2, life_law="normal", life_cv=0.4
    )
    assert result.pass_probability is None
    assert warns_of(result, "cannot have")


def test_an_estimate_ignores_the_length_of_the_test_and_warns_of_few_failures():
    result = run(sample_size, goal="estimate", target_reliability=0.9, interval_width=0.2, life_ratio=0.1)
    assert (result.sample_size, result.total_lives) == (15, None)
    assert warns_of(result, "10 or fewer")


def test_the_reliability_plan_is_the_first_found_by_trying_all():
    sizes = np.arange(1, 400)
    plans = [(int(sizes[stats.binom.cdf(count, sizes, 0.1) <= 0.1][0]), count) for count in range(20)]
    expected = next((size, count) for size, count in plans if stats.binom.sf(count, size, 0.05) <= 0.05)
    result = run(
        acceptance_plan,
        indicator="reliability",
        rejectable_level=0.9,
        acceptable_level=0.95,
        producer_risk=0.05,
        consumer_risk=0.1,
    )
    assert (result.sample_size, result.allowed_failures) == expected


def test_a_fixed_count_that_is_too_small_warns():
    result = run(acceptance_plan, indicator="mtbf", rejectable_level=200, acceptable_level=400, fixed_count=2)
    assert stats.poisson.cdf(2, result.total_time / 200) == pytest.approx(0.2)
    assert result.actual_producer_risk == pytest.approx(stats.poisson.sf(2, result.total_time / 400))
    assert warns_of(result, "producer's risk")


@given(st.floats(0, 5000), st.integers(0, 20))
def test_the_open_sequential_test_follows_the_likelihood_ratio(time, failures):
    for_poor = 3**failures * np.exp(-time / 100 + time / 300)
    expected = "accept" if for_poor <= 0.1 / 0.95 else "reject" if for_poor > 0.9 / 0.05 else "continue"
    plan = {"rejectable_mtbf": 100, "acceptable_mtbf": 300, "producer_risk": 0.05, "consumer_risk": 0.1}
    assert run(sequential_mtbf, **plan, truncate=False, total_time=time, failures=failures).decision == expected


@pytest.mark.parametrize(("failures", "decision", "to_go"), [(6, "accept", 0), (7, "reject", None)])
def test_truncation_ends_a_test_that_would_go_on(failures, decision, to_go):
    so_far = {"rejectable_mtbf": 200, "total_time": 1900, "failures": failures}
    result = run(sequential_mtbf, **so_far)
    assert (result.decision, result.time_to_accept) == (decision, to_go)
    assert run(sequential_mtbf, **so_far, truncate=False).decision == "continue"


def levels(indicator, rejectable, acceptable):
    return {"indicator": indicator, "rejectable_level": rejectable, "acceptable_level": acceptable}


@pytest.mark.parametrize(
    ("method", "inputs", "name"),
    [
        (sample_size, {"target_reliability": 1 - 1e-9}, "target_reliability"),
        (sample_size, {"target_reliability": 0.999, "life_law": "normal", "life_cv": 0.4}, "life_cv"),
        (sample_size, {"target_reliability": 0.9, "life_law": "lognormal"}, "life_log_sd"),
        (sample_size, {"target_reliability": 0.9, "goal": "estimate"}, "interval_width"),
        (sample_size, {"target_reliability": 0.9, "goal": "estimate", "interval_width": 1e-6}, "target_reliability"),
        (acceptance_plan, levels("reliability", 0.9, 1), "acceptable_level"),
        (acceptance_plan, levels("reliability", 0.9, 0.901), "acceptable_level"),
        (acceptance_plan, levels("mtbf", 100, 101), "acceptable_level"),
        (acceptance_plan, levels("repair-time", 1, 2), "acceptable_level"),
        (acceptance_plan, {**levels("repair-time", 2, 1), "fixed_count": 0}, "fixed_count"),
        (sequential_mtbf, {"rejectable_mtbf": 100, "acceptable_mtbf": 100}, "acceptable_mtbf"),
        (sequential_mtbf, {"rejectable_mtbf": 100, "acceptable_mtbf": 101}, "acceptable_mtbf"),
    ],
)
def test_refusals(method, inputs, name):
    assert refusal_of(method, **inputs).name == name
