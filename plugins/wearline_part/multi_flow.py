"""Several like parts that share one load."""

import math
from typing import Annotated, Literal

import numpy as np
from pydantic import Field
from scipy.special import log_ndtr, ndtri_exp

from wearline.maths import normal_margin
from wearline.sdk import Count, Inputs, Text, method
from wearline_part._fields import Cv, Positive, PositiveCv, Share
from wearline_part._margins import Independent, Margin, SharedLoad
from wearline_part._outcome import ReliabilityOutputs, outcome

GREATEST_RAISE = 100
_FAR_TAIL_INDEX = 30

Pairing = Annotated[
    Literal["independent", "worst"],
    Field(description="Strengths and loads pair up by chance, or the weakest part takes the greatest load."),
]


class MultiFlowInputs(Inputs):
    flows: Count = Field(ge=1, le=100, description="The number of paths that share the load.")
    safety_factor: Positive = Field(description="Mean strength over mean load, for one path.")
    strength_cv: PositiveCv = Field(description="The scatter of strength between paths.")
    load_cv: Cv = Field(description="The scatter of load between paths; 0 if a floating member evens it out.")
    pairing: Pairing = "independent"
    common_reliability: Share = Field(1, description="Of the parts that all paths share, such as the shafts.")


class MultiFlowOutputs(ReliabilityOutputs):
    single_flow_reliability: float = Field(description="The reliability of one path.")
    flows_reliability: float = Field(description="The chance that every path holds.")
    equal_safety_factor: float | None = Field(
        description="The safety factor that makes all the paths as reliable as one is now; empty if none does."
    )


def flows_margin(flows: int, strength_cv: float, load_cv: float, pairing: Pairing) -> Margin:
    if pairing == "worst" and flows > 1 and load_cv:
        return SharedLoad(strength_cv, load_cv, count=flows)
    return Independent(strength_cv, load_cv, flows)


def equal_safety_factor(margin: Margin, factor: float) -> float | None:
    """The safety factor at which all the paths together are as reliable as one is at `factor`."""
    if margin.count == 1:
        return factor
    index = normal_margin.index(factor, margin.strength_cv, margin.load_cv)
    if math.isinf(log_ndtr(-abs(index))):
        return factor
    if index > _FAR_TAIL_INDEX:
        # The reliability rounds to 1 here, but failures are so rare that their chances simply add.
        chances = margin.count ** (2 if isinstance(margin, SharedLoad) else 1)
        target = -float(ndtri_exp(log_ndtr(-index) - math.log(chances)))
        equal = normal_margin.factor_at_index(target, margin.strength_cv, margin.load_cv)
    else:
        equal = float(margin.factors_at(np.array([log_ndtr(index)]))[0])
    return max(equal, factor) if equal / GREATEST_RAISE <= factor else None


@method("part.multi-flow", answers="Like parts sharing one load")
def multi_flow(given: MultiFlowInputs) -> MultiFlowOutputs:
    """Any one of j paths stops the drive. With safety factor n, strength cv a and load cv b:

        one path:     R₁ = Φ((n − 1)/√(n²a² + b²))
        independent:  R = R₁^j
        worst:        R = ∫ φ(x)·j·Φ(x)^(j−1)·Φ((n − 1 − b·x)/(n·a))^j dx

    The worst pairing sets the weakest of j strengths against the greatest of j loads, and is a lower bound. The equal
    safety factor brings R up to today's R₁; it is sought up to 100·n.

    Valid for planets, parallel trains, strands or discs whose loads differ through errors of size. If all feel the
    very same load, use system.common-load. For an ageing part give its safety factor times its life factor.

    Traps: for reliability these paths are in series, not redundant. That their loads have a fixed sum is ignored,
    which matters with two or three.
    """
    factor, margin = given.safety_factor, flows_margin(given.flows, given.strength_cv, given.load_cv, given.pairing)
    log_flows = margin.log_reliability(factor)
    warnings = []
    if given.flows in (2, 3) and given.load_cv:
        warnings.append(Text("With so few paths it matters that their loads have a fixed sum, which is ignored here."))
    return MultiFlowOutputs(
        single_flow_reliability=math.exp(Independent(given.strength_cv, given.load_cv).log_reliability(factor)),
        flows_reliability=math.exp(log_flows),
        equal_safety_factor=equal_safety_factor(margin, factor),
        **outcome(log_flows + math.log(given.common_reliability), warnings),
    )
