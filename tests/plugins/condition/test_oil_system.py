import math
from dataclasses import replace
from datetime import date, timedelta

import pytest

from wearline.sdk import Entry, Inputs, Repair
from wearline.sdk.testing import check_part_type, make_history, make_series
from wearline_condition.oil_system import OilParameters, OilSystem, TopUp

TYPE = OilSystem()
STEADY = [(0, 10), (500, 20), (1000, 30), (1500, 40)]


def day(age):
    return date(2020, 1, 1) + timedelta(days=round(age / 5000 * 365.25))


def top_up(age, litres):
    return Entry(kind="top-up", date=day(age), age=age, fields=TopUp(volume_l=litres))


def change(age):
    return Entry(kind="oil-change", date=day(age), age=age, fields=Inputs())


def life(readings, *entries, age=None, **parameters):
    nameplate = OilParameters.parse({"oil_volume_l": 200, "limit_ppm": 100, **parameters})
    series = make_series("concentration", "ppm", readings)
    return make_history(nameplate, series, age=age or readings[-1][0], age_unit="h", age_per_year=5000, entries=entries)


def assess(history):
    return TYPE.assess([history])[0]


def test_passes_the_kit():
    check_part_type(TYPE, life(STEADY, change(0), top_up(700, 5)), past_limit=life([*STEADY, (2000, 120)]))


def test_entries_fall_into_the_interval_after_the_sample_taken_with_them():
    entries = top_up(1000, 20), top_up(1700, 5), top_up(1900, 15), change(2000), top_up(2200, 10), top_up(2800, 30)
    answer = assess(life([(1000, 10), (1500, 18), (2000, 25), (2500, 12), (3000, 38)], *entries, carryover=0.1))
    assert answer.charts[0].traces[0].y == pytest.approx([3.311146, 3.222853, 3.472297, 10.48915])
    assert answer.governing.ages == pytest.approx((3000 + 1625.392,))
    assert [alarm.status for alarm in answer.alarms] == ["plan"]


def test_a_top_up_before_a_change_is_drained_with_the_oil():
    answer = assess(life([(0, 10), (500, 10)], top_up(100, 150), change(250)))
    assert answer.charts[0].traces[0].y == pytest.approx([176 * 10 / 250])


def test_a_change_since_the_last_sample_restarts_the_forecast():
    assert assess(life(STEADY)).governing.ages == pytest.approx((4500,))
    assert assess(life(STEADY, change(1600), age=1700)).governing.ages == pytest.approx((1600 + 5000,))


@pytest.mark.parametrize(("every", "age", "end"), [(2000, 1600, math.inf), (2000, 2100, 4500), (4000, 1600, 4500)])
def test_routine_changes_earn_credit_only_if_early_and_not_overdue(every, age, end):
    assert assess(life(STEADY, age=age, change_interval_h=every)).governing.ages == pytest.approx((end,))


def test_one_low_sample_does_not_put_the_limit_out_of_sight():
    assert assess(life([(0, 10), (500, 91), (1000, 90)])).governing.ages == pytest.approx((1000 + 10 / 0.08,))


def test_with_no_limit_the_rate_alone_is_judged():
    healthy = assess(life(STEADY, limit_ppm=None))
    assert (healthy.governing.ages, healthy.alarms) == ((math.inf,), [])
    worn = assess(life([*STEADY, (2000, 90)], limit_ppm=None))
    assert (worn.governing, worn.alarms[0].status) == (None, "urgent")
    assert "limit" in assess(life(STEADY[:2], limit_ppm=None)).forecasts[0].missing


def test_a_sample_past_the_limit_alarms_until_a_new_one_clears_it():
    assert assess(life([(500, 120)])).alarms[0].status == "at-limit"
    assert assess(life([(0, 10), (500, 120)], change(500))).alarms[0].status == "urgent"


def test_an_overhaul_starts_a_new_series():
    overhaul = Repair(date=day(1200), age=1200, kind="planned", action="overhaul")
    assert "second sample" in assess(replace(life(STEADY), repairs=(overhaul,))).forecasts[0].missing


def test_it_needs_an_hour_meter():
    assert "hour meter" in assess(replace(life(STEADY), age_unit="years")).forecasts[0].missing
