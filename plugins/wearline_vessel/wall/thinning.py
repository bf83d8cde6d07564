"""At each point, the code's two-point life beside the forecast band."""

import math
from dataclasses import dataclass, replace

from wearline.sdk import Alarm, Assessment, Forecast, Refusal, Step, Text, exceeds, figure, years_after
from wearline.sdk.trend import Trend
from wearline_vessel.inspection_codes import CODES
from wearline_vessel.wall.entries import WallHistory
from wearline_vessel.wall.points import Point
from wearline_vessel.wall.settings import VesselSettings
from wearline_vessel.wall_thinning import FLAG_WARNINGS, ThinningInputs, ThinningOutputs, wall_thinning

_RATE_NAMES = {
    "long-term": Text("the long-term rate"),
    "short-term": Text("the short-term rate"),
    "assumed": Text("the assumed rate"),
    "gauge-tolerance": Text("the most that the gauge could have missed"),
}


@dataclass(frozen=True, slots=True, kw_only=True)
class PointLife:
    point: Point
    code: Forecast
    result: ThinningOutputs | None = None
    band: Forecast | None = None
    warnings: tuple[str, ...] = ()
    steps: tuple[Step, ...] = ()

    @property
    def forecasts(self) -> list[Forecast]:
        forecasts = [self.code] if self.band is None else [self.code, self.band]
        if self.point.missing and self.point.missing != self.code.missing:
            forecasts.append(
                Forecast.unknown(Text("{name}: rejection rules", name=self.point.name), self.point.missing)
            )
        return forecasts

    @property
    def governing(self) -> Forecast | None:
        return Assessment(forecasts=self.forecasts).governing


def thickness_alarms(points: list[Point]) -> list[Alarm]:
    return [
        Alarm(
            "at-limit",
            Text(
                "The wall{place} is down to {thinnest}, against a minimum of {limit}. Repair, replace, derate or "
                "assess fitness for service now.",
                place=point.place,
                thinnest=point.length(point.thinnest_mm),
                limit=point.length(point.limit_mm),
            ),
        )
        for point in points
        if point.is_at_limit
    ]


def life_at(point: Point, trend: Trend, history: WallHistory) -> PointLife:
    name = Text("{name}: {name2} remaining life", name=point.name, name2=CODES[history.parameters.code].name)
    if point.limit_mm is None:
        return PointLife(point=point, code=Forecast.unknown(name, point.missing, point=point.name))
    title = Text("{name}: thinning forecast", name=point.name)
    band = None if trend.forecast.basis == "none" else replace(trend.forecast, name=title)
    band_steps = tuple(replace(step, title=title) if step.title == point.name else step for step in trend.steps)
    try:
        result = _two_point(point, history)
    except Refusal as refusal:
        missing = (
            Text("The readings{place} cannot be used: {refusal}.", place=point.place, refusal=refusal)
            if point.readings_mm
            else _unmeasured(point)
        )
        code = Forecast.unknown(name, missing, point=point.name, limit=point.series.limit)
        return PointLife(point=point, code=code, band=band, steps=band_steps)

    code = _code_forecast(name, point, result)
    if band and band.no_trend and _only_gauge_doubt(point, result, history.parameters.gauge_tolerance_mm):
        code = replace(code, no_trend=True)
    # The alarm and the working already say the two that are left out.
    remarks = result.warnings[1:] if result.status == "below-minimum" else result.warnings
    warnings = [
        Text("{name}: {remark}", name=point.name, remark=remark)
        for remark in remarks
        if remark != FLAG_WARNINGS["nominal-baseline"]
    ]
    return PointLife(
        point=point,
        code=code,
        result=result,
        band=band,
        warnings=(*warnings, *trend.warnings),
        steps=(Step(name, _working(point, result)), *band_steps),
    )


def _unmeasured(point: Point) -> str:
    since = "" if point.thinnest_mm is None else Text(" since the service changed")
    return Text("No reading has been taken{place}{since}.", place=point.place, since=since)


