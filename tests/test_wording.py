"""Figures and sentences read as a person would write them."""

import json
import re

import pytest
from django.urls import reverse

from wearline import sdk
from wearline.registry import loading


@pytest.mark.parametrize(
    ("value", "unit", "text"),
    [
        (488.2, "-", "488"),
        (0.555, "years", "6.6 months"),
        (0.25, "years", "3 months"),
        (0.1, "years", "36 days"),
        (0.001, "years", "under a day"),
        (0.999, "years", "11.9 months"),
        (1.26, "years", "1.26 years"),
    ],
)
def test_a_figure_takes_the_unit_that_suits_it(value, unit, text):
    assert sdk.figure(value, unit) == text


def test_a_pure_number_has_no_dash_after_it(plant):
    part = plant.asset("P", type="wearing-part", in_service=300)
    plant.point("P", "index", "-", limit=480, initial=400)
    plant.read("P", {200: 430, 3: 488.2}, "index")
    assert plant.assessed("P").reason == "“index” reads 488.2; its limit is 480."
    client = plant.client("technician")
    for url in (part.get_absolute_url(), reverse("inspect", args=[part.pk])):
        assert not re.search(r"488\.2\s-", client.get(url).text)


@pytest.mark.parametrize(("point", "words"), [("wall", "The wall is down to"), ("N2", "The wall at N2 is down to")])
def test_a_wall_is_placed_only_by_a_name_that_is_a_place(plant, point, words):
    plant.asset("V", type="pressure-wall", in_service=3000)
    plant.point("V", point, limit=6, initial=10)
    plant.read("V", {3: 5.5}, point)
    assert words in plant.assessed("V").reason


def test_no_help_text_speaks_of_null():
    for entry in loading.installed():
        for method in loading.load(entry).methods.values():
            schemas = json.dumps([method.inputs.model_json_schema(), method.outputs.model_json_schema()])
            assert not re.findall(r'"description": "[^"]*\bnull\b', schemas), method.id


def test_each_mtbf_of_a_machine_names_its_period(plant):
    machine = plant.asset("M", type="repairable-machine", in_service="2020-01-01")
    for year in (2021, 2023, 2025):
        plant.repair("M", f"{year}-06-01", f"{year}-06-02", kind="failure")
    plant.assess_stale()
    client = plant.client("viewer")
    assert "since it was new, its MTBF is" in client.get(machine.get_absolute_url()).text
    assert re.search(r"<h2>[^<]*, 1 Jan 2020 to ", client.get(reverse("asset-reliability", args=[machine.pk])).text)
