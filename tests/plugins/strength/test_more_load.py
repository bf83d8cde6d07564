import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.plugins.strength.awkward_inputs import examples, or_unlimited, run
from wearline_strength.fatigue import fatigue
from wearline_strength.wear import wear

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(("method", "load"), [(fatigue, "max_stress_mpa"), (wear, "wear_intensity")])
def test_more_load_never_lengthens_a_life(method, load):
    @given(st.sampled_from(examples(method.id)), st.floats(0.3, 3), st.floats(1, 2))
    def check(inputs, scale, more):
        light, heavy = (run(method, inputs, **{load: inputs[load] * scale * one}) for one in (1, more))
        assert or_unlimited(heavy.residual_life_h) <= or_unlimited(light.residual_life_h)
        assert heavy.reliability <= light.reliability + 1e-15

    check()
