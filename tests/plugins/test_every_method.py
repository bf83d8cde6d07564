"""What holds for every method, with inputs made from its schema."""

import math
import os
import re
import warnings

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.plugins.schema_inputs import near, valid_by
from tests.plugins.strength.awkward_inputs import examples
from wearline.registry import loading
from wearline.sdk import Refusal

PLUGINS = [loading.load(entry) for entry in loading.installed() if loading.package_of(entry)[0] == "wearline"]
METHODS = {name: method for plugin in PLUGINS for name, method in plugin.methods.items()}
TRIES = int(os.environ.get("WEARLINE_TEST_TRIES", 25))

PROBABILITY = re.compile(
    r"(\w+_)?(reliabilit(y|ies)(_(lower|upper|at_ages?|at_load))?|probabilit(y|ies)(_upper)?|availabilit(y|ies))"
    r"|p_value|achieved_\w+|actual_\w+_risk|technical_utilisation|operational_readiness"
    r"|share_above_max|saving|r_squared"
)
LIFE = re.compile(
    r"\w*(residual_life|life_at_survival|median_life|remaining_life|overhaul_life|shortest_life)(?!_cv)(_[a-z]+\d*)?|life|l10_h|time_to_limit_h"
)

DESCRIBES_ANY_LAW = "life.distribution"
"""It gives the median of a normal law as it is, even below zero."""

# For each method that gives a life, the inputs that mean more load or more wear. A minus marks one that does so by
# falling, a dot leads into rows, and a comma joins inputs that move together.
HARMS = {
    "condition.oil": "-limit_ppm",
    "condition.drift": "-ages",
    "drivetrain.fatigue-life": "duties.max_stress_mpa duties.cycles_per_unit",
    "drivetrain.overload": "events_per_h peak_load.location",
    "drivetrain.rainflow": "history damage_used",
    "fleet.accuracy-life": "sources.drift_um_per_1000h measured_error_um",
    "fleet.truck-conditions": "rolling_resistance load_ratio",
    "life.distribution": "-distribution.scale -distribution.mean",
    "life.residual": "sudden_rate -distribution.scale -distribution.mean",
    "life.fit": "-records.age",
    "part.welded-joint": "amplitude_mpa cycles_per_h",
    "part.bolted-joint": "axial_load_n cycles_per_h",
    "part.gear-contact": "stress_mpa pinion_torque_nm speed_rpm",
    "part.gear-bending": "stress_mpa torque_nm speed_rpm",
    "part.shaft": "bending_amplitude_mpa torsion_amplitude_mpa speed_rpm",
    "part.rolling-bearing": "equivalent_load_n speed_rpm",
    "part.plain-bearing": "load_n wear_rate_um_per_h",
    "part.v-belt-set": "belt_pull_n belt_speed_m_s",
    "stats.random-process": "sd crossing_rate_hz records",
    "strength.fatigue": "max_stress_mpa cycles_per_h",
    "strength.wear": "wear_intensity sliding_speed_m_s",
    "system.block-diagram": "blocks.distribution.rate",
    "trial.drift-screening": "-test_time",
    "turbine.fatigue-life": "blocks.amplitude_mpa blocks.cycles",
    "turbine.creep-life": "regimes.stress_mpa regimes.temperature_c",
    "turbine.fatigue-test": "-cycles",
    "vessel.wall-thinning": "minimum_thickness_mm nominal_thickness_mm",
    "vessel.pitting": "pit_depths_mm",
    "vessel.cyclic-life": "cycles_used cycles_per_year max_stress_mpa",
    "vessel.residual-life": "-mechanisms.residual_life_years",
    "wear.trend": "limit",
    "wear.single-inspection": "-measured_sizes_mm wear_mm",
    "wear.power-law": "measured_wear_mm coefficient",
    "life.trend": "-failure_ages,age",
}
EXTRA = {"part.plain-bearing": {"wear_rate_um_per_h": 0.002}}
"""What an example lacks to give a life."""


