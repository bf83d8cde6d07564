"""The forecaster as part types reach it, through `wearline.sdk.trend`."""

import math
from dataclasses import replace

import numpy as np
import pytest

from wearline.registry.arrays import pack, unpack
from wearline.sdk import Inputs, Series, Siblings
from wearline.sdk.testing import make_history, make_series
from wearline.sdk.trend import forecast_points, learn_points

pytestmark = pytest.mark.filterwarnings("error")


def wall(rate=0.2, ages=(2, 4, 6, 8, 10), *, start_age=0, readings=None, **details):
    readings = [(start_age + age, 10 - rate * age) for age in ages] if readings is None else readings
    details = {"limit": 6, "initial": 10, "shape": "steady", "start_age": start_age} | details
    return make_series(details.pop("point", "wall"), "mm", readings, **details)


def part(*series, age=10, **details):
    return make_history(Inputs(), *series, age=age, **details)


def finished(life, **details):
    return part(wall(4 / life, np.linspace(0.1, 1, 8) * life, **details), age=life, ended="suspension")


def forecast(history):
    return forecast_points([history])[0][0].forecast


def among(history, *others):
    """`history` with what it and the others teach, stored and read back as the platform does."""
    (lesson,) = learn_points([[history, *others]])
    return replace(history, siblings=Siblings(shared=unpack(pack(lesson.shared)), own=unpack(pack(lesson.own[0]))))


def width(one):
    return one.age_at(0.9) - one.age_at(0.1)


def test_each_series_gets_a_trend_in_order():
    histories = [part(wall(point="a"), wall(point="b", limit=None), wall(0.3, point="c")), part(), part(wall())]
    trends = forecast_points(histories)
    assert [[trend.forecast.point for trend in row] for row in trends] == [["a", "b", "c"], [], ["wall"]]
    assert "limit" in trends[0][1].forecast.missing
    third = trends[0][2]
    assert (third.forecast.limit, third.forecast.measured_at) == (6, 10)
    assert third.forecast.age_at(0.5) == pytest.approx(4 / 0.3, rel=0.02)
    assert "75% of the margin" in third.steps[0].text
    assert "0.3 mm per year" in third.steps[0].text


def test_nothing_to_do_is_no_error():
    assert forecast_points([]) == []
    assert forecast_points([part(wall(limit=None))])[0][0].forecast.basis == "none"
    assert learn_points([[], [part(wall(ages=()))]]) == [None, None]


def test_a_restore_starts_the_wear_again_but_not_the_age():
    assert forecast(part(wall(start_age=7))).ages == pytest.approx(np.add(forecast(part(wall())).ages, 7))


def test_wear_from_before_the_records_is_not_counted_as_fast_wear():
    late = wall(readings=[(0, 8.0), (2, 7.8), (4, 7.6), (6, 7.4)], starts_as_new=False)
    assert forecast(part(late)).age_at(0.5) == pytest.approx(20, rel=0.1)


def test_the_direction_decides_whether_a_first_reading_is_past_the_limit():
    past = wall(readings=[(3, 5.5)], initial=None, direction="down")
    assert set(forecast(part(past)).ages) == {3}


def test_the_worst_of_several_values_decides_the_limit_and_their_mean_the_trend():
    assert forecast(part(wall(readings=[(10, 8.2), (10, 7.8)]))).ages == forecast(part(wall(ages=[10]))).ages
    assert set(forecast(part(wall(readings=[(10, 5.9), (10, 8)]))).ages) == {10}


def test_the_shape_is_heeded():
    assert forecast(part(wall(0.01, shape="accelerating"))).planning_age < forecast(part(wall(0.01))).planning_age


def test_an_answer_does_not_depend_on_the_rest_of_its_batch():
    one = among(part(wall()), finished(18), finished(23))
    others = [part(wall(0.01 * count, range(1, count))) for count in range(2, 30)]
    assert forecast_points([*others, one])[-1][0].forecast == forecast(one)


