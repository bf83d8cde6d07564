"""What the network is told of a part's own readings. Time is counted in the part's age at its last reading."""

from typing import NamedTuple

import numpy as np

from wearline.maths.trend.arrays import Floats, Indices, floored_log, interpolate, roughness, squash
from wearline.maths.trend.readings import HINTS, Paths

QUARTERS = (0.25, 0.5, 0.75)
_SHARES = (0.02, 0.06, 0.13, 0.38, 0.63, 0.85, 0.93, *QUARTERS)
_MOST_READINGS = 40
_SLIGHT_WEAR = 0.02


class Own(NamedTuple):
    features: Floats
    """[feature, path]"""
    start: Floats
    """When the watch began: at 0 if the as-new value is known, else at the first reading."""
    quarters: Floats
    """[4, path]: the wear after each quarter of the watch, the last of them smoothed."""


class _Line(NamedTuple):
    """A weighted least-squares line through each path."""

    level: Floats
    """Where it stands at the last reading."""
    slope: Floats
    scatter: Floats

    @classmethod
    def through(cls, time: Floats, wear: Floats, weights: Floats) -> "_Line":
        weights = weights / weights.sum(0)
        mean_time, mean_wear = (weights * time).sum(0), (weights * wear).sum(0)
        time, wear = time - mean_time, wear - mean_wear
        slope = (weights * time * wear).sum(0) / ((weights * time * time).sum(0) + 1e-6)
        scatter = np.sqrt((weights * (wear - slope * time) ** 2).sum(0))
        return cls(mean_wear + slope * time[-1], slope, scatter)

    @property
    def log_scatter(self) -> Floats:
        return floored_log(self.scatter, 0.001) / 2 + 2

    def log_steps_to(self, limit: float) -> Floats:
        return floored_log(limit - self.level, 0.01) - floored_log(self.slope, 0.005)


def describe(paths: Paths, batch: Indices) -> Own:
    ages, wear = paths.table(batch)
    wear = wear.clip(-1, 1)
    count, anchored, each = paths.count[batch], paths.anchored[batch], np.arange(len(batch))
    start, last = ages[0], wear[-1]
    watch = np.maximum(1 - start, 1e-9)
    time = (ages - start) / watch
    log_watch = np.where(start < 1, floored_log(watch, 1e-4), 0)
    course = np.stack([interpolate(share, time, wear) for share in _SHARES])
    gap, rise = time[-1] - time[count - 1, each], last - wear[count - 1, each]

    features = [*squash(course), *squash(last - course[3:8]), squash(last), 2 * last, floored_log(1 - last, 0.01)]
    features += [squash(wear.max(0) - last), squash(wear.min(0)), squash(wear[1]), squash(wear[2] - wear[1])]
    features += [floored_log(ages[1], 0.003) / 2 + 1, floored_log(time[2], 0.003) / 2 + 1, start, log_watch]
    features += [floored_log(gap, 0.02) / 2, squash(rise), squash(rise / np.maximum(gap, 0.03))]
    features += [floored_log(roughness(time, wear), 0.001) / 2 + 2, np.log(np.minimum(count, _MOST_READINGS)) - 1.5]
    features += [count == 1, count == 2, anchored, paths.true_ages[batch]]
    features += [paths.hint[batch] == hint for hint in range(1, len(HINTS))]

    row = np.arange(len(ages))[:, None]
    read = ((row > 0) & (row <= count)).astype(np.float32)
    known = read + ((row == 0) & anchored)
    square = time * time
    # Straight lines: through all that is known, through the readings alone, and two that favour the latest.
    for weights in (known, read, known * (square + 1e-3), known * (square * square * square + 1e-5)):
        line = _Line.through(time, wear, weights)
        features += [squash(line.level), squash(line.slope), line.log_scatter, (line.log_steps_to(1) + log_watch) / 2]
    features += _curves(time, wear, read * (time + 1e-3))
    return Own(np.stack(features, dtype=np.float32), start, np.vstack([course[-3:], (line.level + last) / 2]))


def _curves(time: Floats, wear: Floats, weights: Floats) -> list[Floats]:
    """How well a logarithm, a power and an exponential fit, and how far each has to go."""
    log_time, log_wear = floored_log(time, 0.003), floored_log(wear, _SLIGHT_WEAR)
    features = []
    for line, limit in (
        (_Line.through(log_time, wear, weights), 1.0),
        (_Line.through(log_time, log_wear, weights), _SLIGHT_WEAR),
        (_Line.through(time, log_wear, weights), _SLIGHT_WEAR),
    ):
        features += [np.arcsinh(2 * line.slope), line.log_scatter, line.log_steps_to(limit) / 2]
    return features
