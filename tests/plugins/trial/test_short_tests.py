import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.plugins.stats.method_checks import refusal_of, run, warns_of
from wearline_trial.acceleration import acceleration
from wearline_trial.drift_screening import drift_screening


def test_all_the_factors_multiply():
    result = run(
        acceleration,
        service_stress=1,
        test_stress=2,
        stress_exponent=3,
        service_temperature_c=100,
        test_temperature_c=150,
        temperature_rule="power",
        temperature_exponent=2,
        speed_ratio=5,
        damaging_share=0.25,
        service_time=720,
    )
    assert (result.acceleration_factor, result.required_test_time) == (8 * 2.25 * 5 * 4, 2)


@pytest.mark.parametrize(("speed", "milder", "too_fast"), [(0.5, 1, 0), (1, 0, 0), (10, 0, 0), (11, 0, 1)])
def test_acceleration_warnings(speed, milder, too_fast):
    result = run(acceleration, speed_ratio=speed)
    assert (warns_of(result, "milder"), warns_of(result, "different way")) == (milder, too_fast)


@pytest.mark.parametrize(
    ("inputs", "name"),
    [
        ({"service_stress": 1, "test_stress": 2}, "stress_exponent"),
        ({"test_temperature_c": 90}, "service_temperature_c"),
        ({"service_temperature_c": 80, "test_temperature_c": 79, "temperature_rule": "power"}, "test_temperature_c"),
    ],
)
def test_acceleration_refusals(inputs, name):
    assert refusal_of(acceleration, **inputs).name == name


@given(st.floats(0.01, 1e6), st.floats(80, 1e6), st.floats(1, 10), st.sampled_from(["halving", "power"]))
def test_a_harsher_regime_never_uses_up_less_life(stress, temperature, factor, rule):
    service = {"service_stress": 1, "stress_exponent": 6, "service_temperature_c": 100, "temperature_rule": rule}
    mild, harsh = (
        run(acceleration, **service, test_stress=stress * more, test_temperature_c=temperature * more, test_time=1)
        for more in (1, factor)
    )
    assert harsh.equivalent_service_time >= mild.equivalent_service_time


def row(name, initial, final, limit, **more):
    return {"name": name, "initial": initial, "final": final, "limit": limit, **more}


def screen(*rows):
    return run(drift_screening, test_time=100, acceleration_factor=2, required_life=1000, parameters=list(rows))


def test_rows_that_do_not_near_their_limit_count_for_nothing():
    result = screen(row("still", 1, 1, 2), row("receding", 5, 6, 2, preventable=True, measurement_sd=9))
    assert result.lives == result.relative_errors == [None, None]
    assert (result.shortest_life, result.governing, result.service_interval) == (None, None, None)
    assert (result.forecast_failures, result.warnings) == (0, [])


def test_rounding_decides_neither_a_failure_nor_a_tie():
    result = screen(row("first", 0, 1, 5), row("second", 0.5, 0.8, 2))
    assert (result.governing, result.forecast_failures) == ("first", 0)


def test_a_falling_row_past_its_limit_and_roughly_measured():
    result = screen(row("insulation", 10, 6, 8, measurement_sd=1))
    assert (result.lives, result.relative_errors) == ([100], [pytest.approx(math.sqrt(2) / 4)])
    assert warns_of(result, "already reached")
    assert warns_of(result, "Test for longer")


@given(st.floats(1e-300, 1e100), st.floats(1, 1e100))
def test_more_drift_never_lengthens_a_life(drift, factor):
    less, more = screen(row("a", 0, drift, 7), row("b", 0, drift * factor, 7)).lives
    assert more <= less
