"""turbine.statistical-margin"""

import math
from typing import Literal, NamedTuple

from pydantic import Field
from scipy.special import ndtri, stdtrit

from wearline.maths import chi_square, tolerance
from wearline.maths.arithmetic import exp, log_moments, meets
from wearline.sdk import Count, Inputs, Outputs, Refusal, Text, method
from wearline_turbine import fields


class StatisticalMarginInputs(Inputs):
    strength_mean_mpa: float = Field(gt=0, description="Mean strength of the parts tested.")
    strength_sd_mpa: float = Field(gt=0, description="Its sample sd, with divisor n − 1.")
    strength_count: Count = Field(ge=3, le=fields.MAX_COUNT, description="How many parts were tested.")
    stress_mean_mpa: float = Field(gt=0, description="Mean stress in the parts gauged.")
    stress_sd_mpa: float = Field(gt=0, description="Its sample sd, with divisor n − 1.")
    stress_count: Count = Field(ge=3, le=fields.MAX_COUNT, description="How many parts were gauged.")
    survival: float = Field(0.99, gt=0.5, le=0.9999, description="The share of parts that each bound must cover.")
    confidence: float = Field(0.95, ge=0.5, le=0.999, description="How sure each bound is, one-sided.")
    model: Literal["normal", "lognormal"] = Field("normal", description="The law of both strength and stress.")
    required_margin: float = Field(2, ge=1, description="2 to 4 under vibration; 1.4 to 2.5 under a steady load.")


class StatisticalMarginOutputs(Outputs):
    strength_factor: float = Field(description="The tolerance factor for the strength sample.")
    stress_factor: float = Field(description="The tolerance factor for the stress sample.")
    strength_min_mpa: float = Field(description="The least credible strength.")
    stress_max_mpa: float = Field(description="The greatest credible stress.")
    margin: float = Field(description="The least strength over the greatest stress.")
    adequate: bool = Field(description="Whether the margin meets the required one.")
    safety_factor: float = Field(description="Mean strength over mean stress.")
    joint_margin: float | None = Field(
        description="Lognormal only: the margin that the required share of parts exceeds."
    )


class _Sample(NamedTuple):
    mean: float
    sd: float
    size: int


@method("turbine.statistical-margin", answers="Margin allowing for scatter and small samples")
def statistical_margin(given: StatisticalMarginInputs) -> StatisticalMarginOutputs:
    """Each sample gets its exact tolerance factor k, from the noncentral t distribution.

        margin = (mean strength − k1 × its sd) / (mean stress + k2 × its sd)

    The lognormal model takes both bounds in logarithms, and also gives a joint margin:

        ln joint margin = μ1 − μ2 − Σ t × s/√n − z(survival) × √(Σ (n − 1) × s²/χ²)

    with Student's t at the confidence and χ² at its complement. That adds separate bounds, so it errs low.

    Valid for independent random samples of at least three parts each, from the law chosen.

    Traps: two margins can be compared only at the same survival, confidence and model, so quote those with the
    result. Printed tables of k have misprints; it is computed here.
    """
    lognormal = given.model == "lognormal"

    def sample(mean: float, sd: float, size: int) -> _Sample:
        return _Sample(*log_moments(mean, sd), size) if lognormal else _Sample(mean, sd, size)

    strength = sample(given.strength_mean_mpa, given.strength_sd_mpa, given.strength_count)
    stress = sample(given.stress_mean_mpa, given.stress_sd_mpa, given.stress_count)
    strength_factor = tolerance.factor(strength.size, given.survival, given.confidence)
    stress_factor = tolerance.factor(stress.size, given.survival, given.confidence)
    least, most = strength.mean - strength_factor * strength.sd, stress.mean + stress_factor * stress.sd
    if not lognormal and least <= 0:
        raise Refusal("strength_sd_mpa", Text("leaves no credible strength above 0: test more parts, or use lognormal"))
    margin = exp(least - most) if lognormal else least / most
    return StatisticalMarginOutputs(
        strength_factor=strength_factor,
        stress_factor=stress_factor,
        strength_min_mpa=exp(least) if lognormal else least,
        stress_max_mpa=exp(most) if lognormal else most,
        margin=margin,
        adequate=meets(margin, given.required_margin),
        safety_factor=given.strength_mean_mpa / given.stress_mean_mpa,
        joint_margin=_joint_margin(strength, stress, given) if lognormal else None,
    )


def _joint_margin(strength: _Sample, stress: _Sample, given: StatisticalMarginInputs) -> float:
    samples, confidence = (strength, stress), given.confidence
    mean_error = sum(stdtrit(size - 1, confidence) * sd / math.sqrt(size) for _, sd, size in samples)
    variance = sum((size - 1) * sd**2 / chi_square.upper_quantile(confidence, size - 1) for _, sd, size in samples)
    return exp(strength.mean - stress.mean - mean_error - ndtri(given.survival) * math.sqrt(variance))
