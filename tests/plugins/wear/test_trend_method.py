import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wearline.sdk import Refusal
from wearline_wear.trend import wear_trend

pytestmark = pytest.mark.filterwarnings("error")

# 0.2 mm a year, so 10 years are left.
WALL = {"ages": [2, 4, 6, 8, 10], "values": [9.6, 9.2, 8.8, 8.4, 8.0], "limit": 6, "initial": 10, "shape": "steady"}
FINISHED = [{"ages": [life / 2, life], "values": [8, 6]} for life in (18, 20, 22)]
SHAPES = ["auto", "steady", "accelerating", "linear", "power", "exponential", "running-in"]


def run(**changes):
    return wear_trend(wear_trend.inputs.parse(WALL | changes))


def band(answer):
    lives = (answer.residual_life_p10, answer.residual_life_p50, answer.residual_life_p90)
    return [math.inf if life is None else life for life in lives]


def test_steady_wear_gives_the_straight_line_with_a_band_around_it():
    answer = run()
    low, middle, high = band(answer)
    assert 5 < low < middle < high < 20
    assert middle == pytest.approx(10, rel=0.05)
    assert (answer.residual_life, answer.warnings) == (low, [])


@pytest.mark.parametrize(
    ("shape", "curve", "life"),
    [
        ("linear", lambda age: age / 20, 20),
        ("power", lambda age: (age / 15) ** 2, 15),
        ("exponential", lambda age: math.expm1(0.3 * age) / math.expm1(0.3 * 14), 14),
        ("running-in", lambda age: 0.2 * -math.expm1(-age / 0.8) + age / 50, 40),
    ],
)
def test_each_family_follows_its_own_curve(shape, curve, life):
    answer = run(values=[curve(age) for age in WALL["ages"]], initial=0, limit=1, shape=shape)
    assert answer.residual_life_p50 == pytest.approx(life - 10, rel=0.05)


def test_order_units_direction_and_repeats_change_nothing():
    ages, values = [10, 2, 8, 6, 4, 10], [1.9, 0.4, 1.6, 1.2, 0.8, 2.1]
    other = run(ages=[age * 1e6 for age in ages], values=[value * 1e-9 for value in values], initial=0, limit=4e-9)
    assert band(other) == pytest.approx([life * 1e6 for life in band(run())], rel=1e-3)


def test_survival_picks_the_quantile():
    assert run(survival=0.5).residual_life == run().residual_life_p50
    assert 0 < run(survival=0.99).residual_life < run().residual_life_p10
    assert "indicative" in run(survival=0.99).warnings[0]


def test_one_reading_needs_the_as_new_value_or_siblings():
    one = {"ages": [10], "values": [8]}
    for known in ({}, {"initial": None, "siblings": FINISHED}):
        low, _, high = band(run(**one, **known))
        assert low < 10 < high < math.inf
    nothing = run(**one, initial=None)
    assert band(nothing) == [math.inf] * 3
    assert "second reading" in nothing.warnings[0]


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("initial", [10, None])
@pytest.mark.parametrize("last", [8.8, 8, 6.4])
def test_wear_is_not_taken_to_slow_down_until_the_readings_show_it(shape, initial, last):
    answer, line = run(ages=[0, 10], values=[10, last], initial=initial, shape=shape), 10 * (last - 6) / (10 - last)
    assert answer.residual_life_p10 < line
    assert answer.residual_life_p50 < 1.16 * line


def test_a_reading_at_age_zero_takes_the_lives_of_its_siblings():
    assert band(run(ages=[0], values=[10])) == [math.inf] * 3
    assert run(ages=[0], values=[10], siblings=FINISHED).residual_life_p50 == pytest.approx(20, rel=0.02)


@pytest.mark.parametrize("values", [[10] * 5, [10, 10.1, 10.2, 10.3, 10.4]])
def test_flat_or_improving_readings_leave_a_long_but_finite_planning_life(values):
    assert 30 < run(values=values).residual_life_p10 <= 1000


@pytest.mark.parametrize("typo", [0.88, 88])
def test_a_typo_between_two_readings_is_left_out(typo):
    answer = run(values=[9.6, 9.2, typo, 8.4, 8.0])
    assert band(answer) == band(run(ages=[2, 4, 8, 10], values=[9.6, 9.2, 8.4, 8.0]))
    assert "age 6" in answer.warnings[0]


def test_an_unlogged_replacement_does_not_turn_the_real_readings_into_typos():
    answer = run(ages=[2, 4, 6, 8], values=[9.2, 8.0, 6.8, 9.8])
    assert band(answer) == band(run(ages=[2, 4, 6, 8], values=[9.2, 8.0, 6.8, 6.8]))
    assert "replacement" in answer.warnings[0]


