import math
from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from wearline.registry.arrays import pack, unpack
from wearline.sdk import Duty, Refusal, Repair, Siblings
from wearline.sdk.testing import check_part_type, make_history, make_series
from wearline_life.ageing_part.parameters import AgeingParameters
from wearline_life.ageing_part.part_type import AgeingPart

pytestmark = pytest.mark.filterwarnings("error")

TYPE = AgeingPart()
LAW = {"life_law": "weibull", "weibull_scale": 1000, "weibull_shape": 2.5}
RATED = {**LAW, "service_temperature_c": 80}
FAILURES = (410, 620, 700, 810, 930, 1010, 1150, 1320)


def part(age, *series, parameters=None, age_per_year=500, **details):
    nameplate = AgeingParameters.parse(parameters or {})
    return make_history(nameplate, *series, age=age, age_unit="h", age_per_year=age_per_year, **details)


def among(history, siblings):
    (lesson,) = TYPE.learn([[history, *siblings]])
    return TYPE.assess([replace(history, siblings=Siblings(shared=unpack(pack(lesson.shared))))])[0]


def failed(*ages, **details):
    return [part(age, ended="failure", **details) for age in ages]


def ten_percent_age(age, scale=1000, shape=2.5):
    return scale * ((age / scale) ** shape - math.log(0.9)) ** (1 / shape)


def planning_age(history):
    return TYPE.assess_one(history).governing.planning_age


@pytest.mark.parametrize("parameters", [LAW, {**RATED, "planned_cost": 1, "failure_cost": 8, "sudden_rate": 1e-5}])
def test_it_passes_the_test_kit(parameters):
    heat = make_series("temperature", "°C", [(100, 85), (200, 90)])
    check_part_type(TYPE, part(300, heat, parameters=parameters), past_limit=part(9000, parameters=parameters))


def test_a_given_law_is_conditioned_on_the_age():
    assert planning_age(part(800, parameters=LAW)) == pytest.approx(ten_percent_age(800))


@pytest.mark.parametrize(
    "parameters",
    [
        {"life_law": "exponential", "mean_life": 1000},
        {"life_law": "weibull", "mean_life": 1000, "life_cv": 1},
        {**LAW, "weibull_shape": 0.7},
    ],
)
def test_a_rate_that_does_not_rise_is_ageless(parameters):
    answer = TYPE.assess_one(part(800, parameters=parameters))
    assert answer.governing.ageless
    assert "per h" in answer.summary


def test_the_law_is_learnt_from_failures_and_survivors():
    answer = among(part(600), [*failed(*FAILURES), part(900), part(1100, ended="suspension")])
    shape, _, scale = stats.weibull_min.fit(stats.CensoredData(FAILURES, right=[600, 900, 1100]), floc=0)
    asked = among(part(600, parameters={"life_law": "weibull"}), [*failed(*FAILURES), part(900), part(1100)])
    assert asked.governing.planning_age == pytest.approx(ten_percent_age(600, scale, shape), rel=1e-4)
    points, line, lower, upper = answer.charts[0].traces
    assert len(points.x) == len(FAILURES)
    assert all(low < mid < high for low, mid, high in zip(lower.x, line.x, upper.x, strict=True))


def test_running_before_the_records_began_earns_no_credit():
    answer = among(part(0, parameters={"life_law": "exponential"}), failed(*FAILURES, watched_from_age=400))
    assert answer.governing.age_at(0.5) == pytest.approx((sum(FAILURES) / 8 - 400) * math.log(2))


@pytest.mark.parametrize(
    ("history", "siblings"),
    [
        (part(0), []),
        (part(300), []),
        (part(300), [part(300)] * 4),
        (part(300, parameters={"life_law": "weibull"}), failed(900)),
    ],
)
def test_too_few_records_say_what_is_needed(history, siblings):
    for answer in (among(history, siblings), TYPE.assess_one(history)):
        assert answer.governing is None
        assert "cannot be estimated yet" in answer.forecasts[0].missing


