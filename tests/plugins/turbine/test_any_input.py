import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.plugins.turbine.extremes import (
    after_knee,
    amount,
    assert_sound,
    exponent,
    positive,
    record,
    rows,
    share,
    signed,
)
from wearline_turbine import wearline_methods

METHODS = {method.id: method for method in wearline_methods()}

count = st.integers(3, 30) | st.integers(3, 10**9)
survival, confidence = st.floats(0.5, 0.9999), st.floats(0.5, 0.999)
account = {"prior_damage": amount, "damage_limit": positive, "life_log_sd": amount, "survival": survival}
samples = dict.fromkeys(["strength_mean_mpa", "strength_sd_mpa", "stress_mean_mpa", "stress_sd_mpa"], positive)
counts = {"strength_count": count, "stress_count": count}
curves = st.tuples(positive, st.floats(1e-300, 1000), st.floats(1e-300, 1000), positive).map(
    lambda drawn: [
        {"temperature_c": 0, "strength_mpa": 2 * drawn[0], "exponent": drawn[1]},
        {"temperature_c": drawn[3], "strength_mpa": drawn[0], "exponent": drawn[2]},
    ]
)

INPUTS = {
    "turbine.fatigue-margin": record(
        {
            **dict.fromkeys(["size_factor", "surface_factor", "tensile_strength_mpa", "shear_amplitude_mpa"], positive),
            **dict.fromkeys(["mean_stress_mpa", "mean_shear_mpa"], signed),
            "stress_concentration": exponent,
        },
        specimen_endurance_mpa=positive,
        amplitude_mpa=amount,
        mean_stress_factor=share,
    ),
    "turbine.fatigue-life": record(
        {**account, "knee_cycles": positive, "tensile_strength_mpa": positive, "after_knee": after_knee},
        blocks=rows(
            record({"cycles_to_failure": positive, "mean_stress_mpa": signed}, cycles=amount, amplitude_mpa=positive)
        ),
        endurance_limit_mpa=positive,
        fatigue_exponent=exponent,
        duration=positive,
    ),
    "turbine.creep-life": record(
        {**account, "base_time_h": positive, "reference_regime": st.integers(1, 2)},
        curves=curves,
        regimes=rows(record(stress_mpa=positive, temperature_c=st.floats(-273, 2), duration_h=amount)),
    ),
    "turbine.fatigue-test": record(
        {"survival": survival, "confidence": confidence, "two_sided": st.booleans()}, cycles=rows(positive, 3)
    ),
    "turbine.sn-curve": record(
        {"survival": survival, "knee_cycles": positive},
        specimens=rows(record(amplitude_mpa=positive, cycles=positive), 3),
    ),
    "turbine.failure-probability": record(
        {"shear_mean_mpa": amount, "shear_sd_mpa": amount, "correlation": st.floats(-0.999999, 0.999999)},
        model=st.sampled_from(["normal", "lognormal", "lognormal-stress"]),
        confidence=confidence,
        **samples,
        **counts,
    ),
    "turbine.statistical-margin": record(
        {"survival": survival, "confidence": confidence},
        model=st.sampled_from(["normal", "lognormal"]),
        **samples,
        **counts,
    ),
}


@pytest.mark.parametrize("method_id", METHODS)
@given(data=st.data())
def test_any_input_gives_a_sound_result_or_a_named_refusal(method_id, data):
    assert_sound(METHODS[method_id], data.draw(INPUTS[method_id]))
