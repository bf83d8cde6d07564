import json
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wearline.sdk import Refusal
from wearline_condition.drift import drift

pytestmark = pytest.mark.filterwarnings("error")

KNOWN = {"baseline_mean": 0, "baseline_sd": 1}


def run(values, **inputs):
    return drift(drift.inputs.parse({"values": values, **inputs}))


def test_a_ramp_is_dated_and_carried_to_its_limit():
    result = run([0, 0, 1, 2, 3, 4], ages=[0, 10, 20, 30, 40, 50], limit=10, **KNOWN)
    assert (result.cusum_up, result.ewma) == ([0, 0, 0.5, 2, 4.5, 8], None)
    assert (result.onset_age, result.alarm_age, result.shifted_mean) == (20, 50, 2.5)
    assert (result.trend_slope, result.residual_life) == pytest.approx((0.1, 60))


def test_a_sum_on_the_decision_limit_is_no_signal():
    result = run([5.5], limit=10, **KNOWN)
    assert (result.alarm, result.onset_number, result.residual_life) == (False, None, None)


def test_an_unwatched_side_is_charted_but_silent():
    result = run([-9, -10, -11], direction="up", limit=-20, **KNOWN)
    assert (result.cusum_down[-1], result.alarm, result.residual_life) == (28.5, False, None)


def test_a_reading_at_the_limit_leaves_nothing_without_any_signal():
    result = run([-1], limit=-1, **KNOWN)
    assert (result.alarm, result.residual_life) == (False, 0)


def test_a_step_has_no_slope():
    result = run([0, 0, *[3.3] * 7], ages=[0.1 * age for age in range(9)], limit=10, **KNOWN)
    assert (result.alarm_active, result.trend_slope, result.recent_slope, result.residual_life) == (True, 0, 0, None)


def test_the_recent_slope_gives_a_life_where_the_line_gives_none():
    result = run([9, 9, 9, 2, 3, 4], limit=12, **KNOWN)
    assert result.trend_slope == pytest.approx(np.polyfit(range(6), [9, 9, 9, 2, 3, 4], 1)[0])
    assert result.residual_life == pytest.approx(8)
    assert "rough" in result.warnings[0]


def test_the_recent_slope_counts_only_while_the_limits_side_signals():
    result = run([0, -9, -9, -9, -9, -9, -9, -9, -20, -9, -8, -7], limit=12, **KNOWN)
    assert (result.recent_slope, result.alarm_direction) == (pytest.approx(1), "down")
    line = np.polyfit(range(2, 13), [-9, -9, -9, -9, -9, -9, -9, -20, -9, -8, -7], 1)
    assert line[0] < 0
    assert result.residual_life is None


def test_with_no_smoothing_ewma_is_a_three_sigma_chart():
    result = run([1, 3, -3.5], chart="ewma", smoothing=1, **KNOWN)
    assert (result.ewma, result.ewma_half_width, result.cusum_up) == ([1, 3, -3.5], [3, 3, 3], None)
    assert (result.alarm_number, result.alarm_direction, result.onset_number) == (3, "down", 3)


def test_an_estimated_baseline_is_not_charted():
    result = run([1, 2, 3, 4, 5, 3], baseline_count=5)
    assert (result.baseline_mean, result.baseline_sd, result.cusum_up) == (3, pytest.approx(math.sqrt(2.5)), [0])
    assert "false alarms" in result.warnings[0]
    assert run([1, 2], baseline_count=5, **KNOWN).warnings == []


@pytest.mark.parametrize(
    ("values", "inputs", "name"),
    [
        ([1, 2] * 10, {}, "values"),
        ([1, 2] * 3, {"baseline_count": 6}, "baseline_count"),
        ([0.1] * 20 + [2], {}, "values"),
        ([1], {"baseline_mean": 0}, "baseline_sd"),
        ([1], {"baseline_sd": 1}, "baseline_mean"),
        ([1, 2], KNOWN | {"ages": [1]}, "ages"),
        ([1, 2], KNOWN | {"ages": [1, 1]}, "ages"),
        ([1, 2], KNOWN | {"limit": 0}, "limit"),
        ([1, 2, 3, 4, 5, 3], {"baseline_count": 5, "limit": 3}, "limit"),
    ],
)
def test_refusals(values, inputs, name):
    with pytest.raises(Refusal) as refusal:
        run(values, **inputs)
    assert refusal.value.name == name


charts = st.sampled_from(["cusum", "ewma"])
number = st.floats(allow_nan=False, allow_infinity=False)
positive = st.floats(min_value=0, exclude_min=True, allow_infinity=False)


@given(st.floats(0.01, 5), st.floats(1, 3), charts)
def test_a_steeper_ramp_never_lasts_longer(slope, factor, chart):
    ramps = ([pace * step for step in range(12)] for pace in (slope, slope * factor))
    lives = (run(ramp, chart=chart, limit=100, **KNOWN).residual_life for ramp in ramps)
    gentle, steep = (math.inf if life is None else life for life in lives)
    assert steep <= gentle * (1 + 1e-9)


@given(
    st.dictionaries(positive, number, min_size=1), number, positive, number, st.floats(0, 1, exclude_min=True), charts
)
def test_any_input_gets_an_answer_or_a_refusal(readings, mean, sd, limit, smoothing, chart):
    settings = {"baseline_mean": mean, "baseline_sd": sd, "limit": limit, "smoothing": smoothing, "chart": chart}
    try:
        result = run(list(readings.values()), ages=sorted(readings), **settings)
    except Refusal:
        return
    assert "NaN" not in json.dumps(result.model_dump())
    assert (result.residual_life or 0) >= 0