def test_long_running_with_no_failure_gives_a_safe_figure():
    answer = among(part(100), [part(2000)] * 50)
    scale = ((50 * 2000**3 + 100**3) / math.log(10)) ** (1 / 3)
    assert (answer.governing.basis, answer.governing.ages) == ("safe", pytest.approx([ten_percent_age(100, scale, 3)]))


def test_an_assumed_shape_is_the_one_that_leaves_this_part_less_life():
    siblings = [*failed(2600), *[part(4000)] * 4]
    young, old = among(part(1), siblings).governing, among(part(4000), siblings).governing
    assert (young.planning_age, young.ageless) == (pytest.approx(1 - 18_601 * math.log(0.9)), True)
    scale = (2600**3 + 5 * 4000**3) ** (1 / 3)
    assert (old.planning_age, old.ageless) == (pytest.approx(ten_percent_age(4000, scale, 3)), False)
    assert not among(part(1, age_per_year=8000), siblings).governing.ageless


def test_records_that_contradict_a_given_law_are_pointed_out():
    answer = among(part(100, parameters={**LAW, "weibull_scale": 9000}), failed(*FAILURES))
    assert "contradict" in answer.warnings[0]


def test_the_cheapest_replacement_age_falls_due_with_given_or_logged_costs():
    def replaced(kind, cost):
        return part(900, repairs=(Repair(date=date(2021, 1, 1), age=900, kind=kind, action="replace", cost=cost),))

    logged = among(
        part(480, parameters=LAW), [replaced("planned", 100), replaced("failure", 400), replaced("failure", 600)]
    )
    stated = TYPE.assess_one(part(480, parameters={**LAW, "planned_cost": 1, "failure_cost": 5}))
    assert [logged.governing.planning_age, stated.governing.planning_age] == pytest.approx([493.047] * 2, rel=1e-5)


def test_ten_degrees_hotter_ages_it_twice_as_fast():
    steady = part(300, parameters={**RATED, "test_temperature_c": 90})
    measured = part(300, make_series("temperature", "°C", [(50, 90), (250, 90)]), parameters=RATED)
    assert [planning_age(steady), planning_age(measured)] == pytest.approx([ten_percent_age(600) / 2] * 2)


@pytest.mark.parametrize(
    "earlier",
    [{**LAW, "service_stress": 10, "test_stress": 20, "stress_exponent": 2}, {**LAW, "weibull_scale": 250}],
)
def test_damage_from_an_earlier_duty_is_carried(earlier):
    duty = Duty(parameters=AgeingParameters.parse(earlier), start_age=0, end_age=100)
    assert planning_age(part(300, parameters=LAW, earlier_duties=(duty,))) == pytest.approx(ten_percent_age(600) - 300)


def test_temperatures_in_another_unit_are_not_guessed_at():
    (answer,) = TYPE.assess([part(300, make_series("temperature", "°F", [(50, 190)]), parameters=RATED)])
    assert "°C" in answer.forecasts[0].missing


@given(temperature=st.floats(-50, 200), more=st.floats(0, 50), age=st.floats(0, 5000))
def test_more_heat_never_lengthens_the_life(temperature, more, age):
    cool, hot = (part(age, parameters={**RATED, "test_temperature_c": t}) for t in (temperature, temperature + more))
    assert planning_age(hot) <= planning_age(cool) * (1 + 1e-9)


@pytest.mark.parametrize(
    ("parameters", "name"),
    [
        ({"mean_life": 5}, "life_law"),
        ({"life_law": "normal", "mean_life": 5}, "life_cv"),
        ({"life_law": "weibull", "weibull_scale": 5}, "weibull_shape"),
        ({"life_law": "gamma"}, "mean_life"),
        ({"test_temperature_c": 90}, "service_temperature_c"),
        ({"service_stress": 90}, "stress_exponent"),
    ],
)
def test_half_given_nameplate_data_is_refused(parameters, name):
    with pytest.raises(Refusal, match=f"^{name}: "):
        AgeingParameters.parse(parameters)
