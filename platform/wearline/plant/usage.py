"""How far something has run at any time: by the calendar, or by a meter's readings. Times are POSIX seconds."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple, Protocol

from wearline.core.plant_time import DAY, YEAR, day_at
from wearline.sdk import Text

LONG_UNREAD = 120 * DAY
Span = tuple[float, float]

_UNHEARD_OF = 20
"""So many times a meter's usual pace."""
_LONGEST_DROPOUT = 500
"""Readings."""


class Count(NamedTuple):
    at: float
    value: float
    reset: bool = False
    rollover: float | None = None


class Clock(Protocol):
    unit: str
    per_year: float | None
    """The present pace; None if it cannot be told yet."""

    def at(self, time: float) -> float: ...

    def when(self, total: float) -> float:
        """The first time at which `at` gives `total`; infinite if it never will."""


class Calendar:
    unit = "years"
    per_year: float | None = 1.0

    def at(self, time: float) -> float:
        return time / YEAR

    def when(self, total: float) -> float:
        return total * YEAR


def is_impossible(unit: str, advance: float, seconds: float) -> bool:
    """More hours than the clock has. A day's slack allows for readings dated with no time."""
    return unit == "h" and advance > (seconds + DAY) / 3600


class Running:
    """A meter's total, which never falls, across resets, swaps and rollovers."""

    def __init__(
        self, name: str, unit: str, counts: Sequence[Count], now: float, zero_at: float | None, idle: Sequence[Span]
    ) -> None:
        """`counts` are oldest first, and at least one; `idle` are the spans spent mothballed."""
        self.name, self.unit, self._now, self._idle = name, unit, now, idle
        self.held: list[Count] = []
        """Readings left out until somebody reviews them."""
        self._gaps: list[Span] = []
        self._jumps: list[Count] = []
        self._times: list[float] = []
        self._totals: list[float] = []
        self._add_up(counts)
        first = counts[0]
        # A counter that shows more hours than have passed was not at zero then.
        was_zero = zero_at is not None and not first.reset and not is_impossible(unit, first.value, first.at - zero_at)
        if was_zero and zero_at is not None and zero_at < first.at:
            self._times.insert(0, zero_at)
            self._totals.insert(0, 0.0)
        self._floor = -math.inf if counts[0].reset else 0.0
        self._rate = self._mean_rate(self._times[-1] - YEAR, self._times[-1])
        self._early_rate = self._mean_rate(self._times[0], self._times[0] + YEAR)
        mothballed = any(start <= now < end for start, end in idle)
        self.per_year = 0.0 if mothballed else None if self._rate is None else self._rate * YEAR

    @property
    def known_from(self) -> float:
        return self._times[0]

    @property
    def last_read(self) -> float:
        return self._times[-1]

    def at(self, time: float) -> float:
        times, totals = self._times, self._totals
        if time >= times[-1]:
            return totals[-1] + (self._rate or 0.0) * active_seconds(times[-1], time, self._idle)
        if time < times[0]:
            if self._early_rate is None:
                return min(totals[0], 0.0)
            return max(self._floor, totals[0] - self._early_rate * (times[0] - time))
        after = bisect_right(times, time)
        start, end = times[after - 1], times[after]
        running = active_seconds(start, end, self._idle)
        share = active_seconds(start, time, self._idle) / running if running else (time - start) / (end - start)
        return totals[after - 1] + share * (totals[after] - totals[after - 1])

    def when(self, total: float) -> float:
        present = max(self._now, self._times[-1])
        times, totals = self._times, self._totals
        if total > (reached := self.at(present)):
            return present + (total - reached) / self.per_year * YEAR if self.per_year else math.inf
        if total > totals[-1]:
            return times[-1] + (present - times[-1]) * (total - totals[-1]) / (reached - totals[-1])
        after = bisect_left(totals, total)
        if after == 0:
            return times[0] - (totals[0] - total) / self._early_rate if self._early_rate else times[0]
        share = (total - totals[after - 1]) / (totals[after] - totals[after - 1])
        return times[after - 1] + share * (times[after] - times[after - 1])

    def warnings(self, since: float, until: float = math.inf) -> list[str]:
        """What clouds the total between those times."""
        found: list[str] = []
        if held := [count for count in self.held if since <= count.at < until]:
            given = {"value": held[0].value, "day": day_at(held[0].at), "count": len(held)}
            found.append(
                Text(
                    "The {meter} meter's reading of {value:g} on {day:%Y-%m-%d} does not follow from the others, "
                    "and is held for review ({count} in all). Correct it, or say that the counter was reset or rolled "
                    "over.",
                    meter=self.name,
                    **given,
                )
            )
        if jump := next((count for count in self._jumps if since <= count.at < until), None):
            found.append(
                Text(
                    "The {meter} meter's reading of {value:g} on {day:%Y-%m-%d} adds more hours than had passed.",
                    meter=self.name,
                    value=jump.value,
                    day=day_at(jump.at),
                )
            )
        if any(end - start > 7 * DAY and end >= since and start < until for start, end in self._gaps):
            found.append(
                Text(
                    "The {meter} meter was replaced with no last reading of the old one: some use is uncounted.",
                    meter=self.name,
                )
            )
        if active_seconds(self._times[-1], min(self._now, until), self._idle) > LONG_UNREAD:
            found.append(
                Text(
                    "The {meter} meter was last read on {day:%Y-%m-%d}. Use since then is estimated from its mean "
                    "rate of use.",
                    meter=self.name,
                    day=day_at(self._times[-1]),
                )
            )
        if since < self._times[0] - DAY:
            found.append(
                Text(
                    "The {meter} meter was first read on {day:%Y-%m-%d}. Use before then is estimated.",
                    meter=self.name,
                    day=day_at(self._times[0]),
                )
            )
        return found

    def _add_up(self, counts: Sequence[Count]) -> None:
        last, rollover = counts[0], counts[0].rollover
        self._times.append(last.at)
        self._totals.append(last.value)
        for place, count in enumerate(counts[1:], 1):
            if count.reset or count.rollover is not None:
                rollover = count.rollover
            if count.reset:
                advance: float | None = 0.0
                self._gaps.append((last.at, count.at))
            elif self._is_spike(last, count, counts[place + 1 : place + 3]):
                advance = None
            else:
                is_witnessed = count.rollover is not None and last.rollover is None
                advance = _advance(last.value, count.value, rollover, is_witnessed=is_witnessed)
                if (
                    advance
                    and count.value < last.value
                    and self._is_dropout(last, counts, place, advance, is_witnessed)
                ):
                    advance = None
            if advance is None:
                self.held.append(count)
                continue
            if is_impossible(self.unit, advance, count.at - last.at):
                self._jumps.append(count)
            self._times.append(count.at)
            self._totals.append(self._totals[-1] + advance)
            last = count

    def _is_spike(self, last: Count, count: Count, following: Sequence[Count]) -> bool:
        """Whether the readings after `count` carry on from the one before it, as after a slipped digit."""
        beneath = [one for one in following if not one.reset and last.value <= one.value < count.value]
        if not beneath or beneath[0] is not following[0]:
            return False
        return len(beneath) > 1 or is_impossible(self.unit, count.value - last.value, count.at - last.at)

    def _is_dropout(self, last: Count, counts: Sequence[Count], place: int, turned: float, is_witnessed: bool) -> bool:
        """Whether a fall that could be a rollover is rather a counter that read nothing for a while."""
        count, seconds = counts[place], self._times[-1] - self._times[0]
        usual = (self._totals[-1] - self._totals[0]) / seconds if seconds else 0.0
        ahead = takewhile(lambda one: not one.reset, counts[place + 1 : place + 1 + _LONGEST_DROPOUT])
        after = next((one for one in ahead if one.value != count.value), None)
        if after and after.value >= last.value:
            usual = max(usual, (after.value - last.value) / max(after.at - last.at, 1.0))
            if after.value - count.value > _UNHEARD_OF * usual * (after.at - count.at):
                return True
        return not is_witnessed and usual > 0 and turned > _UNHEARD_OF * usual * (count.at - last.at + DAY)

    def _mean_rate(self, start: float, end: float) -> float | None:
        start, end = max(start, self._times[0]), min(end, self._times[-1])
        running = active_seconds(start, end, [*self._idle, *self._gaps])
        if running < 3600:
            whole = (self._times[0], self._times[-1])
            return None if (start, end) == whole else self._mean_rate(*whole)
        final = self._totals[-1] if end == self._times[-1] else self.at(end)
        return (final - self.at(start)) / running


def _advance(before: float, after: float, rollover: float | None, *, is_witnessed: bool) -> float | None:
    if after >= before:
        return after - before
    if rollover is None:
        return None
    wrap = rollover or 10.0 ** len(str(int(before)))
    # A small step back is a slip of the pen, not a whole turn of the counter, unless this very reading says so.
    turned = after + wrap - before
    return turned if before <= wrap and (is_witnessed or turned < wrap / 2) else None


def active_seconds(start: float, end: float, idle: Sequence[Span]) -> float:
    """The seconds from `start` to `end` outside the idle spans, which may overlap."""
    total, reached = end - start, start
    for low, high in sorted(idle):
        low, high = max(low, reached), min(high, end)
        if high > low:
            total, reached = total - (high - low), high
    return max(total, 0.0)
