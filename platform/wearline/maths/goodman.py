"""Goodman's rule for the mean stress of a fatigue cycle."""

import math


def reversed_amplitude(amplitude: float, mean: float, tensile_strength: float) -> float:
    """The fully reversed amplitude that does the same harm. A compressive mean earns nothing."""
    reserve = 1 - max(0.0, mean) / tensile_strength
    return amplitude / reserve if reserve > 0 else math.inf
