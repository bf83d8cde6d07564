"""Rainflow counting by the three-point rule of ASTM E1049."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_WORTH_A_SWEEP = 0.05


class Cycles(NamedTuple):
    """One row for each different cycle, by rising range and then mean."""

    ranges: Floats
    means: Floats
    counts: Floats


def count(samples: Floats, *, repeating: bool = False) -> Cycles:
    """`samples` must hold two different values."""
    if repeating:
        top = int(samples.argmax())
        samples = np.concatenate([samples[top:], samples[: top + 1]])
    points, closed = _sweep_inner_cycles(_turning_points(samples))
    rows = np.concatenate([*closed, np.array(_count_on_stack(points.tolist()))])
    starts, ends, counts = rows.T
    return _merged(np.abs(ends - starts), starts / 2 + ends / 2, counts)


def _turning_points(samples: Floats) -> Floats:
    distinct: Floats = samples[np.append(True, samples[1:] != samples[:-1])]
    rising = distinct[1:] > distinct[:-1]
    return distinct.compress(np.concatenate([[True], rising[1:] != rising[:-1], [True]]))


def _sweep_inner_cycles(points: Floats) -> tuple[Floats, list[Floats]]:
    """Take out, many at a time, the ranges that their neighbours enclose: the stack would count each as one cycle."""
    closed: list[Floats] = []
    while True:
        ranges = np.abs(np.diff(points))
        starts = 1 + np.flatnonzero((ranges[:-2] > ranges[1:-1]) & (ranges[1:-1] <= ranges[2:]))
        if len(starts) <= _WORTH_A_SWEEP * len(points):
            return points, closed
        closed.append(np.column_stack([points[starts], points[starts + 1], np.ones(len(starts))]))
        points = np.delete(points, np.concatenate([starts, starts + 1]))


def _count_on_stack(points: list[float]) -> list[tuple[float, float, float]]:
    """Rows of start, end and count."""
    rows = []
    stack: list[float] = []
    for point in points:
        while len(stack) >= 2 and abs(point - stack[-1]) >= abs(stack[-1] - stack[-2]):
            if len(stack) == 2:
                rows.append((stack[0], stack[1], 0.5))
                del stack[0]
            else:
                rows.append((stack.pop(), stack.pop(), 1.0))
        stack.append(point)
    return rows + [(start, end, 0.5) for start, end in pairwise(stack)]


def _merged(ranges: Floats, means: Floats, counts: Floats) -> Cycles:
    order = np.lexsort((means, ranges))
    ranges, means = ranges[order], means[order]
    firsts = np.flatnonzero(np.append(True, (ranges[1:] != ranges[:-1]) | (means[1:] != means[:-1])))
    return Cycles(ranges[firsts], means[firsts], np.add.reduceat(counts[order], firsts))