def test_a_sudden_worsening_caps_the_planning_life():
    answer = run(ages=[2, 4, 6, 8, 8.1], values=[9.9, 9.8, 9.7, 9.6, 8.0])
    assert answer.residual_life_p10 <= 0.125 * 1.0001
    assert "Measure again" in answer.warnings[0]


@pytest.mark.parametrize("knee", [10, 11])
def test_a_wall_that_has_just_sped_up_is_planned_at_its_new_rate(knee):
    ages = list(range(1, 13))
    values = [10 - 0.08 * age - 0.56 * max(age - knee, 0) for age in ages]
    answer = run(ages=ages, values=values)
    assert answer.residual_life_p10 <= (values[-1] - 6) / 0.64 * 1.0001
    assert "higher rate" in answer.warnings[0]
    # One high reading may be a slip, so the band still reaches well beyond the new rate until a second confirms it.
    at_new_rate = (values[-1] - 6) / 0.64
    assert answer.residual_life_p50 < 1.5 * at_new_rate
    assert (answer.residual_life_p90 > 3 * at_new_rate) == (knee == 11)


def test_with_no_as_new_value_siblings_are_matched_by_their_readings():
    siblings = [{"ages": [1, 5, 10], "values": [9.6, 8, 6]}] * 3
    assert run(ages=[5], values=[6.4], initial=None, siblings=siblings).residual_life_p10 < 1


def test_fast_wear_watched_briefly_late_in_life_is_not_taken_for_noise():
    answer = run(ages=[100, 100.5, 101], values=[10, 9.2, 8.4], initial=None)
    assert answer.residual_life_p50 == pytest.approx(1.5, rel=0.25)


@pytest.mark.parametrize("last", [6, 5])
def test_at_or_past_the_limit_nothing_is_left(last):
    assert band(run(values=[9.6, 9.2, 8.8, 8.4, last])) == [0, 0, 0]


def test_siblings_tell_which_side_of_the_limit_is_sound():
    assert band(run(ages=[10], values=[5], initial=None, siblings=FINISHED)) == [0, 0, 0]


def test_a_list_gives_what_its_items_give_alone():
    changes = [{}, {"siblings": FINISHED}, {"ages": [3], "values": [9]}, {"siblings": FINISHED[:1], "limit": 6.5}]
    together = wear_trend.many([wear_trend.inputs.parse(WALL | change) for change in changes])
    for change, answer in zip(changes, together, strict=True):
        assert band(answer) == pytest.approx(band(run(**change)), rel=1e-3)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("ages", []),
        ("ages", [-1, 4, 6, 8, 10]),
        ("values", [1, 2]),
        ("values", [1, 2, 3, 4, math.nan]),
        ("limit", 10),
        ("siblings", [{"ages": [1, 2], "values": [9]}]),
        ("shape", "cubic"),
        ("survival", 1),
    ],
)
def test_refusals_name_the_input(name, value):
    with pytest.raises(Refusal) as refusal:
        run(**{name: value})
    assert refusal.value.name == name


AGE = st.sampled_from([0, 5e-324, 1e-300, 1e-9, 1e300, 1.7e308]) | st.floats(0, 20)
VALUE = st.sampled_from([0, 5e-324, 1e-300, -1e300, 1.7e308, -1.7e308]) | st.floats(-2, 12)
SERIES = st.lists(st.tuples(AGE, VALUE), min_size=1, max_size=6).map(
    lambda rows: {"ages": [age for age, _ in rows], "values": [value for _, value in rows]}
)


@settings(max_examples=80)
@given(SERIES, VALUE, st.none() | VALUE, st.lists(SERIES, max_size=3), st.sampled_from(SHAPES), st.floats(1e-30, 0.999))
def test_any_input_gives_lives_in_order_or_says_why_not(series, limit, initial, siblings, shape, survival):
    initial = None if initial == limit else initial
    answer = run(**series, limit=limit, initial=initial, siblings=siblings, shape=shape, survival=survival)
    low, middle, high = band(answer)
    assert 0 <= low <= middle <= high
    assert answer.residual_life is None or answer.residual_life >= 0
    overflows = max(age for one in (series, *siblings) for age in one["ages"]) >= 1e300
    if initial is not None and max(series["ages"]) > 0 and not overflows:
        assert low < math.inf


# Training only fines a rise, so a slight one is let pass.
# Under the other shapes, a little more wear can rule out an exponential onset, and so lengthen the life.
@given(
    st.floats(0.01, 0.6), st.floats(1.1, 1.6), st.floats(0.5, 2), st.sampled_from(["steady", "linear", "running-in"])
)
def test_more_steady_wear_does_not_lengthen_the_planning_life(wear, factor, power, shape):
    def life(worn):
        values = [worn * (age / 10) ** power for age in WALL["ages"]]
        return run(values=values, initial=0, limit=1, shape=shape).residual_life_p10

    assert life(wear * factor) <= 1.03 * life(wear)