def _two_point(point: Point, history: WallHistory) -> ThinningOutputs:
    series = point.series
    from_new = series.starts_as_new and (history.age_known or series.start_age > 0)
    new_on = series.start_date if from_new and point.nominal_mm else None
    if new_on and series.dates and new_on > min(series.dates):
        new_on = None
    readings = [{"date": day, "thickness_mm": wall} for day, wall in zip(series.dates, point.readings_mm, strict=True)]
    limits = history.parameters.max_interval_years, VesselSettings.current().max_interval_years
    given = history.parameters.inputs_for(
        ThinningInputs,
        max_interval_years=min(filter(None, limits), default=None),
        readings=readings,
        minimum_thickness_mm=point.limit_mm,
        nominal_thickness_mm=point.nominal_mm if new_on else None,
        in_service_date=new_on,
        as_of=max((history.today, *series.dates)),
    )
    result = wall_thinning(given)
    # The method counts years of 365.25 days. An inspector counts a code's whole years by the calendar.
    due = years_after(max(series.dates), result.interval_years)
    return result.model_copy(update={"next_inspection_date": due, "overdue": history.today > due})


def _code_forecast(name: str, point: Point, result: ThinningOutputs) -> Forecast:
    measured_at = point.series.ages[-1]
    details = {
        "point": point.name,
        "limit": point.series.limit,
        "measured_at": measured_at,
        "inspect_by": result.next_inspection_date,
    }
    if result.status == "rate-unknown":
        missing = Text(
            "The corrosion rate{place} is not known: take a second reading, or give an assumed rate.", place=point.place
        )
        return Forecast.unknown(name, missing, **details)
    life = math.inf if result.remaining_life_years is None else result.remaining_life_years
    return Forecast.safe(name, measured_at + life, **details)


def _only_gauge_doubt(point: Point, result: ThinningOutputs, tolerance: float) -> bool:
    """Whether the code's life is short merely because equal readings lie close in time, far from the limit."""
    margin = result.thickness_mm - (point.limit_mm or 0)
    return result.governing == "gauge-tolerance" and exceeds(margin, 10 * tolerance)


def _working(point: Point, result: ThinningOutputs) -> str:
    def rate(mm_per_year: float | None) -> str:
        return Text("{mm} a year", mm=point.length(mm_per_year, digits=3))

    wall, limit = point.length(result.thickness_mm), point.length(point.limit_mm)
    lines = [Text("The thinnest reading is {wall} and the minimum is {limit}.", wall=wall, limit=limit)]
    if result.long_term_rate_mm_per_year is not None:
        start = (
            Text(", from the nominal {nominal},", nominal=point.length(point.nominal_mm))
            if "nominal-baseline" in result.flags
            else ""
        )
        lines.append(
            Text(
                "The long-term rate{start} is {rate} and the short-term rate is {rate2}.",
                start=start,
                rate=rate(result.long_term_rate_mm_per_year),
                rate2=rate(result.short_term_rate_mm_per_year),
            )
        )
    if result.governing and result.remaining_life_years:
        lines.append(
            Text(
                "At {governing}, the life from {dates:short} is ({wall} − {limit}) / {rate} = {life}.",
                governing=_RATE_NAMES[result.governing],
                dates=point.series.dates[-1],
                wall=wall,
                limit=limit,
                rate=rate(result.rate_mm_per_year),
                life=figure(result.remaining_life_years, "years"),
            )
        )
    elif result.status == "no-measurable-loss":
        lines.append(Text("No loss has been measured, and none is assumed."))
    if result.status != "below-minimum":
        lines.append(
            Text(
                "The code's own interval is {interval}, to {date:short}; a forecast may call for an earlier "
                "reading. Inspect the outside at intervals of at most {interval2}.",
                interval=figure(result.interval_years, "years"),
                date=result.next_inspection_date,
                interval2=figure(result.external_interval_years, "years"),
            )
        )
    return Text(" ").join(lines)
