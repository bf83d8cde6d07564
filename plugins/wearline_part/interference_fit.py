"""Whether a shrunk-on hub slips or yields."""

import math
from bisect import bisect_left
from typing import Literal, Self

from pydantic import Field, model_validator
from scipy.special import ndtr

from wearline.maths import normal_margin
from wearline.sdk import Inputs, Refusal, Text, computable, figure, method, needed
from wearline_part._fields import (
    LOADS,
    MATERIAL,
    PART,
    AtLeastOne,
    Cv,
    NonNegative,
    Positive,
    exactly_one,
    some_scatter,
)
from wearline_part._outcome import ReliabilityOutputs, log_of_indices, outcome

_SMALLEST_MM = 18
_DIAMETERS_MM = (24, 30, 40, 50, 65, 80, 100, 120)
_IT8_UM = (33, 33, 39, 39, 46, 46, 54, 54)
_LOWER_DEVIATIONS_UM = {"H8/u8": (41, 48, 60, 70, 87, 102, 124, 144), "H8/x8": (54, 64, 80, 97, 122, 146, 178, 210)}


class FitInputs(Inputs):
    diameter_mm: Positive = Field(description="Of the seat.", json_schema_extra=PART)
    hub_diameter_mm: Positive = Field(description="Over the outside of the hub.", json_schema_extra=PART)
    length_mm: Positive = Field(description="Of the seat.", json_schema_extra=PART)
    fit: Literal["H8/u8", "H8/x8"] | None = Field(
        None, description="A standard fit, for seats over 18 mm and up to 120 mm.", json_schema_extra=PART
    )
    interference_um: Positive | None = Field(
        None, description="In its place, the mean interference on the diameter.", json_schema_extra=PART
    )
    interference_sd_um: NonNegative | None = Field(
        None,
        description="Needed with it: the measuring error, or √(shaft tolerance² + bore tolerance²)/6.",
        json_schema_extra=PART,
    )
    shaft_rz_um: NonNegative = Field(description="The shaft's roughness Rz.", json_schema_extra=PART)
    hub_rz_um: NonNegative = Field(description="The bore's roughness Rz.", json_schema_extra=PART)
    torque_nm: Positive = Field(description="The working torque.", json_schema_extra=LOADS)
    torque_cv: Cv = Field(description="The scatter of the torque.", json_schema_extra=LOADS)
    modulus_mpa: Positive = Field(210_000, description="Young's modulus of both parts.", json_schema_extra=MATERIAL)
    friction: Positive = Field(0.12, description="The coefficient in the seat.", json_schema_extra=MATERIAL)
    friction_cv: Cv = Field(
        0.1, description="0.08 to 0.125; lowest if the shaft is cooled to fit it.", json_schema_extra=MATERIAL
    )
    relaxation_factor: AtLeastOne = Field(
        1.5, description="The grip when new over the grip after years.", json_schema_extra=MATERIAL
    )
    hub_yield_strength_mpa: Positive = Field(description="The hub's mean yield strength.", json_schema_extra=MATERIAL)
    hub_yield_cv: Cv = Field(0.06, description="The scatter of that strength.", json_schema_extra=MATERIAL)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.hub_diameter_mm <= self.diameter_mm:
            raise Refusal("hub_diameter_mm", Text("must be above diameter_mm"))
        exactly_one(self, "fit", "interference_um")
        if self.fit and not _SMALLEST_MM < self.diameter_mm <= _DIAMETERS_MM[-1]:
            raise Refusal(
                "diameter_mm", Text("must be over 18 and up to 120 for a standard fit; else give interference_um")
            )
        return self


class FitOutputs(ReliabilityOutputs):
    mean_interference_um: float = Field(description="The mean interference on the diameter.")
    pressure_mpa: float = Field(description="The mean pressure in the seat.")
    pressure_cv: float = Field(description="The scatter of the pressure.")
    slip_torque_nm: float = Field(description="The mean torque at which the hub slips.")
    slip_safety_factor: float = Field(description="That over the working torque.")
    slip_index: float = Field(description="The margin against slip, in standard deviations.")
    slip_reliability: float = Field(description="The chance that the hub does not slip.")
    hub_stress_mpa: float = Field(description="The equivalent stress at the hub's bore.")
    hub_index: float = Field(description="The margin against yield, in standard deviations.")
    hub_reliability: float = Field(description="The chance that the hub does not yield.")


@method("part.interference-fit", answers="Will a shrunk-on hub slip or yield?")
def interference_fit(given: FitInputs) -> FitOutputs:
    """Assembly flattens u = 1.2·(shaft Rz + hub Rz) of the interference N. For a seat d by l in a hub D across:

        pressure p = 10⁻³·(N − u)·E·(1 − (d/D)²)/(2d)        its cv = sd of N/(N − u)
        slip torque = 0.5·10⁻³·π·d²·l·p·friction/relaxation factor
        hub stress = 2p/(1 − (d/D)²)

    The slip torque is set against the working torque, and the hub's yield strength against its stress. The
    reliability is the product of the two. For a standard fit N is the shaft's lower deviation, and its sd √2·IT8/6.

    Valid for an elastic hub on a solid shaft of the same material. Nothing in it ages: work it out again at each
    refit, from the measured shaft and bore.

    Traps: the pressure's cv divides by N − u, not by N. A tighter fit helps against slip and harms the hub.
    """
    interference, sd = _interference(given)
    flattened = 1.2 * (given.shaft_rz_um + given.hub_rz_um)
    if round(interference - flattened, 9) <= 0:
        name = "fit" if given.fit else "interference_um"
        raise Refusal(
            name,
            Text("leaves no grip once {flattened} of roughness has been flattened", flattened=figure(flattened, "µm")),
        )
    some_scatter(interference_sd_um=sd, friction_cv=given.friction_cv, torque_cv=given.torque_cv)
    some_scatter(interference_sd_um=sd, hub_yield_cv=given.hub_yield_cv)

    diameter, pressure_cv = given.diameter_mm, sd / (interference - flattened)
    hub_stress = computable(1e-3 * (interference - flattened) * given.modulus_mpa / diameter, "diameter_mm")
    pressure = hub_stress * (1 - (diameter / given.hub_diameter_mm) ** 2) / 2
    grip = 0.5e-3 * math.pi * diameter**2 * given.length_mm * pressure * given.friction
    slip_torque = computable(grip / given.relaxation_factor, "diameter_mm")
    slip_factor = slip_torque / given.torque_nm
    slip_index = normal_margin.index(slip_factor, math.hypot(pressure_cv, given.friction_cv), given.torque_cv)
    hub_index = normal_margin.index(given.hub_yield_strength_mpa / hub_stress, given.hub_yield_cv, pressure_cv)
    return FitOutputs(
        mean_interference_um=interference,
        pressure_mpa=pressure,
        pressure_cv=pressure_cv,
        slip_torque_nm=slip_torque,
        slip_safety_factor=slip_factor,
        slip_index=slip_index,
        slip_reliability=float(ndtr(slip_index)),
        hub_stress_mpa=hub_stress,
        hub_index=hub_index,
        hub_reliability=float(ndtr(hub_index)),
        **outcome(log_of_indices(slip_index, hub_index)),
    )


def _interference(given: FitInputs) -> tuple[float, float]:
    if given.fit is None:
        return given.interference_um or 0.0, needed(given, "interference_sd_um", Text("with interference_um"))
    size = bisect_left(_DIAMETERS_MM, given.diameter_mm)
    return _LOWER_DEVIATIONS_UM[given.fit][size], math.sqrt(2) * _IT8_UM[size] / 6
