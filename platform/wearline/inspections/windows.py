"""Thinning a sensor's readings to the medians of windows. Times are POSIX seconds."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

Span = tuple[float, float]
"""Both ends belong to it."""

TICK = 1e-6
PAUSE = 90 * 60.0
"""A longer silence ends a run of readings."""
SHORTEST_RUN = 20
"""Fewer readings in a run may be a person's, unless they came from a sensor's own route."""
SMALLEST_WINDOW = 5
MOST_WINDOWS = 100
LATEST_SECONDS = 60.0
LARGEST_LATEST = 99

_FEWEST_FOR_A_MEDIAN = 3


class Sample(NamedTuple):
    at: float
    date_only: bool
    value: float


class Raw(NamedTuple):
    """A timed reading that bears no sign of a person."""

    at: float
    value: float
    from_sensor: bool


def may_be_streamed(samples: Sequence[Sample]) -> bool:
    """A quick test that rules out nearly every point read by hand."""
    times = [sample.at for sample in samples if not sample.date_only]
    return any(a < b < c <= a + 2 * PAUSE for a, b, c in zip(times, times[1:], times[2:], strict=False))


def merged(spans: Iterable[Span]) -> list[Span]:
    found: list[Span] = []
    for start, end in sorted(spans):
        if found and start <= found[-1][1]:
            found[-1] = (found[-1][0], max(end, found[-1][1]))
        else:
            found.append((start, end))
    return found


def median_of(window: Sequence[Raw]) -> Sample:
    """Always a value that was read, never a blend of two: an even window leaves out its oldest reading."""
    odd = window[1 - len(window) % 2 :]
    middle = len(odd) // 2
    return Sample(odd[middle].at, False, sorted(one.value for one in odd)[middle])


def thin(readings: Sequence[Raw], breaks: Sequence[Span]) -> list[Sample]:
    """Runs of readings become medians, and the rest stay as they are. Both arguments are in order of time."""
    starts, ends = [start for start, _end in breaks], [end for _start, end in breaks]
    size = max(SMALLEST_WINDOW, math.ceil(len(readings) / MOST_WINDOWS))

    def breaks_begun_and_ended(one: Raw) -> tuple[int, int]:
        return bisect_right(starts, one.at), bisect_left(ends, one.at)

    samples = []
    for run in _runs(readings):
        if not _is_stream(run):
            samples += [Sample(one.at, False, one.value) for one in run]
            continue
        for (begun, ended), group in groupby(run, breaks_begun_and_ended):
            stretch = list(group)
            if stretch[-1] is readings[-1]:
                latest = _latest_window(stretch)
                samples.append(median_of(latest)._replace(at=stretch[-1].at))
                stretch = stretch[: -len(latest)]
            # While a part is being renewed, a sensor measures neither the old one nor the new.
            if begun == ended:
                samples += map(median_of, _windows(stretch, size))
    return sorted(samples)


def _runs(readings: Sequence[Raw]) -> Iterator[Sequence[Raw]]:
    cuts = [place for place, (one, later) in enumerate(pairwise(readings), 1) if later.at - one.at > PAUSE]
    return (readings[start:end] for start, end in pairwise([0, *cuts, len(readings)]))


def _is_stream(run: Sequence[Raw]) -> bool:
    return len(run) >= SHORTEST_RUN or sum(one.from_sensor for one in run) >= _FEWEST_FOR_A_MEDIAN


def _latest_window(stretch: Sequence[Raw]) -> Sequence[Raw]:
    recent = sum(one.at >= stretch[-1].at - LATEST_SECONDS for one in stretch[-LARGEST_LATEST:])
    size = max(recent, SMALLEST_WINDOW)
    return stretch[-size:]


def _windows(stretch: Sequence[Raw], size: int) -> Iterator[Sequence[Raw]]:
    """Of about `size` readings each, with no short one left over."""
    count = max(1, len(stretch) // size) if len(stretch) >= _FEWEST_FOR_A_MEDIAN else 0
    return (stretch[len(stretch) * place // count : len(stretch) * (place + 1) // count] for place in range(count))
