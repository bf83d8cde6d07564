"""Made-up sheets with the habits of SAP, of spreadsheets and of people who keep logs."""

from datetime import date
from decimal import Decimal

import pytest

from tests.exchange.files import as_xlsx
from tests.exchange.sheets import readings, repairs
from wearline.inspections.models import Point
from wearline.plant.models import Asset
from wearline.repairs.models import Spare
from wearline.work.models import WorkOrder

POINT = "asset,point,unit,limit,initial\nM-1,1,mm,8,13\n"


@pytest.fixture(autouse=True)
def _mill(load):
    load("tag,name,parent,type\nMILL,Mill,,\nM-1,Drum,MILL,wearing-part\n4711,Pump,MILL,\n007,Fan,MILL,\n")


@pytest.mark.parametrize(
    ("title", "mm"),
    [
        ("Equipment:,M-1,,Units:,inch", 12.7),
        ("Equipment: M-1,All readings in inches", 12.7),
        ("Equipment: M-1,Unit: C", 0.5),
        ("Equipment: M-1,Wall thickness (min)", 0.5),
    ],
)
def test_a_unit_above_the_table(load, title, mm):
    load(POINT, f"{title}\n\nTML,2024-05-01\n1,0.5\n")
    assert readings("value") == [pytest.approx(mm)]


def test_a_headings_unit_comes_before_the_titles(load):
    load(POINT, "Units: inch\n\nasset,point,date,Thickness (mm)\nM-1,1,2024-05-01,12\n")
    assert readings("value") == [12]


def test_a_unit_for_all_files_does_not_overrule_a_title(load):
    sheet = "Units: inch\n\nasset,point,date,value\nM-1,1,2024-05-01,0.5\n"
    assert "This is in inch" in load.problems(POINT, sheet, given={"unit": "mm"})[0][3]


@pytest.mark.parametrize("blank", ["", "00.00.0000"])
def test_midnight_beside_a_blank_date_is_no_end(load, blank):
    load(
        "Equipment;kind;Malfunct. start;Start time;Malfunct.end;End time\n"
        f"M-1;CM;15.02.2026;09:00:00;{blank};00:00:00\nM-1;CM;18.02.2026;22:00:00;19.02.2026;00:00:00\n"
    )
    assert repairs("hours") == [None, 2]


@pytest.mark.parametrize(
    ("headings", "clocks", "hours"),
    [
        ("From,To", ("8.30", "9.15"), 0.75),
        ("Beginn,Ende", ("22.45 Uhr", "1.00 Uhr"), 2.25),
        ("Start time,End time", (8.3, 9.15), 0.75),
        ("Start time,Stop time", ("7.30", "9.15"), 1.75),
        ("Start,End", ("7.30", "10"), 2.5),
        ("Time down,Time up", (930, 1000), 0.5),
    ],
)
def test_clocks_with_no_colon(load, headings, clocks, hours):
    load(as_xlsx({"log": [["Date", "Machine", "kind", *headings.split(",")], ["2026-03-02", "M-1", "CM", *clocks]]}))
    assert repairs("hours") == [hours]


@pytest.mark.parametrize("clocks", ["8.5,9.25", "8.15,9.75", "8.3,9.1", "2350,20"])
def test_clocks_that_may_be_other_numbers_are_refused(load, clocks):
    problems = load.problems(f"Date,Machine,kind,From,To\n2026-03-02,M-1,CM,{clocks}\n")
    assert problems[0][2] in clocks.split(",")
    assert "This is not a" in problems[0][3]


def test_hours_and_minutes_with_a_point(load):
    head = "asset,kind,start,Downtime (h.mm)\n"
    load(head + "M-1,CM,2026-01-05,1.3\nM-1,CM,2026-01-06,0.45\nM-1,CM,2026-01-07,120.15\n")
    assert repairs("hours") == [1.5, 0.75, 120.25]
    assert "not a length of time" in load.problems(head + "M-1,CM,2026-08-05,1.75\n")[0][3]


def test_tags_that_are_numbers(load):
    rows = enumerate(("4711.0", "000000000000004711", "7"), 1)
    sheet = "asset,kind,start\n" + "".join(f"{tag},PM,2026-01-0{day}\n" for day, tag in rows)
    report = load(sheet + "NO-SUCH,PM,2026-01-09\n", skip_bad_rows=True)
    assert [asset.tag for asset in repairs("asset")] == ["4711", "4711", "007"]
    assert sum("taken to be" in message for _place, message in report.warnings.in_order()) == 3
    load("tag,name,parent\n07,Other fan,MILL\n")
    assert load.problems("asset,kind,start\n7,PM,2026-02-01\n")[0][2] == "7"


def test_points_that_are_numbers(load):
    rows = enumerate(("1.0", "01", "2", "2.0", "2.1", "2.10"), 1)
    sheet = "asset,point,date,value,unit,limit\n" + "".join(f"M-1,{one},2026-01-0{day},12,mm,8\n" for day, one in rows)
    load(POINT, sheet, given={"parent": "MILL"})
    assert sorted(Point.objects.values_list("name", flat=True)) == ["1", "2", "2.1", "2.10"]


def test_a_price_for_a_hundred_and_a_lead_time_in_weeks(load):
    load("Material,Qty,Min,Moving price,Price unit,Lead time (weeks)\nBolt,1500,200,25.00,100,6\n")
    assert Spare.objects.values_list("minimum", "unit_cost", "lead_time_days").get() == (200, Decimal("0.25"), 42)


def test_a_list_of_equipment_from_sap(load):
    load("Equipment;Description;Superord. Equipment;Start-up date\n4712;Motor;4711;13.01.2015\n")
    assert Asset.objects.values_list("parent__tag", "in_service").get(tag="4712") == ("4711", date(2015, 1, 13))


def test_a_printed_list_with_its_starred_total(load):
    rule = "-" * 40
    load(
        f"{rule}\n|Order|Type|Equipment|Description|Bas. start|System status|Total act.costs|\n|{rule}|\n"
        f"|40002|CM|M-1|Coupling|13.03.2026|TECO|1.500,- €|\n|*    |  |   |  |  |  |1.500,00|\n{rule}\n"
    )
    assert repairs("cost") == [1500]


def test_a_description_beside_a_title_is_kept(load):
    load("ID,Title,Status,Description,Asset\n71,Oil leak,OPEN,At the gland,M-1\n")
    assert WorkOrder.objects.values_list("title", "details").get() == ("Oil leak", "At the gland")
