"""The band must hold about eight lives in ten. docs/forecast.md has the full tables."""

import os
from pathlib import Path

import numpy as np
import pytest

from tests.maths.trend.backtest import made_up_fleets, recorded_fleets, score


@pytest.mark.parametrize(("regime", "worst"), [("alone", 0.2), ("young", 0.18), ("history", 0.13)])
def test_on_made_up_fleets_that_do_not_bend_upward(regime, worst):
    fleets = made_up_fleets(3)
    kinds = ("steady", "changing duty", "in jumps", "running-in", "slowing", "seasonal")
    loss, cover, early = score([fleet for kind in kinds for fleet in fleets[kind]], regime)
    assert loss < worst
    assert 0.75 < cover < 0.97
    assert early < 0.12


def test_finished_siblings_warn_of_a_bend_that_has_not_come_yet():
    fleets = made_up_fleets(3)["capacity knee"]
    assert score(fleets, "history")[0] < score(fleets, "alone")[0] / 2


@pytest.mark.parametrize(("regime", "worst"), [("alone", 0.26), ("young", 0.24), ("history", 0.19)])
def test_on_recorded_measurements(regime, worst):
    if "WEARLINE_REFERENCE_DATA" not in os.environ:
        pytest.skip("WEARLINE_REFERENCE_DATA does not name the folder of recorded measurements")
    sets = recorded_fleets(Path(os.environ["WEARLINE_REFERENCE_DATA"]) / "degradation")
    loss, cover, early = np.mean([score(fleets, regime) for fleets in sets.values()], axis=0)
    assert loss < worst
    assert 0.7 < cover < 0.9
    assert early < 0.14
