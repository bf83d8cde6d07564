import math

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from tests.plugins.turbine.running import run
from wearline.sdk import Refusal
from wearline_turbine.curve_fit import fit_curve
from wearline_turbine.failure_probability import failure_probability
from wearline_turbine.fatigue_margin import fatigue_margin
from wearline_turbine.specimen_batch import fatigue_test
from wearline_turbine.statistical_margin import statistical_margin

BLADE = {"specimen_endurance_mpa": 400, "amplitude_mpa": 70}
PAIR = {"strength_mean_mpa": 200, "strength_sd_mpa": 20, "stress_mean_mpa": 100, "stress_sd_mpa": 20}
COUNTS = {"strength_count": 3, "stress_count": 10}


def specimens(*pairs):
    return [{"amplitude_mpa": amplitude, "cycles": cycles} for amplitude, cycles in pairs]


def test_the_amplitude_margin_solves_its_equation():
    result = run(
        fatigue_margin,
        **BLADE,
        mean_stress_mpa=250,
        tensile_strength_mpa=1000,
        shear_amplitude_mpa=30,
        mean_shear_mpa=-200,
    )
    expected = optimize.brentq(lambda x: (70 * x + 100) ** 2 + 3 * (30 * x + 20) ** 2 - 400**2, 0, 10)
    assert result.amplitude_margin == pytest.approx(expected)


def test_steady_stress_alone_can_leave_no_margin():
    result = run(fatigue_margin, **BLADE, mean_stress_mpa=400, mean_stress_factor=1)
    assert (result.amplitude_margin, result.adequate) == (0, False)


def test_compression_earns_nothing_but_counts_against_static_strength():
    result = run(fatigue_margin, **BLADE, mean_stress_mpa=-730, tensile_strength_mpa=1000)
    assert (result.amplitude_margin, result.static_margin) == pytest.approx((400 / 70, 1.25))
    assert not result.adequate
    assert result.warnings


def test_a_threshold_shifts_every_life():
    lives = np.array([3e4, 5e4, 9e4, 2e5])
    result = run(fatigue_test, cycles=(lives + 1e4).tolist(), failure_free=1e4)
    lower, _ = stats.ttest_1samp(np.log(lives), 0).confidence_interval(0.9)
    assert (result.median_life, result.median_life_lower) == pytest.approx(
        (1e4 + stats.gmean(lives), 1e4 + np.exp(lower))
    )
    assert "only 4" in result.warnings[0]


def test_a_fitted_curve_matches_a_regression_and_names_its_doubts():
    pairs = [(600, 8e3), (500, 2e4), (400, 3e4), (300, 9e4)]
    result = run(fit_curve, specimens=specimens(*pairs))
    assert result.fatigue_exponent == pytest.approx(-stats.linregress(*np.log(pairs).T).slope)
    assert len(result.warnings) == 3


@pytest.mark.parametrize("strength", [50, 200, 900])
def test_a_lognormal_stress_matches_quadrature_into_the_far_tail(strength):
    law = stats.lognorm(math.sqrt(math.log(1.04)), scale=100 / math.sqrt(1.04))
    expected, _ = integrate.quad(
        lambda s: stats.norm.pdf(s, strength, 20) * law.sf(s), strength - 200, strength + 200, epsabs=0, epsrel=1e-6
    )
    result = run(failure_probability, **{**PAIR, "strength_mean_mpa": strength}, **COUNTS, model="lognormal-stress")
    assert result.failure_probability == pytest.approx(expected, rel=0.005, abs=0)
    assert result.failure_probability_upper is None


def test_correlation_narrows_the_margin_and_rules_out_a_bound():
    result = run(failure_probability, **PAIR, **COUNTS, correlation=0.5)
    assert (result.reliability_index, result.failure_probability_upper) == (pytest.approx(5), None)


@pytest.mark.parametrize(("shear_sd", "sd"), [(None, 40), (0, 10), (10, math.sqrt(325))])
def test_shear_adds_to_the_stress_and_its_scatter(shear_sd, sd):
    result = run(failure_probability, **{**PAIR, "strength_mean_mpa": 300}, shear_mean_mpa=100, shear_sd_mpa=shear_sd)
    assert result.reliability_index == pytest.approx(100 / math.hypot(20, sd))


@pytest.mark.parametrize(
    ("method", "inputs", "name"),
    [
        (fatigue_margin, {**BLADE, "amplitude_mpa": 0}, "amplitude_mpa"),
        (fatigue_margin, {**BLADE, "tensile_strength_mpa": 400}, "tensile_strength_mpa"),
        (fatigue_test, {"cycles": [5, 5, 5]}, "cycles"),
        (fit_curve, {"specimens": specimens((1, 5), (1, 6), (1, 7))}, "specimens"),
        (fit_curve, {"specimens": specimens((1, 7), (2, 7), (3, 7))}, "specimens"),
        (failure_probability, {**PAIR, "strength_count": 5}, "stress_count"),
        (failure_probability, {**PAIR, "stress_count": 5}, "strength_count"),
        (failure_probability, {**PAIR, "model": "lognormal-stress", "correlation": 0.1}, "correlation"),
        (statistical_margin, {**PAIR, **COUNTS}, "strength_sd_mpa"),
    ],
)
def test_refusals(method, inputs, name):
    with pytest.raises(Refusal, match=f"^{name}:"):
        run(method, **inputs)
