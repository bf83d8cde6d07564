import json
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import ndtr, ndtri

from wearline.sdk import Refusal
from wearline_fleet.accuracy import accuracy_life
from wearline_fleet.linear_drift import LinearDrift

pytestmark = pytest.mark.filterwarnings("error")


def run(source=None, **inputs):
    sources = [{"name": "guideways", "drift_um_per_1000h": 1, **(source or {})}]
    return accuracy_life(accuracy_life.inputs.parse({"tolerance_um": 40, "sources": sources, **inputs}))


@given(st.floats(0.1, 5), st.floats(0.01, 2), st.floats(0, 30_000), st.floats(-20, 30), st.floats(0.5, 0.999))
def test_agrees_with_a_kalman_update_in_matrix_form(initial_sd, cv, age, measured, survival):
    state, covariance, row = np.array([3, 1e-3]), np.diag([initial_sd, 1e-3 * cv]) ** 2, np.array([1, age])
    gain = covariance @ row / (row @ covariance @ row + 4)
    state, covariance = state + gain * (measured - row @ state), covariance - np.outer(gain, row @ covariance)

    def index(hours):
        at = np.array([1, age + hours])
        return (40 - at @ state) / math.sqrt(at @ covariance @ at)

    source = {"initial_um": 3, "initial_sd_um": initial_sd, "drift_cv": cv}
    result = run(source, age_h=age, measured_error_um=measured, measurement_sd_um=2, horizon_h=9000, survival=survival)
    assert result.reliability == pytest.approx(ndtr(index(9000)), abs=1e-9)
    assert result.drift_um_per_1000h == pytest.approx(1000 * state[1], abs=1e-9)
    if result.residual_life_h is None:
        assert index(1e9) > ndtri(survival)
    elif result.residual_life_h:
        assert index(result.residual_life_h) == pytest.approx(ndtri(survival), abs=1e-6)
    else:
        assert index(0) <= ndtri(survival) + 1e-9


@given(st.floats(-3, 3), st.floats(-1, 2), st.floats(0, 2), st.floats(0, 3), st.floats(0, 3), st.floats(-2.5, 2.5))
def test_the_time_is_the_first_crossing_for_any_score(mean, rate, rate_sd, own_sd, shared_sd, score):
    mean, rate, rate_sd, own_sd, shared_sd, score = (
        round(x, 3) for x in (mean, rate, rate_sd, own_sd, shared_sd, score)
    )
    error = LinearDrift(mean=mean, rate=rate, rate_sd=rate_sd, own_sd=own_sd, shared_sd=shared_sd)
    times = np.linspace(0, 50, 5001)
    reached = times[mean + rate * times + score * np.hypot(own_sd, shared_sd + rate_sd * times) >= 1 + 1e-9]
    time = error.time_to(1, score)
    assert not reached.size or time <= reached[0]
    assert time == math.inf or mean + rate * time + score * error.sd(time) >= 1 - 1e-6


def test_with_no_scatter_the_tolerance_ends_at_once():
    before, at = (run({"drift_cv": 0}, horizon_h=hours) for hours in (39_999, 40_000))
    assert (before.reliability, at.reliability) == (1, 0)
    assert (at.residual_life_h, at.median_residual_life_h) == pytest.approx((40_000, 40_000))


def test_a_small_reliability_keeps_its_digits():
    result = run({"drift_cv": 0, "initial_sd_um": 1}, horizon_h=50_000)
    assert result.reliability == pytest.approx(ndtr(-10), rel=1e-9, abs=0)


def test_a_measurement_against_the_drift_warns_and_may_leave_no_limit():
    result = run(age_h=20_000, measured_error_um=-10)
    assert (result.residual_life_h, result.median_residual_life_h, len(result.warnings)) == (None, None, 1)
    assert run(age_h=20_000, measured_error_um=30).warnings == []


def test_an_offsetting_source_has_a_negative_share():
    sources = [{"name": "a", "drift_um_per_1000h": 3}, {"name": "b", "drift_um_per_1000h": 1, "sensitivity": -1}]
    assert run(sources=sources).drift_shares == pytest.approx([1.5, -0.5])


@pytest.mark.parametrize("drifts", [[], [0], [-1], [0.1, 0.2, -0.3]])
def test_sources_must_drift_upward(drifts):
    with pytest.raises(Refusal, match=r"^sources"):
        run(sources=[{"name": "screw", "drift_um_per_1000h": drift} for drift in drifts])


@given(st.floats(0.01, 10), st.floats(1, 5), st.floats(0, 30), st.floats(0, 10))
def test_more_drift_or_error_never_lengthens_the_life(drift, factor, error, more):
    slow, fast = (run({"drift_um_per_1000h": pace}).residual_life_h for pace in (drift, drift * factor))
    less, worse = (run(age_h=9000, measured_error_um=value).residual_life_h for value in (error, error + more))
    assert fast <= slow * (1 + 1e-9)
    assert worse <= less * (1 + 1e-9)


size = st.floats(min_value=0, exclude_min=True, allow_infinity=False)


@given(st.tuples(*[size] * 8), st.none() | st.floats(allow_nan=False, allow_infinity=False))
def test_any_input_gets_an_answer_or_a_refusal(sizes, measured):
    source = dict(zip(("initial_um", "initial_sd_um", "drift_um_per_1000h", "drift_cv"), sizes[:4], strict=True))
    inputs = dict(zip(("tolerance_um", "age_h", "horizon_h", "measurement_sd_um"), sizes[4:], strict=True))
    try:
        result = run(source, measured_error_um=measured, **inputs)
    except Refusal:
        return
    assert "NaN" not in json.dumps(result.model_dump())
    assert 0 <= result.reliability <= 1
