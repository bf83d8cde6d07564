"""Inputs that several of these methods take."""

from typing import Annotated

from pydantic import Field

MAX_ROWS = 10_000
MAX_COUNT = 1_000_000_000

Positive = Annotated[float, Field(gt=0)]

KneeCycles = Annotated[
    float,
    Field(
        gt=0, description="Cycles to failure at the endurance limit.", json_schema_extra={"section": "Fatigue curve"}
    ),
]
Survival = Annotated[
    float,
    Field(ge=0.5, lt=1, description="The required chance of no failure.", json_schema_extra={"section": "Damage"}),
]
