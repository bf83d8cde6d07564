import json
import os
from pathlib import Path

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from tests.support.plant import when
from wearline.inspections.models import Entry

WEAR_EXAMPLES = Path(__file__).parents[2] / "fixtures" / "methods" / "wear.json"
SKF_6205 = {"element_count": 9, "element_diameter_mm": 7.94, "pitch_diameter_mm": 39.04}


def test_the_track_pins_entered_as_an_inspection_show_their_80_per_cent_life(plant, page_for):
    given = json.loads(WEAR_EXAMPLES.read_text("utf-8"))[0]["inputs"]
    nameplate = {name: given[name] for name in ("nominal_size_mm", "wear_limit_mm", "growth_exponent", "survival")}
    pins = plant.asset("PINS", nameplate, type="worn-set", in_service=200)
    plant.meter("PINS", {2: given["age"]})
    page = page_for(plant.person("technician"), width=360)
    page.goto(pins.get_absolute_url())
    page.get_by_role("link", name="Inspect", exact=True).click()
    page.locator(".pieces textarea").fill("\n".join(map(str, given["measured_sizes_mm"])))
    page.get_by_label("Date", exact=True).fill(when(2).isoformat())
    page.get_by_label("Time", exact=True).clear()
    page.get_by_role("button", name="Save").click()
    page.get_by_role("heading", name="Inspection saved").wait_for()

    for allowance, life in [(True, "1,744 h"), (False, "1,757 h")]:
        plant.asset("PINS", {"sampling_allowance": allowance})
        plant.assess_stale()
        page.goto(pins.get_absolute_url())
        expect(page.locator(".verdict")).to_contain_text(f"The 80 % life of the set is {life}")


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
    plant.assess_stale()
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
