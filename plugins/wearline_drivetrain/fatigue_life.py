"""drivetrain.fatigue-life"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from pydantic import Field, PositiveFloat
from scipy.special import ndtri

from wearline.maths import conditional_life, damage, distributions, least_squares, sn_curve
from wearline.maths.arithmetic import exp, log_sd
from wearline.sdk import Inputs, Outputs, Refusal, Text, method
from wearline.sdk.distributions import Distribution

_SHARE_TOLERANCE = 0.001

EnduranceCv = Annotated[float, Field(gt=0, description="The endurance limit's sd over its mean, from part to part.")]


class PlannedDuty(Inputs):
    share: float = Field(ge=0, description="This duty's share of future running. The shares add up to 1.")
    max_stress_mpa: float = Field(ge=0, description="The stress amplitude at its greatest load.")
    cycles_per_unit: float = Field(ge=0, description="Stress cycles in one unit of age: an hour, a kilometre.")
    damage_coefficient: float = Field(1, ge=0, le=1, description="From its load spectrum; 1 for a constant load.")


class RunDuty(PlannedDuty):
    run: float | None = Field(None, ge=0, description="The running so far in this duty, if it was logged.")


class DutyMixInputs(Inputs):
    endurance_limit_mpa: float = Field(gt=0, description="The part's own median fatigue strength at the knee.")
    fatigue_exponent: float = Field(gt=0, description="m in stress^m × cycles = constant.")
    knee_cycles: float = Field(gt=0, description="Cycles to failure at the endurance limit.")
    endurance_cv: EnduranceCv = 0.08
    duties: list[RunDuty] = Field(
        min_length=1, max_length=10_000, description="One row for each gear, road or product."
    )
    usage_log_sd: float | None = Field(
        None, ge=0, description="The sd of the logarithm of the damage rate from machine to machine; 0 if blank."
    )
    coefficient_samples: list[PositiveFloat] | None = Field(
        None,
        min_length=3,
        max_length=10_000,
        description="In its place: overall damage coefficients found under different conditions of use.",
    )
    age: float | None = Field(None, ge=0, description="The running so far, if it was not logged by duty; 0 if blank.")
    horizon: float | None = Field(None, ge=0, description="Further running for which to give the reliability.")
    wear_life: Distribution | None = Field(None, description="The law of the same part's life to its wear limit.")
    survival: float = Field(0.9, gt=0, lt=1, description="The required chance of no failure.")


class DutyMixOutputs(Outputs):
    median_life: float = Field(description="The median fatigue life from new, in the planned mix.")
    mean_life: float = Field(description="The mean fatigue life from new.")
    life_log_sd: float = Field(description="The sd of the natural logarithm of the fatigue life.")
    usage_log_sd: float = Field(description="The scatter between machines that was used.")
    coefficient_median: float | None = Field(description="The median of the sampled coefficients; not used further.")
    damage_shares: list[float] = Field(description="Each duty's share of future damage.")
    damage_used: float = Field(description="The damage sum so far.")
    equivalent_age: float = Field(description="The running in the planned mix that would have done that damage.")
    reliability_at_age: float = Field(description="The chance that a new part would have lasted until now.")
    reliability: float | None = Field(description="The chance that this part lasts the horizon.")
    life_at_survival: float = Field(description="The life of a new part at the required survival.")
    residual_life: float = Field(description="The life left at that survival, given that the part is sound today.")


@dataclass(frozen=True, slots=True)
class Survivor:
    """A part that has lasted `age`, which in fatigue counts as `equivalent_age`."""

    fatigue: distributions.Law
    equivalent_age: float = 0.0
    wear: distributions.Law | None = None
    age: float = 0.0

    @property
    def reliability_at_age(self) -> float:
        worn = distributions.log_survival(self.wear, 0.0, self.age) if self.wear else 0.0
        return math.exp(self.fatigue.log_sf(self.equivalent_age) + worn)

    def log_reliability(self, further: float) -> float:
        worn = distributions.log_survival(self.wear, self.age, further) if self.wear else 0.0
        return distributions.log_survival(self.fatigue, self.equivalent_age, further) + worn

    def residual_life(self, survival: float) -> float:
        if self.wear is None:
            return distributions.life_after(self.fatigue, self.equivalent_age, math.log(survival))
        return conditional_life.life(self.log_reliability, math.log(survival))


@method("drivetrain.fatigue-life", answers="Fatigue life over a mix of duties")
def fatigue_life(given: DutyMixInputs) -> DutyMixOutputs:
    """One unit of running in a duty does the damage c, and the fatigue life is lognormal:

        c = cycles per unit × damage coefficient × (stress / endurance limit)^m / knee cycles
        median life T = 1 / Σ share × c        scatter² = m² × ln(1 + endurance cv²) + usage scatter²

    The damage so far is Σ run × c, or age / T, and that times T is the equivalent age. With sampled coefficients, the
    usage scatter is the slope of their logarithms on normal probability paper. The reliability is that of fatigue at
    the equivalent age times that of wear at the true age. The residual life is conditional on the part being sound now.

    Valid for a linear damage sum on one slope, with no cut-off under the endurance limit, and for wear that does not
    affect fatigue.

    Traps: where rubbing and cyclic stress meet, as at a crank journal, use an endurance limit measured with the
    friction. The exponent multiplies the limit's scatter, so the life at 90 % is far short of the median.
    """
    rates = damage_rates(given)
    parts = [share * rate if share else 0.0 for share, rate in zip(_shares(given.duties), rates, strict=True)]
    if not 1e-300 < sum(parts) < 1e300:
        raise Refusal("duties", Text("do too much damage to compute with") if sum(parts) > 1 else Text("do no damage"))
    median = 1 / sum(parts)
    usage, coefficient = _usage_scatter(given)
    scatter = math.hypot(given.fatigue_exponent * log_sd(given.endurance_cv), usage)
    if not 0 < scatter < math.inf:
        raise Refusal("endurance_cv", Text("and the exponent give a scatter too large or too small to compute with"))
    age, used = _age_and_damage(given, rates, median)

    law, wear = distributions.Lognormal(median, scatter), given.wear_life.law if given.wear_life else None
    if wear and math.isinf(wear.log_sf(0.0)):
        raise Refusal("wear_life", Text("gives no chance of a life above 0"))
    part = Survivor(law, used * median, wear, age)
    if not part.reliability_at_age >= conditional_life.LEAST_RELIABILITY:
        raise Refusal("age", Text("is more than any part could have survived on these data"))
    return DutyMixOutputs(
        median_life=median,
        mean_life=median * exp(scatter * scatter / 2),
        life_log_sd=scatter,
        usage_log_sd=usage,
        coefficient_median=coefficient,
        damage_shares=[share / sum(parts) for share in parts],
        damage_used=used,
        equivalent_age=part.equivalent_age,
        reliability_at_age=part.reliability_at_age,
        reliability=None if given.horizon is None else math.exp(part.log_reliability(given.horizon)),
        life_at_survival=Survivor(law, wear=wear).residual_life(given.survival),
        residual_life=part.residual_life(given.survival),
        warnings=[Text("The part is past its median fatigue life: the damage sum has reached 1.")] * (used >= 1),
    )


def damage_rates(given: DutyMixInputs) -> list[float]:
    """The damage done by one unit of running in each duty."""
    curve = sn_curve.Curve.of(given.knee_cycles, given.fatigue_exponent, "same-slope")
    lives = curve.cycles_to_failure([duty.max_stress_mpa / given.endurance_limit_mpa for duty in given.duties])
    cycles = [duty.cycles_per_unit * duty.damage_coefficient for duty in given.duties]
    return [float(rate) for rate in damage.fractions(cycles, lives)]


def _shares(duties: Sequence[RunDuty]) -> list[float]:
    total = sum(duty.share for duty in duties)
    if round(abs(total - 1), 12) > _SHARE_TOLERANCE:
        raise Refusal("duties", Text("the shares should add up to 1, not {total:g}", total=total))
    return [duty.share / total for duty in duties]


def _usage_scatter(given: DutyMixInputs) -> tuple[float, float | None]:
    samples = given.coefficient_samples
    if samples is None:
        return given.usage_log_sd or 0.0, None
    if given.usage_log_sd is not None:
        raise Refusal("coefficient_samples", Text("cannot be given together with usage_log_sd"))
    scores = ndtri(np.arange(1, len(samples) + 1) / (len(samples) + 1))
    line = least_squares.line(scores, np.log(sorted(samples)))
    return max(0.0, line.slope), exp(line.intercept)


def _age_and_damage(given: DutyMixInputs, rates: Sequence[float], median: float) -> tuple[float, float]:
    if all(duty.run is None for duty in given.duties):
        age = given.age or 0.0
        return age, age / median
    if given.age is not None:
        raise Refusal("age", Text("cannot be given when the duties have their own run"))
    runs = [(duty.run, rate) for duty, rate in zip(given.duties, rates, strict=True) if duty.run]
    return sum(run for run, _ in runs), sum(run * rate for run, rate in runs)
