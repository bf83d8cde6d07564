"""Opening, slip, yield and fatigue of a preloaded bolt."""

import math
from typing import Literal, NamedTuple, Self

from pydantic import Field, model_validator

from wearline.maths import normal_margin
from wearline.sdk import Inputs, Refusal, Text, computable, figure, method, needed
from wearline_part._clock import ClockInputs, FatigueCheck, FatigueCurve
from wearline_part._fields import LOADS, MATERIAL, PART, SCATTER, AtLeastOne, Cv, NonNegative, Positive, some_scatter
from wearline_part._life import LifeOutputs
from wearline_part._margins import Independent
from wearline_part._outcome import ReliabilityOutputs, log_of_indices, outcome

PRELOAD_CVS = {"torque": 0.09, "angle": 0.05, "washer": 0.04, "elongation": 0.02}
TWIST_FACTOR = 1.3

_UNDER_A_PULL = Text("when there is an axial load")


class Statics(NamedTuple):
    """The criteria that do not age. An index is None where its load is absent."""

    bolt_stress_mpa: float
    yield_index: float
    opening_index: float | None
    slip_index: float | None

    @property
    def log_reliability(self) -> float:
        return log_of_indices(self.yield_index, self.opening_index, self.slip_index)


class _Bolt(Inputs):
    stress_diameter_mm: Positive = Field(
        description="The nominal diameter less 0.94 of the pitch.", json_schema_extra=PART
    )
    preload_n: Positive = Field(description="The tension in the bolt after tightening.", json_schema_extra=PART)
    tightening: Literal["torque", "angle", "washer", "elongation"] = Field(
        "torque",
        description="How the preload is controlled, which sets its cv: 0.09 by torque, 0.05 by angle, 0.04 by a "
        "load-indicating washer, 0.02 by elongation.",
        json_schema_extra=PART,
    )
    twisted: bool = Field(True, description="Tightening twists the shank.", json_schema_extra=PART)
    settling_factor: AtLeastOne = Field(
        1.1, description="The preload over what is left once the joint has settled.", json_schema_extra=PART
    )
    load_share: float = Field(
        0.25, gt=0, le=0.9, description="The bolt's share of a pull: 0.2 to 0.3 in metal.", json_schema_extra=PART
    )
    friction: Positive = Field(0.15, description="The coefficient between the plates.", json_schema_extra=PART)
    axial_load_n: NonNegative = Field(
        0, description="The peak of a pull that cycles from zero, per bolt.", json_schema_extra=LOADS
    )
    shear_load_n: NonNegative = Field(0, description="Shear that friction carries, per bolt.", json_schema_extra=LOADS)
    load_cv: Cv = Field(description="The doubt about each load, between machines.", json_schema_extra=LOADS)
    cycles_per_h: Positive | None = Field(
        None, description="Pulls in a running hour; a life needs it.", json_schema_extra=LOADS
    )
    yield_strength_mpa: Positive = Field(description="The bolt's mean yield strength.", json_schema_extra=MATERIAL)
    specimen_endurance_mpa: Positive | None = Field(
        None, description="A smooth specimen's fully reversed limit; needed with a pull.", json_schema_extra=MATERIAL
    )
    notch_factor: AtLeastOne | None = Field(
        None,
        description="Of the thread, needed with a pull: 3.0, 3.9, 4.8 and 5.2 at tensile strengths of 400, 600, 800 "
        "and 1000 MPa.",
        json_schema_extra=MATERIAL,
    )
    correction_factor: Positive = Field(
        1,
        description="The size factor, times 1.2 to 1.3 for a rolled thread, times 1.5 to 1.6 for a nut in tension.",
        json_schema_extra=MATERIAL,
    )
    mean_stress_factor: NonNegative = Field(
        0.1, description="The share of a steady stress that counts as amplitude.", json_schema_extra=MATERIAL
    )
    friction_cv: Cv = Field(0.1, description="Of the friction.", json_schema_extra=SCATTER)
    yield_cv: Cv = Field(0.06, description="Of the yield strength.", json_schema_extra=SCATTER)
    within_melt_cv: Cv = Field(0.07, description="Of the endurance limit in one melt.", json_schema_extra=SCATTER)
    between_melt_cv: Cv = Field(0.08, description="Of the endurance limit between melts.", json_schema_extra=SCATTER)
    notch_cv: Cv = Field(0.023, description="Of the limit, from the thread's root radius.", json_schema_extra=SCATTER)


