"""Each part's chance of having reached its limit, as a broken line through its forecast's quantiles.

The chance is not conditioned on the part having lasted since it was last measured: nobody has seen that it did.
"""

from datetime import date, timedelta

import numpy as np
from numpy.typing import NDArray

from wearline import sdk

Floats = NDArray[np.float64]

LEVELS = np.array([0.0, *sdk.PROBABILITIES, 1.0])
NEVER = 1e30
"""A day that does not come. Unlike infinity, it can be interpolated towards and stored in any database."""
RECORD = np.dtype([("asset", "<u4"), ("kind", "u1"), ("weight", "u1"), ("act_by", "<f4"), ("days", "<f4", len(LEVELS))])
"""Its size is a multiple of three bytes, so records joined in base64 need no padding."""

_EPOCH = date(1970, 1, 1)
_LOWER_TAIL = 3
"""The line starts this many 1-to-2 % steps before the 1 % life: a normal law has under 0.1 % left there."""


def day_number(day: date) -> int:
    return (day - _EPOCH).days


def day_of(number: float) -> date:
    return _EPOCH + timedelta(days=int(number))


def knots(quantiles: Floats, now: Floats) -> Floats:
    """The days at which each part's chance reaches `LEVELS`, from a row of days for `sdk.PROBABILITIES`.

    Where the grid is silent, the line goes on rising to the next level, which is the most that the grid allows.
    """
    days = np.full((len(quantiles), len(LEVELS)), NEVER)
    days[:, 1:-1] = np.minimum(quantiles, NEVER)
    first, second = days[:, 1], days[:, 2]
    start = first - _LOWER_TAIL * (second - first)
    days[:, 0] = np.where((first >= now) | (second >= NEVER), np.minimum(np.maximum(start, now), first), start)

    rows = np.flatnonzero(first < NEVER)
    last = (days[rows] < NEVER).sum(axis=1) - 1
    days_per_chance = (days[rows, last] - days[rows, last - 1]) / (LEVELS[last] - LEVELS[last - 1])
    days[rows, last + 1] = days[rows, last] + days_per_chance * (LEVELS[last + 1] - LEVELS[last])
    return days


def chance_by(days: NDArray[np.float32], day: float) -> Floats:
    """`days` holds the knots with one column for each part."""
    passed = (days < day).sum(axis=0, dtype=np.uint8)
    chances: Floats = (passed == len(LEVELS)).astype(np.float64)
    parts = np.flatnonzero((passed > 0) & (passed < len(LEVELS)))
    step = passed[parts].astype(np.intp)
    places = step * days.shape[1] + parts
    before, after = days.take(places - days.shape[1]), days.take(places)
    chances[parts] = LEVELS[step - 1] + np.diff(LEVELS)[step - 1] * (day - before) / (after - before)
    return np.minimum(chances, 1)
