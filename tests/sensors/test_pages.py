from datetime import UTC, datetime

import pytest
from django.urls import reverse

from wearline.plant.models import Edit
from wearline.sensors.intake import Message, take_in
from wearline.sensors.models import Feed, Unusable

MAPPING = {"topic": "plc/7", "asset": "NORTH", "name": "wall"}


@pytest.fixture(autouse=True)
def sites(plant):
    plant.part("NORTH")
    plant.part("SOUTH")


def test_a_topic_is_mapped_once_and_removed_with_a_trail(plant):
    admin = plant.client("admin")
    assert [admin.post(reverse("sensor-add"), MAPPING).status_code for _twice in range(2)] == [302, 302]
    assert "plc/7" in admin.get(reverse("sensors")).text
    admin.post(reverse("sensor-remove", args=[Feed.objects.get().pk]))
    assert not Feed.objects.exists()
    assert list(Edit.objects.filter(field="MQTT topic").order_by("pk").values_list("after", flat=True)) == ["plc/7", ""]


@pytest.mark.parametrize(
    "wrong",
    [{"topic": "plc/#"}, {"topic": "wearline/SOUTH/wall"}, {"asset": "SOUTH"}, {"name": "gap"}, {"unit": "bar"}],
)
def test_a_wrong_mapping_names_its_field(plant, wrong):
    reply = plant.client("admin", "NORTH").post(reverse("sensor-add"), MAPPING | wrong)
    assert (list(reply.context["form"].errors), Feed.objects.count()) == (list(wrong), 0)


def test_a_site_sees_and_takes_nothing_of_another(plant):
    everywhere, north = plant.client("admin"), plant.client("admin", "NORTH")
    everywhere.post(reverse("sensor-add"), MAPPING | {"asset": "SOUTH"})
    topics = ["wearline/NORTH/wall", "wearline/SOUTH/wall", "wearline/SOUTH-2/wall"]
    take_in([Message(topic, b"<script>", datetime.now(UTC)) for topic in topics])
    page = north.get(reverse("sensors")).text
    assert "One message could not be used" in page
    assert not any(secret in page for secret in ("SOUTH", "plc/7", "<script>"))
    assert "3 messages could not be used" in everywhere.get(reverse("sensors")).text
    assert "topic" in north.post(reverse("sensor-add"), MAPPING | {"key": "x"}).context["form"].errors
    assert north.post(reverse("sensor-remove", args=[Feed.objects.get().pk])).status_code == 404
    north.post(reverse("sensors-clear"))
    assert Unusable.objects.count() == 2
