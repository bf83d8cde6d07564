import pytest
from hypothesis import given
from hypothesis import strategies as st

import wearline_stats
from tests.plugins.stats.method_checks import awkward, check_answers_or_refuses_by_name, run

METHODS = {method.id.removeprefix("stats."): method for method in wearline_stats.wearline_methods()}
DISTRIBUTIONS = [
    {"kind": "exponential", "rate": 2},
    {"kind": "normal", "mean": 5, "sd": 0.5},
    {"kind": "truncated-normal", "mode": 1, "sd": 2},
    {"kind": "lognormal", "median": 3, "log_sd": 0.4},
    {"kind": "weibull", "scale": 3, "shape": 2},
    {"kind": "gamma", "scale": 3, "shape": 2},
    {"kind": "gumbel", "location": 9, "scale": 2},
    {"kind": "uniform", "low": 1, "high": 2},
]
FORMULAS = [
    {"formula": formula, "variables": [{"name": "x", "distribution": distribution}], "limit": 3, "probability": 0.9}
    for distribution in DISTRIBUTIONS
    for formula in ["x", "7 - x^3", "ln(x)"]
]
POINTS = {"x": [1, 2, 3, 5, 8], "y": [2, 3, 7, 8, 20], "at_x": 4, "survival": 0.9}
BAND = {"low": 1, "high": 2, "main_cv": 0.2, "main_mean": 9, "survival": 0.99}
LEVEL = {"level": 30, "horizon_h": 2, "survival": 0.9}
SOUND = {
    "propagate": [{**inputs, "mode": mode} for inputs in FORMULAS for mode in ["linear", "exact"]],
    "monte-carlo": [{**inputs, "trials": 100, "seed": 1, "confidence": 0.9} for inputs in FORMULAS],
    "scatter": [
        {**BAND, "role": "factor", "sample_size": 5},
        {**BAND, "role": "factor", "direction": "down"},
        {**BAND, "role": "term", "coverage": 0.9},
    ],
    "regression": [POINTS, {**POINTS, "degree": 2}, {**POINTS, "degree": 2, "log_x": True, "log_y": True}],
    "random-process": [
        {"mean": 10, "sd": 3, "crossing_rate_hz": 2, **LEVEL},
        {
            "records": [[1, 5, 2, 7, 3, 3, 9, 1], [4, 0, 6, 2, 8, 1, 5, 3]],
            "interval_s": 0.125,
            "max_lag": 3,
            "natural_frequency_hz": 2,
            "damping_ratio": 0.1,
            **LEVEL,
        },
    ],
}


@pytest.mark.parametrize("name", METHODS)
def test_the_starting_points_are_sound(name):
    for inputs in SOUND[name]:
        assert isinstance(run(METHODS[name], **inputs), METHODS[name].outputs)


@pytest.mark.parametrize("name", METHODS)
@given(data=st.data())
def test_any_input_gives_an_answer_or_a_named_refusal(name, data):
    check_answers_or_refuses_by_name(METHODS[name], data.draw(st.sampled_from(SOUND[name]).flatmap(awkward)))
