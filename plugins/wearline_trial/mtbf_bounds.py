"""What mean time between failures has been shown."""

import math
from typing import Literal, Self

from pydantic import Field, model_validator

from wearline.maths import chi_square
from wearline.sdk import Count, Inputs, Outputs, Refusal, Text, method
from wearline_trial._fields import Confidence, TwoSided, one_sided
from wearline_trial._numbers import MAX_COUNT


class MtbfBoundsInputs(Inputs):
    total_time: float = Field(gt=0, description="Running time of all the machines together, without downtime.")
    failures: Count = Field(ge=0, le=MAX_COUNT, description="Failures in that time; planned services do not count.")
    confidence: Confidence = 0.9
    two_sided: TwoSided = False
    stopped_by: Literal["time", "failure"] = Field(
        "time", description="Whether the count ended at a set time, or at the moment of the last failure."
    )
    target_mtbf: float | None = Field(None, gt=0, title="Target MTBF", description="The value to be proved.")
    horizon: float | None = Field(None, gt=0, description="A further period that must pass without failure.")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.stopped_by == "failure" and self.failures == 0:
            raise Refusal("failures", Text("must be at least 1 if a failure stopped the test"))
        return self


class MtbfBoundsOutputs(Outputs):
    mtbf: float | None = Field(title="MTBF", description="Running time per failure; none until there is a failure.")
    mtbf_lower: float = Field(title="MTBF, lower bound", description="The true MTBF is at least this.")
    mtbf_upper: float | None = Field(title="MTBF, upper bound", description="The true MTBF is at most this.")
    reliability_lower: float | None = Field(description="Lower bound on the chance of no failure over the horizon.")
    required_time: float | None = Field(description="The total time that proves the target if nothing more fails.")
    remaining_time: float | None = Field(description="How much of that is still to be run.")
    demonstrated: bool | None = Field(description="Whether the target has been proved.")


@method("trial.mtbf-bounds", answers="MTBF shown by running time and failures")
def mtbf_bounds(given: MtbfBoundsInputs) -> MtbfBoundsOutputs:
    """With m failures in a total running time T, the MTBF is T/m. Each bound has the level a, which is the confidence,
    or (1 + confidence)/2 if it is two-sided:

        q = χ²(a; 2m + 2), or χ²(a; 2m) if a failure stopped the test
        lower = 2T/q          upper = 2T/χ²(1 − a; 2m)
        reliability over a horizon ≥ exp(−horizon/lower)
        time that proves a target = target·q/2

    Valid for repairable machines whose failure rate is steady; life.trend tests that. The same bounds serve for a mean
    repair time, stopped by "failure", where the upper one is of interest.

    Traps: count neither downtime as running nor planned work as failure. Many machines run briefly add up to a long
    time and show nothing of wear-out. Here χ²(p; ν) has p to its left, while most printed tables go by the right tail.
    """
    level, time, failures = one_sided(given.confidence, given.two_sided), given.total_time, given.failures
    lower_per_time = chi_square.mean_life_lower(1, failures, level, ended_by_failure=given.stopped_by == "failure")
    required = None if given.target_mtbf is None else given.target_mtbf / lower_per_time
    return MtbfBoundsOutputs(
        mtbf=time / failures if failures else None,
        mtbf_lower=time * lower_per_time,
        mtbf_upper=chi_square.mean_life_upper(time, failures, level) if failures else None,
        reliability_lower=None if given.horizon is None else math.exp(-given.horizon / time / lower_per_time),
        required_time=required,
        remaining_time=None if required is None else max(0.0, required - time),
        demonstrated=None if required is None else time >= required,
        warnings=[
            Text(
                "A constant failure rate is assumed. Short runs of new machines show nothing of wear-out, "
                "so each should run for about the MTBF to be proved."
            )
        ],
    )
