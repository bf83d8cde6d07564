"""Choosing which readings count, and which are drawn."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from wearline.sdk import Entry, Repair, Series, Trace

POINTS_PER_TRACE = 1200
"""More than a chart has pixels for. A part with several points shares this out, to keep its assessment small."""


def since(series: Series, events: Sequence[Repair | Entry]) -> Series:
    """The readings after the last of `events`. One with the same day and age may be from before it, and is left out."""
    if not events:
        return series
    day, age = max((event.date, event.age) for event in events)
    if age < series.start_age:
        return series
    first = bisect_right(list(zip(series.dates, series.ages, strict=True)), (day, age))
    ages, values, dates = series.ages[first:], series.values[first:], series.dates[first:]
    return replace(series, ages=ages, values=values, dates=dates, start_age=age, start_date=day)


def by_age(series: Series) -> Iterator[tuple[float, list[float]]]:
    """Each age with all the values taken at it."""
    for age, readings in groupby(zip(series.ages, series.values, strict=True), key=lambda reading: reading[0]):
        yield age, [value for _, value in readings]


def thinned(name: str, x: ArrayLike, y: ArrayLike, *, most: int = POINTS_PER_TRACE, **style: Any) -> Trace:
    """A trace of about `most` points at the most, which keeps both ends and every stretch's highest and lowest."""
    xs, ys = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    if len(ys) > most:
        stretches = np.array_split(np.arange(len(ys)), max(1, most // 2))
        extremes = (places[pick(ys[places])] for places in stretches for pick in (np.argmin, np.argmax))
        kept = np.unique([0, *extremes, len(ys) - 1])
        xs, ys = xs[kept], ys[kept]
    return Trace(name=name, x=[float(f"{at:.8g}") for at in xs], y=[float(f"{at:.7g}") for at in ys], **style)
