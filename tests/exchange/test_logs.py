"""Logs of repairs as plants and their maintenance systems write them."""

from datetime import UTC, date, datetime, time, timedelta

import pytest

from tests.exchange.files import as_xlsx, held
from tests.exchange.sheets import asked, indicators, log, repairs
from tests.support.api import Caller
from tests.support.forms import Tab
from wearline.exchange.imports.undoing import undo_import
from wearline.exchange.models import Import
from wearline.repairs.models import Repair

pytestmark = pytest.mark.usefixtures("yard")

HOSE, LAMP = (
    f"asset,kind,start,end,failure_mode,cost\nMX-1,failure,2026-02-02,2026-02-02,{one}\n"
    for one in ("Hose burst,100", "Lamp out,20")
)


@pytest.mark.parametrize(
    ("name", "hours"),
    [
        ("breakdown-hours", [3.5, 6]),
        ("date-and-time-apart", [3.5, 3]),
        ("downtime-column", [3.5]),
        ("failures-only", [2]),
    ],
)
def test_failures_keep_their_lengths(load, name, hours):
    assert list(load(log(name)).counts) == ["repairs"]
    assert repairs("kind", "hours") == [("failure", one) for one in hours]


@pytest.mark.parametrize(
    ("headings", "cells", "start", "hours"),
    [
        ("start,start_time,end_time", "2026-02-02,22:00,01:30", "2026-02-02T22:00", 3.5),
        ("Date,From,To", "2026-02-02,9 pm,24:00", "2026-02-02T21:00", 3),
        ("Date,Start time,End time", "2026-02-02,2026-02-02 08:00,2026-02-03 09:00", "2026-02-02T08:00", 25),
        ("start,duration_h", "2026-02-02 08:00,3:30", "2026-02-02T08:00", 3.5),
        ("end,duration_h", "2026-02-02 08:00,10", "2026-02-01T22:00", 10),
        ("Date,Time,Downtime (min)", "2026-02-02,08:00,90", "2026-02-02T08:00", 1.5),
        ("Failure Date,DT_HRS", "2026-02-02 08:00,2", "2026-02-02T08:00", 2),
        ("Reported on,Time lost", "2026-02-02 08:00,1h 15m", "2026-02-02T08:00", 1.25),
        ("start,Duration (mm:ss)", "2026-02-02 08:00,4:30", "2026-02-02T08:00", 0.075),
        (
            "REPORTDATE,ACTSTART,ACTFINISH,Hours",
            "2026-02-01,2026-02-02 08:00,2026-02-02 09:00,4",
            "2026-02-02T08:00",
            1,
        ),
        ("start,end,Downtime (h)", "2026-02-02 08:00,2026-02-02 08:20,0.3", "2026-02-02T08:00", 1 / 3),
        ("start,start_time,end_time", "2026-03-29,01:00,04:00", "2026-03-29T01:00", 2),
        ("start,end", "2026-03-29 02:30,2026-03-29 03:15", "2026-03-29T03:00", 0.25),
        ("start,start_time,end_time", "2025-10-26,01:00,04:00", "2025-10-26T01:00", 4),
        ("start,start_time,end_time", "2025-10-26,02:45,02:15", "2025-10-26T02:45", 0.5),
        ("Date,Start,End", "2026-02-02,0800,9h30", "2026-02-02T08:00", 1.5),
        ("Date,Stop time,Start time", "2026-02-02,08:00,09:30", "2026-02-02T08:00", 1.5),
        ("Date,Start time,Stop time", "2026-02-02,08:00,09:30", "2026-02-02T08:00", 1.5),
        ("Date,Failure start,Repair end", "2026-02-02,2026-02-02 08:00,2026-02-02 09:30", "2026-02-02T08:00", 1.5),
        ("BSCSTARTDATE,DOWNTIMEHOURS", "46055.5,2", "2026-02-02T12:00", 2),
        ("start_ts,end_ts", "1770015600,1770019200000", "2026-02-02T08:00", 1),
        ("start,end,Duration", "2026-02-02 08:00,2026-02-02 09:30,90", "2026-02-02T08:00", 1.5),
        ("start,duration_h", "2025-10-26 01:00,3", "2025-10-26T01:00", 3),
    ],
)
def test_a_stop_is_told_from_whatever_times_it_has(load, headings, cells, start, hours):
    sheet = f"Machine ID,kind,{headings}\nMX-1,failure,{cells}\n"
    load(sheet)
    ((started, length),) = repairs("started", "hours")
    assert (started.replace(tzinfo=None), length) == (datetime.fromisoformat(start), pytest.approx(hours))
    assert load(sheet).counts["repairs"].unchanged == 1


