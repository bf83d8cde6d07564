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
    weights = log_weights - best
    np.exp(weights.clip(-40, 0, out=weights), out=weights)  # Subnormal numbers are many times slower.
    total = weights.sum(axis=axis, keepdims=True)
    weights *= 1 / total
    return weights, (best + np.log(total)).squeeze(axis)


def interpolate(at: Floats, known: Floats, values: Floats, reach: float = 0.0) -> Floats:
    """Linear interpolation down each column. `known` rises; the end segments run on by `reach` times their length."""
    paths = known.shape[1]
    passed = (known[1:-1] < at[:, None]).sum(1, dtype=np.uint8)
    below = passed * np.intp(paths) + np.arange(paths)
    start, low = known.take(below), values.take(below)
    share = (at - start) / np.maximum(known.take(below + paths) - start, 1e-12)
    found: Floats = low + share.clip(-reach, 1 + reach) * (values.take(below + paths) - low)
    return found


def run_starts(*keys: NDArray[Any]) -> Indices:
    """Where each run of equal neighbours begins."""
    changed = np.logical_or.reduce([key[1:] != key[:-1] for key in keys])
    return np.flatnonzero(np.concatenate([[True], changed]))
