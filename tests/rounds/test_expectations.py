import random
from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wearline import sdk
from wearline.core.plant_time import DAY
from wearline.plant.usage import Count
from wearline.rounds.expectations import expected_at_point, expected_on_meter

START = date(2020, 1, 1)


def expected(values, limit, direction, initial=None, every=90):
    """The range at the next inspection of a series."""
    days = [START + timedelta(days=every * number) for number in range(1, len(values) + 2)]
    readings = {"ages": tuple(range(len(values))), "values": tuple(values), "dates": tuple(days[:-1])}
    series = sdk.Series(point="p", unit="mm", initial=initial, direction=direction, start_date=START, **readings)
    return expected_at_point(series, limit, days[-1])


@pytest.mark.parametrize(
    ("value", "side"), [(8.8, 0), (9.1, 0), (8.3, 0), (9.8, 1), (88, 1), (0.88, -1), (6.8, -1), (0.346, -1)]
)
def test_a_steadily_thinning_wall(value, side):
    assert expected([9.8, 9.62, 9.39, 9.2, 9.0], 6, "down", 10).side(value) == side


def test_a_margin_that_is_small_beside_the_value_sets_the_scale():
    sleeve = expected([79.9, 79.8, 79.7, 79.6], 79, "down", 80)
    assert [sleeve.side(value) for value in (79.5, 78.5, 79.95)] == [0, -1, 1]


def test_one_old_slip_does_not_widen_the_range():
    assert expected([9.8, 96, 9.4, 9.2, 9.0], 6, "down", 10).side(12) == 1


def test_with_no_readings_the_value_as_new_or_the_limit_still_catches_a_slip():
    for fresh in (expected([], 6, "down", 10), expected([], 6, "down")):
        assert [fresh.side(value) for value in (9.5, 5.9, 95, 0.95)] == [0, 0, 1, -1]
    assert expected([], None, None).side(-1e9) == 0


def test_a_crack_may_start_from_nothing():
    assert expected([0, 0, 0], 20, "up", 0).side(2) == 0
    assert expected([0, 0], None, "up", 0).side(2) == 0


@given(st.floats(0.1, 1000), st.floats(0.3, 0.9), st.integers(1, 12), st.integers(1, 2000))
def test_a_slipped_point_on_a_thinning_part_is_always_queried(new, share, count, every):
    values = [new * (1 - (1 - share) * number / 13) for number in range(1, count + 2)]
    found, true = expected(values[:-1], new * share, "down", new, every), values[-1]
    assert [found.side(value) for value in (true / 10, true, true * 10)] == [-1, 0, 1]


def test_honest_noisy_readings_are_seldom_queried():
    chance, queried = random.Random(1), []
    for _part in range(200):
        values = [10 - 0.25 * number + chance.gauss(0, 0.1) for number in range(1, 13)]
        queried += [expected(values[:n], 6, "down", 10).side(values[n]) != 0 for n in range(12)]
    assert sum(queried) / len(queried) < 0.01


def test_meters():
    hours = expected_on_meter("h", Count(0, 4210), None, DAY)
    assert [hours.side(value) for value in (4209, 4210, 4234, 4300, 42300)] == [-1, 0, 0, 1, 1]
    distance = expected_on_meter("km", Count(0, 50_000), 36_525, 30 * DAY)
    assert [distance.side(value) for value in (53_000, 56_000, 83_000)] == [0, 0, 1]
