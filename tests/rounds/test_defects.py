"""One defect has one request for work, which shows all that was said and photographed."""

from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from wearline.plant.changes.writing import changing
from wearline.plant.models import Attachment, Change
from wearline.rounds import defects
from wearline.rounds.routes import create_round
from wearline.work.models import WorkOrder
from wearline.work.orders import cancel_order


@pytest.fixture
def defect(bench):
    return f"defect-{bench.pump.pk}"


@pytest.fixture
def check(bench):
    with changing(None, Change.Source.COMMAND) as change:
        return create_round(change, bench.pump, "Daily", [], ["Guard in place"], 1).stops.get().key


def photo():
    return SimpleUploadedFile("leak.jpg", b"\xff\xd8\xff photo")


def titles():
    return list(WorkOrder.objects.order_by("pk").values_list("title", flat=True))


def images_on(client, order):
    page = client.get(order.get_absolute_url()).text
    return sum(f'<img src="{one.get_absolute_url()}"' in page for one in Attachment.objects.all())


def test_a_tap_and_then_its_description_are_one_request(bench, defect):
    bench.send({defect: "Noise"})
    bench.send({defect: "Grinding at the drive end"})
    assert titles() == ["Defect: Noise"]
    assert WorkOrder.objects.get().details.endswith(": Grinding at the drive end")


def test_other_defects_have_requests_of_their_own(plant, bench, defect):
    bench.send({defect: "Noise", "moment": (timezone.now() - timedelta(hours=5)).isoformat()})
    bench.send({defect: "Cracked foot"})
    bench.send({defect: "Leak"})
    bench.send({f"defect-{bench.part.pk}": "Leak"})
    plant.client("engineer").post(bench.url, {defect: "No earth strap"})
    assert titles() == [f"Defect: {what}" for what in ("Noise", "Cracked foot", "Leak", "Leak", "No earth strap")]


def test_two_people_who_fail_one_check_share_a_request_until_it_is_closed(plant, bench, check):
    bench.send({check: "fail", f"{check}-remark": "One bolt gone"})
    other = plant.client("engineer")
    order = WorkOrder.objects.get()
    assert f">{order.number}</a> Failed check: Guard in place" in other.get(bench.url).text
    other.post(bench.url, {check: "fail", f"{check}-remark": "Both bolts gone"})
    details = WorkOrder.objects.get().details
    assert details.startswith(f"One bolt gone\n{other.user}, ")
    assert details.endswith(": Both bolts gone")

    with changing(plant.person("admin"), Change.Source.FORM, "Mended") as change:
        cancel_order(change, order)
    assert order.number not in other.get(bench.url).text
    bench.send({check: "fail"})
    assert (WorkOrder.objects.count(), WorkOrder.objects.open().count()) == (2, 1)


def test_two_reports_that_cannot_see_each_other_still_share_a_request(plant, bench, check, monkeypatch):
    monkeypatch.setattr(defects, "_raised_for_the_same", lambda answer: [])  # As in two transactions at once.
    bench.send({check: "fail"})
    plant.client("engineer").post(bench.url, {check: "fail", f"{check}-remark": "Bent"})
    assert WorkOrder.objects.get().details.endswith(": Bent")


def test_a_failed_check_s_request_shows_the_photo_and_links_the_inspection(bench, check):
    saved = bench.send({check: "fail", "photos": photo()})
    order = WorkOrder.objects.get()
    assert images_on(bench.client, order) == 1
    assert f'href="{saved["next"]}"' in bench.client.get(reverse("order", args=[order.pk])).text


@pytest.mark.parametrize("with_the_tap", [True, False])
def test_a_tap_s_request_shows_once_the_photo_that_is_saved_with_the_form(bench, defect, with_the_tap):
    bench.send({defect: "Leak"} | ({"photos": photo()} if with_the_tap else {}))
    bench.send({bench.wall: "7.3", "photos": photo()})
    assert images_on(bench.client, WorkOrder.objects.get()) == 1