def test_a_workbooks_clocks_and_elapsed_hours(load):
    rows = [
        ["Equipment", "Type", "Date", "Time", "Downtime"],
        ["MX-1", "CM", date(2026, 2, 2), time(8), timedelta(hours=26.5)],
    ]
    load(as_xlsx({"log": rows}))
    assert repairs("start", "hours") == [(datetime(2026, 2, 2, 7, tzinfo=UTC), 26.5)]


def test_a_duration_with_no_unit_is_asked_about(load):
    sheet = "asset,kind,date,Downtime\nMX-1,failure,2026-02-02,90\n"
    assert asked(load.refused(sheet)) == ["--set duration_unit=h|min|s|d"]
    load(sheet, given={"duration_unit": "min"})
    assert repairs("hours") == [1.5]


@pytest.mark.parametrize(
    ("rest", "cause"),
    [
        ("end,Downtime (h)\nMX-1,failure,2026-02-02 08:00,2026-02-04 08:00,2", "disagrees"),
        ("duration_h\nMX-1,failure,2026-02-02,-2", "not a length of time"),
        ("duration_h\nMX-1,failure,2026-02-02,1e14", "too long"),
        ("end_time\nMX-1,failure,2026-02-02,10:00", "none for the start"),
        ("duration_h\nMX-1,failure,9999-12-31,48", "in the future"),
    ],
)
def test_times_that_cannot_be_right_are_bad_rows(load, rest, cause):
    assert cause in load.problems(f"asset,kind,start,{rest}\n")[0][3]


def test_a_column_that_may_change_a_figure_is_asked_about_and_costs_add_up(load):
    sheet = "asset,kind,start,Labour cost,Parts cost,Shift\nMX-1,failure,2026-02-02,10.1,20.2,2\n"
    assert asked(load.refused(sheet)) == ['--column "Labour cost=cost|ignore"', '--column "Parts cost=cost|ignore"']
    load(sheet, headings={"Labour cost": "cost", "Parts cost": "cost"})
    assert list(map(float, repairs("cost"))) == [30.3]


def test_failures_of_unknown_length_count_for_the_mtbf_and_are_named(load):
    load(log("no-end"))
    row = indicators("MX-1", 2025)
    assert (row["failures"], row["mtbf_h"], row["mttr_h"]) == (3, 8760 / 3, None)
    assert "The failure of MX-1 on 2025-07-19 is of unknown length" in " ".join(row["warnings"])
    load("asset,kind,date,Downtime (h)\nMX-1,failure,2025-07-19,4\n")
    assert (repairs("hours"), indicators("MX-1", 2025)["mttr_h"]) == ([None, 4, None], 4)
    assert load(log("no-end")).counts["repairs"].unchanged == 3


def test_a_blank_end_is_still_down_only_if_the_asset_has_not_failed_since(load):
    load("asset,kind,start,end\nMX-1,failure,2025-03-04,\nMX-1,failure,2025-07-19,\n")
    load("Asset,Work type,Actual start,Actual finish\nBL-2,CM,2025-08-01,\n")
    assert [(unknown, end is None) for unknown, end in repairs("length_unknown", "end")] == [
        (True, False),
        (False, True),
        (True, False),
    ]


