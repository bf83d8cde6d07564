import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wearline.maths import normal_margin


def test_the_index_is_the_margin_over_its_standard_deviation():
    assert normal_margin.index(3000 / 1600, 500 / 3000, 300 / 1600) == pytest.approx(1400 / math.hypot(500, 300))
    assert normal_margin.index(0.5, 0.1, 0.2) == pytest.approx(-50 / math.hypot(5, 20))


def test_the_index_keeps_its_limits():
    assert normal_margin.index(math.inf, 0.1, 0.2) == 10
    assert normal_margin.index(0, 0.1, 0.2) == -5
    assert normal_margin.index(math.inf, 0, 0.2) == math.inf
    assert normal_margin.index(0, 0.1, 0) == -math.inf


@given(st.floats(-4, 4), st.floats(0.01, 0.2), st.floats(0, 0.2))
def test_the_factor_at_an_index_has_that_index(target, strength_cv, load_cv):
    factor = normal_margin.factor_at_index(target, strength_cv, load_cv)
    assert normal_margin.index(factor, strength_cv, load_cv) == pytest.approx(target, abs=1e-9)


def test_no_margin_makes_up_for_a_strength_that_scatters_too_much():
    assert normal_margin.required_factor(0.999, 0.33, 0.1) == math.inf
    assert normal_margin.factor_at_index(-3, 0.1, 0.4) == 0
