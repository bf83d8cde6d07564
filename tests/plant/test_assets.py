import pytest

from wearline.inspections.models import Point
from wearline.plant.assets import AssetRow, save_assets
from wearline.plant.changes.writing import Rejected
from wearline.plant.models import Asset, Change


def under(tag, parent, **values):
    return AssetRow(tag, {"parent": parent, **values})


def test_parents_may_come_after_their_children(plant):
    plant.write(save_assets, under("C", "B"), under("B", "A"), under("A", ""))
    leaf = Asset.objects.get(tag="C")
    assert [above.tag for above in leaf.ancestors()] == ["A", "B"]
    assert leaf.site.tag == "A"


def test_the_same_rows_again_change_nothing(plant):
    rows = [under("A", ""), under("B", "A", type="wearing-part", model="M")]
    plant.write(save_assets, *rows)
    outcome = plant.write(save_assets, *rows)
    assert (outcome.added, outcome.unchanged, outcome.superseded) == (0, 2, 0)


def test_a_move_takes_everything_beneath_to_the_new_site(plant):
    plant.write(save_assets, under("S1", ""), under("S2", ""), under("M", "S1"), under("P", "M"), under("Q", "P"))
    plant.asset("M", parent="S2")
    leaf = Asset.objects.get(tag="Q")
    assert ([above.tag for above in leaf.ancestors()], leaf.site.tag) == (["S2", "M", "P"], "S2")


def test_a_parent_and_its_child_may_swap_places_in_one_batch(plant):
    plant.write(save_assets, under("S", ""), under("A", "S"), under("B", "A"))
    plant.write(save_assets, under("A", "B"), under("B", "S"))
    assert [above.tag for above in Asset.objects.get(tag="A").ancestors()] == ["S", "B"]


@pytest.mark.parametrize(
    ("rows", "field", "words"),
    [
        ([under("X", "X")], "parent", "beneath itself"),
        ([under("X", "Y"), under("Y", "X")], "parent", "beneath itself"),
        ([under("SITE", "PUMP")], "parent", "beneath itself"),
        ([under("X", "NOWHERE")], "parent", "no asset “NOWHERE”"),
        ([under(f"L{n}", f"L{n - 1}" if n else "") for n in range(25)], "parent", "20 levels"),
        ([under("X", "", criticality="scraped")], "criticality", "low, medium, high"),
        ([under("X", "", type="widget")], "type", "wearing-part"),
        ([under("X", "", name="a\x00b")], "name", "cannot be stored"),
        ([under("X" * 101, "")], "tag", "100 characters"),
        ([under("X", "", name="one"), under("X", "", name="two")], "tag", "earlier row"),
        ([AssetRow("PUMP", {"tag": "SITE"})], "tag", "is taken"),
        ([AssetRow("PUMP", is_new=True)], "tag", "is taken"),
        ([AssetRow("X", {"type": "rolling-bearing"}, {"speed_rpm": -1.0})], "param.speed_rpm", "greater than"),
        ([AssetRow("X", {"type": "wearing-part"}, {"colour": "red"})], "param.colour", "not a known name"),
    ],
)
def test_a_bad_row_is_refused_with_its_cause_and_nothing_is_stored(plant, rows, field, words):
    plant.write(save_assets, under("SITE", ""), under("PUMP", "SITE"))
    with pytest.raises(Rejected) as refusal:
        plant.write(save_assets, under("GOOD", "SITE"), *rows)
    assert [words in fault.message for fault in refusal.value.faults if fault.field == field][:1] == [True]
    assert sorted(Asset.objects.values_list("tag", "parent__tag"), key=str) == [("PUMP", "SITE"), ("SITE", None)]
    assert Change.objects.count() == 1


def test_a_former_tag_still_finds_its_asset_and_stays_taken(plant):
    part = plant.part("OLD/1")
    plant.asset("OLD/1", tag="НОВЫЙ 1")
    plant.read("OLD/1", {1: 9.0})
    assert part.points.get().readings.count() == 1
    assert plant.client("viewer").get("/tag/OLD/1").url == part.get_absolute_url()
    with pytest.raises(Rejected, match="taken"):
        plant.write(save_assets, AssetRow("OLD/1", is_new=True))


def test_missing_nameplate_data_leave_the_part_unknown_and_say_what_is_needed(plant):
    plant.asset("B", type="rolling-bearing", in_service=100)
    plant.meter("B", {1: 1000})
    result = plant.assessed("B")
    assert result.status == "unknown"
    assert ("Speed" in result.reason, "speed_rpm" in result.warnings[0]) == (True, True)


def test_a_types_own_point_gives_way_to_those_that_the_engineer_names(plant):
    plant.asset("W", type="pressure-wall")
    assert [point.name for point in Point.objects.all()] == ["thickness"]
    plant.point("W", "north", limit=6.0)
    assert [point.name for point in Point.objects.all()] == ["north"]


@pytest.mark.parametrize(
    ("values", "rated"),
    [
        ({"consequence": "I"}, "high"),
        ({"consequence": "III"}, "low"),
        ({"consequence": "III", "duty": "on-demand"}, "medium"),
        ({"consequence": "I", "criticality": "low"}, "low"),
        ({}, ""),
    ],
)
def test_the_consequence_group_feeds_criticality(values, rated):
    assert Asset(**values).rated_criticality == rated


def test_an_engineer_writes_only_on_their_own_site(plant):
    plant.write(save_assets, under("A", ""), under("B", ""), under("A1", "A"), under("B1", "B"))
    engineer = plant.person("engineer", "A")
    plant.write(save_assets, under("A2", "A"), by=engineer)
    for row in (under("X", "B"), under("A1", "B"), under("B1", "A"), under("X", ""), under("A1", "")):
        with pytest.raises(Rejected):
            plant.write(save_assets, row, by=engineer)
