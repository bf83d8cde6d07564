"""Correlation and a least-squares curve."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator
from scipy import special

from wearline.maths import least_squares
from wearline.sdk import Count, Inputs, Outputs, Refusal, Text, method
from wearline_stats._numbers import rescaled
from wearline_stats.formula import Floats

MAX_POINTS = 1_000_000


class RegressionInputs(Inputs):
    x: list[float] = Field(max_length=MAX_POINTS, description="The values of the quantity that is set or known.")
    y: list[float] = Field(max_length=MAX_POINTS, description="What was observed at each of them.")
    log_x: bool = Field(False, description="Whether to fit to the decimal logarithm of x.")
    log_y: bool = Field(False, description="Whether to fit to the decimal logarithm of y.")
    degree: Count = Field(1, ge=1, le=2, description="1 for a straight line, 2 for a parabola.")
    at_x: float | None = Field(None, title="Predict at x", description="Where to predict y, in the unit of x.")
    survival: float = Field(0.9, ge=0.5, lt=1, description="The chance that y is on the safe side of the bounds.")
    direction: Literal["up", "down"] = Field(
        "down", description="Down for lower bounds, as on a life; up for upper ones, as on wear or vibration."
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if len(self.x) < self.degree + 2:
            raise Refusal(
                "x",
                Text(
                    "needs at least {degree} points for a curve of degree {degree2}",
                    degree=self.degree + 2,
                    degree2=self.degree,
                ),
            )
        if len(self.y) != len(self.x):
            raise Refusal(
                "y",
                Text(
                    "has {count} values, and needs one for each of the {count2} points",
                    count=len(self.y),
                    count2=len(self.x),
                ),
            )
        return self


class RegressionOutputs(Outputs):
    coefficients: list[float] = Field(description="Of the curve, constant first, in logarithms where those are taken.")
    residual_sd: float = Field(description="The scatter of the points about the curve, on the same scale.")
    r_squared: float = Field(description="The share of the variance of y that the curve explains.")
    covariance: float = Field(description="The sample covariance of x and y, on the same scales.")
    correlation: float = Field(description="Pearson's r: how near the points are to a straight line, from −1 to 1.")
    reverse_coefficients: list[float] = Field(description="The constant and slope of the line that predicts x from y.")
    prediction: float | None = Field(None, description="The curve's value at the chosen x, in the unit of y.")
    value_at_survival: float | None = Field(None, description="The bound on y there, were the curve known exactly.")
    prediction_bound: float | None = Field(None, description="The bound on y there, allowing for doubt in the curve.")


@dataclass(frozen=True)
class _Axis:
    """Values as `mean` + `spread`·`standard`. Fitting the standard ones loses no digits to dates or large counts."""

    mean: float
    spread: float
    standard: Floats

    @classmethod
    def of(cls, name: str, values: Floats) -> Self:
        scaled, unit = rescaled(values)
        offsets = scaled - scaled[0]
        centre = float(offsets.mean())
        standard, spread = rescaled(offsets - centre)
        if not 0 < spread * unit < math.inf:
            raise Refusal(name, Text("is too large or too small to compute with"))
        return cls((float(scaled[0]) + centre) * unit, spread * unit, standard)


@method("stats.regression", answers="Correlation and a least-squares curve")
def regression(given: RegressionInputs) -> RegressionOutputs:
    """After any logarithms, a line or parabola is fitted to the n points by ordinary least squares. With SSE the sum of
    the squared residuals, ν = n − degree − 1, A the matrix of terms, a its row at the chosen x and Ŷ the curve there:

        residual sd s = √(SSE/ν)          R² = 1 − SSE/Σ(Y − mean Y)²
        value at survival = Ŷ ∓ z(survival)·s
        prediction bound = Ŷ ∓ t(survival; ν)·s·√(1 + aᵀ(AᵀA)⁻¹a)

    The minus is for lower bounds. If y was fitted as a logarithm, these are turned back into its own unit. The reverse
    line has the slope covariance/variance of Y, and passes through both means.

    Valid within the range of x, for independent points with the same normal scatter all along the curve. Specimens that
    did not break do not belong here. For log life against log stress, minus the slope is the fatigue exponent, and
    s·ln 10 the log sd of life.

    Traps: with few points the value at survival is too hopeful, so use the prediction bound. Through a logarithm the
    prediction is a median and not a mean. The reverse line is not the first one solved for x.
    """
    xs, ys = _transformed("x", given.x, given.log_x), _transformed("y", given.y, given.log_y)
    x = _Axis.of("x", xs)
    design = np.vander(x.standard, given.degree + 1, increasing=True)
    if np.linalg.matrix_rank(design) <= given.degree:
        raise Refusal("x", Text("needs at least {degree} clearly different values", degree=given.degree + 1))
    if ys.min() == ys.max():
        raise Refusal("y", Text("is constant, so there is nothing to explain"))
    y = _Axis.of("y", ys)

    fit = least_squares.fit(design, y.standard)
    xx, xy, yy = float(x.standard @ x.standard), float(x.standard @ y.standard), float(y.standard @ y.standard)
    reverse_slope = xy / yy * x.spread / y.spread
    result = RegressionOutputs(
        coefficients=_natural_coefficients(fit, x, y),
        residual_sd=fit.residual_sd * y.spread,
        r_squared=max(0.0, 1 - fit.residual_squares / yy),
        covariance=xy / (len(xs) - 1) * x.spread * y.spread,
        correlation=max(-1.0, min(1.0, xy / math.sqrt(xx * yy))),
        reverse_coefficients=[x.mean - reverse_slope * y.mean, reverse_slope],
    )
    if not all(map(math.isfinite, result.coefficients + result.reverse_coefficients)):
        raise Refusal("x", Text("and y differ too much in size to compute with; use other units"))
    if given.at_x is not None:
        result.prediction, result.value_at_survival, result.prediction_bound = _predict(given, given.at_x, fit, x, y)
        if not min(given.x) <= given.at_x <= max(given.x):
            result.warnings.append(
                Text("The prediction is outside the range of the data, where the curve may not hold.")
            )
    return result


def _transformed(name: str, values: Sequence[float], take_logarithm: bool) -> Floats:
    if take_logarithm and min(values) <= 0:
        raise Refusal(name, Text("must be above 0 to take its logarithm (got {values:g})", values=min(values)))
    return np.log10(values) if take_logarithm else np.array(values, dtype=float)


def _natural_coefficients(fit: least_squares.Fit, x: _Axis, y: _Axis) -> list[float]:
    constant, slope, curvature = [*fit.coefficients.tolist(), 0.0][:3]
    zero = -x.mean / x.spread
    return [
        y.mean + (constant + (slope + curvature * zero) * zero) * y.spread,
        (slope + 2 * curvature * zero) * y.spread / x.spread,
        curvature * y.spread / x.spread / x.spread,
    ][: len(fit.coefficients)]


def _predict(given: RegressionInputs, at_x: float, fit: least_squares.Fit, x: _Axis, y: _Axis) -> list[float]:
    """The prediction, the value at survival and the prediction bound, in the unit of y."""
    with np.errstate(all="ignore"):
        standard_x = (_transformed("at_x", [at_x], given.log_x) - x.mean) / x.spread
        terms = np.vander(standard_x, given.degree + 1, increasing=True)[0]
        bound = special.stdtrit(fit.degrees_of_freedom, given.survival) * math.sqrt(1 + fit.leverage(terms))
        margins = np.array([0, special.ndtri(given.survival), bound]) * fit.residual_sd
        standard_y = terms @ fit.coefficients + (margins if given.direction == "up" else -margins)
        values = y.mean + y.spread * standard_y
        values = 10**values if given.log_y else values
    if not np.isfinite(standard_y).all():
        raise Refusal("at_x", Text("is too far outside the data to compute with"))
    return [float(value) for value in values]
