import math
from datetime import date

import pytest
from scipy import integrate, stats

from wearline.sdk import Duty, Entry, Repair
from wearline.sdk.testing import check_part_type, make_history, make_series
from wearline_drivetrain.shock_loaded_part import ProofTest, ShockLoadedPart
from wearline_drivetrain.shocks import ShockParameters

DAY = date(2020, 6, 1)
STRENGTH = {"strength_mean": 400, "strength_sd": 25}
RATED = {"peak_mean": 200, "peak_sd": 20, "events_per_h": 0.01}
PEAKS = [180, 205, 190, 230, 200, 195]


def history(shocks=RATED, peaks=(), age_unit="h", **details):
    series = make_series("peak load", "%", [(100 * (row + 1), peak) for row, peak in enumerate(peaks)])
    parameters = ShockParameters.parse({**STRENGTH, **shocks})
    return make_history(parameters, series, age=2000, age_unit=age_unit, age_per_year=4000, **details)


def assess(*args, **details):
    return ShockLoadedPart().assess([history(*args, **details)])[0]


def life(*args, **details):
    return assess(*args, **details).governing.planning_age


def job(age, kind="failure", failure_mode=""):
    return Repair(date=DAY, age=age, kind=kind, action="repair", failure_mode=failure_mode)


def test_it_passes_the_kit():
    check_part_type(ShockLoadedPart(), history(peaks=PEAKS), past_limit=history(peaks=[380]))


def test_the_life_matches_quadrature_and_never_falls_due():
    scale = 20 * math.sqrt(6) / math.pi
    peak = stats.gumbel_r(200 - 0.5772157 * scale, scale)

    def survivors(hours):
        return integrate.quad(lambda s: stats.norm.pdf(s, 400, 25) * math.exp(-0.01 * hours * peak.sf(s)), 200, 600)[0]

    answer = assess()
    assert survivors(answer.governing.planning_age) / survivors(2000) == pytest.approx(0.9, abs=1e-4)
    assert answer.governing.ageless
    assert not answer.alarms


def test_readings_can_shorten_the_nameplates_life_but_not_lengthen_it():
    assert life(peaks=[peak + 40 for peak in PEAKS]) < life() == life(peaks=[peak - 40 for peak in PEAKS])


def test_a_few_readings_alone_are_taken_with_caution():
    exact = {"peak_mean": 200, "peak_sd": float(stats.tstd(PEAKS)), "events_per_h": 6 / 2000}
    assert life({}, PEAKS) < life(exact) / 10


def test_jams_and_trips_in_the_repair_log_give_the_rate():
    jobs = (
        job(10, failure_mode="Jammed by tramp iron"),
        job(20, failure_mode="trip"),
        job(30, failure_mode="Stripped"),
    )
    answer = assess({**RATED, "events_per_h": None}, repairs=jobs)
    assert answer.steps[1].text.startswith(f"{stats.chi2.ppf(0.9, 6) / 4:.3g} in 1,000 h")


def test_a_proof_test_rules_out_the_weak_parts():
    assert life(entries=(Entry(kind="proof-test", date=DAY, age=0, fields=ProofTest(proof_load=400)),)) > 2 * life()


def test_peaks_from_another_machine_do_not_count():
    moved = (Duty(parameters=history({}).parameters, start_age=0, end_age=1000),)
    assert "peak_mean" in assess({}, PEAKS, earlier_duties=moved).forecasts[0].missing


@pytest.mark.parametrize(("peak_mean", "status"), [(310, "plan"), (360, "urgent")])
def test_a_high_risk_raises_the_status(peak_mean, status):
    moved = (Duty(parameters=history().parameters, start_age=0, end_age=2000),)
    (alarm,) = assess({**RATED, "peak_mean": peak_mean}, earlier_duties=moved).alarms
    assert alarm.status == status


def test_a_near_miss_raises_an_alarm_until_the_part_is_inspected():
    assert assess({}, [360]).alarms
    assert not assess({}, [360], repairs=(job(150, "planned"),)).alarms


def test_it_says_what_is_missing():
    assert "events_per_h" in assess({**RATED, "events_per_h": None}).forecasts[0].missing
    assert "hour meter" in assess(age_unit="years").forecasts[0].missing
