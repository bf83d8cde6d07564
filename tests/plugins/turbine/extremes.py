"""Valid inputs of any size, and what every answer to them must satisfy."""

import math
import warnings

from hypothesis import strategies as st

from wearline.sdk import Refusal

positive = st.one_of(st.floats(0.5, 2000), st.sampled_from([1e-300, 1e-30, 1, 1e30, 1e300]), st.floats(1e-300, 1e300))
amount = st.just(0) | positive
signed = amount | positive.map(lambda value: -value)
exponent = positive.map(lambda value: 1 + value) | st.floats(1, 20)
share = st.floats(0, 1)
chance = st.floats(0, 1, exclude_min=True, exclude_max=True)
after_knee = st.sampled_from(["second-slope", "same-slope", "no-damage"])

_CHANCES = {"reliability", "reliability_at_age", "share_above_max"}


def record(optional=None, **required):
    return st.fixed_dictionaries(required, optional=optional)


def rows(row, least=1):
    return st.lists(row, min_size=least, max_size=least + 3)


def run(method, **inputs):
    return method(method.inputs.parse(inputs))


def assert_sound(method, inputs):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        try:
            result = run(method, **inputs)
        except Refusal as refusal:
            named = refusal.name
        else:
            named = "inputs"
            result.model_dump_json()
            for name, value in result.model_dump().items():
                is_chance = name in _CHANCES or ("probability" in name and not name.endswith("_sd"))
                for number in _numbers(value):
                    assert not math.isnan(number), name
                    assert 0 <= number <= 1 or not is_chance, name
                    assert number >= 0 or "life" not in name, name
    assert named in {*method.inputs.model_fields, "inputs"}


def _numbers(value):
    if isinstance(value, float):
        yield value
    elif isinstance(value, list | dict):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _numbers(item)
