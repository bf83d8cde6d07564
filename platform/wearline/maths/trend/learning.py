"""Learning from a group of siblings: which paths to keep, how long its lives were, and how its forecasts turned out."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np

from wearline.maths.trend import track_record
from wearline.maths.trend.arrays import Flags, Floats, Indices
from wearline.maths.trend.lives import forecast
from wearline.maths.trend.readings import Gauges, Paths, Readings, Rows, clean
from wearline.maths.trend.siblings import Lessons, Tally, keep_paths

_DECILES = np.array([0.1, 0.5, 0.9])
_DECILE_GAP = 2.563
"""From 10 to 90 %, in standard deviations."""


class Outcomes(NamedTuple):
    """What is known of each path's part, besides its readings."""

    ended: Flags
    failed: Flags
    """Whether it ended in a failure, at the limit or short of it."""
    age: Floats
    """At its end, or now."""


class Measured(Protocol):
    @property
    def ages(self) -> Sequence[float]: ...
    @property
    def values(self) -> Sequence[float]: ...


def learn(paths: Paths, group: Indices, outcomes: Outcomes) -> Lessons:
    """`group` numbers each path's group from 0."""
    lives = np.minimum(_limit_reached_at(paths), np.where(outcomes.failed, outcomes.age, np.inf))
    lessons = _sum_up(paths, group, outcomes.ended, lives)
    track_record.check(paths, lessons, lives, np.maximum(outcomes.age, paths.age))
    return lessons


def learn_from_lists(series: Sequence[Readings], siblings: Sequence[Sequence[Measured]]) -> Lessons | None:
    """Lessons for series that each bring their own siblings, of which only the readings are known."""
    sizes = np.array(list(map(len, siblings)))
    if not sizes.any():
        return None
    group, everyone = np.repeat(np.arange(len(series)), sizes), [one for some in siblings for one in some]
    rows = Rows.of([one.ages for one in everyone], [one.values for one in everyone])
    paths = clean(rows, Gauges.of(series).repeated(group))
    # A new part has only its siblings' lives to go on, so for it they all count as ended.
    ended = (paths.wear >= 1) | np.array([not any(one.ages) for one in series])[group]
    lessons = _sum_up(paths, group, ended, _limit_reached_at(paths))
    return lessons.for_outsiders(np.where(sizes > 0, np.arange(len(series)), -1))


def _sum_up(paths: Paths, group: Indices, ended: Flags, lives: Floats) -> Lessons:
    lessons = keep_paths(paths, group)
    log_life, variance = _whole_lives(paths, ended, lives)
    whole = ended & paths.true_ages & np.isfinite(log_life)
    log_life, variance = np.where(whole, log_life, 0), np.where(whole, variance, 0)
    lessons.own[:] = Tally(paths.shows_rate * 1.0, ended * 1.0, whole * 1.0, log_life, log_life**2 + variance)
    lessons.sums[:] = [np.bincount(group, terms, lessons.sums.shape[1]) for terms in lessons.own]
    return lessons


def _limit_reached_at(paths: Paths) -> Floats:
    """Between the first reading at the limit and the one before; inf if the last reading is inside the limit."""
    rows, ages = paths.rows, np.full(len(paths.age), np.inf)
    past = np.flatnonzero(rows.value >= 1)
    path, first = np.unique(rows.path[past], return_index=True)
    past = past[first]
    is_later = past > rows.first[path]
    age, wear = rows.age[past - 1] * is_later, rows.value[past - 1] * is_later
    ages[path] = age + (rows.age[past] - age) * ((1 - wear) / (rows.value[past] - wear))
    return np.where((paths.wear >= 1) & paths.has_margin, ages, np.inf)


def _whole_lives(paths: Paths, ended: Flags, lives: Floats) -> tuple[Floats, Floats]:
    """The mean and variance of ln(life). A life that was ended early is carried on to the limit by its own forecast."""
    short = np.flatnonzero(ended & np.isinf(lives) & paths.shows_rate)
    with np.errstate(all="ignore"):
        log_life, variance = np.log(lives), np.zeros(len(lives))
        if len(short):
            left = forecast(paths.until(short, paths.count[short]), _DECILES).residual
            low, log_life[short], high = np.log(paths.age[short] + left.T)
            variance[short] = (np.where(np.isinf(high), 2 * (log_life[short] - low), high - low) / _DECILE_GAP) ** 2
    return log_life, variance
