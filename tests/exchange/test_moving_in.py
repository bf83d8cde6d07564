"""PM schedules, work orders and spares from another system."""

import csv
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest
import time_machine
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from hypothesis import given
from hypothesis import strategies as st

from tests.exchange.files import as_xlsx, held, typed
from tests.support.plant import when
from wearline.exchange.imports.importing import import_files
from wearline.exchange.imports.undoing import undo_import
from wearline.exchange.models import Import
from wearline.exchange.parsing.intervals import read_interval
from wearline.exchange.undo.wording import undoing_told
from wearline.notices.models import Delivery, Webhook
from wearline.plant.changes.writing import changing
from wearline.plant.models import Asset, Change
from wearline.repairs import stock
from wearline.repairs.log import RepairRow
from wearline.repairs.models import Repair, Spare
from wearline.work import orders
from wearline.work.models import Plan, WorkOrder

FOLDER = Path(__file__).parents[2] / "fixtures" / "moving-in"
FILES = sorted(FOLDER.glob("*.csv"))


@pytest.fixture(autouse=True)
def _in_the_week_before_the_plans_fall_due():
    with time_machine.travel("2026-12-25 12:00 +0000"):
        yield


@pytest.fixture
def mill(plant):
    plant.asset("MILL")
    plant.asset("M-1", parent="MILL", name="Conveyor 1", in_service="2015-03-01")
    return plant


def rows_of(name):
    return list(csv.DictReader((FOLDER / name).read_text().splitlines()))


def added(report):
    return {kind: (count.added, count.superseded) for kind, count in report.counts.items()}


def undo(by=None):
    undo_import(Import.objects.filter(state="done").first(), by)


def test_the_files_load_as_they_are_once_and_can_be_undone(plant):
    Webhook.objects.create(url="http://127.0.0.1/never-sent", on_status=False, on_orders=True)
    assert added(import_files(FILES)) == {"assets": (21, 0), "spares": (30, 0), "plans": (20, 0), "orders": (60, 0)}
    closed = [row for row in rows_of("work-orders.csv") if row["Status"] == "CLOSE"]
    repairs = Repair.objects.live()
    assert sorted((one.number, one.kind, one.hours, one.cost) for one in repairs) == [
        (row["Work Order"], "planned" if row["Work Type"] == "PM" else "failure", 4, Decimal(row["Total Cost"]))
        for row in closed
    ]
    assert all(order.repair.number == order.outside_number for order in WorkOrder.objects.filter(status="done"))
    backlog = WorkOrder.objects.open().filter(origin="request")
    assert {(one.status, one.crew, one.labour_hours) for one in backlog} == {("planned", "fitter 1", 4)}
    assert set(Plan.objects.with_due().values_list("every", "unit", "due", "craft", "estimated_hours")) == {
        (1, "months", date(2026, 12, 29), "MECH", 1.5)
    }
    details = ("site__tag", "store", "bin", "on_hand", "minimum", "order_quantity", "unit_cost", "lead_time_days")
    assert Spare.objects.values_list(*details).get(model="BRG-7") == ("MILL", "MAIN", "A7", 4, 2, 6, 35, 14)
    plant.assess_stale()
    assert Delivery.objects.count() == WorkOrder.objects.filter(origin="plan").count() == 20
    assert set(added(import_files(FILES)).values()) == {(0, 0)}
    undo_import(Import.objects.last(), None)
    plant.assess_stale()
    assert not any(held().values())


def test_one_at_a_time_and_as_workbooks_they_give_the_same(plant, load):
    import_files(FILES)
    together = held()
    undo()
    for name in ("assets.csv", "work-orders.csv", "spares.csv", "pm-schedule.csv"):
        head, *rows = csv.reader((FOLDER / name).read_text().splitlines())
        load(
            as_xlsx(
                {"List": [["Exported list"], [], [one.upper() for one in head], *(map(typed, row) for row in rows)]}
            )
        )
    assert Asset.objects.get(tag="M-1").name == "Conveyor 1"
    assert all(held()[kind] == together[kind] for kind in ("repairs", "plans", "spares"))