def test_hours_that_look_like_a_meters_are_asked_about(load):
    sheet = "Truck,Date,Type,Hours,Cost\nMX-1,2026-01-15,Breakdown,2040,10\n"
    assert asked(load.refused(sheet)) == ['--column "Hours=duration_h|ignore"']


def test_a_column_of_kinds_is_found_by_its_cells(load):
    load("M/C No.,Date,Category,Problem\nMX-1,2026-01-15,Breakdown,Jam\nMX-1,2026-01-16,PM,Oil\n")
    assert repairs("kind") == ["failure", "planned"]


@pytest.mark.parametrize(("component", "stored"), [("GEARBOX", ("MX-1", "GEARBOX")), ("MX-1-BRG", ("MX-1-BRG", ""))])
def test_a_component_is_the_asset_only_if_it_is_a_tag(load, component, stored):
    load(f"Turbine_ID,Component,Timestamp,kind\nMX-1,{component},2026-01-15 08:00,failure\n")
    assert [(asset.tag, mode) for asset, mode in repairs("asset", "failure_mode")] == [stored]


def test_jobs_that_differ_only_in_a_column_that_is_left_out_are_both_kept(load):
    sheet = "asset,kind,start,Module\n" + "".join(f"MX-1,planned,2026-01-15 06:00,{name}\n" for name in "ab")
    load(sheet)
    assert (repairs("note"), load(sheet).counts["repairs"].unchanged) == (["Module: a", "Module: b"], 2)


def test_a_time_that_may_be_a_clock_or_a_length_is_asked_about(load):
    sheet = "WORK_ORDER_NO,asset,kind,Date,Breakdown time\n1001,MX-1,failure,2026-01-15,2:30\n"
    assert asked(load.refused(sheet)) == ['--column "Breakdown time=duration_h|start_time|end_time|ignore"']
    load(sheet, headings={"Breakdown time": "duration_h"})
    assert repairs("number", "started", "hours") == [("1001", date(2026, 1, 15), 2.5)]


def test_credits(load):
    load(log("credits"))
    assert repairs("cost") == [-120, -45, 0]


def test_a_long_story_under_fault_goes_to_the_note(load):
    part_history = "It seized. " * 20 + "End"
    load(f"Equipment,Date,Fault,Action\nMX-1,2026-02-02,{part_history},Fitted a new one\n")
    ((mode, note, remedy, action),) = repairs("failure_mode", "note", "remedy", "action")
    assert (len(mode), note, remedy, action) == (100, part_history, "Fitted a new one", "repair")


def test_two_jobs_in_a_day_together_or_one_at_a_time(load):
    load(LAMP)
    load(HOSE)
    assert load(log("two-jobs-one-day")).counts["repairs"].unchanged == 2
    report = load(HOSE.replace("100", "110"))
    assert "cost “100.00” becomes “110.00”" in report.overwrites.lines()[0]
    load(LAMP.replace("Lamp out", "Lamp broken"))
    assert repairs("failure_mode", "cost") == [("Lamp broken", 20), ("Hose burst", 110)]
    assert "Several repairs" in load.problems("asset,kind,start,cost\nMX-1,failure,2026-02-02,5\n")[0][3]


@pytest.mark.parametrize(("answer", "notes"), [("another", ["Hose", "Lamp"]), ("correction", ["Lamp"])])
def test_where_nothing_tells_another_job_from_a_correction_it_is_asked(load, answer, notes):
    sheet = "asset,kind,date,note\nMX-1,failure,2026-02-02,{}\n"
    load(sheet.format("Hose"))
    assert asked(load.refused(sheet.format("Lamp"))) == ["--same-start another|correction"]
    load(sheet.format("Lamp"), same_start=answer)
    assert repairs("note") == notes


