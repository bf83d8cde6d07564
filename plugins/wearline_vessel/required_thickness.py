"""The least wall for internal pressure, and what a given wall may carry."""

from dataclasses import dataclass

from pydantic import Field

from wearline.sdk import Outputs, Refusal, Text, exceeds, method, needed, reaches
from wearline_vessel._numbers import finite
from wearline_vessel.components import DISHED_HEADS, PIPES, TANK, ThicknessInputs, diameter_of, formula_for

_WATER_MPA_PER_M = 0.00980665
_ONE_FOOT_M = 0.3
_WIDEST_TANK_MM = 61_000
_LEAST_TANK_WALL_MM = 2.54
_LEAST_VESSEL_WALL_MM = 1.5


class ThicknessOutputs(Outputs):
    pressure_thickness_mm: float = Field(description="The wall that the formula asks for.")
    minimum_thickness_mm: float = Field(description="That wall, or the structural or code minimum if greater.")
    required_thickness_mm: float = Field(description="The minimum plus the corrosion allowance.")
    adequate: bool | None = Field(description="Whether the wall, less the allowance, is at least the minimum.")
    stress_mpa: float | None = Field(description="The membrane stress in that wall, over the joint efficiency.")
    allowable_pressure_mpa: float | None = Field(description="The pressure at the top that this wall may carry.")
    allowable_liquid_head_m: float | None = Field(description="For a tank, the liquid height that it may carry.")


@dataclass(frozen=True, slots=True)
class _Rating:
    thickness: float
    stress: float | None = None
    pressure: float | None = None
    liquid_head: float | None = None
    beyond_formula: bool = False


@method("vessel.required-thickness", answers="Least wall and allowable pressure")
def required_thickness(given: ThicknessInputs) -> ThicknessOutputs:
    """The thin-wall formulas of ASME VIII-1, ASME B31.3, GOST 34233.2, GOST 32388 and API 653.

    P is the design pressure plus the static head, 0.00980665 · G · H. With allowable stress S, joint efficiency e
    and w the wall less the corrosion allowance:

        t = P·A / (S·e − B·P)
        allowable pressure = S·e·w / (A + B·w) − static head
        stress = P·(A + B·w) / (w·e)

        ASME cylinder, hoop         A = D/2                          B = 0.6
        ASME cylinder, lengthwise   A = D/4                          B = −0.2   (the worse of the two counts)
        ASME sphere                 A = D/4                          B = 0.1
        ASME ellipsoidal head       A = D·(2 + (D/2h)²)/12           B = 0.1
        ASME torispherical head     A = L·(3 + √(L/r))/8             B = 0.1
        B31.3 pipe                  A = D₀/2                         B = −Y     (e includes W)
        GOST cylinder               A = D/2                          B = 0.5
        GOST head                   A = D²/(8h)                      B = 0.25
        GOST pipe                   A = D₀/2                         B = −0.5

    A tank course follows the one-foot method, t = 4.9 · D · G · (H − 0.3) / (S·e), with D and H in metres. The
    minimum is never under the structural minimum, 2.54 mm for a tank, or 1.5 mm for a cylinder, sphere or head.

    Valid for thin walls under internal pressure: P up to 0.385·S·E for an ASME cylinder or pipe, 0.665·S·E for an
    ASME sphere or head; t up to D₀/6 for a B31.3 pipe, D₀/4 for a GOST pipe, D/10 for a GOST head or cylinder (0.3·D
    for a cylinder under 200 mm); tanks up to 61 m across. Vacuum, openings, flanges, cones, bends, wind and weight
    are not checked. It supports an authorised inspector's decision and does not replace the code.

    Traps: give wall thinning the minimum, since the required thickness would count the allowance twice. Take S from
    the same code as the formula, add the inside loss to D yourself, and take no mill tolerance off a measured wall.
    The allowable pressure and head ignore the structural minimum and the tank's height: read them with "adequate",
    and never as leave to go beyond the nameplate.
    """
    diameter = diameter_of(given)
    floor = _floor(given)
    wall = _corroded_wall(given, diameter)
    rating = (_rate_tank if given.component == TANK else _rate_under_pressure)(given, diameter, wall)
    minimum = max(rating.thickness, floor)
    adequate = None if wall is None else reaches(wall, minimum)

    warnings = []
    if adequate is False:
        warnings.append(Text("The wall, less the corrosion allowance, is thinner than the minimum."))
    if given.component in DISHED_HEADS and exceeds(0.002 * diameter, rating.thickness):
        warnings.append(
            Text("The head's calculated wall is under 0.2 % of its diameter: check the knuckle for buckling.")
        )
    if rating.beyond_formula:
        warnings.append(
            Text("This wall, or its allowable pressure, is beyond the thin-wall formula: do not rely on its rating.")
        )
    return ThicknessOutputs(
        pressure_thickness_mm=rating.thickness,
        minimum_thickness_mm=minimum,
        required_thickness_mm=finite(minimum + given.corrosion_allowance_mm),
        adequate=adequate,
        stress_mpa=rating.stress,
        allowable_pressure_mpa=rating.pressure,
        allowable_liquid_head_m=rating.liquid_head,
        warnings=warnings,
    )


