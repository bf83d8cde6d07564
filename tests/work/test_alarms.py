"""Forecast orders and engineers' rulings."""

from datetime import timedelta

import pytest
import time_machine
from django.db import IntegrityError, transaction
from django.template import engines
from django.urls import reverse
from django.utils import timezone

from tests.support.plant import when
from wearline.assessments.engine import whole_plant
from wearline.assessments.models import Ruling
from wearline.plant.changes.writing import changing
from wearline.plant.models import Change
from wearline.work import orders, rulings
from wearline.work.models import WorkOrder


@pytest.fixture
def part(plant):
    part = plant.worn_part("P", days_left=15)
    assert plant.assessed("P").status == "urgent"
    return part


def night(plant):
    whole_plant.mark_everything()
    plant.assess_stale()


def statuses():
    return list(WorkOrder.objects.order_by("pk").values_list("status", "priority"))


def rule(plant, part, kind, **given):
    values = {"seen": "urgent", "kind": kind, "until": when(-5), "reason": "Clamp fitted"} | given
    client = plant.client("engineer")
    for _twice in range(2):
        response = client.post(reverse("ruling-new", args=[part.pk]), values)
    plant.assess_stale()
    return client, response


def test_an_alarm_raises_one_order_whose_priority_follows_it(plant, part):
    night(plant)
    assert statuses() == [("requested", "high")]
    plant.read("P", {0: 5.9})
    plant.assess_stale()
    assert statuses() == [("requested", "emergency")]


def test_the_database_refuses_a_second_open_forecast_order(part):
    with pytest.raises(IntegrityError), transaction.atomic():
        WorkOrder.objects.create(asset=part, origin="forecast", title="Twin", raised=Change.objects.first())


def test_a_cancelled_order_comes_back_only_for_a_worse_alarm(plant, part):
    with changing(None, Change.Source.FORM, "Not now") as change:
        orders.cancel_order(change, WorkOrder.objects.get())
    night(plant)
    assert statuses() == [("cancelled", "high")]
    plant.read("P", {0: 5.9})
    plant.assess_stale()
    assert statuses() == [("cancelled", "high"), ("requested", "emergency")]


def test_a_deferral_holds_orders_back_until_it_expires(plant, part):
    rule(plant, part, "defer")
    night(plant)
    assert statuses() == [("cancelled", "high")]
    assert Ruling.objects.count() == 1
    with time_machine.travel(timezone.now() + timedelta(days=6)):
        rulings.expire_rulings()
        assert plant.assessed("P").ruling is None
    assert WorkOrder.objects.open().count() == 1


def test_an_override_keeps_the_computed_answer_in_view_and_can_be_withdrawn(plant, part, rf):
    client, _response = rule(plant, part, "override", due_date=when(-500))
    assessment, request = plant.assessed("P"), rf.get("/")
    request.user = client.user
    panel = engines["django"].from_string("{% load work %}{% work_panel asset assessment %}")
    shown = panel.render({"asset": part, "assessment": assessment}, request)
    assert assessment.status == "ok"
    assert all(words in shown for words in ("Clamp fitted", "Urgent", "Raise a work order"))
    client.post(reverse("ruling-withdraw", args=[assessment.ruling_id]), {"reason": "Clamp removed"})
    assert plant.assessed("P").status == "urgent"
    assert WorkOrder.objects.open().count() == 1


@pytest.mark.parametrize(
    ("given", "words"),
    [({"until": when(1)}, "two years"), ({"reason": " "}, "required"), ({"seen": "plan"}, "got worse")],
)
def test_a_bad_ruling_is_refused(plant, part, given, words):
    _client, response = rule(plant, part, "defer", **given)
    assert words in response.text
    assert not Ruling.objects.exists()


def test_a_backdated_replacement_does_not_inherit_an_override(plant, part):
    rule(plant, part, "override", due_date=when(-500))
    plant.repair("P", 0, 0, action="replace")
    assert plant.assessed("P").ruling is None


def test_a_replacement_logged_past_the_order_closes_it(plant, part):
    plant.repair("P", 0, 0, action="replace")
    plant.assess_stale()
    assert WorkOrder.objects.get(status="done").repair.action == "replace"


def test_a_retired_part_keeps_no_order_and_takes_none(plant, part):
    plant.asset("P", retired=0)
    night(plant)
    plant.client("engineer").post(reverse("order-raise", args=[part.pk]))
    assert statuses() == [("cancelled", "high")]
