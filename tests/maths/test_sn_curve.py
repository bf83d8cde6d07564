import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wearline.maths.sn_curve import Curve

FORMS = ["second-slope", "same-slope", "no-damage"]


@pytest.mark.parametrize(("form", "below"), [("second-slope", 128e6), ("same-slope", 16e6), ("no-damage", math.inf)])
def test_only_the_branch_below_the_limit_depends_on_the_form(form, below):
    assert Curve.of(1e6, 4, form).cycles_to_failure([2, 1, 0.5, 0]).tolist() == [62500, 1e6, below, math.inf]


def test_a_given_second_slope_is_used_only_by_its_form():
    assert Curve.of(1e6, 4, "second-slope", 10).cycles_to_failure(0.5) == 1024e6
    assert Curve.of(1e6, 4, "same-slope", 10).cycles_to_failure(0.5) == 16e6


@given(st.floats(1, 1e15), st.floats(1, 30), st.sampled_from(FORMS[:2]))
def test_the_life_factor_inverts_the_curve(cycles, exponent, form):
    curve = Curve.of(2e6, exponent, form)
    assert curve.cycles_at_factor(curve.life_factor(cycles)) == pytest.approx(cycles)


def test_a_cap_limits_the_factor_and_leaves_no_life_above_it():
    curve = Curve.of(1e6, 6)
    assert (curve.life_factor(0), curve.life_factor(0, cap=1.6), curve.life_factor(1, cap=1.6)) == (math.inf, 1.6, 1.6)
    assert curve.cycles_at_factor(1.7, cap=1.6) == 0


def test_a_flat_branch_keeps_its_strength_for_ever():
    curve = Curve.of(1e6, 6, "no-damage")
    assert curve.life_factor(1e12) == curve.life_factor(math.inf) == 1
    assert curve.cycles_at_factor(1) == math.inf
