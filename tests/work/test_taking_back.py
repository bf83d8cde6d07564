"""Orders and plans follow the records that hold now, so a correction, a void or an undo takes them back."""

from dataclasses import replace
from datetime import date

import pytest
from django.urls import reverse
from django.utils import timezone

from tests.support.derived import rebuild
from tests.support.forms import Tab
from tests.support.plant import when
from tests.work.test_alarms import night, rule, statuses
from tests.work.test_orders import DONE, request, update
from tests.work.test_plans import add, due_dates, on
from wearline.core import plant_time
from wearline.inspections.models import Reading
from wearline.inspections.readings import void_readings
from wearline.outbox.posting import remind
from wearline.plant.changes.writing import changing
from wearline.plant.models import Change
from wearline.repairs.jobs import Job, correct_job, void_job
from wearline.repairs.log import RepairRow
from wearline.repairs.models import Repair
from wearline.ui.tags import day
from wearline.work import orders, plans
from wearline.work.models import Plan, WorkOrder


def act(plant, writer, *arguments, **named):
    with changing(None, Change.Source.FORM, "A mistake") as change:
        result = writer(change, *arguments, **named)
    plant.assess_stale()
    return result


def open_orders(plant):
    plant.assess_stale()
    columns = ("pk", "status", "priority", "title", "details", "due_date", "assignee", "lapse")
    return list(WorkOrder.objects.open().order_by("pk").values_list(*columns))


def the_order():
    return WorkOrder.objects.open().get()


def void_todays_reading(plant):
    act(plant, void_readings, Reading.objects.live().filter(at=plant_time.instant(when(0))))


def void_last_repair(plant):
    act(plant, void_job, Repair.objects.live().latest("pk"))


def close(plant, at=None, action="repair"):
    at = at or timezone.now()
    act(plant, orders.close_order, the_order(), RepairRow("", "planned", at, at, action=action))


@pytest.mark.parametrize(("days_left", "priorities"), [(15, ["high"]), (200, []), (5000, [])])
def test_a_slip_that_is_voided_leaves_the_orders_as_they_were(plant, days_left, priorities):
    plant.worn_part("P", days_left)
    before = open_orders(plant)
    assert [one[2] for one in before] == priorities
    plant.read("P", {0: 0.61})
    plant.assess_stale()
    assert (the_order().priority, "0.61" in the_order().details) == ("emergency", True)
    void_todays_reading(plant)
    assert open_orders(plant) == before


def test_the_only_reading_voided_takes_its_order_along(plant):
    plant.part("P", in_service=100)
    plant.read("P", {0: 5.0})
    assert len(open_orders(plant)) == 1
    void_todays_reading(plant)
    assert (plant.assessed("P").status, open_orders(plant)) == ("unknown", [])


def test_an_order_hidden_by_a_false_good_reading_comes_back_itself(plant):
    plant.part("P", in_service=100)
    plant.read("P", {90: 10.0, 10: 5.0})
    before = open_orders(plant)
    plant.read("P", {10: 9.99})
    assert open_orders(plant) == []
    plant.read("P", {10: 5.0})
    assert open_orders(plant) == before


def test_an_order_that_somebody_has_taken_up_stays_and_is_told(plant):
    plant.worn_part("P", 200)
    plant.read("P", {0: 0.61})
    plant.assess_stale()
    client = plant.client("technician")
    update(the_order(), assignee=client.user)
    void_todays_reading(plant)
    order = the_order()
    assert (order.status, order.priority, "0.61" in order.details) == ("planned", "normal", False)
    assert "no longer holds" in client.get(order.get_absolute_url()).text
    assert "Still needed?" in client.get(reverse("work")).text
    plant.read("P", {0: 5.9})
    plant.assess_stale()
    assert (the_order().pk, the_order().priority, the_order().lapse) == (order.pk, "emergency", "")


