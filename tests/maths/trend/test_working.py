"""What a part's page and its signed report say of a forecast."""

from dataclasses import replace

import numpy as np
import pytest

from tests.maths.trend.test_points import among, finished, forecast, part, wall
from wearline.sdk import Siblings
from wearline.sdk.trend import forecast_points, learn_points

pytestmark = pytest.mark.filterwarnings("error")


def said(history):
    return " ".join(step.text for step in forecast_points([history])[0][0].steps)


def broken(life, tag="X"):
    """It wore 0.2 mm a year, which would have lasted 20."""
    return replace(part(wall(ages=np.arange(1, life)), age=life, ended="failure"), tag=tag)


def test_the_rates_and_the_line_can_be_checked_by_hand():
    text = said(part(wall(readings=[(2, 9.8), (4, 9.6), (6, 9.4), (8, 8.8), (10, 8.0)])))
    assert "The rate is 0.2 mm per year overall, and 0.35 mm per year since the age of 6 years." in text
    assert "A straight line at the overall rate reaches the limit at the age of 20 years." in text
    assert "One at the recent rate reaches it at the age of 15.7 years." in text
    assert "simulated parts" in text


def test_steady_wear_gets_one_line_only():
    assert "recent rate" not in said(part(wall(readings=[(2, 9.6), (4, 9.2), (6, 8.8), (8, 8.4)])))


@pytest.mark.parametrize(
    ("readings", "warned"),
    [
        ([(4, 10.8), (8, 9.8)], True),
        ([(4, 72)], True),
        ([(4, 10.8), (8, 10.7)], False),
        ([(4, 10.1), (8, 9.1)], False),
    ],
)
def test_an_as_new_value_that_hides_wear_is_warned_of(readings, warned):
    warnings = forecast_points([part(wall(readings=readings))])[0][0].warnings
    assert any("good side of the as-new value" in warning for warning in warnings) == warned


@pytest.mark.parametrize(
    ("values", "shape", "why"),
    [
        ([9.6, 9.2, 8.8, 8.4, 8.0], "linear", "agrees with the line"),
        ([9.9, 9.7, 9.3, 8.8, 8.1], "accelerating", "shorter than the line because the wear has sped up"),
        ([9.0, 8.6, 8.3, 8.05, 7.85], "power", "longer than the line because the wear has slowed"),
        ([9.98, 9.96, 9.94, 9.92, 9.9], "accelerating", "shorter than the line because wear that looks like this"),
        ([9.92, 9.84, 9.76, 9.68, 8.4], "steady", "because the latest readings show a much higher rate"),
        ([10.0, 10.1, 10.0, 10.1, 10.1], "steady", "never reaches the limit"),
    ],
)
def test_one_sentence_says_why_the_band_is_not_the_line(values, shape, why):
    assert why in said(part(wall(readings=list(zip((2, 4, 6, 8, 10), values, strict=True)), shape=shape)))


def test_siblings_are_named_and_given_as_the_cause_when_they_are():
    def bent(life):
        ages = np.linspace(1, life, 12)
        readings = [(age, 10 - 0.1 * age - (4 - 0.1 * life) * (age / life) ** 8) for age in ages]
        return replace(part(wall(readings=[*readings[:-1], (life, 6)]), age=life, ended="suspension"), tag=f"W-{life}")

    text = said(among(part(wall(0.1, (2, 4, 6))), bent(12), bent(13), bent(14)))
    assert "shorter than the line because similar parts point to a faster course" in text
    assert "an earlier life of W-13 (at its limit after 13 years)" in text


def test_a_sibling_on_another_site_is_not_named():
    here, there = replace(part(wall()), tag="Löß 1", site="A"), replace(part(wall()), tag="SECRET", site="B")
    text = said(among(replace(part(wall()), site="A"), here, there))
    assert "Löß 1 (50% used after 10 years)" in text
    assert "a part on another site" in text
    assert "SECRET" not in text


def test_a_lesson_of_the_earlier_forecaster_is_passed_over():
    old = {"trend2 wall 6 mm": np.ones(263), "trend2 wall 6 mm paths": np.ones((3, 36), np.float32)}
    stale = Siblings(shared=old, own={"trend2 wall 6 mm": np.ones(262, np.float32)})
    assert forecast(replace(part(wall()), siblings=stale)) == forecast(part(wall()))


def test_lives_that_fell_short_widen_the_band_and_the_page_says_so():
    young, lives = part(wall(ages=(1, 2, 3, 4)), age=4), (7, 8, 9, 10, 11, 12, 13, 14)
    widened = among(young, *map(broken, lives))
    planned = among(young, *(replace(broken(life), ended="suspension") for life in lives))
    assert "track record: with 8 lives ended" in said(widened)
    assert "track record" not in said(planned)
    assert forecast(widened).planning_age < 9 < forecast(planned).planning_age
    assert forecast(widened).age_at(0.5) < 14 < forecast(planned).age_at(0.5)
    assert forecast(widened).age_at(0.9) == pytest.approx(forecast(planned).age_at(0.9))


def test_too_few_lives_or_a_kept_promise_change_nothing():
    young = part(wall(ages=(1, 2, 3, 4)), age=4)
    assert "track record" not in said(among(young, *map(broken, range(7, 14))))
    assert "track record" not in said(among(young, *map(finished, np.linspace(16, 24, 20))))


def test_the_first_failures_of_a_large_fleet_are_set_against_those_still_running():
    running = [part(wall(ages=np.arange(1, 19)), age=18)] * 200
    assert "track record" not in said(among(part(wall()), *map(broken, range(7, 15)), *running))


def test_a_failure_at_one_points_limit_does_not_count_against_the_others():
    def life(years):
        ages = np.arange(1, years + 1)
        return part(wall(4.01 / years, ages, point="other"), wall(ages=ages), age=years, ended="failure")

    assert "track record" not in said(among(part(wall()), *map(life, range(7, 17))))


def test_a_large_group_is_stored_as_a_few_paths_that_stand_for_it():
    (lesson,) = learn_points([[*map(finished, np.linspace(5, 9, 20)), *[part(wall())] * 980]])
    (paths,) = [array for key, array in lesson.shared.items() if key.endswith("paths")]
    assert sorted(paths[0]) == [2.5] * 8 + [196] * 5


def test_a_nominal_value_below_the_true_one_gives_no_longer_life_than_the_readings_own_rate():
    forecast = forecast_points([part(wall(readings=[(4, 10.8), (8, 9.8)]))])[0][0].forecast
    assert (forecast.no_trend, forecast.planning_age < 8 + (9.8 - 6) / 0.25) == (False, True)
