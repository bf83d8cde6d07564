"""What the methods that sum damage have in common."""

from pydantic import Field

from wearline.sdk import Outputs
from wearline.sdk._bundled.maths import damage

LOW_CYCLE_WARNING = (
    "The curve gives under 10,000 cycles at one of the stresses. That is low-cycle fatigue, where the curve does not "
    "hold: use the maker's cyclic life."
)
SPENT_WARNING = "The damage has reached its limit: the life is used up."


class AccountOutputs(Outputs):
    damage_used: float = Field(description="The damage sum D, earlier damage included.")
    life_used: float = Field(description="D as a share of the damage limit.")
    life_margin: float = Field(description="The damage limit over D; none while there is no damage.")
    reliability_at_age: float | None = Field(
        description="The chance that a new part would have lasted until now; none without scatter."
    )


def scatter_of_curve(life_log_sd: float | None) -> tuple[float, list[str]]:
    """The scatter to use with a material's curve, and what to say about it."""
    if life_log_sd is None:
        typical = damage.TYPICAL_LIFE_LOG_SD
        return typical, [f"No scatter of life was given, so a typical {typical} is assumed. Yours may be greater."]
    if life_log_sd == 0:
        return 0.0, ["With no scatter the life is a median, which half of parts miss, unless the curve is a minimum."]
    return life_log_sd, []
