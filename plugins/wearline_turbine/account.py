"""What the methods that sum damage have in common."""

from pydantic import Field

from wearline.sdk import Outputs, Text

SPENT_WARNING = Text("The damage has reached its limit: the life is used up.")


class AccountOutputs(Outputs):
    damage_used: float = Field(description="The damage sum D, earlier damage included.")
    life_used: float = Field(description="D as a share of the damage limit.")
    life_margin: float = Field(description="The damage limit over D; none while there is no damage.")
    reliability_at_age: float | None = Field(
        description="The chance that a new part would have lasted until now; none without scatter."
    )
