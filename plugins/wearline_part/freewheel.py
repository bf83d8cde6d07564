"""Whether a roller freewheel or backstop grips and holds."""

import math

from pydantic import Field
from pydantic.config import JsonDict

from wearline.sdk import Count, Inputs, Refusal, Text, all_or_none, computable, method
from wearline_part._fields import PART, SCATTER, Cv, NonNegative, Positive, some_scatter
from wearline_part._margins import log_all_hold
from wearline_part._outcome import ReliabilityOutputs, outcome

HERTZ_CONSTANT = 0.418
_STRENGTH: JsonDict = {"section": Text("Strength check")}


class FreewheelInputs(Inputs):
    flat_distance_mm: Positive = Field(description="From the axis to a flat of the star.", json_schema_extra=PART)
    roller_diameter_mm: Positive = Field(description="Of each roller.", json_schema_extra=PART)
    race_diameter_mm: Positive = Field(description="The bore of the outer race.", json_schema_extra=PART)
    rollers: Count = Field(ge=3, le=60, description="The number of rollers.", json_schema_extra=PART)
    self_aligning: bool = Field(
        False, description="A floating member makes all the rollers grip together.", json_schema_extra=PART
    )
    friction: Positive = Field(0.08, description="0.06 to 0.10 for oiled hard steel.", json_schema_extra=PART)
    flat_tolerance_mm: NonNegative = Field(0, description="On the distance to a flat.", json_schema_extra=SCATTER)
    roller_tolerance_mm: NonNegative = Field(0, description="On a roller's diameter.", json_schema_extra=SCATTER)
    race_tolerance_mm: NonNegative = Field(0, description="On the bore of the race.", json_schema_extra=SCATTER)
    eccentricity_mm: NonNegative = Field(
        0, description="Of the star in the race; ignored if it is self-aligning.", json_schema_extra=SCATTER
    )
    friction_sd_between_deg: NonNegative = Field(
        0.26, description="The scatter of the friction angle between clutches.", json_schema_extra=SCATTER
    )
    friction_sd_within_deg: NonNegative = Field(
        0.12, description="The same between the rollers of one clutch.", json_schema_extra=SCATTER
    )
    torque_nm: Positive | None = Field(None, description="The torque to hold.", json_schema_extra=_STRENGTH)
    roller_length_mm: Positive | None = Field(None, description="Needed with a torque.", json_schema_extra=_STRENGTH)
    torque_cv: Cv = Field(0, description="The scatter of the torque.", json_schema_extra=_STRENGTH)
    modulus_mpa: Positive = Field(210_000, description="Young's modulus.", json_schema_extra=_STRENGTH)
    contact_strength_mpa: Positive = Field(
        1800, description="The mean contact stress that is borne; 1800 at 60 HRC.", json_schema_extra=_STRENGTH
    )
    contact_strength_sd_mpa: NonNegative = Field(100, description="Its scatter.", json_schema_extra=_STRENGTH)


class FreewheelOutputs(ReliabilityOutputs):
    wedge_angle_deg: float = Field(description="The angle of the wedge that a roller runs into.")
    angle_range_between_deg: float = Field(description="Its range between clutches.")
    angle_range_within_deg: float = Field(description="Its range between the rollers of one clutch.")
    all_engage_probability: float = Field(description="The chance that every roller grips.")
    none_engage_probability: float = Field(description="The chance that no roller does.")
    contact_stress_mpa: float | None = Field(description="The mean stress between a roller and its flat.")
    contact_reliability: float | None = Field(description="The chance that every contact bears its stress.")


@method("part.freewheel", answers="Will a roller freewheel grip and hold?")
def freewheel(given: FreewheelInputs) -> FreewheelOutputs:
    """With flats at h from the axis, j rollers of diameter d and length l, and a race of bore D:

        wedge angle α = arccos((2h + d)/(D − d))        margin of grip M = arctan(friction) − α/2

    The race's tolerance and the eccentricity give α a range between clutches; the tolerances of flats and rollers
    give it a range within one. A twelfth of each range joins the scatter of the friction angle, giving sb and sw:

        all grip = ∫ φ(x)·Φ((M + sb·x)/sw)^j dx, or Φ(M/sb) if self-aligning
        contact stress = 0.418·√(2F·E/(d·l)),   where F = 2000·torque/(j·D·sin(α/2))

    The contacts bear one torque with a strength each. The reliability is the chance that all grip and all bear it.

    Valid for a star with flats, whose rollers share the torque equally. Wear opens the wedge, so work it out again
    from the sizes found at each inspection.

    Traps: the rollers share one oil and one race, so they tend to slip together. Taking them as independent would
    make it look almost certain that at least one grips.
    """
    flat, roller, race = given.flat_distance_mm, given.roller_diameter_mm, given.race_diameter_mm
    eccentricity = 0 if given.self_aligning else given.eccentricity_mm
    angle = _wedge_angle(flat, roller, race)
    between = angle - _wedge_angle(flat + eccentricity, roller, race - given.race_tolerance_mm)
    within = angle - _wedge_angle(flat + given.flat_tolerance_mm, roller + given.roller_tolerance_mm, race)

    margin = math.degrees(math.atan(given.friction)) - angle / 2
    common_sd = math.hypot(given.friction_sd_between_deg, between / 12)
    own_sd = 0.0 if given.self_aligning else math.hypot(given.friction_sd_within_deg, within / 12)
    some_scatter(friction_sd_between_deg=common_sd, race_tolerance_mm=common_sd + own_sd)
    log_all, log_none = (log_all_hold(side, common_sd, own_sd, given.rollers) for side in (margin, -margin))

    stress, log_contact = _contact(given, angle)
    warnings = (
        [] if given.self_aligning else [Text("The strength check assumes that the rollers share the torque equally.")]
    )
    return FreewheelOutputs(
        wedge_angle_deg=angle,
        angle_range_between_deg=between,
        angle_range_within_deg=within,
        all_engage_probability=math.exp(log_all),
        none_engage_probability=math.exp(log_none),
        contact_stress_mpa=stress,
        contact_reliability=None if stress is None else math.exp(log_contact),
        **outcome(log_all + log_contact, warnings),
    )


def _wedge_angle(flat: float, roller: float, race: float) -> float:
    if not 2 * flat + roller < race - roller:
        raise Refusal(
            "flat_distance_mm", Text("leaves no wedge: within its tolerances, a roller does not fit in the race")
        )
    return math.degrees(math.acos((2 * flat + roller) / (race - roller)))


def _contact(given: FreewheelInputs, angle: float) -> tuple[float | None, float]:
    """The contact stress, and ln of the chance that every roller bears it."""
    if not (loading := all_or_none(given, "torque_nm", "roller_length_mm")):
        return None, 0.0
    torque, length = loading
    some_scatter(contact_strength_sd_mpa=given.contact_strength_sd_mpa, torque_cv=given.torque_cv)
    force = 2000 * torque / (given.rollers * given.race_diameter_mm * math.sin(math.radians(angle / 2)))
    stress = HERTZ_CONSTANT * math.sqrt(2 * force * given.modulus_mpa / (given.roller_diameter_mm * length))
    margin, stress_sd = given.contact_strength_mpa - computable(stress, "torque_nm"), stress * given.torque_cv / 2
    return stress, log_all_hold(margin, stress_sd, given.contact_strength_sd_mpa, given.rollers)
