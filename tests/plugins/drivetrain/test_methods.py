import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, stats

from tests.plugins.turbine.running import run
from wearline.sdk import Refusal
from wearline_drivetrain.fatigue_life import fatigue_life
from wearline_drivetrain.load_spectrum import load_spectrum
from wearline_drivetrain.overload import overload
from wearline_drivetrain.torsional_modes import torsional_modes

DUTY = {"share": 1, "max_stress_mpa": 100, "cycles_per_unit": 100}
GEAR = {"endurance_limit_mpa": 100, "fatigue_exponent": 6, "knee_cycles": 1e6, "duties": [DUTY]}
SHOCKS = {
    "peak_load": {"kind": "gumbel", "location": 400, "scale": 30},
    "strength": {"kind": "normal", "mean": 750, "sd": 50},
    "events_per_h": 0.5,
    "horizon_h": 100,
}
LOAD = {"distribution": {"kind": "normal", "mean": 50, "sd": 40}, "fatigue_exponent": 9}


def drive(count, *links):
    shafts = [{"first": first, "second": second, "stiffness_nm_rad": stiffness} for first, second, stiffness in links]
    return {"masses": [{"inertia_kg_m2": 1}] * count, "shafts": shafts}


def test_a_uniform_chain_has_its_closed_form_frequencies():
    result = run(torsional_modes, **drive(100, *((mass, mass + 1, 1) for mass in range(1, 100))))
    assert result.natural_frequencies_hz == pytest.approx(np.sin(np.arange(1, 100) * np.pi / 200) / np.pi)
    assert result.mode_shapes[0][0] == 1


def test_a_very_soft_mount_is_not_taken_for_a_rigid_mode():
    result = run(torsional_modes, **drive(2, (0, 1, 2e-6), (1, 2, 1e12)))
    assert (result.rigid_modes, result.natural_frequencies_hz[0]) == (0, pytest.approx(1e-3 / math.tau))


def test_masses_joined_only_through_the_ground_are_one_drive():
    result = run(torsional_modes, **drive(2, (0, 1, 4), (2, 0, 4)), max_speed_rpm=1)
    assert (result.resonances, result.vibro_activity, len(result.warnings)) == ([], 0, 1)


def test_a_resonance_at_the_end_of_the_range_counts_and_its_mode_counts_once():
    result = run(
        torsional_modes, **drive(1, (0, 1, (10 * math.tau) ** 2)), min_speed_rpm=200, max_speed_rpm=600, orders=[1, 3]
    )
    assert [resonance.order for resonance in result.resonances] == [3, 1]
    assert result.vibro_activity == pytest.approx(1)


def test_a_distribution_is_cut_at_both_ends_and_not_rescaled():
    result = run(load_spectrum, **LOAD, max_load=100)
    expected, _ = integrate.quad(lambda x: (x / 100) ** 9 * stats.norm.pdf(x, 50, 40), 0, 100)
    assert (result.damage_coefficient, result.share_above_max) == pytest.approx((expected, stats.norm.sf(1.25)))
    assert result.warnings


def test_the_residual_fatigue_life_is_conditional():
    law = stats.lognorm(6 * math.sqrt(math.log(1.0064)), scale=10_000)
    result = run(fatigue_life, **GEAR, age=12_000)
    assert result.residual_life == pytest.approx(law.isf(0.9 * law.sf(12_000)) - 12_000)
    assert result.warnings


def test_a_wear_law_with_a_share_below_zero_starts_from_one():
    result = run(fatigue_life, **GEAR, wear_life={"kind": "normal", "mean": 10, "sd": 10}, horizon=10)
    assert (result.reliability_at_age, result.reliability) == pytest.approx((1, 0.5 / stats.norm.cdf(1)))


@given(st.floats(50, 120), st.floats(1, 1.1), st.floats(0, 10_000))
def test_more_stress_never_lengthens_the_fatigue_life(stress, growth, age):
    def life(stress):
        return run(fatigue_life, **{**GEAR, "duties": [{**DUTY, "max_stress_mpa": stress}]}, age=age).residual_life

    assert life(stress * growth) <= life(stress) * (1 + 1e-9)


def test_overload_matches_quadrature_above_a_proof_load():
    def survivors(hours):
        def density(strength):
            return stats.norm.pdf(strength, 750, 50) * math.exp(-0.5 * hours * stats.gumbel_r.sf(strength, 400, 30))

        return integrate.quad(density, 800, 1300)[0]

    result = run(overload, **SHOCKS, age_h=1e5, proof_load=800)
    assert result.failure_probability == pytest.approx(1 - survivors(1e5 + 100) / survivors(1e5), rel=1e-5)
    assert survivors(1e5 + result.residual_life_h) / survivors(1e5) == pytest.approx(0.9)


def test_a_tiny_risk_keeps_its_digits():
    result = run(overload, **{**SHOCKS, "strength": {"kind": "normal", "mean": 1500, "sd": 50}})
    assert result.failure_probability == pytest.approx(50 * math.exp(-1100 / 30 + 25 / 18), rel=1e-6, abs=0)
    assert result.residual_life_h == math.inf


@settings(max_examples=10)
@given(st.floats(300, 450), st.floats(0, 50), st.floats(0, 10_000))
def test_higher_peaks_never_lengthen_the_life(peak, rise, age):
    def life(peak):
        peak_load = {"kind": "gumbel", "location": peak, "scale": 30}
        return run(overload, **{**SHOCKS, "peak_load": peak_load}, age_h=age).residual_life_h

    assert life(peak + rise) <= life(peak) * (1 + 1e-9)


@pytest.mark.parametrize(
    ("method", "inputs", "name"),
    [
        (torsional_modes, drive(1, (1, 1, 1)), "shafts"),
        (torsional_modes, drive(1, (1, 2, 1)), "shafts"),
        (torsional_modes, {**drive(1, (0, 1, 1)), "observed_mass": 2}, "observed_mass"),
        (torsional_modes, {**drive(1, (0, 1, 1)), "min_speed_rpm": 2, "max_speed_rpm": 1}, "min_speed_rpm"),
        (load_spectrum, {"fatigue_exponent": 3}, "duty"),
        (load_spectrum, {**LOAD, "duty": "light"}, "duty"),
        (load_spectrum, LOAD, "max_load"),
        (load_spectrum, {**LOAD, "max_load": 49}, "max_load"),
        (load_spectrum, {"fatigue_exponent": 3, "steps": [{"load": 1, "duration": 0}]}, "steps"),
        (fatigue_life, {**GEAR, "duties": [{**DUTY, "cycles_per_unit": 0}]}, "duties"),
        (fatigue_life, {**GEAR, "duties": [{**DUTY, "run": 0}], "age": 0}, "age"),
        (fatigue_life, {**GEAR, "age": 1e6}, "age"),
        (fatigue_life, {**GEAR, "usage_log_sd": 0, "coefficient_samples": [1, 2, 3]}, "coefficient_samples"),
        (overload, {**SHOCKS, "age_h": 1e15}, "age_h"),
    ],
)
def test_refusals(method, inputs, name):
    with pytest.raises(Refusal, match=f"^{name}:"):
        run(method, **inputs)
