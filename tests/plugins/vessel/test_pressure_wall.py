from dataclasses import replace
from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wearline.sdk import Duty, Entry, Refusal, Repair, Siblings, Usage
from wearline.sdk.testing import check_part_type, make_history, make_series
from wearline_vessel.wall.parameters import WallParameters
from wearline_vessel.wall.part_type import PressureWall

WALL = PressureWall()
STEADY = [(0, 14), (4, 13), (8, 12)]
DESIGN = {
    "component": "asme-cylinder",
    "pressure_mpa": 1.2,
    "inside_diameter_mm": 2000,
    "allowable_stress_mpa": 138,
    "joint_efficiency": 0.85,
}
DESIGN_MINIMUM = 1.2 * 1000 / (138 * 0.85 - 0.6 * 1.2)
PITS = {"pit_depths_mm": [1.1, 1.4, 0.9, 1.7, 1.2, 1.3, 2.1, 1, 1.5, 1.25, 1.6, 1.15], "patch_area_m2": 0.25}


def point(readings=STEADY, name="thickness", unit="mm", **details):
    return make_series(name, unit, readings, **{"limit": 9} | details)


def day(age):
    return date(2020, 1, 1) + timedelta(days=round(age * 365.25))


def entry(kind, age, **fields):
    model = next(one.fields for one in WALL.entry_kinds if one.id == kind)
    return Entry(kind=kind, date=day(age), age=age, fields=model.parse(fields))


def wall(*series, parameters=None, age=9, **details):
    return make_history(WallParameters.parse(parameters or {}), *(series or [point()]), age=age, **details)


def assess(*series, **details):
    return WALL.assess_one(wall(*series, **details))


def forecast(answer, word):
    return next(one for one in answer.forecasts if word in one.name)


def missing(answer):
    return " ".join(one.missing for one in answer.forecasts).strip()


def statuses(answer):
    return [alarm.status for alarm in answer.alarms]


def verdict(answer, subject):
    return next(check.verdict for check in answer.checks if check.subject == subject)


def test_passes_the_kit_with_no_parameters():
    check_part_type(WALL, wall(point(initial=14), point(name="south")))


def test_passes_the_kit_with_every_mechanism():
    nameplate = {"total_area_m2": 180, "allowable_cycles": 9e3, "yield_strength_mpa": 245, "tensile_strength_mpa": 410}
    records = {
        "parameters": DESIGN | nameplate,
        "entries": (entry("finding", 8), entry("pit-survey", 8, **PITS)),
        "meters": {"cycles": Usage(used=900, per_year=100)},
    }
    worn = wall(point([(0, 14), (8, 10)], limit=None), **records)
    check_part_type(WALL, wall(point(limit=None), **records), past_limit=worn)


def test_the_codes_life_stands_beside_the_band():
    answer = assess()
    code, band = answer.forecasts
    assert (code.ages, code.inspect_by) == (pytest.approx((8 + 3 / 0.25,)), date(2034, 1, 1))
    assert band.age_at(0.1) < 20 < band.age_at(0.9)
    assert answer.governing is band
    cells = [" ".join(cell.split()) for cell in answer.tables[0].rows[0][:6]]
    assert cells == ["thickness", "12 mm", "9 mm", "0.25 mm", "12 years", "1 Jan 2034"]


def test_the_code_governs_when_it_is_the_more_cautious():
    answer = assess(parameters={"assumed_rate_mm_per_year": 1})
    assert (answer.governing.basis, answer.governing.planning_age) == ("safe", 11)


def test_inches_give_the_same_lives_as_millimetres():
    inches = point([(age, value / 25.4) for age, value in STEADY], unit="in", limit=None)
    in_mm, in_inches = (assess(one, parameters=DESIGN) for one in (point(limit=None), inches))
    for one, other in zip(in_mm.forecasts, in_inches.forecasts, strict=True):
        assert other.planning_age == pytest.approx(one.planning_age)
        assert (one.limit, other.limit) == pytest.approx((DESIGN_MINIMUM, DESIGN_MINIMUM / 25.4))


def test_a_limit_under_what_the_design_needs_is_raised_with_a_warning():
    answer = assess(parameters=DESIGN)
    assert answer.governing.limit == pytest.approx(DESIGN_MINIMUM)
    assert "used instead" in answer.warnings[0]


def test_a_pipeline_is_retired_at_a_fifth_of_its_wall():
    assert assess(point(initial=14), parameters={"element": "pipeline"}).governing.limit == pytest.approx(11.2)


