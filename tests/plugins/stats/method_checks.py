"""Running a method on plain data, and on sound inputs with some of their numbers swapped for extreme ones."""

import math
import warnings

import pytest
from hypothesis import strategies as st

from wearline.sdk import Refusal

EXTREMES = [0, 5e-324, 1e-300, 1e-150, 1e-17, 1e-9, 0.4999999, 0.5, 1 - 2**-53, 1, 2, 1e3, 1e9, 1e150, 1e300, 1.7e308]
NUMBERS = st.sampled_from([*EXTREMES, -1, -1e-300, -1e300, -1.7e308]) | st.floats(0, 1) | st.floats(-100, 100)
PROBABILITY_WORDS = ("reliability", "probability", "confidence", "risk", "_part", "r_squared", "cochran", "shares")


def numbers_in(value, path=()):
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from numbers_in(item, (*path, key))
    elif isinstance(value, int | float) and not isinstance(value, bool):
        yield path, value


def with_changes(value, changes, path=()):
    if isinstance(value, dict):
        return {key: with_changes(item, changes, (*path, key)) for key, item in value.items()}
    if isinstance(value, list):
        return [with_changes(item, changes, (*path, index)) for index, item in enumerate(value)]
    return changes.get(path, value)


@st.composite
def awkward(draw, sound):
    numbers = dict(numbers_in(sound))
    changes = draw(st.dictionaries(st.sampled_from(list(numbers)), NUMBERS, max_size=4))
    whole_input, factor = (
        draw(st.sampled_from(list(sound))),
        draw(st.sampled_from([1, 1, 1e-320, 1e-160, 1e160, 1e305])),
    )
    scaled = {path: number * factor for path, number in numbers.items() if path[0] == whole_input}
    return with_changes(sound, scaled | changes)


def run(method, **inputs):
    return method(method.inputs.parse(inputs))


def check_answers_or_refuses_by_name(method, inputs):
    try:
        with warnings.catch_warnings(action="error"):
            result = run(method, **inputs)
    except Refusal as refusal:
        refused = refusal.name
    else:
        for path, number in numbers_in(result.model_dump(warnings="error")):
            assert not math.isnan(number), path
            if any(word in path[0] for word in PROBABILITY_WORDS):
                assert 0 <= number <= 1, path
        return
    assert refused in method.inputs.model_fields


def refusal_of(method, **inputs):
    with pytest.raises(Refusal) as caught:
        run(method, **inputs)
    return caught.value


def warns_of(result, words):
    return any(words in warning for warning in result.warnings)
