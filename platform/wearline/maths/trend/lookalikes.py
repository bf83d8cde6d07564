"""Siblings that have run their course: how long those that looked like this part, at its age, then lasted."""

import numpy as np

from wearline.maths.trend.arrays import Floats

FINISHED = 0.95
KEPT = 16
"""The most paths kept of one group."""

_SAMPLES = 33
# A record holds the scaled ages of the first and last readings and of the limit, then the path at even steps.
_FIRST, _LAST, _LIFE, _PATH = range(4)
RECORD = _PATH + _SAMPLES


def records(ages: Floats, wear: Floats, log_life: Floats) -> Floats:
    """Records [path, field] of paths given as [reading, path], each made to rise and never fall."""
    rising = (np.maximum.accumulate(wear) + np.minimum.accumulate(wear[::-1])[::-1]) / 2
    at = ages[0] + np.linspace(0, 1, _SAMPLES)[:, None] * (ages[-1] - ages[0])
    above = np.clip((ages < at[:, None]).sum(1), 1, len(ages) - 1)
    path = np.arange(ages.shape[1])
    share = (at - ages[above - 1, path]) / np.maximum(ages[above, path] - ages[above - 1, path], 1e-12)
    samples = rising[above - 1, path] + share * (rising[above, path] - rising[above - 1, path])
    return np.vstack([ages[0], ages[-1], np.exp(log_life), samples]).T


def blend(log_lives: Floats, variance: Floats, logits: Floats, others: Floats, age: Floats, wear: Floats) -> Floats:
    """Average the log quantiles of a part's own forecast with those that its look-alikes give, by precision.

    `others` are records as [field, sibling, path]; `wear` is the part's at its scaled `age`, and at half of it.
    """
    usable = (others[_FIRST] <= age) & (others[_LAST] >= 0.999 * age) & (others[_LIFE] > 1.001 * age)
    finished = (usable & (others[-1] >= FINISHED)).sum(0)
    then, halfway = _wear_at(others, age), _wear_at(others, age / 2)
    likeness = usable / (1 + ((then - wear[0]) ** 2 + (halfway - wear[1]) ** 2) / (0.12 * (wear[0] + 0.1)) ** 2)
    weights = likeness / np.maximum(likeness.max(0), 1e-12)
    count = np.maximum(weights.sum(0), 1)

    x, y = _log_odds_left(then), np.log(np.maximum(others[_LIFE] / age - 1, 1e-3))
    mean_x, mean_y = (weights * x).sum(0) / count, (weights * y).sum(0) / count
    x, y, gap = x - mean_x, y - mean_y, _log_odds_left(wear[0]) - mean_x
    spread = (weights * x * x).sum(0) + 0.4
    slope = ((weights * x * y).sum(0) + 0.4 * 0.7) / spread
    scatter = ((weights * (y - slope * x) ** 2).sum(0) + 0.125) / np.maximum(count, 2)
    scatter *= 1 + 1 / count + gap**2 / spread

    theirs = np.log(age) + mean_y + slope * gap + 0.44 * np.sqrt(scatter) * logits
    trust = 1.3 * finished / ((finished + 2) * (scatter + 0.01))
    blended: Floats = log_lives + (theirs - log_lives) * trust / (trust + 1 / (variance + 0.01))
    return blended


def _wear_at(others: Floats, age: Floats) -> Floats:
    place = np.clip((age - others[_FIRST]) / np.maximum(others[_LAST] - others[_FIRST], 1e-12), 0, 1) * (_SAMPLES - 1)
    below = np.minimum(place.astype(int), _SAMPLES - 2)
    low, high = np.take_along_axis(others, _PATH + np.stack([below, below + 1]), axis=0)
    wear: Floats = low + (place - below) * (high - low)
    return wear


def _log_odds_left(wear: Floats) -> Floats:
    wear = np.clip(wear, 0, 1)
    return np.log((1.02 - wear) / (wear + 0.05))
