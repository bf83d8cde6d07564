"""Arithmetic that the trial methods share."""

import math


def power(base: float, exponent: float) -> float:
    """A power of a base of 0 or more, infinite where Python would raise."""
    try:
        return math.pow(base, exponent)
    except OverflowError:
        return math.inf
