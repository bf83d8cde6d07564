"""The maximum of the likelihood of a law in which y = μ + σ·w, with y the age or its logarithm."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special

from wearline.maths import distributions as laws
from wearline_life.lives import Floats, Lives

LEAST_SIGMA, GREATEST_SIGMA = 0.001, 20.0
_NARROW = 1e-6
"""A failure between two ages that differ by less than this share is as good as timed."""

Curve = tuple[Floats, Floats, Floats]
"""A function of w, with its first and second derivatives."""


class Peak(NamedTuple):
    mu: float
    sigma: float
    log_likelihood: float
    covariance: tuple[float, float, float]
    """Of (μ, ln σ): the two variances, with the covariance between them."""


class Standard(NamedTuple):
    """The law of w."""

    log_pdf: Callable[[Floats], Curve]
    log_sf: Callable[[Floats], Curve]


def _extreme_log_pdf(w: Floats) -> Curve:
    hazard = np.exp(w)
    return w - hazard, 1 - hazard, -hazard


def _extreme_log_sf(w: Floats) -> Curve:
    value = -np.exp(w)
    return value, value, value


def _normal_log_pdf(w: Floats) -> Curve:
    return -0.5 * (w * w + math.log(math.tau)), -w, np.full(len(w), -1.0)


def _normal_log_sf(w: Floats) -> Curve:
    hazard = laws.normal_hazard(w)
    return special.log_ndtr(-w), -hazard, hazard * (w - hazard)


EXTREME = Standard(_extreme_log_pdf, _extreme_log_sf)
NORMAL = Standard(_normal_log_pdf, _normal_log_sf)


def weibull_peak(lives: Lives) -> Peak | None:
    """For timed failures. The best scale for each shape is known, which leaves a concave search along the shape."""
    late = lives.entry > 0
    top = math.log(lives.age.max())
    y, weight = np.log(lives.age) - top, lives.count
    failing = weight * lives.failed
    failures = float(failing.sum())
    centre = float(failing @ y) / failures
    if late.any():
        y, weight = np.concatenate([y, np.log(lives.entry[late]) - top]), np.concatenate([weight, -weight[late]])
    powers = np.array([weight, weight * y, weight * y * y])
    low, high, shape = 0.5 / GREATEST_SIGMA, 2 / LEAST_SIGMA, 1.5
    for _ in range(100):
        exposure, first, second = (powers @ np.exp(shape * y)).tolist()
        if exposure <= 0:
            return None
        mean = first / exposure
        slope, bend = 1 / shape + centre - mean, 1 / shape**2 + second / exposure - mean * mean
        step = slope / bend if bend > 0 else math.inf
        if abs(step) < 1e-9 * shape:
            break
        low, high = (shape, high) if slope > 0 else (low, shape)
        shape = shape + step if low < shape + step < high else math.sqrt(low * high)
    else:
        return None
    if not LEAST_SIGMA <= 1 / shape <= GREATEST_SIGMA:
        return None
    mu = math.log(exposure / failures) / shape
    spread, lever = 1 / (failures * bend * shape**2), mu - mean
    covariance = (1 / (failures * shape**2) + lever * lever * spread, lever * spread, spread)
    height = failures * (math.log(shape) + shape * (centre - mu) - centre - top - 1)
    return Peak(mu + top, 1 / shape, height, covariance)


class Surface:
    """The log-likelihood of any mix of lives, with ages in units of the greatest."""

    def __init__(self, lives: Lives, standard: Standard, *, logarithmic: bool) -> None:
        self._standard = standard
        top = float(lives.age.max())
        timed = lives.failed & (lives.good > lives.age * (1 - _NARROW))
        narrow, wide, late = timed & lives.found, lives.failed & ~timed, lives.entry > 0

        def y(ages: Floats) -> Floats:
            return np.log(ages) - math.log(top) if logarithmic else ages / top

        middles = lives.age[timed] - (lives.age - lives.good)[timed] / 2
        self._timed = y(middles), lives.count[timed]
        self._lasted = (
            y(np.concatenate([lives.age[~lives.failed], lives.entry[late]])),
            np.concatenate([lives.count[~lives.failed], -lives.count[late]]),
        )
        self._from_new = lives.good[wide] == 0
        self._found = y(np.where(lives.good > 0, lives.good, lives.age)[wide]), y(lives.age[wide]), lives.count[wide]
        self._constant = float(
            lives.count[narrow] @ np.log((lives.age - lives.good)[narrow])
            - lives.count[timed] @ np.log(middles if logarithmic else np.full(len(middles), top))
        )
        self._span = float(np.ptp(y(lives.age)))

    def peak(self) -> Peak | None:
        with np.errstate(all="ignore"):
            for sigma in (max(self._span / 2, 0.1), 0.05 + self._span / 10):
                if peak := self._climb(0.0, sigma):
                    return peak
        return None

    def _climb(self, mu: float, sigma: float) -> Peak | None:
        """Newton's method, turned uphill wherever the surface is not concave."""
        here = self._at(mu, sigma)
        for _ in range(150):
            if not (np.isfinite(here).all() and LEAST_SIGMA / 10 < sigma < GREATEST_SIGMA * 10):
                return None
            bends, axes = np.linalg.eigh(-here[[[3, 4], [4, 5]]])
            step = axes @ (here[1:3] @ axes / np.maximum(np.abs(bends), 1e-12))
            size = float(np.abs(step).max())
            if size < 1e-7:
                if bends[0] < 1e-9 or not LEAST_SIGMA <= sigma <= GREATEST_SIGMA:
                    return None
                (by_mu, both), (_, by_sigma) = (axes / bends @ axes.T).tolist()
                return Peak(mu + sigma * step[0], sigma, here[0], (by_mu * sigma**2, both * sigma, by_sigma))
            step /= max(1, abs(step[0]) / 10, abs(step[1]))
            for _ in range(40):
                trial = mu + sigma * step[0], sigma * math.exp(step[1])
                there = self._at(*trial)
                if np.isfinite(there).all() and there[0] >= here[0] - 1e-12 * (1 + abs(here[0])):
                    break
                step /= 2
            else:
                return None
            (mu, sigma), here = trial, there
        return None

    def _at(self, mu: float, sigma: float) -> Floats:
        """The height, its two slopes and its three bends, along μ (in steps of σ) and ln σ."""
        total = np.zeros(6)
        for (y, count), curve in ((self._timed, self._standard.log_pdf), (self._lasted, self._standard.log_sf)):
            w = (y - mu) / sigma
            total += _chain(w, *curve(w)) @ count
        failures = self._timed[1].sum()
        total[0] += self._constant - failures * math.log(sigma)
        total[2] -= failures
        return total + self._found_terms(mu, sigma) if len(self._from_new) else total

    def _found_terms(self, mu: float, sigma: float) -> Floats:
        good, bad, count = self._found
        early, late = (good - mu) / sigma, (bad - mu) / sigma
        start = np.where(self._from_new, 0.0, self._standard.log_sf(early)[0])
        log_chance = start + laws.log_complement(self._standard.log_sf(late)[0] - start)
        terms = np.zeros((6, len(count)))
        for w, sign in ((early, self._from_new - 1.0), (late, 1.0)):
            log_pdf, slope, _ = self._standard.log_pdf(w)
            pull = sign * np.exp(log_pdf - log_chance)
            terms += _chain(w, log_chance / 2, pull, np.where(pull == 0, 0.0, pull * slope))
        terms[3:] -= terms[[1, 1, 2]] * terms[[1, 2, 2]]
        return terms @ count


def _chain(w: Floats, value: Floats, first: Floats, second: Floats) -> Floats:
    mixed = first + w * second
    return np.array([value, -first, -w * first, second, mixed, w * mixed])
