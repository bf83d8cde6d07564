"""The inputs that the wear methods and part types share."""

from typing import Annotated, Literal

from pydantic import Field

from wearline.sdk import Text

EXPONENT_HELP = Text(
    "Wear grows as age to this power: 1 is a steady rate, 1 to 1.5 is usual for rubbing pairs, 1.4 for track pins."
)

GrowthExponent = Annotated[float, Field(ge=0.2, le=5, description=EXPONENT_HELP)]
WearLimit = Annotated[
    float, Field(gt=0, description="The most wear allowed, on the diameter or the radius as the wear is measured.")
]
Surface = Annotated[
    Literal["outer", "inner"], Field(description="An outer surface shrinks, as a pin does; an inner one grows.")
]
ShareSurviving = Annotated[float, Field(ge=0.5, lt=1, description="The share of the parts that must not be worn out.")]
SamplingAllowance = Annotated[
    bool, Field(description="Allow for the error of measuring only a few parts. Off is the textbook's form.")
]
