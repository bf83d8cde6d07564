import subprocess
import sys
from datetime import date
from importlib import import_module
from itertools import permutations

import pytest
from django.apps import apps
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from tests.exchange.files import held
from tests.release.store import FIXTURES
from wearline.assessments.models import RollUp
from wearline.exchange.imports.importing import import_files
from wearline.exchange.imports.undoing import undo_import
from wearline.exchange.models import Effect, Import
from wearline.exchange.reports import Choices, NewParts
from wearline.exchange.undo.wording import undoing_told
from wearline.inspections.models import Point, Reading
from wearline.inspections.readings import void_readings
from wearline.plant.changes.writing import changing
from wearline.plant.models import Asset, Change, Meter
from wearline.work.models import WorkOrder
from wearline.work.orders import request_work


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


def undo(*numbers, by=None):
    """The imports, counted from the first."""
    batches = list(Import.objects.order_by("pk"))
    for number in numbers:
        undo_import(batches[number], by)


def kept(number=0):
    told = undoing_told(Import.objects.order_by("pk")[number], None)
    return {(one.thing, one.field): one.reason for one in told["kept"]}


def tags():
    return set(Asset.objects.values_list("tag", flat=True))


STRAYS = (
    "tag,name,parent,type\nX-1,Stray,SITE,wearing-part\nX-2,Stray,X-1,wearing-part\n",
    "asset,point,unit,limit,initial\nTANK,south,mm,6,10\nX-1,wall,mm,6,10\nX-2,wall,mm,6,10\n",
    "asset,point,date,value\nX-1,wall,2025-01-01,5\nX-2,wall,2025-01-01,5\n",
    "asset,meter,date,value\nTANK,h,2025-01-01,100\n",
)


@pytest.fixture
def tank(plant):
    plant.asset("SITE")
    return plant.worn_part("TANK", 5000, parent="SITE")


def test_what_it_made_is_gone_with_its_orders_and_can_be_imported_again(plant, tank, load):
    client = plant.client("admin", "SITE")
    assert plant.assessed("TANK").status == "ok"
    before = held()
    load(*STRAYS)
    assert plant.assessed("TANK").status == "unknown"
    assert WorkOrder.objects.open().count() == 2
    undo(0)
    assert plant.assessed("TANK").status == "ok"
    assert (held(), tags(), kept()) == (before, {"SITE", "TANK"}, {})
    assert not WorkOrder.objects.exists()
    assert not Meter.objects.exists()
    assert RollUp.objects.get(asset__tag="SITE").at_limit == 0
    assert "X-1" not in client.get(reverse("today")).text
    assert "X-1" in client.get(reverse("audit")).text
    assert load(*STRAYS).counts["assets"].added == 2


def test_a_whole_plant_goes(samples):
    samples.assess_stale()
    undo(0)
    samples.assess_stale()
    assert not tags()


def test_what_has_gained_records_stays_and_is_listed_until_it_is_free(plant, tank, load):
    load(*STRAYS)
    plant.read("X-2", {"2025-02-01": 4})
    undo(0)
    assert kept() == {
        ("X-1", ""): "It now has: assets beneath it.",
        ("X-2", ""): "It now has: points that are in use.",
        ("X-2, wall", ""): "It now has: readings.",
    }
    assert plant.assessed("X-2").status == "at-limit"
    with changing(None, Change.Source.FORM) as change:
        void_readings(change, Reading.objects.filter(value=4))
    undo(0)
    assert (tags(), kept()) == ({"SITE", "TANK"}, {})


def test_a_request_keeps_its_asset(plant, tank, load):
    load(*STRAYS)
    with changing(None, Change.Source.FORM) as change:
        request_work(change, Asset.objects.get(tag="X-1"), "It leaks")
    undo(0)
    assert kept() == {("X-1", ""): "It now has: work orders."}


def test_it_goes_field_by_field(plant, load):
    plant.part("P-1", name="Liner", in_service="2020-01-01", model="A")
    load("tag,name,in_service,model,Area\nP-1,Wrong,2021-01-01,B,West\n", "asset,point,limit,initial\nP-1,wall,5,11\n")
    plant.asset("P-1", name="Mended")
    plant.point("P-1", "wall", limit=4)
    undo(0)
    part, point = Asset.objects.get(), Point.objects.get()
    assert (part.name, part.in_service, part.model, part.custom) == ("Mended", date(2020, 1, 1), "A", {})
    assert (point.limit, point.initial) == (4, 10)
    assert set(kept()) == {("P-1", "name"), ("P-1, wall", "limit")}


def test_an_earlier_value_that_no_longer_fits_is_kept_alone(plant, load):
    plant.part("P-1", name="Liner", in_service="2020-01-01")
    load("tag,name,in_service\nP-1,Wrong,2010-01-01\n")
    plant.read("P-1", {"2015-01-01": 9})
    undo(0)
    assert Asset.objects.values_list("name", "in_service").get() == ("Liner", date(2010, 1, 1))
    assert "records from before that day" in kept()["P-1", "in service"]


