"""Whatever the schemas let through gives an answer or a named refusal."""

from contextlib import suppress
from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.plugins.life.strategies import amount, assert_answers_or_refuses, chance, count, fields, law, one_of, size
from wearline.sdk import History, Refusal, Repair, Siblings, _wire
from wearline_life import wearline_methods
from wearline_life.ageing_part.part_type import AgeingPart
from wearline_life.repairable_machine import RepairableMachine

pytestmark = pytest.mark.filterwarnings("error")

record = st.builds(
    lambda age, state, entry, good, count: {
        "age": age,
        "state": state,
        "entry_age": age * entry * good,
        "last_good_age": age * good,
        "count": count,
    },
    size,
    one_of("failed", "failed", "survived", "found-failed"),
    st.just(0) | chance,
    chance,
    count,
)
bounds = {"survival": chance, "confidence": st.floats(0.5, 1, exclude_max=True)}
kinds = one_of("weibull", "lognormal", "normal", "exponential")
INPUTS = {
    "life.distribution": fields({"age": amount, "failure_free": amount, "survival": chance}, distribution=law)
    | fields(life_law=kinds, mean_life=size, life_cv=st.floats(0.02, 5)),
    "life.residual": fields(
        {"horizon": amount, "sudden_rate": amount, "failure_free": amount, "survival": chance},
        distribution=law,
        age=amount,
    ),
    "life.table": fields(
        units=count,
        interval_ends=st.lists(size, min_size=2, max_size=2).map(sorted),
        failures=st.lists(st.integers(0, 3), min_size=2, max_size=2),
        replaced=st.booleans(),
    ),
    "life.fit": fields(
        {"life_law": kinds, "weibull_shape": size, **bounds}, records=st.lists(record, min_size=1, max_size=6)
    ),
    "life.trend": fields(
        {"age": size, "horizon": amount, "model": one_of("constant", "power-law"), **bounds},
        failure_ages=st.lists(size, min_size=3, max_size=6),
    ),
    "life.replacement-age": fields(
        {"policy": st.just("minimal-repair")}, distribution=law, planned_cost=size, failure_cost=size
    ),
    "life.spares": fields({"age": amount, "sufficiency": chance}, distribution=law, positions=count, horizon=size),
    "life.availability": fields(
        {"horizon_h": amount, "restore_within_h": size, "design_operating_h": size, "planned_downtime_h": amount},
        operating_h=size,
        failures=st.integers(0, 9),
        failure_downtime_h=amount,
    ),
}


@pytest.mark.parametrize("method", wearline_methods(), ids=lambda method: method.id)
@given(data=st.data())
def test_a_method_answers_or_refuses(method, data):
    assert_answers_or_refuses(method, data.draw(INPUTS[method.id]))


costs = {"planned_cost": size, "failure_cost": size}
NAMEPLATES = {
    AgeingPart: fields({"weibull_shape": st.floats(0.1, 100), "life_law": kinds, "sudden_rate": amount, **costs})
    | fields(
        {"failure_free": amount, "horizon": size, "test_stress": size, **costs},
        life_law=kinds,
        mean_life=size,
        life_cv=st.floats(0.02, 5),
        service_stress=size,
        stress_exponent=size,
    ),
    RepairableMachine: fields({"horizon": size}) | fields(**costs),
}


@pytest.mark.parametrize("kind", NAMEPLATES)
@given(
    data=st.data(), lives=st.lists(st.tuples(amount, st.booleans()), min_size=1, max_size=7), pace=st.none() | amount
)
def test_a_part_type_gives_a_life_or_says_what_is_missing(kind, data, lives, pace):
    with suppress(Refusal):
        today = date(2026, 1, 1)
        log = tuple(Repair(date=today, age=age, kind="failure", action="repair") for age, _ in lives)
        parameters = kind.parameters.parse(data.draw(NAMEPLATES[kind]))
        first = History(
            tag="P", parameters=parameters, today=today, age=0, age_unit="h", age_per_year=pace, repairs=log
        )
        group = [replace(first, age=age, ended="failure" if failed else None) for age, failed in lives]
        (lesson,) = kind().learn([group])
        (answer,) = kind().assess([replace(group[0], ended=None, siblings=lesson and Siblings(shared=lesson.shared))])
        assert _wire.decode(_wire.encode(answer)).governing or answer.forecasts[0].missing
