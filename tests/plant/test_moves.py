"""A part's past belongs to the part: a move has a date, and setting a wrong parent right is no move."""

import pytest

from tests.support.forms import Tab
from tests.support.plant import when
from wearline.assessments.models import StoredLife
from wearline.plant.assets import AssetRow, save_assets, set_state
from wearline.plant.changes.writing import changing
from wearline.plant.models import Asset, Change, Position
from wearline.plant.positions import void_positions
from wearline.reliability.indicators import indicator_rows
from wearline.reliability.periods import Period

DAY = "2026-10-01"


@pytest.fixture
def liner(plant):
    """Its machine was replaced in January 2025; the other machine never was, and a third lately."""
    plant.asset("SITE")
    for tag in ("M2", "M3", "M4"):
        plant.asset(tag, parent="SITE", in_service="2022-01-01")
    part = plant.part("LINER", parent="M2", in_service="2022-01-01")
    plant.repair("M2", "2025-01-01", action="replace")
    plant.repair("M4", "2026-06-01", action="replace")
    plant.read("LINER", {"2023-01-01": 9, "2024-06-01": 7, "2025-06-01": 9.4, "2026-01-01": 8.5, "2026-05-01": 8.0})
    return part


@pytest.fixture
def bearing(plant):
    """It runs 10 h a day in SLOW, which was read on the day of the move; FAST runs 20 h a day."""
    plant.asset("SITE")
    for tag, hours in (("SLOW", 10), ("FAST", 20)):
        plant.asset(tag, parent="SITE", in_service=1100)
        plant.meter(tag, {103: 997 * hours, 0: 1100 * hours})
    plant.asset("STORES", parent="SITE")
    duty = {"kind": "ball", "dynamic_rating_n": 55_300.0, "equivalent_load_n": 2000.0, "speed_rpm": 700.0}
    return plant.asset("B", duty, type="rolling-bearing", parent="SLOW", in_service=1100)


def parent_of(tag):
    return str(Asset.objects.get(tag=tag).parent)


@pytest.mark.parametrize("machine", ["M3", "M4"])
def test_a_moved_part_keeps_its_age_and_dates(plant, liner, machine):
    before = plant.as_of(DAY)
    plant.asset("LINER", parent=machine, since="2026-09-01")
    assert (parent_of("LINER"), plant.as_of(DAY)) == (machine, before)
    assert before["LINER"]["age"] == pytest.approx(638 / 365.25)


def test_a_wrong_parent_set_right_is_as_if_it_had_always_been_so(plant, liner):
    before = plant.as_of(DAY)
    outcome = plant.write(save_assets, AssetRow("LINER", {"parent": "M3"}))
    assert "there all along" in outcome.warnings[0].message
    assert plant.as_of(DAY)["LINER"]["age"] == pytest.approx(1734 / 365.25)
    plant.asset("LINER", parent="M2")
    assert plant.as_of(DAY) == before


@pytest.mark.parametrize(("replaced", "days"), [("M2", 638), ("M3", 10)])
def test_only_the_machine_that_it_is_in_renews_it(plant, liner, replaced, days):
    plant.asset("LINER", parent="M3", since="2026-09-01")
    plant.repair(replaced, "2026-09-21", action="replace")
    assert plant.as_of(DAY)["LINER"]["age"] == pytest.approx(days / 365.25)


@pytest.mark.parametrize("replaced", ["M2", "M3"])
def test_a_part_moved_on_the_day_of_a_machines_replacement_is_not_new(plant, liner, replaced):
    plant.repair(replaced, "2026-09-01T08:00", "2026-09-01T16:00", action="replace")
    plant.asset("LINER", parent="M3", since="2026-09-01")
    assert plant.as_of(DAY)["LINER"]["age"] == pytest.approx(638 / 365.25)


def test_a_record_of_its_former_machine_entered_later_reaches_it(plant, liner):
    plant.asset("LINER", parent="M3", since="2026-09-01")
    started = plant.assessed("LINER").life_started
    plant.repair("M2", "2026-07-01", action="replace")
    assert (started.year, plant.assessed("LINER").life_started.date()) == (2025, when("2026-07-01"))


def test_a_part_saved_from_a_retired_machine_is_in_service(plant, liner):
    plant.asset("M2", retired="2026-08-01")
    plant.asset("LINER", parent="M3", since="2026-09-01")
    assert [list(plant.as_of(day)) for day in ("2026-08-15", DAY)] == [[], ["LINER"]]


@pytest.mark.parametrize("moved", ["B", "HOUSING"])
def test_its_hours_go_on_at_the_new_machines_pace(plant, bearing, moved):
    plant.asset("HOUSING", parent="SLOW")
    plant.asset("B", parent="HOUSING")
    plant.asset(moved, parent="FAST", since=103)
    assert [plant.as_of(back)["B"]["age"] for back in (103, 0)] == pytest.approx([9970, 9970 + 103 * 20], abs=1)
    stored = plant.assessed("B")
    assert stored.age_per_year == pytest.approx(20 * 365.25, rel=1e-3)
    assert (stored.due_date - when(0)).days == pytest.approx((stored.planning_age - stored.age) / 20, abs=2)


