from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.plant import when
from wearline.core.plant_time import DAY
from wearline.plant.assets import set_state
from wearline.plant.changes.writing import changing
from wearline.plant.models import Change, MeterReading
from wearline.plant.usage import Count, Running


def running(*counts, now=None, zero_at=None, unit="h"):
    counts = [Count(day * DAY, *rest) for day, *rest in counts]
    return Running(unit, unit, counts, counts[-1].at if now is None else now * DAY, zero_at, ())


def test_a_part_uses_its_machines_hours_and_does_not_age_while_it_stands(plant):
    plant.asset("LINE", in_service="2026-01-01")
    plant.part("BEARING", parent="LINE", in_service="2026-01-01", age_by="h")
    plant.meter("LINE", {"2026-01-05T04:00": 100, "2026-01-07T06:00": 100, "2026-01-08": 100})
    assert plant.as_of("2026-01-08")["BEARING"]["age"] == pytest.approx(100)


def test_the_nearest_meter_of_a_name_counts(plant):
    plant.asset("LINE", in_service="2026-01-01")
    plant.asset("PUMP", parent="LINE", in_service="2026-01-01")
    plant.part("RING", parent="PUMP", in_service="2026-01-01", age_by="Hours")
    plant.meter("LINE", {"2026-02-01": 700})
    plant.meter("PUMP", {"2026-02-01": 250})
    assert plant.as_of("2026-02-01")["RING"]["age"] == pytest.approx(250)


@pytest.mark.parametrize("rollover", [100_000, 0])
def test_a_declared_rollover_carries_on(rollover):
    meter = running((0, 99_950), (7, 30, False, rollover))
    assert meter.at(7 * DAY) - meter.at(0) == 80


def test_an_undeclared_step_back_is_held_for_review():
    meter = running((0, 99_870), (7, 99_950), (14, 30))
    assert meter.at(14 * DAY) == pytest.approx(100_030)
    assert "held for review" in meter.warnings(0)[0]


def test_a_slip_of_the_pen_is_no_rollover_even_where_one_is_declared():
    meter = running((0, 5000, False, 100_000), (7, 5100), (14, 5090))
    assert meter.at(14 * DAY) == pytest.approx(5200)


@pytest.mark.parametrize("zeros", [1, 3])
@pytest.mark.parametrize("earlier", [(), ((-30, 39_700, False, 65_536),)])
def test_a_counter_that_drops_to_zero_for_a_while_has_not_rolled_over(earlier, zeros):
    counts = [*earlier, (0, 40_000, False, 65_536), *((day + 1, 0) for day in range(zeros)), (4, 40_020), (5, 40_030)]
    meter = running(*counts, unit="cycles")
    assert (meter.at(5 * DAY), len(meter.held)) == (40_030, zeros)


def test_a_zero_is_held_at_once_where_the_counter_could_not_have_run_so_far():
    meter = running((0, 39_700, False, 65_536), (30, 40_000), (31, 0), unit="cycles")
    assert meter.at(31 * DAY) == pytest.approx(40_010)


def test_a_counter_that_really_goes_round_twice_is_believed():
    meter = running((0, 500, False, 1000), (4, 900), (6, 100), (15, 950), (16, 50), unit="cycles")
    assert (meter.at(16 * DAY), meter.held) == (2050, [])


def test_a_swapped_meter_adds_to_the_old_one():
    assert running((0, 12_400), (1, 0, True), (20, 150)).at(20 * DAY) == 12_550


def test_a_lone_spike_is_held_and_the_readings_after_it_count():
    meter = running((0, 4210), (1, 42_300), (2, 4250))
    assert ([count.value for count in meter.held], meter.at(2 * DAY)) == ([42_300], 4250)


def test_it_runs_on_at_the_last_years_pace_and_warns_once_long_unread():
    meter = running((0, 0), (1000, 1000), (1400, 5000), now=1600)
    assert meter.at(1600 * DAY) == pytest.approx(7000)
    assert "last read on" in meter.warnings(0)[0]


def test_it_does_not_run_on_while_mothballed(plant):
    machine = plant.asset("M", in_service="2026-01-01")
    plant.part("P", parent="M", in_service="2026-01-01", age_by="h")
    plant.meter("M", {"2026-01-11": 100})
    with changing(None, Change.Source.COMMAND) as change:
        set_state(change, machine, "mothballed", date(2026, 1, 21))
        set_state(change, machine, "running", date(2026, 3, 1))
    assert plant.as_of("2026-02-20")["P"]["age"] == pytest.approx(200)
    assert plant.as_of("2026-03-11")["P"]["age"] == pytest.approx(300)


def test_an_impossible_jump_is_queried_and_one_correction_mends_the_forecast(plant):
    part = plant.part("P", in_service=400, age_by="h")
    plant.meter("P", {3: 4210})
    plant.read("P", {200: 9.0, 100: 8.5, 3: 8.0})
    before, client = plant.assessed("P").due_date, plant.client("technician")
    entry = {"meter": "h", "value": "42300", "date": str(when(2))}

    assert "more hours" in client.post(f"/assets/{part.pk}/meters/read/", entry).text
    assert MeterReading.objects.count() == 1
    client.post(f"/assets/{part.pk}/meters/read/", entry | {"confirmed": "on"})
    assert plant.assessed("P").status == "urgent"

    wrong = MeterReading.objects.get(value=42_300)
    client.post(f"/meter-readings/{wrong.pk}/", entry | {"value": "4230", "reason": "Slipped digit"})
    assert abs((plant.assessed("P").due_date - before).days) < 5
    wrong.refresh_from_db()
    assert wrong.voided.reason == "Slipped digit"


@given(
    st.lists(
        st.tuples(st.integers(1, 90), st.integers(0, 99_999), st.booleans(), st.sampled_from([None, 0, 1e5])),
        min_size=1,
        max_size=12,
    )
)
def test_the_total_never_falls_and_when_undoes_at(steps):
    days = [sum(step[0] for step in steps[: place + 1]) for place in range(len(steps))]
    meter = running(*((day, *step[1:]) for day, step in zip(days, steps, strict=True)), zero_at=0.0, unit="km")
    times = [day * DAY for day in range(0, days[-1] + 200, 7)]
    totals = [meter.at(time) for time in times]
    assert totals == sorted(totals)
    for total in totals:
        if total >= meter.at(meter.known_from):
            assert meter.at(meter.when(total)) == pytest.approx(total, abs=1e-4)
