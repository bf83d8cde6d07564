import numpy as np
import pytest

from wearline.maths import least_squares

X = np.array([1.0, 2.0, 4.0, 5.0, 7.0, 8.0])
Y = np.array([2.1, 2.9, 5.2, 6.8, 11.1, 14.0])


def test_line_matches_numpy():
    slope, intercept = np.polyfit(X, Y, 1)
    assert least_squares.line(X, Y) == pytest.approx((intercept, slope))


def test_line_keeps_its_slope_far_from_zero():
    assert least_squares.line(X + 1e12, Y).slope == pytest.approx(np.polyfit(X, Y, 1)[0])


def test_fit_matches_the_normal_equations():
    design = np.vander(X, 3, increasing=True)
    inverse = np.linalg.inv(design.T @ design)
    coefficients = inverse @ design.T @ Y
    at = np.array([1, 3, 9])

    fit = least_squares.fit(design, Y)

    assert fit.coefficients == pytest.approx(coefficients)
    assert fit.residual_sd == pytest.approx(np.sqrt(np.sum((Y - design @ coefficients) ** 2) / 3))
    assert fit.leverage(at) == pytest.approx(at @ inverse @ at)
