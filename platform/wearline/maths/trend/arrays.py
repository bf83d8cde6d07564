"""Array types and small helpers. Where an array has an axis of paths it comes last, which keeps numpy's loops long."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]


def logit(probability: Floats) -> Floats:
    odds: Floats = np.log(probability) - np.log1p(-probability)
    return odds


def normalise(log_weights: Floats, axis: int) -> tuple[Floats, Floats]:
    """Weights that sum to 1 along `axis`, and the logarithm of what they summed to before."""
    best = log_weights.max(axis=axis, keepdims=True)
    weights = np.exp(np.maximum(log_weights - best, -60))  # Subnormal numbers are many times slower.
    total = weights.sum(axis=axis, keepdims=True)
    return weights / total, (best + np.log(total)).squeeze(axis)


def run_starts(*keys: NDArray[Any]) -> Indices:
    """Where each run of equal neighbours begins."""
    changed = np.logical_or.reduce([key[1:] != key[:-1] for key in keys])
    return np.flatnonzero(np.concatenate([[True], changed]))
