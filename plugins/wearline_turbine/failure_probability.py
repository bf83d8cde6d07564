"""turbine.failure-probability"""

import math
from typing import Literal

import numpy as np
from pydantic import Field
from scipy.special import log_ndtr, logsumexp, ndtr, ndtri, ndtri_exp

from wearline.maths import interference
from wearline.maths.arithmetic import log_moments
from wearline.sdk import Count, Inputs, Outputs, Refusal, Text, all_or_none, method
from wearline_turbine import fields

_ROOT_3 = math.sqrt(3)
_REACH = 12


class FailureProbabilityInputs(Inputs):
    strength_mean_mpa: float = Field(gt=0, description="Mean endurance limit, or rupture strength for the life asked.")
    strength_sd_mpa: float = Field(gt=0, description="Its sd, usually 6 to 12 % of the mean.")
    stress_mean_mpa: float = Field(gt=0, description="Mean of the normal stress over the parts gauged.")
    stress_sd_mpa: float = Field(gt=0, description="Its sd; 20 to 40 % of the mean for vibrating blades.")
    shear_mean_mpa: float = Field(0, ge=0, description="Mean of the shear stress.")
    shear_sd_mpa: float | None = Field(
        None, ge=0, description="Its sd. Leave blank if shear follows the normal stress."
    )
    model: Literal["normal", "lognormal", "lognormal-stress"] = Field(
        "normal", description="Both normal, both lognormal, or a lognormal stress against a normal strength."
    )
    correlation: float = Field(
        0,
        gt=-1,
        lt=1,
        description="Between strength and stress, or between their logarithms if both are lognormal.",
        json_schema_extra={"when": {"model": ["normal", "lognormal"]}},
    )
    strength_count: Count | None = Field(None, ge=2, le=fields.MAX_COUNT, description="How many parts were tested.")
    stress_count: Count | None = Field(None, ge=2, le=fields.MAX_COUNT, description="How many parts were gauged.")
    confidence: float = Field(0.95, ge=0.5, le=0.999, description="How sure the upper bound is, one-sided.")


class FailureProbabilityOutputs(Outputs):
    safety_factor: float = Field(description="Mean strength over mean equivalent stress.")
    reliability_index: float = Field(description="The normal score g of the reliability.")
    failure_probability: float = Field(description="The chance that stress exceeds strength.")
    reliability: float = Field(description="The chance that it does not.")
    reliability_bels: float | None = Field(description="Minus the base-10 logarithm of the failure probability.")
    failure_probability_upper: float | None = Field(None, description="The upper bound to quote.")
    failure_probability_sd: float | None = Field(None, description="Standard error of the failure probability.")
    failure_probability_upper_linear: float | None = Field(
        None, description="The textbook's upper bound, which is too low; for comparison only."
    )


@method("turbine.failure-probability", answers="Failure probability from samples, with its bound")
def failure_probability(given: FailureProbabilityInputs) -> FailureProbabilityOutputs:
    """Normal and shear stress combine as √(σ² + 3τ²). With μ1, s1 for strength and μ2, s2 for that stress (of their
    logarithms where lognormal), correlation ρ and sample sizes n1, n2:

        V = s1² + s2² − 2ρ·s1·s2        g = (μ1 − μ2) / √V        failure probability = Φ(−g)
        e = √((s1²/n1 + s2²/n2) / V + g² × (s1⁴/n1 + s2⁴/n2) / (2V²))        upper bound = Φ(−g + z(confidence) × e)

    A lognormal stress against a normal strength is integrated numerically. It has no bound, and nor has a correlated
    pair.

    Valid for comparing one part with another. Below one in a thousand the figure rests on tails that nobody has
    seen; accept a part by turbine.statistical-margin.

    Traps: the linear bound, the probability plus z standard errors, covers the truth far less often than it claims.
    Multiplying the two tails beyond the crossing of the densities also gives too small a probability.
    """
    all_or_none(given, "strength_count", "stress_count")
    if given.model == "lognormal-stress" and given.correlation:
        raise Refusal("correlation", Text("should be 0 for the lognormal-stress model"))
    strength, stress = (given.strength_mean_mpa, given.strength_sd_mpa), _equivalent_stress(given)
    error = None
    if given.model == "lognormal-stress":
        index = _mixed_index(strength, log_moments(*stress))
    elif given.model == "lognormal":
        index, error = _index(log_moments(*strength), log_moments(*stress), given)
    else:
        index, error = _index(strength, stress, given)

    chance = float(ndtr(-index))
    result = FailureProbabilityOutputs(
        safety_factor=strength[0] / stress[0],
        reliability_index=index,
        failure_probability=chance,
        reliability=float(ndtr(index)),
        reliability_bels=abs(math.log10(chance)) if chance else None,
        warnings=_cautions(given, stress, chance),
    )
    if error is not None:
        score, sd = float(ndtri(given.confidence)), math.exp(-index * index / 2) / math.sqrt(2 * math.pi) * error
        result.failure_probability_upper = float(ndtr(score * error - index))
        result.failure_probability_sd = sd
        result.failure_probability_upper_linear = min(1.0, chance + score * sd)
    return result