def test_rows_alike_count_twice_only_in_one_sheet_of_days(load):
    days = "asset,kind,date,note\n" + "MX-1,failure,2026-02-02,Tooth\n" * 2
    timed = "asset,kind,start,end\n" + "BL-2,failure,2026-02-02 08:00,2026-02-02 09:00\n" * 2
    assert vars(load(days, days, timed).counts["repairs"]) == {"added": 3, "superseded": 0, "unchanged": 3}
    assert load(days, timed).counts["repairs"].added == 0
    assert "other values" in load.problems(timed.replace("09:00", "10:00", 1))[0][3]


def test_a_number_follows_a_corrected_start_and_an_undo_brings_the_first_back(load):
    sheet = (
        "WO#,asset,kind,start,Description,cost\n7,MX-1,failure,2026-02-02,Hose,5\n8,MX-1,failure,2026-02-02,Hose,5\n"
    )
    load(sheet)
    before, jobs = held(), set(repairs("job"))
    report = load("number,asset,kind,start\n8,MX-1,planned,2026-02-03\n")
    assert (report.counts["repairs"].superseded, set(repairs("job"))) == (1, jobs)
    assert repairs("number", "kind", "note", "cost") == [("7", "failure", "Hose", 5), ("8", "planned", "Hose", 5)]
    undo_import(Import.objects.first(), None)
    assert held() == before
    load("number,asset,kind,start,note\n7,MX-1,failure,2026-06-02,Lamp\n")
    assert len(repairs("number")) == 3, "a number that has come round again is another job"
    assert asked(load.refused("number,asset,kind,start\n8,MX-1,planned,2026-06-03\n")) == [
        "--same-start another|correction"
    ]


def test_words_under_job_are_no_number(load):
    load("asset,kind,date,Job\nMX-1,planned,2026-01-05,Change 2 belts\n")
    load("asset,kind,date,Job\nMX-1,planned,2026-01-06,Change 2 belts\n")
    assert repairs("number", "note") == [("", "Change 2 belts")] * 2


def eventful(load):
    load(log("no-end"), log("two-jobs-one-day"), "asset,kind,date\n" + "BL-2,planned,2026-01-05\n" * 2)
    load(
        "number,asset,kind,start,duration_h,cost\nW1,BL-2,failure,2026-03-01,open,-5\nW2,BL-2,failure,2026-03-02,1:30,\n"
    )
    return repairs("asset_id", "kind", "started", "ended", "length_unknown", "number", "note", "cost")


def test_all_of_it_comes_back_from_an_export(load, round_trip):
    before = [one[1:] for one in eventful(load)]
    with round_trip() as again:
        assert again.counts["repairs"].unchanged == len(before) == 9
        assert repairs("kind", "started", "ended", "length_unknown", "number", "note", "cost") == before


def test_all_of_it_comes_back_through_the_api(load, plant):
    before, api = eventful(load), Caller(plant.person("engineer"))
    rows = [{name: value for name, value in one.items() if name != "id"} for one in api.items("repairs")]
    assert api.post("repairs", rows)["unchanged"] == 9
    Repair.objects.all().delete()
    assert api.post("repairs", rows)["added"] == 9
    assert repairs("asset_id", "kind", "started", "ended", "length_unknown", "number", "note", "cost") == before


def test_correcting_one_of_two_on_its_page_keeps_what_the_form_does_not_show(load, plant):
    load("number,asset,kind,date,cost\nW1,MX-1,failure,2026-02-02,-5\nW2,MX-1,failure,2026-02-02,9\n")
    tab = Tab(plant.client("engineer"), f"/repairs/{Repair.objects.get(number='W1').pk}/correct/")
    assert tab.save(note="Credit note", reason="Said more")
    assert "How long it was down is not known" in tab.text
    assert sorted(repairs("number", "length_unknown", "note")) == [("W1", True, "Credit note"), ("W2", True, "")]
