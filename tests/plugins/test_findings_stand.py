"""A later record that is empty, partial or useless never clears what an earlier one found."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest

from tests.plugins.condition import test_oil_system as oil
from tests.plugins.condition import test_steady_parameter as steady
from tests.plugins.condition import test_vibration_point as vibration
from tests.plugins.drivetrain import test_fatigue_part as fatigue
from tests.plugins.fleet import test_machine_accuracy as accuracy
from tests.plugins.part import plant as calculated
from tests.plugins.part.test_plain_bearing_type import clearance
from tests.plugins.vessel import test_pressure_wall as wall
from tests.plugins.wear import test_worn_set as worn
from wearline.sdk import Entry, Repair
from wearline.sdk.testing import make_series


def statuses(answer):
    return [alarm.status for alarm in answer.alarms]


def gaps(answer):
    return " ".join(one.missing for one in answer.forecasts).strip()


def noise(count=24_000):
    return np.random.default_rng(1).normal(size=count)


def faint():
    return vibration.outer_race() + 1.5 * noise()


def with_waveforms(*records):
    entries = (
        replace(vibration.waveform(samples), date=date(2020, 7, day), age=0.5 + day / 365)
        for day, samples in enumerate(records, 1)
    )
    return vibration.life(vibration.HEALTHY, vibration.BEARING, entries=tuple(entries))


@pytest.mark.parametrize(
    ("later", "alarms", "again_by"),
    [
        ([vibration.outer_race(1200)], ["plan"], date(2020, 7, 31)),
        ([noise(1200)] * 5, ["plan"], date(2020, 7, 31)),
        ([faint()], ["plan"], date(2020, 8, 1)),
        ([noise()], [], None),
        ([noise(), noise(1200)], [], None),
    ],
)
def test_only_a_waveform_that_shows_no_defect_clears_one(later, alarms, again_by):
    answer = vibration.assess(with_waveforms(vibration.outer_race(), *later))
    assert statuses(answer) == alarms
    assert min(filter(None, (one.inspect_by for one in answer.forecasts)), default=None) == again_by


def test_a_suspect_bearing_is_measured_again_within_a_month():
    answer = vibration.assess(with_waveforms(faint(), noise(1200)))
    assert "suspect" in answer.summary
    assert answer.governing.inspect_by == date(2020, 7, 1) + timedelta(30)


def test_a_bearing_is_not_passed_while_earlier_waveforms_are_withheld():
    history = with_waveforms(vibration.outer_race(), noise(1200))
    answer = vibration.assess(replace(history, entries=(replace(history.entries[0], samples=None), history.entries[1])))
    assert answer.needs_earlier_samples
    assert "sound" in gaps(answer)


@pytest.mark.parametrize(("later", "alarms"), [([0], ["plan"]), ([0.03, -1], ["plan"]), ([1.1], [])])
def test_a_machine_at_rest_does_not_leave_its_zone(later, alarms):
    assert statuses(vibration.assess(vibration.life([*vibration.HEALTHY, 3, *later]))) == alarms


def test_a_machine_at_rest_stays_at_its_limit():
    assert "at-limit" in statuses(vibration.assess(vibration.life([*vibration.HEALTHY, 5, 0])))


@pytest.mark.parametrize(("last", "alarms"), [(0, ["urgent"]), (60, ["urgent"]), (-1, ["urgent"]), (95, [])])
def test_a_sample_that_lost_metal_does_not_clear_an_oil_alarm(last, alarms):
    assert statuses(oil.assess(oil.life([*oil.STEADY, (2000, 90), (2500, last)]))) == alarms


def test_a_new_baseline_does_not_clear_a_reading_at_the_limit():
    history = steady.life(steady.series([*steady.LEVEL, 85], limit=None), limit=80)
    dismissed = Entry(kind="new-baseline", date=history.today, age=history.age, fields=steady.NewBaseline())
    assert statuses(steady.TYPE.assess_one(replace(history, entries=(dismissed,)))) == ["at-limit"]


def test_a_reading_at_a_second_point_does_not_take_the_first_ones_limit():
    history = steady.life(steady.series([*steady.LEVEL, 85], limit=None), make_series("current", "A", [(2600, 9)]))
    limited = replace(history, parameters=history.parameters.model_copy(update={"limit": 80}))
    assert statuses(steady.TYPE.assess_one(limited)) == ["at-limit"]


@pytest.mark.parametrize(("pieces", "alarms"), [(1, ["at-limit"]), (3, ["at-limit"]), (4, [])])
def test_a_worn_piece_stands_until_as_many_are_measured(pieces, alarms):
    first = [(1000, size) for size in (19, 18, 14.9, 18.5)]
    later = [(1100, size) for size in (18.9, 17.9, 18.4, 18)[:pieces]]
    assert statuses(worn.assess(worn.pins(first + later))) == alarms


def test_one_badly_worn_piece_shortens_the_life_of_the_set():
    answer = worn.assess(worn.pins([*worn.INSPECTION, (1100, 15.5)]))
    assert answer.governing.planning_age == pytest.approx(1100 * (7 / 6.5) ** (1 / 1.4))


def test_an_inspection_that_cannot_be_used_keeps_the_sets_earlier_life():
    answer = worn.assess(worn.pins([*worn.INSPECTION, (1100, 23), (1100, 24), (1100, 25)]))
    assert answer.governing.ages == worn.assess(worn.pins()).governing.ages
    assert "cannot be used" in gaps(answer)


@pytest.mark.parametrize(("later", "alarms"), [([20], ["at-limit"]), ([20, 21], [])])
def test_a_shorter_check_does_not_clear_an_error_at_the_tolerance(later, alarms):
    history = accuracy.life((8000, 20), (8000, 39), *((8500, value) for value in later))
    assert statuses(accuracy.assess(history)) == alarms


@pytest.mark.parametrize(("later", "alarms"), [([50], ["at-limit"]), ([-50, -50], ["at-limit"]), ([50, 49], [])])
def test_a_slack_bolt_stands_until_as_many_are_checked(later, alarms):
    readings = make_series("preload", "kN", [(3000, 50), (3000, 10), *((3500, value) for value in later)])
    answer = calculated.assess("bolted-joint", readings)
    assert statuses(answer) == alarms
    assert ("must be corrected" in gaps(answer)) == (later[0] < 0)


@pytest.mark.parametrize(("later", "is_at_limit"), [(12, True), (160, True), (50, False)])
def test_a_temperature_out_of_range_does_not_mend_an_oil_film(later, is_at_limit):
    temperature = make_series("temperature", "°C", [(3900, 70), (4000, later)])
    assert ("at-limit" in statuses(calculated.assess("plain-bearing", clearance(), temperature))) == is_at_limit


def test_an_impossible_viscosity_does_not_mend_an_oil_film():
    readings = make_series("temperature", "°C", [(3900, 70)]), make_series("viscosity", "Pa·s", [(4000, 0)])
    assert statuses(calculated.assess("plain-bearing", clearance(), *readings)) == ["at-limit"]


def test_a_brief_or_idle_load_record_does_not_lower_the_rate():
    harsh = fatigue.load_record(100, 200)
    mild = fatigue.load_record(300, 100)
    brief = replace(mild, fields=fatigue.RecordFields(duration_h=0.1))
    idle = fatigue.load_record(300, 2)
    for later in (brief, idle):
        # 100 cycles an hour at twice the endurance limit last 10⁶ / 2⁴ / 100 hours.
        assert fatigue.assess({}, harsh, later, age=400).governing.age_at(0.5) == pytest.approx(625)


@pytest.mark.parametrize(("repaired_at", "alarms"), [(6, ["at-limit"]), (7.5, []), (8.5, ["at-limit"])])
def test_a_crack_is_cleared_by_findings_that_follow_a_repair(repaired_at, alarms):
    entries = (wall.entry("finding", 7, cracks=True), wall.entry("finding", 8))
    job = Repair(date=wall.day(repaired_at), age=repaired_at, kind="planned", action="repair")
    answer = wall.assess(entries=entries, repairs=(job,))
    assert statuses(answer) == alarms
    assert any("still count" in warning for warning in answer.warnings) == bool(alarms)


def test_a_pit_at_its_limit_is_not_hidden_by_a_survey_elsewhere():
    shallow = wall.entry(
        "pit-survey", 8, pit_depths_mm=[one / 4 for one in wall.PITS["pit_depths_mm"]], patch_area_m2=1
    )
    entries = (wall.entry("pit-survey", 7, **wall.PITS), shallow)
    assert "at-limit" in statuses(wall.assess(parameters={"minimum_ligament_mm": 10}, entries=entries))


@pytest.mark.parametrize(("patch_area", "survey_age"), [(0.05, 7), (0.25, 8)])
def test_a_smaller_survey_does_not_replace_a_fuller_one(patch_area, survey_age):
    depths = [one / 2 for one in wall.PITS["pit_depths_mm"]]
    later = wall.entry("pit-survey", 8, pit_depths_mm=depths, patch_area_m2=patch_area)
    answer = wall.assess(parameters={"total_area_m2": 180}, entries=(wall.entry("pit-survey", 7, **wall.PITS), later))
    assert wall.forecast(answer, "Pitting").measured_at == survey_age


def test_a_change_of_service_keeps_the_pitting_life_until_a_new_survey():
    survey, nameplate = wall.entry("pit-survey", 8, **wall.PITS), {"total_area_m2": 180}
    before = wall.forecast(wall.assess(parameters=nameplate, entries=(survey,)), "Pitting")
    assert before in wall.assess(parameters=nameplate, entries=(survey, wall.entry("service-change", 8.5))).forecasts
