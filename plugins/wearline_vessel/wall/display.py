"""A wall's points side by side: in a sentence, a table and a chart."""

import math
from typing import Literal

from wearline.sdk import Chart, Forecast, Table, Trace, figure
from wearline_vessel._numbers import written
from wearline_vessel.inspection_codes import CODES
from wearline_vessel.wall.entries import WallHistory
from wearline_vessel.wall.points import Point
from wearline_vessel.wall.thinning import PointLife

_BLANK = "–"


def summary(worst: PointLife, count: int) -> str:
    point, result = worst.point, worst.result
    if result is None:
        return ""
    place = f"The worst of {count:,} points is “{point.name}”, where the wall" if count > 1 else "The wall"
    text = f"{place} is {point.length(result.thickness_mm)} against a minimum of {point.length(point.limit_mm)}"
    if result.status == "no-measurable-loss":
        return f"{text}, with no measurable loss."
    if result.rate_mm_per_year:
        verb = "is assumed to lose" if result.governing == "assumed" else "is losing"
        return f"{text}, and {verb} {point.length(result.rate_mm_per_year, digits=2)} a year."
    return f"{text}."


def table(lives: list[PointLife], history: WallHistory) -> Table:
    days = {life.point.series.dates[-1] for life in lives if life.result}
    start = f"the readings of {written(min(days))}" if len(days) == 1 else "each point's last reading"
    return Table(
        title="Remaining life at each point",
        columns=[
            "Point",
            "Thinnest",
            "Minimum",
            "Loss a year",
            f"{CODES[history.parameters.code].name} life",
            "Code's date",
            f"Forecast, {_unbroken('10 / 50 / 90 %')}",
            "Governs",
        ],
        rows=[[life.point.name, *map(_unbroken, _cells(life))] for life in lives],
        caption=(
            f"The code's two-point life beside the forecast band, both from {start}; the more cautious governs. "
            "The code's date is the latest that the code allows; the part's next inspection may be earlier. "
            "These figures support an authorised inspector's decision and do not replace the governing code."
        ),
    )


def _cells(life: PointLife) -> list[str]:
    point, result = life.point, life.result
    walls = [point.length(point.thinnest_mm), point.length(point.limit_mm)]
    if result is None:
        return [*walls, _BLANK, "not known", *[_BLANK] * 3]

    def left(age: float) -> float:
        return max(0.0, age - point.series.ages[-1])

    ages = [life.band.age_at(probability) or 0 for probability in (0.1, 0.5, 0.9)] if life.band else []
    band = " / ".join(figure(left(age), digits=2) for age in ages)
    return [
        *walls,
        point.length(result.rate_mm_per_year, digits=3),
        figure(left(life.code.planning_age), "years") if life.code.ages else "not known",
        written(result.next_inspection_date),
        band + (" years" if math.isfinite(ages[-1]) else "") if ages else _BLANK,
        _name_of(life.governing, life),
    ]


def _unbroken(text: str) -> str:
    """Keeps a figure on one line with its unit."""
    return text.replace(" ", "\N{NO-BREAK SPACE}")


def _name_of(governing: Forecast | None, life: PointLife) -> str:
    if governing is None:
        return _BLANK
    if governing.no_trend:
        return "no trend yet"
    return "code" if governing is life.code else "forecast"


def charts(points: list[Point]) -> list[Chart]:
    measured = [point for point in points if point.thinnest_mm is not None]
    if not measured:
        return []
    scale, unit = measured[0].mm_per_unit, measured[0].series.unit
    if any(point.mm_per_unit != scale for point in measured):
        scale, unit = 1.0, "mm"

    def trace(
        name: str,
        walls: list[float | None],
        kind: Literal["dashed", "markers", "line+markers"],
        tone: Literal["normal", "muted", "caution", "alarm"],
    ) -> Trace:
        heights = [None if wall is None else wall / scale for wall in walls]
        return Trace(name=name, x=[point.name for point in measured], y=heights, kind=kind, tone=tone)

    traces = [
        trace(
            "Thinnest reading", [None if one.is_at_limit else one.thinnest_mm for one in measured], "markers", "normal"
        ),
        trace("At the minimum", [one.thinnest_mm if one.is_at_limit else None for one in measured], "markers", "alarm"),
        trace("As new", [one.nominal_mm for one in measured], "dashed" if len(measured) > 1 else "markers", "muted"),
        trace("Minimum", [one.limit_mm for one in measured], "line+markers", "caution"),
    ]
    thinnest = min(measured, key=lambda point: point.thinnest_mm or 0)
    chart = Chart(
        title="The wall at each point",
        x_label="Point",
        y_label=f"Thickness, {unit}",
        traces=[one for one in traces if any(height is not None for height in one.y)],
        caption=f"The thinnest wall is {thinnest.length(thinnest.thinnest_mm)}{thinnest.place}.",
    )
    return [chart]
