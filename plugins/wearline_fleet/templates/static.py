"""Equipment that holds pressure."""

from wearline.sdk import PointTemplate, Template, TemplatePart
from wearline_fleet.templates.parts import steady, wearing


def _wall(suffix: str, name: str, *places: str) -> TemplatePart:
    return TemplatePart(
        suffix=suffix,
        name=name,
        type="pressure-wall",
        points=[PointTemplate(name=place, unit="mm", direction="down") for place in places],
        asks=["code", "nominal_thickness_mm", "minimum_thickness_mm"],
    )


PRESSURE_VESSEL = Template(
    id="pressure-vessel",
    name="Pressure vessel",
    description="Shell, heads and inlet nozzle, each with its places for thickness readings.",
    parts=[
        _wall("SHELL", "Shell", "top", "liquid level", "bottom"),
        _wall("HEAD1", "First head", "crown", "knuckle"),
        _wall("HEAD2", "Second head", "crown", "knuckle"),
        _wall("NOZ", "Inlet nozzle", "neck"),
    ],
    checks=["No leak, bulge or crack", "Relief valve sealed and in date", "Supports and coating are sound"],
)

HEAT_EXCHANGER = Template(
    id="heat-exchanger",
    name="Heat exchanger",
    description="Shell, channel and tubes, and the pressure drop that shows fouling.",
    parts=[
        _wall("SHELL", "Shell", "inlet", "bottom", "outlet"),
        _wall("CHAN", "Channel", "inlet", "outlet"),
        wearing("TUBES", "Tube bundle", "thinnest wall", "down", age_by="calendar"),
        steady("FOUL", "Fouling", "pressure drop", "kPa"),
    ],
    checks=["No leak at the flanges", "Neither stream shows the other", "Sliding support is free"],
)
