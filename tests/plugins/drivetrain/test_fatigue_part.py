import math
from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from tests.plugins.turbine.running import after_knee, run
from wearline.sdk import PROBABILITIES, Duty, Entry, Refusal, Usage
from wearline.sdk.testing import check_part_type, make_history, make_series
from wearline_drivetrain.fatigue_part import FatiguePart
from wearline_drivetrain.fatigue_part.load_records import RecordFields
from wearline_drivetrain.fatigue_part.parameters import FatigueParameters
from wearline_strength.fatigue import fatigue

PART = FatiguePart()
CURVE = {"endurance_limit_mpa": 100, "fatigue_exponent": 4, "knee_cycles": 1e6}
# Each does 100 cycles an hour at the endurance limit, for a median life of 10,000 h.
COUNTED = {"blocks": [{"meter": "h", "cycles_per_unit": 100, "amplitude_mpa": 100}]}
MIX = {"duties": [{"share": 1, "max_stress_mpa": 100, "cycles_per_unit": 100}]}
SINGLE = {"max_stress_mpa": 100, "cycles_per_h": 100}
ROUTES = [COUNTED, MIX, SINGLE]


def nameplate(loading):
    return FatigueParameters.parse({**CURVE, **loading})


def load_record(age, amplitude):
    samples = np.array([-amplitude, amplitude] * 100 + [-amplitude], dtype=float)
    day = date.fromordinal(730_000 + age)
    return Entry(kind="load-record", date=day, age=age, fields=RecordFields(duration_h=1), samples=samples)


def history(loading, *records, age=1000, age_unit="h", **details):
    """As the platform gives it: a reading for each record, and samples only in the latest."""
    readings = [(one.age, PART.readings_from(one, nameplate({}))["damage rate"]) for one in records]
    series = make_series("damage rate", "%/1000 h", readings, dates=tuple(one.date for one in records))
    entries = (*(replace(one, samples=None) for one in records[:-1]), *records[-1:])
    return make_history(
        nameplate(loading), series, age=age, age_unit=age_unit, age_per_year=4000, entries=entries, **details
    )


def assess(*args, **details):
    return PART.assess([history(*args, **details)])[0]


def until(age, loading):
    return (Duty(parameters=nameplate(loading), start_age=0, end_age=age),)


@pytest.mark.parametrize("loading", [*ROUTES, {}])
def test_it_passes_the_kit(loading):
    records = () if loading else (load_record(100, 100), load_record(500, 90))
    check_part_type(PART, history(loading, *records), past_limit=history(loading, *records, age=20_000))


def test_a_record_comes_before_any_nameplate_duty():
    forecast = assess({**COUNTED, **MIX, **SINGLE}, load_record(50, 200), age=100).governing
    assert forecast.ages == pytest.approx(stats.lognorm.ppf(PROBABILITIES, 0.691, scale=625))
    assert forecast.measured_at == 50


def test_the_harsher_record_stands_for_the_hours_between_two_and_the_latest_goes_on():
    forecast = assess({}, load_record(100, 200), load_record(300, 100)).governing
    assert forecast.age_at(0.5) == pytest.approx(1000 + (1 - 300 / 625 - 700 / 10_000) * 10_000)


def test_a_curve_corrected_downward_reaches_the_older_records():
    answer = assess({"endurance_limit_mpa": 50}, load_record(10, 100), load_record(30, 50), age=30)
    assert answer.governing.age_at(0.5) > 30
    assert "older records" in " ".join(answer.warnings)


def test_a_record_stands_until_the_loading_changes():
    same = assess({**COUNTED, "damage_limit": 0.5}, load_record(10, 200), age=200, earlier_duties=until(100, COUNTED))
    assert same.governing.age_at(0.5) == pytest.approx(312.5)
    changed = assess(COUNTED, load_record(10, 200), age=200, earlier_duties=until(100, MIX))
    assert changed.governing.age_at(0.5) == pytest.approx(100 + (1 - 100 / 625) * 10_000)
    assert "Take a new one" in changed.warnings[-1]


@pytest.mark.parametrize("before", ROUTES)
@pytest.mark.parametrize("now", ROUTES)
def test_damage_is_carried_from_any_evidence_to_any_other(before, now):
    answer = assess(now, age=200, earlier_duties=until(100, {**before, "endurance_limit_mpa": 50}))
    assert answer.governing.age_at(0.5) == pytest.approx(100 + (1 - 100 / 625) * 10_000, rel=1e-4)


@pytest.mark.parametrize("loading", ROUTES)
@pytest.mark.parametrize("same_data", [True, False])
def test_a_change_of_nothing_changes_nothing(loading, same_data):
    split = assess(loading, earlier_duties=until(600, loading if same_data else {}))
    assert split.governing.ages == pytest.approx(assess(loading).governing.ages)


def test_a_single_duty_agrees_with_its_method():
    expected = run(fatigue, **CURVE, **SINGLE, duty="light", required_life_h=1).life_at_survival_h
    assert assess({**SINGLE, "duty": "light"}).governing.planning_age == pytest.approx(expected)


def test_a_mix_takes_logged_running_and_shares_out_the_rest():
    hard = {"share": 0, "max_stress_mpa": 200, "cycles_per_unit": 100, "meter": "quarry"}
    answer = assess(
        {"duties": [*MIX["duties"], hard]}, age_unit="km", meters={"quarry": Usage(used=400, per_year=None)}
    )
    law = stats.lognorm(4 * math.sqrt(math.log(1.0064)), scale=10_000)
    assert answer.governing.planning_age == pytest.approx(1000 + law.isf(0.9 * law.sf(7000)) - 7000)


@pytest.mark.parametrize(
    ("loading", "unit", "words"),
    [
        ({}, "h", "Give the fatigue curve"),
        ({**SINGLE, "knee_cycles": None}, "h", "knee_cycles"),
        (SINGLE, "km", "hour meter"),
        (MIX, "years", "calendar"),
        (COUNTED, "years", "'h' has no readings"),
    ],
)
def test_it_says_what_is_missing(loading, unit, words):
    (forecast,) = assess(loading, age_unit=unit).forecasts
    assert words in forecast.missing


def test_a_flat_record_is_turned_away():
    with pytest.raises(Refusal, match="two different values"):
        PART.readings_from(load_record(0, 0), nameplate({}))


@settings(max_examples=30)
@given(st.sampled_from(ROUTES), st.floats(20, 300), st.floats(1, 2), st.floats(0, 1e5), after_knee)
def test_a_weaker_part_never_has_longer_left(loading, limit, growth, age, form):
    def left(limit):
        answer = assess({**loading, "endurance_limit_mpa": limit, "after_knee": form}, age=age)
        return max(0, answer.governing.planning_age - age)

    assert left(limit) <= left(limit * growth) * (1 + 1e-6)
