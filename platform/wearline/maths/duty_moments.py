"""Moments of a varying load: the mean of (load/greatest load)^order, which is its damage coefficient."""

import math
from functools import lru_cache
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betaln, logsumexp

from wearline.maths.arithmetic import exp

StandardDuty = Literal["constant", "heavy", "medium-uniform", "medium-normal", "light", "very-light"]
StressLaw = Literal["proportional", "contact"]

_BETA_LAWS = {"heavy": (6.8, 2.0), "medium-uniform": (1.0, 1.0), "light": (2.2, 3.0), "very-light": (1.8, 4.0)}
_NORMAL_MEAN, _NORMAL_SD = 0.5, 0.19


def moment_order(fatigue_exponent: float, stress_law: StressLaw) -> float:
    """Contact stress goes with the square root of the load, which halves the order."""
    return fatigue_exponent / 2 if stress_law == "contact" else fatigue_exponent


def standard(duty: StandardDuty, order: float) -> float:
    """The moment of a standard duty. `medium-normal` is not cut at the greatest load, so a high order can pass 1."""
    return exp(log_standard(duty, order))


@lru_cache(maxsize=256)
def log_standard(duty: StandardDuty, order: float) -> float:
    if duty == "constant":
        return 0.0
    if duty == "medium-normal":
        return _log_normal_moment(order)
    a, b = _BETA_LAWS[duty]
    return min(0.0, float(betaln(a + order, b) - betaln(a, b)))


def log_of_steps(load_fractions: ArrayLike, log_weights: ArrayLike, order: float) -> float:
    """The logarithm of the moment of steps from 0 to 1, each with the logarithm of its number of cycles."""
    weights = np.asarray(log_weights, dtype=float)
    with np.errstate(all="ignore"):
        terms = weights + order * np.log(np.asarray(load_fractions, dtype=float))
        return min(0.0, float(logsumexp(terms) - logsumexp(weights)))


def _log_normal_moment(order: float) -> float:
    # In ln x the integrand is one smooth hump, on which an even grid is exact to rounding.
    power = order + 1
    peak = _NORMAL_MEAN / 2 + math.sqrt(_NORMAL_MEAN**2 / 4 + power * _NORMAL_SD**2)
    width = _NORMAL_SD / math.sqrt(peak * (2 * peak - _NORMAL_MEAN))
    offsets, step = np.linspace(-40 / power - 15 * width, 10 * width, 801, retstep=True)
    with np.errstate(all="ignore"):
        terms = power * offsets - ((peak * np.exp(offsets) - _NORMAL_MEAN) / _NORMAL_SD) ** 2 / 2
        area = float(logsumexp(terms)) + math.log(step / (_NORMAL_SD * math.sqrt(2 * math.pi)))
    return power * math.log(peak) + area
