"""The plain rates of wear, which an engineer can work out by hand and set beside the band."""

from typing import NamedTuple

import numpy as np

from wearline.maths.trend.arrays import Floats
from wearline.maths.trend.readings import Paths

_RECENT = 0.3


class Rates(NamedTuple):
    """In margins for each unit of age; NaN where the readings give none."""

    overall: Floats
    """From the as-new value, or else the first reading, to the last."""
    recent: Floats
    recent_from: Floats
    """The age of the reading that the recent rate counts from: the last one before the final 30 % of the watch."""
    line_life: Floats
    """The time to the limit at the overall rate; inf if that is no wear."""


def measure_rates(paths: Paths) -> Rates:
    rows = paths.rows
    start = np.where(paths.anchored, 0, rows.age[rows.first])
    earlier = np.add.reduceat(rows.age <= (paths.age - _RECENT * (paths.age - start))[rows.path], rows.first, dtype=int)
    since = rows.first + np.maximum(earlier - 1, 0)
    with np.errstate(all="ignore"):
        overall = np.where(paths.shows_rate, paths.wear / (paths.age - start), np.nan)
        recent = (paths.wear - rows.value[since]) / (paths.age - rows.age[since])
        line_life = np.where(overall <= 0, np.inf, (1 - paths.wear) / overall)
    return Rates(overall, np.where(rows.age[since] > start, recent, np.nan), rows.age[since], line_life)
