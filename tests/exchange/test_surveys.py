"""Sheets of readings as inspectors, loggers and laboratories lay them out."""

import io
import re
import zipfile
from datetime import UTC, date, datetime, timedelta

import pytest
import xlsxwriter

from tests.exchange.files import as_xlsx
from tests.exchange.sheets import asked, log, readings, sheet
from tests.support.forms import Tab
from wearline.exchange.imports.undoing import undo_import
from wearline.exchange.models import Import
from wearline.inspections.models import Point, Reading
from wearline.plant.models import Asset, MeterReading

NEW = {"parent": "SITE"}
WALL = [10, 9.5, 9, 8.5]
MARCH = [date(year, 3, 1) for year in range(2022, 2026)]


def days():
    return [one.when for one in Reading.objects.order_by("point", "at")]


def test_walls_under_their_minimum_are_at_their_limit(load, plant):
    load(sheet("surveys/below-minimum.csv"), given=NEW)
    assert [plant.assessed(tag).status for tag in ("D1", "D2", "D3")] == ["at-limit"] * 3


@pytest.mark.parametrize(
    ("heading", "direction"), [("Maximum allowed", "up"), ("Min. allowable (mm)", "down"), ("Max", "up")]
)
def test_the_heading_of_a_limit_tells_the_direction(load, heading, direction):
    load(f"Tag,Point,Date,Value,{heading}\nA,1,2025-01-01,7,5\nA,1,2025-02-01,7,5\n", given=NEW)
    assert Point.objects.values_list("limit", "direction").get() == (5, direction)


def test_of_a_lower_and_an_upper_limit_neither_is_guessed(load):
    text = "Tag,Point,Date,Value (%),Lower limit,Upper limit\nA,1,2025-01-01,8,0,7\n"
    assert len(load.refused(text, given=NEW).open_questions) == 2
    load(text, given=NEW, headings={"Upper limit": "limit"})
    assert Point.objects.values_list("limit", "direction", "unit").get() == (7, "up", "%")


def test_a_workbooks_list_of_revisions_is_left_out(load, plant):
    plant.part("P")
    book = {"Revisions": [["Rev", "Date", "Description"], ["A", "2025-01-01", "First"]]}
    load(as_xlsx(book | {"Walls": [["asset", "date", "value"], ["P", "2025-01-01", 9]]}))
    assert readings("value") == [9]


def test_the_least_of_a_loggers_values_is_no_limit(load, plant):
    plant.part("P")
    load("Tag,Point,Date,Value,Min\nP,wall,2025-01-01,9,8\nP,wall,2025-02-01,9,7\n")
    assert Point.objects.get().limit == 6


def test_a_direction_that_nothing_tells_is_asked_and_the_part_stays_unknown(load, plant):
    text = "Tag,Point,Date,Value,Limit\nA,1,2025-01-01,4,5\n"
    (question,) = load(text, given=NEW).questions
    assert (question.text, plant.assessed("A").status) == (
        "Is “1” of A finished below or above its limit of 5?",
        "unknown",
    )
    load(text, given={"direction": "down"})
    load(text.replace("A,", "B,"), given=NEW, direction="down")
    assert [plant.assessed(tag).status for tag in "AB"] == ["at-limit"] * 2


def test_a_column_of_units_under_a_strange_heading_is_asked_about(load, plant):
    plant.part("P")
    assert asked(load.refused("asset,point,date,value,Einheit\nP,wall,2025-01-01,0.3,in\n")) == [
        '--column "Einheit=unit|ignore"'
    ]


def test_t_min_is_not_in_minutes(load):
    load(sheet("surveys/t-min.csv"), given=NEW)
    assert Point.objects.values_list("unit", "limit").get() == ("mm", 5)


def test_a_wrong_unit_is_put_right_by_sheet_and_taken_back(load, plant):
    plant.part("P")
    plant.point("P", "gap", "min", limit=5, initial=10)
    plant.read("P", {"2025-01-01": 9}, "gap")
    text = "asset,point,unit,limit\nP,gap,mm,5\n"
    assert asked(load.refused(text)) == ["--limits sheet|stored"]
    assert load(text, limits="sheet").overwrites.lines() == ["P, gap: unit “min” becomes “mm”."]
    assert readings("value", "point__unit", "point__limit") == [(9, "mm", 5)]
    undo_import(Import.objects.get(), None)
    assert readings("value", "point__unit", "point__limit") == [(9, "min", 5)]


def test_a_wrong_unit_is_put_right_on_the_points_page(plant):
    plant.part("P")
    plant.read("P", {"2025-01-01": 9})
    tab = Tab(plant.client("engineer"), f"/points/{Point.objects.get().pk}/")
    assert not tab.save(unit="in")
    assert tab.save(unit="in", unit_was_wrong="on")
    assert readings("value", "point__unit", "point__limit") == [(9, "in", 6)]


@pytest.mark.parametrize(
    ("name", "tag", "points", "dates"),
    [
        ("month-headings", "A1", 1, MARCH),
        ("year-headings", "A2", 1, [day.replace(month=1) for day in MARCH]),
        ("date-beside-dates", "A12", 1, MARCH),
        ("tag-given-once", "A6", 3, MARCH),
        ("tag-in-title", "TK-55", 2, MARCH),
    ],
)
def test_surveys_with_dates_across(load, name, tag, points, dates):
    load(sheet(f"surveys/{name}.xlsx"), given=NEW | {"limit": "5"})
    assert (readings("value"), days()) == (WALL * points, dates * points)
    assert set(Asset.objects.values_list("tag", flat=True)) == {"SITE", tag}


