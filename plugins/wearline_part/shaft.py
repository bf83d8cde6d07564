"""Fatigue of a rotating shaft."""

import math
from typing import Self

from pydantic import Field, model_validator

from wearline.sdk import Inputs, Refusal, Text, computable, method
from wearline_part._clock import ClockInputs, ClockOutputs, Exponent, FatigueCheck, FatigueCurve
from wearline_part._fields import LOADS, MATERIAL, PART, SCATTER, AtLeastOne, Cv, NonNegative, Positive
from wearline_part._margins import Independent, SharedLoad

SHEAR_SHARE = 0.58
"""The endurance limit in torsion over that in bending, for steel."""


class _Shaft(Inputs):
    bending_amplitude_mpa: NonNegative = Field(
        description="The nominal bending stress at the worst notch.", json_schema_extra=LOADS
    )
    axial_mean_mpa: NonNegative = Field(0, description="The steady nominal tension there.", json_schema_extra=LOADS)
    torsion_amplitude_mpa: NonNegative = Field(
        0, description="Half the range of the nominal shear stress.", json_schema_extra=LOADS
    )
    torsion_mean_mpa: NonNegative = Field(0, description="The steady nominal shear stress.", json_schema_extra=LOADS)
    load_cv: Cv = Field(description="The doubt about all these stresses; it may reach 0.3.", json_schema_extra=LOADS)
    speed_rpm: Positive | None = Field(
        None, description="Each turn is a stress cycle; a life needs it.", json_schema_extra=LOADS
    )
    bending_notch_factor: AtLeastOne = Field(
        description="The effective stress concentration in bending, size and surface included.", json_schema_extra=PART
    )
    torsion_notch_factor: AtLeastOne | None = Field(
        None, description="The same in torsion; if empty, as in bending.", json_schema_extra=PART
    )
    other_zone_safety_factors: list[Positive] = Field(
        default=[],
        max_length=50,
        description="The safety factor, worked out in this same way, at each other notch that is nearly as stressed.",
        json_schema_extra=PART,
    )
    specimen_endurance_mpa: Positive = Field(
        description="A smooth specimen's mean limit in reversed bending.", json_schema_extra=MATERIAL
    )
    specimen_shear_endurance_mpa: Positive | None = Field(
        None, description="The same in torsion; if empty, 0.58 of that in bending.", json_schema_extra=MATERIAL
    )
    mean_stress_factor: NonNegative = Field(
        0.1, description="The share of a steady tension that counts as amplitude.", json_schema_extra=MATERIAL
    )
    mean_shear_factor: NonNegative = Field(0.05, description="The same for shear.", json_schema_extra=MATERIAL)
    within_melt_cv: Cv = Field(0.07, description="Of the limit in one melt: 0.04 to 0.1.", json_schema_extra=SCATTER)
    between_melt_cv: Cv = Field(0.08, description="Of the limit between melts.", json_schema_extra=SCATTER)
    notch_cv: Cv = Field(0.02, description="0.3 to 0.45 of the fillet radius's cv.", json_schema_extra=SCATTER)


class Shaft(FatigueCurve, _Shaft):
    rate_name = "speed_rpm"

    fatigue_exponent: Exponent = 9

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not any(self.shares_of_limits):
            raise Refusal("bending_amplitude_mpa", Text("no stress that causes fatigue is given"))
        if not self.strength_cv:
            raise Refusal("within_melt_cv", Text("the strength must scatter: raise it, between_melt_cv or notch_cv"))
        return self

    @property
    def rate(self) -> float | None:
        return self.speed_rpm and 60 * self.speed_rpm

    @property
    def strength_cv(self) -> float:
        return math.hypot(self.within_melt_cv, self.between_melt_cv, self.notch_cv)

    @property
    def shares_of_limits(self) -> tuple[float, float]:
        """The effective amplitudes in bending and in torsion, each over its endurance limit."""
        bending = self.bending_notch_factor * self.bending_amplitude_mpa + self.mean_stress_factor * self.axial_mean_mpa
        torsion = (self.torsion_notch_factor or self.bending_notch_factor) * self.torsion_amplitude_mpa
        torsion += self.mean_shear_factor * self.torsion_mean_mpa
        shear_limit = self.specimen_shear_endurance_mpa or SHEAR_SHARE * self.specimen_endurance_mpa
        return bending / self.specimen_endurance_mpa, torsion / shear_limit

    def fatigue(self) -> FatigueCheck:
        factor = computable(1 / math.hypot(*self.shares_of_limits), "bending_amplitude_mpa")
        if not self.other_zone_safety_factors:
            return FatigueCheck(self, factor, Independent(self.strength_cv, self.load_cv))
        others = (computable(other / factor, "other_zone_safety_factors") for other in self.other_zone_safety_factors)
        return FatigueCheck(self, factor, SharedLoad(self.strength_cv, self.load_cv, (1.0, *others)))


class ShaftInputs(ClockInputs, Shaft):
    pass


@method("part.shaft", answers="Fatigue of a rotating shaft")
def shaft(given: ShaftInputs) -> ClockOutputs:
    """At the worst notch, with notch factors K, mean-stress factors ψ and the specimens' limits σ₋₁ and τ₋₁:

        1/n = √[((Kσ·σa + ψσ·σm)/σ₋₁)² + ((Kτ·τa + ψτ·τm)/τ₋₁)²]

    After N turns the strength is K = (knee/N)^(1/m) times the limit, with the second exponent beyond the knee. All
    the notches bear one load, with cv b, and each has a strength of its own, with cv a. Over the load's score x:

        R(t) = ∫ φ(x)·Π Φ((nᵢ·K − 1 − b·x)/(nᵢ·K·a)) dx

    The safety factor and the index describe the worst notch; the reliability and the lives, the whole shaft. The
    residual life is the x at which R(age + x)/R(age) falls to the survival, and 0 once R(age) is below a half.

    Valid for steel under one steady duty, from 10,000 turns up. Misalignment and unbalance add to the stresses.

    Traps: at 1000 rpm the knee passes in 33 hours, so a fast shaft's life rests on the exponent after the knee.
    Multiplying the notches' reliabilities would count the load's scatter once for each.
    """
    return ClockOutputs(**given.fatigue().outputs(given))
