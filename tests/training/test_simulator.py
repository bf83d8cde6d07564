"""The simulator and its cases. Fitting needs torch, which the tests do without."""

import numpy as np
import pytest

from training import curves
from training.cases import make_cases
from training.draws import Draws
from training.families import HELD_OUT, TRAINED, Family
from training.fleets import simulate
from wearline.maths.trend import network

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize("family", [*TRAINED, *HELD_OUT], ids=lambda family: family.name)
def test_a_curve_runs_from_new_to_about_the_limit(family):
    curve = family.curve(Draws(np.random.default_rng(0), 200, 5))
    new, used = curve(np.ones((2, 200, 5), np.float32) * np.float32([[[0]], [[1]]]))
    assert np.abs(new).max() < 1e-5
    assert np.median(used) == pytest.approx(1, abs=0.08)


def test_a_unit_reads_about_the_limit_at_the_end_of_its_life():
    fleets = simulate(Draws(np.random.default_rng(0), 100, 4), Family("", curves.straight, {}, pure=True))
    units = zip(fleets.lives.ravel(), fleets.ages.reshape(-1, 400).T, fleets.values.reshape(-1, 400).T, strict=True)
    readings = [np.interp(life, ages, values) for life, ages, values in units]
    assert np.percentile(readings, [25, 75]) == pytest.approx([1, 1], abs=0.02)


def test_one_seed_gives_the_same_cases():
    first, second = (make_cases(np.random.default_rng(3), TRAINED[:1], 1, True).cases for _ in range(2))
    assert all(np.array_equal(*pair) and np.isfinite(pair[0]).all() for pair in zip(first, second, strict=True))


def test_no_held_out_curve_is_trained_on():
    assert not {family.curve for family in HELD_OUT} & {family.curve for family in TRAINED}


@pytest.mark.parametrize(("families", "most_early"), [(TRAINED, 0.12), (HELD_OUT, 0.15)], ids=["trained", "held out"])
def test_the_shipped_weights_are_calibrated_on_new_fleets(families, most_early):
    """This also fails if the features change and the weights are not made again."""
    cases = make_cases(np.random.default_rng(7), families, 1, True).cases
    own, *siblings = (np.moveaxis(array, 0, -1).astype(np.float32) for array in cases[1:])
    quantiles = dict(zip(network.LEVELS, network.run(own, siblings)[0], strict=True))
    assert 0.07 < np.mean(cases.log_life < quantiles[0.1]) < most_early
    assert 0.06 < np.mean(cases.log_life > quantiles[0.9]) < 0.15
