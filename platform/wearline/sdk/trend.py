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
from wearline.sdk._history import Arrays, History, Series, Siblings
from wearline.sdk._part_type import Lesson

__all__ = ["Trend", "forecast_points", "learn_points"]

_SIGNS = {"up": 1, "down": -1, None: 0}
_LOW, _MIDDLE, _HIGH = (PROBABILITIES.index(probability) for probability in (0.1, 0.5, 0.9))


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
    group, ended, failed_at, owners = [], [], [], []
    for index, lives in enumerate(groups):
        for place, history in enumerate(lives):
            for position, series in enumerate((*history.series, *history.earlier_series)):
                closed = position >= len(history.series)
                failed = history.ended == "failure" and not closed
                if series.limit is None or _service_changed(series) or not (series.values or failed):
                    continue
                key = _key(series)
                if not closed:
                    owners.append((index, place, key, len(readings)))
                readings.append(_readings(history, series))
                group.append(numbers.setdefault((index, key), len(numbers)))
                ended.append(closed or history.ended is not None)
                failed_at.append(max(history.age - series.start_age, 0) if failed else math.inf)
    if not readings:
        return [None] * len(groups)

    lessons = trend.learn(trend.prepare(readings), np.array(group), np.array(ended), np.array(failed_at))
    shared: list[dict[str, Any]] = [{} for _ in groups]
    own: list[list[dict[str, Any]]] = [[{} for _ in lives] for lives in groups]
    for (index, key), number in numbers.items():
        shared[index][key], shared[index][f"{key} paths"] = lessons.export_group(number)
    for index, place, key, path in owners:
        own[index][place][key] = lessons.export_own(path)
    return [Lesson(shared=sums, own=terms) if sums else None for sums, terms in zip(shared, own, strict=True)]


def _key(series: Series) -> str:
    """The version in front changes with the layout of a lesson, so that one stored earlier is passed over."""
    return f"trend2 {series.point} {series.limit:.9g} {series.unit}"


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


def _lessons(points: Sequence[tuple[History[Any], Series, Siblings | None]]) -> trend.Lessons:
    groups: dict[tuple[int, str], tuple[int, Arrays]] = {}
    group, own = np.full(len(points), -1), []
    for path, (_, series, siblings) in enumerate(points):
        if siblings and (key := _key(series)) in siblings.shared and not _service_changed(series):
            group[path] = groups.setdefault((id(siblings.shared), key), (len(groups), siblings.shared))[0]
            if key in siblings.own:
                own.append((path, siblings.own[key]))
    lessons = trend.Lessons.blank(group)
    for (_, key), (number, shared) in groups.items():
        lessons.import_group(number, shared[key], shared[f"{key} paths"])
    for path, term in own:
        lessons.import_own(path, term)
    return lessons


def _trends(points: Sequence[tuple[History[Any], Series, Siblings | None]]) -> Iterator[Trend]:
    paths = trend.prepare([_readings(history, series) for history, series, _ in points])
    lives = trend.forecast(paths, np.array(PROBABILITIES), _lessons(points))
    remarks = trend.remarks(
        paths, lives, lambda path, age: figure(points[path][1].start_age + age, points[path][0].age_unit)
    )
    for path, (history, series, _) in enumerate(points):
        warnings = tuple(f"{series.point}: {remark}" for remark in remarks.get(path, ()))
        measured_at = series.ages[-1] if series.ages else None
        details = {"point": series.point, "limit": series.limit, "measured_at": measured_at}
        left = lives.residual[path].tolist()
        if left[_HIGH] == 0 or series.has_reached(series.limit):
            ages = [measured_at or 0.0] * len(PROBABILITIES)
            step = Step(series.point, f"The readings have reached the limit of {_limit(series)}.")
            yield Trend(Forecast.distribution(series.point, ages, **details), warnings, (step,))
        elif math.isnan(left[0]):
            yield Trend(Forecast.unknown(series.point, _missing(series), **details), warnings)
        else:
            start = series.start_age if measured_at is None else measured_at
            ages = [start + time for time in left]
            forecast = Forecast.distribution(series.point, ages, no_trend=bool(lives.no_trend[path]), **details)
            text = f"{_evidence(history, series, paths, lives, path)} {_outcome(forecast, history.age_unit)}"
            yield Trend(forecast, warnings, (Step(series.point, text),))


def _limit(series: Series) -> str:
    return figure(series.limit or 0.0, series.unit, digits=4)


def _no_limit(series: Series) -> Trend:
    return Trend(Forecast.unknown(series.point, f"Give the point {series.point} a limit.", point=series.point))


def _missing(series: Series) -> str:
    if not series.values:
        return f"“{series.point}” has not been measured yet."
    return f"A second reading of “{series.point}” is needed, after more running."


def _evidence(history: History[Any], series: Series, paths: trend.Paths, lives: trend.Lives, path: int) -> str:
    siblings, unit = int(lives.siblings[path]), history.age_unit
    if lives.shape[path] < 0:
        ended = "one similar part" if siblings == 1 else f"{siblings:,} similar parts"
        return f"No wear has been measured yet, so this rests on the ended lives of {ended}."
    origin, count = float(paths.origin[path]), len(series.values)
    rate = float(lives.rate[path]) * abs((series.limit or 0.0) - origin)
    start = "as new" if paths.anchored[path] else "at first"
    text = (
        f"From {figure(origin, series.unit, digits=4)} {start} to the limit of {_limit(series)}, "
        f"{max(paths.wear[path], 0):.0%} of the margin was used by the age of {figure(series.ages[-1], unit)}. "
        f"The likeliest course, from {count:,} reading{'s' * (count > 1)}"
    )
    if siblings:
        text += f" and {siblings:,} similar series"
    pace = figure(rate, series.unit, digits=2)
    text += f", is {trend.SHAPE_NAMES[lives.shape[path]]}, now about {pace} per {unit.removesuffix('s')}."
    if lives.bent[path] or lives.jumped[path]:
        text += " The latest readings show a higher rate than that, and the life has been cut to allow for it."
    return text


def _outcome(forecast: Forecast, unit: str) -> str:
    reached = [
        f"{chance} % by {figure(forecast.ages[index], unit)}"
        for chance, index in ((10, _LOW), (50, _MIDDLE), (90, _HIGH))
        if math.isfinite(forecast.ages[index])
    ]
    text = f"The chance of reaching the limit, by age from new: {', '.join(reached)}." if reached else ""
    return f"{text} The change so far is within the scatter of the readings." if forecast.no_trend else text