def test_a_life_is_not_its_own_sibling():
    assert forecast(among(part(wall()))).ages == pytest.approx(forecast(part(wall())).ages, rel=1e-3)


def test_a_nearly_finished_life_teaches_a_twin_but_not_itself():
    nearly = part(wall(0.385))
    (lesson,) = learn_points([[nearly]])
    with_a_twin = forecast(replace(nearly, siblings=Siblings(shared=lesson.shared)))
    assert forecast(among(nearly)).ages == pytest.approx(forecast(nearly).ages, rel=1e-4)
    assert with_a_twin.ages != pytest.approx(forecast(nearly).ages, rel=1e-4)


@pytest.mark.parametrize("difference", [{"point": "other"}, {"limit": 7}])
def test_siblings_share_a_point_name_and_a_limit(difference):
    alone = forecast(part(wall()))
    assert forecast(among(part(wall()), finished(12, **difference))).ages == pytest.approx(alone.ages, rel=1e-3)


def test_finished_siblings_narrow_the_band():
    young = part(wall(ages=(2, 4)))
    taught = forecast(among(young, *map(finished, (17, 19, 20, 21, 23))))
    assert width(taught) < 0.6 * width(forecast(young))
    assert taught.age_at(0.5) == pytest.approx(20, rel=0.08)


def test_a_part_unlike_its_siblings_is_believed():
    fast = forecast(among(part(wall(1.0, (0.5, 1, 1.5, 2))), *map(finished, (17, 19, 20, 21, 23))))
    assert fast.age_at(0.1) < 4 < fast.age_at(0.9)


def test_a_changed_service_learns_nothing_from_siblings():
    changed = part(wall(start_age=5, starts_as_new=False))
    assert forecast(among(changed, finished(40), finished(45))).ages == forecast(changed).ages


def test_an_unmeasured_part_takes_the_ended_lives_of_its_siblings():
    unmeasured = part(wall(ages=()))
    assert forecast(among(unmeasured, part(wall()))).basis == "none"
    few, many = (forecast(among(unmeasured, *map(finished, [16, 25] * count))) for count in (1, 10))
    assert (few.age_at(0.5), few.measured_at) == (pytest.approx(20, rel=1e-3), None)
    assert width(many) < width(few)


def test_a_failure_short_of_the_limit_is_not_stretched_to_it():
    failed = [part(wall(ages=ages), age=12, ended="failure") for ages in ((), (5, 10))]
    assert forecast(among(part(wall(ages=())), *failed)).age_at(0.5) == pytest.approx(12, rel=1e-3)


def test_a_restored_part_learns_from_its_earlier_series():
    restored = part(wall(ages=(), start_age=20), age=21, earlier_series=finished(20).series)
    assert forecast(restored).age_at(0.5) == pytest.approx(40, rel=1e-3)
    assert forecast(among(restored)).ages == forecast(restored).ages


def test_no_trend_needs_little_wear_within_the_scatter_and_no_ended_siblings():
    level = part(wall(readings=[(2, 9.95), (4, 10.04), (6, 9.9), (8, 10.02), (10, 9.93)]))
    assert forecast(level).no_trend
    assert forecast(among(level, part(wall()))).no_trend
    assert not forecast(among(level, finished(20))).no_trend
    assert not forecast(part(wall(0.03))).no_trend
    assert not forecast(part(wall(readings=[(2, 9.9), (4, 9.1), (6, 10), (8, 9.5)]))).no_trend


def test_a_dense_noisy_series_is_thinned_without_losing_the_trend():
    rng, ages = np.random.default_rng(1), np.linspace(0, 10, 100_000)
    values = 10 - 0.2 * ages + rng.normal(0, 0.1, len(ages)) + 50 * (rng.random(len(ages)) < 0.01)
    series = Series(point="wall", unit="mm", ages=tuple(ages), values=tuple(values), limit=6, initial=10)
    dense = forecast(replace(part(), series=(series,)))
    assert dense.measured_at == 10
    assert dense.age_at(0.5) == pytest.approx(20, rel=0.08)
    assert math.isfinite(dense.age_at(0.9))
