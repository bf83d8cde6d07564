"""Fatigue life of a set of V-belts."""

import math
from typing import Self

from pydantic import Field, model_validator

from wearline.maths import sn_curve
from wearline.sdk import Count, Inputs, Refusal, Text, computable, method
from wearline_part._fields import (
    LIFE,
    LOADS,
    MATERIAL,
    PART,
    SCATTER,
    AtLeastOne,
    Cv,
    NonNegative,
    Positive,
    PositiveCv,
)
from wearline_part._life import FallingStrength, LifeInputs, LifeOutputs, life_outputs
from wearline_part._outcome import ReliabilityOutputs, outcome
from wearline_part.multi_flow import Pairing, equal_safety_factor, flows_margin

ROUGH_CURVE = Text(
    "The default fatigue constant and exponent are rough figures for classical belts; the maker's are better."
)


class Belts(Inputs):
    belts: Count = Field(ge=1, le=30, description="The number of belts in the set.", json_schema_extra=PART)
    pulleys: Count = Field(2, ge=2, le=100, description="The pulleys that a belt bends round.", json_schema_extra=PART)
    section_area_mm2: Positive = Field(description="Of one belt: 81 for section A.", json_schema_extra=PART)
    section_height_mm: Positive = Field(description="Of one belt: 8 for section A.", json_schema_extra=PART)
    belt_length_mm: Positive = Field(description="The length of one belt.", json_schema_extra=PART)
    small_pulley_mm: Positive = Field(description="The diameter of the smaller pulley.", json_schema_extra=PART)
    large_pulley_mm: Positive | None = Field(
        None, description="The diameter of the larger pulley; if empty, the same.", json_schema_extra=PART
    )
    groove_pitch_mm: Positive = Field(16, description="The spacing of the grooves.", json_schema_extra=PART)
    belt_speed_m_s: Positive = Field(description="The speed of the belts.", json_schema_extra=LOADS)
    belt_pull_n: Positive = Field(
        description="The useful pull in one belt: power/(speed·belts).", json_schema_extra=LOADS
    )
    pretension_n: Positive = Field(description="The tension in one strand at rest.", json_schema_extra=LOADS)
    bending_coefficient_mpa: Positive = Field(
        40, description="Stiffness in bending: 30 to 50 for cord, 40 to 60 for fabric.", json_schema_extra=MATERIAL
    )
    density_kg_m3: Positive = Field(1100, description="Of the belt.", json_schema_extra=MATERIAL)
    modulus_mpa: Positive = Field(230, description="Of the belt, in tension.", json_schema_extra=MATERIAL)
    fatigue_constant_mpa: Positive = Field(
        30, description="C in strength = C/cycles^(1/m).", json_schema_extra=MATERIAL
    )
    fatigue_exponent: AtLeastOne = Field(11, description="m in that law.", json_schema_extra=MATERIAL)
    strength_cv: PositiveCv = Field(
        0.03, description="Of a belt's strength; 0.03 gives lives a cv of 0.4.", json_schema_extra=SCATTER
    )
    stress_cv: Cv | None = Field(
        None, description="Of stress between belts; if empty, from the spreads below.", json_schema_extra=SCATTER
    )
    modulus_spread_mpa: NonNegative = Field(40, description="The full range of the modulus.", json_schema_extra=SCATTER)
    length_spread_mm: NonNegative = Field(3, description="The full range of belt length.", json_schema_extra=SCATTER)
    groove_spread_mm: NonNegative = Field(
        0.2, description="The full range of groove diameter.", json_schema_extra=SCATTER
    )
    misalignment_mm_per_100: NonNegative = Field(
        1, description="How far the shafts are out of parallel, in mm per 100 mm.", json_schema_extra=SCATTER
    )
    pairing: Pairing = Field("independent", json_schema_extra=SCATTER)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.large_pulley_mm or math.inf) < self.small_pulley_mm:
            raise Refusal("large_pulley_mm", Text("must be at least small_pulley_mm"))
        if self.goes_slack(self.pretension_n):
            raise Refusal("pretension_n", Text("must be over half of belt_pull_n, or the slack side goes loose"))
        return self

    def goes_slack(self, pretension_n: float) -> bool:
        return self.belt_pull_n >= 2 * pretension_n

    @property
    def tight_side_n(self) -> float:
        return self.belt_pull_n / 2 + self.pretension_n

    @property
    def stress(self) -> float:
        bending = self.bending_coefficient_mpa * self.section_height_mm / self.small_pulley_mm
        centrifugal = 1e-6 * self.density_kg_m3 * self.belt_speed_m_s**2
        return computable(self.tight_side_n / self.section_area_mm2 + bending + centrifugal, "pretension_n")

    def law(self) -> FallingStrength:
        bends_per_h = computable(3.6e6 * self.pulleys * self.belt_speed_m_s / self.belt_length_mm, "belt_speed_m_s")
        return FallingStrength(
            computable(self.fatigue_constant_mpa / self.stress, "fatigue_constant_mpa"),
            flows_margin(self.belts, self.strength_cv, self._stress_cv(), self.pairing),
            sn_curve.Curve.of(1.0, self.fatigue_exponent, "same-slope"),
            bends_per_h,
        )

    def _stress_cv(self) -> float:
        if self.stress_cv is not None or self.belts == 1:
            return self.stress_cv or 0.0
        groove, skew = self.groove_spread_mm, self.groove_pitch_mm * self.belts * self.misalignment_mm_per_100 / 100
        strain_range = math.hypot(
            groove / self.small_pulley_mm,
            groove / (self.large_pulley_mm or self.small_pulley_mm),
            math.hypot(self.length_spread_mm, skew, math.pi * groove / math.sqrt(2)) / self.belt_length_mm,
        )
        by_modulus = self.tight_side_n / self.section_area_mm2 * self.modulus_spread_mpa / self.modulus_mpa
        cv = math.hypot(by_modulus, self.modulus_mpa * strain_range) / 6 / self.stress
        return cv and computable(cv, "stress_cv")


