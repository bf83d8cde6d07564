import math

import numpy as np
import pytest
from scipy.special import ndtr

from wearline.maths import interference
from wearline.maths.distributions import Exponential, Lognormal, Normal, Uniform, Weibull


@pytest.mark.parametrize("index", [-7, -1, 0.3, 4, 7])
@pytest.mark.parametrize("load_sd", [1e-7, 0.003, 1, 300, 1e7])
def test_two_normals_however_unequal_their_scatter(index, load_sd):
    chances = interference.chances(Normal(10, load_sd), Normal(10 + index * math.hypot(1, load_sd), 1))
    assert chances == pytest.approx((ndtr(index), ndtr(-index)), rel=1e-4, abs=0)


@pytest.mark.parametrize(
    ("load", "strength", "exact"),
    [
        (Lognormal(200, 0.2), Lognormal(450, 0.1), ndtr(-math.log(2.25) / math.hypot(0.2, 0.1))),
        (Exponential(1), Exponential(1e-12), 1e-12),
        (Weibull(1, 8), Weibull(10, 8), 1 / (1 + 1e8)),
        (Uniform(0, 1), Uniform(0.999, 2), 0.001**2 / 2 / 1.001),
        (Uniform(0, 1), Uniform(1, 2), 0),
    ],
)
def test_closed_forms(load, strength, exact):
    assert interference.chances(load, strength).failure_probability == pytest.approx(exact, rel=2e-4, abs=0)


def test_a_factor_scales_the_whole_strength():
    chances = interference.Pair(Normal(100, 30), Normal(100, 10)).chances(2)
    assert chances.failure_probability == pytest.approx(ndtr(-100 / math.hypot(30, 20)), rel=1e-4)


def test_a_mean_over_the_grid():
    loads = interference.at_scores(Normal(5, 2))
    assert interference.expect(Normal(20, 1).cdf(loads)) == pytest.approx(ndtr(-15 / math.sqrt(5)), rel=1e-6, abs=0)


def test_a_grid_across_an_edge_resolves_it_at_any_width():
    edges, widths = np.array([0.3, 6.1, 2.0, 20.0]), np.array([1e-9, 1e-3, 1.0, 3.0])
    scores, weights = interference.grids_across(edges, widths)
    beyond = (weights * ndtr((scores - edges[:, None]) / widths[:, None])).sum(axis=1)
    assert beyond == pytest.approx(ndtr(-edges / np.hypot(1, widths)), rel=1e-7, abs=0)
