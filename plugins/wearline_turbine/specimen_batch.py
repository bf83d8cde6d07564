"""turbine.fatigue-test"""

import math

import numpy as np
from pydantic import Field
from scipy.special import ndtri, stdtrit

from wearline.maths import chi_square, tolerance
from wearline.maths.arithmetic import exp
from wearline.sdk import Inputs, Outputs, Refusal, Text, method
from wearline_turbine import fields

_FEW_SPECIMENS = 6


class BatchInputs(Inputs):
    cycles: list[fields.Positive] = Field(
        min_length=3, max_length=100_000, description="The cycles at which each specimen broke. All must have broken."
    )
    failure_free: float = Field(0, ge=0, description="A number of cycles below which none can break.")
    survival: float = Field(0.99, ge=0.5, le=0.9999, description="The share of parts that must outlast the life.")
    confidence: float = Field(0.95, ge=0.5, le=0.999, description="How sure each bound is.")
    two_sided: bool = Field(
        False, description="Apply the confidence to each pair of bounds. The life to claim stays one-sided."
    )


class BatchOutputs(Outputs):
    median_life: float = Field(description="The cycles that half of parts outlast.")
    median_life_lower: float = Field(description="Lower bound on the median life.")
    median_life_upper: float = Field(description="Upper bound on the median life.")
    life_log_sd: float = Field(description="The sd of the natural logarithm of life.")
    life_log_sd_lower: float = Field(description="Lower bound on that sd.")
    life_log_sd_upper: float = Field(description="Upper bound on that sd.")
    mean_life: float = Field(description="The mean number of cycles to failure.")
    mean_life_lower: float = Field(description="Lower bound on the mean life, good for large samples.")
    mean_life_upper: float = Field(description="Upper bound on the mean life, good for large samples.")
    life_at_survival: float = Field(description="Best estimate of the cycles that the required share outlasts.")
    tolerance_factor: float = Field(description="How many sds below the mean the claimed life lies, in logarithms.")
    life_at_survival_lower: float = Field(description="The life that can be claimed with the stated confidence.")


@method("turbine.fatigue-test", answers="Safe cyclic life from one-amplitude tests")
def fatigue_test(given: BatchInputs) -> BatchOutputs:
    """With μ and s the mean and sd of ln(cycles − failure-free cycles) over n specimens, each life is the failure-free
    cycles plus:

        median: exp(μ), bounded by exp(μ ∓ t × s/√n)
        mean: exp(μ + s²/2), bounded by exp(μ + s²/2 ∓ z × s × √((1 + s²/2)/n))
        at the survival: exp(μ − z(survival) × s)        to claim: exp(μ − k × s)

    t is Student's quantile, and k the exact tolerance factor from the noncentral t distribution. The bounds on s are
    s × √((n − 1)/χ²).

    Valid for a lognormal life, one amplitude, and specimens that all broke. Run-outs can be neither left out nor
    counted as failures: use life.fit for them.

    Traps: an sd in base-10 logarithms, as handbooks give it, must be multiplied by 2.3026. From a handful of
    specimens the life to claim is rightly several times shorter than the best estimate.
    """
    if given.failure_free >= min(given.cycles):
        raise Refusal("failure_free", Text("should be below the shortest life, {cycles:g}", cycles=min(given.cycles)))
    logs = np.log(np.array(given.cycles) - given.failure_free)
    if np.ptp(logs) == 0:
        raise Refusal("cycles", Text("should not all be equal"))
    count, centre, sd = len(logs), float(logs.mean()), float(logs.std(ddof=1))
    level = (1 + given.confidence) / 2 if given.two_sided else given.confidence
    median_error = float(stdtrit(count - 1, level)) * sd / math.sqrt(count)
    mean_shift = sd**2 / 2
    mean_error = float(ndtri(level)) * sd * math.sqrt((1 + mean_shift) / count)
    factor = tolerance.factor(count, given.survival, given.confidence)

    def life(shift: float) -> float:
        return given.failure_free + exp(centre + shift)

    return BatchOutputs(
        median_life=life(0),
        median_life_lower=life(-median_error),
        median_life_upper=life(median_error),
        life_log_sd=sd,
        life_log_sd_lower=sd * math.sqrt((count - 1) / chi_square.quantile(level, count - 1)),
        life_log_sd_upper=sd * math.sqrt((count - 1) / chi_square.upper_quantile(level, count - 1)),
        mean_life=life(mean_shift),
        mean_life_lower=life(mean_shift - mean_error),
        mean_life_upper=life(mean_shift + mean_error),
        life_at_survival=life(-float(ndtri(given.survival)) * sd),
        tolerance_factor=factor,
        life_at_survival_lower=life(-factor * sd),
        warnings=[Text("With only {count} specimens the bounds are very wide.", count=count)]
        * (count < _FEW_SPECIMENS),
    )
