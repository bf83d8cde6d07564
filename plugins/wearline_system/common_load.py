"""Series elements under one random load."""

import math

import numpy as np
from pydantic import Field

from wearline.maths import conditional_life, interference
from wearline.sdk import Count, Inputs, Outputs, Text, method
from wearline.sdk.distributions import Distribution
from wearline_system._items import MAX_COUNT, Named, Survival, require_unique
from wearline_system.decision_diagram import Floats


class Element(Named):
    strength: Distribution = Field(description="How its strength varies, in the unit of the load.")
    count: Count = Field(1, ge=1, le=MAX_COUNT, description="How many there are, each with a strength of its own.")


class CommonLoadInputs(Inputs):
    load: Distribution = Field(description="How the load varies from one machine to another.")
    elements: list[Element] = Field(min_length=1, max_length=200, description="The elements that all bear it.")
    fixed_load: float | None = Field(None, description="A known load to check as well.")
    survival: Survival = 0.9


class CommonLoadOutputs(Outputs):
    reliability: float = Field(description="The chance that every element bears the load.")
    failure_probability: float = Field(description="The chance that one or more do not.")
    element_reliabilities: list[float] = Field(description="The reliability of one element of each row, taken alone.")
    independent_reliability: float = Field(description="The product over all elements: a lower bound.")
    median_strength: float | None = Field(description="The load that half of such systems bear.")
    strength_at_survival: float | None = Field(description="The load that the required share of them bear.")
    reliability_at_load: float | None = Field(description="The chance of bearing the known load.")


@method("system.common-load", answers="Series elements under one random load")
def common_load(given: CommonLoadInputs) -> CommonLoadOutputs:
    """All the elements bear a load x with the chance W(x) = Π P(strength > x)^count. The reliability is the mean of
    W over the load's distribution, summed on a fine grid of normal scores. The system's median strength solves
    W(x) = 0.5, and its strength at the survival W(x) = survival; either is 0 if it would be negative.

    Valid where one machine's elements all feel the same load, once, and their strengths are independent. It knows
    nothing of time. With only safety factors to hand, give the load a mean of 1, and each strength its factor.

    Traps: multiplying the elements' reliabilities gives each a load of its own, and understates the whole. A normal
    law fitted to the system's strength, or a check at the mean load plus three deviations, can be far out.
    """
    require_unique(given.elements, "elements")
    strengths = [(element.strength.law, element.count) for element in given.elements]

    def log_bearing(loads: Floats) -> Floats:
        with np.errstate(over="ignore"):
            return sum((count * law.log_sf(loads) for law, count in strengths), np.zeros(len(loads)))

    loads = interference.at_scores(given.load.law)
    whole = _over_load(log_bearing(loads))
    alone = [_over_load(law.log_sf(loads)) for law, _ in strengths]
    median, at_survival = conditional_life.lives(log_bearing, np.log([0.5, given.survival])).tolist()
    fixed = None if given.fixed_load is None else math.exp(log_bearing(np.array([given.fixed_load]))[0])
    thin = Text("A failure probability below one in a million rests on tails of the laws that data seldom support.")
    return CommonLoadOutputs(
        reliability=whole.reliability,
        failure_probability=whole.failure_probability,
        element_reliabilities=[one.reliability for one in alone],
        independent_reliability=math.prod(
            math.exp(count * math.log1p(-fails)) if fails < 0.5 else holds**count
            for (holds, fails), (_, count) in zip(alone, strengths, strict=True)
        ),
        median_strength=median,
        strength_at_survival=at_survival,
        reliability_at_load=fixed,
        warnings=[thin] if whole.failure_probability < 1e-6 else [],
    )


def _over_load(log_bearing: Floats) -> interference.Chances:
    return interference.Chances(
        interference.expect(np.exp(log_bearing)), interference.expect(0.0 - np.expm1(log_bearing))
    )
