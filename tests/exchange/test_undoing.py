import pytest

from tests.exchange.files import held
from wearline.exchange.imports.undoing import undo_import
from wearline.exchange.models import Import
from wearline.inspections.models import Reading


def reading(value):
    return f"asset,point,date,value\nP-1,wall,2025-01-01,{value}\n"


def values():
    return list(Reading.objects.live().values_list("value", flat=True))


def test_everything_that_it_replaced_holds_again(samples, load):
    before, answers = held(), samples.as_of("2026-10-01")
    load(
        "asset,point,date,value\nTK-7-SHELL,north,2015-06-01,9\nTK-7-SHELL,north,2016-06-01,8.9\n",
        "asset,meter,date,value\nCR-1,h,2025-02-01,400\n",
        "asset,kind,start,action\nPU-4,failure,2025-12-31T20:00,replace\n",
        "asset,point,limit,warning_level\nCR-1-LINER,thickness,40,50\n",
        "tag,name,parent,model,retired,states,Area\nCR-1-LINER,Other,CR-2,MN22,2026-09-01,2026-02-01 standby,West\n",
    )
    assert samples.as_of("2026-10-01") != answers
    stored = Reading.objects.count()
    assert undo_import(Import.objects.first(), None) == 5
    assert held() == before
    assert samples.as_of("2026-10-01") == answers
    assert Reading.objects.count() == stored


@pytest.mark.parametrize(("order", "expected"), [((1, 0), [8, 9]), ((0, 1), [7, 9])])
def test_two_imports_can_be_undone_in_either_order(plant, load, order, expected):
    plant.part("P-1")
    plant.read("P-1", {"2025-01-01": 9})
    load(reading(8))
    load(reading(7))
    batches = list(Import.objects.order_by("pk"))
    for number, value in zip(order, expected, strict=True):
        undo_import(batches[number], None)
        assert values() == [value]


def test_later_corrections_stay_and_undoing_twice_does_nothing(plant, load):
    plant.part("P-1")
    plant.read("P-1", {"2025-01-01": 9})
    load(reading(8), "asset,point,limit\nP-1,wall,5\n")
    plant.read("P-1", {"2025-01-01": 8.5})
    plant.point("P-1", "wall", limit=4)
    before, batch = held(), Import.objects.get()
    assert [undo_import(batch, None), undo_import(batch, None)] == [0, 0]
    assert held() == before


def test_the_part_is_reassessed(plant, load):
    plant.part("P-1")
    load(reading(5))
    assert plant.assessed("P-1").status == "at-limit"
    undo_import(Import.objects.get(), None)
    assert plant.assessed("P-1").status == "unknown"