def _floor(given: ThicknessInputs) -> float:
    if given.component in PIPES:
        return needed(
            given, "structural_minimum_mm", Text("for a pipe, whose formula may ask for only tenths of a millimetre")
        )
    least = _LEAST_TANK_WALL_MM if given.component == TANK else _LEAST_VESSEL_WALL_MM
    return max(least, given.structural_minimum_mm or 0)


def _corroded_wall(given: ThicknessInputs, diameter: float) -> float | None:
    if given.thickness_mm is None:
        return None
    if reaches(given.corrosion_allowance_mm, given.thickness_mm) or reaches(given.thickness_mm, diameter / 2):
        raise Refusal("thickness_mm", Text("must be over the corrosion allowance and under half the diameter"))
    return given.thickness_mm - given.corrosion_allowance_mm


def _rate_under_pressure(given: ThicknessInputs, diameter: float, wall: float | None) -> _Rating:
    static_head = _WATER_MPA_PER_M * given.specific_gravity * given.liquid_head_m
    pressure = needed(given, "pressure_mpa", Text("for {component}", component=given.component)) + static_head
    if not exceeds(pressure, 0):
        raise Refusal("pressure_mpa", Text("must be above 0 unless there is a liquid head; a vacuum needs other rules"))
    formula = formula_for(given, diameter)
    thickness = max(one.thickness(pressure, given.allowable_stress_mpa) for one in formula.membranes)
    if not formula.holds_for(pressure, thickness):
        raise Refusal("pressure_mpa", Text("is too high for the thin-wall formula; a thick wall needs other rules"))
    if wall is None:
        return _Rating(thickness)
    capacity = min(one.pressure(wall, given.allowable_stress_mpa) for one in formula.membranes)
    return _Rating(
        thickness,
        stress=max(one.stress(pressure, wall) for one in formula.membranes),
        pressure=max(0, capacity - static_head),
        beyond_formula=not formula.holds_for(capacity, wall),
    )


def _rate_tank(given: ThicknessInputs, diameter: float, wall: float | None) -> _Rating:
    if exceeds(given.pressure_mpa or 0, 0):
        raise Refusal("pressure_mpa", Text("must be blank or 0 for a tank course"))
    if not exceeds(given.liquid_head_m, 0):
        raise Refusal("liquid_head_m", Text("must be above 0 for a tank course"))
    if exceeds(diameter, _WIDEST_TANK_MM):
        raise Refusal(
            "inside_diameter_mm",
            Text("must be at most {widest_tank:,} mm for the one-foot method", widest_tank=_WIDEST_TANK_MM),
        )
    load_per_m = 4.9 * diameter / 1000 * given.specific_gravity
    load = load_per_m * max(0, given.liquid_head_m - _ONE_FOOT_M)
    strength = given.allowable_stress_mpa * given.joint_efficiency
    thickness = finite(load / strength)
    if wall is None:
        return _Rating(thickness)
    return _Rating(
        thickness,
        stress=finite(load / (wall * given.joint_efficiency)),
        liquid_head=finite(wall * strength / load_per_m + _ONE_FOOT_M),
    )
