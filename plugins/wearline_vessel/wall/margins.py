"""The minimum wall from the design data, and the strength left in the thinnest wall."""

import math

from wearline.sdk import Alarm, Assessment, Check, Refusal, Step, Text, exceeds, figure
from wearline_vessel.components import FORMULA_NAMES
from wearline_vessel.required_thickness import ThicknessOutputs
from wearline_vessel.safety_margins import MARGIN_NAMES, REQUIRED_MARGINS, MarginInputs, safety_margins
from wearline_vessel.wall.parameters import WallParameters
from wearline_vessel.wall.points import Point, thinnest_of


def assess_margins(parameters: WallParameters, points: list[Point]) -> Assessment:
    bare = parameters.design()
    steps = [Step(Text("Minimum wall"), _design_working(parameters, bare))] if bare else []
    if thin := [point for point in points if exceeds(point.minimum_mm or 0, point.thinnest_mm or math.inf)]:
        place = (
            thin[0].place if len(thin) == 1 else Text(" at {thin}", thin=Text(", ").join(point.name for point in thin))
        )
        text = Text("The wall{place} is thinner than its strength needs.", place=place)
        return Assessment(checks=[Check("margins", "rejected", text)], steps=steps)
    try:
        design = parameters.design(thinnest_of(points))
        stress = max((design and design.stress_mpa) or 0, parameters.stress_mpa or 0)
        check, warnings = _check(parameters, design, stress)
    except Refusal as refusal:
        text = Text("The margins cannot be worked out. {refusal}.", refusal=refusal)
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
        load = Text("a pressure of {pressure}", pressure=figure(design.allowable_pressure_mpa or 0, "MPa"))
    else:
        load = Text("a liquid height of {m}", m=figure(design.allowable_liquid_head_m, "m"))
    text = Text(
        "Less twice the loss expected before the next inspection, the wall is {rating_wall}{value}. By the "
        "formula it may carry {load}. This is never leave to go beyond the nameplate.",
        rating_wall=figure(rating_wall, "mm", digits=4),
        value="" if design.adequate else Text(", which is under its minimum"),
        load=load,
    )
    return [Step(Text("Rating until the next inspection"), text)]


def _check(parameters: WallParameters, design: ThicknessOutputs | None, stress: float) -> tuple[Check, list[str]]:
    if not stress:
        needs = (
            Text("a thickness reading") if design else Text("the component and its design data, or a measured stress")
        )
        return Check(
            "margins", "not-checked", Text("The working stress is not known: it needs {needs}.", needs=needs)
        ), []
    if parameters.yield_strength_mpa is not None:
        return _check_strengths(parameters, stress)
    if parameters.allowable_stress_mpa is None:
        return Check("margins", "not-checked", Text("Give the metal's yield and tensile strengths.")), []
    over = exceeds(stress, parameters.allowable_stress_mpa)
    text = Text(
        "The stress of {stress} is {value} the code's allowable {stress2}. The metal's own strengths were not given.",
        stress=figure(stress, "MPa", digits=4),
        value=Text("over") if over else Text("within"),
        stress2=figure(parameters.allowable_stress_mpa, "MPa", digits=4),
    )
    return Check("margins", "special-assessment" if over else "satisfactory", text), []


def _check_strengths(parameters: WallParameters, stress: float) -> tuple[Check, list[str]]:
    result = safety_margins(parameters.inputs_for(MarginInputs, stress_mpa=stress))
    required = REQUIRED_MARGINS[result.governing]
    text = Text(
        "At a stress of {stress} the {governing} margin governs: {required}, where {required2} is required.",
        stress=figure(stress, "MPa", digits=4),
        governing=MARGIN_NAMES[result.governing],
        required=figure(required / result.utilisation, digits=4),
        required2=figure(required),
    )
    if not result.adequate:
        return Check("margins", "special-assessment", Text("{text} Further use needs a special study.", text=text)), []
    warnings: list[str] = []
    if exceeds(parameters.allowable_stress_mpa or 0, result.allowable_stress_mpa):
        warnings.append(
            Text(
                "The metal's strengths allow only {stress}, so the margins may run out before the wall reaches "
                "its minimum. Lower the allowable stress to that figure.",
                stress=figure(result.allowable_stress_mpa, "MPa"),
            )
        )
    return Check("margins", "satisfactory", text), warnings


def _design_working(parameters: WallParameters, design: ThicknessOutputs) -> str:
    loads = [figure(parameters.pressure_mpa, "MPa", digits=4)] if parameters.pressure_mpa else []
    if parameters.liquid_head_m:
        loads.append(Text("{liquid_head_m} of liquid", liquid_head_m=figure(parameters.liquid_head_m, "m", digits=4)))
    text = Text(
        "Under {loads}, with an allowable stress of {stress} and a joint efficiency of {efficiency}, the "
        "formula for {component} asks for {thickness}.",
        loads=Text(" and ").join(loads),
        stress=figure(parameters.allowable_stress_mpa or 0, "MPa", digits=4),
        efficiency=figure(parameters.joint_efficiency or 0),
        component=FORMULA_NAMES[str(parameters.component)],
        thickness=figure(design.pressure_thickness_mm, "mm", digits=4),
    )
    if exceeds(design.minimum_thickness_mm, design.pressure_thickness_mm):
        text += Text(
            " The structural or code minimum raises that to {thickness}.",
            thickness=figure(design.minimum_thickness_mm, "mm", digits=4),
        )
    return text
