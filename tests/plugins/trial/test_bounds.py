import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from tests.plugins.stats.method_checks import refusal_of, run, warns_of
from wearline_trial.combined_evidence import combined_evidence
from wearline_trial.mtbf_bounds import mtbf_bounds
from wearline_trial.overtest import overtest
from wearline_trial.pass_fail import pass_fail_bounds

LONGER = {"tested": 4, "test_time": 2, "required_life": 1}
HARSHER = {"kind": "harsher", "tested": 4, "service_level": 10, "test_level": 13, "level_sd": 2}
ON_TEST = 0.1**0.25


@pytest.mark.parametrize("failures", [0, 7, 20])
def test_two_sided_pass_fail_bounds_match_scipy(failures):
    expected = stats.binomtest(20 - failures, 20).proportion_ci(0.9)
    result = run(pass_fail_bounds, tested=20, failures=failures, two_sided=True)
    assert (result.reliability_lower, result.reliability_upper) == pytest.approx(tuple(expected))
    assert warns_of(result, "tenth")


def test_mtbf_stopped_by_a_failure():
    result = run(
        mtbf_bounds, total_time=900, failures=3, stopped_by="failure", two_sided=True, target_mtbf=100, horizon=8
    )
    high, low = stats.chi2.ppf([0.95, 0.05], 6)
    assert (result.mtbf_lower, result.mtbf_upper) == pytest.approx((1800 / high, 1800 / low))
    assert result.reliability_lower == pytest.approx(math.exp(-8 * high / 1800))
    assert (result.required_time, result.remaining_time, result.demonstrated) == (pytest.approx(50 * high), 0, True)
    assert warns_of(result, "constant failure rate")


@given(st.floats(1, 1e6), st.integers(0, 500))
def test_another_failure_never_raises_the_mtbf_shown(time, failures):
    before, after = (run(mtbf_bounds, total_time=time, failures=count) for count in (failures, failures + 1))
    assert after.mtbf_lower < before.mtbf_lower


@pytest.mark.parametrize(
    ("inputs", "on_rig", "in_service"),
    [
        ({}, stats.expon(), stats.expon()),
        ({"life_law": "weibull", "weibull_shape": 1.5}, stats.weibull_min(1.5), stats.weibull_min(1.5)),
        ({"life_law": "lognormal", "life_log_sd": 0.8}, stats.lognorm(0.4), stats.lognorm(0.8)),
        ({"life_law": "normal", "life_cv": 0.3}, stats.norm(1, 0.15), stats.norm(1, 0.3)),
    ],
)
def test_a_longer_test_is_read_back_along_the_law(inputs, on_rig, in_service):
    result = run(overtest, **LONGER, **inputs, test_scatter_ratio=0.5)
    assert result.reliability_lower == pytest.approx(in_service.sf(on_rig.isf(ON_TEST) / 2))


def test_a_harsher_test_upward():
    assert run(overtest, **HARSHER).reliability_lower == pytest.approx(
        stats.norm.sf(10, 13 + 2 * stats.norm.ppf(ON_TEST), 2)
    )


def test_overtest_warns_beyond_three_lives_only():
    assert warns_of(run(overtest, **LONGER, acceleration_factor=2), "three lives")
    assert not warns_of(run(overtest, tested=4, test_time=2.1, required_life=0.7), "three lives")


def test_rounding_does_not_make_one_life_too_short():
    assert run(overtest, tested=4, test_time=0.7, acceleration_factor=3, required_life=2.1).life_ratio == 1


def test_combined_evidence_with_failures_and_without_tests():
    rows = [
        {"name": "a", "source": "tested", "reliability": 0.72, "observed_reliability": 0.8},
        {"name": "b", "source": "tested", "reliability": 0.72, "observed_reliability": 0.9},
        {"name": "c", "source": "calculated", "reliability": 0.99, "observed_reliability": 0.5},
    ]
    result, untested = run(combined_evidence, criteria=rows), run(combined_evidence, criteria=rows[2:])
    assert (result.reliability_lower, result.governing) == (pytest.approx(0.99 * 0.8 * 0.72), "a")
    assert warns_of(result, "rough")
    assert (untested.tested_part, len(untested.warnings)) == (1, 1)
    assert warns_of(untested, "not a confidence bound")


@pytest.mark.parametrize(
    ("method", "inputs", "name"),
    [
        (pass_fail_bounds, {"tested": 100, "failures": 10, "approach": "normal"}, "approach"),
        (pass_fail_bounds, {"tested": 100, "failures": 90, "approach": "normal"}, "approach"),
        (overtest, {**LONGER, "failures": 4}, "failures"),
        (overtest, {**LONGER, "required_life": None}, "required_life"),
        (overtest, {**LONGER, "life_law": "weibull"}, "weibull_shape"),
        (overtest, {**LONGER, "tested": 1000, "life_law": "normal", "life_cv": 0.4}, "life_cv"),
        (overtest, {**HARSHER, "direction": "down"}, "test_level"),
        (overtest, {**HARSHER, "level_sd": None}, "level_sd"),
        (combined_evidence, {"criteria": []}, "criteria"),
        (
            combined_evidence,
            {"criteria": [{"name": "a", "source": "tested", "reliability": 0.9, "observed_reliability": 0.8}]},
            "criteria",
        ),
    ],
)
def test_refusals(method, inputs, name):
    assert refusal_of(method, **inputs).name == name
