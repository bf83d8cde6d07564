"""Whatever the schemas let through gives an answer or a named refusal."""

from contextlib import suppress
from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wearline.sdk import History, Refusal, Repair, Siblings, _wire
from wearline_life.ageing_part.part_type import AgeingPart
from wearline_life.repairable_machine import RepairableMachine

pytestmark = pytest.mark.filterwarnings("error")

size = st.floats(0.1, 100) | st.floats(-300, 300).map(lambda power: 10**power)
amount = size | st.just(0)
kinds = st.sampled_from(["weibull", "lognormal", "normal", "exponential"])


def fields(optional=None, **required):
    return st.fixed_dictionaries(required, optional=optional)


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
