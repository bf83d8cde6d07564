"""Kinds of input that recur, and the checks that go with them."""

import math
from typing import Annotated

from pydantic import Field
from pydantic.config import JsonDict

from wearline.sdk import Inputs, Refusal

Positive = Annotated[float, Field(gt=0)]
NonNegative = Annotated[float, Field(ge=0)]
AtLeastOne = Annotated[float, Field(ge=1)]
Share = Annotated[float, Field(gt=0, le=1)]
Cv = Annotated[float, Field(ge=0, le=0.5)]
PositiveCv = Annotated[float, Field(gt=0, le=0.5)]

PART: JsonDict = {"section": "The part"}
LOADS: JsonDict = {"section": "Loads"}
MATERIAL: JsonDict = {"section": "Material"}
SCATTER: JsonDict = {"section": "Scatter"}
CURVE: JsonDict = {"section": "Fatigue curve"}
LIFE: JsonDict = {"section": "Life"}


def needed(given: Inputs, name: str, reason: str) -> float:
    """The value of an optional input that this case cannot do without. `reason` goes on from "is required"."""
    value: float | None = getattr(given, name)
    if value is None:
        raise Refusal(name, f"is required {reason}")
    return value


def all_or_none(given: Inputs, *names: str) -> list[float] | None:
    present = next((name for name in names if getattr(given, name) is not None), None)
    return [needed(given, name, f"with {present}") for name in names] if present else None


def exactly_one(given: Inputs, first: str, second: str) -> None:
    if (getattr(given, first) is None) == (getattr(given, second) is None):
        raise Refusal(first, f"give either {first} or {second}")


def some_scatter(**sources: float) -> None:
    """Refuse an index whose every source of scatter is zero."""
    if not any(sources.values()):
        first, *others = sources
        raise Refusal(first, f"nothing scatters, so there is no probability: raise it, or {' or '.join(others)}")


def computable(value: float, name: str) -> float:
    """A positive result that has neither overflowed nor underflowed; otherwise the input `name` is refused."""
    if not 0 < value < math.inf:
        raise Refusal(name, "is too large or too small, beside the other inputs, to compute with")
    return value
