from datetime import timedelta

import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone


def test_an_empty_plant_says_what_to_do_next(plant):
    assert "Load a spreadsheet" in plant.client("engineer").get("/").text
    assert "An engineer adds" in plant.client("viewer").get("/assets/").text


def test_today_lists_what_needs_a_person_and_draws_the_wear_line_in_order(plant):
    plant.asset("S")
    for tag, days_left in {"SOUND": 2000, "WORN": -30, "SOON": 20, "LATER": 250}.items():
        plant.worn_part(tag, days_left, parent="S")
    plant.part("UNSEEN", parent="S")
    plant.assess_stale()
    shown = plant.client("manager").get("/").context
    assert list(shown["counts"].values()) == [1, 1, 1, 1, 1]
    assert [one.asset.tag for one in shown["alarms"]["rows"]] == ["WORN", "SOON"]
    assert [row.assessment.asset.tag for row in shown["line"].rows] == ["WORN", "SOON", "LATER", "SOUND"]


def test_search_ignores_letter_case_in_any_alphabet(plant):
    plant.asset("Н-1", name="Насос Большой")
    plant.asset("P-2", name="Pump")
    assert [one.tag for one in plant.client("viewer").get("/assets/", {"q": "большой НАСОС"}).context["page"]] == [
        "Н-1"
    ]


def test_the_part_page_says_when_it_waits_and_when_the_worker_has_stalled(plant):
    url, client = plant.worn_part("P", 250).get_absolute_url(), plant.client("viewer")
    plant.assess_stale()
    fresh = client.get(url)
    assert "Reaches 6 mm between" in fresh.text
    poll = {"data": {"v": fresh.context["freshness"].version}, "headers": {"HX-Request": "true"}}
    assert client.get(url, **poll).status_code == 204
    plant.read("P", {0: 5.0})
    waiting = client.get(url, **poll).text
    assert ("Waiting to be reassessed" in waiting, "Reaches 6 mm" in waiting, "stalled" in waiting) == (
        True,
        True,
        False,
    )
    with time_machine.travel(timezone.now() + timedelta(minutes=3)):
        assert "The worker has stalled" in client.get("/").text


@pytest.mark.parametrize("path", ["/", "/assets/?status=plan", "/tag/S", "/tag/P0"])
def test_a_pages_queries_do_not_grow_with_the_plant(plant, path):
    plant.asset("S")
    client, counts = plant.client("admin"), []
    for numbers in (range(1), range(1, 5)):
        for number in numbers:
            plant.worn_part(f"P{number}", 250, parent="S")
        plant.assess_stale()
        with CaptureQueriesContext(connection) as queries:
            client.get(path, follow=True)
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_breadcrumbs_give_tags_with_names(plant):
    plant.asset("S", name="Works")
    plant.asset("PU-1", name="Pump", parent="S")
    page = plant.client("viewer").get(plant.part("PU-1-RING", parent="PU-1").get_absolute_url()).text
    assert ">S · Works</a> / " in page
    assert ">PU-1 · Pump</a></nav>" in page


def test_a_meter_read_today_shows_its_reading_and_an_older_one_an_estimate(plant):
    url = f"/assets/{plant.asset('M', in_service=1000).pk}/meters/"
    client = plant.client("viewer")
    plant.meter("M", {100: 10_800})
    assert "<b>About 12,0" in client.get(url).text
    plant.meter("M", {0: 12_000})
    assert "<b>12,000 h</b>" in client.get(url).text
