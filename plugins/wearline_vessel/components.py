"""The shapes that hold pressure: their design data, and each code's formula in one common form."""

import math
from dataclasses import dataclass
from typing import Literal, get_args

from pydantic import Field

from wearline.sdk import Inputs, Refusal, Text, exceeds, figure, needed
from wearline_vessel._fields import when
from wearline_vessel._numbers import finite

Component = Literal[
    "asme-cylinder",
    "asme-sphere",
    "asme-ellipsoidal-head",
    "asme-torispherical-head",
    "b31.3-pipe",
    "gost-cylinder",
    "gost-head",
    "gost-pipe",
    "api-653-course",
]
COMPONENTS = get_args(Component)
FORMULA_NAMES = {
    "asme-cylinder": Text("an ASME cylinder"),
    "asme-sphere": Text("an ASME sphere"),
    "asme-ellipsoidal-head": Text("an ASME ellipsoidal head"),
    "asme-torispherical-head": Text("an ASME torispherical head"),
    "b31.3-pipe": Text("a B31.3 pipe"),
    "gost-cylinder": Text("a GOST cylinder"),
    "gost-head": Text("a GOST head"),
    "gost-pipe": Text("a GOST pipe"),
    "api-653-course": Text("an API 653 tank course"),
}
TANK = "api-653-course"
PIPES = ("b31.3-pipe", "gost-pipe")
DISHED_HEADS = ("asme-ellipsoidal-head", "asme-torispherical-head", "gost-head")


class ThicknessInputs(Inputs):
    component: Component = Field(description="The shape, and the code that it was built to.")
    pressure_mpa: float | None = Field(
        None,
        ge=0,
        description="The design gauge pressure at the top.",
        json_schema_extra=when("component", *(one for one in COMPONENTS if one != TANK)),
    )
    liquid_head_m: float = Field(0, ge=0, description="The height of liquid above the part's lowest point.")
    specific_gravity: float = Field(1, gt=0, description="The liquid's density over that of water.")
    inside_diameter_mm: float | None = Field(
        None,
        gt=0,
        description="The inside diameter, as corroded.",
        json_schema_extra=when("component", *(one for one in COMPONENTS if one not in PIPES)),
    )
    outside_diameter_mm: float | None = Field(
        None, gt=0, description="The pipe's outside diameter.", json_schema_extra=when("component", *PIPES)
    )
    allowable_stress_mpa: float = Field(gt=0, description="At design temperature, from the same code as the formula.")
    joint_efficiency: float = Field(
        gt=0, le=1, description="The weld's strength over the plate's; for a cylinder, of the lengthwise seam."
    )
    girth_joint_efficiency: float | None = Field(
        None,
        gt=0,
        le=1,
        description="The same for the girth seams, if it differs.",
        json_schema_extra=when("component", "asme-cylinder"),
    )
    head_depth_mm: float | None = Field(
        None,
        gt=0,
        description="The inside depth, less the straight flange; if blank, a quarter of the diameter.",
        json_schema_extra=when("component", "asme-ellipsoidal-head", "gost-head"),
    )
    crown_radius_mm: float | None = Field(
        None,
        gt=0,
        description="The crown's inside radius; if blank, equal to the diameter.",
        json_schema_extra=when("component", "asme-torispherical-head"),
    )
    knuckle_radius_mm: float | None = Field(
        None,
        gt=0,
        description="The knuckle's inside radius; if blank, 6 % of the crown's.",
        json_schema_extra=when("component", "asme-torispherical-head"),
    )
    y_coefficient: float = Field(
        0.4,
        ge=0,
        le=0.7,
        description=(
            "0.4 for ductile metals up to 482 °C. Ferritic steel: 0.5 at 510 °C, 0.7 from 538 °C. "
            "Austenitic steel: 0.4 up to 566 °C, 0.5 at 593 °C, 0.7 from 621 °C. Grey iron: 0."
        ),
        json_schema_extra=when("component", "b31.3-pipe"),
    )
    weld_strength_factor: float = Field(
        1,
        gt=0,
        le=1,
        description="W, the loss of a weld's strength in hot service.",
        json_schema_extra=when("component", "b31.3-pipe"),
    )
    structural_minimum_mm: float | None = Field(
        None, ge=0, description="The least wall for weight, stiffness and handling. A pipe must have one."
    )
    corrosion_allowance_mm: float = Field(0, ge=0, description="The loss still to come.")
    thickness_mm: float | None = Field(None, gt=0, description="The wall there is, to find what it may carry.")


