"""A wall's measuring points, with their units, as-new values and limits settled."""

from dataclasses import dataclass, replace

from wearline.sdk import Refusal, Series, Text, exceeds, figure, reaches
from wearline_vessel.limit_state import LimitStateInputs, limit_state
from wearline_vessel.wall.entries import WallHistory
from wearline_vessel.wall.parameters import WallParameters

TEMPLATE_POINT = "thickness"
_UNPLACED = (TEMPLATE_POINT, "wall", Text("wall thickness"))
# The methods take no wall of zero, and a reading of zero must still count as a wall that has gone.
_HOLED_MM = 1e-12
_ELEMENTS = {
    "shell": Text("shell"),
    "tube-sheet": Text("tube-sheet"),
    "steel-structure": Text("steel-structure"),
    "autoclave": Text("autoclave"),
    "pipeline": Text("pipeline"),
}
_MM_PER_UNIT = {"mm": 1.0, "cm": 10.0, "in": 25.4, "inch": 25.4, "mil": 0.0254}


@dataclass(frozen=True, slots=True, kw_only=True)
class Point:
    series: Series
    """In the point's own unit. Its limit is the wall at which the part is retired, or None if that is unknown."""
    mm_per_unit: float = 1.0
    readings_mm: tuple[float, ...] = ()
    thinnest_mm: float | None = None
    nominal_mm: float | None = None
    minimum_mm: float | None = None
    """What strength needs. The rejection rules may retire the wall before it."""
    missing: str = ""
    warning: str = ""

    @property
    def name(self) -> str:
        return self.series.point

    @property
    def place(self) -> str:
        """What follows "the wall" in a sentence: nothing, if the point is named after what is measured."""
        return "" if self.name.casefold() in _UNPLACED else Text(" at {name}", name=self.name)

    @property
    def limit_mm(self) -> float | None:
        return None if self.series.limit is None else self.series.limit * self.mm_per_unit

    @property
    def is_at_limit(self) -> bool:
        return self.limit_mm is not None and self.thinnest_mm is not None and reaches(self.limit_mm, self.thinnest_mm)

    def length(self, mm: float | None, digits: int = 4) -> str:
        """A length as people read it, in the point's own unit."""
        return "–" if mm is None else figure(round(mm, 9) / self.mm_per_unit, self.series.unit, digits=digits)


def points_of(history: WallHistory) -> list[Point]:
    least = _nameplate_minimum(history.parameters)
    points = [_settle(series, history.parameters, least, _carried_over(history, series)) for series in history.series]
    # Those who name their own points often leave the ready-made one untouched.
    used = [
        point
        for point, series in zip(points, history.series, strict=True)
        if series.point != TEMPLATE_POINT or series.values or series.limit is not None or point.thinnest_mm
    ]
    return used or points


def for_trend(history: WallHistory, points: list[Point]) -> WallHistory:
    """The history as the trend forecaster needs it: one series for each point, with the limits worked out."""
    least = _nameplate_minimum(history.parameters) if history.earlier_series else None
    earlier = tuple(_settle(series, history.parameters, least).series for series in history.earlier_series)
    return replace(history, series=tuple(point.series for point in points), earlier_series=earlier)


def thinnest_of(points: list[Point]) -> float | None:
    return min((point.thinnest_mm for point in points if point.thinnest_mm is not None), default=None)


def _nameplate_minimum(parameters: WallParameters) -> float | None:
    design = parameters.design()
    return max(design.minimum_thickness_mm if design else 0, parameters.minimum_thickness_mm or 0) or None


def _carried_over(history: WallHistory, series: Series) -> tuple[float, ...]:
    """A change of service restarts the rates but puts no metal back, so the old readings stand until there are new."""
    earlier = (one for one in history.earlier_series if one.point == series.point and one.unit == series.unit)
    for before in sorted(earlier, key=lambda one: one.start_age, reverse=True):
        if series.values or series.starts_as_new:
            break
        series = before
    return series.values


def _settle(series: Series, parameters: WallParameters, least: float | None, known: tuple[float, ...] = ()) -> Point:
    scale = _MM_PER_UNIT.get(series.unit.strip().lower())
    if fault := _fault(series, scale):
        return Point(series=replace(series, limit=None), missing=fault)
    assert scale is not None
    own = None if series.limit is None else series.limit * scale
    minimum = max(own or 0, least or 0) or None
    nominal = series.initial * scale if series.initial else parameters.nominal_thickness_mm
    limit, missing = _retirement_wall(series.point, parameters, minimum, nominal)
    settled = replace(
        series,
        limit=series.limit if limit is None or limit == own else limit / scale,
        initial=nominal / scale if nominal and limit and exceeds(nominal, limit) else None,
        direction="down",
        shape="steady" if series.shape == "auto" else series.shape,
    )
    point = Point(
        series=settled,
        mm_per_unit=scale,
        readings_mm=tuple(max(value * scale, _HOLED_MM) for value in series.values),
        thinnest_mm=max(min(known) * scale, _HOLED_MM) if known else None,
        nominal_mm=nominal,
        minimum_mm=minimum,
        missing=missing,
    )
    if own is not None and limit is not None and exceeds(limit, own):
        warning = Text(
            "{point}: its limit of {own} is under the {limit} that the nameplate calls for, which is used "
            "instead. If the point is on a nozzle or head, make that a part of its own.",
            point=series.point,
            own=point.length(own),
            limit=point.length(limit),
        )
        return replace(point, warning=warning)
    return point


def _fault(series: Series, scale: float | None) -> str:
    if scale is None:
        return Text(
            "The point {point} is in {unit}, and a wall thickness must be in mm or in.",
            point=series.point,
            unit=series.unit or Text("no unit"),
        )
    if series.limit is not None and series.limit <= 0:
        return Text("The limit of the point {point} must be above 0: it is the least wall allowed.", point=series.point)
    # With no as-new value, "up" may only mean that the first reading was already under the minimum.
    if series.initial is not None and (series.initial <= 0 or series.direction == "up"):
        return Text(
            "The point {point} is not a wall thickness, which starts above 0 and falls toward its limit.",
            point=series.point,
        )
    return ""


def _retirement_wall(
    name: str, parameters: WallParameters, minimum: float | None, nominal: float | None
) -> tuple[float | None, str]:
    """The wall at which the part is retired, and what is missing for that to be certain."""
    if parameters.element == "shell":
        advice = Text(
            "Give the point {name} a limit, or give the part a minimum thickness or its component and design data.",
            name=name,
        )
        return minimum, "" if minimum else advice
    if nominal is None:
        return (
            minimum,
            Text(
                "The {element} rules need an as-new value for the point {name}, or a nominal thickness.",
                element=_ELEMENTS[parameters.element],
                name=name,
            ),
        )
    walls = {"nominal_thickness_mm": nominal, "thickness_mm": nominal, "minimum_thickness_mm": minimum}
    try:
        return limit_state(parameters.inputs_for(LimitStateInputs, **walls)).rejection_thickness_mm, ""
    except Refusal as refusal:
        return minimum, Text("The point {name} cannot be judged: {refusal}.", name=name, refusal=refusal)