def test_a_persons_priority_and_words_stand_unless_the_alarm_is_worse(plant):
    plant.worn_part("P", 15)
    plant.assess_stale()
    update(the_order(), priority="low", details="Wait for the crane")
    night(plant)
    assert the_order().priority == "low"
    plant.read("P", {0: 0.61})
    plant.assess_stale()
    assert (the_order().priority, the_order().details) == ("emergency", "Wait for the crane")
    void_todays_reading(plant)
    assert the_order().priority == "low"


@pytest.mark.parametrize("slip", [0.61, 61.0])
def test_a_slip_does_not_bring_back_an_order_that_a_person_cancelled(plant, slip):
    plant.worn_part("P", 15)
    plant.assess_stale()
    act(plant, orders.cancel_order, the_order())
    plant.read("P", {0: slip})
    plant.assess_stale()
    void_todays_reading(plant)
    assert open_orders(plant) == []


def test_cancelling_a_slips_order_does_not_silence_a_true_alarm(plant):
    plant.worn_part("P", 15)
    plant.read("P", {0: 0.61})
    plant.assess_stale()
    act(plant, orders.cancel_order, the_order())
    void_todays_reading(plant)
    plant.read("P", {0: 5.9})
    assert [one[2] for one in open_orders(plant)] == ["emergency"]


def test_a_cancelled_order_does_not_answer_the_next_parts_alarm(plant):
    plant.worn_part("P", -30)
    plant.read("P", {10: 5.9})
    plant.assess_stale()
    act(plant, orders.cancel_order, the_order())
    plant.repair("P", 5, 5, action="replace")
    plant.read("P", {0: 5.9})
    assert [one[2] for one in open_orders(plant)] == ["emergency"]


def test_an_alarm_closed_as_repaired_asks_for_a_reading_and_keeps_an_order(plant):
    part, client = plant.worn_part("P", 200), plant.client("admin")
    plant.read("P", {0: 5.9})
    plant.assess_stale()
    first, url = the_order(), reverse("order-close", args=[the_order().pk])
    assert "only a new reading clears" in client.get(url).text
    response = client.post(
        url, DONE | {"start": when(0), "start_time": "00:00", "end": when(0), "end_time": "00:00"}, follow=True
    )
    assert (response.redirect_chain[0][0], "Measure the part now" in response.text) == (
        reverse("inspect", args=[part.pk]),
        True,
    )
    night(plant)
    assert (the_order().priority, the_order().title) == ("emergency", "Measure after the repair: P")
    assert the_order().number in client.get(first.get_absolute_url()).text
    plant.read("P", {0: 5.8})
    plant.assess_stale()
    assert (the_order().priority, the_order().title) == ("emergency", "Replace or repair: P")


def test_no_order_is_raised_from_an_assessment_older_than_the_replacement(plant):
    plant.worn_part("P", 15)
    plant.assess_stale()
    remind("orders", [the_order().asset_id])
    close(plant, action="replace")
    assert statuses() == [("done", "high")]


@pytest.mark.parametrize("how", ["closed as replaced", "closed as repaired", "logged on the part", "on its machine"])
@pytest.mark.parametrize("is_assigned", [False, True])
def test_voiding_the_repair_that_closed_an_order_reopens_it(plant, how, is_assigned):
    plant.asset("M")
    plant.worn_part("P", 15, parent="M")
    plant.assess_stale()
    if is_assigned:
        update(the_order(), assignee=plant.person("technician"))
    before = open_orders(plant)
    if how.startswith("closed"):
        close(plant, action="replace" if "replaced" in how else "repair")
    else:
        plant.repair("P" if "part" in how else "M", 0, 0, action="replace")
    assert before[0][0] not in [one[0] for one in open_orders(plant)]
    void_last_repair(plant)
    assert open_orders(plant) == before
    rebuild()
    assert open_orders(plant) == before


