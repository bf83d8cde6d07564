from dataclasses import replace

import pytest
from scipy import stats

from wearline.sdk import Duty, Refusal, Siblings
from wearline.sdk.testing import check_part_type, make_history, make_series
from wearline_wear.wearing_part import WearingPart

PART = WearingPart()
# 3.6e6 × 1e-10 × 0.5 m/s = 1.8e-4 mm/h, so the allowance of 0.36 mm lasts 2,000 h.
HANDBOOK = {"wear_intensity": 1e-10, "sliding_speed_m_s": 0.5, "pressure_cv": 0.2}
POWER_LAW = {"growth_exponent": 1.3, "running_in_wear_mm": 0.04}


def bush(readings=(), nameplate=None, *, unit="mm", initial=0.1, limit=0.46, age_unit="h", **details):
    series = make_series("clearance", unit, readings, initial=initial, limit=limit)
    parameters = PART.parameters.parse(nameplate or {})
    age = readings[-1][0] if readings else 600
    return make_history(parameters, series, age=age, age_unit=age_unit, age_per_year=4000, **details)


def forecast(history):
    return PART.assess([history])[0].forecasts[0]


@pytest.mark.parametrize("nameplate", [{}, POWER_LAW, {"coefficient": 1e-4}, HANDBOOK])
def test_it_passes_the_kit(nameplate):
    check_part_type(PART, bush([(1000, 0.16), (2000, 0.2), (3000, 0.26)], nameplate))


def test_with_no_nameplate_one_reading_gives_a_wide_band():
    one = forecast(bush([(1000, 0.22)]))
    assert one.age_at(0.1) < 3000 < one.age_at(0.9)


@pytest.mark.parametrize(("unit", "scale"), [("mm", 1), ("um", 1000)])
def test_one_measurement_follows_the_power_law(unit, scale):
    one = forecast(bush([(6000, 0.32 * scale)], POWER_LAW, unit=unit, initial=0.1 * scale, limit=0.5 * scale))
    assert (one.basis, one.measured_at) == ("median", 6000)
    assert one.ages[0] == pytest.approx(6000 * 2 ** (1 / 1.3))


def test_a_second_measurement_hands_over_to_the_trend():
    readings = [(1000, 0.16), (2000, 0.2)]
    assert forecast(bush(readings, POWER_LAW | HANDBOOK)) == forecast(bush(readings))


def test_a_measurement_within_running_in_keeps_the_trend_and_says_why():
    (answer,) = PART.assess([bush([(100, 0.12)], POWER_LAW)])
    assert answer.governing.basis == "distribution"
    assert "running-in" in answer.warnings[0]


def test_a_coefficient_comes_before_the_handbook():
    one = forecast(bush(nameplate={"coefficient": 1e-4, **HANDBOOK}))
    assert (one.basis, one.measured_at, one.ages) == ("median", None, pytest.approx((3600,)))


def test_the_handbook_gives_a_law_of_life():
    one = forecast(bush(nameplate=HANDBOOK))
    for probability in (0.01, 0.1, 0.5, 0.9):
        assert one.age_at(probability) == pytest.approx(2000 / stats.norm.isf(probability, 1, 0.2))


@pytest.mark.parametrize(("speed", "median"), [(1.0, 500 + 1000), (4.0, 250)])
def test_wear_is_carried_through_a_change_of_duty(speed, median):
    faster = PART.parameters.parse(HANDBOOK | {"sliding_speed_m_s": speed})
    history = bush(nameplate=HANDBOOK, earlier_duties=(Duty(parameters=faster, start_age=0, end_age=500),))
    assert forecast(history).age_at(0.5) == pytest.approx(median)


def test_siblings_ended_lives_come_before_the_handbook():
    (lesson,) = PART.learn([[bush([(300, 0.22), (600, 0.34), (900, 0.46)], ended="suspension")]])
    taught = replace(bush(nameplate=HANDBOOK), siblings=Siblings(shared=lesson.shared))
    assert forecast(taught).age_at(0.5) == pytest.approx(900, rel=1e-3)


@pytest.mark.parametrize(
    ("details", "reason"),
    [
        ({"age_unit": "km"}, "running hours"),
        ({"unit": "mm/s"}, "not a length"),
        ({"initial": None}, "as-new value"),
        ({"age_known": False}, "known date"),
    ],
)
def test_an_estimate_that_cannot_be_made_says_why(details, reason):
    assert reason in forecast(bush(nameplate=HANDBOOK, **details)).missing


def test_an_intensity_needs_its_speed():
    with pytest.raises(Refusal, match="sliding_speed_m_s"):
        PART.parameters.parse({"wear_intensity": 1e-10})


def test_the_form_shows_one_choice_until_an_estimate_is_picked():
    fields = PART.parameters.model_json_schema()["properties"]
    assert [name for name, field in fields.items() if "when" not in field] == ["early_estimate"]
    assert all(field["description"] for field in fields.values())
