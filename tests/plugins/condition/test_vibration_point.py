import os
from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wearline.sdk import Entry, Refusal, Repair, _wire
from wearline.sdk.testing import check_part_type, make_history, make_series
from wearline_condition.vibration_point import VibrationPoint
from wearline_condition.vibration_point_schema import VibrationParameters, WaveformFields
from wearline_condition.waveform import quick_length

pytestmark = pytest.mark.filterwarnings("error")

TYPE = VibrationPoint()
BEARING = {"speed_rpm": 1800, "element_count": 9, "element_diameter_mm": 7.94, "pitch_diameter_mm": 39.04}
HEALTHY = [1.1, 1.2, 1.0, 1.15, 1.05, 1.1] * 2


def life(values, parameters=None, *, limit=None, **details):
    series = make_series("velocity", "mm/s", [(n / 12, value) for n, value in enumerate(values, 1)], limit=limit)
    return make_history(VibrationParameters.parse(parameters or {}), series, age=len(values) / 12, **details)


def assess(history):
    return TYPE.assess([history])[0]


def waveform(samples, **fields):
    fields = WaveformFields.parse({"sample_rate_hz": 12_000, "acceleration_unit": "m/s2", **fields})
    return Entry(kind="waveform", date=date(2020, 7, 1), age=0.5, fields=fields, samples=np.asarray(samples, float))


def outer_race(count=24_000):
    turn = 2 * np.pi * np.arange(count) / 12_000
    return 0.2 * np.sin(30 * turn) + (1 + 0.5 * np.cos(107.5 * turn) + 0.25 * np.cos(215 * turn)) * np.sin(3000 * turn)


def test_passes_the_kit():
    check_part_type(TYPE, life(HEALTHY * 2, BEARING, entries=(waveform(outer_race()),)), past_limit=life([1, 2, 5]))


def test_a_healthy_machine_raises_nothing():
    answer = assess(life(HEALTHY))
    assert (answer.governing.basis, answer.governing.no_trend, answer.governing.limit) == ("distribution", True, 4.5)
    assert not answer.alarms
    assert [mark.at for mark in answer.charts[0].marks] == [0, 1.4, 2.8, 4.5, 2.8]


@pytest.mark.parametrize(
    ("last", "parameters", "status"), [(3, {}, "plan"), (5, {}, "urgent"), (2, {"baseline_mm_s": 1.1}, "plan")]
)
def test_zones_and_the_alarm_level_raise_the_status(last, parameters, status):
    assert [alarm.status for alarm in assess(life([*HEALTHY, last], parameters)).alarms] == [status]


def test_the_lower_of_the_boundary_and_the_points_limit_holds():
    own = {"zone_limit_ab_mm_s": 3, "zone_limit_bc_mm_s": 5, "zone_limit_cd_mm_s": 8}
    assert [assess(life(HEALTHY, own, limit=limit)).governing.limit for limit in (None, 6, 9)] == [8, 6, 8]


@pytest.mark.parametrize("middle", [None, 3])
def test_own_boundaries_come_together_and_rise(middle):
    with pytest.raises(Refusal, match=r"^zone_limit_bc_mm_s"):
        VibrationParameters.parse({"zone_limit_ab_mm_s": 3, "zone_limit_bc_mm_s": middle, "zone_limit_cd_mm_s": 8})


def test_a_rise_is_dated_and_gives_a_second_life():
    answer = assess(life([*HEALTHY, *HEALTHY, 1.5, 2.0, 2.5]))
    rise = next(forecast for forecast in answer.forecasts if forecast.basis == "median")
    assert rise.ages[0] == pytest.approx((27 + 4) / 12)


def test_a_bearing_change_clears_the_series_and_the_verdict():
    worn = life([1, 2, 3, 4, 4.2, 4.4, 1.0, 1.1], BEARING, entries=(waveform(outer_race()),))
    change = Repair(date=date(2020, 7, 10), age=0.52, kind="planned", action="replace", beneath=True)
    assert "outer race" in assess(worn).alarms[0].reason
    renewed = assess(replace(worn, repairs=(change,)))
    assert (renewed.alarms, renewed.charts[0].traces[0].y) == ([], [1.0, 1.1])


def test_a_waveform_yields_its_velocity_in_either_unit():
    velocity = 200 / (2 * np.pi * 30) / np.sqrt(2)
    for unit, factor in (("m/s2", 1), ("g", 9.80665)):
        readings = TYPE.readings_from(waveform(outer_race(), acceleration_unit=unit), VibrationParameters())
        assert readings == {"velocity": pytest.approx(velocity * factor, rel=1e-3)}
    assert TYPE.readings_from(waveform(outer_race(100)), VibrationParameters()) == {}


@pytest.mark.parametrize(
    ("samples", "reason"),
    [([1, 2], "has 2"), (np.zeros(2_000_001), "2,000,001"), ([3] * 9, "equal"), ([1] * 9 + [np.nan], "sample 10")],
)
def test_an_unusable_waveform_is_turned_away(samples, reason):
    with pytest.raises(Refusal, match=reason):
        TYPE.readings_from(waveform(samples), VibrationParameters())


def test_a_waveform_that_the_parameters_no_longer_suit_costs_only_itself():
    answer = assess(life(HEALTHY, BEARING | {"envelope_high_hz": 9000}, entries=(waveform(outer_race()),)))
    assert answer.governing is not None
    assert "envelope_high_hz" in answer.warnings[-1]


def test_the_largest_waveform_is_drawn_small_and_keeps_its_peak():
    answer = assess(life(HEALTHY, BEARING, entries=(waveform(outer_race(2_000_000)),)))
    spectrum = answer.charts[-1].traces[0]
    assert spectrum.x[np.argmax(spectrum.y)] == pytest.approx(107.5, abs=0.01)
    assert len(_wire.encode(answer)) < 50_000


@given(st.integers(8, 2_000_000))
def test_little_of_a_waveform_is_dropped_for_speed(count):
    assert 0.94 * count <= quick_length(count) <= count


@pytest.mark.parametrize(("race", "rpm", "peak_hz"), [("inner", 1797, 161.7), ("outer", 1796, 107.7)])
def test_measured_bearings_get_the_right_verdict(race, rpm, peak_hz):
    folder = os.environ.get("WEARLINE_REFERENCE_DATA")
    if not folder:
        pytest.skip("WEARLINE_REFERENCE_DATA does not name the folder of reference data")
    samples = np.loadtxt(Path(folder) / "vibration" / f"cwru-{race}-race.csv", skiprows=1)
    answer = assess(life(HEALTHY, BEARING, entries=(waveform(samples, acceleration_unit="g", speed_rpm=rpm),)))
    spectrum = answer.charts[-1].traces[0]
    assert f"a defect of the bearing's {race} race" in answer.summary
    assert [alarm.status for alarm in answer.alarms] == ["plan"]
    assert spectrum.x[np.argmax(spectrum.y)] == pytest.approx(peak_hz, abs=0.1)


@pytest.mark.parametrize(
    ("nameplate", "words"), [({"speed_rpm": 90}, "below 120 rpm"), ({"is_pump": True}, "pump's own")]
)
def test_a_machine_outside_the_standard_is_asked_for_its_own_limits(nameplate, words):
    def said(parameters):
        answer = assess(life(HEALTHY, parameters))
        return " ".join([*answer.warnings, *(one.missing for one in answer.forecasts)])

    assert words in said(nameplate)
    assert words not in said(nameplate | {"zone_limit_ab_mm_s": 3, "zone_limit_bc_mm_s": 5, "zone_limit_cd_mm_s": 8})
