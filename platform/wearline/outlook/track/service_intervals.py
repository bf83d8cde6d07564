"""From a part's lives to service intervals with an outcome."""

import hashlib
from collections.abc import Iterator
from datetime import date
from typing import Any, NamedTuple

from wearline import sdk
from wearline.assessments.engine.status_rules import limit_of
from wearline.assessments.history.lives import Life
from wearline.core import plant_time
from wearline.outlook.models import ServiceInterval

Ending = ServiceInterval.Ending


class _End(NamedTuple):
    age: float
    on: date
    known_on: date
    ending: str


def digest(*things: object) -> str:
    return hashlib.blake2b(repr(things).encode(), digest_size=16).hexdigest()


def intervals_of(
    life: Life, history: sdk.History[Any], answer: sdk.Assessment, watched_from: date, version: str
) -> Iterator[ServiceInterval]:
    """Unsaved. A restore voids the forecasts made before it, so it ends one service interval and starts another.

    `answer` supplies any limits that the part's type works out. A running service interval ends on `watched_from`.
    Under another `version` of the type it is another service interval, so that the record is always of today's method.
    """
    every_series = [*history.earlier_series, *history.series]
    crossings = [end for series in every_series if (end := _crossing(life, series, limit_of(series, answer)))]
    started_on = plant_time.day_at(life.start)
    for close in [*_restarts(life, history), _last(life, history, watched_from)]:
        is_open = close.ending == Ending.RUNNING
        passed = [one for one in crossings if one.known_on > started_on and (is_open or one.known_on <= close.on)]
        end = min(passed)._replace(known_on=min(one.known_on for one in passed)) if passed else close
        # A part that was already past its limit has nothing left to forecast.
        is_spent = any(
            series.start_age <= life.start_age and _is_spent(series, started_on) for series in history.series
        )
        if end.known_on > started_on and not is_spent:
            yield _interval(life, history, started_on, end, version)
        started_on = max(started_on, close.on)


def _interval(life: Life, history: sdk.History[Any], started_on: date, end: _End, version: str) -> ServiceInterval:
    asset, model = life.part.asset, life.nameplate["model"]
    readings = [
        (one.point, one.limit, one.initial, one.shape, _readings_before(one, end.known_on))
        for one in (*history.earlier_series, *history.series)
        if one.dates and one.dates[0] < end.known_on
    ]
    entries = [(one.date, one.kind, one.fields) for one in history.entries if one.date < end.known_on]
    place = {"asset_id": asset.pk, "site_id": asset.site_id, "type": asset.type, "model": model}
    days = {"started_on": started_on, "ended_on": max(end.on, started_on), "known_on": end.known_on}
    return ServiceInterval(
        **place,
        **days,
        ending=end.ending,
        end_age=end.age,
        age_unit=life.age_unit,
        fingerprint=digest(place, days, end.ending, f"{end.age:.4g}", history.parameters, readings, entries, version),
    )


def _readings_before(series: sdk.Series, day: date) -> list[tuple[date, float]]:
    return [reading for reading in zip(series.dates, series.values, strict=True) if reading[0] < day]


def _is_spent(series: sdk.Series, day: date) -> bool:
    """Whether it had passed its own limit by that day."""
    return series.limit is not None and any(
        on <= day and _is_past(series, value, series.limit)
        for on, value in zip(series.dates, series.values, strict=True)
    )


def _is_past(series: sdk.Series, value: float, limit: float) -> bool:
    return value >= limit if series.direction == "up" else series.direction == "down" and value <= limit


def _crossing(life: Life, series: sdk.Series, limit: float | None) -> _End | None:
    """On the straight line between the first inspection past the limit and the one before."""
    if limit is None:
        return None
    known_on = next(
        (day for day, value in zip(series.dates, series.values, strict=True) if _is_past(series, value, limit)), None
    )
    if known_on is None:
        return None
    worst = max if series.direction == "up" else min
    by_age = {series.start_age: series.initial} if series.starts_as_new and series.initial is not None else {}
    for age, value in zip(series.ages, series.values, strict=True):
        by_age[age] = worst(by_age.get(age, value), value)
    path = list(by_age.items())
    place = next(place for place, (_age, value) in enumerate(path) if _is_past(series, value, limit))
    age, value = path[place]
    if place:
        former_age, former = path[place - 1]
        age = former_age + (age - former_age) * (limit - former) / (value - former)
    return _End(age, min(plant_time.day_or_never(life.time_at(age)) or known_on, known_on), known_on, Ending.LIMIT)


def _restarts(life: Life, history: sdk.History[Any]) -> list[_End]:
    failed_on = {one.date for one in history.repairs if (one.kind, one.action) == ("failure", "restore")}
    starts = {
        one.start_date: one.start_age
        for one in (*history.earlier_series, *history.series)
        if one.start_date and one.start_age > life.start_age
    }
    # A series starts when the job ends, which may be some days after the failure.
    ends, since = [], plant_time.day_at(life.start)
    for day, age in sorted(starts.items()):
        failure = min((one for one in failed_on if since < one <= day), default=None)
        ends.append(_End(age, day, failure or day, Ending.FAILURE if failure else Ending.REMOVED))
        since = day
    return ends


def _last(life: Life, history: sdk.History[Any], watched_from: date) -> _End:
    if not life.ended:
        return _End(0.0, watched_from, watched_from, Ending.RUNNING)
    day = plant_time.day_at(life.end)
    return _End(history.age, day, day, Ending.FAILURE if life.ended == "failure" else Ending.REMOVED)