def test_the_exports_bring_it_all_back(plant, round_trip):
    import_files(FILES)
    plant.meter("M-1", {"2026-01-01": 100, "2026-12-01": 5000})
    with changing(None, Change.Source.FORM) as change:
        done = RepairRow("M-1", "planned", when("2026-12-24T08:00"), when("2026-12-24T09:00"), note="Greased")
        orders.close_order(change, WorkOrder.objects.get(origin="plan", asset__tag="M-1"), done)
        orders.request_work(change, Asset.objects.get(tag="M-2"), "=It squeals")

    def state():
        found = held()
        found["orders"] = sorted((row[:2] + row[3:-1] for row in found["orders"]), key=repr)
        return found

    before = state()
    with round_trip() as again:
        assert set(added(again).values()) == {(0, 0)}
        assert state() == before


@pytest.mark.parametrize(
    "sheet",
    [
        "WONUM,DESCRIPTION,ASSETNUM,LOCATION,WORKTYPE,STATUS,WOPRIORITY,ACTFINISH\n7,Belt,M-1,HALL,EM,COMP,2,2026-03-05",
        "Order,Description,Equipment,Order Type,System status,Priority,Actual finish\n"
        "7,Belt,M-1,Breakdown,REL CNF TECO NMAT PRC,2-High,05.03.2026",
        "Code,Description,Assets,Maintenance Type,Status,Priority,Date Completed\n"
        '7,Belt,Conveyor 1 (M-1),Corrective,"Closed, Completed",High,2026-03-05',
        "ID,Title,Status,Work Type,Priority,Asset,Completed on\n7,Belt,DONE,REACTIVE,HIGH,Conveyor 1,2026-03-05",
        "ID,Title,Status,Priority,Description,Due Date,Category,Asset Name,Completed On\n"
        "7,Belt,Complete,High,It tore,,Corrective,Conveyor 1,2026-03-05",
    ],
)
def test_the_usual_headings_and_codes_of_orders(mill, load, sheet):
    load(sheet)
    order = WorkOrder.objects.get()
    assert (order.outside_number, order.title, order.status, order.priority) == ("7", "Belt", "done", "high")
    assert (order.repair.kind, order.repair.started, order.repair.hours) == ("failure", date(2026, 3, 5), None)


@pytest.mark.parametrize(
    "sheet",
    [
        "PMNUM,DESCRIPTION,ASSETNUM,FREQUENCY,FREQUNIT,NEXTDATE,STATUS\n1,Lube,M-1,3,MONTHS,2027-02-01,ACTIVE",
        "Maintenance Plan,Maintenance item description,Equipment,Cycle,Unit,Planned date\n1,Lube,M-1,3,MON,01.02.2027",
        "Title,Asset,Recurrence,Due date\nLube,Conveyor 1,Quarterly,2027-02-01",
        "Name,Starts On,Frequency,Recurrence Type,Title,Asset Name\nPM 1,2027-02-01,3,monthly,Lube,Conveyor 1",
        "Machine,Task,Interval,Last completed\nM-1,Lube,Every 3 months,2026-11-01",
    ],
)
def test_the_usual_headings_of_plans(mill, load, sheet):
    load(sheet)
    assert Plan.objects.values_list("title", "every", "unit", "next_due").get() == (
        "Lube",
        3,
        "months",
        date(2027, 2, 1),
    )


