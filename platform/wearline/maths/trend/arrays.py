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


def squash(wear: Floats) -> Floats:
    """Linear within a gauge's error of 0 and logarithmic beyond, so that slight and heavy wear both show."""
    squashed: Floats = np.arcsinh(wear * 20) * 0.4
    return squashed


def floored_log(amount: Floats, floor: float) -> Floats:
    return np.log(np.maximum(amount, 0) + floor)


def interpolate(at: Floats | float, known: Floats, values: Floats) -> Floats:
    """Linear interpolation along the first axis, on which `known` never falls. It is flat beyond both ends."""
    width = known[0].size
    passed = (known[1:-1] < at).view(np.uint8).sum(0, dtype=np.uint8)
    below = passed * np.intp(width) + np.arange(width).reshape(passed.shape)
    above = below + width
    start, low = known.take(below), values.take(below)
    share = (at - start) / np.maximum(known.take(above) - start, 1e-9)
    found: Floats = low + share.clip(0, 1) * (values.take(above) - low)
    return found


def roughness(ages: Floats, wear: Floats) -> Floats:
    """The mean distance of an inner reading from the chord between its neighbours, along the first axis."""
    before, after = ages[1:-1] - ages[:-2], ages[2:] - ages[1:-1]
    inner = (before > 0) & (after > 0)
    chord = wear[:-2] + (wear[2:] - wear[:-2]) * before / np.maximum(before + after, 1e-9)
    mean: Floats = (np.abs(wear[1:-1] - chord) * inner).sum(0) / np.maximum(inner.sum(0, dtype=wear.dtype), 1)
    return mean


def run_starts(*keys: NDArray[Any]) -> Indices:
    """Where each run of equal neighbours begins."""
    changed = np.logical_or.reduce([key[1:] != key[:-1] for key in keys])
    return np.flatnonzero(np.concatenate([[True], changed]))


def ranks(key: Indices) -> tuple[Indices, Indices]:
    """For each item of a sorted key: its place among its equals, and how many they are."""
    starts = run_starts(key)[: len(key)]
    sizes = np.diff(starts, append=len(key))
    return np.arange(len(key)) - np.repeat(starts, sizes), np.repeat(sizes, sizes)


def evenly(rank: Indices, size: Indices, most: Indices | int) -> Flags:
    """Which ranks make an even sample of at most `most` out of `size`."""
    chosen: Flags = (2 * (rank + 1) * most + size) // (2 * size) > (2 * rank * most + size) // (2 * size)
    return chosen
