"""The strength of one belt for a given number of passes."""

import math

from pydantic import Field

from wearline.maths import normal_margin, sn_curve
from wearline.sdk import Inputs, computable, method
from wearline_part._fields import CURVE, LOADS, AtLeastOne, Cv, NonNegative, Positive, some_scatter
from wearline_part._outcome import IndexOutputs, log_of_indices, outcome


class FlatBeltInputs(Inputs):
    belt_pull_n: Positive = Field(description="The useful pull.", json_schema_extra=LOADS)
    load_cv: Cv = Field(description="The scatter of the pull.", json_schema_extra=LOADS)
    section_area_mm2: Positive = Field(description="The belt's cross-section.", json_schema_extra=LOADS)
    friction: Positive = Field(
        description="The coefficient on the pulley; in a V-groove, the effective one.", json_schema_extra=LOADS
    )
    friction_cv: Cv = Field(0.1, description="The scatter of the friction.", json_schema_extra=LOADS)
    wrap_angle_deg: float = Field(gt=0, le=360, description="The wrap on the small pulley.", json_schema_extra=LOADS)
    bending_stress_mpa: NonNegative = Field(description="From bending round that pulley.", json_schema_extra=LOADS)
    centrifugal_stress_mpa: NonNegative = Field(0, description="From the belt's own speed.", json_schema_extra=LOADS)
    passes: Positive = Field(description="The laps that the belt must make.", json_schema_extra=LOADS)
    endurance_limit_mpa: Positive = Field(
        description="The mean stress endured for the base passes.", json_schema_extra=CURVE
    )
    endurance_cv: Cv = Field(description="The scatter of that limit.", json_schema_extra=CURVE)
    base_passes: Positive = Field(1e7, description="The passes at which the limit is quoted.", json_schema_extra=CURVE)
    fatigue_exponent: AtLeastOne = Field(description="m in stress^m × passes = constant.", json_schema_extra=CURVE)
    fatigue_exponent_sd: NonNegative = Field(0, description="The doubt about m.", json_schema_extra=CURVE)


class FlatBeltOutputs(IndexOutputs):
    stress_mpa: float = Field(description="The peak stress in the belt.")
    stress_cv: float = Field(description="Its scatter.")
    strength_mpa: float = Field(description="The mean stress that the belt bears for so many passes.")
    strength_cv: float = Field(description="The scatter of that strength.")


@method("part.flat-belt", answers="Strength of one belt for given passes")
def flat_belt(given: FlatBeltInputs) -> FlatBeltOutputs:
    """With pull F on a section A, and q = exp(friction·wrap angle):

        stress = (F/A)·q/(q − 1) + bending stress + centrifugal stress
        strength = endurance limit·(base passes/passes)^(1/m)

    The scatter of pull and friction is carried into the stress, and that of the limit and of m into the strength, to
    first order. With cvs a and b and n = strength/stress, the reliability is Φ((n − 1)/√(n²a² + b²)).

    Valid for a belt at the least tension that keeps it from slipping. In an hour it makes 3600·speed/length passes.

    Traps: an overtightened belt is more stressed than this. The curve has no knee.
    """
    grip, exponent = given.friction * math.radians(given.wrap_angle_deg), given.fatigue_exponent
    useful_share = -math.expm1(-grip)
    tension = given.belt_pull_n / given.section_area_mm2 / useful_share
    stress = computable(tension + given.bending_stress_mpa + given.centrifugal_stress_mpa, "belt_pull_n")
    by_friction = given.friction_cv * computable(grip, "friction") * math.exp(-grip) / useful_share
    stress_cv = tension / stress * math.hypot(given.load_cv, by_friction)

    life_factor = sn_curve.Curve.of(given.base_passes, exponent, "same-slope").life_factor(given.passes)
    strength = given.endurance_limit_mpa * computable(life_factor, "passes")
    strength_cv = math.hypot(given.endurance_cv, math.log(life_factor) * given.fatigue_exponent_sd / exponent)
    some_scatter(load_cv=stress_cv, friction_cv=stress_cv, endurance_cv=strength_cv)
    safety_factor = computable(strength / stress, "endurance_limit_mpa")
    index = normal_margin.index(safety_factor, strength_cv, stress_cv)
    return FlatBeltOutputs(
        stress_mpa=stress,
        stress_cv=stress_cv,
        strength_mpa=strength,
        strength_cv=strength_cv,
        safety_factor=safety_factor,
        reliability_index=index,
        **outcome(log_of_indices(index)),
    )