@pytest.mark.parametrize(
    "sheet",
    [
        "ITEMNUM,DESCRIPTION,LOCATION,BINNUM,CURBAL,MINLEVEL,AVGCOST\n6204,Bearing,MAIN,A1,4,2,35.5",
        "Material;Material Description;Plant;Unrestricted;Reorder Point;Moving price\n6204;Bearing;mill;4;2;35,50",
        "ID,Name,Cost,Description,Quantity,Minimum Quantity\n1,6204,35.5,Bearing,4,2",
        "Item,Description,Bin,Qty on hand,Min Qty,Unit price\n6204,Bearing,A1,3,2,35.5\n6204,Bearing,B2,1,2,35.5",
    ],
)
def test_the_usual_headings_of_spares(mill, load, sheet):
    load(sheet)
    details = Spare.objects.values_list("model", "description", "on_hand", "minimum", "unit_cost").get()
    assert details == ("6204", "Bearing", 4, 2, Decimal("35.5"))


def test_a_plan_by_a_meter_counts_from_when_it_was_last_done(mill, load):
    mill.meter("M-1", {"2025-12-17": 0, "2026-12-17": 3650}, "km")
    load('asset,title,every,last_done\nM-1,Oil,"2,000 mi",2026-12-01\n')
    plan = Plan.objects.get()
    assert (plan.meter, plan.meter_interval) == ("km", pytest.approx(3218.688))
    assert (plan.next_due - date(2026, 12, 1)).days == pytest.approx(3218.688 / 10, abs=1)
    assert "no meter" in load.problems("asset,title,every\nM-1,Filter,500 h\n")[0][3]


@given(st.text(max_size=12), st.text(max_size=8))
def test_any_interval_is_read_or_refused(every, unit):
    try:
        number, _unit = read_interval(every, unit)
    except ValueError:
        return
    assert number is None or number >= 0


ORDER = "asset,title,number,status,kind,start,end,cost\nM-1,Belt,7,{},failure,2026-03-05 08:00,{},{}\n"


def test_a_later_list_closes_and_corrects_an_order_and_each_step_can_be_undone(mill, load):
    states = []
    for cells in (("APPR", "", ""), ("COMP", "2026-03-05 10:00", 10), ("CLOSE", "2026-03-05 11:00", 20)):
        states.append(held())
        load(ORDER.format(*cells))
    assert [(one.hours, one.cost) for one in Repair.objects.live()] == [(3, 20)]
    assert any("gone further" in line for line in load(ORDER.format("APPR", "", "")).warnings.lines())
    undo()
    for state in reversed(states):
        undo()
        mill.assess_stale()
        assert held() == state


def test_a_repair_in_the_log_is_not_written_twice(mill, load):
    mill.repair("M-1", "2026-03-05T08:00", "2026-03-05T10:00", "failure", note="From the log")
    load(ORDER.format("COMP", "2026-03-05 10:00", ""))
    assert WorkOrder.objects.get().repair == Repair.objects.get()
    undo()
    assert (WorkOrder.objects.count(), Repair.objects.live().count()) == (0, 1)


def test_an_order_that_was_worked_on_survives_the_list_and_the_undo(mill, load):
    load(ORDER.format("APPR", "", ""))
    with changing(None, Change.Source.FORM) as change:
        orders.close_order(change, WorkOrder.objects.get(), RepairRow("M-1", "failure", when("2026-03-06T08:00")))
    assert added(load(ORDER.format("COMP", "2026-03-05 10:00", 10))) == {"orders": (0, 0)}
    first = Import.objects.last()
    undo_import(first, None)
    assert WorkOrder.objects.get().repair.started.day == 6
    assert [one.reason for one in undoing_told(Import.objects.last(), None)["kept"]] == ["It has been changed since."]


def test_a_closed_order_needs_a_kind_and_a_date(mill, load):
    sheet = "asset,title,status,kind,end\nM-1,A,done,,2026-03-05\nM-1,B,done,failure,\nM-1,C,lost,failure,\n"
    assert [problem[:2] for problem in load.problems(sheet)] == [(2, "kind"), (3, "end"), (4, "status")]


def test_an_interval_that_cannot_be_is_a_bad_row(mill, load):
    rows = [f"M-1,{title},{every},2026-01-01" for title, every in enumerate(["9000 years", "0 days", "3", "often"])]
    found = load.problems("\n".join(["asset,title,every,last_done", *rows]))
    assert [problem[:2] for problem in found] == [(2, "every"), (3, "every"), (4, "every_unit"), (5, "every")]


