"""The readings under every hypothesis: wear = start + m·g(τ) + a random walk + gauge error.

g rises from 0 to 1 at the last reading along one of the shapes, so m is the wear that the shape explains so far.
"""

from dataclasses import dataclass

import numpy as np

from wearline.maths.trend.arrays import Floats, Indices, normalise
from wearline.maths.trend.readings import Paths
from wearline.maths.trend.shapes import SHAPES, log_growth

_GAUGE = np.repeat(np.array([0.003, 0.012, 0.04, 0.11], np.float32), 3)[:, None]
_WALK = np.tile(np.array([0.02, 0.07, 0.2], np.float32), 4)[:, None]
_LOG_PRIOR = -0.5 * ((np.log(_GAUGE) + 4.4) / 1.4) ** 2 - 0.5 * ((np.log(_WALK) + 2.5) / 1.2) ** 2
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
    """[noise, path]: the present wear if m is 0."""
    level_per_m: Floats
    level_variance: Floats
    """[noise, path], given m."""


@dataclass(frozen=True)
class Fit:
    """As `Filtered` with the noise levels merged: arrays of [shape, path], with `level` taken at the mean of m."""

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
    rises = np.diff(np.exp((growth - growth[:, -1:]).clip(-20, 0)), axis=1, prepend=np.float32(0))
    # The walk runs with age, not with the curve, so one set of gains serves every shape.
    walked = np.diff(spans, axis=0, prepend=np.float32(0)) * (np.maximum(wear[-1], 0.05) / spans[-1])

    level, variance, misfit = np.zeros((3, NOISES, len(batch)), np.float32)
    variance += np.where(anchored, _GAUGE**2, 100)
    news, precision, kept = np.empty((3, len(rows), NOISES, len(batch)), np.float32)
    for step in range(len(rows)):
        variance += _WALK**2 * walked[step]
        gauge = _GAUGE**2 * noise[step]
        news[step], precision[step] = wear[step] - level, 1 / (variance + gauge)
        kept[step] = gauge * precision[step]
        misfit += news[step] ** 2 * precision[step] - np.log(precision[step])
        level += variance * precision[step] * news[step]
        variance *= kept[step]

    log_evidence, m, m_variance, lag = np.empty((4, SHAPES, NOISES, len(batch)), np.float32)
    curve_news, pull = np.empty_like(news), news * precision
    for shape, rise in enumerate(rises):
        lag[shape] = 0
        for step in range(len(rows)):
            np.add(lag[shape], rise[step], out=curve_news[step])
            np.multiply(curve_news[step], kept[step], out=lag[shape])
        cross = np.einsum("rnp,rnp->np", curve_news, pull)
        curve_news *= curve_news
        m_variance[shape] = 1 / (np.einsum("rnp,rnp->np", curve_news, precision) + 1)
        m[shape] = m_variance[shape] * cross
        log_evidence[shape] = 0.5 * (m[shape] * cross + np.log(m_variance[shape]) - misfit)
    window = Window(start, start + spans[-1], growth[:, -1])
    return Filtered(window, log_evidence, m, m_variance, level, lag, variance)


def merge(filtered: Filtered, votes: Floats | float = 0.0) -> Fit:
    """Average over the noise levels, keeping the means, variances and covariance of m and the present level."""
    weights, log_evidence = normalise(filtered.log_evidence + _LOG_PRIOR + votes, axis=1)

    def mean(*factors: Floats) -> Floats:
        terms = ",".join("snp"[-factor.ndim :] for factor in factors)
        total: Floats = np.einsum(f"snp,{terms}->sp", weights, *factors)
        return total

    levels = filtered.level + filtered.m * filtered.level_per_m
    m, level = mean(filtered.m), mean(levels)
    m_gap, level_gap = filtered.m - m[:, None], levels - level[:, None]
    shared = filtered.level_per_m * filtered.m_variance
    m_variance = mean(filtered.m_variance) + mean(m_gap, m_gap)
    per_m = (mean(shared) + mean(m_gap, level_gap)) / m_variance
    level_variance = mean(filtered.level_variance) + mean(filtered.level_per_m, shared) + mean(level_gap, level_gap)
    given_m = np.maximum(level_variance - per_m**2 * m_variance, 1e-8)
    return Fit(filtered.window, log_evidence, m, m_variance, level, per_m, given_m, _WALK[:, 0] ** 2 @ weights)
