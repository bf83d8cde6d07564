"""What an owner lays down for all walls."""

from pydantic import Field

from wearline.sdk import Settings


class VesselSettings(Settings):
    max_interval_years: float | None = Field(
        None,
        gt=0,
        title="Longest interval between thickness inspections",
        description="The owner's or regulator's limit for every wall. A shorter one, from its code or its nameplate, "
        "still holds.",
    )
