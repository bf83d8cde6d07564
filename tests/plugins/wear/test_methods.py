"""The wear methods other than the trend, beyond their worked examples."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from wearline.sdk import Refusal
from wearline_wear.measurement import measurement
from wearline_wear.power_law import wear_power_law
from wearline_wear.single_inspection import single_inspection

pytestmark = pytest.mark.filterwarnings("error")

BATCH = {"wear_mm": [2.7, 3.4, 3.5], "age": 1000, "wear_limit_mm": 7, "growth_exponent": 1.4}
BUSH = {"measured_wear_mm": 0.2, "age": 100, "wear_limit_mm": 0.4}
CRESCENT = {"technique": "crescent", "before_mm": 2.4, "after_mm": 1.7, "cutter_radius_mm": 9}
WEIGHED = {"technique": "mass", "mass_before_g": 10, "mass_after_g": 9}
POSITIVE = st.sampled_from([1e-300, 1e-9, 1e9, 1e300]) | st.floats(0.01, 100)
EXPONENT = st.floats(0.2, 5)


def run(method, inputs):
    return method(method.inputs.parse(inputs))


@pytest.mark.parametrize(
    ("method", "inputs", "name"),
    [
        (single_inspection, BATCH | {"wear_mm": None}, "wear_mm"),
        (single_inspection, BATCH | {"measured_sizes_mm": [1, 2, 3], "nominal_size_mm": 4}, "wear_mm"),
        (single_inspection, BATCH | {"wear_mm": None, "measured_sizes_mm": [1, 2, 3]}, "nominal_size_mm"),
        (single_inspection, BATCH | {"wear_mm": [0, 0, 0]}, "wear_mm"),
        (single_inspection, BATCH | {"wear_mm": [1, 2]}, "wear_mm"),
        (wear_power_law, BUSH | {"coefficient": 1}, "measured_wear_mm"),
        (wear_power_law, BUSH | {"measured_wear_mm": None}, "measured_wear_mm"),
        (wear_power_law, BUSH | {"age": 0}, "age"),
        (wear_power_law, BUSH | {"running_in_wear_mm": 0.4}, "running_in_wear_mm"),
        (wear_power_law, BUSH | {"hardness_hv": 100}, "new_hardness_hv"),
        (wear_power_law, BUSH | {"new_hardness_hv": 100}, "hardness_hv"),
        (measurement, CRESCENT | {"surface": "inner", "surface_radius_mm": 9}, "surface_radius_mm"),
        (measurement, CRESCENT | {"surface": "outer"}, "surface_radius_mm"),
        (measurement, CRESCENT | {"surface": "outer", "surface_radius_mm": 1.2}, "before_mm"),
        (measurement, CRESCENT | {"before_mm": 18}, "before_mm"),
        (measurement, CRESCENT | {"after_mm": 30}, "after_mm"),
        (measurement, WEIGHED | {"mass_after_g": 11}, "mass_after_g"),
        (
            measurement,
            {"technique": "oil", "iron_before_ppm": 9, "iron_after_ppm": 1, "oil_mass_kg": 5},
            "iron_after_ppm",
        ),
    ],
)
def test_refusals_name_the_input(method, inputs, name):
    with pytest.raises(Refusal) as refusal:
        run(method, inputs)
    assert refusal.value.name == name


@pytest.mark.parametrize(
    ("method", "inputs", "words"),
    [
        (single_inspection, BATCH, "Only 3"),
        (single_inspection, BATCH | {"wear_mm": [1, 3, 5]}, "40 %"),
        (single_inspection, BATCH | {"wear_limit_mm": 3.5}, "already reached"),
        (single_inspection, BATCH | {"wear_limit_mm": 70}, "three times"),
        (wear_power_law, BUSH | {"measured_wear_mm": 0.4}, "already reached"),
        (wear_power_law, BUSH | {"measured_wear_mm": 0.03}, "a tenth"),
        (wear_power_law, BUSH | {"hardness_hv": 100, "new_hardness_hv": 200}, "heat treatment"),
        (measurement, CRESCENT | {"after_mm": 2.39}, "2 µm"),
        (measurement, CRESCENT | {"sliding_distance_m": 1e12}, "intensity"),
    ],
)
def test_warnings(method, inputs, words):
    assert any(words in warning for warning in run(method, inputs).warnings)


def test_reliability_follows_students_law():
    wear, growth = np.array(BATCH["wear_mm"]), 1.8**1.4
    expected = stats.t.cdf(7, 2, wear.mean() * growth, wear.std(ddof=1) * growth * math.sqrt(4 / 3))
    assert run(single_inspection, BATCH | {"ages": [1800]}).reliability_at_ages == pytest.approx([expected])


def test_parts_that_are_all_alike_fail_together():
    alike = BATCH | {"wear_mm": [0.1] * 3, "wear_limit_mm": 0.3, "growth_exponent": 1, "ages": [0, 2999, 3000]}
    assert run(single_inspection, alike).reliability_at_ages == [1, 1, 0]


def test_wear_exactly_at_the_limit_still_lasts_to_the_horizon():
    assert run(wear_power_law, {"coefficient": 0.1, "wear_limit_mm": 0.3, "horizon": 3}).lasts_to_horizon


def test_a_mass_with_no_area_gives_no_depth():
    answer = run(measurement, WEIGHED | {"duration_h": 5})
    assert (answer.mass_loss_g, answer.wear_um, answer.wear_rate_um_per_h) == (1, None, None)


def batches():
    lists = {"wear_mm": st.lists(POSITIVE, min_size=3, max_size=4), "ages": st.lists(st.just(0) | POSITIVE, max_size=3)}
    return st.fixed_dictionaries({**lists, "age": POSITIVE, "wear_limit_mm": POSITIVE, "growth_exponent": EXPONENT})


def single_parts():
    optional = dict.fromkeys(["age", "horizon", "running_in_wear_mm", "measured_wear_mm", "coefficient"], POSITIVE)
    return st.fixed_dictionaries({"wear_limit_mm": POSITIVE, "growth_exponent": EXPONENT}, optional=optional)


def measurements():
    sizes = dict.fromkeys(set(measurement.inputs.model_fields) - {"worn_sides", "iron_fraction"}, POSITIVE)
    sizes["technique"] = st.sampled_from(["dimension", "crescent", "indentation", "mass", "oil"])
    return st.fixed_dictionaries(
        dict(sorted((sizes | {"surface": st.sampled_from(["flat", "inner", "outer"])}).items()))
    )


@pytest.mark.parametrize(
    ("method", "cases"),
    [(single_inspection, batches()), (wear_power_law, single_parts()), (measurement, measurements())],
)
@settings(max_examples=80)
@given(data=st.data())
def test_any_input_gives_a_refusal_or_numbers_that_are_not_negative(method, cases, data):
    try:
        answer = run(method, data.draw(cases)).model_dump(exclude={"warnings"}, exclude_none=True)
    except Refusal:
        return
    for name, value in answer.items():
        assert np.all(np.array(value) >= 0), name
        assert "reliability" not in name or np.all(np.array(value) <= 1)


@given(st.lists(st.floats(0.1, 5), min_size=3, max_size=6), st.floats(1.01, 3), EXPONENT)
def test_more_wear_never_lengthens_a_life(wear, factor, exponent):
    def lives(scale):
        batch = run(single_inspection, BATCH | {"wear_mm": [scale * one for one in wear], "growth_exponent": exponent})
        part = run(wear_power_law, BUSH | {"measured_wear_mm": scale * wear[0], "growth_exponent": exponent})
        return np.array([batch.life_at_survival, part.life])

    assert (lives(factor) < lives(1)).all()
