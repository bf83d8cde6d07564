"""The minimum wall from the design data, and the strength left in the thinnest wall."""

import math

from wearline.sdk import Alarm, Assessment, Check, Refusal, Step, exceeds, figure
from wearline_vessel.components import FORMULA_NAMES
from wearline_vessel.required_thickness import ThicknessOutputs
from wearline_vessel.safety_margins import REQUIRED_MARGINS, MarginInputs, safety_margins
from wearline_vessel.wall.parameters import WallParameters
from wearline_vessel.wall.points import Point, thinnest_of


def assess_margins(parameters: WallParameters, points: list[Point]) -> Assessment:
    bare = parameters.design()
    steps = [Step("Minimum wall", _design_working(parameters, bare))] if bare else []
    if thin := [point for point in points if exceeds(point.minimum_mm or 0, point.thinnest_mm or math.inf)]:
        place = thin[0].place if len(thin) == 1 else f" at {', '.join(point.name for point in thin)}"
        text = f"The wall{place} is thinner than its strength needs."
        return Assessment(checks=[Check("margins", "rejected", text)], steps=steps)
    try:
        design = parameters.design(thinnest_of(points))
        stress = max((design and design.stress_mpa) or 0, parameters.stress_mpa or 0)
        check, warnings = _check(parameters, design, stress)
    except Refusal as refusal:
        text = f"The margins cannot be worked out. {refusal}."
        return Assessment(checks=[Check("margins", "not-checked", text)], warnings=[text], steps=steps)
    return Assessment(
        checks=[check],
        alarms=[Alarm("urgent", check.text)] if check.verdict == "special-assessment" else [],
        warnings=warnings + (design.warnings if design else []),
        steps=steps,
    )


def rating_step(parameters: WallParameters, rating_wall: float | None) -> list[Step]:
    """What the wall may carry until its next inspection."""
    try:
        design = parameters.design(rating_wall) if rating_wall else None
    except Refusal:
        return []
    if design is None or rating_wall is None:
        return []
    if design.allowable_liquid_head_m is None:
        load = f"a pressure of {figure(design.allowable_pressure_mpa or 0, 'MPa')}"
    else:
        load = f"a liquid height of {figure(design.allowable_liquid_head_m, 'm')}"
    text = (
        f"Less twice the loss expected before the next inspection, the wall is {figure(rating_wall, 'mm', digits=4)}"
        f"{'' if design.adequate else ', which is under its minimum'}. By the formula it may carry {load}. "
        "This is never leave to go beyond the nameplate."
    )
    return [Step("Rating until the next inspection", text)]


def _check(parameters: WallParameters, design: ThicknessOutputs | None, stress: float) -> tuple[Check, list[str]]:
    if not stress:
        needs = "a thickness reading" if design else "the component and its design data, or a measured stress"
        return Check("margins", "not-checked", f"The working stress is not known: it needs {needs}."), []
    if parameters.yield_strength_mpa is not None:
        return _check_strengths(parameters, stress)
    if parameters.allowable_stress_mpa is None:
        return Check("margins", "not-checked", "Give the metal's yield and tensile strengths."), []
    over = exceeds(stress, parameters.allowable_stress_mpa)
    text = (
        f"The stress of {figure(stress, 'MPa', digits=4)} is {'over' if over else 'within'} the code's allowable "
        f"{figure(parameters.allowable_stress_mpa, 'MPa', digits=4)}. The metal's own strengths were not given."
    )
    return Check("margins", "special-assessment" if over else "satisfactory", text), []


def _check_strengths(parameters: WallParameters, stress: float) -> tuple[Check, list[str]]:
    result = safety_margins(parameters.inputs_for(MarginInputs, stress_mpa=stress))
    required = REQUIRED_MARGINS[result.governing]
    text = (
        f"At a stress of {figure(stress, 'MPa', digits=4)} the {result.governing} margin governs: "
        f"{figure(required / result.utilisation, digits=4)}, where {figure(required)} is required."
    )
    if not result.adequate:
        return Check("margins", "special-assessment", f"{text} Further use needs a special study."), []
    warnings = []
    if exceeds(parameters.allowable_stress_mpa or 0, result.allowable_stress_mpa):
        warnings.append(
            f"The metal's strengths allow only {figure(result.allowable_stress_mpa, 'MPa')}, so the margins may run "
            "out before the wall reaches its minimum. Lower the allowable stress to that figure."
        )
    return Check("margins", "satisfactory", text), warnings


def _design_working(parameters: WallParameters, design: ThicknessOutputs) -> str:
    loads = [f"{figure(parameters.pressure_mpa, 'MPa', digits=4)}"] if parameters.pressure_mpa else []
    if parameters.liquid_head_m:
        loads.append(f"{figure(parameters.liquid_head_m, 'm', digits=4)} of liquid")
    text = (
        f"Under {' and '.join(loads)}, with an allowable stress of "
        f"{figure(parameters.allowable_stress_mpa or 0, 'MPa', digits=4)} and a joint efficiency of "
        f"{figure(parameters.joint_efficiency or 0)}, "
        f"the formula for {FORMULA_NAMES[str(parameters.component)]} asks for "
        f"{figure(design.pressure_thickness_mm, 'mm', digits=4)}."
    )
    if exceeds(design.minimum_thickness_mm, design.pressure_thickness_mm):
        text += f" The structural or code minimum raises that to {figure(design.minimum_thickness_mm, 'mm', digits=4)}."
    return text
