"""The part type `steady-parameter`."""

import math
from collections.abc import Sequence
from dataclasses import replace

from pydantic import Field

from wearline.sdk import (
    Alarm,
    Assessment,
    Entry,
    EntryKind,
    Forecast,
    History,
    Inputs,
    PartType,
    Refusal,
    Repair,
    Series,
    Step,
    Text,
    figure,
)
from wearline_condition._series import POINTS_PER_TRACE, since
from wearline_condition.drift_schema import ControlChart
from wearline_condition.level import Level

_ONE_POINT_ONLY = ("limit", "baseline_mean", "baseline_sd")


class NewBaseline(Inputs):
    reason: str = Field("", max_length=200, description="What changed, or why the signal is dismissed.")


class SteadyParameter(PartType[ControlChart]):
    """A temperature, pressure or current that should stay level. Each point is watched by condition.drift.

    The first readings set the healthy level, unless it is given; until there are enough of them the part is unknown. A
    point that has not shifted has no limit in sight. A shift toward the limit, or any shift at a point with no limit,
    raises the status to plan, and the line through the readings gives a median life. Any repair, and the entry New
    baseline, starts the chart again from the next reading. A reading at the limit stands until then.

    Valid for readings that are roughly independent and do not follow the load or the weather. A limit or healthy level
    among the parameters serves a part with one point; with several, give each point its own limit.

    Traps: no limit in sight means that nothing has moved yet, not that nothing can fail suddenly. A healthy level that
    was given still holds after a repair. After a wash or a new sensor, or to dismiss a signal, record a new baseline.
    With the healthy level learnt from 20 readings, about one healthy point in twenty signals toward its limit at any
    time: use a longer baseline where readings are plentiful.
    """

    id = "steady-parameter"
    name = "Steady parameter"
    description = "A temperature, pressure or current that should stay level"
    parameters = ControlChart
    entry_kinds = (
        EntryKind(
            id="new-baseline",
            name="New baseline",
            help="Learn the healthy level again from the next readings: after a wash, a new sensor or a false alarm.",
            fields=NewBaseline,
        ),
    )

    def assess_one(self, history: History[ControlChart]) -> Assessment:
        measured = [series for series in history.series if series.values]
        if not measured:
            return Assessment.unknown(Text("Take readings of the quantity that should stay level."))
        given, notes, first = history.parameters, [], _measured_first(measured)
        shared = given.model_copy(update=dict.fromkeys(_ONE_POINT_ONLY))
        if len(measured) > 1 and given != shared:
            use = (
                Text("serve only {point}, which was measured first", point=first.point)
                if first
                else Text("are not used")
            )
            notes.append(
                Text("The part has several points, so the limit and healthy level in its parameters {use}.", use=use)
            )
        restarts: list[Repair | Entry] = [*history.repairs, *(e for e in history.entries if e.kind == "new-baseline")]
        most = POINTS_PER_TRACE // len(measured)
        answers = [
            _assess_point(series, restarts, given if series is first else shared, history.age_unit, most)
            for series in measured
        ]
        return Assessment.merge([*answers, Assessment(warnings=notes)])


def _measured_first(measured: Sequence[Series]) -> Series | None:
    """It was once the only point, and a reading at another must not take its limit away."""
    starts = [(series.dates[0], series.ages[0]) for series in measured]
    return measured[starts.index(min(starts))] if starts.count(min(starts)) == 1 else None


def _with_limit(series: Series, settings: ControlChart) -> Series:
    limit = settings.limit if series.limit is None else series.limit
    if limit is None or series.direction is not None:
        return replace(series, limit=limit)
    usual = next(level for level in (settings.baseline_mean, series.initial, series.values[0]) if level is not None)
    return replace(series, limit=limit, direction="up" if limit > usual else "down")


def _assess_point(
    series: Series, restarts: Sequence[Repair | Entry], settings: ControlChart, age_unit: str, most: int
) -> Assessment:
    """A restart is for the chart alone: a reading at the limit stands until the next reading."""
    series, name, last_age = _with_limit(series, settings), series.point, series.ages[-1]
    details = {"point": name, "limit": series.limit, "measured_at": last_age}
    try:
        level = _level(since(series, restarts), settings, age_unit)
    except Refusal as refusal:
        answer = Assessment(forecasts=[Forecast.unknown(name, refusal.reason, **details)])
    else:
        answer = _judge(level, most)
    if series.limit is None or not series.has_reached(series.limit):
        return answer
    reason = Text(
        "{name} has reached its limit of {limit}.", name=name, limit=figure(series.limit, series.unit, digits=4)
    )
    return replace(
        answer,
        forecasts=[Forecast.median(name, last_age, **details)],
        alarms=[Alarm("at-limit", reason)],
        steps=[*answer.steps, Step(Text("{name}: limit", name=name), reason)],
    )


def _level(series: Series, settings: ControlChart, age_unit: str) -> Level:
    """Refuses with a sentence that says what is missing."""
    if (short := settings.uncharted + 1 - len(set(series.ages))) > 0:
        needed = Text.plural(
            "{point} needs {count} more reading", "{point} needs {count} more readings", point=series.point, count=short
        )
        why = (
            Text(": the first {uncharted} set its healthy level", uncharted=settings.uncharted)
            if settings.uncharted
            else ""
        )
        raise Refusal("values", Text("{needed}{why}.", needed=needed, why=why))
    try:
        return Level.of(series, settings.model_copy(update={"limit": series.limit}), age_unit)
    except Refusal as refusal:
        advice = Text("Check its limit, or give its healthy level and standard deviation.")
        raise Refusal(
            refusal.name,
            Text("{point} cannot be charted ({refusal}). {advice}", point=series.point, refusal=refusal, advice=advice),
        ) from None


def _judge(level: Level, most: int) -> Assessment:
    series, name = level.series, level.series.point
    details = {"point": name, "limit": series.limit, "measured_at": series.ages[-1]}
    forecast = Forecast.median(name, math.inf if level.end_age is None else level.end_age, **details)
    warnings = [Text("{name}: {warning}", name=name, warning=warning) for warning in level.result.warnings]
    harmful = bool(level.signalling) if series.limit is None else series.direction in level.signalling
    if series.limit is None and harmful:
        forecast = Forecast.unknown(
            name, Text("Give {name} a limit, to forecast when its drift gets there.", name=name), **details
        )
    elif series.limit is None:
        warnings.append(Text("{name} has no limit, so it is only watched for a shift.", name=name))
    elif level.signalling and not harmful:
        warnings.append(
            Text("{name} has moved away from its limit. Find out why, then record a new baseline.", name=name)
        )
    return Assessment(
        forecasts=[forecast],
        alarms=[Alarm("plan", level.finding)] if harmful else [],
        summary=level.finding,
        warnings=warnings,
        steps=[level.step],
        charts=[level.chart(most)],
    )