def test_a_replacement_corrected_to_a_repair_reopens_the_order(plant):
    plant.worn_part("P", 15)
    before = open_orders(plant)
    plant.repair("P", 0, 0, action="replace")
    assert open_orders(plant) == []
    act(plant, correct_job, Repair.objects.get(), Job(RepairRow("P", "planned", when(0), when(0))))
    assert open_orders(plant) == before


def test_voiding_a_requests_repair_reopens_it(plant):
    update(request(plant.asset("M")), status="in-progress")
    before = open_orders(plant)
    close(plant)
    void_last_repair(plant)
    assert open_orders(plant) == before


def test_a_ruling_ended_by_a_replacement_holds_again_when_that_is_voided(plant):
    part = plant.worn_part("P", 15)
    plant.assess_stale()
    rule(plant, part, "override", due_date=when(-500))
    plant.repair("P", 0, 0, action="replace")
    assert plant.assessed("P").ruling is None
    void_last_repair(plant)
    assert (plant.assessed("P").status, open_orders(plant)) == ("ok", [])


def test_retiring_a_machine_cancels_its_work_and_taking_that_back_restores_it(plant):
    machine, client = plant.asset("M"), plant.client("technician")
    part = plant.worn_part("P", 15, parent="M")
    add(machine, every=1, unit="months", first_due=when(-2), assignee=client.user)
    add(part, every=1, unit="months", first_due=when(-2), is_floating=True)
    request(part)
    begun = update(request(machine, "Drain it"), status="in-progress")
    before, dates, inspect = open_orders(plant), list(Plan.objects.values()), reverse("inspect", args=[part.pk])
    assert (len(before), inspect in client.get(part.get_absolute_url()).text) == (5, True)
    plant.asset("M", retired=0)
    assert [(one[0], one[-1]) for one in open_orders(plant)] == [(begun.pk, "retired")]
    assert "Service" not in client.get(reverse("work")).text
    assert inspect not in client.get(part.get_absolute_url()).text
    plant.asset("M", retired=None)
    assert (open_orders(plant), list(Plan.objects.values())) == (before, dates)


def metered_plan(plant, **values):
    """Ten hours a day from 1 January 2027, so 500 h are reached on 20 February."""
    machine = plant.asset("M", in_service="2027-01-01")
    plant.meter("M", {"2027-02-10": 400})
    since = plant_time.instant(when("2027-01-01T06:00"))
    return add(machine, every=3, first_due=date(2027, 4, 1), meter="h", meter_interval=500, meter_since=since, **values)


def next_due():
    return str(Plan.objects.with_due().get().due)


def test_correcting_the_repair_that_closed_a_plans_order_moves_the_plan(plant):
    with on("2027-06-10"):
        add(plant.asset("M"), every=1, unit="months", first_due=date(2027, 6, 10), is_floating=True)
        close(plant)
        assert next_due() == "2027-07-10"
        row = RepairRow("M", "planned", date(2027, 6, 2), date(2027, 6, 2))
        act(plant, correct_job, Repair.objects.get(), Job(row))
        assert next_due() == "2027-07-02"
        act(plant, correct_job, Repair.objects.live().get(), Job(replace(row, end=date(2027, 6, 5))))
        assert next_due() == "2027-07-05"


@pytest.mark.parametrize(
    "values",
    [
        {"meter": "h", "meter_interval": 500},
        {"meter": "h", "meter_interval": 500, "is_floating": True},
        {"meter": "h", "meter_interval": 500, "every": 1, "first_due": date(2027, 2, 15)},
        {"meter": "h", "meter_interval": 500, "every": 3, "first_due": date(2027, 4, 1)},
        {"every": 5, "unit": "days", "first_due": date(2027, 2, 22), "is_floating": True},
        {"every": 1, "first_due": date(2027, 2, 22)},
    ],
)
def test_voiding_a_plans_job_reopens_it_and_puts_its_dates_back(plant, values):
    with on("2027-02-21"):
        machine = plant.asset("M", in_service="2027-01-01")
        plant.meter("M", {"2027-02-10": 400})
        add(machine, meter_since=plant_time.instant(when("2027-01-01T06:00")) if "meter" in values else None, **values)
        before, dates = open_orders(plant), Plan.objects.values().get()
        close(plant)
        assert before[0] not in open_orders(plant)
        void_last_repair(plant)
        assert (open_orders(plant), Plan.objects.values().get()) == (before, dates)


