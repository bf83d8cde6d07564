"""The meters of an asset that has moved: in each place it counts by the nearest meter there, and the total goes on."""

import math
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from wearline.core import units
from wearline.core.plant_time import DAY
from wearline.plant.usage import Running, Span, active_seconds
from wearline.plant.whereabouts import Stay


class Stretch(NamedTuple):
    start: float
    end: float
    meter: Running | None


class Carried:
    """One total over several meters, with the face of a `Running`."""

    def __init__(self, stretches: Sequence[Stretch], idle: Sequence[Span] = ()) -> None:
        """`stretches` are in order, and one at least has a meter. It may have stood still between them."""
        last = next(one.meter for one in reversed(stretches) if one.meter)
        self.name, self.unit, self._idle = last.name, last.unit, idle
        self._unmetered = [(one.start, one.end) for one in stretches if not self._scale(one.meter)]
        self._counted = [(start, end, meter) for start, end, meter in stretches if meter and self._scale(meter)]
        self._starts, self._offsets = [start for start, _end, _meter in self._counted], list[float]()
        total = 0.0
        for start, end, meter in self._counted:
            self._offsets.append(total - (self._reads(meter, start) if math.isfinite(start) else 0.0))
            total = self._offsets[-1] + (self._reads(meter, end) if math.isfinite(end) else 0.0)
        is_idle = any(end == math.inf for _start, end in idle)
        self.per_year = last.per_year if stretches[-1].meter else 0.0 if is_idle else None

    @property
    def known_from(self) -> float:
        start, end, meter = self._counted[0]
        return min(max(start, meter.known_from), end)

    def at(self, time: float) -> float:
        place = max(bisect_right(self._starts, time) - 1, 0)
        start, end, meter = self._counted[place]
        return self._offsets[place] + self._reads(meter, min(max(time, start), end))

    def when(self, total: float) -> float:
        for (start, end, meter), offset in zip(self._counted, self._offsets, strict=True):
            if end == math.inf or total <= offset + self._reads(meter, end):
                return min(max(meter.when((total - offset) / self._scale(meter)), start), end)
        return math.inf

    def warnings(self, since: float) -> list[str]:
        found = (meter.warnings(max(since, start), end) for start, end, meter in self._counted if end > since)
        return list(dict.fromkeys(warning for own in found for warning in own))

    def uncounted(self, since: float, until: float) -> Span | None:
        """A time in which it may have run, in a place that has no such meter."""
        spans = ((max(start, since), min(end, until)) for start, end in self._unmetered)
        return next((span for span in spans if active_seconds(*span, self._idle) > DAY), None)

    def _scale(self, meter: Running | None) -> float:
        return (units.convert(1.0, meter.unit, self.unit) if meter else None) or 0.0

    def _reads(self, meter: Running, time: float) -> float:
        return meter.at(time) * self._scale(meter)


Counter = Running | Carried


def counters_along(
    stays: Sequence[Stay], totals: Mapping[int, Mapping[str, Running]], idle: Sequence[Span] = ()
) -> dict[str, Counter]:
    """By name. `totals` gives each asset's own meters, and `idle` the time that this asset spent mothballed."""
    nearest = [{name: one for step in stay.line for name, one in totals.get(step, {}).items()} for stay in stays]
    if len(stays) == 1:
        return dict(nearest[0])
    counters: dict[str, Counter] = {}
    for name in dict.fromkeys(name for meters in nearest for name in meters):
        pairs = [(stay, meters.get(name)) for stay, meters in zip(stays, nearest, strict=True)]
        runs = [list(same) for _meter, same in groupby(pairs, lambda pair: pair[1])]
        stretches = [Stretch(run[0][0].start, run[-1][0].end, run[0][1]) for run in runs]
        only = stretches[0].meter if len(stretches) == 1 else None
        counters[name] = only or Carried(stretches, idle)
    return counters
