import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

from tests.plugins.stats.method_checks import refusal_of, run, warns_of
from wearline_stats.random_process import random_process

WAVE = [0, 1, 0, -1] * 4
KNOWN = {"mean": 0, "sd": 1, "crossing_rate_hz": 2}


@pytest.mark.parametrize("length", [16, 17])
def test_several_records_match_scipy(length):
    records = np.random.default_rng(0).normal(5, 2, (3, length))
    offsets = records - records.mean()
    frequencies, densities = signal.periodogram(offsets, fs=10, detrend=False)
    sums = sum(np.correlate(row, row, "full")[length - 1 :] for row in offsets)

    result = run(random_process, records=records.tolist(), interval_s=0.1, max_lag=99)

    assert (result.mean, result.sd) == pytest.approx((records.mean(), records.std()))
    assert result.frequencies_hz == pytest.approx(frequencies)
    assert result.spectral_density == pytest.approx(densities.mean(axis=0))
    assert result.autocorrelation == pytest.approx(sums / sums[0])
    assert result.section_means == pytest.approx(records.mean(axis=0))
    assert result.section_sds == pytest.approx(records.std(axis=0, ddof=1))


def test_a_sample_on_the_mean_completes_one_crossing():
    assert run(random_process, records=[WAVE], interval_s=1).crossing_rate_hz == pytest.approx(3 / 15)


@pytest.mark.parametrize(("natural_hz", "gain", "too_coarse"), [(0.25, 10, True), (1e6, 1, False)])
def test_response_at_resonance_and_far_below_it(natural_hz, gain, too_coarse):
    result = run(random_process, records=[WAVE], interval_s=1, natural_frequency_hz=natural_hz)
    assert result.response_sd == pytest.approx(gain * result.sd)
    assert warns_of(result, "resonance") == too_coarse


def test_a_low_level_warns_and_a_remote_one_has_no_life():
    assert warns_of(run(random_process, **KNOWN, level=2.9), "clusters")
    remote = run(random_process, **KNOWN, level=38)
    assert (remote.reliability, remote.life_at_survival_h, remote.warnings) == (1, None, [])


@given(st.floats(0.2, 5), st.floats(1, 10))
def test_a_rougher_load_never_lengthens_the_life(sd, factor):
    calm, rough = (run(random_process, **{**KNOWN, "sd": one}, level=6) for one in (sd, sd * factor))
    assert rough.life_at_survival_h <= calm.life_at_survival_h


@pytest.mark.parametrize(
    ("inputs", "name"),
    [
        ({}, "records"),
        ({"mean": 0, "crossing_rate_hz": 1}, "sd"),
        ({"records": [WAVE]}, "interval_s"),
        ({"records": [WAVE], "interval_s": 1, **KNOWN}, "records"),
        ({"records": [WAVE, WAVE[1:]], "interval_s": 1}, "records"),
        ({"records": [WAVE[:7]], "interval_s": 1}, "records"),
        ({"records": [[0.1] * 9], "interval_s": 1}, "records"),
        ({"records": [list(range(9, 0, -1))], "interval_s": 1, "level": 20}, "records"),
        ({**KNOWN, "level": 0}, "level"),
    ],
)
def test_refusals(inputs, name):
    assert refusal_of(random_process, **inputs).name == name