@dataclass(frozen=True, slots=True)
class Membrane:
    """One direction of stress: t = P·A/(S·e − B·P)."""

    a: float
    b: float
    efficiency: float

    def thickness(self, pressure: float, allowable_stress: float) -> float:
        reserve = allowable_stress * self.efficiency - self.b * pressure
        return finite(pressure * self.a / reserve) if exceeds(reserve, 0) else math.inf

    def pressure(self, wall: float, allowable_stress: float) -> float:
        return finite(allowable_stress * self.efficiency * wall / (self.a + self.b * wall))

    def stress(self, pressure: float, wall: float) -> float:
        return finite(pressure * (self.a + self.b * wall) / (wall * self.efficiency))


@dataclass(frozen=True, slots=True)
class Formula:
    """A component's directions of stress, and the bounds within which its wall counts as thin."""

    membranes: tuple[Membrane, ...]
    highest_pressure: float = math.inf
    thickest_wall: float = math.inf

    def holds_for(self, pressure: float, wall: float) -> bool:
        return (
            math.isfinite(wall)
            and not exceeds(pressure, self.highest_pressure)
            and not exceeds(wall, self.thickest_wall)
        )


def diameter_of(given: ThicknessInputs) -> float:
    name = "outside_diameter_mm" if given.component in PIPES else "inside_diameter_mm"
    return needed(given, name, Text("for {component}", component=given.component))


def formula_for(given: ThicknessInputs, diameter: float) -> Formula:
    """For every component but the tank course, which has a rule of its own."""
    radius, joint = diameter / 2, given.joint_efficiency
    strength = given.allowable_stress_mpa * joint
    match given.component:
        case "asme-cylinder":
            lengthwise = Membrane(diameter / 4, -0.2, given.girth_joint_efficiency or joint)
            return Formula((Membrane(radius, 0.6, joint), lengthwise), highest_pressure=0.385 * strength)
        case "b31.3-pipe":
            hoop = Membrane(radius, -given.y_coefficient, joint * given.weld_strength_factor)
            return Formula((hoop,), highest_pressure=0.385 * strength, thickest_wall=diameter / 6)
        case "gost-cylinder":
            share = 0.3 if exceeds(200, diameter) else 0.1
            return Formula((Membrane(radius, 0.5, joint),), thickest_wall=share * diameter)
        case "gost-head":
            depth = _head_depth(given, diameter, shallowest=diameter / 5)
            return Formula((Membrane(diameter**2 / (8 * depth), 0.25, joint),), thickest_wall=0.1 * diameter)
        case "gost-pipe":
            return Formula((Membrane(radius, -0.5, joint),), thickest_wall=0.25 * diameter)
        case _:
            return Formula((Membrane(_asme_head_span(given, diameter), 0.1, joint),), highest_pressure=0.665 * strength)


def _asme_head_span(given: ThicknessInputs, diameter: float) -> float:
    if given.component == "asme-sphere":
        return diameter / 4
    if given.component == "asme-ellipsoidal-head":
        depth = _head_depth(given, diameter, shallowest=diameter / 6)
        return (2 + (diameter / (2 * depth)) ** 2) / 6 * diameter / 2
    crown = given.crown_radius_mm or diameter
    knuckle = given.knuckle_radius_mm or 0.06 * crown
    if exceeds(diameter / 2, crown):
        raise Refusal("crown_radius_mm", Text("must be at least half the diameter"))
    if exceeds(0.06 * crown, knuckle) or exceeds(knuckle, diameter / 2):
        raise Refusal("knuckle_radius_mm", Text("must lie between 6 % of crown_radius_mm and half the diameter"))
    return (3 + math.sqrt(crown / knuckle)) / 4 * crown / 2


def _head_depth(given: ThicknessInputs, diameter: float, shallowest: float) -> float:
    depth = given.head_depth_mm or diameter / 4
    if exceeds(shallowest, depth) or exceeds(depth, diameter / 2):
        low, high = (figure(bound, "mm", digits=6) for bound in (shallowest, diameter / 2))
        raise Refusal("head_depth_mm", Text("must lie between {low} and {high} for this diameter", low=low, high=high))
    return depth
