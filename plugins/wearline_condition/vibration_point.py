"""The part type `vibration-point`."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date

from wearline.sdk import (
    DAYS_PER_YEAR,
    Alarm,
    Assessment,
    Entry,
    EntryKind,
    Forecast,
    History,
    Lesson,
    PartType,
    PointTemplate,
    Refusal,
    Repair,
    Series,
    Text,
    figure,
)
from wearline.sdk.trend import Trend, forecast_points, learn_points
from wearline_condition import vibration_report
from wearline_condition._series import POINTS_PER_TRACE, since
from wearline_condition.bearing_verdict import WATCH_DAYS, assess_bearing
from wearline_condition.drift_schema import ControlChart
from wearline_condition.level import Level
from wearline_condition.vibration import TOO_SLOW, is_too_slow, vibration
from wearline_condition.vibration_point_schema import VibrationParameters, WaveformFields
from wearline_condition.vibration_schema import MAX_SAMPLES

Life = History[VibrationParameters]

_POINT, _UNIT = "velocity", "mm/s"
_AT_REST_MM_S = 0.1
_NOT_FOR_PUMPS = Text(
    "The built-in zones are not for centrifugal pumps, and are only a rough guide here. "
    "Enter the pump's own boundaries, from its maker or from ISO 10816-7."
)


class VibrationPoint(PartType[VibrationParameters]):
    """One place and direction on a machine, with its overall velocity and, if you record them, its waveforms.

    The life is the forecast of wear.trend for the velocity to reach the C/D boundary, or the point's own limit if that
    is lower. By condition.vibration, zone D is urgent; zone C, a reading above the alarm level, or a bearing defect
    named in a waveform is plan. From the 21st reading, condition.drift also looks for the start of a rise, and
    while it signals, its line gives a second life. An uploaded waveform adds its velocity as a reading. For
    speed, one of over 100,000 samples may lose up to 6 % from its end.

    A defect stands until a waveform that can be judged shows none; one that is too short, or only suspect, does not
    clear it. A damaged or suspect bearing is measured again within 30 days. A reading that falls tenfold to under
    0.1 mm/s is taken for a machine at rest, and clears nothing.

    A rebalance, or a replacement or overhaul in the repair log, starts the series again. Only the last two clear a
    bearing's verdict, since balancing mends no bearing. A baseline among the parameters holds until you change it.

    Valid where condition.vibration is, for readings taken at the same spot, speed and load. Further points in mm/s are
    judged in the same way; a point in any other unit is forecast to its own limit.

    Traps: a bearing can be well on its way to failure while the velocity is still in zone A, and the life says nothing
    of that: act on the verdict. Pumps, gas turbines and machines under 15 kW need their own zone limits. Below
    120 rpm the part is unknown without them.
    """

    id = "vibration-point"
    name = "Vibration point"
    description = "One place and direction on a machine, where vibration is measured"
    parameters = VibrationParameters
    points = (PointTemplate(name=_POINT, unit=_UNIT, direction="up", shape="accelerating"),)
    entry_kinds = (
        EntryKind(
            id="waveform",
            name="Waveform",
            help="A raw acceleration record at steady speed. Two seconds at 12,000 Hz suit most motor bearings.",
            fields=WaveformFields,
            samples=f"Acceleration: one column of up to {MAX_SAMPLES:,} evenly spaced samples",
        ),
        EntryKind(id="rebalance", name="Rebalance", help="Earlier readings no longer count.", restarts_series=True),
    )

    def assess(self, histories: Sequence[Life]) -> list[Assessment]:
        lives = [_prepared(history) for history in histories]
        return list(map(_assess, histories, lives, forecast_points(lives)))

    def learn(self, groups: Sequence[Sequence[Life]]) -> list[Lesson | None]:
        return learn_points([[_prepared(history) for history in group] for group in groups])

    def readings_from(self, entry: Entry, parameters: VibrationParameters) -> Mapping[str, float]:
        if entry.kind != "waveform":
            return {}
        velocity = vibration(parameters.recorded(entry)).velocity_rms_mm_s
        return {} if velocity is None else {_POINT: float(f"{velocity:.4g}")}


def _renewals(history: Life) -> list[Repair]:
    return [repair for repair in history.repairs if repair.action in ("replace", "overhaul")]


def _prepared(history: Life) -> Life:
    """Each velocity series gets its limit and healthy level, and loses what came before the last renewal."""
    nameplate = history.parameters

    def bounded(series: Series) -> Series:
        if series.unit != _UNIT:
            return series
        limit = min(one for one in (nameplate.boundaries[2], series.limit) if one is not None)
        usual = nameplate.baseline_mm_s if series.initial is None else series.initial
        return replace(
            series,
            limit=limit,
            initial=usual if usual is not None and usual < limit else None,
            direction="up",
            shape="accelerating" if series.shape == "auto" else series.shape,
        )

    renewals = _renewals(history)
    return replace(
        history,
        series=tuple(_running(since(bounded(series), renewals)) for series in history.series),
        earlier_series=tuple(map(bounded, history.earlier_series)),
    )


def _assess(history: Life, life: Life, trends: Sequence[Trend]) -> Assessment:
    measured = [(series, trend) for series, trend in zip(life.series, trends, strict=True) if series.values]
    # With no reading at all, what siblings taught may still give a life.
    counted = [trend for _, trend in measured] or trends
    bearing, again_by = _bearing(life)
    answers = [
        Assessment(forecasts=[_watched(one.forecast, life, again_by)], warnings=one.warnings, steps=one.steps)
        for one in counted
    ]
    if not counted:
        answers.append(
            Assessment.unknown(Text("Add the point {point}, in {unit}, and take a reading.", point=_POINT, unit=_UNIT))
        )
    for series, _ in measured:
        if series.unit == _UNIT:
            most = POINTS_PER_TRACE // len(measured)
            answers += [_severity(life, series, most), _rise(life, series, most)]
    return Assessment.merge([*answers, *_at_rest(history, life), _scope(life.parameters), bearing])


def _scope(nameplate: VibrationParameters) -> Assessment:
    """Where the built-in zones do not apply. They still raise alarms."""
    if nameplate.zone_limit_ab_mm_s:
        return Assessment()
    if is_too_slow(nameplate):
        return Assessment(forecasts=[Forecast.unknown(Text("Zones"), TOO_SLOW)])
    return Assessment(warnings=[_NOT_FOR_PUMPS] if nameplate.is_pump else [])


def _severity(life: Life, series: Series, most: int) -> Assessment:
    usual = life.parameters.baseline_mm_s if series.initial is None else series.initial
    try:
        given = life.parameters.measured(velocity_rms_mm_s=max(series.latest), baseline_mm_s=usual)
    except Refusal as refusal:
        return Assessment.unknown(
            Text("The zone of {point} cannot be told ({refusal}).", point=series.point, refusal=refusal)
        )
    return vibration_report.severity(series, given, life.age_unit, most)


def _rise(life: Life, series: Series, most: int) -> Assessment:
    settings = ControlChart(direction="up", limit=series.limit)
    if len(series.values) <= settings.uncharted:
        return Assessment()
    try:
        level = Level.of(series, settings, life.age_unit)
    except Refusal:  # As when a coarse meter shows no scatter. The zone and the trend still stand.
        return Assessment()
    if not level.signalling:
        return Assessment(steps=[level.step])
    forecasts = []
    if level.end_age is not None:
        forecasts.append(
            Forecast.median(Text("Rise in {point}", point=series.point), level.end_age, measured_at=series.ages[-1])
        )
    return Assessment(forecasts=forecasts, warnings=[level.finding], steps=[level.step], charts=[level.chart(most)])


def _bearing(life: Life) -> tuple[Assessment, date | None]:
    renewed = max(((repair.date, repair.age) for repair in _renewals(life)), default=(date.min, 0.0))
    waveforms = [one for one in life.entries if one.kind == "waveform" and (one.date, one.age) >= renewed]
    return assess_bearing(waveforms, life.parameters)


def _watched(forecast: Forecast, life: Life, again_by: date | None) -> Forecast:
    """A date of our own replaces the platform's half-life rule, so it is given only where it comes sooner."""
    years_left = (forecast.planning_age - (forecast.measured_at or 0.0)) / (life.age_per_year or 1.0)
    is_sooner = again_by and years_left * DAYS_PER_YEAR / 2 > WATCH_DAYS
    return replace(forecast, inspect_by=again_by) if is_sooner else forecast


def _running(series: Series) -> Series:
    """Without the last readings, if they are those of a machine at rest or a dead sensor."""
    if series.unit != _UNIT:
        return series
    count = len(series.values)
    while count and series.values[count - 1] < _AT_REST_MM_S:
        count -= 1
    if not count or max(series.values[count:], default=math.inf) > series.values[count - 1] / 10:
        return series
    return replace(series, ages=series.ages[:count], values=series.values[:count], dates=series.dates[:count])


def _at_rest(history: Life, life: Life) -> Iterator[Assessment]:
    for read, used in zip(history.series, life.series, strict=True):
        if used.values and read.values[-1] != used.values[-1]:
            reading = Text(
                "The last reading for {point}, {values},", point=read.point, values=figure(read.values[-1], _UNIT)
            )
            warning = Text(
                "{reading} is that of a machine at rest or a dead sensor, and is not used. Measure it at work.",
                reading=reading,
            )
            reason = Text(
                "At work, {point} last read {latest}, which is past its limit.",
                point=used.point,
                latest=figure(max(used.latest), _UNIT),
            )
            alarms = [Alarm("at-limit", reason)] if used.has_reached(used.limit) else []
            yield Assessment(alarms=alarms, warnings=[warning])
