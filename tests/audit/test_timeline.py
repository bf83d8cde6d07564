from tests.support.plant import when
from wearline.inspections.readings import ReadingRow, record_readings


def test_a_changed_limit_is_in_the_timeline_with_who_and_why_and_reassesses_the_part(plant):
    machine = plant.asset("M")
    part, client = plant.worn_part("P", 2000, parent="M"), plant.client("engineer")
    assert plant.assessed("P").status == "ok"
    client.post(
        f"/points/{part.points.get().pk}/", {"limit": "9", "as_new": "10", "shape": "auto", "reason": "Re-rated"}
    )
    assert plant.assessed("P").status == "at-limit"
    for asset in (part, machine):
        page = client.get(f"/assets/{asset.pk}/timeline/").text
        assert all(
            words in page for words in ("wall: limit changed from 6.0 to 9.0", "engineer, through a form", "Re-rated")
        )


def test_a_bulk_change_shows_only_this_assets_share_and_what_it_superseded(plant):
    part = plant.part("P")
    plant.part("Q")
    plant.read("P", {1: 7.77})
    plant.write(record_readings, *(ReadingRow(tag, "wall", when(day), 9.0) for tag in "PQ" for day in range(1, 21)))
    page = plant.client("viewer").get(f"/assets/{part.pk}/timeline/").text
    assert "and 14 more like these" in page
    assert "<s>Reading of 7.77 mm" in page


def test_older_changes_are_paged(plant):
    part, client = plant.part("P"), plant.client("viewer")
    for day in range(35):
        plant.read("P", {day: 9.0})
    first = client.get(f"/assets/{part.pk}/timeline/")
    rest = client.get(f"/assets/{part.pk}/timeline/", {"before": first.context["older"]})
    assert (len(first.context["changes"]), len(rest.context["changes"]), "Created" in rest.text) == (30, 7, True)