def test_a_row_of_minima_is_no_part(load):
    load(sheet("surveys/summary-row.xlsx"), given=NEW)
    assert readings("point__asset__tag", "value") == [("A5", one) for one in WALL]


def test_a_title_does_not_name_the_asset_of_a_second_table(load):
    table = "Equipment: {}\nCML,2022-03-01,2023-03-01\n{},10,9\n"
    assert "asset" in load.problems(table.format("A", 1) + table.format("B", 2), given=NEW | {"limit": "5"})[0][3]


def test_marked_cells_keep_their_marks(load):
    load(sheet("surveys/marked-cells.xlsx"), given=NEW)
    assert readings("value", "note")[4:] == [(10, ""), (9.5, "(9.5*)"), (9, "(<9)")]


def test_what_a_laboratory_and_a_logger_write_for_no_number(load, yard):
    load(log("nan-and-below-limit"))
    assert readings("point__name", "value") == [("velocity", 2.2), ("temp", 70), ("iron", 1)]


def test_of_two_meter_readings_in_a_day_the_higher_stands(load, yard):
    assert "higher reading" in load(log("two-meter-readings-one-day")).warnings.lines()[0]
    assert MeterReading.objects.get().value == 1252


@pytest.mark.parametrize("order", [1, -1])
def test_the_hour_that_comes_twice(load, yard, order):
    headings, *rows = log("clocks-go-back").decode().replace("2026-10-25", "2025-10-26").splitlines()
    text = "\n".join([headings, *rows[::order]])
    load(text)
    first = datetime(2025, 10, 25, 23, 30, tzinfo=UTC)
    assert readings("at", "value") == [(first + timedelta(minutes=30 * n), (21 + n) / 10) for n in range(6)]
    assert load(text).counts["readings"].unchanged == 6


def test_a_logger_that_writes_the_hour_that_never_was(load, yard):
    clocks = ["01:30", "02:00", "02:30", "03:00", "03:30"]
    text = "asset,point,date,value\n" + "".join(
        f"MX-1-BRG,temp,2026-03-29 {at},{50 + n}\n" for n, at in enumerate(clocks)
    )
    load(text)
    assert readings("value") == [50, 51, 52, 53, 54]
    assert load(text).counts["readings"].unchanged == 5


def test_a_heading_may_say_that_its_times_are_utc(load, yard):
    load("asset,Timestamp (UTC),temp\nMX-1-BRG,2026-02-02 08:00,51\n")
    assert readings("at") == [datetime(2026, 2, 2, 8, tzinfo=UTC)]


def written(value, style=None, head=("asset", "point", "date", "value"), name="wall"):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        page = book.add_worksheet()
        page.write_row(0, 0, head)
        page.write_row(1, 0, ["P", name, "2025-01-01"])
        page.write(1, 3, value, book.add_format({"num_format": style}) if style else None)
    return buffer.getvalue()


def test_a_formula_that_was_never_worked_out_is_no_zero(load, plant):
    plant.part("P")
    assert load.problems(written("=4+5"))[0][:3] == (2, "value", "#UNCALCULATED!")


@pytest.mark.parametrize(
    ("value", "style", "stored"), [(0.82, "0%", 82), (0.01125, "0.000%", 1.125), (82, '0" %"', 82)]
)
def test_a_per_cent_is_read_as_it_is_shown(load, plant, value, style, stored):
    plant.part("P")
    plant.point("P", "efficiency", "%", limit=0.5, initial=95)
    load(written(value, style, name="efficiency"))
    assert readings("value") == [stored]


def test_an_hour_meter_in_elapsed_hours(load, plant):
    plant.part("P")
    load(written(1245.5 / 24, "[h]:mm", ("asset", "meter", "date", "value"), "h"))
    assert MeterReading.objects.get().value == 1245.5


@pytest.mark.parametrize("keeps_places", [True, False])
def test_an_error_is_found_in_a_sheet_with_prefixed_tags(load, plant, keeps_places):
    plant.part("P")
    saved, out = as_xlsx({"a": [["asset", "date", "value"], ["P", "2025-01-01", "#DIV/0!"]]}), io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(saved)) as old, zipfile.ZipFile(out, "w") as new:
        for name in old.namelist():
            xml = old.read(name)
            if "worksheets/" in name:
                xml = re.sub(rb"<(/?)(\w)", rb"<\1x:\2", xml).replace(b"xmlns=", b"xmlns:x=")
                xml = xml if keeps_places else re.sub(rb' r="\w+"', b"", xml)
            new.writestr(name, xml)
    assert load.problems(out.getvalue())[0][:3] == (2, "value", "#DIV/0!")


def test_a_per_cent_for_a_parameter_is_its_fraction_and_nr_is_a_tag(load):
    load("tag,name,parent,type,param.joint_efficiency\nNR,North,,,\nV,Vessel,NR,pressure-wall,85%\n")
    vessel = Asset.objects.get(tag="V")
    assert (vessel.parent.tag, vessel.parameters) == ("NR", {"joint_efficiency": 0.85})
