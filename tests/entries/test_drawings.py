import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from wearline.demo.vessel_drawing import png
from wearline.inspections.entries.drawings import drawing_of

IMAGE = png()


@pytest.fixture
def part(plant):
    part = plant.part("V")
    plant.point("V", "<north>", limit=6, initial=10)
    return part


def upload(client, part, content=IMAGE):
    return client.post(reverse("drawing-upload", args=[part.pk]), {"image": SimpleUploadedFile("v.png", content)})


def pin(client, part, across, down, drawing_id=None):
    point = part.points.first().pk
    sent = {"drawing": drawing_id or drawing_of(part).attachment_id, f"across-{point}": across, f"down-{point}": down}
    return client.post(reverse("drawing-pins", args=[part.pk]), sent)


def places(part):
    return {one.name: (one.across, one.down) for one in drawing_of(part).pins}


@pytest.mark.parametrize(("content", "reason"), [(b"%PDF-1.4", "cannot be pinned"), (b"<svg/>", "is not a JPEG")])
def test_only_an_image_is_a_drawing(plant, part, content, reason):
    assert reason in upload(plant.client("engineer"), part, content).text
    assert drawing_of(part) is None


def test_pins_stay_with_their_image(plant, part):
    client = plant.client("engineer")
    upload(client, part)
    first = drawing_of(part).attachment_id
    pin(client, part, "12,5", "0")
    upload(client, part)
    assert places(part) == {"wall": (12.5, 0)}
    upload(client, part, IMAGE + b"another")
    assert "has been replaced" in pin(client, part, 1, 1, first).text
    assert places(part) == {}
    client.post(reverse("drawing-upload", args=[part.pk]), {"remove": "yes"})
    assert drawing_of(part) is None


def test_a_pin_must_lie_on_the_drawing_and_takes_an_engineer(plant, part):
    client = plant.client("engineer")
    upload(client, part)
    assert "less than or equal to 100" in pin(client, part, 101, 5).text
    assert "both figures" in pin(client, part, 5, "").text
    assert pin(plant.client("technician"), part, 5, 5).status_code == 403
    assert places(part) == {}


def test_points_are_pinned_by_click_and_by_keyboard(plant, part, page_for):
    page = page_for(plant.person("engineer"))
    page.goto(reverse("drawing-upload", args=[part.pk]))
    page.get_by_label("Drawing or photo").set_input_files({"name": "v.png", "mimeType": "image/png", "buffer": IMAGE})
    page.get_by_role("button", name="Upload").click()
    page.wait_for_url("**/pins/")
    box = page.locator(".pinned img").bounding_box()
    page.mouse.click(box["x"] + box["width"] / 4, box["y"] + box["height"] * 0.8)
    page.get_by_role("application").focus()
    for key in ("Shift+ArrowRight", "ArrowUp"):
        page.keyboard.press(key)
    assert page.locator(".pin text").all_text_contents() == ["wall", "<north>"]
    page.get_by_role("button", name="Save").click()
    page.wait_for_url(f"**{part.get_absolute_url()}")
    assert places(part) == {"wall": pytest.approx((25, 80), abs=0.6), "<north>": (55, 49.5)}
