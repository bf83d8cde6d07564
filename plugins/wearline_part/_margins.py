"""Reliability as a function of the safety factor, for one spot or for several that must all hold."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from wearline.maths import conditional_life, distributions, interference, normal_margin

Floats = distributions.Floats

_SMOOTH_STEP = 0.02
_GREATEST_FACTOR = 1e100
_NEGLIGIBLE = 1e-100


@dataclass(frozen=True, slots=True)
class Independent:
    """`count` like spots, each with a strength and a load of its own."""

    strength_cv: float
    load_cv: float
    count: int = 1

    def log_reliability(self, factor: float) -> float:
        return self.count * float(log_ndtr(normal_margin.index(factor, self.strength_cv, self.load_cv)))

    def factors_at(self, log_reliabilities: Floats) -> Floats:
        indices = ndtri_exp(log_reliabilities / self.count).tolist()
        return np.array([normal_margin.factor_at_index(index, self.strength_cv, self.load_cv) for index in indices])


@dataclass(frozen=True, slots=True)
class SharedLoad:
    """Spots with strengths of their own under one load, which is the greatest of `count` draws.

    There are `count` spots at each of `ratios`, their safety factor over the one that is asked about.
    """

    strength_cv: float
    load_cv: float
    ratios: Sequence[float] = (1.0,)
    count: int = 1

    def log_reliability(self, factor: float) -> float:
        return float(self._log_reliabilities(np.array([factor]))[0])

    def factors_at(self, log_reliabilities: Floats) -> Floats:
        loads = conditional_life.lives(lambda load: self._log_reliabilities(1 / load), log_reliabilities)
        with np.errstate(divide="ignore"):
            return 1 / loads

    def _log_reliabilities(self, factors: Floats) -> Floats:
        with np.errstate(all="ignore"):
            spots = np.clip(np.outer(self.ratios, factors), 1 / _GREATEST_FACTOR, _GREATEST_FACTOR)
            weakest, load_cv = spots.min(axis=0), max(self.load_cv, _NEGLIGIBLE)
            scores, weights = interference.grids_across((weakest - 1) / load_cv, weakest * self.strength_cv / load_cv)
            if self.count > 1:
                weights = weights * _density_of_largest(scores, self.count)
            held = log_ndtr((1 - (1 + load_cv * scores) / spots[:, :, None]) / self.strength_cv)
            return log_mean(self.count * held.sum(axis=0), weights)


Margin = Independent | SharedLoad


def log_all_hold(margin: float, common_sd: float, own_sd: float, count: int) -> float:
    """ln of the chance that `count` margins all stay above 0, when part of their scatter is common to all."""
    if own_sd <= _NEGLIGIBLE * common_sd:
        return float(log_ndtr(margin / common_sd))
    if common_sd <= _NEGLIGIBLE * own_sd:
        return count * float(log_ndtr(margin / own_sd))
    with np.errstate(all="ignore"):
        edge, width = margin / common_sd, own_sd / common_sd
        scores, weights = interference.grids_across(np.array([edge]), np.array([width]))
        return float(log_mean(count * log_ndtr((edge - scores) / width), weights)[0])


def log_mean(log_chances: Floats, weights: Floats) -> Floats:
    """ln of the weighted mean of each row of chances, with its digits kept near 1 as well as near 0."""
    with np.errstate(all="ignore"):
        total = weights.sum(axis=-1)
        failure = -(weights * np.expm1(log_chances)).sum(axis=-1) / total
        if (failure < 0.5).all():
            return np.asarray(np.log1p(-failure))
        peak = np.maximum(log_chances.max(axis=-1), -1e300)
        small = peak + np.log((weights * np.exp(log_chances - peak[:, None])).sum(axis=-1) / total)
        return np.asarray(np.where(failure < 0.5, np.log1p(-failure), small))


@lru_cache(maxsize=1024)
def largest_of(count: int) -> tuple[float, float]:
    """The mean and the standard deviation of the largest of `count` standard normal values."""
    scores, weights = interference.grid(_SMOOTH_STEP)
    density = weights * _density_of_largest(scores, count)
    mean = float(density @ scores)
    return mean, math.sqrt(density @ (scores - mean) ** 2)


def _density_of_largest(scores: Floats, count: int) -> Floats:
    """Over the normal density."""
    return np.asarray(count * np.exp((count - 1) * log_ndtr(scores)))