def _equivalent_stress(given: FailureProbabilityInputs) -> tuple[float, float]:
    normal, shear = given.stress_mean_mpa, given.shear_mean_mpa
    mean = math.hypot(normal, _ROOT_3 * shear)
    if given.shear_sd_mpa is None:
        sd = given.stress_sd_mpa * (mean / normal)
    else:
        sd = math.hypot(normal / mean * given.stress_sd_mpa, 3 * (shear / mean) * given.shear_sd_mpa)
    if not math.isfinite(mean + sd):
        raise Refusal("stress_mean_mpa", Text("and the other stresses are too large to compute with"))
    return mean, sd


def _index(
    strength: tuple[float, float], stress: tuple[float, float], given: FailureProbabilityInputs
) -> tuple[float, float | None]:
    """The reliability index, and its standard error where there is one."""
    first, second, correlation = strength[1], stress[1], given.correlation
    spread = math.hypot(first - correlation * second, second * math.sqrt((1 - correlation) * (1 + correlation)))
    if not spread or not math.isfinite(index := (strength[0] - stress[0]) / spread):
        raise Refusal("strength_sd_mpa", Text("and the stress's sd are too small to compute with"))
    if correlation or given.strength_count is None or given.stress_count is None:
        return index, None
    samples = [((first / spread) ** 2, given.strength_count), ((second / spread) ** 2, given.stress_count)]
    of_means = math.sqrt(sum(share / count for share, count in samples))
    of_sds = math.sqrt(sum(share**2 / count for share, count in samples) / 2)
    return index, math.hypot(of_means, index * of_sds)


def _mixed_index(strength: tuple[float, float], log_stress: tuple[float, float]) -> float:
    """Summed in logarithms on a stretched grid, since a strong part's whole risk lies in the stress's far tail."""
    scores = interference.grid().scores * (_REACH / interference.REACH)
    log_weights = -(scores**2) / 2
    log_weights -= logsumexp(log_weights)
    with np.errstate(all="ignore"):
        excess = (np.exp(log_stress[0] + log_stress[1] * scores) - strength[0]) / strength[1]
        fails, holds = (float(logsumexp(log_weights + log_ndtr(side))) for side in (excess, -excess))
    return -float(ndtri_exp(fails)) if fails < holds else float(ndtri_exp(holds))


def _cautions(given: FailureProbabilityInputs, stress: tuple[float, float], chance: float) -> list[str]:
    normal_cvs = {
        "strength": given.strength_sd_mpa / given.strength_mean_mpa if given.model != "lognormal" else 0,
        "stress": stress[1] / stress[0] if given.model == "normal" else 0,
    }
    cautions: list[str] = [
        Text("The {name}'s sd is over a third of its mean, too wide for a normal law: try a lognormal one.", name=name)
        for name, cv in normal_cvs.items()
        if cv > 1 / 3
    ]
    if chance < 1e-3:
        cautions.append(
            Text(
                "So small a probability rests on tails that were never observed. Use it to compare parts, and "
                "turbine.statistical-margin to accept one."
            )
        )
    return cautions
