import json

import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from tests.support.forms import Tab
from tests.support.plant import when
from wearline.notices.models import Delivery, Webhook
from wearline.plant.changes.writing import Rejected, changing
from wearline.plant.models import Change
from wearline.repairs.models import Repair
from wearline.work import orders
from wearline.work.models import WorkOrder

DONE = {"kind": "planned", "start": when(1), "start_time": "08:00", "end": when(1), "end_time": "09:30"}
DONE |= {"action": "repair", "labour_hours": "2,5"}


def request(asset, title="Correct the guard", by=None):
    with changing(by, Change.Source.FORM) as change:
        return orders.request_work(change, asset, title)


def update(order, by=None, **values):
    with changing(by, Change.Source.FORM) as change:
        return orders.update_order(change, order, **values)


@pytest.fixture
def order(plant):
    return request(plant.asset("M"))


def test_a_manager_closing_twice_writes_one_repair(plant, order):
    client = plant.client("manager")
    for _twice in range(2):
        client.post(reverse("order-close", args=[order.pk]), DONE)
    order.refresh_from_db()
    assert (order.status, order.labour_hours, order.repair.hours) == ("done", 2.5, 1.5)
    assert Repair.objects.count() == 1


def test_a_refused_repair_leaves_the_order_open(plant, order):
    response = plant.client("manager").post(reverse("order-close", args=[order.pk]), DONE | {"end_time": "07:00"})
    assert "cannot end before it starts" in response.text
    assert WorkOrder.objects.open().exists()


def test_closing_finishes_the_failure_that_was_reported(plant, order):
    plant.repair("M", f"{when(1)}T06:00:30", kind="failure")
    given = {name: DONE[name] for name in ("end", "end_time", "action")}
    plant.client("manager").post(reverse("order-close", args=[order.pk]), given)
    repair = Repair.objects.live().get()
    assert (repair.kind, repair.hours) == ("failure", pytest.approx(3.5 - 30 / 3600))


@pytest.mark.parametrize("is_its_cure", [False, True])
def test_an_open_failure_is_named_and_ends_only_if_the_person_says_so(plant, order, is_its_cure):
    plant.repair("M", f"{when(1)}T06:00", kind="failure", failure_mode="Seized", note="Drive end")
    client, url = plant.client("manager"), reverse("order-close", args=[order.pk])
    cure = f"?ends={Repair.objects.get().job}"
    assert all(words in client.get(url).text for words in ("Seized: Drive end", cure))
    Tab(client, url + cure * is_its_cure).save()
    assert WorkOrder.objects.get().repair.kind == ("failure" if is_its_cure else "planned")
    assert Repair.objects.live().filter(kind="failure", end=None).exists() != is_its_cure


def test_technicians_work_only_their_own(plant, order):
    client, close = plant.client("technician"), reverse("order-close", args=[order.pk])
    assert client.post(close, DONE).status_code == 403
    assert order.title not in client.get(reverse("work")).text
    assert update(order, assignee=client.user, steps="Lock out\nWeld").status == "planned"
    assert order.title in client.get(reverse("work")).text
    with pytest.raises(PermissionDenied):
        update(order, client.user, due_date=when(-9))
    client.post(order.get_absolute_url(), {"steps_done": [1]})
    assert update(order, steps="Weld\nPaint").steps_done == [0]
    client.post(close, DONE)
    assert WorkOrder.objects.get().status == "done"


def test_work_goes_only_to_people_of_its_site(plant, order):
    plant.asset("ELSEWHERE")
    with pytest.raises(Rejected, match="cannot do work on this site"):
        update(order, assignee=plant.person("technician", "ELSEWHERE"))


def test_another_sites_work_is_out_of_sight(plant, order):
    plant.asset("ELSEWHERE")
    client = plant.client("admin", "ELSEWHERE")
    assert order.title not in client.get(reverse("work"), {"q": order.number}).text
    assert reverse("order-new", args=[order.asset_id]) not in client.get(reverse("order-pick")).text
    for name in ("order", "order-card", "order-edit", "order-close", "order-cancel"):
        assert client.get(reverse(name, args=[order.pk])).status_code == 404


def test_each_change_is_announced_once(plant, order):
    plant.assess_stale()
    Webhook.objects.create(url="http://127.0.0.1/")
    for _twice in range(2):
        with changing(None, Change.Source.API) as change:
            orders.cancel_order(change, order)
    plant.assess_stale()
    heard = json.loads(Delivery.objects.get().body)["data"]
    assert (heard["before"], heard["status"]) == ("requested", "cancelled")


def test_the_list_costs_the_same_queries_however_long(plant, order):
    client, counts = plant.client("manager"), []
    for _round in range(2):
        with CaptureQueriesContext(connection) as queries:
            client.get(reverse("work"))
        counts.append(len(queries))
        for number in range(5):
            request(order.asset, f"Job {number}")
    assert counts[0] == counts[1]
