import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from hypothesis import given
from hypothesis import strategies as st

from wearline.core import units
from wearline.inspections.models import Point, Reading
from wearline.plant import attachments
from wearline.plant.changes.writing import changing
from wearline.plant.models import Asset, Change
from wearline.ui.forms import read_number

PNG = b"\x89PNG\r\n\x1a\n" + bytes(20)


def test_an_engineer_builds_a_part_and_its_point_through_the_forms(plant):
    client = plant.client("engineer")
    client.post("/assets/new/", {"tag": "SITE"})
    client.post("/assets/new/", {"tag": "P", "parent": "SITE", "type": "wearing-part", "in_service": "2020-01-01"})
    part = Asset.objects.get(tag="P", parent__tag="SITE")
    point = {"point": "wall", "unit": "mm", "limit": "6,5", "as_new": "10", "shape": "auto"}
    client.post(f"/assets/{part.pk}/points/new/", point)
    assert Point.objects.values_list("limit", "initial").get() == (6.5, 10)
    assert "already has a point" in client.post(f"/assets/{part.pk}/points/new/", point | {"point": "Wall"}).text
    assert "is taken" in client.post("/assets/new/", {"tag": "P"}).text


def test_saving_the_edit_form_untouched_changes_nothing(plant):
    nameplate = {"kind": "ball", "dynamic_rating_n": 55_300.0, "equivalent_load_n": 4200.0, "speed_rpm": 1480.0}
    part = plant.asset("B", nameplate, type="rolling-bearing", in_service="2020-01-01", age_at_start=0.0)
    client = plant.client("engineer")
    form = client.get(f"/assets/{part.pk}/edit/").context["form"]
    typed = {field.html_name: field.value() for field in form if field.value() is not None}
    assert client.post(f"/assets/{part.pk}/edit/", typed).status_code == 302
    assert part.edits.count() == 1
    assert not part.revisions.exists()


def test_a_reading_is_corrected_or_voided_with_who_and_why(plant):
    plant.part("P", in_service="2020-01-01")
    plant.read("P", {"2024-01-01": 0.9})
    client = plant.client("engineer")
    client.post(f"/readings/{Reading.objects.get().pk}/", {"value": "9", "date": "2024-01-01", "reason": "Typo"})
    old, new = Reading.objects.order_by("pk")
    assert (old.value, old.voided.by, old.voided.reason, new.value, new.voided) == (0.9, client.user, "Typo", 9, None)
    client.post(f"/readings/{new.pk}/", {"value": "9", "date": "2024-01-01", "reason": "Wrong part", "void": "yes"})
    assert plant.assessed("P").status == "unknown"


def test_a_technician_corrects_only_their_own_readings(plant):
    plant.part("P")
    client = plant.client("technician")
    plant.read("P", {2: 9.0})
    plant.read("P", {1: 8.0}, by=client.user)
    void = {"value": "1", "date": "2024-01-01", "reason": "No", "void": "yes"}
    statuses = [client.post(f"/readings/{one.pk}/", void).status_code for one in Reading.objects.order_by("at")]
    assert statuses == [403, 302]


def test_an_attachment_is_typed_by_its_bytes_and_served_only_on_its_site(plant):
    asset, _other = plant.asset("A"), plant.asset("B")
    with changing(None, Change.Source.FORM) as change:
        url = attachments.attach(change, asset, SimpleUploadedFile('фото ".html', PNG, "text/html")).get_absolute_url()
    response = plant.client("viewer", "A").get(url)
    assert (response.content, response["Content-Type"]) == (PNG, "image/png")
    assert plant.client("admin", "B").get(url).status_code == 404


@pytest.mark.parametrize(
    ("content", "words"), [(b"<svg onload='x'/>", "not a JPEG"), (PNG + bytes(20 * 2**20), "20 MB")], ids=["svg", "big"]
)
def test_other_files_are_refused(content, words):
    with pytest.raises(ValidationError, match=words):
        attachments.check_upload(SimpleUploadedFile("photo.png", content))


@given(st.decimals(-999, 999, places=2), st.sampled_from(".,"))
def test_a_typed_number_may_have_a_comma_or_a_point(number, mark):
    assert read_number(f" {number} ".replace(".", mark)) == float(number)


@pytest.mark.parametrize("text", ["1,250", "nan", "inf", "1e999", "1.2.3", "7 5", "1_0", "-"])
def test_what_is_not_plainly_one_number_is_refused(text):
    with pytest.raises(ValidationError):
        read_number(text)


@pytest.mark.parametrize(
    ("value", "unit", "to", "expected"),
    [(0.25, "Inches", "mm", 6.35), (10, "mil", "µm", 254), (212, "degF", "°C", 100), (1, "mm", "kg", None)],
)
def test_units(value, unit, to, expected):
    assert units.convert(value, unit, to) == expected
