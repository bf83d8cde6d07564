import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from wearline.sdk import Refusal
from wearline_life.availability import availability
from wearline_life.distribution import distribution
from wearline_life.replacement_age import replacement_age
from wearline_life.residual import residual
from wearline_life.spares import spares
from wearline_life.table import table
from wearline_life.trend import trend

WEIBULL = {"kind": "weibull", "scale": 1000, "shape": 2.5}
LOG = {"operating_h": 900, "failures": 1, "failure_downtime_h": 6}


def run(method, **inputs):
    return method(method.inputs.parse(inputs))


@pytest.mark.parametrize("law", ["normal", "lognormal", "weibull", "gamma"])
@pytest.mark.parametrize("cv", [0.02, 0.4, 5])
def test_a_law_built_from_its_moments_has_them(law, cv):
    result = run(distribution, life_law=law, mean_life=200, life_cv=cv, failure_free=50)
    assert (result.mean_life, result.life_sd) == pytest.approx((250, 200 * cv))


def test_nothing_but_sudden_failures_strikes_in_the_failure_free_period():
    result = run(residual, distribution=WEIBULL, age=100, failure_free=500, horizon=300, sudden_rate=1e-4)
    assert (result.reliability, result.hazard) == pytest.approx((math.exp(-0.03), 1e-4))


@given(shape=st.floats(1, 10), age=st.floats(0, 1200), more=st.floats(0, 100), rate=st.floats(0, 0.01))
def test_more_wear_never_lengthens_the_life(shape, age, more, rate):
    law = {**WEIBULL, "shape": shape}
    worse = run(residual, distribution=law, age=age + more, sudden_rate=rate)
    assert worse.residual_life <= run(residual, distribution=law, age=age).residual_life * (1 + 1e-9)


@pytest.mark.parametrize(
    ("law", "peer"),
    [
        ({"kind": "lognormal", "median": 100, "log_sd": 0.7}, stats.lognorm(0.7, scale=100)),
        ({"kind": "normal", "mean": 100, "sd": 60}, stats.truncnorm(-100 / 60, np.inf, 100, 60)),
        ({"kind": "uniform", "low": 80, "high": 120}, stats.uniform(80, 40)),
    ],
)
def test_the_replacement_age_is_the_least_of_a_plain_scan(law, peer):
    ages = np.linspace(0, 200, 20_001)
    alive = peer.sf(ages)
    rates = (10 - 9 * alive[1:]) / integrate.cumulative_trapezoid(alive, ages)
    result = run(replacement_age, distribution=law, planned_cost=1, failure_cost=10)
    assert result.replacement_age == pytest.approx(ages[1 + rates.argmin()], abs=0.01)
    assert (result.cost_rate, result.run_to_failure_cost_rate) == pytest.approx(
        (rates.min(), 10 / peer.mean()), rel=1e-5
    )


@pytest.mark.parametrize(("positions", "horizon"), [(1, 0.01), (7, 3), (1_000_000, 20)])
def test_spares_at_a_weibull_shape_of_one_are_poisson(positions, horizon):
    result = run(spares, distribution={**WEIBULL, "scale": 1, "shape": 1}, positions=positions, horizon=horizon)
    assert result.spares == pytest.approx(stats.poisson(positions * horizon).ppf(0.95), rel=1e-5)
    assert result.expected_failures == pytest.approx(positions * horizon, rel=1e-5)


def test_spares_follow_the_renewal_function_of_a_two_stage_life():
    result = run(spares, distribution={"kind": "gamma", "scale": 1, "shape": 2}, positions=1, horizon=5)
    assert result.expected_failures == pytest.approx(5 / 2 - (1 - math.exp(-10)) / 4, rel=1e-5)
    assert result.achieved_sufficiency == pytest.approx(stats.poisson(5).cdf(2 * result.spares + 1), rel=1e-5)


def test_an_unfinished_repair_is_left_out_of_the_mttr_and_named():
    result = run(availability, **{**LOG, "failures": 3}, repair_durations_h=[2, 4])
    assert result.mttr_h == 3
    assert "leaves out 1 repair " in result.warnings[-1]


def test_an_interval_that_nothing_reached_has_no_hazard():
    result = run(table, units=1, interval_ends=[10, 20], failures=[1, 0])
    assert ([row.hazard for row in result.rows], result.mean_life, result.life_sd) == ([0.2, None], 5, None)


@pytest.mark.parametrize(
    ("method", "inputs", "name"),
    [
        (distribution, {}, "distribution"),
        (distribution, {"distribution": WEIBULL, "life_law": "normal"}, "distribution"),
        (distribution, {"life_law": "gamma", "life_cv": 1}, "mean_life"),
        (distribution, {"life_law": "gamma", "mean_life": 1}, "life_cv"),
        (table, {"units": 5, "interval_ends": [2, 2], "failures": [1, 1]}, "interval_ends"),
        (table, {"units": 5, "interval_ends": [2, 3], "failures": [1]}, "failures"),
        (trend, {"failure_ages": [4, 4, 4], "age": 9}, "failure_ages"),
        (trend, {"failure_ages": [9, 2, 4], "age": 8}, "age"),
        (spares, {"distribution": WEIBULL, "positions": 1, "horizon": 50_000}, "horizon"),
        (spares, {"distribution": WEIBULL, "positions": 1, "horizon": 5, "age": 9000}, "age"),
        (availability, {**LOG, "output_rate": 3}, "design_output_rate"),
        (availability, {**LOG, "repair_durations_h": [1, 2]}, "repair_durations_h"),
    ],
)
def test_refusals_name_the_input(method, inputs, name):
    with pytest.raises(Refusal, match=f"^{name}: "):
        run(method, **inputs)
