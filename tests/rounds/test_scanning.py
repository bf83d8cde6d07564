"""Finding an asset from inside the app: by a picture of its label, by the camera, or by its tag."""

import io

import numpy as np
import pytest
import segno
from django.urls import reverse
from playwright.sync_api import expect

LINK = "https://wearline.example/scan/?tag="
CAMERA = """
window.BarcodeDetector = class {
  static getSupportedFormats = async () => ["qr_code"];
  detect = async () => [{ rawValue: "%s", boundingBox: {} }];
};
navigator.mediaDevices.getUserMedia = async () => {
  const canvas = document.createElement("canvas");
  setInterval(() => canvas.getContext("2d").fillRect(0, 0, 9, 9), 50);
  return (window.camera = canvas.captureStream());
};
"""


def grey(text):
    return 255 - 255 * np.array(list(segno.make_qr(text, error="q").matrix_iter(scale=4)), np.uint8)


def read(client, pixels, width):
    return client.post(f"{reverse('label-read')}?width={width}", pixels, "application/octet-stream")


def test_the_server_reads_the_label_nearest_the_middle_of_a_picture(plant):
    client, picture = plant.client("viewer"), np.hstack([grey(LINK + tag) for tag in "ABC"])
    assert read(client, picture.tobytes(), picture.shape[1]).json() == {"text": f"{LINK}B"}
    assert [read(client, bytes(size * size), size).json() for size in (1, 90)] == [{"text": None}] * 2


@pytest.mark.parametrize(("size", "width"), [(0, 5), (10, 0), (10, 3), (10, "x"), (2001, 1), (2001, 2001)])
def test_what_is_no_picture_is_refused(plant, size, width):
    assert read(plant.client("viewer"), bytes(size), width).status_code == 400


def test_a_form_is_no_picture(plant):
    assert plant.client("viewer").post(f"{reverse('label-read')}?width=1", {"a": "b"}).status_code == 400


def test_a_label_is_found_by_picture_by_tag_and_by_camera(phone):
    page, picture = phone.page, io.BytesIO()
    segno.make_qr(f"{LINK}B").save(picture, "png", scale=50)

    def scan():
        page.get_by_role("button", name="Scan a label").tap()

    def take_picture():
        file = {"name": "label.png", "mimeType": "image/png", "buffer": picture.getvalue()}
        page.get_by_label("Take a picture").set_input_files(file)

    def type_tag(tag):
        page.get_by_label("type or pick").fill(tag)
        page.keyboard.press("Enter")

    page.goto(reverse("rounds"))
    phone.sees("Works with no signal")
    scan()
    type_tag("Z")
    phone.sees("No asset on your sites has this tag")
    take_picture()
    phone.sees("Inspect B")

    phone.signal(False)
    page.goto(reverse("rounds"))
    scan()
    take_picture()
    phone.sees("needs a signal to read a picture")
    type_tag("c")
    page.wait_for_selector("#sheet[data-ready]")
    page.evaluate(f"() => {{ {CAMERA % f'{LINK}A'} }}")
    scan()
    expect(phone.wall(0)).to_be_focused()
    assert page.evaluate("new Promise((done) => setInterval(() => camera.active || done(true), 50))")
