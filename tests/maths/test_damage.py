import math

import pytest
from scipy import stats

from wearline.maths.damage import DamageSum, fractions


def test_the_account_follows_a_lognormal_damage_at_failure():
    account, law = DamageSum(0.3, 0.8, 0.5), stats.lognorm(0.5, scale=0.8)
    assert account.reliability == pytest.approx(law.sf(0.3))
    assert account.residual_life(1e-4, 0.9) == pytest.approx((law.ppf(0.1) - 0.3) / 1e-4)
    assert account.residual_life(1e-4) == pytest.approx(5000)


def test_a_spent_part_has_nothing_left_even_at_rest():
    assert DamageSum(1.0).residual_life(0) == 0
    assert DamageSum(0.5).residual_life(0) == math.inf


def test_reliability_needs_scatter():
    assert DamageSum(0.5).reliability is None
    assert DamageSum(0, 1, 0.5).reliability == 1


def test_fractions_cope_with_lives_of_nothing_and_without_end():
    assert fractions([0, 5, 5, 5], [0, 10, math.inf, 0]).tolist() == [0, 0.5, 0, math.inf]
