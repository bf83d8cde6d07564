"""The boundaries and refusals of the smaller methods."""

from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wearline.sdk import Refusal
from wearline_vessel.corrosion_rate import corrosion_rate
from wearline_vessel.cyclic_life import cyclic_life
from wearline_vessel.limit_state import limit_state
from wearline_vessel.residual_life import residual_life
from wearline_vessel.safety_margins import safety_margins

CYCLES = {
    "cycles_used": 10,
    "cycles_per_year": 100,
    "max_stress_mpa": 140,
    "tensile_strength_mpa": 460,
    "endurance_limit_mpa": 80,
    "knee_cycles": 1e6,
}
WALL = {"element": "shell", "nominal_thickness_mm": 10, "thickness_mm": 10}
METAL = {"stress_mpa": 100, "yield_strength_mpa": 150, "tensile_strength_mpa": 240}
SOUND = {"as_of": "2024-01-01", "condition": "satisfactory", "margins_adequate": True}


def run(method, inputs):
    return method(method.inputs.parse(inputs))


@pytest.mark.parametrize(
    ("findings", "verdict", "reasons"),
    [
        ({"element": "steel-structure", "thickness_mm": 7}, "rejected", ["metal-loss"]),
        ({"element": "tube-sheet", "thickness_mm": 9.3, "pit_depth_mm": 0.3}, "satisfactory", []),
        ({"element": "pipeline", "permanent_strain": 0.025}, "satisfactory", []),
        ({"element": "pipeline", "permanent_strain": 0.026}, "rejected", ["permanent-strain"]),
        ({"element": "pipeline", "pit_depth_mm": 10}, "rejected", ["pitting"]),
        ({"element": "pipeline", "pit_depth_mm": 6, "pitted_area_fraction": 1}, "special-assessment", ["deep-pit"]),
        ({"minimum_thickness_mm": 10}, "rejected", ["minimum-thickness"]),
        (
            {"minimum_thickness_mm": 3, "pit_depth_mm": 6, "pitted_area_fraction": 0.1},
            "special-assessment",
            ["deep-pit"],
        ),
        ({"minimum_thickness_mm": 3, "permanent_strain": 1, "corrosion_allowance_mm": 99}, "satisfactory", []),
        ({"element": "autoclave", "corrosion_allowance_mm": 2, "shape_defects": True}, "rejected", ["shape"]),
        (
            {"element": "autoclave", "corrosion_allowance_mm": 2, "inclusion_depth_mm": 2, "inclusion_length_mm": 3}
            | {"failed_test": True, "weld_defects": True},
            "rejected",
            ["inclusion", "weld-defects", "failed-test"],
        ),
    ],
)
def test_rejection_rules(findings, verdict, reasons):
    result = run(limit_state, WALL | findings)
    assert (result.verdict, result.reasons) == (verdict, reasons)


@pytest.mark.parametrize(("rate", "grade"), [(0, 1), (0.001, 1), (0.0011, 2), (0.5, 6), (10, 9), (10.1, 10)])
def test_a_rate_on_a_boundary_takes_the_better_grade(rate, grade):
    assert run(corrosion_rate, {"base_rate_mm_per_year": rate}).grade == grade


def test_a_stress_that_breaks_the_part_allows_no_cycles():
    result = run(cyclic_life, CYCLES | {"max_stress_mpa": 400})
    assert (result.allowable_cycles, result.life_used, result.residual_life_years) == (0, None, 0)
    assert len(result.warnings) == 2


def test_a_compressive_mean_earns_nothing():
    assert run(cyclic_life, CYCLES | {"max_stress_mpa": 40, "min_stress_mpa": -200}).design_amplitude_mpa == 240


@given(st.floats(80, 400), st.floats(0, 50))
def test_a_higher_stress_never_allows_more_cycles(stress, more):
    low, high = (run(cyclic_life, CYCLES | {"max_stress_mpa": peak}) for peak in (stress, stress + more))
    assert high.allowable_cycles <= low.allowable_cycles * (1 + 1e-12)


def test_margins_met_exactly_are_adequate_and_the_first_governs():
    result = run(safety_margins, METAL | {"amplitude_mpa": 10, "limit_amplitude_mpa": 20})
    assert (result.adequate, result.governing, result.warnings) == (True, "yield", [])


def test_a_life_that_ran_out_before_the_assessment_is_exhausted():
    spent = {"name": "pits", "residual_life_years": 3, "counted_from": "2020-01-01"}
    result = run(residual_life, SOUND | {"mechanisms": [spent, {"name": "cycles", "residual_life_years": 0}]})
    assert (result.status, result.governing, result.valid_until) == ("exhausted", "pits", None)


def test_no_finite_life_is_granted_the_cap_with_a_warning():
    result = run(residual_life, SOUND | {"cap_years": 4, "mechanisms": [{"name": "a", "residual_life_years": None}]})
    assert (result.capped, result.valid_until, len(result.warnings)) == (True, date(2028, 1, 1), 1)


@pytest.mark.parametrize(
    ("method", "inputs", "name"),
    [
        (corrosion_rate, {}, "mass_loss_g"),
        (corrosion_rate, {"mass_loss_g": 0, "base_rate_mm_per_year": 0}, "mass_loss_g"),
        (cyclic_life, CYCLES | {"allowable_cycles": 5}, "allowable_cycles"),
        (cyclic_life, CYCLES | {"max_stress_mpa": None}, "allowable_cycles"),
        (cyclic_life, CYCLES | {"knee_cycles": None}, "knee_cycles"),
        (cyclic_life, CYCLES | {"max_stress_mpa": 460}, "max_stress_mpa"),
        (cyclic_life, CYCLES | {"min_stress_mpa": 140}, "min_stress_mpa"),
        (cyclic_life, CYCLES | {"endurance_limit_mpa": 460}, "endurance_limit_mpa"),
        (limit_state, WALL | {"element": "autoclave"}, "corrosion_allowance_mm"),
        (limit_state, WALL | {"element": "autoclave", "corrosion_allowance_mm": 10}, "corrosion_allowance_mm"),
        (safety_margins, METAL | {"yield_strength_mpa": 241}, "yield_strength_mpa"),
        (safety_margins, METAL | {"amplitude_mpa": 1}, "limit_amplitude_mpa"),
        (residual_life, SOUND | {"mechanisms": [{"name": "a"}]}, "mechanisms"),
        (residual_life, SOUND | {"mechanisms": [{"name": " ", "residual_life_years": 1}]}, "mechanisms"),
        (
            residual_life,
            SOUND | {"mechanisms": [{"name": "a", "residual_life_years": None, "counted_from": "2024-01-02"}]},
            "mechanisms",
        ),
    ],
)
def test_refusals_name_the_input(method, inputs, name):
    with pytest.raises(Refusal) as refused:
        run(method, inputs)
    assert refused.value.name == name
