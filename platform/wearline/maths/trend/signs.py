"""Plain checks on a path, beside the network: has it moved at all, and has it lately got worse?"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from wearline.maths.trend.arrays import Flags, Floats, Indices
from wearline.maths.trend.readings import SURPRISE, Paths

_USUAL_SCATTER = 0.015
_LEAST_SCATTER = 0.002


@dataclass(frozen=True)
class Signs:
    """One item for each path."""

    quiet: Flags
    """Under a tenth of the margin is used, and a line through the path rises by three scatters at most."""
    life_after_jump: Floats
    """What the last two readings leave, where the last is worse than any gauge error explains; else inf."""
    life_after_bend: Floats
    """What the recent rate leaves, where the path has clearly left its earlier line; else inf."""
    life_after_confirmed_bend: Floats
    """The same, where the last two readings both show it, so that it is no slip of the gauge."""


@dataclass(frozen=True)
class _Lines:
    """For each reading, the least-squares line through its path up to there. Time runs from 0 to 1 along a path."""

    time: Floats
    count: Floats
    mean_time: Floats
    mean_wear: Floats
    spread: Floats
    slope: Floats
    squares: Floats
    noise: Floats

    @classmethod
    def through(cls, paths: Paths) -> Self:
        rows = paths.rows
        start = np.where(paths.anchored, 0, rows.age[rows.first])
        time = (rows.age - start[rows.path]) / np.where(paths.age > start, paths.age - start, 1)[rows.path]

        def so_far(terms: Floats) -> Floats:
            total = np.cumsum(terms)
            within: Floats = total - (total - terms)[rows.first][rows.path]
            return within

        # The as-new value is one more point, at (0, 0).
        count = so_far(np.ones(len(time))) + paths.anchored[rows.path]
        t, x = so_far(time) / count, so_far(rows.value) / count
        spread = np.maximum(so_far(time**2) - count * t * t, 1e-6)
        slope = (so_far(time * rows.value) - count * t * x) / spread
        squares = np.maximum(so_far(rows.value**2) - count * x * x - slope**2 * spread, 0)
        return cls(time, count, t, x, spread, slope, squares, so_far(rows.noise))


def read_signs(paths: Paths) -> Signs:
    lines, last = _Lines.through(paths), paths.rows.last
    count = lines.count[last]
    scatter = np.maximum(np.sqrt(lines.squares[last] / np.maximum(count - 2, 1)), _LEAST_SCATTER)
    quiet = (paths.wear < 0.1) & (lines.slope[last] <= 3 * np.where(count > 2, scatter, _USUAL_SCATTER))
    with np.errstate(all="ignore"):
        return Signs(quiet, _life_after_jump(paths), *_lives_after_bend(paths, lines))


def _life_after_jump(paths: Paths) -> Floats:
    age, wear, first = paths.rows.age, paths.rows.value, paths.rows.first
    before = np.maximum(paths.rows.last - 1, first)
    watched = age[before] - np.where(paths.anchored, 0, age[first])
    gap, rise = paths.age - age[before], paths.wear - wear[before]
    foretold = np.maximum(wear[before], 0) * (gap / watched)
    return np.where((watched > 0) & (rise - foretold > SURPRISE), (1 - paths.wear) / rise * gap, np.inf)


def _lives_after_bend(paths: Paths, lines: _Lines) -> tuple[Floats, Floats]:
    """Try each later reading as a knee, after which the rate has doubled and left the line by four standard errors."""
    # A knee in the last 3 % of the time leaves too short a stretch to give a rate.
    knees = np.flatnonzero((lines.time > 0.6) & (lines.time < 0.97) & (lines.count > 3))
    path, wear = paths.rows.path[knees], paths.rows.value
    last, slope = paths.rows.last[path], np.maximum(lines.slope[knees], 0)
    variance = (lines.squares[knees] + 2 * 0.008**2) / lines.noise[knees]

    def off_the_line(rows: Indices) -> Flags:
        ahead = lines.time[rows] - lines.mean_time[knees]
        error = np.sqrt(variance * (1 + 1 / lines.count[knees] + ahead**2 / lines.spread[knees]))
        above: Flags = wear[rows] - lines.mean_wear[knees] - slope * ahead > 4 * error
        return above

    rise = wear[last] - wear[knees]
    bent = off_the_line(last) & (rise > np.maximum(2 * slope * (1 - lines.time[knees]), 0.03))
    left = (1 - wear[last]) / rise * (paths.age[path] - paths.rows.age[knees])
    confirmed = bent & (last - 1 > knees) & off_the_line(last - 1)
    lives = np.full((2, len(paths.age)), np.inf)
    for least, chosen in zip(lives, (bent, confirmed), strict=True):
        np.minimum.at(least, path[chosen], left[chosen])
    return lives[0], lives[1]
