"""Fatigue of a weld."""

import math
from typing import Literal

from pydantic import Field

from wearline.sdk import Inputs, Text, computable, method
from wearline_part._clock import ClockInputs, ClockOutputs, FatigueCheck, FatigueCurve, SecondExponent
from wearline_part._fields import LOADS, MATERIAL, PART, SCATTER, AtLeastOne, Cv, Positive, Share
from wearline_part._margins import Independent

Joint = Literal[
    "butt-manual", "butt-automatic", "lap", "tee-full-penetration", "tee-fillet", "attachment", "i-beam", "box-beam"
]
WELD_CVS: dict[Joint, float] = {
    "butt-manual": 0.05,
    "butt-automatic": 0.03,
    "lap": 0.06,
    "tee-full-penetration": 0.04,
    "tee-fillet": 0.06,
    "attachment": 0.03,
    "i-beam": 0.05,
    "box-beam": 0.09,
}
POOR_SURFACE_CV = 0.06
SOUND_WELDS_ONLY = Text("This holds only for a weld free of cracks, undercut and lack of fusion.")


class _Weld(Inputs):
    joint: Joint = Field(
        description="The kind of joint. Semi-automatic counts as automatic; an attachment carries no load.",
        json_schema_extra=PART,
    )
    notch_factor: AtLeastOne = Field(description="The joint's effective stress concentration.", json_schema_extra=PART)
    size_factor: Share = Field(1, description="The share of the limit left at this size.", json_schema_extra=PART)
    surface_factor: Share = Field(1, description="The share left with this finish.", json_schema_extra=PART)
    hardening_factor: AtLeastOne = Field(1, description="The gain from peening or the like.", json_schema_extra=PART)
    poor_surface: bool = Field(
        False, description="Mill scale was left on, or flame cutting damaged the edges.", json_schema_extra=PART
    )
    amplitude_mpa: Positive = Field(
        description="Half the nominal stress range, reduced to a fully reversed cycle.", json_schema_extra=LOADS
    )
    load_cv: Cv = Field(description="The doubt about that amplitude, between machines.", json_schema_extra=LOADS)
    cycles_per_h: Positive | None = Field(
        None, description="Stress cycles in a running hour; a life needs it.", json_schema_extra=LOADS
    )
    specimen_endurance_mpa: Positive = Field(
        description="The mean fully reversed limit of a smooth specimen.", json_schema_extra=MATERIAL
    )
    within_melt_cv: Cv = Field(0.05, description="Of the limit in one melt: 0.04 to 0.06.", json_schema_extra=SCATTER)
    between_melt_cv: Cv = Field(0.07, description="Between melts: 0.06 to 0.08.", json_schema_extra=SCATTER)


class Weld(FatigueCurve, _Weld):
    exponent_after_knee: SecondExponent = 3

    @property
    def rate(self) -> float | None:
        return self.cycles_per_h

    @property
    def endurance_limit(self) -> float:
        corrections = self.size_factor * self.surface_factor * self.hardening_factor
        return self.specimen_endurance_mpa * corrections / self.notch_factor

    def fatigue(self) -> FatigueCheck:
        surface_cv = POOR_SURFACE_CV if self.poor_surface else 0
        strength_cv = math.hypot(WELD_CVS[self.joint], self.within_melt_cv, self.between_melt_cv, surface_cv)
        safety_factor = computable(self.endurance_limit / self.amplitude_mpa, "amplitude_mpa")
        return FatigueCheck(self, safety_factor, Independent(strength_cv, self.load_cv))


class WeldInputs(ClockInputs, Weld):
    pass


class WeldOutputs(ClockOutputs):
    endurance_limit_mpa: float = Field(description="The mean endurance limit of the joint.")


@method("part.welded-joint", answers="Fatigue of a weld")
def welded_joint(given: WeldInputs) -> WeldOutputs:
    """The joint's endurance limit is set against the amplitude:

        limit = specimen limit·size factor·surface factor·hardening factor/notch factor        n = limit/amplitude

    The limit's cv a is the root sum of squares of the joint's own (0.03 to 0.09 by kind), that of the melts, and
    0.06 for a poor surface. After N cycles the strength is K = (knee/N)^(1/m) times the limit, with the second
    exponent beyond the knee, so that with the load's cv b:

        R(t) = Φ((n·K − 1)/√((n·K·a)² + b²))

    The residual life is the x at which R(age + x)/R(age) falls to the survival, and 0 once R(age) is below a half.

    Valid for a sound, inspected weld, from 10,000 cycles up. A crack found at inspection ends the model.

    Traps: the amplitude is half the stress range. The curve is anchored at the knee, so the weld codes' m = 3 gives
    longer lives than m = 6 before it and shorter ones after it; the defaults take the shorter on each side. The
    codes flatten their curves beyond five million cycles or so, and far past that the default is cautious.
    """
    return WeldOutputs(endurance_limit_mpa=given.endurance_limit, **given.fatigue().outputs(given, SOUND_WELDS_ONLY))
