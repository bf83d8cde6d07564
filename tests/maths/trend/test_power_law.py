import math

import pytest

from wearline.maths import power_law


def test_four_times_the_damage_takes_twice_as_long_at_a_square_law():
    assert power_law.age_at(8, damage=2, age=5, exponent=2) == pytest.approx(10)
    assert power_law.damage_at(10, damage=2, age=5, exponent=2) == pytest.approx(8)


def test_extremes_give_zero_or_infinity():
    assert power_law.age_at(1, damage=0, age=5, exponent=1) == math.inf
    assert power_law.age_at(1e300, damage=1, age=5, exponent=0.2) == math.inf
    assert power_law.damage_at(1e300, damage=1, age=1, exponent=5) == math.inf
    assert power_law.damage_at(1e300, damage=0, age=1e-300, exponent=5) == 0
