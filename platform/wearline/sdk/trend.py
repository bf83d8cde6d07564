"""The trend forecaster, for any part type whose points drift toward a limit.

Call `forecast_points` from `PartType.assess` and `learn_points` from `PartType.learn`. A type that works its
limits out puts them on the series, with `dataclasses.replace`, before both.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from wearline.maths import trend
from wearline.sdk._assessment import PROBABILITIES, Forecast, Step
from wearline.sdk._figures import figure
from wearline.sdk._history import History, Series, Siblings
from wearline.sdk._part_type import Lesson
from wearline.sdk._text import Text
from wearline.sdk._trend_lessons import Name, export_group, import_lessons, key_of
from wearline.sdk._trend_remarks import remarks_on
from wearline.sdk._trend_working import Working, limit_of

__all__ = ["Trend", "forecast_points", "learn_points"]

_SIGNS = {"up": 1, "down": -1, None: 0}
_HIGH = PROBABILITIES.index(0.9)


@dataclass(frozen=True, slots=True)
class Trend:
    """The forecast at one point, named after it, with what the reader should be told."""

    forecast: Forecast
    warnings: tuple[str, ...] = ()
    steps: tuple[Step, ...] = ()


def forecast_points(histories: Sequence[History[Any]]) -> list[list[Trend]]:
    """One `Trend` for each series of each history, in order. Where there is none, its forecast says what is missing."""
    points = [
        (history, series, siblings)
        for history, siblings in zip(histories, _siblings(histories), strict=True)
        for series in history.series
        if series.limit is not None
    ]
    trends = _trends(points)
    return [[_no_limit(one) if one.limit is None else next(trends) for one in history.series] for history in histories]


def learn_points(groups: Sequence[Sequence[History[Any]]]) -> list[Lesson | None]:
    """What each group of lives teaches, point by point; None for a group that teaches nothing."""
    numbers: dict[tuple[int, str], int] = {}
    readings: list[trend.Readings] = []
    group, outcomes, owners, names = [], [], [], []
    for index, lives in enumerate(groups):
        # In an order of their own, so that the same records teach the same lesson to the last digit.
        for place, history in sorted(enumerate(lives), key=lambda life: life[1].tag):
            for position, series in enumerate((*history.series, *history.earlier_series)):
                closed = position >= len(history.series)
                failed = history.ended == "failure" and not closed and not _another_wore_out(history, series)
                if series.limit is None or _service_changed(series) or not (series.values or failed):
                    continue
                key = key_of(series)
                if not closed:
                    owners.append((index, place, key, len(readings)))
                readings.append(_readings(history, series))
                group.append(numbers.setdefault((index, key), len(numbers)))
                ended = closed or history.ended is not None
                outcomes.append((ended, failed, 0 if closed else max(history.age - series.start_age, 0)))
                names.append((history.tag, history.site, ended))
    if not readings:
        return [None] * len(groups)

    known = trend.Outcomes(*map(np.array, zip(*outcomes, strict=True)))
    lessons = trend.learn(trend.prepare(readings), np.array(group), known)
    shared: list[dict[str, Any]] = [{} for _ in groups]
    own: list[list[dict[str, Any]]] = [[{} for _ in lives] for lives in groups]
    kept, terms = lessons.kept_paths(), lessons.export_own()
    for (index, key), number in numbers.items():
        shared[index] |= export_group(lessons, number, key, [Name(*names[path]) for path in kept[number] if path >= 0])
    for index, place, key, path in owners:
        own[index][place][key] = terms[path]
    return [Lesson(shared=sums, own=terms) if sums else None for sums, terms in zip(shared, own, strict=True)]


def _another_wore_out(history: History[Any], series: Series) -> bool:
    """A failure that a point at its limit explains says nothing against the part's other measured points."""
    worn_out = [one for one in history.series if one.has_reached(one.limit)]
    return bool(worn_out and series.values) and series not in worn_out


def _service_changed(series: Series) -> bool:
    """Such a series is no longer like its siblings, so it neither teaches them nor learns from them."""
    return series.start_age > 0 and not series.starts_as_new


def _siblings(histories: Sequence[History[Any]]) -> list[Siblings | None]:
    """A part that is in no group still learns from its own series before a restore."""
    found = [history.siblings for history in histories]
    lone = [index for index, history in enumerate(histories) if history.earlier_series and not history.siblings]
    for index, lesson in zip(lone, learn_points([[histories[index]] for index in lone]), strict=True):
        if lesson:
            found[index] = Siblings(shared=lesson.shared, own=lesson.own[0])
    return found


def _readings(history: History[Any], series: Series) -> trend.Readings:
    assert series.limit is not None
    from_new = series.starts_as_new and (history.age_known or series.start_age > 0)
    if not series.values:  # The part stands as new at age 0, on any scale, until it is measured.
        return trend.Readings((0.0,), (0.0,), 1.0, true_ages=from_new)
    ages = [max(age - series.start_age, 0.0) for age in series.ages] if series.start_age else series.ages
    sign = _SIGNS[series.direction]
    if not sign and series.initial is not None:
        sign = 1 if series.limit > series.initial else -1
    initial = series.initial if from_new else None
    return trend.Readings(ages, series.values, series.limit, initial, series.shape, sign, from_new)


def _trends(points: Sequence[tuple[History[Any], Series, Siblings | None]]) -> Iterator[Trend]:
    paths = trend.prepare([_readings(history, series) for history, series, _ in points])
    lessons, names = import_lessons([(one, None if _service_changed(one) else taught) for _, one, taught in points])
    lives = trend.forecast(paths, np.array(PROBABILITIES), lessons)
    working = Working(paths, lives, lessons, names)
    remarks = remarks_on(
        paths, lives, lambda path, age: figure(points[path][1].start_age + age, points[path][0].age_unit)
    )
    for path, (history, series, _) in enumerate(points):
        warnings = tuple(
            Text("{point}: {remark}", point=series.point, remark=remark) for remark in remarks.get(path, ())
        )
        measured_at = series.ages[-1] if series.ages else None
        details = {"point": series.point, "limit": series.limit, "measured_at": measured_at}
        left = lives.residual[path].tolist()
        if left[_HIGH] == 0 or series.has_reached(series.limit):
            ages = [measured_at or 0.0] * len(PROBABILITIES)
            step = Step(series.point, Text("The readings have reached the limit of {limit}.", limit=limit_of(series)))
            yield Trend(Forecast.distribution(series.point, ages, **details), warnings, (step,))
        elif math.isnan(left[0]):
            yield Trend(Forecast.unknown(series.point, _missing(series), **details), warnings)
        else:
            start = series.start_age if measured_at is None else measured_at
            ages = [start + time for time in left]
            forecast = Forecast.distribution(series.point, ages, no_trend=bool(lives.no_trend[path]), **details)
            yield Trend(forecast, warnings, working.steps(path, history, series, forecast))


def _no_limit(series: Series) -> Trend:
    return Trend(
        Forecast.unknown(series.point, Text("Give the point {point} a limit.", point=series.point), point=series.point)
    )


def _missing(series: Series) -> str:
    if not series.values:
        return Text("“{point}” has not been measured yet.", point=series.point)
    return Text("A second reading of “{point}” is needed, after more running.", point=series.point)
