"""Which typed values to query. This is the only statement of the rule: phones are sent the ranges that it gives.

A range is wide on purpose. It is there to catch slips of the hand, and a query that comes often gets confirmed unread.
"""

import math
from dataclasses import dataclass
from datetime import date
from itertools import combinations, groupby
from statistics import fmean, median, pstdev

from wearline import sdk
from wearline.core import plant_time
from wearline.plant.usage import Count

_RECENT = 8
"""How many of the latest inspections tell the pace and the scatter."""
_SCATTERS = 4
_FASTER = 3
"""Wear may be this many times faster than it was before it is queried."""
_SLIP = 5
"""No plausible change is this large a factor, so a slipped decimal point (10) or unit (25.4) is always beyond it."""


@dataclass(frozen=True)
class Expected:
    """The values that pass unqueried. The range widens by so much a day on a page that a phone has kept."""

    low: float = -math.inf
    high: float = math.inf
    low_per_day: float = 0.0
    high_per_day: float = 0.0

    def side(self, value: float) -> int:
        """-1 below the range, 1 above it, else 0."""
        return -1 if value < self.low else 1 if value > self.high else 0


def expected_at_point(series: sdk.Series, limit: float | None, day: date) -> Expected:
    """From the readings of the part now fitted, or else from its value as new, or else from its limit alone."""
    visits = _visits(series)[-_RECENT:]
    if not visits:
        return _from_limit(limit, series.direction)
    last_day, latest = visits[-1]
    low, high, level = min(latest), max(latest), fmean(latest)
    margin = _margin(series, limit, level)
    if not margin:
        return Expected()
    pace, scatter = _trend(visits)
    slack = max(_SCATTERS * max(scatter, pstdev(latest)), margin * (0.05 if len(visits) > 3 else 0.1))
    per_day = _FASTER * abs(pace or 0.0)
    if pace is None:  # Nothing tells how fast it wears, so it may be anywhere up to a little past its limit.
        onward = max(abs(limit - level) if limit is not None else margin, 0.0) + 0.25 * margin
    else:
        onward = per_day * max((day - last_day).days, 0) + 0.1 * margin
    falls, rises = series.direction != "up", series.direction != "down"
    lowest, highest = low - slack - falls * onward, high + slack + rises * onward
    if low > 0:
        lowest = max(lowest, low / _SLIP) if falls or low > slack else lowest
        highest = min(highest, max(high * _SLIP, high + slack + 0.25 * margin))
    return Expected(lowest, highest, -per_day * falls, per_day * rises)


def expected_on_meter(unit: str, last: Count | None, per_year: float | None, now: float) -> Expected:
    """A counter does not run backwards, an hour meter cannot outrun the clock, and others keep near their pace."""
    if last is None:
        return Expected(low=0.0)
    days = max(now - last.at, 0.0) / plant_time.DAY + 1  # The last reading may be dated with no time.
    if unit == "h":
        return Expected(last.value, last.value + 24 * days, high_per_day=24)
    if not per_year:
        return Expected(last.value, last.value * _SLIP or math.inf)
    per_day = _FASTER * per_year * plant_time.DAY / plant_time.YEAR
    return Expected(last.value, last.value + per_day * max(days, 7), high_per_day=per_day)


def _visits(series: sdk.Series) -> list[tuple[date, list[float]]]:
    """The values of each day on which it was measured, after the value as new if the series starts with that."""
    by_day = groupby(zip(series.dates, series.values, strict=True), key=lambda reading: reading[0])
    visits = [(day, [value for _day, value in readings]) for day, readings in by_day]
    if visits:
        visits[-1] = (visits[-1][0], list(series.latest))
    if series.initial is None:
        return visits
    if not visits:
        return [(series.start_date or date.min, [series.initial])]
    if series.starts_as_new and series.start_date and series.start_date < visits[0][0]:
        return [(series.start_date, [series.initial]), *visits]
    return visits


def _margin(series: sdk.Series, limit: float | None, level: float) -> float:
    """The scale of what matters at this point: from new to the limit, or failing that a share of the value."""
    start = series.initial if series.initial is not None else series.values[0]
    if limit is not None and limit != start:
        return abs(limit - start)
    return abs(level) * (0.5 if series.direction == "down" else 2)


def _trend(visits: list[tuple[date, list[float]]]) -> tuple[float | None, float]:
    """The change a day and the scatter about it, by medians, so that one old slip moves neither."""
    path = [(day.toordinal(), fmean(values)) for day, values in visits]
    if len(path) < 2:
        return None, 0.0
    pace = median((y2 - y1) / (x2 - x1) for (x1, y1), (x2, y2) in combinations(path, 2))
    offsets = [y - pace * (x - path[0][0]) for x, y in path]
    centre = median(offsets)
    return pace, 1.5 * median(abs(offset - centre) for offset in offsets)


def _from_limit(limit: float | None, direction: str | None) -> Expected:
    if limit is None or limit <= 0:
        return Expected()
    return Expected(limit / 2 if direction == "down" else 0.0, limit * _SLIP)
