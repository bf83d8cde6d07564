import math

import pytest
from scipy import integrate, stats

from tests.plugins.strength.awkward_inputs import examples, run
from wearline.sdk import Refusal
from wearline_strength.fatigue import fatigue
from wearline_strength.heat import heat
from wearline_strength.interference import interference
from wearline_strength.similarity import similarity
from wearline_strength.wear import wear

NORMAL = {"kind": "normal", "mean": 100, "sd": 20}
FATIGUE, WEAR, HEAT = (examples(method.id)[0] for method in (fatigue, wear, heat))
BAR = {"specimen_endurance_mpa": 300, "diameter_mm": 7.5}


def test_unlike_laws_agree_with_quadrature():
    load, strength = stats.gamma(9, scale=10), stats.weibull_min(12, scale=400)
    exact = integrate.quad(lambda x: strength.pdf(x) * load.sf(x), 0, 700, points=[100, 200, 300], epsabs=0)[0]
    laws = {
        "load": {"kind": "gamma", "shape": 9, "scale": 10},
        "strength": {"kind": "weibull", "shape": 12, "scale": 400},
    }
    assert run(interference, laws).failure_probability == pytest.approx(exact, rel=1e-4)


def test_the_factor_that_two_lognormals_need():
    load, strength = ({"kind": "lognormal", "median": 1, "log_sd": sd} for sd in (0.3, 0.1))
    answer = run(interference, {"load": load, "strength": strength, "survival": 1 - 1e-9})
    exact = math.exp(stats.norm.isf(1e-9) * math.sqrt(0.1) + (0.01 - 0.09) / 2)
    assert answer.required_safety_factor == pytest.approx(exact, rel=1e-4)


def test_a_fixed_strength_meets_the_tail_of_the_load():
    answer = run(interference, {"load": NORMAL, "fixed_strength": 280, "survival": 0.99})
    assert answer.failure_probability == pytest.approx(stats.norm.sf(9), rel=1e-9, abs=0)
    assert answer.reliability_index is None
    assert answer.required_safety_factor == pytest.approx(1 + 0.2 * stats.norm.ppf(0.99))
    assert "tails" in answer.warnings[0]


@pytest.mark.parametrize(("method", "inputs"), [(fatigue, FATIGUE), (wear, WEAR)])
@pytest.mark.parametrize("survival", [0.5, 0.9, 0.9999])
def test_the_life_at_a_survival_has_that_reliability(method, inputs, survival):
    life = run(method, inputs, survival=survival).life_at_survival_h
    assert run(method, inputs, required_life_h=life).reliability == pytest.approx(survival)


def test_no_life_is_given_beyond_the_cap_or_with_too_much_scatter():
    assert run(fatigue, FATIGUE, max_life_factor=1.1).life_at_survival_h == 0
    for method, inputs in ((fatigue, {**FATIGUE, "within_melt_cv": 0.9}), (wear, {**WEAR, "mate_sd_mm": 0.1})):
        answer = run(method, inputs)
        assert answer.life_at_survival_h == 0
        assert "no margin" in answer.warnings[0]
    assert run(heat, HEAT, limit_sd_c=60).allowable_power_kw == 0


def test_a_very_short_fatigue_life_is_warned_of():
    low_cycle, uncapped = run(fatigue, FATIGUE, required_life_h=10).warnings
    assert "low-cycle" in low_cycle
    assert "max_life_factor" in uncapped


def test_wear_is_rescaled_to_the_working_conditions():
    answer = run(wear, WEAR, pressure_ratio=4, pressure_exponent=2, hardness=40, mate_hardness=40, test_hardness=10)
    assert answer.effective_hardness == pytest.approx(20)
    assert answer.intensity == pytest.approx(1e-10 * 16 / 2, abs=0)
    assert "pressure" in answer.warnings[0]


def test_the_allowable_power_just_gives_the_survival():
    steps = [{"power_kw": 8, "duration": 1}, {"power_kw": 0, "duration": 3}]
    answer = run(heat, HEAT, power_kw=None, power_steps=steps, survival=0.99, ambient_sd_c=4)
    assert answer.mean_power_kw == 2
    assert run(heat, HEAT, power_kw=answer.allowable_power_kw, ambient_sd_c=4).reliability == pytest.approx(0.99)


@pytest.mark.parametrize("theory", ["gradient", "weakest-link"])
def test_a_part_like_the_specimen_has_its_limit(theory):
    assert run(similarity, BAR, theory=theory, specimen_cv=0.05).endurance_limit_mpa == pytest.approx(300, rel=1e-4)


def test_the_weakest_link_is_undone_by_going_back():
    large = run(similarity, BAR, theory="weakest-link", specimen_cv=0.05, volume_ratio=40)
    back = {"specimen_endurance_mpa": large.local_limit_mpa, "specimen_cv": large.within_melt_cv}
    small = run(similarity, back, theory="weakest-link", volume_ratio=1 / 40)
    assert (small.local_limit_mpa, small.within_melt_cv) == pytest.approx((300, 0.05))


@pytest.mark.parametrize(
    ("method", "inputs", "name"),
    [
        (interference, {"strength": NORMAL}, "load"),
        (interference, {"load": {**NORMAL, "mean": 0}, "strength": NORMAL}, "load"),
        (interference, {"load": NORMAL, "strength": NORMAL, "fixed_strength": 1}, "strength"),
        (interference, {"fixed_load": 1, "fixed_strength": 2}, "fixed_strength"),
        (fatigue, {**FATIGUE, "handbook_survival": 0.99, "within_melt_cv": 0.5}, "handbook_survival"),
        (similarity, {**BAR, "shoulder_diameter_mm": 10}, "notch_radius_mm"),
        (similarity, {**BAR, "shoulder_diameter_mm": 7, "notch_radius_mm": 1}, "shoulder_diameter_mm"),
        (similarity, {**BAR, "theory": "weakest-link", "specimen_cv": 0.3, "diameter_mm": 750}, "specimen_cv"),
        (similarity, {"specimen_endurance_mpa": 300, "perimeter_mm": 20}, "diameter_mm"),
        (wear, {**WEAR, "hardness": None}, "hardness"),
        (heat, {**HEAT, "power_kw": None}, "power_kw"),
        (heat, {**HEAT, "power_cv": 0, "efficiency_sd": 0, "heat_transfer_cv": 0}, "power_cv"),
    ],
)
def test_refusals_name_the_input(method, inputs, name):
    with pytest.raises(Refusal) as refusal:
        run(method, inputs)
    assert refusal.value.name == name
