"""Results that must be finite, and dates in words."""

import math


def finite(value: float) -> float:
    """`value`, or the error that a method turns into a refusal."""
    if not math.isfinite(value):
        raise OverflowError
    return value
