"""Times of day: joining them to their dates, and the two nights a year on which the plant's clocks change."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from datetime import UTC, date, datetime, time, timedelta
from functools import cache
from typing import Any

from wearline.core import plant_time

_GAP_SQUEEZED_INTO = timedelta(seconds=1)


def is_repeated(moment: datetime) -> bool:
    """In the hour that comes twice."""
    return _shift(moment) > timedelta()


def is_skipped(moment: datetime) -> bool:
    return _shift(moment) < timedelta()


def second_time(moment: datetime) -> datetime:
    """In UTC, as the two readings of a clock compare equal in any other zone."""
    return moment.replace(tzinfo=plant_time.zone(), fold=1).astimezone(UTC)


def before_the_jump(skipped: datetime) -> datetime:
    """A time that never was, in its order within the last second before the clocks went forward."""
    first = skipped.replace(second=0, microsecond=0)
    while is_skipped(first - timedelta(minutes=1)):
        first -= timedelta(minutes=1)
    share = (skipped - first + timedelta(seconds=1)) / (timedelta(seconds=2) - _shift(skipped))
    return plant_time.instant(first).astimezone(UTC) - _GAP_SQUEEZED_INTO * (1 - share)


def across_changes(
    times: Sequence[Any], rows: Sequence[int], series: Callable[[int], Hashable], content: Callable[[int], Hashable]
) -> dict[int, datetime]:
    """By row, the times that a logger's order or repeats show to be other than they first read."""
    changes = cache(_has_change)
    near = [n for n in rows if type(at := times[n]) is datetime and at.tzinfo is None and changes(at.date())]
    is_falling = bool(near) and _is_falling(times[rows[0]], times[rows[-1]])
    nights: dict[Hashable, list[int]] = defaultdict(list)
    for index in reversed(near) if is_falling else near:
        nights[series(index), times[index].date()].append(index)
    found = {}
    for night in nights.values():
        first: dict[datetime, Hashable] = {}
        latest, has_gone_back = None, False
        for index in (index for index in night if is_repeated(times[index])):
            at = times[index]
            has_gone_back |= latest is not None and at < latest
            if first.setdefault(at, content(index)) != content(index) or has_gone_back:
                found[index] = second_time(at)
            latest = at
        skipped = [index for index in night if is_skipped(times[index])]
        # Alone, 02:30 is a clock that was put forward late. Beside 03:30, it is one that never is.
        if not {times[n] - _shift(times[n]) for n in skipped}.isdisjoint(times[n] for n in night):
            found |= {index: before_the_jump(times[index]) for index in skipped}
    return found


def _shift(moment: datetime) -> timedelta:
    """How far the clocks go back around this time."""
    if moment.tzinfo:
        return timedelta()
    zone = plant_time.zone()
    return (zone.utcoffset(moment.replace(fold=0)) or timedelta()) - (
        zone.utcoffset(moment.replace(fold=1)) or timedelta()
    )


def _has_change(day: date) -> bool:
    zone = plant_time.zone()
    return zone.utcoffset(datetime.combine(day, time())) != zone.utcoffset(
        datetime.combine(day, time.max.replace(fold=1))
    )


def _is_falling(first: object, last: object) -> bool:
    if not (isinstance(first, date) and isinstance(last, date)):
        return False
    return plant_time.instant(first).replace(tzinfo=None) > plant_time.instant(last).replace(tzinfo=None)
