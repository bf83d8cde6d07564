"""When the wear crosses the limit: one law for each shape, and the quantiles of their mixture."""

import numpy as np

from wearline.maths.trend.arrays import Floats, Indices, interpolate, logit, normalise
from wearline.maths.trend.kalman import Fit
from wearline.maths.trend.rate import Posterior
from wearline.maths.trend.shapes import LOG_PRIOR, log_growth

DECILES = logit(np.array([[0.1], [0.5], [0.9]]))
DECILE_GAP = 2.563
"""Standard deviations between the 10 % and 90 % points of a normal law."""

_LEAN = 1.12
"""Surprises more often shorten a life than lengthen it, so the short side of the band is stretched."""
_OFFSETS = (0.25 * np.sinh(np.linspace(-4, 4, 19))).astype(np.float32)[:, None]


def shape_weights(posterior: Posterior, hint: Indices) -> Floats:
    return normalise(posterior.log_evidence + LOG_PRIOR[:, hint], axis=0)[0]


def log_residual_life(fit: Fit, posterior: Posterior, weights: Floats, logits: Floats) -> Floats:
    """ln of the scaled time left at each of `logits`, the log odds of having crossed: [probability, path]."""
    centre, scale = _growth_needed(fit, posterior)
    now = fit.window.end
    centre, steepness = (centre + fit.window.log_growth)[:, None], (0.5 / scale)[:, None]

    def balance(log_time: Floats) -> Floats:
        """The chance of having crossed less the chance of not having crossed."""
        sides = log_growth(now, np.exp(log_time))
        sides -= centre
        sides *= steepness
        total: Floats = np.einsum("sp,stp->tp", weights, np.tanh(sides, out=sides))
        return total

    median = np.log(now)[None] - 1
    for halving in range(7):
        median = median - np.sign(balance(median)) * np.float32(6 / 2**halving)
    # The log odds are nearly straight in log time, so a few points around the median give every quantile.
    grid = median + _OFFSETS
    odds = 2 * np.arctanh(np.clip(balance(grid), -0.999999, 0.999999))
    leaning = np.minimum(logits, _LEAN * logits).astype(np.float32)
    return interpolate(leaning, odds + 1e-3 * _OFFSETS, grid, reach=3)


def _growth_needed(fit: Fit, posterior: Posterior) -> tuple[Floats, Floats]:
    """The centre and scale of the logistic law of ln(margin left / m)."""
    left = 1 - fit.level - fit.level_per_m * (posterior.m - fit.m)
    left_variance = fit.level_variance + fit.level_per_m**2 * posterior.m_variance
    # The part is known not to be at its limit, so the margin is kept positive.
    margin = np.maximum((left + np.sqrt(left**2 + 2 * left_variance)) / 2, 1e-6)
    spread = margin**2 + left_variance / 2
    centre = np.log(margin) - posterior.log_m
    together = fit.level_per_m * np.sqrt(posterior.log_m_variance * posterior.m_variance / spread)
    estimate = np.maximum(posterior.log_m_variance + left_variance / spread + 2 * together, 0)
    # The further ahead, the less the future need resemble the past.
    doubt = 0.09 + 0.11 * np.log1p(np.exp(np.minimum(centre, 4)))
    return centre, 0.57 * np.sqrt(estimate + np.log1p(1.15 * fit.walk_variance / margin) + doubt**2)
