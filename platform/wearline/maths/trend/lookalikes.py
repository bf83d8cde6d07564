"""Siblings that have run their course: how long those that looked like this part, at its age, then lasted."""

import numpy as np

from wearline.maths.trend.arrays import Floats, interpolate

FINISHED = 0.95
KEPT = 13
"""The most paths kept of one group."""

_SAMPLES = 33
# A record holds the scaled ages of the first and last readings and of the limit, then the path at even steps.
_PATH = 3
RECORD = _PATH + _SAMPLES


def records(ages: Floats, wear: Floats, log_life: Floats) -> Floats:
    """Records [path, field] of paths given as [reading, path], each made to rise and never fall."""
    rising = (np.maximum.accumulate(wear) + np.minimum.accumulate(wear[::-1])[::-1]) / 2
    at = ages[0] + np.linspace(0, 1, _SAMPLES)[:, None] * (ages[-1] - ages[0])
    return np.vstack([ages[0], ages[-1], np.exp(log_life), interpolate(at, ages, rising)]).T


def blend(log_lives: Floats, variance: Floats, logits: Floats, others: Floats, age: Floats, wear: Floats) -> Floats:
    """Average the log quantiles of a part's own forecast with those that its look-alikes give, by precision.

    `others` are records as [field, sibling, path]; `wear` is the part's at its scaled `age`, and at half of it.
    """
    first, last, life = np.ascontiguousarray(others[:_PATH])
    usable = (first <= age) & (last >= 0.999 * age) & (life > 1.001 * age)
    finished = (usable & (others[-1] >= FINISHED)).sum(0)
    then, halfway = (_wear_at(others, (at - first) / np.maximum(last - first, 1e-12)) for at in (age, age / 2))
    likeness = usable / (1 + ((then - wear[0]) ** 2 + (halfway - wear[1]) ** 2) / (0.12 * (wear[0] + 0.1)) ** 2)
    weights = likeness / np.maximum(likeness.max(0), 1e-12)
    count = np.maximum(weights.sum(0), 1)

    x, y = _log_odds_left(then), np.log(np.maximum(life / age - 1, 1e-3))
    mean_x, mean_y = (weights * x).sum(0) / count, (weights * y).sum(0) / count
    x, y, gap = x - mean_x, y - mean_y, _log_odds_left(wear[0]) - mean_x
    spread = (weights * x * x).sum(0) + 0.4
    slope = ((weights * x * y).sum(0) + 0.4 * 0.7) / spread
    scatter = ((weights * (y - slope * x) ** 2).sum(0) + 0.11) / np.maximum(count, 2)
    scatter *= 1 + 1 / count + gap**2 / spread

    theirs = np.log(age) + mean_y + slope * gap + 0.44 * np.sqrt(scatter) * logits.astype(np.float32)
    trust = 1.7 * finished / ((finished + 2) * (scatter + 0.01))
    best = likeness.max(0)
    trust *= 1.15 * best / (best + 0.15)  # Siblings that never looked like this part say little about it.
    blended: Floats = log_lives + (theirs - log_lives) * (trust / (trust + 1 / (variance + 0.01)))
    return blended


def _wear_at(others: Floats, share: Floats) -> Floats:
    """The wear this share of the way along each path."""
    place = share.clip(0, 0.99999) * (_SAMPLES - 1)
    below = np.arange(_PATH, others.size, RECORD).reshape(share.T.shape).T + place.astype(int)
    low, high = others.T.take(below), others.T.take(below + 1)
    wear: Floats = low + (place - np.floor(place)) * (high - low)
    return wear


def _log_odds_left(wear: Floats) -> Floats:
    wear = np.clip(wear, 0, 1)
    return np.log((1.02 - wear) / (wear + 0.05))
