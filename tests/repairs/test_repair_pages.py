import uuid

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from tests.support.plant import when
from wearline.plant.changes.writing import changing
from wearline.plant.models import Asset, Change
from wearline.repairs import stock
from wearline.repairs.jobs import photos_of
from wearline.repairs.log import void_repairs
from wearline.repairs.models import Repair, Spare

REPORT = {"kind": "failure", "start": when(2), "start_time": "08:00", "action": "repair", "failure_mode": "Noise"}
DONE = REPORT | {"end": when(2), "end_time": "18:00"}
REPLACED = DONE | {"action": "replace", "serial": "N-2", "from_stock": "on"}


@pytest.fixture
def part(plant):
    plant.asset("S")
    return plant.part("P", parent="S", model="X", in_service=500)


@pytest.fixture
def spare(part):
    with changing(None, Change.Source.FORM) as change:
        return stock.save_spare(change, part.site, "X", 30)


def log(client, part, given):
    return client.post(reverse("repair-new", args=[part.pk]), given)


def change_repair(client, name, given):
    return client.post(reverse(name, args=[Repair.objects.live().get().pk]), given | {"reason": "Slip"})


def on_hand():
    return Spare.objects.get().on_hand


def test_a_report_sent_twice_is_one_repair_that_the_next_shift_finishes(plant, part):
    first, token = plant.client("technician"), uuid.uuid4()
    for _twice in range(2):
        photo = SimpleUploadedFile("leak.png", b"\x89PNG\r\n\x1a\n...")
        assert log(first, part, REPORT | {"token": token, "photos": photo}).status_code == 302
    second = plant.client("technician", "S")
    assert change_repair(second, "repair-correct", DONE).status_code == 403
    change_repair(second, "repair-finish", DONE)
    repair = Repair.objects.live().get()
    assert (repair.hours, repair.job, photos_of(repair).count()) == (10, token, 1)


def test_correcting_the_end_keeps_the_first_version(plant, part):
    client = plant.client("technician")
    log(client, part, DONE)
    change_repair(client, "repair-correct", DONE | {"end_time": "09:30"})
    assert [repair.hours for repair in Repair.objects.order_by("pk")] == [10, 1.5]
    assert Repair.objects.live().get().hours == 1.5


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"start": when(-3)}, "in the future"),
        ({"start": "0001-01-01", "opened": "9999-12-31T23:59"}, "too long ago"),
        ({"end_time": "07:00"}, "cannot end before"),
        ({"cost": "-5"}, "is not a cost"),
        ({"photos": SimpleUploadedFile("notes.png", b"plain text")}, "is not a JPEG"),
    ],
)
def test_bad_input_is_named_and_stores_nothing(plant, part, given, words):
    assert words in log(plant.client("technician"), part, DONE | given).text
    assert not Repair.objects.exists()


def test_a_second_repair_does_not_overwrite_one_with_the_same_start(plant, part):
    client = plant.client("engineer")
    log(client, part, DONE)
    assert "Another repair is logged" in log(client, part, DONE | {"cost": "5"}).text


def test_another_model_holds_from_the_replacement_and_goes_with_it(plant, part):
    client = plant.client("engineer")
    log(client, part, REPLACED | {"model": "Y"})
    change_repair(client, "repair-correct", REPLACED | {"model": "Y", "start": when(4)})
    assert Asset.objects.get(tag="P").model == "Y"
    assert plant.assessed("P").age < 3 / 365
    change_repair(client, "repair-void", {})
    assert Asset.objects.get(tag="P").model == "X"
    assert plant.assessed("P").age == pytest.approx(500 / 365.25, abs=0.01)


def test_an_engineer_can_retire_what_failed(plant, part):
    client = plant.client("engineer")
    log(client, part, DONE | {"retires": "on"})
    assert Asset.objects.get(tag="P").retired == when(2)
    change_repair(client, "repair-correct", DONE | {"end": str(when(1))})
    assert Asset.objects.get(tag="P").retired == when(1)
    change_repair(client, "repair-void", {})
    assert Asset.objects.get(tag="P").retired is None


def test_stock_follows_receipts_counts_and_repairs(plant, part, spare):
    client, receipt = plant.client("technician"), {"kind": "receipt", "quantity": 5, "token": uuid.uuid4()}
    for _twice in range(2):
        client.post(spare.get_absolute_url(), receipt)
    log(client, part, REPLACED)
    assert on_hand() == 4
    change_repair(client, "repair-correct", REPLACED | {"spare_0": "X", "quantity_0": 2})
    assert on_hand() == 3
    with changing(None, Change.Source.API) as change:
        void_repairs(change, Repair.objects.all())
    assert on_hand() == 5
    client.post(spare.get_absolute_url(), {"kind": "count", "quantity": 9})
    log(client, part, REPLACED)  # Dated before the count, which has already seen it gone.
    assert on_hand() == 9


def test_the_lists_can_be_edited_and_old_repairs_keep_their_names(plant, part):
    client = plant.client("engineer")
    log(client, part, DONE)
    client.post(reverse("codes"), {"kind": "failure_mode", "name": "noise", "take_off": "yes"})
    client.post(reverse("codes"), {"kind": "failure_mode", "name": "Belt torn"})
    form = client.get(reverse("repair-new", args=[part.pk])).text
    assert ("Belt torn" in form, "Noise" in form) == (True, False)
    assert change_repair(client, "repair-correct", DONE).status_code == 302


def test_another_sites_repairs_and_spares_are_out_of_sight(plant, part, spare):
    plant.repair("P", 3)
    plant.asset("ELSEWHERE")
    client = plant.client("admin", "ELSEWHERE")
    for name in ("repairs", "spares"):
        assert not client.get(reverse(name)).context["page"]
    assert not client.get(reverse("spare-new")).context["models"]
    for hidden in (Repair.objects.get(), spare):
        assert client.get(hidden.get_absolute_url()).status_code == 404


def test_a_spare_that_a_later_count_already_left_out_says_so(plant, part, spare):
    with changing(None, Change.Source.FORM) as change:
        stock.book(change, spare, "count", 3)
    client = plant.client("technician")
    page = client.get(log(client, part, REPLACED).url)
    assert on_hand() == 3
    assert "“X” is not deducted from the stock on hand: the shelf was counted on" in page.text
    assert "is not deducted" in client.get(Repair.objects.live().get().get_absolute_url()).text