def test_voiding_an_older_job_leaves_the_plan_counting_from_the_later_one(plant):
    with on("2027-06-10"):
        add(plant.asset("M"), every=1, unit="months", first_due=date(2027, 6, 10), is_floating=True)
        close(plant)
    with on("2027-07-12"):
        plans.generate_orders()
        close(plant)
        act(plant, void_job, Repair.objects.earliest("pk"))
        assert (due_dates(), next_due()) == ([], "2027-08-12")


def test_a_changed_meter_interval_counts_from_the_last_job(plant):
    with on("2027-02-21"):
        plan = metered_plan(plant)
        close(plant)
        assert next_due() == "2027-04-11"
        act(plant, plans.update_plan, plan, meter_interval=550)
        assert (due_dates(), next_due()) == ([], "2027-04-17")  # 55 days after the job
        act(plant, plans.update_plan, plan, meter_interval=500)
        assert next_due() == "2027-04-11"


@pytest.mark.parametrize(("is_floating", "following"), [(False, "2027-09-10"), (True, "2027-09-12")])
def test_a_changed_calendar_interval_counts_from_the_last_job(plant, is_floating, following):
    with on("2027-06-12"):
        first = date(2027, 6, 10) if is_floating else date(2027, 1, 10)
        plan = add(plant.asset("M"), every=1, unit="months", first_due=first, is_floating=is_floating)
        close(plant)
        Tab(plant.client("manager"), reverse("plan-edit", args=[plan.pk])).save(every="3")
        plant.assess_stale()
        assert (due_dates(), next_due()) == ([], following)


def test_a_date_that_a_person_sets_after_the_job_stands(plant):
    with on("2027-06-10"):
        plan = add(plant.asset("M"), every=1, unit="months", first_due=date(2027, 6, 10), is_floating=True)
        close(plant)
        act(plant, plans.update_plan, plan, first_due=date(2027, 8, 1))
        night(plant)
        assert next_due() == "2027-08-01"


def test_a_machine_that_stops_after_a_metered_job_skips_no_calendar_job(plant):
    with on("2027-02-15"):
        metered_plan(plant)
        close(plant)
    with on("2027-05-01"):
        plant.meter("M", {"2027-02-15": 450, "2027-04-30": 450})
        plant.assess_stale()
        assert next_due() == "2027-05-15"


@pytest.mark.parametrize("is_floating", [False, True])
def test_next_due_is_the_first_job_not_yet_done_for_every_plan(plant, is_floating):
    plan = add(plant.asset("M"), every=20, unit="days", first_due=when(3), is_floating=is_floating)
    client = plant.client("manager")
    assert next_due() == str(when(3))
    assert f"Next due {day(when(3))}." in client.get(plan.get_absolute_url()).text
    assert day(when(3)) in client.get(reverse("plans")).text
    assert ("Next due" in client.get(reverse("plan-edit", args=[plan.pk])).text) == is_floating


def test_an_order_says_so_while_its_asset_is_on_a_site_where_its_assignee_cannot_work(plant):
    plant.asset("NORTH")
    plant.asset("SOUTH")
    pump = plant.asset("PUMP", parent="NORTH")
    order = act(plant, orders.request_work, pump, "Grease it")
    act(plant, orders.update_order, order, assignee=plant.person("technician", "NORTH"))
    manager, told = plant.client("manager"), []
    for site in ("NORTH", "SOUTH", "NORTH"):
        plant.asset("PUMP", parent=site)
        told.append("cannot work on this" in manager.get(order.get_absolute_url()).text)
    assert told == [False, True, False]
