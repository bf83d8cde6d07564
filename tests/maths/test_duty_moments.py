import math

import numpy as np
import pytest
from scipy import integrate, stats

from wearline.maths import duty_moments

LAWS = {
    "heavy": stats.beta(6.8, 2),
    "medium-uniform": stats.uniform(),
    "medium-normal": stats.norm(0.5, 0.19),
    "light": stats.beta(2.2, 3),
    "very-light": stats.beta(1.8, 4),
}


@pytest.mark.parametrize("duty", LAWS)
@pytest.mark.parametrize("order", [0.5, 6, 40])
def test_standard_duties_match_quadrature(duty, order):
    end = 5 if duty == "medium-normal" else 1
    expected, _ = integrate.quad(lambda x: x**order * LAWS[duty].pdf(x), 0, end)
    assert duty_moments.standard(duty, order) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("duty", LAWS)
@pytest.mark.parametrize("order", [1e-300, 1e300])
def test_extreme_orders_give_a_number(duty, order):
    assert duty_moments.standard(duty, order) >= 0


def test_steps_are_weighted_by_their_cycles():
    assert math.exp(duty_moments.log_of_steps([1, 0.5, 0], np.log([1, 2, 1]), 2)) == pytest.approx(1.5 / 4)