def test_time_in_a_place_with_no_meter_is_a_doubt_unless_it_was_mothballed(plant, bearing):
    plant.asset("B", parent="STORES", since=103)
    plant.asset("B", parent="FAST", since=50)
    row = plant.as_of(0)["B"]
    assert (row["status"], "no h meter" in row["warnings"][0]) == ("unknown", True)
    with changing(None, Change.Source.COMMAND) as change:
        set_state(change, Asset.objects.get(tag="STORES"), "mothballed", when(2000))
    row = plant.as_of(0)["B"]
    assert (row["status"], row["age"]) == ("ok", pytest.approx(9970 + 50 * 20, abs=2))


def test_a_failure_stays_with_the_machine_that_it_stopped(plant, bearing):
    plant.repair("B", 200, 200, kind="failure")
    plant.asset("B", parent="FAST", since=103)
    rows = {row["asset"]: row for row in indicator_rows(None, Asset.objects.all(), Period.of_days(when(203), when(3)))}
    assert [rows[tag]["failures"] for tag in ("SLOW", "FAST", "B")] == [1, 0, 1]
    assert rows["B"]["operating_h"] == pytest.approx(100 * 10 + 100 * 20, abs=2)


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
def test_moves_may_be_entered_and_voided_in_any_order(plant, liner, order):
    before, moves = plant.as_of(DAY), [("M3", "2026-03-01"), ("M4", "2026-08-01")]
    for place in order:
        plant.asset("LINER", parent=moves[place][0], since=moves[place][1])
    assert (parent_of("LINER"), plant.as_of(DAY)) == ("M4", before)
    made = list(Position.objects.order_by("change").values_list("change", flat=True).distinct())
    for pk, parent in zip(made, (moves[order[1]][0], "M2"), strict=True):
        with changing(None, Change.Source.COMMAND) as change:
            void_positions(change, Position.objects.filter(change=pk))
        assert parent_of("LINER") == parent
    assert (Position.objects.live().count(), plant.as_of(DAY)) == (0, before)


def test_an_export_carries_the_moves(plant, liner, round_trip):
    plant.asset("LINER", model="X", since="2026-02-01")
    plant.asset("LINER", parent="M4", since="2026-08-01T14:30")
    plant.asset("M4", parent="", since="2026-09-01")
    before = [plant.as_of(day) for day in ("2026-07-01", DAY)]
    with round_trip() as again:
        assert not any(count.superseded or count.added for count in again.counts.values())
        assert (parent_of("LINER"), [plant.as_of(day) for day in ("2026-07-01", DAY)]) == ("M4", before)


def test_the_form_asks_which_is_meant_and_a_move_can_be_redated_or_voided(plant, liner):
    client = plant.client("engineer", "SITE")
    given = {"tag": "LINER", "type": "wearing-part", "in_service": "2022-01-01", "parent": "M4"}
    assert "Say whether it was moved" in client.post(f"/assets/{liner.pk}/edit/", given).text
    given |= {"placing": "move", "moved_on": "2026-05-20"}
    assert "in the future" in client.post(f"/assets/{liner.pk}/edit/", given | {"moved_on": "2099-01-01"}).text
    assert "Moved there on 20 May 2026" in client.post(f"/assets/{liner.pk}/edit/", given, follow=True).text
    ages = [plant.as_of(DAY)["LINER"]["age"] * 365.25]
    for more in ({}, {"void": "yes"}):
        move = Position.objects.live().exclude(since=None).get()
        client.post(f"/moves/{move.pk}/", {"date": "2026-06-20", "reason": "Wrong", **more})
        ages.append(plant.as_of(DAY)["LINER"]["age"] * 365.25)
    assert (ages, parent_of("LINER")) == (pytest.approx([122, 638, 638]), "M2")


def test_a_life_keeps_its_id_through_a_move_and_a_correction_and_the_table_can_be_rebuilt(plant, liner):
    life = plant.assessed("LINER").life_id
    plant.asset("LINER", parent="M3", since="2026-09-01")
    plant.repair("M2", "2025-01-01", "2025-01-03", action="replace")
    assert plant.assessed("LINER").life_id == life
    stored = list(StoredLife.objects.order_by("start").values())
    assert [(row["ended"], row["start"].date()) for row in stored] == [
        ("suspension", when("2022-01-01")),
        ("", when("2025-01-03")),
    ]
    StoredLife.objects.all().delete()
    plant.reassess()
    assert list(StoredLife.objects.order_by("start").values()) == stored


@pytest.mark.parametrize(("second_date", "is_told"), [("2026-03-01", True), ("2026-08-01", False)])
def test_the_second_person_to_record_a_move_is_told_that_their_date_is_not_stored(plant, liner, second_date, is_told):
    client = plant.client("engineer", "SITE")
    first, second = (Tab(client, f"/assets/{liner.pk}/edit/") for _tab in range(2))
    assert first.save(parent="M3", placing="move", moved_on="2026-08-01")
    assert second.save(parent="M3", placing="move", moved_on=second_date)
    assert ("no move on" in second.text) == is_told
    assert "Moved there on 1 Aug 2026" in second.text


def test_the_timeline_does_not_name_a_former_machine_on_another_site(plant, liner):
    plant.asset("NORTH")
    plant.asset("M2", tag="SOUTH-MILL")
    plant.asset("LINER", parent="NORTH", since="2026-09-01")
    plant.asset("SOUTH-MILL", tag="RENAMED")
    url = f"/assets/{liner.pk}/timeline/"
    page = plant.client("viewer", "NORTH").get(url).text
    assert ("SOUTH-MILL" in page, "Another site" in page) == (False, True)
    assert "SOUTH-MILL" in plant.client("viewer", "NORTH", "SITE").get(url).text
