"""The readings under every hypothesis: wear = start + m·g(τ) + a random walk + gauge error.

g rises from 0 to 1 at the last reading along one of the shapes, so m is the wear that the shape explains so far.
"""

from dataclasses import dataclass

import numpy as np

from wearline.maths.trend.arrays import Floats, Indices, normalise
from wearline.maths.trend.readings import Paths
from wearline.maths.trend.shapes import SHAPES, log_growth

_GAUGE = np.repeat(np.array([0.002, 0.007, 0.02, 0.05, 0.11], np.float32), 3)[:, None]
_WALK = np.tile(np.array([0.02, 0.07, 0.2], np.float32), 5)[:, None]
_LOG_PRIOR = -0.5 * ((np.log(_GAUGE) + 4.2) / 1.4) ** 2 - 0.5 * ((np.log(_WALK) + 2.4) / 1.2) ** 2
_INSTANT = 1e-7

NOISES = len(_GAUGE)


@dataclass(frozen=True)
class Window:
    """The stretch of scaled age τ over which wear was watched, and ln of each shape's growth over it."""

    start: Floats
    end: Floats
    log_growth: Floats


@dataclass(frozen=True)
class Filtered:
    """Arrays of [shape, noise, path], under a provisional N(0, 1) prior on m."""

    window: Window
    log_evidence: Floats
    m: Floats
    m_variance: Floats
    level: Floats
    level_per_m: Floats
    level_variance: Floats
    """Given m."""


@dataclass(frozen=True)
class Fit:
    """As `Filtered` with the noise levels merged: arrays of [shape, path]."""

    window: Window
    log_evidence: Floats
    m: Floats
    m_variance: Floats
    level: Floats
    level_per_m: Floats
    level_variance: Floats
    walk_variance: Floats


def run_filter(paths: Paths, batch: Indices, rows: Indices, age_scale: Floats) -> Filtered:
    """Pass the wear and each curve through the same level-only filter; m is then a regression of their innovations."""
    ages, anchored = paths.rows.age[rows], paths.anchored[batch]
    wear, noise = paths.rows.value[rows].astype(np.float32), paths.rows.noise[rows].astype(np.float32)
    since = np.where(anchored | (len(rows) == 1), 0, ages[0])
    start = (since / age_scale).astype(np.float32)
    spans = ((ages - since) / age_scale).astype(np.float32)
    spans[-1] = np.maximum(spans[-1], _INSTANT)
    growth = log_growth(start, np.maximum(spans, 1e-20))
    curves = np.exp(np.maximum(growth - growth[:, -1:], -20))[:, :, None]
    walked = np.maximum(np.diff(curves, axis=1, prepend=np.float32(0)), 0) * np.maximum(wear[-1], 0.05)

    level, curve, variance, sxx, sxg, sgg, log_spread = np.zeros((7, SHAPES, NOISES, len(batch)), np.float32)
    variance += np.where(anchored, _GAUGE**2, 100)
    for step in range(len(rows)):
        variance += _WALK**2 * walked[:, step]
        gauge = _GAUGE**2 * noise[step]
        precision = 1 / (variance + gauge)
        wear_news, curve_news = wear[step] - level, curves[:, step] - curve
        wear_pull, curve_pull = wear_news * precision, curve_news * precision
        sxx += wear_news * wear_pull
        sxg += wear_news * curve_pull
        sgg += curve_news * curve_pull
        log_spread -= np.log(precision)
        level += variance * wear_pull
        curve += variance * curve_pull
        variance *= precision
        variance *= gauge

    m_variance = 1 / (sgg + 1)
    m = m_variance * sxg
    log_evidence = -0.5 * (sxx - m * sxg + log_spread - np.log(m_variance))
    window = Window(start, start + spans[-1], growth[:, -1])
    return Filtered(window, log_evidence, m, m_variance, level + m * (1 - curve), 1 - curve, variance)


def merge(filtered: Filtered, votes: Floats | float = 0.0) -> Fit:
    """Average over the noise levels, keeping the means, variances and covariance of m and the present level."""
    weights, log_evidence = normalise(filtered.log_evidence + _LOG_PRIOR + votes, axis=1)

    def mean(values: Floats) -> Floats:
        total: Floats = np.einsum("snp,snp->sp", weights, values)
        return total

    m, level = mean(filtered.m), mean(filtered.level)
    m_gap, level_gap = filtered.m - m[:, None], filtered.level - level[:, None]
    shared = filtered.level_per_m * filtered.m_variance
    m_variance = mean(filtered.m_variance + m_gap**2)
    per_m = mean(shared + m_gap * level_gap) / m_variance
    level_variance = mean(filtered.level_variance + filtered.level_per_m * shared + level_gap**2)
    given_m = np.maximum(level_variance - per_m**2 * m_variance, 1e-8)
    walk = mean(np.broadcast_to(_WALK**2, weights.shape))
    return Fit(filtered.window, log_evidence, m, m_variance, level, per_m, given_m, walk)
