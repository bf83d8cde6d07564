"""The reliability that a method reports. It is carried as a logarithm, in which criteria add and no digit is lost."""

import math
from collections.abc import Iterable
from typing import Any

from pydantic import Field
from scipy.special import log_ndtr

from wearline.sdk import Outputs, Refusal, Text

VERY_HIGH = 0.9999


class ReliabilityOutputs(Outputs):
    reliability: float = Field(description="The chance of no failure.")
    failure_probability: float = Field(description="The chance of a failure.")


class IndexOutputs(ReliabilityOutputs):
    safety_factor: float = Field(description="Mean strength over mean load.")
    reliability_index: float = Field(description="The margin in standard deviations; above 0 is good.")


def log_of_indices(*indices: float | None) -> float:
    """ln of the chance that each criterion holds, of those that apply."""
    return sum(float(log_ndtr(index)) for index in indices if index is not None)


def outcome(log_reliability: float, warnings: Iterable[str] = ()) -> dict[str, Any]:
    """The fields of `ReliabilityOutputs`."""
    if math.isnan(log_reliability):
        raise Refusal("inputs", Text("are too large or too small to compute with"))
    reliability, told = math.exp(log_reliability), list(warnings)
    if reliability > VERY_HIGH:
        told.append(Text("Read a reliability above 0.9999 only as very high: real tails are not normal so far out."))
    return {"reliability": reliability, "failure_probability": 0.0 - math.expm1(log_reliability), "warnings": told}
