"""Life left at a given age."""

import math

from pydantic import Field

from wearline.maths import conditional_life
from wearline.maths import distributions as laws
from wearline.sdk import Inputs, Outputs, Text, figure, method
from wearline.sdk.distributions import Distribution
from wearline_life._fields import FailureFree, SuddenRate, Survival, require_plausible

FAR_TAIL = 0.05
"""Past the age that this share of new parts reach, few records stand behind a law."""


class ResidualInputs(Inputs):
    distribution: Distribution = Field(description="The life distribution of a new part.")
    age: float = Field(ge=0, description="The running so far.")
    horizon: float | None = Field(None, ge=0, description="The further running to assess, as to the next stop.")
    sudden_rate: SuddenRate = 0
    failure_free: FailureFree = 0
    survival: Survival = 0.9


class ResidualOutputs(Outputs):
    reliability: float | None = Field(description="The chance of no failure within the horizon.")
    failure_probability: float | None = Field(description="The chance of a failure within it.")
    hazard: float | None = Field(description="The failure rate now, with sudden failures.")
    mean_residual_life: float | None = Field(description="The mean running from now to failure.")
    residual_life: float | None = Field(description="The running from now that is survived with the required chance.")
    median_residual_life: float | None = Field(description="The running from now that half of such parts survive.")


@method("life.residual", answers="Life left at a given age")
def residual(given: ResidualInputs) -> ResidualOutputs:
    """Let x be the age less any failure-free period, and λ the rate of sudden failures. A part that works now lasts
    a further u with the chance S(u) = exp(−λ·u)·R(x + u)/R(x). The residual life solves S(u) = survival, the median
    solves S(u) = 0.5, and the mean is the area under S.

    Valid for a part known to be sound today, whose duty stays as the law assumes. An age that fewer than one new
    part in 10¹² would reach is refused.

    Traps: this is not the life of a new part less the age, which turns negative. Under a constant rate it is the
    same at every age. With several duties, weight their sudden rates by the time spent in each.
    """
    law, age = given.distribution.law, given.age - given.failure_free
    require_plausible(law, age)
    part = conditional_life.Survivor(law, age, given.sudden_rate)
    reliability, risk = (None, None) if given.horizon is None else part.chances(given.horizon)
    life, median = part.lives([given.survival, 0.5])
    hazard = law.hazard(age) + given.sudden_rate
    warnings = []
    if (reached := law.sf(age)) < FAR_TAIL:
        warnings.append(
            Text(
                "Only {reached} of new parts would reach this age, so the forecast rests on the law's far tail.",
                reached=figure(100 * reached, "%", digits=2),
            )
        )
    if has_constant_rate(law) and age >= 0:
        warnings.append(
            Text("At a constant failure rate the life left does not fall with age: a new part is no safer.")
        )
    return ResidualOutputs(
        reliability=reliability,
        failure_probability=risk,
        hazard=hazard if math.isfinite(hazard) else None,
        mean_residual_life=part.mean(),
        residual_life=life,
        median_residual_life=median,
        warnings=warnings,
    )


def has_constant_rate(law: laws.Law) -> bool:
    return isinstance(law, laws.Exponential) or (isinstance(law, laws.Weibull | laws.Gamma) and law.shape == 1)


def has_falling_rate(law: laws.Law) -> bool:
    return isinstance(law, laws.Weibull | laws.Gamma) and law.shape < 1
