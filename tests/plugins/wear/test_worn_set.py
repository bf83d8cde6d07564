from dataclasses import replace

import pytest

from wearline.sdk import Refusal
from wearline.sdk.testing import check_part_type, make_history, make_series
from wearline_wear.worn_set import WornSet

PART = WornSet()
SIZES = [20.5, 19.8, 19.6, 19.8, 19.3, 20.5, 20.3, 18.8, 18.7, 18.7, 18.6, 20.0, 20.2, 18.9, 18.9, 18.6, 18.5, 20.0]
PINS = {"nominal_size_mm": 22, "wear_limit_mm": 7, "growth_exponent": 1.4, "survival": 0.8}
INSPECTION = [(1000, size) for size in SIZES]


def pins(readings=INSPECTION, **nameplate):
    series = make_series("size", "mm", readings)
    return make_history(PART.parameters.parse(PINS | nameplate), series, age=1200, age_unit="h", age_per_year=2000)


def assess(history):
    return PART.assess([history])[0]


def test_it_passes_the_kit():
    check_part_type(PART, pins(), past_limit=pins([(1000, 16), (1000, 15.5), (1000, 15)]))


@pytest.mark.parametrize(("allowance", "life"), [(True, "1,744 h"), (False, "1,757 h")])
def test_the_summary_gives_the_life_at_the_chosen_survival(allowance, life):
    assert assess(pins(sampling_allowance=allowance)).summary == f"The 80 % life of the set is {life} from new."


def test_the_forecast_is_the_law_of_one_piece():
    forecast = assess(pins(sampling_allowance=False)).governing
    assert (forecast.point, forecast.limit, forecast.measured_at) == ("size", 15, 1000)
    assert (forecast.age_at(0.2), forecast.age_at(0.5)) == pytest.approx((1756.83, 2044.39), abs=0.01)


def test_a_high_survival_brings_the_planning_life_forward():
    assert assess(pins(survival=0.99)).governing.planning_age == assess(pins()).governing.age_at(0.01)


def test_only_the_latest_inspection_of_three_or_more_counts():
    earlier, spot_check = [(400, 21.5), (400, 21), (400, 21.2)], [(1100, 19)]
    answer = assess(pins(earlier + INSPECTION + spot_check))
    assert answer.forecasts == assess(pins()).forecasts
    assert "fewer than three" in answer.warnings[-1]


def test_one_piece_at_the_limit_is_a_limit_state_even_with_no_forecast():
    answer = assess(pins([(1000, 4.8)], nominal_size_mm=6, wear_limit_mm=1.2))
    assert [alarm.status for alarm in answer.alarms] == ["at-limit"]


def test_a_restore_starts_the_wear_again():
    history = pins([(age + 500, size) for age, size in INSPECTION])
    restored = replace(history, series=(replace(history.series[0], start_age=500),))
    assert assess(restored).governing.age_at(0.5) == pytest.approx(2544.39, abs=0.01)


def test_the_wrong_surface_is_named():
    assert "surface" in assess(pins(surface="inner")).forecasts[0].missing


def test_a_worn_size_given_as_the_limit_of_wear_is_refused():
    with pytest.raises(Refusal, match="wear_limit_mm"):
        pins(wear_limit_mm=22)
