import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from wearline.sdk import Refusal
from wearline_vessel.pitting import pitting

DEPTHS = [1.1, 1.4, 0.9, 1.7, 1.2, 1.3, 2.1, 1, 1.5, 1.25]


def run(depths=DEPTHS, **inputs):
    survey = {"pit_depths_mm": depths, "patch_area_m2": 0.1, "total_area_m2": 50, "thickness_mm": 8, "age_years": 10}
    return pitting(pitting.inputs.parse(survey | inputs))


@pytest.mark.parametrize("count", [5, 30, 400])
def test_the_fit_and_its_extrapolation_match_scipy(count):
    depths = np.random.default_rng(count).gumbel(2, 0.3, count)
    location, scale = stats.gumbel_r.fit(depths)
    result = run(depths.tolist(), thickness_mm=5)
    assert (result.patch_distribution.location, result.patch_distribution.scale) == pytest.approx((location, scale))
    assert result.depth_at_survival_mm == pytest.approx(stats.gumbel_r.ppf(0.95 ** (1 / 500), location, scale))
    assert result.reliability == pytest.approx(stats.gumbel_r.cdf(5, location, scale) ** 500)


def test_a_measured_pit_at_the_allowed_depth_leaves_nothing():
    result = run(minimum_ligament_mm=5.9)
    assert (result.reliability, result.residual_life_years) == (0, 0)


def test_one_very_deep_pit_is_the_design_depth_and_is_warned_of():
    result = run([*DEPTHS * 4, 7], sampling_allowance=False)
    assert result.design_depth_mm == 7
    assert "second mechanism" in result.warnings[0]


def test_few_patches_and_a_far_extrapolation_are_warned_of():
    assert (len(run().warnings), len(run(DEPTHS[:9], total_area_m2=101).warnings)) == (0, 2)


@pytest.mark.parametrize(
    ("inputs", "name"),
    [
        ({"depths": [1.5] * 6}, "pit_depths_mm"),
        ({"depths": DEPTHS[:4]}, "pit_depths_mm"),
        ({"total_area_m2": 0.99}, "total_area_m2"),
        ({"minimum_ligament_mm": 8}, "minimum_ligament_mm"),
    ],
)
def test_refusals_name_the_input(inputs, name):
    with pytest.raises(Refusal) as refused:
        run(**inputs)
    assert refused.value.name == name


@given(st.floats(1.01, 5), st.floats(0.2, 1))
def test_deeper_pits_or_a_larger_surface_shorten_the_life(factor, exponent):
    life = run(growth_exponent=exponent).life_at_survival_years
    assert run([depth * factor for depth in DEPTHS], growth_exponent=exponent).life_at_survival_years < life
    assert run(total_area_m2=50 * factor, growth_exponent=exponent).life_at_survival_years < life
