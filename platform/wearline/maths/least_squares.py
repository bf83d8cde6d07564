"""The least-squares line."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike


class Line(NamedTuple):
    intercept: float
    slope: float


def line(x: ArrayLike, y: ArrayLike) -> Line:
    """Needs two different values of x. Centred first, so that large ages lose no digits."""
    xs, ys = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    offsets = xs - xs.mean()
    slope = float(offsets @ (ys - ys.mean()) / (offsets @ offsets))
    return Line(float(ys.mean() - slope * xs.mean()), slope)