CHAIN = (
    (
        "tag,name,parent,type,horizons\nLINE,Line,SITE,,\nNEW,One,LINE,wearing-part,\nTANK,One,,,\nPLAIN,,,wearing-part,\n"
        'SITE,,,,"{""A"": [5, 50]}"\n',
        "asset,point,unit,limit\nNEW,wall,mm,3\nPLAIN,wall,mm,3\nTANK,wall,mm,5\n",
    ),
    (
        'tag,name,parent,horizons\nNEW,Two,SITE,\nTANK,Two,LINE,\nSITE,,,"{""A"": [6, 50]}"\n',
        "asset,point,date,value\nNEW,wall,2025-01-01,9\nPLAIN,wall,2025-01-01,9\n",
    ),
    ("tag,name\nTANK,One\n", "asset,point,limit\nNEW,wall,4\nTANK,wall,4\n"),
)


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_imports_that_build_on_each_other_are_undone_in_any_order(plant, tank, load, order):
    plant.asset("PLAIN", parent="SITE")
    before = held()
    for files in CHAIN:
        load(*files)
    undo(order[0])
    assert Asset.objects.get(tag="TANK").name == ("Two" if order[0] == 2 else "One")
    undo(*order[1:])
    assert held() == before
    assert not Effect.objects.exists()


def test_a_type_goes_back_with_its_parameters_and_points(plant, load):
    plant.asset("OIL", type="oil-system")
    plant.asset("SEAL", {"mean_life": 3}, type="ageing-part")
    plant.asset("PLAIN")

    def points():
        return sorted(Point.objects.values_list("asset", "name", "limit", "is_suggested"))

    before, point = (held(), points()), Point.objects.first().name
    load("tag,type\nSEAL,wearing-part\nPLAIN,oil-system\n", f"asset,point,date,value\nOIL,{point},2025-01-01,9\n")
    undo(0)
    assert (held(), points()) == before


def test_a_value_returns_though_the_imported_one_was_voided_meanwhile(plant, load):
    plant.part("P-1")
    plant.read("P-1", {"2025-01-01": 5})
    load(reading(8))
    with changing(None, Change.Source.FORM) as change:
        void_readings(change, Reading.objects.live())
    undo(0)
    assert plant.assessed("P-1").status == "at-limit"


def test_only_an_engineer_of_its_sites_undoes_it(plant, tank, load):
    plant.asset("OTHER")
    load(STRAYS[0])
    with pytest.raises(PermissionDenied):
        undo(0, by=plant.person("engineer", "OTHER"))
    undo(0, by=plant.person("engineer", "SITE"))
    assert tags() == {"SITE", "TANK", "OTHER"}


def test_a_move_and_a_wrong_parent_are_taken_back(plant, tank, load):
    plant.asset("M-2", parent="SITE")
    plant.repair("M-2", 500, 499, action="replace")
    plant.worn_part("LINER", 300, parent="M-2")
    before = held(), plant.as_of(0)
    load("tag,parent\nLINER,SITE\n")
    load("tag,name,parent,since\nM-3,New,SITE,\nLINER,,M-3,2026-01-01\n")
    undo(0, 1)
    assert (held(), plant.as_of(0)) == before


def test_the_audit_trail_of_earlier_imports_gives_their_effects(plant, tank, load):
    def effects():
        found = Effect.objects.exclude(kind="suggestions").order_by("change", "kind", "key")
        return list(found.values_list("change", "kind", "asset", "key", "before", "after"))

    plant.asset("PLAIN", parent="SITE")
    plant.asset("OIL", type="oil-system", parent="SITE")
    for files in (STRAYS, *CHAIN, [f"asset,point,date,value\nOIL,{Point.objects.last()},2025-01-01,9\n"]):
        load(*files)
    load("tag,retired,age_at_start,Area\nTANK,2030-01-01,1.5,West\n")
    plant.asset("TANK", name="By hand", retired=None)
    noted = effects()
    Effect.objects.all().delete()
    import_module("wearline.exchange.migrations.0003_effects_of_earlier_imports").note_effects(apps, None)
    assert effects() == noted


def test_an_import_made_by_the_first_release_can_be_undone(install):
    wearline = install()
    wearline.run("restore", FIXTURES / "releases" / "0.1.0" / "backup.zip")
    code = (
        "from wearline.config import boot; boot.start_django()\n"
        "from wearline.exchange.imports.undoing import Import, undo_import; undo_import(Import.objects.get(), None)"
    )
    subprocess.run([sys.executable, "-c", code], env=wearline.env, check=True)
    left = {line.split(",")[0] for line in wearline.run("export", "assets").stdout.splitlines()[1:]}
    assert left == {"NORTH", "PU-4"}, "one has an engineer and the other a photo"


def walls(limit):
    rows = [f"W-1,wall,{year}-01-01,{value},{limit}" for year, value in ((2023, 10), (2024, 8), (2025, 4.8))]
    return "\n".join(["asset,point,date,value,limit", *rows])


def test_a_limit_that_was_undone_does_not_linger(plant, tmp_path):
    def load(limit):
        (tmp_path / "walls.csv").write_text(walls(limit))
        new_parts = NewParts("SITE", {"": {"initial": 10}}, unit="mm")
        import_files([tmp_path / "walls.csv"], choices=Choices(new_parts=new_parts))

    load(0.5)
    undo(0)
    load(5)
    assert plant.assessed("W-1").status == "at-limit"


def test_a_stricter_limit_beside_readings_is_applied_and_an_easier_one_is_asked_about(plant, load):
    plant.part("W-1", limit=0.5)
    assert any("which was 0.5" in line for line in load(walls(5)).warnings.lines())
    assert plant.assessed("W-1").status == "at-limit"
    assert [question.topic for question in load.refused(walls(1)).open_questions] == ["limits"]
    load(walls(1), limits="stored")
    assert Point.objects.get().limit == 5
    load(walls(1), limits="sheet")
    assert Point.objects.get().limit == 1
