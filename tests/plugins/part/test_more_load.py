import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wearline_part
from tests.plugins.strength.awkward_inputs import examples, or_unlimited, run

pytestmark = pytest.mark.filterwarnings("error")

METHODS = {method.id: method for method in wearline_part.wearline_methods()}
LOADS = {
    "part.welded-joint": "amplitude_mpa",
    "part.bolted-joint": "axial_load_n",
    "part.gear-contact": "stress_mpa",
    "part.gear-bending": "stress_mpa",
    "part.shaft": "bending_amplitude_mpa",
    "part.rolling-bearing": "equivalent_load_n",
    "part.v-belt-set": "belt_pull_n",
}


@pytest.mark.parametrize(("method_id", "load"), LOADS.items())
def test_more_load_never_lengthens_a_life(method_id, load):
    method = METHODS[method_id]
    cases = [one for one in examples(method_id) if load in one and run(method, one).life_at_survival_h]

    @settings(max_examples=12)
    @given(st.sampled_from(cases), st.floats(0.5, 1.2), st.floats(1.01, 1.3), st.floats(0, 20_000))
    def check(inputs, scale, more, age):
        light, heavy = (run(method, inputs, age_h=age, **{load: inputs[load] * scale * one}) for one in (1, more))
        assert or_unlimited(heavy.life_at_survival_h) <= or_unlimited(light.life_at_survival_h)
        assert or_unlimited(heavy.residual_life_h) <= or_unlimited(light.residual_life_h)

    check()


@given(st.floats(60, 250), st.floats(0.1, 50))
def test_a_wider_clearance_never_has_longer_to_go(clearance, more):
    method, inputs = METHODS["part.plain-bearing"], examples("part.plain-bearing")[2]
    tight, wide = (run(method, inputs, clearance_um=one).residual_life_h for one in (clearance, clearance + more))
    assert wide <= tight
