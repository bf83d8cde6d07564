"""The indicators of a known life distribution."""

import math
from typing import Literal, Self

from pydantic import Field, model_validator

from wearline.maths import distributions as laws
from wearline.sdk import Inputs, Outputs, Refusal, Text, figure, method
from wearline.sdk.distributions import Distribution, distribution_of
from wearline_life._fields import FailureFree, Survival

LawName = Literal["exponential", "normal", "lognormal", "weibull", "gamma"]
_SCATTERED = ["normal", "lognormal", "weibull", "gamma"]


class DistributionInputs(Inputs):
    distribution: Distribution | None = Field(
        None, description="The life distribution. Or name its kind, mean and scatter."
    )
    life_law: LawName | None = Field(None, description="The kind of law to build from a mean life and its scatter.")
    mean_life: float | None = Field(
        None,
        gt=0,
        description="The mean life, less any failure-free period.",
        json_schema_extra={"when": {"life_law": ["exponential", *_SCATTERED]}},
    )
    life_cv: float | None = Field(
        None,
        ge=0.02,
        le=5,
        title="Scatter of life",
        description="The standard deviation of life over that mean.",
        json_schema_extra={"when": {"life_law": [*_SCATTERED]}},
    )
    failure_free: FailureFree = 0
    age: float | None = Field(None, ge=0, description="The age at which to give the reliability and the failure rate.")
    survival: Survival = 0.9

    @model_validator(mode="after")
    def _check_one_law(self) -> Self:
        if (self.distribution is None) == (self.life_law is None):
            raise Refusal("distribution", Text("give either this or life_law, and not both"))
        return self


class DistributionOutputs(Outputs):
    distribution: Distribution = Field(description="The law, before any shift by the failure-free period.")
    reliability: float | None = Field(description="The chance that a new item reaches the age.")
    failure_probability: float | None = Field(description="The chance that it fails sooner.")
    density: float | None = Field(description="The share of all items that fail per unit of age, at that age.")
    hazard: float | None = Field(description="The failure rate among the items that reach that age.")
    mean_life: float | None = Field(description="The mean life, with the failure-free period.")
    life_sd: float | None = Field(description="The standard deviation of life.")
    life_cv: float | None = Field(description="The standard deviation over the mean life.")
    median_life: float | None = Field(description="The age that half of the items reach.")
    life_at_survival: float | None = Field(description="The age that the required share of items reach.")


@method("life.distribution", answers="Indicators of a known life distribution")
def distribution(given: DistributionInputs) -> DistributionOutputs:
    """With R the chance of outliving an age, the failure probability is 1 − R, the density f = −dR/dt and the hazard
    f/R. A failure-free period moves the whole law to later ages.

    From a mean m and a scatter v: the exponential rate is 1/m; the normal sd is v·m; gamma has shape 1/v² and scale
    m·v²; lognormal has log_sd = √ln(1 + v²) and median m/√(1 + v²); the Weibull shape b solves
    Γ(1 + 2/b)/Γ(1 + 1/b)² = 1 + v², and the scale is m/Γ(1 + 1/b).

    Valid for new items. For one that has already run, use life.residual. A normal law keeps its share below zero.

    Traps: a Weibull law printed as exp(−t^m/t₀) has the scale t₀^(1/m). A lognormal sd in decimal logarithms must be
    multiplied by 2.302585. The mean is no safe life: at a constant rate, 63 % of items fail before it.
    """
    described = given.distribution or distribution_of(
        law_from_mean(given.life_law, given.mean_life, given.life_cv), "mean_life"
    )
    law, shift = described.law, given.failure_free
    mean, sd = law.moments()
    life = shift + law.isf(given.survival)
    warnings = []
    if (negative := law.cdf(-shift)) > 0.01:
        warnings.append(
            Text(
                "This law puts {negative} of lives below zero; truncated-normal does not.",
                negative=figure(100 * negative, "%", digits=2),
            )
        )
    if life < 0:
        warnings.append(Text("Too many lives are below zero for the required survival, so its life is given as 0."))
    at = None if given.age is None else given.age - shift
    return DistributionOutputs(
        distribution=described,
        reliability=None if at is None else law.sf(at),
        failure_probability=None if at is None else law.cdf(at),
        density=None if at is None else law.pdf(at),
        hazard=None if at is None or math.isnan(law.hazard(at)) else law.hazard(at),
        mean_life=mean + shift,
        life_sd=sd,
        life_cv=sd / (mean + shift) if 0 < abs(mean + shift) < math.inf else None,
        median_life=shift + law.isf(0.5),
        life_at_survival=max(life, 0),
        warnings=warnings,
    )


def law_from_mean(kind: LawName | None, mean: float | None, cv: float | None) -> laws.Law:
    if mean is None:
        raise Refusal("mean_life", Text("is required with life_law"))
    if kind == "exponential":
        return laws.Exponential(1 / mean)
    if cv is None:
        raise Refusal("life_cv", Text("is required for a {kind} law", kind=kind))
    if kind == "normal":
        return laws.Normal(mean, cv * mean)
    if kind == "gamma":
        return laws.Gamma(mean * cv**2, 1 / cv**2)
    if kind == "lognormal":
        return laws.Lognormal(mean / math.hypot(1, cv), math.sqrt(math.log1p(cv**2)))
    return weibull_from_mean(mean, _weibull_shape(cv))


def weibull_from_mean(mean: float, shape: float) -> laws.Weibull:
    return laws.Weibull(mean / math.gamma(1 + 1 / shape), shape)


def _weibull_shape(cv: float) -> float:
    if cv == 1:  # Exactly a constant rate, which the search would miss by a rounding.
        return 1.0
    low, high = 0.1, 100.0
    for _ in range(55):
        shape = math.sqrt(low * high)
        too_wide = math.lgamma(1 + 2 / shape) - 2 * math.lgamma(1 + 1 / shape) > math.log1p(cv**2)
        low, high = (shape, high) if too_wide else (low, shape)
    return shape
