"""Arithmetic that runs to infinity where Python's own would raise."""

import math

_ROUNDING = 1e-12


def exp(value: float) -> float:
    try:
        return math.exp(value)
    except OverflowError:
        return math.inf


def root(value: float, order: float) -> float:
    return exp(math.log(value) / order) if value else 0.0


def ratio(top: float, bottom: float) -> float:
    return top / bottom if bottom else math.inf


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
