"""MTBF, availability and utilisation from the totals of a log."""

import math
from typing import Annotated, Self

from pydantic import Field, model_validator

from wearline.maths import chi_square
from wearline.sdk import Count, Inputs, Outputs, Refusal, Text, all_or_none, method
from wearline_life._fields import MAX_COUNT, Confidence, counted


class AvailabilityInputs(Inputs):
    operating_h: float = Field(gt=0, description="The time at work in the period.")
    failures: Count = Field(ge=0, le=MAX_COUNT, description="The failures that began in the period.")
    failure_downtime_h: float = Field(ge=0, description="The time lost to unplanned repairs within the period.")
    repair_durations_h: list[Annotated[float, Field(ge=0)]] | None = Field(
        None, max_length=1_000_000, description="The whole length of each of those failures' repairs that has ended."
    )
    planned_downtime_h: float = Field(0, ge=0, description="The time lost to planned work and technical stops.")
    horizon_h: float | None = Field(None, ge=0, description="A run that must be made with no failure when called for.")
    restore_within_h: float | None = Field(None, gt=0, description="The time allowed for a repair.")
    design_operating_h: float | None = Field(None, gt=0, description="The time at work that the design assumes.")
    output_rate: float | None = Field(None, gt=0, description="The actual throughput.")
    design_output_rate: float | None = Field(None, gt=0, description="The design throughput, in the same unit.")
    confidence: Confidence = 0.9

    @model_validator(mode="after")
    def _check_totals(self) -> Self:
        if self.repair_durations_h is None and self.failure_downtime_h and not self.failures:
            raise Refusal(
                "failure_downtime_h",
                Text("is above 0 with no failure; if an earlier repair ran on, give an empty repair_durations_h"),
            )
        if len(self.repair_durations_h or ()) > self.failures:
            raise Refusal("repair_durations_h", Text("has more entries than there are failures"))
        all_or_none(self, "output_rate", "design_output_rate")
        return self


class AvailabilityOutputs(Outputs):
    mtbf_h: float | None = Field(title="MTBF", description="The mean time at work between failures.")
    mttr_h: float | None = Field(title="MTTR", description="The mean time to repair.")
    mtbf_lower_h: float = Field(title="MTBF, lower bound", description="The MTBF that the record proves.")
    availability: float = Field(description="Time at work, as a share of that and the unplanned downtime.")
    technical_utilisation: float = Field(description="The same with the planned downtime counted too.")
    reliability: float | None = Field(description="The chance of no failure within the horizon.")
    operational_readiness: float | None = Field(description="The chance of being up when called, and then lasting.")
    restore_probability: float | None = Field(description="The chance that a repair ends in the time allowed.")
    extensive_use: float | None = Field(description="Time at work over the design's.")
    intensive_use: float | None = Field(description="Throughput over the design's.")
    overall_use: float | None = Field(description="The product of those two.")


@method("life.availability", answers="MTBF, availability and utilisation from a log")
def availability(given: AvailabilityInputs) -> AvailabilityOutputs:
    """With T hours at work and r failures, MTBF = T/r, and its lower bound is 2T/χ²(confidence; 2r + 2). MTTR is the
    mean of the finished repairs or, if they are not listed, the unplanned downtime over r. Availability is
    T/(T + unplanned downtime); technical utilisation adds the planned downtime to the divisor. A run of length h
    succeeds with the chance exp(−h/MTBF), which times the availability is the operational readiness. A repair ends
    within a time a with the chance 1 − exp(−a/MTTR).

    Valid for one machine, or for a group whose totals are added. The bound and the chances need steady rates of
    failure and repair, which life.trend can check.

    Traps: never average the ratios of several machines. Standing idle for want of work lowers only the extensive
    use. A period's downtime holds pieces of earlier and unfinished repairs, so list the repairs for a true MTTR.
    """
    hours, failures, repairs = given.operating_h, given.failures, given.repair_durations_h
    if repairs is None:
        mttr = given.failure_downtime_h / failures if failures else None
    else:
        mttr = sum(repair / len(repairs) for repair in repairs) if repairs else None
    up = 1 / (1 + given.failure_downtime_h / hours)
    reliability = math.exp(-given.horizon_h / hours * failures) if failures and given.horizon_h is not None else None
    restored = None
    if mttr is not None and given.restore_within_h is not None:
        restored = -math.expm1(-given.restore_within_h / mttr) if mttr else 1.0
    extensive = hours / given.design_operating_h if given.design_operating_h else None
    intensive = given.output_rate / given.design_output_rate if given.output_rate and given.design_output_rate else None
    overall = None if extensive is None or intensive is None else extensive * intensive
    return AvailabilityOutputs(
        mtbf_h=hours / failures if failures else None,
        mttr_h=mttr,
        mtbf_lower_h=chi_square.mean_life_lower(hours, failures, given.confidence),
        availability=up,
        technical_utilisation=1 / (1 + given.failure_downtime_h / hours + given.planned_downtime_h / hours),
        reliability=reliability,
        operational_readiness=None if reliability is None else up * reliability,
        restore_probability=restored,
        extensive_use=extensive,
        intensive_use=intensive,
        overall_use=None if overall is None or math.isnan(overall) else overall,
        warnings=_warnings(given, extensive, intensive),
    )


def _warnings(given: AvailabilityInputs, extensive: float | None, intensive: float | None) -> list[str]:
    said: list[str] = []
    if (extensive or 0) > 1:
        said.append(Text("The machine ran for longer than its design assumes."))
    if (intensive or 0) > 1:
        said.append(Text("The machine ran above its design throughput."))
    if not given.failures:
        said.append(Text("With no failure the MTBF cannot be estimated yet; only its lower bound is known."))
    elif given.failures < 5:
        said.append(
            Text(
                "With only {counted} the MTBF is rough: rely on its lower bound.",
                counted=counted(given.failures, "failure"),
            )
        )
    if given.repair_durations_h is not None and (left_out := given.failures - len(given.repair_durations_h)):
        said.append(Text("The MTTR leaves out {counted} with no known length.", counted=counted(left_out, "repair")))
    return said
