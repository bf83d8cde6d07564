import pytest
from hypothesis import given
from hypothesis import strategies as st

import wearline_trial
from tests.plugins.stats.method_checks import awkward, check_answers_or_refuses_by_name, run

METHODS = {method.id.removeprefix("trial."): method for method in wearline_trial.wearline_methods()}
LAWS = [
    {"life_law": "exponential"},
    {"life_law": "weibull", "weibull_shape": 1.5},
    {"life_law": "lognormal", "life_log_sd": 0.7},
    {"life_law": "normal", "life_cv": 0.3},
]
RISKS = {"producer_risk": 0.1, "consumer_risk": 0.2}
SAMPLE = {"tested": 50, "failures": 12, "confidence": 0.9}
TARGET = {"target_reliability": 0.9, "confidence": 0.8, "allowed_failures": 1, "true_reliability": 0.99}
REGIME = {
    "service_stress": 2,
    "test_stress": 3,
    "stress_exponent": 6,
    "service_temperature_c": 90,
    "test_temperature_c": 110,
    "speed_ratio": 2,
    "damaging_share": 0.5,
    "service_time": 100,
    "test_time": 10,
}
EXPERIMENT = {
    "factors": [{"name": "a", "low": 0, "high": 1}, {"name": "b", "low": 2, "high": 5}],
    "design": "composite",
    "responses": [[run + 1, 1.5 * run + 2] for run in range(9)],
    "significance": 0.05,
    "predict_at": [0.5, 3],
    "check_responses": [4, 5],
}
SOUND = {
    "pass-fail-bounds": [SAMPLE, {**SAMPLE, "two_sided": True}, {**SAMPLE, "two_sided": True, "approach": "normal"}],
    "sample-size": [
        *({**TARGET, "life_ratio": 2, **law} for law in LAWS),
        {**TARGET, "goal": "estimate", "interval_width": 0.1},
    ],
    "mtbf-bounds": [
        {"total_time": 900, "failures": 2, "confidence": 0.8, "target_mtbf": 200, "horizon": 8, "two_sided": True}
    ],
    "acceleration": [
        {**REGIME, "halving_step_c": 10},
        {**REGIME, "temperature_rule": "power", "temperature_exponent": 7},
    ],
    "overtest": [
        *(
            {**SAMPLE, "test_time": 3, "required_life": 2, "acceleration_factor": 2, "test_scatter_ratio": 0.8, **law}
            for law in LAWS
        ),
        {**SAMPLE, "kind": "harsher", "service_level": 40, "test_level": 50, "level_sd": 6},
    ],
    "combined-evidence": [
        {"criteria": [{"name": "a", "source": "tested", "reliability": 0.8, "observed_reliability": 0.9}] * 2}
    ],
    "acceptance-plan": [
        {"indicator": indicator, "rejectable_level": poor, "acceptable_level": good, **RISKS, **count}
        for indicator, poor, good in [("reliability", 0.8, 0.95), ("mtbf", 1, 2), ("repair-time", 2, 1)]
        for count in [{}, {"fixed_count": 3}]
    ],
    "sequential-mtbf": [
        {"rejectable_mtbf": 1, "acceptable_mtbf": 3, "total_time": 4, "failures": 1, **RISKS},
        {"rejectable_mtbf": 1, "total_time": 4, "failures": 1, "truncate": False, **RISKS},
    ],
    "drift-screening": [
        {
            "test_time": 2,
            "acceleration_factor": 3,
            "required_life": 20,
            "parameters": [{"name": "play", "initial": 1, "final": 2, "limit": 9, "measurement_sd": 0.1}] * 2,
        }
    ],
    "factorial": [EXPERIMENT, {**EXPERIMENT, "log_response": True}],
}


@pytest.mark.parametrize("name", METHODS)
def test_the_starting_points_are_sound(name):
    for inputs in SOUND[name]:
        assert isinstance(run(METHODS[name], **inputs), METHODS[name].outputs)


@pytest.mark.parametrize("name", METHODS)
@given(data=st.data())
def test_any_input_gives_an_answer_or_a_named_refusal(name, data):
    check_answers_or_refuses_by_name(METHODS[name], data.draw(st.sampled_from(SOUND[name]).flatmap(awkward)))
