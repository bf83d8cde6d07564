"""Arithmetic that the stats methods share."""

import math

import numpy as np

from wearline_stats.formula import Floats


def rescaled(values: Floats) -> tuple[Floats, float]:
    """The values in a unit near the largest of them, and that unit, so that their squares stay within range.

    The unit is a power of two, which changes no digit.
    """
    unit = math.ldexp(0.5, math.frexp(np.abs(values).max())[1])
    return values / unit, unit


def cv(mean: float, sd: float) -> float | None:
    return sd / abs(mean) if mean else None
