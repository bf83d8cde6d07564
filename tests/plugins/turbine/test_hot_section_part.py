import math

import pytest
from scipy import stats

from wearline.sdk import PROBABILITIES, Duty, Refusal, Usage
from wearline.sdk.testing import check_part_type, make_history
from wearline_turbine.hot_section_part import HotSectionParameters, HotSectionPart

# Rupture takes 1,000 h at peak and 64,000 h at base load.
CREEP = {
    "curves": [{"temperature_c": 900, "strength_mpa": 200, "exponent": 6}],
    "regimes": [
        {"meter": "peak", "stress_mpa": 200, "temperature_c": 900},
        {"meter": "base", "stress_mpa": 100, "temperature_c": 900},
    ],
    "creep_life_log_sd": 0.4,
}
STARTS = {"meter": "starts", "cycles_to_failure": 1000}
USED = {"peak": 100, "base": 6400, "starts": 250}


def history(used=USED, age=6500, paces=None, age_unit="h", earlier=(), **changes):
    parameters = HotSectionParameters.parse({**CREEP, "blocks": [STARTS], **changes})
    meters = {name: Usage(used=value, per_year=(paces or {}).get(name)) for name, value in used.items()}
    return make_history(
        parameters, age=age, age_unit=age_unit, age_per_year=6500, meters=meters, earlier_duties=earlier
    )


def assess(*args, **details):
    return HotSectionPart().assess([history(*args, **details)])[0]


def test_it_passes_the_kit():
    check_part_type(HotSectionPart(), history(), past_limit=history({**USED, "starts": 1001}))


def test_creep_is_lognormal_and_a_declared_life_is_safe():
    answer = assess()
    creep, fatigue = answer.forecasts
    assert creep.ages == pytest.approx(stats.lognorm.ppf(PROBABILITIES, 0.4, scale=32500))
    assert (fatigue.basis, fatigue.ages) == ("safe", pytest.approx((26000,)))
    assert answer.governing.name == "Creep rupture"
    assert any("Added together they have used 45 %" in warning for warning in answer.warnings)


def test_damage_moves_with_the_part_at_the_rates_that_held_then():
    harsher = history(blocks=[{**STARTS, "cycles_to_failure": 500}], base_time_h=500).parameters
    earlier = (Duty(parameters=harsher, start_age=0, end_age=6500, meters=USED),)
    creep, fatigue = assess({name: 2 * value for name, value in USED.items()}, 13000, earlier=earlier).forecasts
    assert creep.age_at(0.5) == pytest.approx(13000 + (1 - 0.4 - 0.2) * 32500)
    assert fatigue.planning_age == pytest.approx(13000 + (1 - 0.5 - 0.25) * 26000)


def test_a_kind_of_cycle_that_was_listed_late_still_counts_from_new():
    earlier = (Duty(parameters=history().parameters, start_age=0, end_age=3000, meters={**USED, "trips": 10}),)
    blocks = [STARTS, {"meter": "trips", "cycles_to_failure": 100}]
    assert "Fatigue has used 35 %" in assess({**USED, "trips": 10}, earlier=earlier, blocks=blocks).summary


@pytest.mark.parametrize(("starts_a_year", "life"), [(750, 13000), (10, 26000)])
def test_a_harsher_recent_pace_counts_and_a_gentler_one_does_not(starts_a_year, life):
    assert assess(paces={"starts": starts_a_year}).forecasts[1].planning_age == pytest.approx(life)


def test_hours_in_no_regime_are_not_free():
    answer = assess(age=13000)
    assert answer.forecasts[0].age_at(0.5) == pytest.approx(32500)
    assert any("same mix" in warning for warning in answer.warnings)


def test_it_can_age_by_the_calendar():
    assert assess(age=2, age_unit="years").forecasts[0].age_at(0.5) == pytest.approx(10)


def test_an_unread_meter_leaves_its_mode_unknown():
    creep, fatigue = assess({"peak": 100, "base": 6400}).forecasts
    assert (creep.basis, fatigue.basis) == ("distribution", "none")
    assert "'starts'" in fatigue.missing


def test_a_new_part_needs_the_pace_of_its_meters():
    new = dict.fromkeys(USED, 0)
    assert {forecast.basis for forecast in assess(new, 0).forecasts} == {"none"}
    assert assess(new, 0, paces=USED).governing.planning_age == pytest.approx(32500 * math.exp(-1.2815516 * 0.4))


def test_a_spent_life_is_a_limit_state():
    assert [alarm.status for alarm in assess(prior_creep_damage=0.8).alarms] == ["at-limit"]


def test_two_regimes_cannot_share_a_meter():
    with pytest.raises(Refusal, match="regimes"):
        history(regimes=CREEP["regimes"] * 2)
