from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wearline.sdk import Duty, Refusal, Repair
from wearline.sdk.testing import check_part_type, make_history
from wearline_fleet.truck import Truck
from wearline_fleet.truck_conditions import Route, truck_conditions

TYPE = Truck()
RANGES = {
    "loaded_share": (0.45, 0.9),
    "load_ratio": (0.75, 1.2),
    "trailer_ratio": (0, 1.3),
    "rolling_resistance": (0.014, 0.08),
    "grade_permille": (3, 32),
    "traffic_index": (1, 2),
}


def run(**inputs):
    return truck_conditions(truck_conditions.inputs.parse(inputs))


def life(route=None, **details):
    return make_history(Route.parse(route or {}), age=100_000, age_unit="km", age_per_year=40_000, **details)


def assess(history):
    return TYPE.assess([history])[0]


@pytest.mark.parametrize("name", RANGES)
def test_a_factor_outside_its_range_is_refused(name):
    for value in (RANGES[name][0] - 0.001, RANGES[name][1] + 0.001):
        with pytest.raises(Refusal, match=f"^{name}"):
            run(**{name: value})


def test_a_long_haul_counts_as_100_km():
    assert run(haul_km=1e300).faults_per_1000km == pytest.approx(1.3365 - 0.0013 * 42.5)


def test_a_heavy_truck_needs_a_rated_life():
    assert (run(truck="heavy").overhaul_life_km, run(truck="heavy").residual_life_km) == (None, None)
    assert "rated" in assess(life({"truck": "heavy"})).forecasts[0].missing
    assert run(truck="heavy", rated_life_km=1000, age_km=2000).residual_life_km == 0


@given(
    st.fixed_dictionaries({name: st.floats(*ends) for name, ends in RANGES.items()}),
    st.sampled_from(list(RANGES)),
    st.sampled_from(["medium", "heavy"]),
)
def test_harder_work_means_more_faults_and_no_more_life(route, factor, truck):
    easier, harder = (run(**route | change, truck=truck, haul_km=100) for change in ({}, {factor: RANGES[factor][1]}))
    assert 0 < harder.life_ratio <= easier.life_ratio
    assert harder.faults_per_1000km >= easier.faults_per_1000km > 0
    assert "1970s" in harder.warnings[0]


def test_passes_the_kit():
    check_part_type(TYPE, life(), past_limit=replace(life(), age=250_000))


def test_an_overhaul_restarts_the_mileage_and_the_count_of_failures():
    failure = Repair(date=date(2020, 6, 1), age=20_000, kind="failure", action="repair")
    overhaul = Repair(date=date(2022, 4, 1), age=90_000, kind="failure", action="overhaul")
    answer = assess(life(repairs=(failure, overhaul, replace(failure, date=date(2022, 5, 1), age=95_000))))
    assert answer.governing.ages == pytest.approx((90_000 + 212_810,))
    assert answer.tables[0].rows[0] == ("Faults", "1.34", "0.1")


def test_distance_on_a_worse_road_is_carried_over():
    dirt = Duty(parameters=Route(rolling_resistance=0.08), start_age=0, end_age=60_000)
    left = 1 - 60_000 / (212_810 - 1645 * 33)
    assert assess(life(earlier_duties=(dirt,))).governing.ages == pytest.approx((60_000 + left * 212_810,))


def test_it_needs_an_odometer():
    assert "odometer" in assess(replace(life(), age_unit="h")).forecasts[0].missing
