"""Inputs of any size, for the methods that take life laws."""

import math
from contextlib import suppress

from hypothesis import strategies as st

from wearline.sdk import Refusal

CHANCES = {"reliability", "failure_probability", "availability", "achieved_sufficiency", "p_value", "saving"}


size = st.floats(0.1, 100) | st.floats(-300, 300).map(lambda power: 10**power)
amount = size | st.just(0)
signed = amount | size.map(lambda value: -value)
chance = st.floats(0, 1, exclude_min=True, exclude_max=True)
count = st.integers(1, 9) | st.just(10**6)


def fields(optional=None, **required):
    return st.fixed_dictionaries(required, optional=optional)


def one_of(*names):
    return st.sampled_from(names)


law = st.one_of(
    fields(kind=st.just("exponential"), rate=size),
    fields(kind=st.just("normal"), mean=signed, sd=size),
    fields(kind=st.just("truncated-normal"), mode=signed, sd=size),
    fields(kind=st.just("lognormal"), median=size, log_sd=size),
    fields(kind=one_of("weibull", "gamma"), scale=size, shape=size),
    fields(kind=st.just("gumbel"), location=signed, scale=size),
    fields(kind=st.just("uniform"), low=signed, high=size),
)


def assert_answers_or_refuses(method, inputs):
    with suppress(Refusal):
        for name, value in method(method.inputs.parse(inputs)):
            if isinstance(value, float):
                assert not math.isnan(value), name
                assert name not in CHANCES or 0 <= value <= 1, name
