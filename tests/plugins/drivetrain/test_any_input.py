import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.plugins.turbine.extremes import (
    after_knee,
    amount,
    assert_sound,
    chance,
    positive,
    record,
    rows,
    share,
    signed,
)
from wearline_drivetrain import wearline_methods

METHODS = {method.id: method for method in wearline_methods()}

law = st.one_of(
    record(kind=st.just("exponential"), rate=positive),
    record(kind=st.just("normal"), mean=signed, sd=positive),
    record(kind=st.just("truncated-normal"), mode=signed, sd=positive),
    record(kind=st.just("lognormal"), median=positive, log_sd=positive),
    record(kind=st.just("weibull"), scale=positive, shape=positive),
    record(kind=st.just("gamma"), scale=positive, shape=positive),
    record(kind=st.just("gumbel"), location=signed, scale=positive),
    record(kind=st.just("uniform"), low=signed, high=positive),
)
curve = {"endurance_limit_mpa": positive, "fatigue_exponent": positive | st.floats(1, 12), "knee_cycles": positive}
ratio = {"speed_ratio": positive}
spectrum = {"fatigue_exponent": positive, "max_load": positive, "cycles": positive}


def shaft(first, second):
    return record(ratio, first=st.just(first), second=st.just(second), stiffness_nm_rad=positive)


def duty(part):
    return record({"damage_coefficient": share}, share=st.just(part), max_stress_mpa=amount, cycles_per_unit=positive)


INPUTS = {
    "drivetrain.torsional-modes": record(
        {"max_speed_rpm": amount, "orders": rows(positive), "baseline_activity": positive},
        masses=st.lists(record(ratio, inertia_kg_m2=positive), min_size=2, max_size=2),
        shafts=st.lists(shaft(1, 2) | shaft(0, 1) | shaft(2, 0), min_size=1, max_size=3),
    ),
    "drivetrain.load-spectrum": st.one_of(
        record(duty=st.sampled_from(["constant", "heavy", "medium-normal"]), **spectrum),
        record(steps=rows(record(load=amount, duration=amount, speed_rpm=amount)), fatigue_exponent=positive),
        record(distribution=law, **spectrum),
    ),
    "drivetrain.fatigue-life": record(
        {"endurance_cv": positive, "usage_log_sd": amount, "age": amount, "horizon": amount, "wear_life": law},
        duties=st.tuples(duty(0.25), duty(0.75), duty(0)).map(list),
        survival=chance,
        **curve,
    ),
    "drivetrain.overload": record(
        {"age_h": amount, "proof_load": signed, "survival": chance},
        peak_load=law,
        strength=law,
        events_per_h=positive,
        horizon_h=positive,
    ),
    "drivetrain.rainflow": record(
        {
            **dict.fromkeys(["stress_per_unit_mpa", "tensile_strength_mpa", "damage_limit"], positive),
            **dict.fromkeys(["min_range", "age_h", "life_log_sd"], amount),
            "after_knee": after_knee,
            "survival": chance,
        },
        history=rows(signed, 3),
        duration_h=positive,
        **curve,
    ),
}


@pytest.mark.parametrize("method_id", METHODS)
@given(data=st.data())
def test_any_input_gives_a_sound_result_or_a_named_refusal(method_id, data):
    assert_sound(METHODS[method_id], data.draw(INPUTS[method_id]))
