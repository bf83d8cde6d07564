"""Export, then import into an empty plant: the answers must be the same."""

import io

import openpyxl
import pytest
from django.db import transaction

from tests.exchange.files import held
from tests.exchange.samples import SAMPLES
from tests.support.plant import when
from wearline.exchange.exports import spreadsheets
from wearline.exchange.exports.exporting import EXPORTS, Scope
from wearline.exchange.imports.importing import import_files
from wearline.inspections.models import Point, Reading
from wearline.inspections.points import drop_point
from wearline.plant.assets import AssetRow, save_assets, set_horizon, set_state
from wearline.plant.changes.writing import changing
from wearline.plant.models import Asset, Change, MeterReading
from wearline.repairs.models import Repair

DAYS = ("2025-05-01", "2026-10-01")


def exported(form):
    files = []
    for kind, listing in EXPORTS.items():
        file = io.BytesIO()
        if form == "csv":
            spreadsheets.write_csv(file, *listing(Scope()), "utf-8")
        else:
            spreadsheets.write_xlsx(file, kind, *listing(Scope()))
        files.append(file.getvalue())
    return files


def eventful_plant(plant):
    import_files(SAMPLES)
    plant.asset("CR-1-LINER", model="MN22 mantle")
    plant.point("CR-1-LINER", "thickness", limit=35.125, initial=None, direction="down")
    wall = {"nominal_thickness_mm": 12.125, "minimum_thickness_mm": 6}
    plant.asset("V-1", wall, type="pressure-wall", parent="NORTH", in_service="2015-01-01", consequence="II")
    plant.asset("V-1", {"minimum_thickness_mm": 7, "nominal_thickness_mm": None}, since="2025-08-01T06:30")
    plant.read("V-1", {"2020-01-01": 11, "2024-01-01T00:00": 10.125}, Point.objects.get(asset__tag="V-1").name)
    belts = plant.asset("B-1", type="belt-set", parent="FN-3", in_service="2025-01-01")
    plant.read("B-1", {"2025-03-01": 1}, belts.points.first().name, note='=1+1, "quoted"\nand more', piece="-")
    plant.asset("UNREAD", type="vibration-point", parent="FN-3", name="@home")
    plant.meter("PU-4", {"2025-02-01": 99950, "2025-02-08": 30}, rollover=0)
    plant.meter("FN-3", {"2025-02-01": 1.125}, "starts", unit="k")
    plant.repair("TK-7-SHELL", "2024-07-01", action="restore", point="south", remedy="Weld")
    plant.write(save_assets, AssetRow("PU-4", custom={"Area": "+West", "type": "x", "Description": "y"}))
    with changing(None, Change.Source.COMMAND) as change:
        drop_point(change, Point.objects.get(name="west"))
        set_state(change, Asset.objects.get(tag="CR-2"), "mothballed", when("2026-08-01"))
        set_horizon(change, Asset.objects.get(tag="NORTH"), "", 200, 4000)


@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_an_eventful_plant_gives_the_same_answers(plant, load, form, settings):
    settings.TIME_ZONE = "Europe/Berlin"
    with transaction.atomic():
        eventful_plant(plant)
        files, records, answers = exported(form), held(), [plant.as_of(day) for day in DAYS]
        again = load(*files)
        assert [count.superseded for count in again.counts.values()] == [0] * len(EXPORTS)
        transaction.set_rollback(True)
    assert not Asset.objects.exists()
    load(*files)
    assert held() == records
    assert [plant.as_of(day) for day in DAYS] == answers


def test_since_appears_only_where_values_have_changed(samples):
    assert "since" not in EXPORTS["points"](Scope())[0]
    samples.point("CR-1-LINER", "thickness", limit=35)
    headings, rows = EXPORTS["points"](Scope())
    liner = [dict(zip(headings, row, strict=True)) for row in rows if row[0] == "CR-1-LINER"]
    assert [(row["limit"], row["since"]) for row in liner] == [(30, None), (35, when("2026-01-02"))]


def test_text_never_becomes_a_formula(monkeypatch):
    monkeypatch.setattr(spreadsheets, "SHEET_ROWS", 2)
    rows, text, book = [["=1+1"], ["{=A1}"], [-2.5]], io.BytesIO(), io.BytesIO()
    spreadsheets.write_csv(text, ["=head"], rows, "utf-8")
    spreadsheets.write_xlsx(book, "list", ["=head"], rows)
    assert text.getvalue().split() == [b"'=head", b"'=1+1", b"{=A1}", b"-2.5"]
    cells = [(cell.value, cell.data_type) for sheet in openpyxl.load_workbook(book) for (cell,) in sheet.rows]
    assert cells == [("=head", "s"), ("=1+1", "s"), ("{=A1}", "s"), ("=head", "s"), (-2.5, "n")]


@pytest.mark.parametrize("zone", ["America/Chicago", "Asia/Tokyo"])
def test_plain_dates_load_once_though_the_plant_s_zone_has_changed(plant, load, settings, zone):
    def sheets(wall):
        return (
            f"asset,point,date,value\nP-1,wall,2025-01-01,9.5\nP-1,wall,2025-01-02,{wall}\n",
            "asset,meter,date,value\nP-1,h,2025-01-01,400\n",
            "asset,kind,start,end\nP-1,planned,2025-02-01,2025-02-03\nP-1,failure,2025-03-01,\n",
        )

    plant.part("P-1")
    load(*sheets(9))
    before = held()
    settings.TIME_ZONE = zone
    load(*sheets(9))
    assert held() == before
    assert [model.objects.count() for model in (Reading, MeterReading, Repair)] == [2, 1, 2]
    load(*sheets(8))
    assert list(Reading.objects.live().order_by("at").values_list("value", flat=True)) == [9.5, 8]
