import math
import random
from datetime import date

import pytest

from wearline.sdk import Repair
from wearline.sdk.testing import check_part_type, make_history
from wearline_life.repairable_machine import MachineParameters, RepairableMachine

TYPE = RepairableMachine()
WORSENING = (3100, 5400, 6900, 7900, 8600, 9100, 9450, 9700)
SHAPE = 8 / sum(math.log(9800 / age) for age in WORSENING)
NEXT_FAILURE = 9800 * (1 - math.log(0.9) / 8) ** (1 / SHAPE)


def job(age, kind="failure", action="repair", **details):
    return Repair(date=date(2021, 1, 1), age=age, kind=kind, action=action, **details)


def machine(age, failures, *jobs, parameters=None, **details):
    repairs = (*map(job, failures), *jobs)
    nameplate = MachineParameters.parse(parameters or {})
    return make_history(nameplate, age=age, age_unit="h", age_per_year=4000, repairs=repairs, **details)


def test_it_passes_the_test_kit():
    check_part_type(TYPE, machine(9800, WORSENING, parameters={"planned_cost": 30, "failure_cost": 2}))


def test_a_worsening_machine_falls_due():
    answer = TYPE.assess_one(machine(9800, WORSENING[1:], job(3100, beneath=True), job(5000, "planned")))
    assert (answer.governing.planning_age, answer.governing.ageless) == (pytest.approx(NEXT_FAILURE), False)
    assert answer.summary.startswith("It is failing more often.")


def test_a_steady_machine_has_a_rate_and_no_due_date():
    answer = TYPE.assess_one(machine(6500, (400, 1500, 2400, 3900, 4600, 5800)))
    assert answer.governing.ageless
    assert answer.governing.age_at(0.5) == pytest.approx(6500 + 6500 / 6 * math.log(2))


def test_the_clock_starts_at_an_overhaul_or_where_the_log_begins():
    later = [2000 + age for age in WORSENING]
    overhauled = machine(11_800, [500, 2000, *later], job(2000, "planned", "overhaul"))
    joined_late = machine(11_800, later, job(3000, "planned", "overhaul", beneath=True), watched_from_age=2000)
    for history in (overhauled, joined_late):
        assert TYPE.assess_one(history).governing.planning_age == pytest.approx(2000 + NEXT_FAILURE)


@pytest.mark.parametrize("failures", [(), (100, 900), (500, 500, 500)])
def test_too_few_failures_say_what_is_needed(failures):
    answer = TYPE.assess_one(machine(1000, failures))
    assert answer.governing is None
    assert "cannot be estimated yet: that needs 3 failures" in answer.forecasts[0].missing


def test_the_cheapest_overhaul():
    answer = TYPE.assess_one(machine(9800, WORSENING, parameters={"planned_cost": 30, "failure_cost": 2}))
    assert answer.forecasts[1].ages == pytest.approx([9800 * (15 / (SHAPE - 1) / 8) ** (1 / SHAPE)])


def test_the_mean_of_like_machines_counts_each_only_while_it_is_watched():
    (lesson,) = TYPE.learn([[machine(100, [20, 90]), machine(50, [40]), machine(100, [10, 70], watched_from_age=60)]])
    assert lesson.shared["curve"].tolist() == [[20, 40, 70, 90], [0.5, 1, 1.5, 2]]


def test_steady_machines_seldom_fall_due():
    chance = random.Random(1)
    logs = ([chance.uniform(0, 9000) for _failure in range(8)] for _machine in range(200))
    due = sum(not TYPE.assess_one(machine(9000, log)).governing.ageless for log in logs)
    assert due <= 12  # The test's own false alarms are 2.5 %, or 5 of these.


def test_a_rise_that_is_not_significant_is_followed_only_on_request():
    leaning = (2500, 4000, 5200, 5900, 6300)
    assert TYPE.assess_one(machine(6500, leaning)).governing.ageless
    assert not TYPE.assess_one(machine(6500, leaning, parameters={"model": "power-law"})).governing.ageless
