import math

import numpy as np
import pytest
from scipy import integrate, stats
from scipy.special import ndtr

import wearline_part
from tests.plugins.strength.awkward_inputs import examples, run
from wearline.sdk import Refusal

METHODS = {method.id.removeprefix("part."): method for method in wearline_part.wearline_methods()}


def calc(name, case=0, **changes):
    return run(METHODS[name], examples(f"part.{name}")[case], **changes)


def mean_over_scores(function, edge=0.0):
    def weighted(x):
        return math.exp(-x * x / 2) / math.sqrt(math.tau) * function(x)

    return integrate.quad(weighted, -12, 12, points=[edge - 0.05, edge, edge + 0.05], epsabs=0, limit=200)[0]


@pytest.mark.parametrize(
    ("survival", "free", "a1"), [(0.95, 0, 0.62), (0.99, 0, 0.21), (0.95, 0.05, 0.64), (0.99, 0.05, 0.25)]
)
def test_a_bearing_has_the_life_factors_of_iso_281(survival, free, a1):
    answer = calc("rolling-bearing", 2, survival=survival, minimum_life_fraction=free)
    assert answer.life_at_survival_h / answer.l10_h == pytest.approx(a1, abs=0.005)


def test_a_bearings_residual_life_is_conditional_on_its_age():
    law = stats.weibull_min(1.5, scale=1e9 / 90_000 / (-math.log(0.9)) ** (1 / 1.5))
    assert calc("rolling-bearing", 2, age_h=30_000).residual_life_h == pytest.approx(law.isf(0.9 * law.sf(3e4)) - 3e4)
    assert "Fewer than half" in calc("rolling-bearing", 2, age_h=1e5).warnings[0]


@pytest.mark.parametrize(("free", "shape"), [(0, 3), (0.05, 1)])
def test_a_bearings_load_scatter_agrees_with_quadrature(free, shape):
    answer = calc("rolling-bearing", 2, load_cv=0.3, minimum_life_fraction=free, weibull_shape=shape)
    exact = mean_over_scores(lambda x: 1 - 0.9 ** ((max(0, max(0, 1 + 0.3 * x) ** 3 - free) / (1 - free)) ** shape))
    assert answer.failure_probability == pytest.approx(exact, rel=1e-5)


@pytest.mark.parametrize("strength_cv", [0.1, 0.001])
def test_a_shafts_notches_share_one_load(strength_cv):
    answer = calc("shaft", 1, within_melt_cv=strength_cv, between_melt_cv=0, notch_cv=0)
    factors = np.array([answer.safety_factor, 1.2, 1.35])
    exact = mean_over_scores(
        lambda x: ndtr((factors - 1 - 0.2 * x) / factors / strength_cv).prod(), (factors[0] - 1) / 0.2
    )
    assert answer.reliability == pytest.approx(exact, rel=1e-6)


@pytest.mark.parametrize(
    ("name", "case"), [("welded-joint", 1), ("gear-contact", 1), ("gear-bending", 1), ("shaft", 1), ("v-belt-set", 1)]
)
def test_the_residual_life_ends_at_the_conditional_survival(name, case):
    today = calc(name, case, age_h=1500, survival=0.8)
    then = calc(name, case, required_life_h=1500 + today.residual_life_h)
    assert then.reliability / today.reliability_at_age == pytest.approx(0.8)


def test_a_flat_curve_and_a_short_life_are_warned_of():
    assert "flat curve" in calc("welded-joint", after_knee="no-damage").warnings[0]
    assert "Low-cycle" in calc("welded-joint", 1, required_life_h=10).warnings[0]


def test_a_small_failure_probability_keeps_its_digits():
    answer = calc("friction-drive", 1, pressing_ratio=200, friction_cv=0.1)
    assert answer.failure_probability == pytest.approx(stats.norm.sf(9), rel=1e-9, abs=0)
    assert "very high" in answer.warnings[0]


def test_the_worst_pairing_agrees_with_sampling():
    draws = np.random.default_rng(1).standard_normal((2, 100_000, 5))
    held = 1.0913 * (1 + 0.03 * draws[0].min(axis=1)) > 1 + 0.0329 * draws[1].max(axis=1)
    assert calc("multi-flow").reliability == pytest.approx(held.mean(), abs=0.005)


@pytest.mark.parametrize("pairing", ["independent", "worst"])
@pytest.mark.parametrize("factor", [0.9, 1.1, 1.6])
def test_the_equal_safety_factor_restores_one_paths_reliability(pairing, factor):
    one = calc("multi-flow", flows=1, safety_factor=factor)
    equal = calc("multi-flow", safety_factor=factor, pairing=pairing).equal_safety_factor
    raised = calc("multi-flow", safety_factor=equal, pairing=pairing)
    assert raised.failure_probability == pytest.approx(one.failure_probability, rel=1e-6, abs=0)


def test_no_safety_factor_makes_up_for_very_scattered_paths():
    assert calc("multi-flow", flows=100, strength_cv=0.4, safety_factor=3).equal_safety_factor is None


