"""Pitting of gear flanks."""

import math

from pydantic import Field

from wearline.sdk import computable, method, needed
from wearline_part._clock import Cap, ClockInputs, Exponent, FatigueCheck, FatigueCurve, KneeCycles, SecondExponent
from wearline_part._fields import LOADS, MATERIAL, PART, AtLeastOne, Positive
from wearline_part._gear import NO_STRESS, EnduranceCv, GearBasics, GearOutputs
from wearline_part._margins import Independent

STEEL_CONTACT_CONSTANT = 6130
CORRECTION_CV = 0.05


class _Flanks(GearBasics):
    stress_mpa: Positive | None = Field(
        None,
        description="Mean contact stress, load factor included. If empty, it comes from the torque and the geometry.",
        json_schema_extra=LOADS,
    )
    pinion_torque_nm: Positive | None = Field(
        None, description="The nominal torque on the pinion.", json_schema_extra=LOADS
    )
    ratio: AtLeastOne | None = Field(None, description="The wheel's teeth over the pinion's.", json_schema_extra=PART)
    centre_distance_mm: Positive | None = Field(
        None, description="Between the axes of an external mesh.", json_schema_extra=PART
    )
    zone_factor: Positive = Field(
        1.76, description="1.76·cos(helix angle) for unshifted 20° teeth: ISO's ZH over √2.", json_schema_extra=PART
    )
    specimen_endurance_mpa: Positive | None = Field(
        None, description="The mean endurance limit in contact.", json_schema_extra=MATERIAL
    )
    correction_factor: Positive = Field(
        1,
        description="The factors for lubricant, roughness, speed, size and work-hardening, multiplied.",
        json_schema_extra=MATERIAL,
    )
    endurance_cv: EnduranceCv = Field(
        0.09, description="Of the contact limit: 0.08 to 0.10, or 0.10 to 0.12 if surface-hardened."
    )


class Flanks(FatigueCurve, _Flanks):
    rate_name = "speed_rpm"

    knee_cycles: KneeCycles = 5e7
    fatigue_exponent: Exponent = 13.2
    exponent_after_knee: SecondExponent = 33
    max_life_factor: Cap = 1.6

    @property
    def rate(self) -> float | None:
        return self.meshes_per_h

    @property
    def stress(self) -> float:
        if self.stress_mpa:
            return self.stress_mpa
        names = ("pinion_torque_nm", "load_factor", "ratio", "centre_distance_mm", "face_width_mm")
        torque, factor, ratio, distance, width = (needed(self, name, NO_STRESS) for name in names)
        loading = torque * factor * (ratio + 1) ** 3 / (width * ratio)
        return STEEL_CONTACT_CONSTANT * self.zone_factor / distance * math.sqrt(loading)

    @property
    def endurance_limit(self) -> float:
        specimen = self.specimen_endurance_mpa or self.mean_limit_from_hardness(2, 70, self.endurance_cv)
        return specimen * self.correction_factor

    def fatigue(self) -> FatigueCheck:
        stress = computable(self.stress, "stress_mpa")
        margin = Independent(math.hypot(self.endurance_cv, CORRECTION_CV), self.load_cv / 2)
        return FatigueCheck(self, computable(self.endurance_limit / stress, "stress_mpa"), margin)


class ContactInputs(ClockInputs, Flanks):
    pass


@method("part.gear-contact", answers="Pitting of gear flanks")
def gear_contact(given: ContactInputs) -> GearOutputs:
    """With pinion torque T, load factor K, ratio u, centre distance a and face width b, unless they are given:

        stress = (6130·zone factor/a)·√(T·K·(u + 1)³/(b·u))
        specimen limit = (2·HB + 70)/(1 − Φ⁻¹(handbook_survival)·endurance_cv)

    n is the specimen limit times the correction factor, over the stress. The limit's cv is √(endurance_cv² + 0.05²),
    and the stress's is half the load's. After N meshes the strength is (knee/N)^(1/m) times the limit, at most the
    cap, with the second exponent beyond the knee; R(t) is the chance that it still exceeds the stress. The residual
    life is the x at which R(age + x)/R(age) falls to the survival, and 0 once R(age) is below a half.

    Valid for the weaker flank, usually the wheel's, of an external cylindrical pair of steel. The default curve
    follows ISO 6336 for no pitting at all. For nitrided flanks use a knee of 2e6, m = 11.4 and a cap of 1.3; for
    tempered ones the knee may be put at 30·HB^2.4, up to 1.2e8.

    Traps: ISO's zone factor, about 2.5, is √2 times this one. An exponent of 6 accepts some pitting, and at 1.3 times
    the limit gives nearly seven times the life.
    """
    fields = given.fatigue().outputs(given)
    return GearOutputs(stress_mpa=given.stress, endurance_limit_mpa=given.endurance_limit, **fields)
