"""Goodman's rule for the mean stress of a fatigue cycle."""

import numpy as np
from numpy.typing import ArrayLike, NDArray


def reversed_amplitude(amplitude: float, mean: float, tensile_strength: float) -> float:
    """The fully reversed amplitude that does the same harm. A compressive mean earns nothing."""
    return float(reversed_amplitudes(amplitude, mean, tensile_strength))


def reversed_amplitudes(amplitudes: ArrayLike, means: ArrayLike, tensile_strength: float) -> NDArray[np.float64]:
    """The same for many cycles at once."""
    with np.errstate(all="ignore"):
        reserves = 1 - np.maximum(0.0, np.asarray(means, dtype=float)) / tensile_strength
        return np.where(reserves > 0, np.asarray(amplitudes, dtype=float) / reserves, np.inf)
