from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, date, datetime, time, timedelta

import pytest
import time_machine
from django.db import IntegrityError, connection, transaction
from django.urls import reverse
from django.utils import timezone

from tests.support.plant import when
from wearline.core import plant_time
from wearline.plant.changes.writing import Rejected, changing
from wearline.plant.models import Change
from wearline.repairs.log import RepairRow
from wearline.work import orders, plans, schedule
from wearline.work.models import Plan, WorkOrder


def on(day):
    return time_machine.travel(datetime.fromisoformat(f"{day}T12:00Z"), tick=False)


def add(asset, **values):
    with changing(None, Change.Source.FORM) as change:
        return plans.add_plan(change, asset, title="Service", **values)


def close_open_order():
    with changing(None, Change.Source.FORM) as change:
        orders.close_order(change, WorkOrder.objects.open().get(), RepairRow("", "planned", timezone.now()))
    plans.generate_orders()


def due_dates():
    return [str(order.due_date) for order in WorkOrder.objects.open().order_by("pk")]


@pytest.mark.parametrize("first", [date(2027, 3, 27), date(2027, 10, 30)])
def test_a_daily_plan_gives_one_job_a_day_as_the_clocks_change(plant, settings, first):
    settings.TIME_ZONE = "Europe/Berlin"
    start = datetime.combine(first, time(), UTC)
    with time_machine.travel(start, tick=False) as clock:
        add(plant.asset("M"), every=1, unit="days", first_due=first, due_time=time(2, 30))
        for _hour in range(66):
            clock.shift(3600)
            plans.generate_orders()
    jobs = WorkOrder.objects.order_by("pk").values_list("due_date", "due_time")
    assert list(jobs) == [(first + timedelta(days=days), time(2, 30)) for days in range(3)]


@pytest.mark.parametrize(("is_floating", "following"), [(False, "2028-06-10"), (True, "2028-06-03")])
def test_a_yearly_job_done_early(plant, is_floating, following):
    with on("2027-06-03"):
        add(plant.asset("M"), every=1, unit="years", first_due=date(2027, 6, 10), is_floating=is_floating)
        assert due_dates() == ["2027-06-10"]
        close_open_order()
    with on("2027-06-11"):
        plans.generate_orders()
    assert (due_dates(), str(Plan.objects.get().next_due)) == ([], following)


def test_two_generators_at_once_raise_one_order(transactional_db, plant):
    plan = add(plant.asset("M"), every=1, unit="years", first_due=when(-100))
    Plan.objects.update(first_due=when(0))

    def generate(_worker):
        plans.generate_orders()
        connection.close()

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(generate, range(2)))
    order = WorkOrder.objects.get()
    with pytest.raises(IntegrityError), transaction.atomic():
        WorkOrder.objects.create(asset=plan.asset, plan=plan, computed_due=order.computed_due, raised=order.raised)


def test_nothing_beneath_a_retired_machine_gets_jobs(plant):
    plant.asset("M")
    add(plant.asset("PUMP", parent="M"), every=1, unit="weeks", lead_days=0)
    plant.asset("M", retired=0)
    with on(when(-30)):
        plans.generate_orders()
    assert not WorkOrder.objects.exists()


def test_the_31st_comes_back_after_february():
    plan = Plan(every=1, unit="months", first_due=date(2027, 1, 31))
    assert schedule.calendar_due(plan, date(2027, 1, 31)) == date(2027, 2, 28)
    assert schedule.calendar_due(plan, date(2027, 2, 28)) == date(2027, 3, 31)


@pytest.mark.parametrize(("is_floating", "following"), [(False, "2027-04-11"), (True, "2027-04-21")])
def test_the_meter_comes_first_at_ten_hours_a_day(plant, is_floating, following):
    with on("2027-03-02"):
        machine = plant.asset("M", in_service="2027-01-01")
        plant.meter("M", {"2027-02-10": 400})
        since = plant_time.instant(when("2027-01-01T06:00"))
        add(machine, every=1, unit="years", meter="h", meter_interval=500, meter_since=since, is_floating=is_floating)
        assert due_dates() == ["2027-02-20"]
        close_open_order()
    assert str(Plan.objects.get().next_due) == following


def test_correcting_a_slipped_digit_resets_the_due_date(plant):
    with on("2027-03-02"):
        machine = plant.asset("M")
        plant.meter("M", {"2027-02-28": 4190, "2027-03-01": 4210, "2027-03-02": 42300})
        add(machine, meter="h", meter_interval=510, meter_since=plant_time.instant(date(2027, 3, 1)))
        assert due_dates() == ["2027-03-01"]
        plant.meter("M", {"2027-03-02": 4230})
        plant.assess_stale()
    assert (due_dates(), str(Plan.objects.get().next_due)) == ([], "2027-03-26")
    with on("2027-03-20"):
        plans.generate_orders()
    assert (due_dates(), WorkOrder.objects.count()) == (["2027-03-26"], 1)


@pytest.mark.parametrize("values", [{}, {"every": 0}, {"every": 9999, "unit": "years"}, {"meter": "h"}])
def test_a_plan_needs_a_sound_interval(plant, values):
    with pytest.raises(Rejected):
        add(plant.asset("M"), **values)


def test_the_form_sent_twice_makes_one_plan_and_a_rewording_moves_no_date(plant):
    machine, client = plant.asset("M"), plant.client("manager")
    url = reverse("plan-new", args=[machine.pk])
    given = {"title": "Oil", "priority": "low", "action": "repair", "every": 1, "unit": "weeks", "lead_days": 7}
    token = client.get(url).context["form"]["token"].value()
    for _twice in range(2):
        client.post(url, given | {"token": token, "first_due": when(-2)})
    edit = reverse("plan-edit", args=[Plan.objects.get().pk])
    client.post(edit, given | {"title": "Oil it", "first_due": when(-9), "is_active": "on"})
    assert (Plan.objects.get().title, Plan.objects.get().next_due) == ("Oil it", when(-9))
    assert due_dates() == [str(when(-2))]
