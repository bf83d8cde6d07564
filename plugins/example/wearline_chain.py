"""A roller chain stretches as its pins wear, and is replaced at a set share of its length."""

from pydantic import Field

from wearline import sdk


class Nameplate(sdk.Inputs):
    new_length_mm: float = Field(gt=0, description="The length of the measured links when new.")
    allowed_stretch: float = Field(0.03, gt=0, le=0.1, description="As a share of that length.")


class RollerChain(sdk.PartType[Nameplate]):
    id = "roller-chain"
    name = "Roller chain"
    description = "A drive chain, measured over the same number of links each time."
    parameters = Nameplate
    points = (sdk.PointTemplate(name="length", unit="mm", direction="up"),)

    def assess_one(self, history: sdk.History[Nameplate]) -> sdk.Assessment:
        new, series = history.parameters.new_length_mm, history.point("length")
        if not series or not series.values or max(series.latest) <= new or series.ages[-1] <= 0:
            return sdk.Assessment.unknown("Measure the length once the chain has run and stretched.")
        limit, age = new * (1 + history.parameters.allowed_stretch), series.ages[-1]
        life = age * (limit - new) / (max(series.latest) - new)
        forecast = sdk.Forecast.median("Stretch", life, point="length", limit=limit, measured_at=age)
        working = f"At its pace since new, it is {limit:g} mm long at {sdk.figure(life, history.age_unit)}."
        return sdk.Assessment(forecasts=[forecast], steps=[sdk.Step("Stretch", working)])


@sdk.hookimpl
def wearline_part_types() -> list[RollerChain]:
    return [RollerChain()]
