import math
from dataclasses import replace

import numpy as np
import pytest

from wearline.sdk import Entry, Repair, _wire
from wearline.sdk.testing import check_part_type, make_history, make_series
from wearline_condition.drift_schema import ControlChart
from wearline_condition.steady_parameter import NewBaseline, SteadyParameter

TYPE = SteadyParameter()
LEVEL = [59, 61, 60, 60.5, 59.5] * 5
RISING = [*LEVEL, 62, 64, 66]


def series(values, name="temperature", limit=80):
    return make_series(name, "°C", [(100 * n, value) for n, value in enumerate(values, 1)], limit=limit)


def life(*points, **parameters):
    return make_history(
        ControlChart.parse(parameters), *points, age=points[0].ages[-1], age_unit="h", age_per_year=8000
    )


def assess(history):
    return TYPE.assess([history])[0]


@pytest.mark.parametrize("chart", ["cusum", "ewma"])
def test_passes_the_kit(chart):
    check_part_type(TYPE, life(series(LEVEL), chart=chart))


@pytest.mark.parametrize("limit", [80, None])
def test_a_level_reading_has_no_limit_in_sight(limit):
    answer = assess(life(series(LEVEL, limit=limit), make_series("spare", "bar")))
    assert ([forecast.ages for forecast in answer.forecasts], answer.alarms) == ([(math.inf,)], [])


def test_a_rise_gives_an_alarm_and_a_life():
    for history in (life(series(RISING)), life(series(RISING, limit=None), limit=80)):
        answer = assess(history)
        assert answer.governing.ages == pytest.approx((2800 + 700,))
        assert [alarm.status for alarm in answer.alarms] == ["plan"]


def test_a_rise_with_no_limit_asks_for_one():
    answer = assess(life(series(RISING, limit=None)))
    assert (answer.governing, answer.alarms[0].status) == (None, "plan")


def test_a_move_away_from_the_limit_only_warns():
    answer = assess(life(series(RISING, limit=40)))
    assert (answer.governing.ages, answer.alarms) == ((math.inf,), [])
    assert "away" in answer.warnings[0]


def test_about_one_healthy_point_in_twenty_raises_a_false_alarm():
    noise = np.random.default_rng(0).normal(60, 1, size=(400, 100))
    answers = TYPE.assess([life(series(values)) for values in noise])
    assert 0.02 < np.mean([bool(answer.alarms) for answer in answers]) < 0.08


def test_it_says_what_the_baseline_lacks():
    assert "16 more readings" in assess(life(series(LEVEL[:5]))).forecasts[0].missing
    assert "all equal" in assess(life(series([60] * 25))).forecasts[0].missing
    assert assess(life(series([60]), baseline_mean=60, baseline_sd=1)).governing.ages == (math.inf,)


def test_the_limit_counts_before_there_is_a_baseline():
    assert assess(life(series([60, 85]))).alarms[0].status == "at-limit"


def test_a_repair_or_an_entry_starts_a_new_baseline():
    stepped = life(series([*RISING, *(value + 5 for value in LEVEL)]))
    when = {"date": stepped.series[0].dates[27], "age": 2800}
    assert assess(stepped).alarms
    for restarted in (
        replace(stepped, repairs=(Repair(kind="planned", action="repair", **when),)),
        replace(stepped, entries=(Entry(kind="new-baseline", fields=NewBaseline(), **when),)),
    ):
        answer = assess(restarted)
        assert (answer.alarms, answer.summary) == ([], "The temperature shows no shift from its usual 65 °C.")


def test_one_healthy_level_is_not_applied_to_several_points():
    answer = assess(life(series(LEVEL), series([v / 10 for v in LEVEL], "other", 9), baseline_mean=60, baseline_sd=1))
    assert "usual 6 °C" in answer.summary
    assert "several points" in answer.warnings[0]


def test_many_long_series_make_a_small_assessment():
    history = life(*(series(LEVEL * 100, f"sensor {n}") for n in range(8)), chart="ewma")
    assert len(_wire.encode(assess(history))) < 100_000
