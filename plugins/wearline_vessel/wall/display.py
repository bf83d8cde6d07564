"""A wall's points side by side: in a sentence, a table and a chart."""

import math
from typing import Literal

from wearline.sdk import Chart, Forecast, Table, Text, Trace, figure
from wearline_vessel.inspection_codes import CODES
from wearline_vessel.wall.entries import WallHistory
from wearline_vessel.wall.points import Point
from wearline_vessel.wall.thinning import PointLife

_BLANK = "–"


def summary(worst: PointLife, count: int) -> str:
    point, result = worst.point, worst.result
    if result is None:
        return ""
    place = (
        Text("The worst of {count:,} CMLs is “{name}”, where the wall", count=count, name=point.name)
        if count > 1
        else Text("The wall")
    )
    text = Text(
        "{place} is {thickness} against a minimum of {limit}",
        place=place,
        thickness=point.length(result.thickness_mm),
        limit=point.length(point.limit_mm),
    )
    if result.status == "no-measurable-loss":
        return Text("{text}, with no measurable loss.", text=text)
    if result.rate_mm_per_year:
        verb = Text("is assumed to lose") if result.governing == "assumed" else Text("is losing")
        return Text(
            "{text}, and {verb} {rate} a year.",
            text=text,
            verb=verb,
            rate=point.length(result.rate_mm_per_year, digits=2),
        )
    return Text("{text}.", text=text)


def table(lives: list[PointLife], history: WallHistory) -> Table:
    days = {life.point.series.dates[-1] for life in lives if life.result}
    start = Text("the readings of {days:short}", days=min(days)) if len(days) == 1 else Text("each CML's last reading")
    return Table(
        title=Text("Remaining life at each CML"),
        columns=[
            Text("CML"),
            Text("Thinnest"),
            Text("t-min"),
            Text("Corrosion rate, per year"),
            Text("{name} life", name=CODES[history.parameters.code].name),
            Text("Code's date"),
            Text("Forecast, {value}", value=_unbroken("10 / 50 / 90 %")),
            Text("Governs"),
        ],
        rows=[[life.point.name, *map(_unbroken, _cells(life))] for life in lives],
        caption=Text(
            "The code's two-point life beside the forecast band, both from {start}; the more cautious "
            "governs. The code's date is the latest that the code allows; the part's next inspection may be "
            "earlier. These figures support an authorised inspector's decision and do not replace the "
            "governing code.",
            start=start,
        ),
    )


def _cells(life: PointLife) -> list[str]:
    point, result = life.point, life.result
    walls = [point.length(point.thinnest_mm), point.length(point.limit_mm)]
    if result is None:
        return [*walls, _BLANK, Text("not known"), *[_BLANK] * 3]

    def left(age: float) -> float:
        return max(0.0, age - point.series.ages[-1])

    ages = [life.band.age_at(probability) or 0 for probability in (0.1, 0.5, 0.9)] if life.band else []
    band = Text(" / ").join(figure(left(age), digits=2) for age in ages)
    return [
        *walls,
        point.length(result.rate_mm_per_year, digits=3),
        figure(left(life.code.planning_age), "years") if life.code.ages else Text("not known"),
        Text("{day:short}", day=result.next_inspection_date),
        band + (Text(" years") if math.isfinite(ages[-1]) else "") if ages else _BLANK,
        _name_of(life.governing, life),
    ]


def _unbroken(text: str) -> str:
    """Keeps a figure on one line with its unit."""
    return Text("{figure:unbroken}", figure=text)


def _name_of(governing: Forecast | None, life: PointLife) -> str:
    if governing is None:
        return _BLANK
    if governing.no_trend:
        return Text("no trend yet")
    return Text("code") if governing is life.code else Text("forecast")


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
            Text("Thinnest reading"),
            [None if one.is_at_limit else one.thinnest_mm for one in measured],
            "markers",
            "normal",
        ),
        trace(
            Text("At t-min"),
            [one.thinnest_mm if one.is_at_limit else None for one in measured],
            "markers",
            "alarm",
        ),
        trace(
            Text("As new"), [one.nominal_mm for one in measured], "dashed" if len(measured) > 1 else "markers", "muted"
        ),
        trace(Text("t-min"), [one.limit_mm for one in measured], "line+markers", "caution"),
    ]
    thinnest = min(measured, key=lambda point: point.thinnest_mm or 0)
    chart = Chart(
        title=Text("The wall at each CML"),
        x_label=Text("CML"),
        y_label=Text("Thickness, {unit}", unit=unit),
        traces=[one for one in traces if any(height is not None for height in one.y)],
        caption=Text(
            "The thinnest wall is {thinnest}{place}.",
            thinnest=thinnest.length(thinnest.thinnest_mm),
            place=thinnest.place,
        ),
    )
    return [chart]
