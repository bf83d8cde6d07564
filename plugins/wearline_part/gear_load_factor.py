"""The mean and the scatter of the load on gear teeth."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator
from pydantic.config import JsonDict

from wearline.sdk import Count, Inputs, Outputs, Refusal, Text, all_or_none, method, needed
from wearline_part._fields import LOADS, AtLeastOne, Cv, Positive
from wearline_part._margins import largest_of

FINEST_GRADE = 5
_SPUR_SHARING = {True: (0.0, 0.8, 0.9, 1.0, 1.0), False: (0.0, 0.0, 0.8, 0.9, 1.0)}
"""For hard and for soft teeth, by grade from 5 to 9; 0 stands for perfect sharing."""
_SHARING_CVS = ((0.8, 0.85, 0.05), (0.85, 0.9, 0.08), (0.9, 0.95, 0.05))

_SHARING: JsonDict = {"section": Text("Sharing between teeth")}
_PITCH: JsonDict = {"section": Text("Pitch errors")}
_Teeth = Annotated[Count, Field(ge=1, le=10_000)]


class LoadFactorInputs(Inputs):
    application_factor: Positive = Field(1, description="Mean torque over nominal torque.", json_schema_extra=LOADS)
    application_cv: Cv = Field(description="Its scatter; a known range is six deviations.", json_schema_extra=LOADS)
    face_factor: AtLeastOne = Field(description="The mean Kβ, for load across the face.", json_schema_extra=LOADS)
    dynamic_factor: AtLeastOne = Field(description="The mean KV.", json_schema_extra=LOADS)
    hard_teeth: bool = Field(False, description="Both gears are harder than 350 HB.", json_schema_extra=LOADS)
    combination: Literal["product", "sum"] = Field(
        "product", description="The extra loads multiply, which is cautious, or add.", json_schema_extra=LOADS
    )
    transverse_factor: Positive | None = Field(
        None, description="Kα with the contact ratio's effect included, so at most 1.", json_schema_extra=_SHARING
    )
    accuracy_grade: Count | None = Field(
        None, ge=5, le=9, description="Needed if the transverse factor is empty.", json_schema_extra=_SHARING
    )
    contact_ratio: float | None = Field(
        None, ge=1, le=2, description="The transverse contact ratio; needed likewise.", json_schema_extra=_SHARING
    )
    helical: bool = Field(False, description="The teeth are helical, not spur.", json_schema_extra=_SHARING)
    pitch_speed_m_s: Positive | None = Field(
        None, description="Needed for helical teeth if the transverse factor is empty.", json_schema_extra=_SHARING
    )
    pinion_teeth: _Teeth | None = Field(
        None, description="The pinion's number of teeth. Give all four of these, or none.", json_schema_extra=_PITCH
    )
    wheel_teeth: _Teeth | None = Field(None, description="The wheel's number of teeth.", json_schema_extra=_PITCH)
    pinion_pitch_tolerance_um: Positive | None = Field(
        None, description="The limit deviation of the pinion's base pitch.", json_schema_extra=_PITCH
    )
    wheel_pitch_tolerance_um: Positive | None = Field(
        None, description="The limit deviation of the wheel's base pitch.", json_schema_extra=_PITCH
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.transverse_factor or 0) > 1:
            raise Refusal(
                "transverse_factor",
                Text("must be at most 1. It includes the effect of the contact ratio: it is ISO 6336's KHα times Zε²"),
            )
        return self


class LoadFactorOutputs(Outputs):
    load_factor: float = Field(description="Mean tooth load over nominal.")
    load_cv: float = Field(description="The scatter of the tooth load.")
    transverse_factor: float = Field(description="The share of the load on one pair of teeth.")
    face_cv: float = Field(description="The scatter of the face factor.")
    dynamic_cv: float = Field(description="The scatter of the dynamic factor.")
    transverse_cv: float = Field(description="The scatter of the transverse factor.")
    pitch_mismatch_um: float | None = Field(description="The mean of the largest pitch difference that the pair meets.")
    pitch_mismatch_cv: float | None = Field(description="Its scatter from pair to pair.")


@method("part.gear-load-factor", answers="Mean and scatter of gear tooth load")
def gear_load_factor(given: LoadFactorInputs) -> LoadFactorOutputs:
    """The load factor is KA·Kβ·KV·Kα. If Kα is not given it follows from the grade g and the contact ratio ε:

        spur:     (4 − ε)/3 at best; 0.8, 0.9 and 1 from grade 6 up for hard teeth, from grade 7 up for soft ones
        helical:  1/ε at grade 5, else [0.942 − 0.002·V + (0.058 + 0.005·V)·1.4^(g − 6)]/ε, at most 1

    The cvs are vβ = (Kβ − 1)/(9·Kβ); vV = c·(KV − 1)/KV, where c is 0.17 for hard teeth and 0.23 for soft; and vα,
    which is 0.08 for Kα from 0.85 to 0.9, 0.05 within 0.05 of that, and otherwise 0. As a product they combine with
    vA as a root sum of squares. As a sum, vA is first scaled by (1 + 2(Kβ − 1)/3)/(Kβ·KV), and vβ by 1/KV.

    With μ and s the mean and sd of the largest of as many normal scores as there are pairings of teeth:

        pitch mismatch = 0.2·(1 + μ)·√(f₁² + f₂²)        its cv = √(0.16² + (0.2·s)²)/(0.2·(1 + μ))

    Valid for cylindrical gears of grades 5 to 9, with a contact ratio from 1 to 2.

    Traps: this Kα is ISO 6336's KHα times Zε², so it is never above 1. Bending needs a transverse factor of its own.
    """
    face, dynamic = given.face_factor, given.dynamic_factor
    transverse = given.transverse_factor or _transverse_factor(given)
    face_cv = (1 - 1 / face) / 9
    dynamic_cv = (0.17 if given.hard_teeth else 0.23) * (1 - 1 / dynamic)
    transverse_cv = next((cv for low, high, cv in _SHARING_CVS if low <= round(transverse, 6) < high), 0.0)
    outer_cvs = given.application_cv, face_cv
    if given.combination == "sum":
        outer_cvs = given.application_cv * (2 + 1 / face) / 3 / dynamic, face_cv / dynamic
    mismatch, mismatch_cv = _pitch_mismatch(given)
    return LoadFactorOutputs(
        load_factor=given.application_factor * face * dynamic * transverse,
        load_cv=math.hypot(*outer_cvs, dynamic_cv, transverse_cv),
        transverse_factor=transverse,
        face_cv=face_cv,
        dynamic_cv=dynamic_cv,
        transverse_cv=transverse_cv,
        pitch_mismatch_um=mismatch,
        pitch_mismatch_cv=mismatch_cv,
    )


def _transverse_factor(given: LoadFactorInputs) -> float:
    reason = Text("unless transverse_factor is given")
    grade, ratio = int(needed(given, "accuracy_grade", reason)), needed(given, "contact_ratio", reason)
    if given.helical:
        speed, least = needed(given, "pitch_speed_m_s", Text("for helical gears {reason}", reason=reason)), 1 / ratio
        sharing = (0.942 - 0.002 * speed + (0.058 + 0.005 * speed) * 1.4 ** (grade - 6)) / ratio
        sharing = least if grade == FINEST_GRADE else sharing
    else:
        sharing, least = _SPUR_SHARING[given.hard_teeth][grade - FINEST_GRADE], (4 - ratio) / 3
    return min(1.0, max(least, sharing))


def _pitch_mismatch(given: LoadFactorInputs) -> tuple[float, float] | tuple[None, None]:
    pitch = all_or_none(given, "pinion_teeth", "wheel_teeth", "pinion_pitch_tolerance_um", "wheel_pitch_tolerance_um")
    if pitch is None:
        return None, None
    pinion, wheel, *tolerances = pitch
    mean, sd = largest_of(math.lcm(int(pinion), int(wheel)))
    share = 0.2 * (1 + mean)
    return share * math.hypot(*tolerances), math.hypot(0.16, 0.2 * sd) / share
