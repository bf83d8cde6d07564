"""A distribution cut to an interval, on the grid of normal scores."""

import math

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr

from wearline.maths import distributions, interference


def between(
    law: distributions.Law, low: float, high: float = math.inf, step: float = interference.FINE_STEP
) -> tuple[NDArray[np.float64], float]:
    """The quantiles of the law given that it lies in the interval, and the chance that it does.

    Spreading the whole grid over the interval keeps an integrand smooth, where masking the grid would leave a step.
    """
    below = law.cdf(low) if math.isfinite(low) else 0.0
    above = law.sf(high) if math.isfinite(high) else 0.0
    share = max(0.0, (law.sf(low) if below else 1.0) - above)
    scores = interference.grid(step).scores
    under, over = below + share * ndtr(scores), above + share * ndtr(-scores)
    lower_half = under < over
    values = np.concatenate([law.ppf(under[lower_half]), law.isf(over[~lower_half])])
    return np.clip(values, low, high), share
