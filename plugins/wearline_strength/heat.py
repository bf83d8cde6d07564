"""The chance that a closed gearbox stays under its temperature limit."""

import math
from typing import Self

from pydantic import Field, model_validator
from pydantic.config import JsonDict

from wearline.sdk import Inputs, Refusal, Text, computable, method
from wearline_strength._margin import MarginOutputs, Scatter, Survival

_POWER: JsonDict = {"section": Text("Power")}
_COOLING: JsonDict = {"section": Text("Cooling")}
_LIMIT: JsonDict = {"section": Text("Temperatures")}


class PowerStep(Inputs):
    power_kw: float = Field(ge=0, description="The input power during this step.")
    duration: float = Field(gt=0, description="How long it lasts, in any one unit.")


class HeatInputs(Inputs):
    power_kw: float | None = Field(None, gt=0, description="A steady input power.", json_schema_extra=_POWER)
    power_steps: list[PowerStep] | None = Field(
        None,
        min_length=1,
        max_length=10_000,
        description="In its place, the steps of a short cycle that repeats.",
        json_schema_extra=_POWER,
    )
    power_cv: float = Field(0.1, ge=0, description="The scatter of the power.", json_schema_extra=_POWER)
    efficiency: float = Field(gt=0, lt=1, description="Output power over input power.", json_schema_extra=_POWER)
    efficiency_sd: float = Field(0, ge=0, description="The scatter of the efficiency.", json_schema_extra=_POWER)
    area_m2: float = Field(gt=0, description="The area of housing that the air cools.", json_schema_extra=_COOLING)
    base_share: float = Field(
        0, ge=0, le=1, description="Heat lost through the base, over that lost to air.", json_schema_extra=_COOLING
    )
    heat_transfer_w_m2k: float = Field(
        gt=0,
        description="5 to 7 in still air; 14 to 18 beside blown surfaces or plain shafts; 29 to 35 with flanged "
        "shafts; fanned by pulleys, 60 to 70 from 500 rpm, 70 to 90 from 1000 rpm and 90 to 120 from 2000 rpm. "
        "Average mixed surfaces by area.",
        json_schema_extra=_COOLING,
    )
    heat_transfer_cv: float = Field(
        0.04, ge=0, description="Its scatter: 0.055 in still air, else 0.026 to 0.048.", json_schema_extra=_COOLING
    )
    ambient_c: float = Field(20, description="The mean temperature of the air.", json_schema_extra=_LIMIT)
    ambient_sd_c: float = Field(0, ge=0, description="The scatter of the air's temperature.", json_schema_extra=_LIMIT)
    limit_c: float = Field(description="The highest temperature allowed.", json_schema_extra=_LIMIT)
    limit_sd_c: float = Field(0, ge=0, description="The doubt about that limit.", json_schema_extra=_LIMIT)
    survival: Survival = Field(0.9, json_schema_extra=_LIMIT)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.power_kw is None) == (self.power_steps is None):
            raise Refusal("power_kw", Text("give either power_kw or power_steps"))
        if self.power_steps and not any(step.power_kw for step in self.power_steps):
            raise Refusal("power_steps", Text("at least one step must have some power"))
        if self.limit_c <= self.ambient_c:
            raise Refusal("limit_c", Text("must be above ambient_c"))
        return self


class HeatOutputs(MarginOutputs):
    mean_power_kw: float = Field(description="The input power, averaged over the cycle.")
    rise_c: float = Field(description="The mean rise over the air's temperature.")
    rise_cv: float = Field(description="Its scatter.")
    temperature_c: float = Field(description="The mean temperature reached.")
    allowable_power_kw: float = Field(description="The mean power that just gives the survival.")


@method("strength.heat", answers="Will a gearbox stay cool enough?")
def heat(given: HeatInputs) -> HeatOutputs:
    """The housing warms until it sheds as much as the gears lose. With power P in kW and efficiency η:

        rise = 1000·P·(1 − η)/(heat transfer·area·(1 + base share))
        b = √(power_cv² + (efficiency_sd/(1 − η))² + heat_transfer_cv²)
        n = (limit − ambient)/rise        a = √(ambient_sd² + limit_sd²)/(limit − ambient)
        reliability = Φ((n − 1)/√(n²a² + b²))

    The allowable power brings n to the factor that just gives the required survival.

    Valid for a closed housing cooled by air, at a steady temperature. A cycle of steps must be short beside the time
    that the housing takes to warm. A measured rise well above this one suggests fouling or extra friction.

    Traps: it is the loss that scatters, so 0.01 on an efficiency of 0.95 is a fifth of the heat. The safety factor
    compares rises, not temperatures in °C, whose ratio would depend on where the scale has its zero.
    """
    power = given.power_kw or _mean_power(given.power_steps or [])
    loss = 1 - given.efficiency
    shed_per_degree = given.heat_transfer_w_m2k * given.area_m2 * (1 + given.base_share)
    rise = computable(1000 * power * loss / shed_per_degree, "power_kw")
    allowed_rise = computable(given.limit_c - given.ambient_c, "limit_c")
    safety_factor = computable(allowed_rise / rise, "power_kw")
    scatter = Scatter.of(
        math.hypot(given.ambient_sd_c, given.limit_sd_c) / allowed_rise,
        math.hypot(given.power_cv, given.efficiency_sd / loss, given.heat_transfer_cv),
        given.survival,
        sources=("power_cv", "efficiency_sd", "heat_transfer_cv", "ambient_sd_c", "limit_sd_c"),
    )
    warnings = scatter.warnings()
    if given.power_steps:
        warnings.append(Text("The mean power holds only if the cycle is short beside the housing's warm-up time."))
    return HeatOutputs(
        mean_power_kw=power,
        rise_c=rise,
        rise_cv=scatter.demand_cv,
        temperature_c=given.ambient_c + rise,
        **scatter.outputs(safety_factor),
        allowable_power_kw=power * (safety_factor / scatter.required_factor),
        warnings=warnings,
    )


def _mean_power(steps: list[PowerStep]) -> float:
    return sum(step.power_kw * step.duration for step in steps) / sum(step.duration for step in steps)
