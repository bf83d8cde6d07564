"""No calculated part passes for healthy once it has outrun the life that nine new ones in ten reach."""

import math
from dataclasses import replace
from functools import partial

import pytest
from scipy import stats

from tests.plugins.drivetrain import test_fatigue_part as fatigue
from tests.plugins.drivetrain import test_shock_loaded_part as shocked
from tests.plugins.fleet import test_truck as truck
from tests.plugins.life import test_ageing_part as ageing
from tests.plugins.part import plant
from tests.plugins.turbine import test_hot_section_part as hot

NEW = 1e-9
CHANGES = {"plain-bearing": {"wear_rate_um_per_h": 0.002}}
FLAT_CURVE = {"bending_amplitude_mpa": 105, "after_knee": "no-damage"}
CALCULATED = {
    **{name: partial(plant.assess, name, changes=CHANGES.get(name)) for name in plant.TYPES},
    "shaft on a flat curve": partial(plant.assess, "shaft", changes=FLAT_CURVE),
    "counted cycles": partial(fatigue.assess, fatigue.COUNTED),
    "mix of duties": partial(fatigue.assess, fatigue.MIX),
    "single duty": partial(fatigue.assess, fatigue.SINGLE),
    "load record": partial(fatigue.assess, {}, fatigue.load_record(0, 100)),
    "hot-section-part": lambda age: hot.assess({name: run * age / 6500 for name, run in hot.USED.items()}, age=age),
    "truck": lambda age: truck.TYPE.assess_one(replace(truck.life(), age=age)),
}


def statuses(answer):
    return [alarm.status for alarm in answer.alarms]


@pytest.mark.parametrize("name", CALCULATED)
def test_it_is_quiet_before_its_rated_life_and_due_or_alarmed_after(name):
    assess = CALCULATED[name]
    rated = assess(age=NEW).governing.planning_age
    young = assess(age=rated / 2)
    assert not young.alarms
    assert young.governing.planning_age >= rated * 0.999
    for age in (1.001 * rated, 2 * rated, 10 * rated):
        answer = assess(age=age)
        left = answer.governing.planning_age - age
        assert left <= rated * 1.001
        assert left <= 0 or answer.alarms


@pytest.mark.parametrize(("share", "raised"), [(0.99, []), (1.01, ["plan"]), (3, ["plan"]), (6, ["urgent"])])
def test_a_bearing_is_raised_at_its_l10_and_again_at_its_median(share, raised):
    l10_h = (55_300 / 4200) ** 3 * 1e6 / 60 / 1480
    assert statuses(plant.assess("rolling-bearing", age=share * l10_h)) == raised


def test_an_ageing_part_with_a_long_tail_gets_no_more_than_a_new_one():
    law = stats.lognorm(1.75, scale=1000)
    nameplate = {"life_law": "lognormal", "mean_life": law.mean(), "life_cv": math.sqrt(math.expm1(1.75**2))}
    for survival, raised in [(0.8, []), (0.06, []), (0.04, ["plan"])]:
        age = law.isf(survival)
        answer = ageing.TYPE.assess_one(ageing.part(age, parameters=nameplate))
        assert answer.governing.planning_age - age == pytest.approx(law.ppf(0.1))
        assert statuses(answer) == raised


def test_a_risk_that_does_not_grow_is_never_overdue():
    steady = ageing.part(10_000, parameters={"life_law": "exponential", "mean_life": 1000})
    assert not ageing.TYPE.assess_one(steady).alarms
    assert not shocked.ShockLoadedPart().assess_one(replace(shocked.history(), age=1e6)).alarms
