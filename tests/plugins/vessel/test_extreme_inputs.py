"""The worked examples, with some of their numbers pushed to extremes."""

import json
import math
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wearline.sdk import Refusal
from wearline_vessel import wearline_methods

CASES = json.loads((Path(__file__).parents[3] / "fixtures/methods/vessel.json").read_text(encoding="utf-8"))
FACTORS = st.sampled_from([1] * 12 + [0, 1e-320, 1e-300, 1e-9, 0.5, 2, 1e9, 1e300, 1e305])


def scaled(value, draw):
    if isinstance(value, dict):
        return {name: scaled(one, draw) for name, one in value.items()}
    if isinstance(value, list):
        return [scaled(one, draw) for one in value]
    return value * draw(FACTORS) if type(value) in (int, float) else value


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("method", wearline_methods(), ids=lambda method: method.id)
@given(data=st.data())
def test_any_numbers_give_a_result_or_a_named_refusal(method, data):
    case = data.draw(st.sampled_from([case["inputs"] for case in CASES if case["method"] == method.id]))
    try:
        outputs = method(method.inputs.parse(scaled(case, data.draw))).model_dump()
    except Refusal as refusal:
        outputs = {"refused": refusal.name}
    assert outputs.get("refused", "inputs") in {"inputs", *method.inputs.model_fields}
    assert not any(isinstance(value, float) and math.isnan(value) for value in outputs.values())
    assert 0 <= outputs.get("reliability", 0) <= 1
    assert (outputs.get("residual_life_years") or 0) >= 0
