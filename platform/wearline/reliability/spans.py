"""Stretches of time, in which an overlap counts once."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import accumulate

from wearline.plant.usage import Span


class Spans:
    def __init__(self, spans: Iterable[Span], start: float, end: float) -> None:
        """The union of `spans`, cut to the time from `start` to `end`."""
        self._starts: list[float] = []
        self._ends: list[float] = []
        for low, high in sorted(spans):
            low, high = max(low, start), min(high, end)
            if high <= low:
                continue
            if self._ends and low <= self._ends[-1]:
                self._ends[-1] = max(self._ends[-1], high)
            else:
                self._starts.append(low)
                self._ends.append(high)
        self._totals = list(accumulate(high - low for low, high in self))

    def __iter__(self) -> Iterator[Span]:
        return zip(self._starts, self._ends, strict=True)

    def before(self, time: float) -> float:
        """The seconds that lie before `time`."""
        begun = bisect_right(self._starts, time)
        return self._totals[begun - 1] - max(0.0, self._ends[begun - 1] - time) if begun else 0.0
