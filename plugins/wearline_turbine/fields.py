"""Inputs that mean the same wherever a fatigue curve or a damage sum is used."""

from typing import Annotated

from pydantic import Field

from wearline.sdk import Refusal
from wearline.sdk._bundled.maths import sn_curve

MAX_ROWS = 10_000
MAX_COUNT = 1_000_000_000

Positive = Annotated[float, Field(gt=0)]

EnduranceLimit = Annotated[
    float | None,
    Field(
        gt=0,
        description="The part's own median fatigue strength at the knee, as an amplitude.",
        json_schema_extra={"section": "Fatigue curve"},
    ),
]
FatigueExponent = Annotated[
    float | None,
    Field(
        ge=1,
        description="m in stress^m × cycles = constant: 4 to 20, and 4 to 6 for a notched part.",
        json_schema_extra={"section": "Fatigue curve"},
    ),
]
_KNEE = Field(
    gt=0, description="Cycles to failure at the endurance limit.", json_schema_extra={"section": "Fatigue curve"}
)
KneeCycles = Annotated[float, _KNEE]
OptionalKneeCycles = Annotated[float | None, _KNEE]
AfterKnee = Annotated[
    sn_curve.AfterKnee,
    Field(
        description="The curve below the endurance limit: a second slope for alloy steels and titanium, the same "
        "slope for superalloys and light alloys or to be cautious, no damage for carbon steels.",
        json_schema_extra={"section": "Fatigue curve"},
    ),
]
ExponentAfterKnee = Annotated[
    float | None,
    Field(
        gt=0,
        description="The exponent of the second slope, at least m. Left blank, it is 2m − 1.",
        json_schema_extra={"section": "Fatigue curve", "when": {"after_knee": ["second-slope"]}},
    ),
]
TensileStrength = Annotated[
    float | None,
    Field(
        gt=0,
        description="Ultimate strength, with which Goodman's rule allows for a tensile mean stress.",
        json_schema_extra={"section": "Fatigue curve"},
    ),
]
PriorDamage = Annotated[
    float,
    Field(ge=0, description="The damage sum from before this running.", json_schema_extra={"section": "Damage"}),
]
DamageLimit = Annotated[
    float,
    Field(
        gt=0,
        description="The median damage sum at failure. Depart from 1 only where tests of like parts show it.",
        json_schema_extra={"section": "Damage"},
    ),
]
LifeLogSd = Annotated[
    float | None,
    Field(
        ge=0,
        title="Scatter of life",
        description="The sd of the natural logarithm of life; 0 for a minimum or design curve. Left blank, it is a "
        "typical 0.691 with a curve, and 0 for lives that the maker declares.",
        json_schema_extra={"section": "Damage"},
    ),
]
Survival = Annotated[
    float,
    Field(ge=0.5, lt=1, description="The required chance of no failure.", json_schema_extra={"section": "Damage"}),
]


def check_second_slope(exponent: float | None, after_knee: sn_curve.AfterKnee, second: float | None) -> None:
    if after_knee == "second-slope" and exponent is not None and second is not None and second < exponent:
        raise Refusal("exponent_after_knee", f"should be at least the fatigue exponent, {exponent:g}")
