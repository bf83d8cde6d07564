import json
import os
from pathlib import Path

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from wearline.inspections.models import Entry

WEAR_EXAMPLES = Path(__file__).parents[2] / "fixtures" / "methods" / "wear.json"
SKF_6205 = {"element_count": 9, "element_diameter_mm": 7.94, "pitch_diameter_mm": 39.04}


def upload(page, part, content):
    page.goto(reverse("asset-entries", args=[part.pk]))
    page.get_by_role("link", name="Waveform").click()
    page.get_by_label("File of samples").set_input_files({"name": "a.csv", "mimeType": "text/csv", "buffer": content})
    page.get_by_label("Sample rate").fill("12000")
    page.get_by_label("Unit of acceleration").select_option("g")
    page.get_by_role("button", name="Save").click()


@pytest.mark.parametrize(("race", "rpm"), [("inner", 1797), ("outer", 1796)])
def test_a_real_bearing_record_gets_the_right_verdict(plant, page_for, race, rpm):
    record = Path(os.environ.get("WEARLINE_REFERENCE_DATA", ""), "vibration", f"cwru-{race}-race.csv")
    if not record.exists():
        pytest.skip("WEARLINE_REFERENCE_DATA holds no bearing records")
    motor = plant.asset("M-1", SKF_6205 | {"speed_rpm": rpm}, type="vibration-point", in_service=200)
    page = page_for(plant.person("technician"))
    upload(page, motor, record.read_bytes())
    page.get_by_text("Waveform recorded.").wait_for()
    plant.sweep()
    page.reload()
    expect(page.locator(".verdict")).to_contain_text(f"shows a defect of the bearing's {race} race")
    page.locator("figure.chart[data-drawn]", has_text="Envelope spectrum").wait_for()


def test_a_waveform_too_large_or_not_numeric_is_refused_with_the_reason(plant, page_for):
    motor, page = plant.asset("M-1", type="vibration-point"), page_for(plant.person("technician"), width=360)
    upload(page, motor, b"1\n" * 2_000_001)
    page.get_by_text("more than the limit of 2,000,000 samples").wait_for()
    upload(page, motor, b"acceleration\n0.1\noverload\n0.3\n")
    page.get_by_text("Line 3: “overload” is not a number.").wait_for()
    assert not Entry.objects.exists()
