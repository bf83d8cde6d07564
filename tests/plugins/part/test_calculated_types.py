import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wearline_part
from tests.plugins.part.plant import NAMEPLATES, TYPES, assess, duty, history, life_left
from tests.plugins.strength.awkward_inputs import awkward, run
from wearline.sdk import Duty
from wearline.sdk.testing import check_part_type, make_history, make_series

pytestmark = pytest.mark.filterwarnings("error")

METHODS = {method.id: method for method in wearline_part.wearline_methods()}
CALCULATED = sorted(TYPES.keys() - {"plain-bearing"})
HEALTHY_AND_FINISHED = {
    "welded-joint": ("crack length", "mm", 0, 12),
    "bolted-joint": ("preload", "N", 48_000, 10_000),
    "belt-set": ("tension", "N", 145, 70),
}


def readings(type_id, *values, **details):
    point, unit, *_ = HEALTHY_AND_FINISHED[type_id]
    return make_series(point, details.pop("unit", unit), values, **details)


@pytest.mark.parametrize("type_id", CALCULATED)
def test_the_kit(type_id):
    example, finished = history(type_id), None
    if type_id in HEALTHY_AND_FINISHED:
        *_, good, bad = HEALTHY_AND_FINISHED[type_id]
        example, finished = (history(type_id, readings(type_id, (1000, good), (3000, last))) for last in (good, bad))
    check_part_type(TYPES[type_id], example, past_limit=finished)


@pytest.mark.parametrize("type_id", TYPES)
def test_any_nameplate_gives_an_answer(type_id):
    nameplates = awkward(TYPES[type_id].parameters, [NAMEPLATES[type_id]])

    @settings(max_examples=15)
    @given(nameplates, nameplates, st.sampled_from([0.0, 1e-3, 4000.0, 1e6]))
    def check(before, now, age):
        earlier = (Duty(parameters=before, start_age=0.0, end_age=age / 2),)
        life = make_history(now, age=age, age_unit="h", age_per_year=6000.0, earlier_duties=earlier)
        (answer,) = TYPES[type_id].assess([life])
        assert answer.forecasts
        assert all(forecast.ages or forecast.missing for forecast in answer.forecasts)

    check()


@pytest.mark.parametrize("type_id", sorted(set(CALCULATED) - {"gear"}))
def test_the_forecast_is_the_methods_residual_life(type_id):
    method, forecast = METHODS[f"part.{type_id.replace('belt', 'v-belt')}"], assess(type_id).governing
    for chance in (0.1, 0.5):
        answer = run(method, NAMEPLATES[type_id], age_h=4000, required_life_h=1, survival=1 - chance)
        assert forecast.age_at(chance) == pytest.approx(4000 + answer.residual_life_h)


@pytest.mark.parametrize("type_id", CALCULATED)
def test_a_calculated_life_needs_an_hour_meter(type_id):
    answer = assess(type_id, age_unit="years")
    assert answer.governing is None
    assert "hour meter" in answer.forecasts[0].missing


def test_a_missing_rate_and_an_unknown_fitting_date_are_named():
    assert "cycles_per_h" in assess("welded-joint", changes={"cycles_per_h": None}).forecasts[0].missing
    assert "not counted" in assess("shaft", age_known=False).warnings[-1]


def test_an_hour_at_twice_the_load_is_eight_to_a_ball_bearing():
    carried = life_left("rolling-bearing", earlier_duties=(duty("rolling-bearing", 1000, equivalent_load_n=8400),))
    assert carried == pytest.approx(life_left("rolling-bearing", age=11_000))


def test_before_the_knee_an_earlier_duty_counts_by_the_first_exponent():
    earlier = (duty("welded-joint", 1000, amplitude_mpa=36, cycles_per_h=200),)
    equivalent = 3000 + 1000 * 2 * 1.2**6
    assert life_left("welded-joint", earlier_duties=earlier) == pytest.approx(life_left("welded-joint", age=equivalent))


def test_past_the_knee_an_overload_counts_by_the_second_exponent():
    assert life_left("shaft", age=3000 + 1000 * 1.75**9) > 0
    assert life_left("shaft", earlier_duties=(duty("shaft", 1000, bending_amplitude_mpa=105),)) == 0


