"""The band must hold about eight lives in ten. docs/forecast.md has the full tables."""

import os
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from tests.maths.trend import living_plant
from tests.maths.trend.backtest import false_alarms, made_up_fleets, recorded_fleets, score

made_up = cache(made_up_fleets)


@cache
def recorded(folder):
    if "WEARLINE_REFERENCE_DATA" not in os.environ:
        pytest.skip("WEARLINE_REFERENCE_DATA does not name the folder of recorded measurements")
    return recorded_fleets(Path(os.environ["WEARLINE_REFERENCE_DATA"]) / folder)


@pytest.mark.parametrize(("regime", "worst"), [("alone", 0.2), ("young", 0.18), ("history", 0.13)])
def test_on_made_up_fleets_that_do_not_bend_upward(regime, worst):
    kinds = ("steady", "changing duty", "in jumps", "running-in", "slowing", "seasonal")
    loss, cover, early = score([fleet for kind in kinds for fleet in made_up(3)[kind]], regime)
    assert loss < worst
    assert 0.75 < cover < 0.97
    assert early < 0.12


def test_finished_siblings_warn_of_a_bend_that_has_not_come_yet():
    fleets = made_up(3)["capacity knee"]
    assert score(fleets, "history")[0] < score(fleets, "alone")[0] / 2


@pytest.mark.parametrize(
    ("folder", "regime", "worst"),
    [
        ("late-wear", "alone", 0.36),
        ("late-wear", "young", 0.35),
        ("late-wear", "history", 0.24),
        ("degradation", "alone", 0.27),
        ("degradation", "young", 0.245),
        ("degradation", "history", 0.165),
    ],
)
def test_on_recorded_measurements(folder, regime, worst):
    loss, cover, early = np.mean([score(fleets, regime) for fleets in recorded(folder).values()], axis=0)
    assert loss <= worst
    assert 0.73 <= cover <= 0.9
    assert early <= 0.14


def test_long_lived_walls_seldom_raise_an_alarm():
    alarms, forecasts = false_alarms([fleets[0] for name, fleets in recorded("degradation").items() if "wall" in name])
    assert alarms < 0.025 * forecasts


def test_a_plants_own_record_mends_the_band_for_a_kind_of_ending_that_was_never_simulated():
    unaided, widened = living_plant.early_shares(living_plant.cracks, plants=4)
    assert unaided > 0.25
    assert 0.04 < widened < 0.14


def test_it_leaves_a_band_that_keeps_its_promise_much_as_it_is():
    unaided, widened = living_plant.early_shares(living_plant.wears_out, plants=2)
    assert widened == pytest.approx(unaided, abs=0.01)
