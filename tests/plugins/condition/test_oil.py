import json
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from wearline.sdk import Refusal
from wearline_condition.oil import oil

pytestmark = pytest.mark.filterwarnings("error")


def run(rows, **inputs):
    names = ("age_h", "concentration_ppm", "top_up_l", "oil_change_age_h")
    samples = [dict(zip(names, row, strict=False)) for row in rows]
    return oil(oil.inputs.parse({"samples": samples, "oil_volume_l": 100, "oil_density_kg_l": 1, **inputs}))


@pytest.mark.parametrize("loss", ["liquid", "vapour"])
@pytest.mark.parametrize("top_up", [0, 1e-12, 30])
def test_rate_and_time_match_an_integrated_mass_balance(loss, top_up):
    rate, fresh, turnover = 8.0, 3.0, top_up / 100 / 500

    def balance(_, level):
        return rate / 100 + turnover * (fresh - (loss == "liquid") * level)

    path = solve_ivp(balance, (0, 5000), [10], t_eval=[500], events=lambda _, c: c[0] - 90, rtol=1e-10, atol=1e-10)
    result = run([(0, 10), (500, path.y[0, 0], top_up)], oil_loss=loss, fresh_oil_ppm=fresh, limit_ppm=90)
    assert result.wear_rate_mg_h == pytest.approx(rate)
    assert result.time_to_limit_h == pytest.approx(path.t_events[0][0] - 500)


def test_oil_changes():
    result = run([(300, 12, 0, 100), (700, 17, 0, 600)], fresh_oil_ppm=2, carryover=0.5)
    assert result.wear_rates_mg_h == pytest.approx([100 * 10 / 200, 100 * (17 - 7) / 100])
    assert result.total_metal_mg == pytest.approx(5 * 200 + 10 * 400)


@pytest.mark.parametrize(("last", "status"), [(0.49, "normal"), (0.5, "caution"), (0.7, "alarm")])
def test_the_status_follows_the_ratio_to_earlier_rates(last, status):
    assert run([(0, 0.1), (100, 0.2), (200, 0.3), (300, last)]).status == status


def test_the_limit_is_an_alarm_even_with_no_baseline():
    result = run([(0, 60), (100, 50)], limit_ppm=50)
    assert (result.status, result.time_to_limit_h, result.rate_ratio) == ("alarm", 0, None)
    assert "negative" in result.warnings[0]


def test_a_baseline_of_zero_gives_no_ratio():
    result = run([(0, 5), (100, 5), (200, 5), (300, 9)])
    assert (result.baseline_rate_mg_h, result.rate_ratio, result.status) == (0, None, "unknown")


def test_a_level_sample_under_vapour_loss_never_reaches_the_limit():
    result = run([(0, 30), (333, 30, 170)], oil_loss="vapour", fresh_oil_ppm=0.7, limit_ppm=31)
    assert result.time_to_limit_h is None
    assert "whole charge" in result.warnings[1]


@pytest.mark.parametrize(
    ("rows", "inputs", "name"),
    [
        ([], {}, "samples"),
        ([(10, 1)], {}, "samples"),
        ([(10, 1), (10, 2)], {}, "samples"),
        ([(10, 1), (20, 2, 0, 20)], {}, "samples"),
        ([(10, 1), (20, 2, 0, 9)], {}, "samples"),
        ([(10, 1), (20, -2)], {}, "samples"),
        ([(10, 1), (20, 2)], {"caution_ratio": 4}, "caution_ratio"),
        ([(10, 1), (20, 2)], {"alarm_ratio": 2}, "alarm_ratio"),
        ([(10, 1), (20, 2)], {"carryover": 1}, "carryover"),
    ],
)
def test_refusals(rows, inputs, name):
    with pytest.raises(Refusal) as refusal:
        run(rows, **inputs)
    assert refusal.value.name == name


losses = st.sampled_from(["liquid", "vapour"])
amount = st.floats(min_value=0, exclude_min=True, allow_infinity=False)


@given(st.floats(0, 200), st.floats(0, 50), st.floats(0, 300), losses)
def test_more_metal_never_lengthens_the_time(level, more, top_up, loss):
    times = [
        run([(0, 20), (400, c, top_up)], oil_loss=loss, limit_ppm=150).time_to_limit_h for c in (level, level + more)
    ]
    before, after = (math.inf if time is None else time for time in times)
    assert after <= before * (1 + 1e-12)


@given(st.lists(st.tuples(amount, amount, amount), min_size=2, max_size=5), amount, amount, amount, losses)
def test_any_input_gets_an_answer_or_a_refusal(rows, volume, fresh, limit, loss):
    try:
        result = run(sorted(rows), oil_volume_l=volume, fresh_oil_ppm=fresh, limit_ppm=limit, oil_loss=loss)
    except Refusal:
        return
    assert "NaN" not in json.dumps(result.model_dump())
    assert (result.time_to_limit_h or 0) >= 0