@settings(max_examples=20)
@given(st.floats(60, 120), st.floats(1, 4000))
def test_an_earlier_overload_never_buys_life(stress, hours):
    earlier = (duty("shaft", hours, bending_amplitude_mpa=stress),)
    assert life_left("shaft", earlier_duties=earlier) <= life_left("shaft") * (1 + 1e-9)


def test_an_earlier_duty_without_data_counts_as_todays():
    earlier = (duty("shaft", 1000, speed_rpm=None),)
    assert life_left("shaft", earlier_duties=earlier) == pytest.approx(life_left("shaft"))
    assert "earlier duty" in assess("shaft", earlier_duties=earlier).warnings[0]


def test_a_gear_has_a_forecast_for_each_way_of_failing():
    gear = NAMEPLATES["gear"]
    pitting, breakage = assess("gear").forecasts
    for forecast, method_id, stress in ((pitting, "part.gear-contact", None), (breakage, "part.gear-bending", 310)):
        method = METHODS[method_id]
        inputs = {name: value for name, value in gear.items() if name in method.inputs.model_fields}
        answer = run(method, inputs, stress_mpa=stress, age_h=4000)
        assert forecast.planning_age == pytest.approx(4000 + answer.residual_life_h)


def test_a_gear_says_what_each_check_lacks():
    skipped = assess("gear", changes={"bending_stress_mpa": None})
    assert [forecast.name for forecast in skipped.forecasts] == ["Flank pitting"]
    assert "Tooth breakage is not assessed" in skipped.warnings[-1]
    assert "teeth: is required" in assess("gear", changes={"teeth": None}).forecasts[1].missing
    assert "contact_specimen_endurance_mpa" in assess("gear", changes={"hardness_hb": 600}).forecasts[0].missing


def test_a_crack_ends_a_welds_life_until_it_is_repaired():
    cracked = readings("welded-joint", (1000, 0), (2000, 5), (3000, 0))
    answer = assess("welded-joint", cracked, age_unit="years")
    assert (answer.alarms[0].status, answer.governing.planning_age) == ("at-limit", 2000)
    repaired = assess("welded-joint", readings("welded-joint", start_age=3500), earlier_series=(cracked,))
    assert not repaired.alarms
    assert "cracked before" in repaired.warnings[-1]


@pytest.mark.parametrize(
    ("kilonewtons", "statuses"), [(48, []), (20, ["urgent"]), (10, ["at-limit"]), (0, ["at-limit"])]
)
def test_the_loosest_bolt_of_a_check_decides(kilonewtons, statuses):
    answer = assess("bolted-joint", readings("bolted-joint", (3000, 50), (3000, kilonewtons), unit="kN"))
    assert [alarm.status for alarm in answer.alarms] == statuses


def test_retightening_brings_the_nameplates_preload_back():
    loose = readings("bolted-joint", (3000, 10_000))
    assert not assess("bolted-joint", readings("bolted-joint", start_age=3100), earlier_series=(loose,)).alarms


def test_a_bolt_in_shear_alone_does_not_tire():
    answer = assess("bolted-joint", changes={"axial_load_n": 0, "shear_load_n": 3000})
    assert answer.forecasts[0].planning_age == math.inf


def test_a_reading_in_an_unknown_unit_is_not_guessed_at():
    answer = assess("bolted-joint", readings("bolted-joint", (3000, 200), unit="N·m"))
    assert "N or kN" in answer.forecasts[0].missing


def test_belts_found_overtight_were_so_since_the_last_check():
    found = life_left("belt-set", readings("belt-set", (3000, 170)))
    assert found == pytest.approx(life_left("belt-set", changes={"pretension_n": 170}))
    eased = life_left("belt-set", readings("belt-set", (1000, 170), (2000, 150)))
    assert found < eased < life_left("belt-set")


def test_misalignment_shortens_a_belt_sets_life():
    assert life_left("belt-set", make_series("misalignment", "mm/100 mm", [(3000, 8)])) < life_left("belt-set")