class BeltInputs(LifeInputs, Belts):
    required_life_h: Positive = Field(
        description="The whole life that the reliability refers to.", json_schema_extra=LIFE
    )


class BeltOutputs(LifeOutputs, ReliabilityOutputs):
    stress_mpa: float = Field(description="The peak stress in a belt, on the small pulley.")
    stress_cv: float = Field(description="Its scatter between belts.")
    strength_mpa: float = Field(description="The mean stress that a belt bears for the required life.")
    safety_factor: float = Field(description="That strength over the stress.")
    derating_factor: float | None = Field(
        description="The share of the pull at which the set is as reliable as one belt at the full pull."
    )


@method("part.v-belt-set", answers="Fatigue life of a V-belt set")
def v_belt_set(given: BeltInputs) -> BeltOutputs:
    """With pull F and pretension F₀ in a belt of area A, height h and length L, at speed V round a pulley D:

        stress σ = (F/2 + F₀)/A + bending coefficient·h/D + 10⁻⁶·density·V²
        bends N = 3.6e6·pulleys·V·t/L        strength = C/N^(1/m)

    The set ends with its first belt, so R(t) is part.multi-flow's at n = strength/σ. The stress's cv between belts
    is a first-order estimate from the ranges of modulus, length and groove diameter and from the misalignment, each
    range taken as six deviations. With n′ that method's equal safety factor:

        derating factor = max(0, 1 − 2A·(σ − strength/n′)/F)

    The residual life is the x at which R(age + x)/R(age) falls to the survival.

    Valid for classical V-belts that are changed as a set and do not slip. The curve has no knee.

    Traps: life falls as the eleventh power of the stress, so 10 % more leaves a third. Every pulley counts as a full
    bend, which is cautious if one is much larger than the other.
    """
    law, stress = given.law(), given.stress
    factor = computable(law.safety_factor * law.life_factor(given.required_life_h), "required_life_h")
    derating = None
    if equal := equal_safety_factor(law.margin, factor):
        derating = max(0.0, 1 - (1 - factor / equal) * stress * 2 * given.section_area_mm2 / given.belt_pull_n)
    lives, warnings = life_outputs(law, given)
    return BeltOutputs(
        stress_mpa=stress,
        stress_cv=law.margin.load_cv,
        strength_mpa=factor * stress,
        safety_factor=factor,
        derating_factor=derating,
        **lives,
        **outcome(law.margin.log_reliability(factor), [*warnings, ROUGH_CURVE]),
    )
