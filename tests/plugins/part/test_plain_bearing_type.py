import pytest

from tests.plugins.part.plant import NAMEPLATES, TYPES, assess, history
from tests.plugins.strength.awkward_inputs import run
from wearline.sdk.testing import check_part_type, make_series
from wearline_part.plain_bearing import plain_bearing

TYPE = "plain-bearing"
LIMIT_UM = run(plain_bearing, NAMEPLATES[TYPE]).limit_clearance_um
STEADY_WEAR = [(age, 98 + 0.01 * age) for age in (500, 1000, 2000, 3000, 4000)]


def clearance(readings=STEADY_WEAR, unit="µm", **details):
    return make_series("clearance", unit, readings, shape="steady", **details)


def temperature(value):
    return make_series("temperature", "°C", [(4000, value)])


def test_the_kit():
    worn_out = history(TYPE, clearance([*STEADY_WEAR[:-1], (4000, 200)]))
    check_part_type(TYPES[TYPE], history(TYPE, clearance(), temperature(50)), past_limit=worn_out)


def test_the_clearance_is_forecast_to_the_limit_of_the_film():
    forecast = assess(TYPE, clearance()).governing
    assert (forecast.point, forecast.limit) == ("clearance", pytest.approx(LIMIT_UM, abs=0.1))
    assert forecast.age_at(0.1) < (LIMIT_UM - 98) / 0.01 < forecast.age_at(0.9)


def test_readings_in_millimetres_give_the_same_life():
    in_mm = clearance([(age, value / 1000) for age, value in STEADY_WEAR], "mm")
    assert assess(TYPE, in_mm).governing.ages == pytest.approx(assess(TYPE, clearance()).governing.ages)


def test_hotter_oil_or_a_limit_of_the_points_own_shortens_the_life():
    usual = assess(TYPE, clearance()).governing.planning_age
    assert assess(TYPE, clearance(), temperature(52)).governing.planning_age < usual
    assert assess(TYPE, clearance(limit=160)).governing.planning_age < usual


@pytest.mark.parametrize(("degrees", "status"), [(70, "at-limit"), (160, "urgent")])
def test_oil_too_hot_to_carry_the_load_raises_an_alarm(degrees, status):
    assert [alarm.status for alarm in assess(TYPE, clearance(), temperature(degrees)).alarms] == [status]


def test_without_readings_only_a_known_wear_rate_gives_a_life():
    assert "has not been measured yet" in assess(TYPE).forecasts[0].missing
    forecast = assess(TYPE, changes={"wear_rate_um_per_h": 0.004}).governing
    assert forecast.age_at(0.5) == pytest.approx((LIMIT_UM - 98) / 0.004, rel=2e-3)


def test_a_self_heating_bearing_needs_its_temperature_read():
    changes = {"temperature_c": None, "heating_coefficient": 80_000}
    assert "temperature reading" in assess(TYPE, clearance(), changes=changes).forecasts[0].missing
    assert assess(TYPE, clearance(), temperature(50), changes=changes).governing.basis == "distribution"