@pytest.mark.parametrize(
    ("series", "details", "words"),
    [
        (point(unit="HB"), {}, "mm or in"),
        (point([(8, 1)], initial=0, limit=3), {}, "not a wall thickness"),
        (point(limit=None), {}, "a limit"),
        (point([]), {}, "No reading"),
        (point([(8, 12)]), {}, "second reading"),
        (point([(8, 12)], initial=14), {"age_known": False}, "second reading"),
        (point(), {"age_unit": "h"}, "calendar"),
        (point(), {"parameters": {"element": "pipeline"}}, "nominal"),
        (point(), {"parameters": {"allowable_cycles": 100}}, "meter named cycles"),
        (point(), {"entries": (entry("pit-survey", 8, **PITS),)}, "total area"),
    ],
)
def test_says_what_is_missing(series, details, words):
    assert words in missing(assess(series, **details))


def test_only_the_untouched_ready_made_point_is_passed_over():
    assert not missing(assess(point([], limit=None), point(name="north")))
    assert "south" in missing(assess(point(name="north"), point([], name="south")))


@pytest.mark.parametrize("readings", [[(8, 10)], [(0, 14), (4, 10), (8, 13)], [(0, 14), (8, 0)]])
def test_any_reading_under_the_worked_out_minimum_is_a_limit_state(readings):
    answer = assess(point(readings, limit=None), parameters=DESIGN)
    assert set(statuses(answer)) == {"at-limit"}
    assert answer.governing.planning_age == 8
    assert (verdict(answer, "condition"), verdict(answer, "margins")) == ("rejected", "rejected")


@pytest.mark.parametrize(("thickness", "no_trend"), [(14, True), (9.3, False)])
def test_equal_readings_a_month_apart_alarm_only_near_the_minimum(thickness, no_trend):
    code = forecast(assess(point([(8, thickness), (8.08, thickness)])), "API 510")
    assert (code.planning_age < 13, code.no_trend) == (True, no_trend)


def test_a_change_of_service_drops_the_nominal_but_not_a_thin_wall():
    changed = {"start_age": 6, "starts_as_new": False, "initial": 14}
    assert "second reading" in missing(assess(point([(8, 12)], **changed)))
    before = wall(point([(0, 14), (5, 8.5)])).series
    assert statuses(assess(point([], **changed), earlier_series=before)) == ["at-limit"]
    assert not assess(point([], start_age=6, initial=14), earlier_series=before).alarms


@pytest.mark.parametrize(
    ("entries", "expected", "alarms"),
    [
        ((), "not-checked", []),
        ((entry("finding", 8),), "satisfactory", []),
        ((entry("finding", 3),), "not-checked", []),
        ((entry("finding", 3, cracks=True),), "rejected", ["at-limit"]),
        ((entry("finding", 8, cracks=True), entry("finding", 8)), "rejected", ["at-limit"]),
        ((entry("finding", 7, cracks=True), entry("finding", 8)), "rejected", ["at-limit"]),
        ((entry("finding", 7, cracks=True), entry("finding", 8, clears_earlier=True)), "satisfactory", []),
        ((entry("finding", 8, shape_defects=True),), "special-assessment", ["urgent"]),
        ((entry("finding", 8, pit_depth_mm=3.1),), "special-assessment", ["urgent"]),
    ],
)
def test_the_standing_findings_decide_the_condition(entries, expected, alarms):
    answer = assess(entries=entries)
    assert (verdict(answer, "condition"), statuses(answer)) == (expected, alarms)


def test_a_crack_rejects_a_wall_that_was_never_measured():
    assert statuses(assess(point([], limit=None), entries=(entry("finding", 8, cracks=True),))) == ["at-limit"]


@pytest.mark.parametrize(
    ("parameters", "expected", "alarms"),
    [
        ({}, "not-checked", []),
        (DESIGN, "satisfactory", []),
        (DESIGN | {"stress_mpa": 139}, "special-assessment", ["urgent"]),
        # The stress in 12 mm is 118.5 MPa, so the yield strength must be 177.7.
        (DESIGN | {"yield_strength_mpa": 178, "tensile_strength_mpa": 400}, "satisfactory", []),
        (DESIGN | {"yield_strength_mpa": 177, "tensile_strength_mpa": 400}, "special-assessment", ["urgent"]),
    ],
)
def test_margins_are_checked_in_the_thinnest_wall(parameters, expected, alarms):
    answer = assess(parameters=parameters)
    assert (verdict(answer, "margins"), statuses(answer)) == (expected, alarms)