def test_the_weakest_of_twenty_teeth():
    assert calc("gear-bending", teeth=20).teeth_factor == pytest.approx(1 - 1.86748 * 0.09, abs=1e-6)


@pytest.mark.parametrize(
    ("grade", "hard", "factor", "cv"), [(6, False, 0.75, 0), (6, True, 0.8, 0.05), (9, False, 1, 0)]
)
def test_load_sharing_between_spur_teeth(grade, hard, factor, cv):
    answer = calc("gear-load-factor", transverse_factor=None, accuracy_grade=grade, contact_ratio=1.75, hard_teeth=hard)
    assert (answer.transverse_factor, answer.transverse_cv) == (factor, cv)


def test_at_its_limit_a_plain_bearing_just_has_the_survival():
    limit = calc("plain-bearing", 2).limit_clearance_um
    assert calc("plain-bearing", 2, clearance_um=limit).reliability == pytest.approx(0.95)
    beyond = calc("plain-bearing", 2, clearance_um=limit + 1)
    assert (beyond.limit_clearance_um, beyond.residual_life_h) == (None, 0)


def test_a_self_heating_bearings_scatter_follows_its_slopes():
    def capacity(clearance=98, viscosity=0.04):
        return calc("plain-bearing", 1, clearance_um=clearance, viscosity_50c_pa_s=viscosity).capacity_n

    by_clearance = (capacity(clearance=98.01) - capacity()) / 0.01 * 9.5
    by_viscosity = (capacity(viscosity=0.04 * 1.0001) - capacity()) / 0.0001 * 0.0542
    assert calc("plain-bearing", 1).capacity_sd_n == pytest.approx(math.hypot(by_clearance, by_viscosity), rel=1e-3)


def test_a_self_aligning_freewheel_grips_wholly_or_not_at_all():
    answer = calc("freewheel", 1, self_aligning=True)
    assert answer.all_engage_probability + answer.none_engage_probability == pytest.approx(1)


def test_a_fits_range_includes_its_upper_end():
    assert [calc("interference-fit", diameter_mm=d).mean_interference_um for d in (50, 50.1)] == [97, 122]


def test_a_friction_clutch_that_is_set_too_high_is_warned_of():
    discs = {"spring_force_n": 5000, "friction": 0.3, "friction_cv": 0.1, "radius_mm": 200, "friction_faces": 4}
    answer = calc("safety-clutch", kind="friction", damage_torque_nm=1200, **discs)
    assert (answer.release_torque_nm, answer.protection_probability) == pytest.approx((1200, 0.5))
    assert "damaged" in answer.warnings[0]


@pytest.mark.parametrize(
    ("method", "changes", "name"),
    [
        ("interference-fit", {"interference_um": 50}, "fit"),
        ("interference-fit", {"diameter_mm": 18}, "diameter_mm"),
        ("interference-fit", {"hub_rz_um": 80}, "fit"),
        ("interference-fit", {"fit": None, "interference_um": 50}, "interference_sd_um"),
        ("bolted-joint", {"axial_load_n": 0}, "axial_load_n"),
        ("bolted-joint", {"notch_factor": None}, "notch_factor"),
        ("gear-load-factor", {"transverse_factor": 1.1}, "transverse_factor"),
        ("gear-load-factor", {"pinion_teeth": 20}, "wheel_teeth"),
        ("gear-contact", {"stress_mpa": None}, "pinion_torque_nm"),
        ("gear-bending", {"required_life_h": 100}, "speed_rpm"),
        (
            "shaft",
            {"bending_amplitude_mpa": 0, "torsion_amplitude_mpa": 0, "torsion_mean_mpa": 0},
            "bending_amplitude_mpa",
        ),
        ("shaft", {"within_melt_cv": 0, "between_melt_cv": 0, "notch_cv": 0}, "within_melt_cv"),
        ("rolling-bearing", {"minimum_life_fraction": 0.05}, "minimum_life_fraction"),
        ("plain-bearing", {"temperature_c": None}, "temperature_c"),
        ("plain-bearing", {"temperature_c": None, "heating_coefficient": 1e9}, "heating_coefficient"),
        ("plain-bearing", {"clearance_um": 10}, "clearance_um"),
        ("v-belt-set", {"pretension_n": 95}, "pretension_n"),
        ("v-belt-set", {"large_pulley_mm": 100}, "large_pulley_mm"),
        ("flat-belt", {"load_cv": 0, "friction_cv": 0, "endurance_cv": 0, "fatigue_exponent_sd": 0}, "load_cv"),
        ("friction-drive", {"pressing_ratio": 20}, "normal_force_n"),
        ("freewheel", {"torque_nm": 50}, "roller_length_mm"),
        ("safety-clutch", {"kind": "ball"}, "radius_mm"),
    ],
)
def test_refusals_name_the_input(method, changes, name):
    with pytest.raises(Refusal) as refusal:
        calc(method, **changes)
    assert refusal.value.name == name