def leaves(value, name=""):
    if isinstance(value, dict):
        return [leaf for key, one in value.items() for leaf in leaves(one, key)]
    return [leaf for one in value for leaf in leaves(one, name)] if isinstance(value, list) else [(name, value)]


def answer(method, inputs):
    """The outputs, or None if they are refused under the name of an input."""
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        try:
            return method(method.inputs.parse(inputs))
        except Refusal as refusal:
            name = refusal.name
    assert name in {*method.inputs.model_fields, "inputs"}
    return None


@pytest.mark.slow
def test_every_method_has_worked_examples_that_give_results_and_charts():
    assert METHODS
    for method in METHODS.values():
        assert method.examples, method.id
        inputs = [method.inputs.parse(example) for example in method.examples.values()]
        results = [method(one) for one in inputs]
        assert method.charts is None or method.charts(inputs[0], results[0]), method.id


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_any_valid_input_gives_a_sound_result_or_a_named_refusal(method):
    schema, results = method.inputs.model_json_schema(), []
    starts = [*method.examples.values(), *examples(method.id)]

    def check(inputs):
        if (result := answer(method, inputs)) is None:
            return
        results.append(result.model_dump_json(warnings="error"))
        for name, value in leaves(result.model_dump()):
            if isinstance(value, float):
                assert not math.isnan(value), name
                assert 0 <= value <= 1 or not PROBABILITY.fullmatch(name), name
                assert value >= 0 or not LIFE.fullmatch(name) or method.id == DESCRIBES_ANY_LAW, name

    def rescaled(start):
        factors = st.sampled_from([0, 1e-320, 1e-160, 1e-9, 0.5, 2, 1e9, 1e160, 1e305])
        return st.builds(scaled, st.just(start), st.sampled_from([[name] for name in start]), factors)

    for strategy in (
        st.one_of([near(start, schema) for start in starts]),
        st.one_of([rescaled(start) for start in starts]),
        valid_by(schema, schema),
    ):
        settings(max_examples=TRIES)(given(strategy)(check))()
    assert results, "every input was refused, so nothing was checked"


def scaled(value, path, factor):
    if isinstance(value, list):
        return [scaled(one, path, factor) for one in value]
    if isinstance(value, dict):
        return {
            key: scaled(one, path[1:], factor) if path and key in path[0].split(",") else one
            for key, one in value.items()
        }
    return value * factor if isinstance(value, int | float) and not path else value


def lives(result):
    return {name: math.inf if value is None else value for name, value in result if LIFE.fullmatch(name)}


def test_every_method_that_gives_a_life_is_tried_with_more_load():
    giving = {name for name, one in METHODS.items() if any(map(LIFE.fullmatch, one.outputs.model_fields))}
    assert giving == set(HARMS)


@pytest.mark.slow
@pytest.mark.parametrize("method_id", HARMS)
def test_more_load_or_more_wear_never_lengthens_a_life(method_id):
    method, shortened = METHODS[method_id], []
    starts = [example | EXTRA.get(method_id, {}) for example in method.examples.values()]
    harms = [(harm.lstrip("-").split("."), -1 if harm[0] == "-" else 1) for harm in HARMS[method_id].split()]
    cases = [(one, path, sign) for one in starts for path, sign in harms if scaled(one, path, 2) != one]

    @settings(max_examples=TRIES)
    @given(st.sampled_from(cases), st.floats(0.7, 1.3), st.floats(1.001, 1.5))
    def check(case, start, more):
        example, path, sign = case
        milder, harsher = (answer(method, scaled(example, path, factor**sign)) for factor in (start, start * more))
        if milder and harsher:
            for name, life in lives(harsher).items():
                assert life <= lives(milder)[name] * (1 + 1e-6), name
            shortened.append(lives(harsher) != lives(milder))

    check()
    assert any(shortened), "no life moved, so nothing was checked"