@pytest.mark.parametrize(("total_area", "clean_patches"), [(180, 0), (360, 12)])
def test_a_pit_survey_gives_the_life_of_the_worked_example(total_area, clean_patches):
    survey = entry("pit-survey", 12, **PITS, thickness_mm=8, patches_without_pits=clean_patches)
    answer = assess(parameters={"total_area_m2": total_area, "minimum_ligament_mm": 2.5}, entries=(survey,), age=13)
    assert forecast(answer, "Pitting").planning_age == pytest.approx(14.319332)


def test_pits_are_taken_to_have_begun_with_the_present_service():
    survey, nameplate = entry("pit-survey", 8, **PITS), {"total_area_m2": 180}
    changed = assess(parameters=nameplate, entries=(entry("service-change", 6), survey))
    assert forecast(changed, "Pitting").planning_age == pytest.approx(6 + 2 * 12 / 4.60915356)
    assert "again" in missing(assess(parameters=nameplate, entries=(survey, entry("service-change", 8.5))))


def test_a_pit_at_its_allowed_depth_is_a_limit_state_until_the_wall_is_restored():
    records = {"parameters": {"minimum_ligament_mm": 10}, "entries": (entry("pit-survey", 8, **PITS),)}
    assert statuses(assess(**records)) == ["at-limit"]
    restored = assess(**records, repairs=(Repair(date=day(8.5), age=8.5, kind="planned", action="restore"),))
    assert not restored.alarms
    assert "set aside" in restored.warnings[0]


def test_cycles_of_a_harsher_duty_keep_their_share_of_the_life():
    harsh = WallParameters(allowable_cycles=2000)
    records = {
        "parameters": {"allowable_cycles": 10_000},
        "meters": {"cycles": Usage(used=3000, per_year=500)},
        "earlier_duties": (Duty(parameters=harsh, start_age=0, end_age=5, meters={"cycles": 1000}),),
    }
    assert forecast(assess(**records), "cycles").planning_age == pytest.approx(9 + (1 - 0.5 - 0.2) * 10_000 / 500)


def test_spent_cycles_are_a_limit_state_even_with_no_pace():
    def after(used):
        return assess(parameters={"allowable_cycles": 3000}, meters={"cycles": Usage(used=used, per_year=None)})

    assert statuses(after(3000)) == ["at-limit"]
    assert "rate of cycling" in missing(after(2999))


def test_siblings_inform_a_wall_whose_limit_is_worked_out():
    group = [wall(point(limit=None), parameters=DESIGN) for _ in range(5)]
    (lesson,) = WALL.learn([group])
    young = wall(point([(1, 13.75)], limit=None, initial=14), parameters=DESIGN, age=1)
    alone, taught = WALL.assess([young, replace(young, siblings=Siblings(shared=lesson.shared))])
    assert forecast(taught, "forecast").age_at(0.1) > forecast(alone, "forecast").age_at(0.1)


def test_the_chart_sets_apart_the_points_at_their_minimum():
    (chart,) = assess(point(name="north"), point([(8, 0.25)], name="south", unit="in", limit=0.3)).charts
    walls = {trace.tone: trace.y for trace in chart.traces if trace.kind == "markers"}
    assert walls == {"normal": [12, None], "alarm": [None, 6.35]}


@pytest.mark.parametrize(
    ("parameters", "name"),
    [
        (DESIGN | {"joint_efficiency": None}, "joint_efficiency"),
        ({"joint_efficiency": 1.1}, "joint_efficiency"),
        ({"max_stress_mpa": 100}, "tensile_strength_mpa"),
        ({"creep_limit_mpa": 80}, "yield_strength_mpa"),
        ({"element": "autoclave"}, "corrosion_allowance_mm"),
    ],
)
def test_a_faulty_nameplate_is_refused_when_entered(parameters, name):
    with pytest.raises(Refusal) as refused:
        WallParameters.parse(parameters)
    assert refused.value.name == name


@given(st.lists(st.floats(-1, 20), min_size=1, max_size=5), st.floats(0.2, 2))
def test_more_pressure_never_lengthens_the_codes_life(values, pressure):
    series = point(list(enumerate(values)), limit=None, initial=20)
    low, high = (assess(series, parameters=DESIGN | {"pressure_mpa": one}) for one in (pressure, pressure + 0.3))
    assert forecast(high, "API 510").planning_age <= forecast(low, "API 510").planning_age
