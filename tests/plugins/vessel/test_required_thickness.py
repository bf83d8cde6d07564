import pytest
from hypothesis import given
from hypothesis import strategies as st

from wearline.sdk import Refusal
from wearline_vessel.components import COMPONENTS
from wearline_vessel.required_thickness import required_thickness

DESIGN = {
    "component": "asme-cylinder",
    "pressure_mpa": 2,
    "inside_diameter_mm": 1200,
    "outside_diameter_mm": 600,
    "allowable_stress_mpa": 140,
    "joint_efficiency": 1,
    "structural_minimum_mm": 0,
}
TANK = {"component": "api-653-course", "pressure_mpa": None, "liquid_head_m": 10}


def run(**inputs):
    return required_thickness(required_thickness.inputs.parse(DESIGN | inputs))


def test_a_weak_girth_seam_governs():
    # UG-27(c)(2) in its own form: t = P·R / (2·S·E + 0.4·P).
    assert run(girth_joint_efficiency=0.45).pressure_thickness_mm == pytest.approx(2 * 600 / (2 * 140 * 0.45 + 0.8))


def test_an_ellipsoidal_head_as_deep_as_its_radius_is_a_sphere():
    head = run(component="asme-ellipsoidal-head", head_depth_mm=600)
    assert head.pressure_thickness_mm == pytest.approx(run(component="asme-sphere").pressure_thickness_mm)


@given(st.sampled_from([one for one in COMPONENTS if one != "api-653-course"]), st.floats(1, 10), st.floats(0, 20))
def test_the_calculated_wall_carries_just_the_design_pressure(component, pressure, head):
    design = {"component": component, "pressure_mpa": pressure, "liquid_head_m": head}
    wall = run(**design).pressure_thickness_mm
    rated = run(**design, thickness_mm=wall + 3, corrosion_allowance_mm=3)
    assert (rated.allowable_pressure_mpa, rated.stress_mpa) == pytest.approx((pressure, 140))
    assert run(**design | {"pressure_mpa": pressure * 1.1}).pressure_thickness_mm > wall


@pytest.mark.parametrize(
    ("inputs", "name"),
    [
        ({"pressure_mpa": 0}, "pressure_mpa"),
        ({"pressure_mpa": None, "liquid_head_m": 3}, "pressure_mpa"),
        ({"component": "gost-cylinder", "pressure_mpa": 30}, "pressure_mpa"),
        ({"component": "gost-cylinder", "pressure_mpa": 300}, "pressure_mpa"),
        ({"component": "gost-pipe", "outside_diameter_mm": None}, "outside_diameter_mm"),
        ({"component": "gost-head", "head_depth_mm": 220}, "head_depth_mm"),
        ({"component": "asme-torispherical-head", "crown_radius_mm": 599}, "crown_radius_mm"),
        ({"component": "asme-torispherical-head", "knuckle_radius_mm": 71}, "knuckle_radius_mm"),
        ({"thickness_mm": 600}, "thickness_mm"),
        ({"thickness_mm": 3, "corrosion_allowance_mm": 3}, "thickness_mm"),
        (TANK | {"pressure_mpa": 0.1}, "pressure_mpa"),
        (TANK | {"liquid_head_m": 0}, "liquid_head_m"),
        (TANK | {"inside_diameter_mm": 61_001}, "inside_diameter_mm"),
    ],
)
def test_refusals_name_the_input(inputs, name):
    with pytest.raises(Refusal) as refused:
        run(**inputs)
    assert refused.value.name == name


@pytest.mark.parametrize(
    ("inputs", "word"),
    [
        ({"thickness_mm": 8}, "thinner"),
        ({"component": "asme-ellipsoidal-head", "pressure_mpa": 0.2}, "buckling"),
        ({"component": "gost-cylinder", "thickness_mm": 121}, "beyond"),
        ({"thickness_mm": 400}, "beyond"),
    ],
)
def test_warnings(inputs, word):
    (warning,) = run(**inputs).warnings
    assert word in warning


def test_a_small_tank_keeps_the_codes_least_wall():
    assert run(**TANK).minimum_thickness_mm == 2.54
