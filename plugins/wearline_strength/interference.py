"""The chance that a strength exceeds a load, whatever their distributions."""

import math
from collections.abc import Callable
from functools import cache
from typing import Self

from pydantic import Field, model_validator
from scipy.special import ndtri

from wearline.maths import interference as integral
from wearline.sdk import Inputs, Outputs, Refusal, Text, computable, method
from wearline.sdk.distributions import Distribution

LEAST_FACTOR, GREATEST_FACTOR = 1e-3, 1e3
UNOBSERVED_TAIL = 1e-6
LEAST_CHANCE_WITH_INDEX = 1e-15
_FARTHEST_INDEX = 40.0

ChancesAtScale = Callable[[float], integral.Chances]


class InterferenceInputs(Inputs):
    load: Distribution | None = Field(None, description="The load or stress, in any unit.")
    fixed_load: float | None = Field(None, gt=0, description="A load known exactly, in place of its distribution.")
    strength: Distribution | None = Field(None, description="What the part can bear, in the unit of the load.")
    fixed_strength: float | None = Field(
        None, gt=0, description="A strength known exactly, in place of its distribution."
    )
    survival: float | None = Field(
        None, ge=0.5, lt=1, description="A target reliability, to find the safety factor that it needs."
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        for name, law, fixed in (
            ("load", self.load, self.fixed_load),
            ("strength", self.strength, self.fixed_strength),
        ):
            if (law is None) == (fixed is None):
                raise Refusal(name, Text("give either {name} or fixed_{name}", name=name))
            if law and not law.law.moments()[0] > 0:
                raise Refusal(name, Text("must have a mean above 0"))
        if self.fixed_load and self.fixed_strength:
            raise Refusal("fixed_strength", Text("cannot go with fixed_load: one of the two must scatter"))
        return self


class InterferenceOutputs(Outputs):
    failure_probability: float = Field(description="The chance that the load exceeds the strength.")
    reliability: float = Field(description="The chance that it does not.")
    reliability_index: float | None = Field(description="The normal score of the reliability; above 0 is good.")
    safety_factor: float = Field(description="Mean strength over mean load.")
    required_safety_factor: float | None = Field(description="The ratio of means that just gives the survival.")
    allowable_load: float | None = Field(description="The greatest mean load that gives it, with the same cv.")


@method("strength.interference", answers="Chance that strength exceeds load; factor needed")
def interference(given: InterferenceInputs) -> InterferenceOutputs:
    """The part fails if its load is greater than its strength:

        Q = ∫ p_strength(s)·P(load > s) ds        reliability index = −Φ⁻¹(Q)

    The sum runs over the quantiles of both laws, out to ten normal scores. If one value is fixed, Q is a tail of the
    other law. The required safety factor is found by scaling the whole strength law, which keeps its shape and cv,
    until Q = 1 − survival. Ratios of means from 0.001 to 1000 are searched.

    Valid for a load and a strength that are independent, and for one application of the load, or the greatest of a
    whole life. For repeated peaks use drivetrain.overload; for several parts under one load, system.common-load.

    Traps: Q is not the area in which the two densities overlap. The strength in a standard is a minimum, well below
    the mean; steel's has a cv of 0.03 to 0.04, or 0.05 to 0.07 if surface-hardened. These factors are ratios of
    means, so they are larger than a code's ratio of least strength to greatest load, and cannot be compared with it.
    """
    mean_load = _mean(given.load, given.fixed_load, "load")
    mean_strength = _mean(given.strength, given.fixed_strength, "strength")
    safety_factor = computable(mean_strength / mean_load, "strength")
    chances_at = _chances_at_scale(given, mean_load, mean_strength)
    reliability, failure = chances_at(1.0)
    required = _required_factor(chances_at, safety_factor, given.survival) if given.survival else None

    warnings = []
    if failure < UNOBSERVED_TAIL:
        warnings.append(Text("A failure probability below one in a million rests on the tails assumed, not on data."))
    if given.survival and required is None:
        warnings.append(Text("No safety factor from 0.001 to 1000 gives that survival: reduce the strength's scatter."))
    index = _index(reliability, failure)
    return InterferenceOutputs(
        failure_probability=failure,
        reliability=reliability,
        reliability_index=index if min(failure, reliability) >= LEAST_CHANCE_WITH_INDEX else None,
        safety_factor=safety_factor,
        required_safety_factor=required,
        allowable_load=mean_strength / required if required else None,
        warnings=warnings,
    )


def _mean(distribution: Distribution | None, fixed: float | None, name: str) -> float:
    return computable(distribution.law.moments()[0] if distribution else fixed or 0.0, name)


def _chances_at_scale(given: InterferenceInputs, mean_load: float, mean_strength: float) -> ChancesAtScale:
    """The chances when the strength is multiplied by a constant."""
    load, strength = (one.law if one else None for one in (given.load, given.strength))
    if load and strength:
        return integral.Pair(load, strength).chances
    if strength:
        return lambda scale: integral.Chances(strength.sf(mean_load / scale), strength.cdf(mean_load / scale))
    assert load
    return lambda scale: integral.Chances(load.cdf(mean_strength * scale), load.sf(mean_strength * scale))


def _required_factor(chances_at: ChancesAtScale, safety_factor: float, survival: float) -> float | None:
    from scipy.optimize import brentq

    @cache
    def surplus(log_factor: float) -> float:
        """In normal scores, which are nearly linear in it, so that the search takes few integrals."""
        reliability, failure = chances_at(computable(math.exp(log_factor) / safety_factor, "strength"))
        return max(-_FARTHEST_INDEX, min(_index(reliability, failure), _FARTHEST_INDEX)) - float(ndtri(survival))

    low, high = math.log(LEAST_FACTOR), math.log(GREATEST_FACTOR)
    if not surplus(low) <= 0 <= surplus(high):
        return None
    return math.exp(brentq(surplus, low, high, xtol=1e-9))


def _index(reliability: float, failure: float) -> float:
    return float(-ndtri(failure) if failure < reliability else ndtri(reliability))
