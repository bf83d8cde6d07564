"""Arithmetic that runs to infinity where Python's own would raise, and comparisons that rounding does not decide."""

import math
from collections.abc import Mapping
from typing import TypeVar

Name = TypeVar("Name")

_ROUNDING = 1e-12
_DECIMALS = 9


def exp(value: float) -> float:
    try:
        return math.exp(value)
    except OverflowError:
        return math.inf


def power(base: float, exponent: float) -> float:
    """A power of a base of 0 or more, infinite where Python would raise."""
    try:
        return math.pow(base, exponent)
    except OverflowError:
        return math.inf


def root(value: float, order: float) -> float:
    return exp(math.log(value) / order) if value else 0.0


def ratio(top: float, bottom: float) -> float:
    return top / bottom if bottom else math.inf


def exceeds(value: float, bound: float) -> bool:
    """Whether `value` is above `bound`, to nine decimals, so that a 6 mm wall worn to 4.8 mm has lost exactly 20 %."""
    return value > bound and round(value, _DECIMALS) > round(bound, _DECIMALS)


def reaches(value: float, bound: float) -> bool:
    """Whether `value` is at least `bound`, to nine decimals."""
    return not exceeds(bound, value)


def greatest(candidates: Mapping[Name, float]) -> Name:
    """The name of the greatest value; of equals, the first."""
    return max(candidates, key=lambda name: round(candidates[name], _DECIMALS))


def meets(margin: float, required: float) -> bool:
    """A margin that is exactly the required one must not fail by rounding."""
    return margin >= required * (1 - _ROUNDING)


def log_sd(cv: float) -> float:
    """√ln(1 + cv²), the sd of the logarithm of a lognormal quantity, kept exact where cv² would not be."""
    if cv < 1e-8:
        return cv
    return math.sqrt(2 * math.log(cv) if cv > 1e8 else math.log1p(cv * cv))


def log_moments(mean: float, sd: float) -> tuple[float, float]:
    """The mean and sd of the logarithm of a lognormal quantity."""
    spread = log_sd(sd / mean)
    if math.isinf(spread):
        raise OverflowError("the scatter is too large beside the mean")
    return math.log(mean) - spread**2 / 2, spread
