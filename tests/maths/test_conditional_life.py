import math

import numpy as np
import pytest
from scipy import integrate, stats

from wearline.maths import conditional_life
from wearline.maths import distributions as laws
from wearline.maths.conditional_life import Survivor


@pytest.mark.parametrize("unit", [1e-9, 1, 1e9])
def test_residual_life_matches_the_weibull_closed_form(unit):
    law, expected = laws.Weibull(100 * unit, 2), (100 * math.sqrt(0.64 - math.log(0.9)) - 80) * unit
    assert conditional_life.residual_life(law.sf, 80 * unit, 0.9) == pytest.approx(expected, rel=1e-9, abs=0)
    assert Survivor(law, 80 * unit).lives([0.9]) == pytest.approx([expected], rel=1e-9, abs=0)


def test_lives_that_end_at_once_or_never():
    assert conditional_life.life(lambda t: 0.5, 0.9) == 0
    assert conditional_life.life(lambda t: math.exp(-t / 1e12), 0.9, longest=1e9) == math.inf
    assert conditional_life.residual_life(lambda t: 0.0, 5, 0.9) == 0


@pytest.mark.parametrize(
    "law", [laws.Weibull(7, 0.2), laws.Weibull(7, 60), laws.Lognormal(7, 3), laws.Gamma(7, 0.04), laws.Uniform(5, 9)]
)
def test_a_new_part_has_the_mean_of_its_law(law):
    assert Survivor(law).mean() == pytest.approx(law.moments()[0], rel=1e-6)


def test_mean_residual_life_with_sudden_failures():
    peer = stats.norm(100, 20)
    expected, _ = integrate.quad(lambda u: np.exp(-0.01 * u) * peer.sf(70 + u) / peer.sf(70), 0, 300)
    assert Survivor(laws.Normal(100, 20), 70, 0.01).mean() == pytest.approx(expected, rel=1e-7)