class Bolt(FatigueCurve, _Bolt):
    @model_validator(mode="after")
    def _check(self) -> Self:
        if not self.axial_load_n and not self.shear_load_n:
            raise Refusal("axial_load_n", Text("give it, shear_load_n, or both"))
        return self

    @property
    def rate(self) -> float | None:
        return self.cycles_per_h

    @property
    def area(self) -> float:
        return computable(math.pi * self.stress_diameter_mm**2 / 4, "stress_diameter_mm")

    @property
    def endurance_limit(self) -> float:
        specimen = needed(self, "specimen_endurance_mpa", _UNDER_A_PULL)
        return specimen * self.correction_factor / needed(self, "notch_factor", _UNDER_A_PULL)

    @property
    def fatigue_stress(self) -> float:
        swing = self.load_share * self.axial_load_n / 2
        steady_share = self.mean_stress_factor / needed(self, "notch_factor", _UNDER_A_PULL)
        return (swing + steady_share * (self.preload_n + swing)) / self.area

    def statics(self) -> Statics:
        preload_cv, pull, shear = PRELOAD_CVS[self.tightening], self.axial_load_n, self.shear_load_n
        tightened, added = (TWIST_FACTOR if self.twisted else 1) * self.preload_n, self.load_share * pull
        force = computable(tightened + added, "preload_n")
        stress = computable(force / self.area, "stress_diameter_mm")
        force_cv = math.hypot(tightened * preload_cv, added * self.load_cv) / force
        settled, relieved = self.preload_n / self.settling_factor, pull - added
        clamp, clamp_sd = settled - relieved, math.hypot(settled * preload_cv, relieved * self.load_cv)
        grip = self.friction * clamp
        slip_sd = math.hypot(self.friction * clamp_sd, grip * self.friction_cv, shear * self.load_cv)
        return Statics(
            stress,
            normal_margin.index(self.yield_strength_mpa / stress, self.yield_cv, force_cv),
            clamp / clamp_sd if pull else None,
            (grip - shear) / computable(slip_sd, "friction") if shear else None,
        )

    def fatigue(self) -> FatigueCheck:
        sources = {name: getattr(self, name) for name in ("within_melt_cv", "between_melt_cv", "notch_cv")}
        safety_factor = computable(self.endurance_limit / self.fatigue_stress, "axial_load_n")
        some_scatter(load_cv=self.load_cv, **sources)
        return FatigueCheck(self, safety_factor, Independent(math.hypot(*sources.values()), self.load_cv))


class BoltInputs(ClockInputs, Bolt):
    pass


class BoltOutputs(LifeOutputs, ReliabilityOutputs):
    bolt_stress_mpa: float = Field(description="The stress from preload, twist and pull.")
    yield_index: float = Field(description="The margin against yield, in standard deviations.")
    opening_index: float | None = Field(description="The margin against the joint opening; empty with no pull.")
    slip_index: float | None = Field(description="The margin against the plates slipping; empty with no shear.")
    static_reliability: float = Field(description="The chance of no yield, opening or slip.")
    fatigue_stress_mpa: float | None = Field(None, description="The amplitude, with the steady stress allowed for.")
    endurance_limit_mpa: float | None = Field(None, description="The bolt's mean endurance limit.")
    safety_factor: float | None = Field(None, description="The endurance limit over the fatigue stress.")
    strength_cv: float | None = Field(None, description="The scatter of the endurance limit.")
    life_factor: float | None = Field(None, description="The strength at the required life over the endurance limit.")
    fatigue_index: float | None = Field(None, description="The margin against fatigue, in standard deviations.")


@method("part.bolted-joint", answers="Opening, slip, yield and fatigue of bolts")
def bolted_joint(given: BoltInputs) -> BoltOutputs:
    """With preload F₀, pull F, the bolt's share χ, settling β, friction f, and A the area of the stress diameter:

        yield:    (k·F₀ + χ·F)/A against the yield strength; k is 1.3 for a twisted shank, else 1
        opening:  the clamping force Q = F₀/β − (1 − χ)·F against 0
        slip:     f·Q against the shear load
        fatigue:  [χ·F/2 + (ψ/notch factor)·(F₀ + χ·F/2)]/A against specimen limit·correction/notch factor

    Each index is a margin over its standard deviation, and the reliability is the product of Φ of them. Only fatigue
    ages: after N cycles its strength is (knee/N)^(1/m) times the limit, with the second exponent beyond the knee.
    The two lives follow from the fatigue reliability R(t) alone. The residual life is the x at which
    R(age + x)/R(age) falls to the survival, and 0 once R(age) is below a half.

    Valid for one bolt of a joint that stays closed, under a pull that cycles from zero, from 10,000 cycles up.

    Traps: loads are per bolt. Once the joint opens the bolt takes the whole pull, and this life is far too long.
    Retightening does not restart the age.
    """
    statics = given.statics()
    static_reliability = math.exp(statics.log_reliability)
    notes = []
    if static_reliability < given.survival:
        notes.append(
            Text(
                "The chance of no yield, opening or slip is only {reliability}. Once the joint opens the bolt "
                "takes the whole pull, and any fatigue life given here is too long.",
                reliability=figure(static_reliability),
            )
        )
    if given.axial_load_n:
        fields = given.fatigue().outputs(given, *notes, log_static=statics.log_reliability)
        fields["fatigue_index"] = fields.pop("reliability_index")
        fields |= {"fatigue_stress_mpa": given.fatigue_stress, "endurance_limit_mpa": given.endurance_limit}
    else:
        fields = outcome(statics.log_reliability, notes)
    return BoltOutputs(**statics._asdict(), static_reliability=static_reliability, **fields)
