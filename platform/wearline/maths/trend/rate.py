"""What is believed of ln m, the wear so far, for each shape: before the readings, and after."""

from dataclasses import dataclass

import numpy as np

from wearline.maths.trend.arrays import Floats, Indices, normalise
from wearline.maths.trend.kalman import Fit, Window
from wearline.maths.trend.shapes import LIFE_CENTRE, LIFE_SPREAD, log_growth

# Five-point Gauss-Hermite, with the normal density divided out of the weights.
_NODES = np.array([-2.856970, -1.355626, 0, 1.355626, 2.856970], np.float32)[:, None, None]
_LOG_WEIGHTS = np.log(np.array([0.011257, 0.222076, 0.533333, 0.222076, 0.011257], np.float32))[:, None, None]
_LOG_WEIGHTS += _NODES**2 / 2


@dataclass(frozen=True)
class Prior:
    """ln m is Student with two degrees of freedom, whose heavy tails let the readings overrule it."""

    centre: Floats
    variance: Floats
    """The squared scale."""

    def combine(self, centre: Floats, precision: Floats) -> "Prior":
        variance = 1 / (1 / self.variance + precision)
        return Prior(variance * (self.centre / self.variance + centre * precision), variance)


@dataclass(frozen=True)
class Posterior:
    log_m: Floats
    log_m_variance: Floats
    m: Floats
    m_variance: Floats
    log_evidence: Floats


def prior_from_life(window: Window, hint: Indices) -> Prior:
    """A belief about the life, not the rate, so that every shape starts out expecting the same life."""
    sides = np.array([-1, 0, 1], np.float32)[:, None]
    left = window.end * np.exp(LIFE_CENTRE[hint] + sides * LIFE_SPREAD[hint])
    short, middle, long = log_growth(window.start, window.end - window.start + left).swapaxes(0, 1)
    return Prior(window.log_growth - middle, np.maximum(((long - short) / 2) ** 2, 0.5))


def update(fit: Fit, prior: Prior) -> Posterior:
    """Exchange the filter's provisional prior for `prior`: Newton steps to the mode, then quadrature around it."""
    precision = np.maximum(1 / fit.m_variance - 1, 1e-3)
    seen = fit.m / fit.m_variance / precision
    reach = np.sqrt(seen**2 + 4 / precision)
    positive = np.where(seen > 0, (reach + seen) / 2, 2 / precision / (reach + np.abs(seen)))
    mode = np.where(seen**2 * precision > 4, np.log(positive), np.minimum(np.log(positive), prior.centre + 2))
    for _ in range(3):
        m, gap = np.exp(mode), mode - prior.centre
        pull = 3 / (2 * prior.variance + gap**2)
        slope = precision * m * (m - seen)
        curvature = precision * m**2 + np.maximum(slope, 0) + pull
        mode = mode - np.clip((slope + pull * gap) / curvature, -2, 1)

    width = 1 / np.sqrt(curvature)
    log_m = np.clip(mode + width * _NODES, -40, 5)
    m = np.exp(log_m)
    log_density = -0.5 * precision * (m - fit.m) ** 2 + fit.m * (m - fit.m / 2)
    log_density -= 1.5 * np.log1p((log_m - prior.centre) ** 2 / (2 * prior.variance))
    weights, log_mass = normalise(log_density + _LOG_WEIGHTS, axis=0)
    mean_log_m, mean_m = (weights * log_m).sum(0), (weights * m).sum(0)
    return Posterior(
        log_m=mean_log_m,
        log_m_variance=np.maximum((weights * (log_m - mean_log_m) ** 2).sum(0), width**2 / 4),
        m=mean_m,
        m_variance=(weights * (m - mean_m) ** 2).sum(0),
        log_evidence=fit.log_evidence + log_mass + np.log(width) - 0.5 * np.log(fit.m_variance * prior.variance),
    )