def test_an_order_that_a_replacement_above_it_ended_exports_no_repair(mill, round_trip):
    mill.worn_part("LINER", 10, parent="M-1")
    mill.assess_stale()
    mill.repair("M-1", "2026-12-25T08:00", "2026-12-25T09:00", action="replace")
    mill.assess_stale()
    assert WorkOrder.objects.get().status == "done"
    with round_trip():
        assert [repair.asset.tag for repair in Repair.objects.live()] == ["M-1"]


def test_a_changed_plan_and_spare_go_back(mill, load):
    load("asset,title,every,next_due\nM-1,Lube,3 months,2027-03-01\n", "item,on_hand,minimum\nBelt,4,2\n")
    before = held()
    load("asset,title,every,next_due\nM-1,Lube,1 week,2026-12-28\n", "item,on_hand,minimum\nbelt,9,3\n")
    assert (WorkOrder.objects.open().count(), Spare.objects.get().on_hand) == (1, 9)
    undo()
    mill.assess_stale()
    assert (held()["plans"], held()["spares"]) == (before["plans"], before["spares"])
    assert not WorkOrder.objects.open().exists()


def test_an_old_list_sets_neither_stock_nor_plans_back(mill, load):
    files = "asset,title,every,next_due,counts_from\nM-1,Lube,1 month,2026-12-20,done\n", "item,on_hand\nBelt,4\n"
    load(*files)
    with changing(None, Change.Source.FORM) as change:
        stock.book(change, Spare.objects.get(), "receipt", 2)
        orders.close_order(change, WorkOrder.objects.get(), RepairRow("M-1", "planned", when("2026-12-25T08:00")))
    assert set(added(load(*files)).values()) == {(0, 0)}
    assert (Spare.objects.get().on_hand, Plan.objects.get().next_due) == (6, date(2027, 1, 25))


def test_roles_and_sites_are_obeyed(mill, load):
    mill.asset("OTHER")
    work = "asset,title,every\nM-1,Lube,Monthly\n", ORDER.format("COMP", "2026-03-05 10:00", 10)
    spares = "item,site,on_hand\nBelt,MILL,4\n"
    engineer, manager, stranger = (
        mill.person("engineer", "MILL"),
        mill.person("manager", "MILL"),
        mill.person("admin", "OTHER"),
    )
    assert {problem[3] for problem in load.problems(*work, by=engineer)} == {
        "Only the site's managers may import plans and orders."
    }
    assert all("There is no" in problem[3] for problem in load.problems(*work, spares, by=stranger))
    assert "which site" in load.problems("item,on_hand\nBelt,4\n")[0][3]
    load.refused("asset,kind,start\nM-1,failure,2026-01-01\n", by=manager)
    load(*work, "item,on_hand\nBelt,4\n", by=manager)
    with pytest.raises(PermissionDenied):
        undo(engineer)
    undo(manager)
    assert not any(held()[kind] for kind in ("plans", "orders", "spares", "repairs"))


def test_a_manager_imports_on_the_page_and_the_downloads_are_read_back(mill, load):
    client = mill.client("manager", "MILL")
    sheets = [ORDER.format("COMP", "2026-03-05 10:00", 10), "item,on_hand,supplier\nBelt,4,Acme\n"]
    files = [SimpleUploadedFile(f"{number}.csv", text.encode()) for number, text in enumerate(sheets)]
    url = client.post(reverse("exchange"), {"sheets": files}).url
    assert "2 records were imported" in client.post(url, {"store": ""}, follow=True).text
    downloads = [client.get(f"/exchange/lists/{kind}/").getvalue() for kind in ("orders", "spares")]
    before = held()
    client.post(f"{url}undo/")
    load(*downloads)
    assert (held()["repairs"], held()["spares"]) == (before["repairs"], before["spares"])
