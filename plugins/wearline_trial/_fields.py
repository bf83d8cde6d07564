"""Inputs that several trial methods ask for in the same words."""

import math
from typing import Annotated

from pydantic import Field

from wearline.sdk import Count
from wearline_trial._numbers import MAX_COUNT

Tested = Annotated[Count, Field(ge=1, le=MAX_COUNT, description="How many specimens were tested.")]
Failed = Annotated[Count, Field(ge=0, le=MAX_COUNT, description="How many of them failed.")]
Confidence = Annotated[
    float,
    Field(ge=0.5, lt=1, description="How sure the bound is: 0.7 to 0.8 for prototypes, 0.9 to 0.95 for production."),
]
TwoSided = Annotated[bool, Field(description="Whether the confidence is for both bounds together, not for each alone.")]
ProducerRisk = Annotated[
    float, Field(gt=0, lt=0.5, title="Producer's risk", description="The chance of rejecting an acceptable product.")
]
ConsumerRisk = Annotated[
    float, Field(gt=0, lt=0.5, title="Consumer's risk", description="The chance of accepting a rejectable product.")
]
Name = Annotated[str, Field(max_length=200)]


def one_sided(confidence: float, two_sided: bool) -> float:
    """The confidence of each bound alone."""
    return min((1 + confidence) / 2, math.nextafter(1, 0)) if two_sided else confidence
