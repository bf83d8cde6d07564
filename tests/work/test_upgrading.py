"""Orders and plans of 0.1.0 are completed by a migration, and then follow the records as new ones do."""

from datetime import date
from importlib import import_module

import pytest
from django.apps import apps

from tests.work.test_alarms import night
from tests.work.test_orders import update
from tests.work.test_plans import add, due_dates, on
from tests.work.test_taking_back import act, close, metered_plan, next_due, open_orders, the_order, void_last_repair
from wearline.assessments.models import Assessment
from wearline.repairs.jobs import Job, correct_job
from wearline.repairs.log import RepairRow
from wearline.repairs.models import Repair
from wearline.work import orders, plans
from wearline.work.models import AnsweredAlarm, WorkOrder

migration = import_module("wearline.work.migrations.0003_complete_earlier_orders").Migration


def upgrade(plant):
    """Leave only what 0.1.0 would have stored, and migrate that."""
    blank = dict.fromkeys(("chosen_priority", "chosen_under", "lapse", "status_before"), "")
    WorkOrder.objects.update(life_id=None, plan_count=None, set_by_hand=[], **blank)
    AnsweredAlarm.objects.all().delete()
    for one in Assessment.objects.current().filter(status__in=["urgent", "at-limit"]):
        AnsweredAlarm.objects.create(asset=one.asset, status=one.status, life_started=one.life_started)
        one.asset.orders.update(life_started=one.life_started)
    for step in migration.operations:
        step.code(apps, None)
    night(plant)


def test_an_order_keeps_its_life_and_what_a_person_chose(plant):
    plant.asset("M", in_service=2000)
    plant.part("P", parent="M", in_service=2000)
    plant.repair("M", 1000, 999, action="replace")
    plant.read("P", {900: 9.6, 1: 5.9})
    plant.assess_stale()
    update(the_order(), priority="low", details="Wait for the crane")
    before = open_orders(plant)
    upgrade(plant)
    assert (open_orders(plant), the_order().life_id) == (before, plant.assessed("P").life_id)


@pytest.mark.parametrize(("ending", "open_after"), [("cancelled", 0), ("repaired", 1)])
def test_only_a_cancelled_order_goes_on_answering_its_alarm(plant, ending, open_after):
    plant.worn_part("P", 15)
    plant.assess_stale()
    if ending == "cancelled":
        act(plant, orders.cancel_order, the_order())
    else:
        close(plant)
        the_order().delete()
    upgrade(plant)
    assert len(open_orders(plant)) == open_after


def test_a_floating_plans_earlier_job_can_be_corrected_and_voided(plant):
    with on("2027-06-10"):
        add(plant.asset("M"), every=1, unit="months", first_due=date(2027, 6, 10), is_floating=True)
        close(plant)
        upgrade(plant)
        assert next_due() == "2027-07-10"
        act(
            plant, correct_job, Repair.objects.get(), Job(RepairRow("M", "planned", date(2027, 6, 2), date(2027, 6, 2)))
        )
        assert next_due() == "2027-07-02"
        void_last_repair(plant)
        assert due_dates() == ["2027-06-10"]


def test_a_metered_plan_keeps_its_date_and_counts_a_new_interval_from_its_earlier_job(plant):
    with on("2027-02-21"):
        plan = metered_plan(plant)
        close(plant)
        upgrade(plant)
        assert next_due() == "2027-04-11"
        act(plant, plans.update_plan, plan, meter_interval=550)
        assert (due_dates(), next_due()) == ([], "2027-04-17")
