"""Whatever the schemas let through gives an answer or a named refusal."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.plugins.life.strategies import (
    amount,
    assert_answers_or_refuses,
    chance,
    count,
    fields,
    law,
    one_of,
    signed,
    size,
)
from wearline_system import wearline_methods

pytestmark = pytest.mark.filterwarnings("error")

share = st.floats(0, 1)


def pair(optional=None, **required):
    return st.tuples(*(fields(optional, name=st.just(name), **required) for name in "ab")).map(list)


def over_both(*kinds, **optional):
    return fields(optional, type=one_of(*kinds), of=st.just(["a", "b"]))


INPUTS = {
    "system.block-diagram": fields(
        blocks=pair({"age": amount}, distribution=law) | pair(reliability=share),
        structure=over_both("series", "parallel", "standby", switch_reliability=share, idle_rate=amount),
        horizon=size,
        survival=chance,
    ),
    "system.fault-tree": fields(
        events=pair({"age": amount}, distribution=law), top=over_both("and", "or"), horizon=size
    ),
    "system.common-load": fields(
        load=law, elements=pair(strength=law, count=count), fixed_load=signed, survival=chance
    ),
    "system.correlated-series": fields(
        reliabilities=st.tuples(share, share).map(list),
        conditional_failure=st.lists(st.tuples(share, share).map(list), min_size=2, max_size=2),
    ),
    "system.repairable-line": fields(
        stages=pair({"units": st.integers(1, 500), "idle_factor": share}, mtbf_h=size, mttr_h=size),
        horizon_h=size,
        stop_together=st.booleans(),
    ),
    "system.allocation": fields(
        target_reliability=chance, elements=pair({"reliability": chance}, weight=size, count=count), horizon=size
    ),
    "system.fmeca": fields(
        horizon=size,
        modes=st.tuples(
            fields(item=st.just("seal"), mode=st.just("leak"), item_rate=amount, share=share, severity=st.just(5))
        ).map(list),
    ),
}


@pytest.mark.parametrize("method", wearline_methods(), ids=lambda method: method.id)
@given(data=st.data())
def test_a_method_answers_or_refuses(method, data):
    assert_answers_or_refuses(method, data.draw(INPUTS[method.id]))
