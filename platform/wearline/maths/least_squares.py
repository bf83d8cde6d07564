"""Ordinary least squares: a straight line, or any model that is linear in its coefficients."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray


class Line(NamedTuple):
    intercept: float
    slope: float


def line(x: ArrayLike, y: ArrayLike) -> Line:
    """Needs two different values of x. Centred first, so that large ages lose no digits."""
    xs, ys = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    offsets = xs - xs.mean()
    slope = float(offsets @ (ys - ys.mean()) / (offsets @ offsets))
    return Line(float(ys.mean() - slope * xs.mean()), slope)


class Fit(NamedTuple):
    coefficients: NDArray[np.float64]
    residual_squares: float
    """The sum of the squared residuals."""
    degrees_of_freedom: int
    """Points less coefficients."""
    inverse_root: NDArray[np.float64]
    """R⁻¹, where the design matrix is A = QR; so (AᵀA)⁻¹ = R⁻¹R⁻ᵀ."""

    @property
    def residual_sd(self) -> float:
        """Needs more points than coefficients."""
        return math.sqrt(self.residual_squares / self.degrees_of_freedom)

    def leverage(self, terms: ArrayLike) -> float:
        """aᵀ(AᵀA)⁻¹a: the variance of the fitted value at a row of terms, in units of the residual variance."""
        return float(np.square(np.asarray(terms, dtype=float) @ self.inverse_root).sum())


def fit(design: ArrayLike, y: ArrayLike) -> Fit:
    """`design` has a row for each point and a column for each term. Its columns must be independent.

    Solved by QR, since the normal equations would lose twice the digits.
    """
    terms, ys = np.asarray(design, dtype=float), np.asarray(y, dtype=float)
    orthogonal, triangle = np.linalg.qr(terms)
    inverse_root = np.linalg.inv(triangle).astype(float)
    coefficients = inverse_root @ (orthogonal.T @ ys)
    residuals = ys - terms @ coefficients
    return Fit(coefficients, float(residuals @ residuals), terms.shape[0] - terms.shape[1], inverse_root)
