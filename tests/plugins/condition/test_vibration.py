import json
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wearline.sdk import Refusal
from wearline_condition.vibration import vibration

pytestmark = pytest.mark.filterwarnings("error")

BEARING = {"speed_rpm": 1800, "element_count": 9, "element_diameter_mm": 7.94, "pitch_diameter_mm": 39.04}
TIME = np.arange(24_000) / 12_000


def run(**inputs):
    return vibration(vibration.inputs.parse(inputs))


def record(signal, **inputs):
    return run(**{"acceleration_m_s2": signal.tolist(), "sample_rate_hz": 12_000, **inputs})


def wave(hertz):
    return np.cos(2 * np.pi * hertz * TIME)


def modulated(hertz, first=0.5, second=0.25):
    envelope = 1 + first * wave(hertz) + second * wave(2 * hertz)
    return np.sin(2 * np.pi * 30 * TIME) + envelope * np.sin(2 * np.pi * 3000 * TIME)


def test_a_modulated_carrier_gives_its_known_figures():
    result = record(modulated(107.5), **BEARING)
    rms = math.sqrt(0.5 + 0.5 * (1 + 0.5**2 / 2 + 0.25**2 / 2))
    assert result.acceleration_rms_m_s2 == pytest.approx(rms)
    assert (result.crest_factor, result.kurtosis) == pytest.approx((2.644, 2.7496), rel=1e-3)
    assert result.velocity_rms_mm_s == pytest.approx(1000 / (2 * math.pi * 30) / math.sqrt(2), rel=1e-3)
    assert result.defect_peaks_m_s2["outer"] == pytest.approx([0.5, 0.25, 0], abs=1e-6)
    assert result.defect_scores["outer"][0] == pytest.approx(0.5 / (0.001 * rms))
    assert (result.zone, result.bearing_verdict) == ("C", "outer")


@pytest.mark.parametrize(
    ("signal", "verdict"),
    [
        (modulated(162.5), "inner"),
        (modulated(141.5), "element"),
        (modulated(12), "cage"),
        (modulated(107.5, 0.01, 0.01), "suspect"),
        (modulated(107.5, 0.5, 0), "none"),
        (modulated(107.5, 0, 0), "none"),
        (np.random.default_rng(1).normal(size=TIME.size), "none"),
    ],
)
def test_verdicts(signal, verdict):
    assert record(signal, **BEARING).bearing_verdict == verdict


@pytest.mark.parametrize(("count", "rate", "why"), [(6000, 12_000, "cage"), (24_000, 5000, "band")])
def test_a_record_that_cannot_tell_says_why(count, rate, why):
    result = record(modulated(107.5)[:count], sample_rate_hz=rate, **BEARING)
    assert (result.bearing_verdict, result.defect_scores, result.defect_peaks_m_s2) == ("undetermined", None, None)
    assert any(why in warning for warning in result.warnings)


def test_a_line_near_a_shaft_harmonic_may_be_looseness():
    near_four = BEARING | {"element_count": 10}
    assert any("looseness" in warning for warning in record(modulated(119.5), **near_four).warnings)
    assert not any("looseness" in warning for warning in record(modulated(107.5), **BEARING).warnings)


def test_a_slow_machine_is_measured_from_2_hz():
    signal = np.sin(2 * np.pi * 6 * np.arange(25_000) / 2500)
    slow, fast = (record(signal, sample_rate_hz=2500, speed_rpm=rpm).velocity_rms_mm_s for rpm in (600, 601))
    assert (slow, fast) == pytest.approx((1000 / (2 * math.pi * 6) / math.sqrt(2), 0), abs=0.01)


def test_a_reading_wins_over_the_record():
    assert record(modulated(107.5), velocity_rms_mm_s=0).zone == "A"


def test_a_short_record_with_impacts_warns_of_both():
    result = record(np.array([0.0] * 30 + [9.0]), zone_limits_mm_s=[1, 2, 3])
    assert result.velocity_rms_mm_s is None
    assert ["no velocity" in result.warnings[0], "impacts" in result.warnings[1]] == [True, True]


@pytest.mark.parametrize(("velocity", "zone"), [(3.5, "A"), (3.51, "B"), (7.1, "B"), (11, "C"), (11.01, "D")])
def test_a_boundary_belongs_to_the_lower_zone(velocity, zone):
    assert run(velocity_rms_mm_s=velocity, machine_group="large", support="flexible").zone == zone


def test_the_alarm_level():
    on_the_level = run(velocity_rms_mm_s=0.8, baseline_mm_s=0.1)
    assert (on_the_level.alarm, on_the_level.significant_change) == (False, False)
    fallen = run(velocity_rms_mm_s=1, baseline_mm_s=4)
    assert (fallen.alarm_level_mm_s, fallen.alarm, fallen.significant_change) == (3.5, False, True)
    assert run(velocity_rms_mm_s=1).significant_change is None


RECORD = {"acceleration_m_s2": [0, 1] * 4, "sample_rate_hz": 12_000}


@pytest.mark.parametrize(
    ("inputs", "name"),
    [
        ({"speed_rpm": 1500}, "velocity_rms_mm_s"),
        (RECORD | {"sample_rate_hz": None}, "sample_rate_hz"),
        (RECORD | {"acceleration_m_s2": [0.1] * 9}, "acceleration_m_s2"),
        (RECORD | {"acceleration_m_s2": [0, 1]}, "acceleration_m_s2"),
        (RECORD | {"envelope_high_hz": 6000}, "envelope_high_hz"),
        (RECORD | {"envelope_high_hz": 2000}, "envelope_high_hz"),
        (BEARING | {"speed_rpm": None}, "speed_rpm"),
        (BEARING | {"pitch_diameter_mm": None}, "pitch_diameter_mm"),
        (BEARING | {"element_diameter_mm": 39.04}, "element_diameter_mm"),
        (BEARING | {"element_count": 9.5}, "element_count"),
        (BEARING | {"zone_limits_mm_s": [1, 2, 2]}, "zone_limits_mm_s"),
    ],
)
def test_refusals(inputs, name):
    with pytest.raises(Refusal) as refusal:
        run(**inputs)
    assert refusal.value.name == name


@pytest.mark.parametrize("scale", [1e-300, 1e300])
def test_the_verdict_does_not_depend_on_the_scale(scale):
    result = record(modulated(107.5) * scale, **BEARING)
    assert (result.bearing_verdict, result.kurtosis) == ("outer", pytest.approx(2.7496, rel=1e-3))


positive = st.floats(min_value=0, exclude_min=True, allow_infinity=False)


@given(
    samples=st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=8, max_size=60, unique=True),
    rate=st.floats(0, 1e9, exclude_min=True),
    rpm=positive,
    element=st.floats(0, 39, exclude_min=True),
)
def test_any_valid_record_gets_an_answer(samples, rate, rpm, element):
    bearing = BEARING | {"speed_rpm": rpm, "element_diameter_mm": element}
    result = run(acceleration_m_s2=samples, sample_rate_hz=rate, envelope_low_hz=0, **bearing)
    assert "NaN" not in json.dumps(result.model_dump())
    assert min(result.kurtosis, result.crest_factor) >= 1 - 1e-9
