import re
from html import unescape

from django.utils.html import strip_tags

from tests.support.plant import when
from wearline.inspections.readings import ReadingRow, record_readings


def words_of(response):
    return " ".join(unescape(strip_tags(response.text)).split())


def test_a_changed_limit_is_in_the_timeline_with_who_and_why_and_reassesses_the_part(plant):
    machine = plant.asset("M")
    part, client = plant.worn_part("P", 2000, parent="M"), plant.client("engineer")
    assert plant.assessed("P").status == "ok"
    client.post(
        f"/points/{part.points.get().pk}/", {"limit": "9", "as_new": "10", "shape": "auto", "reason": "Re-rated"}
    )
    assert plant.assessed("P").status == "at-limit"
    for asset in (part, machine):
        page = words_of(client.get(f"/assets/{asset.pk}/timeline/"))
        assert re.search(r"· engineer (P )?wall: limit 6.0 → 9.0 Why: Re-rated", page)


def test_a_bulk_change_shows_only_this_assets_share_and_what_it_superseded(plant):
    part = plant.part("P")
    plant.part("Q")
    plant.read("P", {1: 7.77})
    plant.write(record_readings, *(ReadingRow(tag, "wall", when(day), 9.0) for tag in "PQ" for day in range(1, 21)))
    client, timeline = plant.client("viewer"), f"/assets/{part.pk}/timeline/"
    page = client.get(timeline).text
    assert "<s>wall 7.77 mm" in page
    link = unescape(re.search(r'href="([^"]+)">20 readings<', page)[1])
    assert words_of(client.get(timeline + link)).count("wall 9 mm") == 20


def test_a_change_opens_only_for_those_who_see_its_rows(plant):
    own, other = plant.part("P"), plant.part("Q")
    plant.read("Q", {1: 7.77})
    asked = {"change": other.points.get().readings.get().change_id, "kind": "reading"}
    assert "7.77" in plant.client("admin", "Q").get("/settings/audit/", asked).text
    outsider = plant.client("admin", "P")
    for url in ("/settings/audit/", f"/assets/{own.pk}/timeline/"):
        assert outsider.get(url, asked).status_code == 404
        assert outsider.get(url, asked | {"kind": "user"}).status_code == 404


def test_edits_of_one_thing_share_a_line_in_plain_words(plant):
    pump = plant.asset("P", name="Pump")
    plant.asset("P", name="Feed pump", serial="2026-13-45", in_service="2020-03-01")
    page = words_of(plant.client("viewer").get(f"/assets/{pump.pk}/timeline/"))
    line = re.search(r"The command line (.*?) \d\d:\d\d", page)[1]
    assert set(line.split(" · ")) == {"name Pump → Feed pump", "serial 2026-13-45", "in service 1 Mar 2020"}


def test_older_changes_are_paged(plant):
    part, client = plant.part("P"), plant.client("viewer")
    for day in range(35):
        plant.read("P", {day: 9.0})
    first = client.get(f"/assets/{part.pk}/timeline/")
    rest = client.get(f"/assets/{part.pk}/timeline/", {"before": first.context["older"]})
    assert (len(first.context["changes"]), len(rest.context["changes"]), "Created" in rest.text) == (30, 7, True)
