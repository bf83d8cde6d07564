import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.plugins.turbine.running import after_knee, run
from wearline.sdk import Refusal
from wearline_turbine.creep_life import creep_life
from wearline_turbine.fatigue_life import fatigue_life

CURVE = {"endurance_limit_mpa": 200, "fatigue_exponent": 5}
BLOCK = {"amplitude_mpa": 400, "cycles": 1000}
COLD = {"temperature_c": 800, "strength_mpa": 380, "exponent": 8}
HOT = {"temperature_c": 900, "strength_mpa": 200, "exponent": 6}
REGIME = {"stress_mpa": 200, "temperature_c": 900, "duration_h": 100}


def test_a_declared_life_wins_over_stresses_and_takes_no_scatter():
    result = run(fatigue_life, blocks=[{**BLOCK, "mean_stress_mpa": 900, "cycles_to_failure": 4000}], duration=10)
    assert result.residual_life == result.median_residual_life == pytest.approx(30)
    assert (result.reliability_at_age, result.stress_margin, result.warnings) == (None, None, [])


def test_cycles_under_a_flat_knee_leave_no_limit_in_sight():
    result = run(fatigue_life, **CURVE, blocks=[{**BLOCK, "amplitude_mpa": 199}], after_knee="no-damage", duration=1)
    assert result.residual_life == result.residual_cycles[0] == result.life_margin == math.inf
    assert (result.damage_used, result.reliability_at_age, result.equivalent_amplitude_mpa) == (0, 1, None)


def test_a_spent_part_has_nothing_left_but_needs_a_duration_to_say_so():
    assert run(fatigue_life, **CURVE, blocks=[BLOCK], prior_damage=1, duration=1).median_residual_life == 0
    result = run(fatigue_life, **CURVE, blocks=[BLOCK], prior_damage=1)
    assert (result.median_residual_life, result.residual_cycles) == (None, [0])
    assert "used up" in result.warnings[-1]


def test_rows_with_no_cycles_do_not_spoil_the_equivalent_amplitude():
    blocks = [BLOCK, {"cycles": 0, "cycles_to_failure": 5}, {"cycles": 0, "amplitude_mpa": 1}]
    assert run(fatigue_life, **CURVE, blocks=blocks).equivalent_amplitude_mpa == pytest.approx(400)


@pytest.mark.parametrize(
    ("change", "words"),
    [({}, "0.691"), ({"life_log_sd": 0}, "median"), ({"life_log_sd": 1, "knee_cycles": 1e5}, "low-cycle")],
)
def test_fatigue_warnings(change, words):
    (warning,) = run(fatigue_life, **CURVE, blocks=[BLOCK], **change).warnings
    assert words in warning


@pytest.mark.parametrize(
    ("change", "name"),
    [
        ({"blocks": [{"cycles": 1}]}, "blocks"),
        ({"blocks": [{**BLOCK, "mean_stress_mpa": 1}]}, "tensile_strength_mpa"),
        ({"tensile_strength_mpa": 400}, "blocks"),
        ({"fatigue_exponent": None}, "fatigue_exponent"),
        ({"endurance_limit_mpa": None}, "endurance_limit_mpa"),
        ({"exponent_after_knee": 4}, "exponent_after_knee"),
    ],
)
def test_fatigue_refusals(change, name):
    with pytest.raises(Refusal, match=f"^{name}:"):
        run(fatigue_life, **{**CURVE, "blocks": [BLOCK], **change})


@given(st.floats(1, 400), st.floats(-200, 200), st.floats(0, 100), st.floats(0, 100), after_knee)
def test_more_stress_never_lengthens_a_fatigue_life(amplitude, mean, more_amplitude, more_mean, form):
    def life(amplitude, mean):
        blocks = [{"amplitude_mpa": amplitude, "mean_stress_mpa": mean, "cycles": 100}]
        return run(
            fatigue_life, **CURVE, blocks=blocks, tensile_strength_mpa=900, after_knee=form, duration=1
        ).residual_life

    assert life(amplitude + more_amplitude, mean + more_mean) <= life(amplitude, mean)


def test_between_two_curves_the_life_follows_larson_and_miller():
    def hours(stress, celsius):
        return 10 ** ((40000 - 6000 * math.log10(stress)) / (celsius + 273.15) - 20)

    def curve(celsius):
        exponent = 6000 / (celsius + 273.15)
        return {
            "temperature_c": celsius,
            "strength_mpa": (hours(1, celsius) / 1000) ** (1 / exponent),
            "exponent": exponent,
        }

    result = run(creep_life, curves=[curve(950), curve(750)], regimes=[{**REGIME, "temperature_c": 830}])
    assert result.rupture_times_h == pytest.approx([hours(200, 830)])


def test_a_bench_regime_with_no_hours_is_the_reference_if_it_is_harshest():
    result = run(creep_life, curves=[HOT], regimes=[REGIME, {**REGIME, "stress_mpa": 400, "duration_h": 0}])
    assert (result.reference_regime, result.equivalent_time_h) == (2, pytest.approx(100 / 64))


@pytest.mark.parametrize(
    ("regime", "words"),
    [
        ({"temperature_c": 700, "stress_mpa": 380}, "cautious"),
        ({"stress_mpa": 100}, "ten times"),
        ({"temperature_c": 850, "stress_mpa": 3000}, "hotter curve"),
    ],
)
def test_creep_warnings(regime, words):
    assert words in run(creep_life, curves=[COLD, HOT], regimes=[{**REGIME, **regime}], life_log_sd=1).warnings[0]


@pytest.mark.parametrize(
    ("change", "name"),
    [
        ({"curves": []}, "curves"),
        ({"curves": [HOT, {**HOT, "strength_mpa": 100}]}, "curves"),
        ({"curves": [HOT, {**COLD, "strength_mpa": 200}]}, "curves"),
        ({"regimes": [{**REGIME, "duration_h": 0}]}, "regimes"),
        ({"reference_regime": 2}, "reference_regime"),
    ],
)
def test_creep_refusals(change, name):
    with pytest.raises(Refusal, match=f"^{name}:"):
        run(creep_life, **{"curves": [HOT], "regimes": [REGIME], **change})


@given(st.floats(50, 400), st.floats(700, 860), st.floats(0, 100), st.floats(0, 40))
def test_more_stress_or_heat_never_lengthens_a_creep_life(stress, celsius, more_stress, more_heat):
    def life(stress, celsius):
        regimes = [{**REGIME, "stress_mpa": stress, "temperature_c": celsius}]
        return run(creep_life, curves=[COLD, HOT], regimes=regimes).residual_life_h

    assert life(stress + more_stress, celsius + more_heat) <= life(stress, celsius) * (1 + 1e-9)
