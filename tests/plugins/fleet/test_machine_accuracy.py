from dataclasses import replace
from datetime import date

import pytest

from wearline.sdk import Duty, Repair
from wearline.sdk.testing import check_part_type, make_history, make_series
from wearline_fleet.accuracy import Feature
from wearline_fleet.machine_accuracy import MachineAccuracy

TYPE = MachineAccuracy()
SOURCES = [
    {"name": "guideways", "sensitivity": 2, "initial_um": 3, "initial_sd_um": 1, "drift_um_per_1000h": 0.6},
    {"name": "spindle bearings", "initial_um": 4, "initial_sd_um": 1.5, "drift_um_per_1000h": 0.3, "drift_cv": 0.4},
]
LATHE = Feature.parse({"tolerance_um": 50, "reserved_um": 12, "sources": SOURCES})


def life(*readings, **details):
    return make_history(
        LATHE, make_series("error", "µm", readings), age=9000, age_unit="h", age_per_year=4000, **details
    )


def assess(history):
    return TYPE.assess([history])[0]


def lives(history):
    return tuple(map(assess(history).governing.age_at, (0.1, 0.5)))


def test_passes_the_kit():
    check_part_type(TYPE, life((4000, 17), (8000, 26)), past_limit=life((8000, 38)))


def test_a_calculated_life():
    answer = assess(life())
    assert lives(life()) == pytest.approx((13_729.496, 18_666.667))
    assert (answer.governing.measured_at, answer.alarms) == (None, [])
    assert "guideways, with 80 %" in answer.summary


def test_the_latest_check_counts_from_its_own_age():
    assert lives(life((4000, 17), (8000, 26))) == pytest.approx((8000 + 5506.3754, 8000 + 6878.6297))


def test_an_overhaul_resets_the_hours_and_drops_earlier_checks():
    overhaul = Repair(date=date(2022, 2, 1), age=8300, kind="planned", action="overhaul")
    assert lives(life((8000, 45), repairs=(overhaul,))) == pytest.approx((8300 + 13_729.496, 8300 + 18_666.667))
    assert assess(life((8000, 45), repairs=(replace(overhaul, beneath=True),))).alarms[0].status == "at-limit"


def test_hours_of_faster_wear_count_for_more():
    doubled = [source | {"drift_um_per_1000h": 2 * source["drift_um_per_1000h"]} for source in SOURCES]
    harder = Duty(parameters=Feature.parse({"tolerance_um": 50, "sources": doubled}), start_age=0, end_age=3000)
    assert lives(life(earlier_duties=(harder,))) == pytest.approx((10_729.496, 15_666.667))


def test_an_error_that_wear_cannot_explain_is_an_alarm():
    assert [alarm.status for alarm in assess(life((1000, 25))).alarms] == ["plan"]


def test_it_needs_an_hour_meter():
    assert "hour meter" in assess(replace(life(), age_unit="years")).forecasts[0].missing
