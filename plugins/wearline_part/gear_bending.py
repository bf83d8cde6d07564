"""Tooth breakage by fatigue."""

import math

from pydantic import Field

from wearline.sdk import Count, computable, method, needed
from wearline_part._clock import Cap, ClockInputs, FatigueCheck, FatigueCurve, KneeCycles, SecondExponent
from wearline_part._fields import LOADS, MATERIAL, PART, SCATTER, Cv, Positive, Share
from wearline_part._gear import NO_STRESS, EnduranceCv, GearBasics, GearOutputs
from wearline_part._margins import Independent, largest_of


class _Roots(GearBasics):
    teeth: Count = Field(ge=6, le=1000, description="The number of teeth on this gear.", json_schema_extra=PART)
    stress_mpa: Positive | None = Field(
        None,
        description="Mean root stress, load factor included. If empty, it comes from the torque and the geometry.",
        json_schema_extra=LOADS,
    )
    torque_nm: Positive | None = Field(None, description="The nominal torque on this gear.", json_schema_extra=LOADS)
    form_factor: Positive | None = Field(None, description="The tooth form factor YF.", json_schema_extra=PART)
    pitch_diameter_mm: Positive | None = Field(None, description="Of this gear.", json_schema_extra=PART)
    module_mm: Positive | None = Field(None, description="The normal module.", json_schema_extra=PART)
    helix_factor: Share = Field(1, description="The helix factor Yβ; 1 for spur teeth.", json_schema_extra=PART)
    specimen_endurance_mpa: Positive | None = Field(
        None, description="The mean endurance limit of one tooth in bending.", json_schema_extra=MATERIAL
    )
    correction_factor: Positive = Field(
        1, description="The factors for size, finish and hardening of the root, multiplied.", json_schema_extra=MATERIAL
    )
    endurance_cv: EnduranceCv = Field(
        0.09,
        description="Between teeth: 0.08 to 0.10 tempered, 0.10 to 0.14 induction-hardened, 0.10 to 0.12 nitrided.",
    )
    between_gears_cv: Cv = Field(
        0.14, description="From gear to gear, through hardness, fillet and melt.", json_schema_extra=SCATTER
    )


class Roots(FatigueCurve, _Roots):
    rate_name = "speed_rpm"

    knee_cycles: KneeCycles = 3e6
    exponent_after_knee: SecondExponent = 50
    max_life_factor: Cap = 2.5

    @property
    def rate(self) -> float | None:
        return self.meshes_per_h

    @property
    def stress(self) -> float:
        if self.stress_mpa:
            return self.stress_mpa
        names = ("torque_nm", "load_factor", "form_factor", "face_width_mm", "pitch_diameter_mm", "module_mm")
        torque, factor, form, width, diameter, module = (needed(self, name, NO_STRESS) for name in names)
        return 2000 * torque * factor * form * self.helix_factor / (width * diameter * module)

    @property
    def teeth_factor(self) -> float:
        return 1 - largest_of(self.teeth)[0] * self.endurance_cv

    @property
    def endurance_limit(self) -> float:
        specimen = self.specimen_endurance_mpa or self.mean_limit_from_hardness(1.35, 100, self.endurance_cv)
        return specimen * self.correction_factor * self.teeth_factor

    def fatigue(self) -> FatigueCheck:
        stress = computable(self.stress, "stress_mpa")
        weakest_tooth_cv = largest_of(self.teeth)[1] * self.endurance_cv / self.teeth_factor
        margin = Independent(math.hypot(weakest_tooth_cv, self.between_gears_cv), self.load_cv)
        return FatigueCheck(self, computable(self.endurance_limit / stress, "stress_mpa"), margin)


class BendingInputs(ClockInputs, Roots):
    pass


class BendingOutputs(GearOutputs):
    teeth_factor: float = Field(description="The weakest tooth's mean limit over that of any one tooth.")


@method("part.gear-bending", answers="Tooth breakage by fatigue")
def gear_bending(given: BendingInputs) -> BendingOutputs:
    """With torque T, load factor K, face width b, pitch diameter d and endurance_cv v, unless they are given:

        stress = 2000·T·K·form factor·helix factor/(b·d·module)
        specimen limit = (1.35·HB + 100)/(1 − Φ⁻¹(handbook_survival)·v)

    A gear breaks with its weakest tooth. If μ and s are the mean and sd of the largest of as many normal scores as
    there are teeth:

        teeth factor = 1 − μ·v        limit = specimen limit·correction factor·teeth factor
        the limit's cv = √((s·v/teeth factor)² + between_gears_cv²)

    After N meshes the strength is (knee/N)^(1/m) times the limit, at most the cap, with the second exponent beyond
    the knee; R(t) is the chance that it still exceeds the stress. The residual life is the x at which
    R(age + x)/R(age) falls to the survival, and 0 once R(age) is below a half.

    Valid for one gear: run it for the pinion and for the wheel. The default curve follows ISO 6336 for tempered
    steel. Use m = 9 for surface-hardened teeth, and m = 17 with a cap of 1.6 for nitrided ones.

    Traps: the load's cv is not halved here. The load factor needs bending's own transverse factor: 1 is safe for
    spur teeth, and helical ones have (4 + (ε − 1)·(grade − 5))/(4ε), at most 1. Handbook limits for carburised
    steel are not means: divide them by 1 − Φ⁻¹(their survival)·v.
    """
    fields = given.fatigue().outputs(given)
    return BendingOutputs(
        stress_mpa=given.stress, teeth_factor=given.teeth_factor, endurance_limit_mpa=given.endurance_limit, **fields
    )
