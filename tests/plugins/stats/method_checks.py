"""Running a method on plain data."""

import pytest

from wearline.sdk import Refusal


def run(method, **inputs):
    return method(method.inputs.parse(inputs))


def refusal_of(method, **inputs):
    with pytest.raises(Refusal) as caught:
        run(method, **inputs)
    return caught.value


def warns_of(result, words):
    return any(words in warning for warning in result.warnings)
