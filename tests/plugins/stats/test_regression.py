import numpy as np
import pytest
from scipy import stats

from tests.plugins.stats.method_checks import refusal_of, run, warns_of
from wearline_stats.regression import regression

X = [1, 2, 4, 5, 7, 8]
Y = [2.1, 2.9, 5.2, 6.8, 11.1, 14.0]


def test_a_parabola_and_its_upper_bound_match_numpy():
    coefficients, inverse = np.polyfit(X, Y, 2, cov="unscaled")
    sd = np.sqrt(np.sum((Y - np.polyval(coefficients, X)) ** 2) / 3)
    at, reverse = np.array([36, 6, 1]), stats.linregress(Y, X)

    result = run(regression, x=X, y=Y, degree=2, at_x=6, direction="up", survival=0.95)

    assert result.coefficients == pytest.approx(coefficients[::-1])
    assert (result.residual_sd, result.r_squared) == pytest.approx((sd, 1 - 3 * sd**2 / (6 * np.var(Y))))
    assert (result.covariance, result.correlation) == pytest.approx((np.cov(X, Y)[0, 1], reverse.rvalue))
    assert result.reverse_coefficients == pytest.approx([reverse.intercept, reverse.slope])
    assert result.value_at_survival == pytest.approx(stats.norm.ppf(0.95, at @ coefficients, sd))
    assert result.prediction_bound == pytest.approx(
        stats.t.ppf(0.95, 3, at @ coefficients, sd * np.sqrt(1 + at @ inverse @ at))
    )
    assert result.warnings == []


@pytest.mark.parametrize(("shift", "unit"), [(1e12, 1), (0, 1e-100), (0, 1e100)])
def test_the_origin_and_unit_of_x_do_not_move_a_prediction(shift, unit):
    moved = run(regression, x=[shift + unit * x for x in X], y=Y, degree=2, at_x=shift + unit * 6)
    assert moved.prediction_bound == pytest.approx(
        run(regression, x=X, y=Y, degree=2, at_x=6).prediction_bound, rel=1e-4
    )


def test_warns_outside_the_data():
    assert warns_of(run(regression, x=X, y=Y, at_x=9), "outside")


@pytest.mark.parametrize(
    ("inputs", "name"),
    [
        ({"x": [1, 2], "y": [1, 2]}, "x"),
        ({"x": [0.1] * 6}, "x"),
        ({"x": [1, 2] * 3, "degree": 2}, "x"),
        ({"y": [0.1] * 6}, "y"),
        ({"y": Y[1:]}, "y"),
        ({"y": [0, *Y[1:]], "log_y": True}, "y"),
        ({"at_x": 0, "log_x": True}, "at_x"),
        ({"degree": 3}, "degree"),
    ],
)
def test_refusals(inputs, name):
    assert refusal_of(regression, **{"x": X, "y": Y, **inputs}).name == name
