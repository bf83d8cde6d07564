"""Kinds of input that recur, and the checks that go with them."""

from typing import Annotated

from pydantic import Field
from pydantic.config import JsonDict

from wearline.sdk import Inputs, Refusal, Text

Positive = Annotated[float, Field(gt=0)]
NonNegative = Annotated[float, Field(ge=0)]
AtLeastOne = Annotated[float, Field(ge=1)]
Share = Annotated[float, Field(gt=0, le=1)]
Cv = Annotated[float, Field(ge=0, le=0.5)]
PositiveCv = Annotated[float, Field(gt=0, le=0.5)]

PART: JsonDict = {"section": Text("The part")}
LOADS: JsonDict = {"section": Text("Loads")}
MATERIAL: JsonDict = {"section": Text("Material")}
SCATTER: JsonDict = {"section": Text("Scatter")}
CURVE: JsonDict = {"section": Text("Fatigue curve")}
LIFE: JsonDict = {"section": Text("Life")}


def exactly_one(given: Inputs, first: str, second: str) -> None:
    if (getattr(given, first) is None) == (getattr(given, second) is None):
        raise Refusal(first, Text("give either {first} or {second}", first=first, second=second))


def some_scatter(**sources: float) -> None:
    """Refuse an index whose every source of scatter is zero."""
    if not any(sources.values()):
        first, *others = sources
        raise Refusal(
            first,
            Text(
                "nothing scatters, so there is no probability: raise it, or {others}", others=Text(" or ").join(others)
            ),
        )
