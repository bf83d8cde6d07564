"""Spares, preventive plans, and orders at each stage. The forecasts have already raised their own."""

from datetime import datetime, time
from decimal import Decimal
from typing import Any

from wearline.accounts.models import User
from wearline.assessments.models import Assessment, Ruling
from wearline.core import plant_time
from wearline.demo.sketch import ago
from wearline.inventory import sizing
from wearline.people.managing import add_user
from wearline.plant.changes.writing import changing
from wearline.plant.models import Asset, Change
from wearline.repairs import stock
from wearline.repairs.jobs import Job, log_job
from wearline.repairs.log import RepairRow
from wearline.repairs.models import Repair, StockMove
from wearline.work import orders, plans, rulings
from wearline.work.models import Priority, WorkOrder

_SPARES = [
    ("QUARRY", "MN18 mantle", 70, 16_200, 1),
    ("QUARRY", "MN18 bowl", 70, 13_800, 2),
    ("QUARRY", "AR400 plate 20", 21, 1_450, 4),
    ("WORKS", "Ring 150", 28, 410, 5),
    ("WORKS", "Volute liner 150", 56, 3_100, 2),
    ("WORKS", "Gland packing set", 14, 85, 12),
]
_LOCK_OUT = "Isolate and lock the main drive at the switch room. Prove dead before opening any guard."
_RELINE = """Run the chamber empty and lock out
Lift off the bowl
Burn off the torch ring and lift the old mantle
Clean and inspect the head
Fit the new mantle and pour the backing
Refit the bowl and set the gap
Measure the new liner"""
_GREASE = "Lock out the drive\nGrease the head and tail bearings\nCheck the belt's tracking\nTest the pull cords"


def build(person: User) -> None:
    fitter = add_user("shift-fitter", "technician", full_name="Shift fitter")
    with changing(person, Change.Source.SYSTEM, "Made-up data") as change:
        for site, model, days, cost, count in _SPARES:
            spare = stock.save_spare(change, _asset(site), model, days, Decimal(cost))
            stock.book(change, spare, StockMove.Kind.COUNT, count)
        _plans(change, person, fitter)
        _orders(change, person, fitter)
    _deferral(person)
    sizing.size_stock()


def _asset(tag: str) -> Asset:
    return Asset.objects.get(tag=tag)


def _plans(change: Change, person: User, fitter: User) -> None:
    job: dict[str, Any]
    for number, days in [(1, -2), (2, 4), (3, 16)]:
        job = {"title": "Grease and check", "steps": _GREASE, "permit": _LOCK_OUT, "assignee": fitter}
        plans.add_plan(change, _asset(f"CV-{number:02}"), every=4, unit="weeks", first_due=ago(-days), **job)
    for number, days in [(1, 58), (2, 20)]:
        meter: dict[str, Any] = {"meter": "h", "meter_interval": 1000, "meter_since": plant_time.instant(ago(days))}
        job = {"title": "Change the lubricating oil", "permit": _LOCK_OUT, "assignee": person, "is_floating": True}
        plans.add_plan(change, _asset(f"CR-{number}"), every=6, unit="months", **meter, **job)


def _orders(change: Change, person: User, fitter: User) -> None:
    reline = orders.order_for_forecast(change, _asset("CR-1-MANTLE"))
    orders.update_order(change, reline, assignee=person, steps=_RELINE, permit=_LOCK_OUT)
    orders.request_work(change, _asset("CV-07"), "Return idler is squealing", "Third set from the tail.")

    stopped = datetime.combine(ago(1), time(21, 40))
    leak = RepairRow("PU-12", Repair.Kind.FAILURE, stopped, failure_mode="External leakage", note="Gland is spraying.")
    log_job(change, _asset("PU-12"), Job(leak))
    repack = orders.request_work(change, _asset("PU-12"), "Repack the gland", priority=Priority.HIGH)
    steps = "Isolate, drain and lock out\nDraw the old packing\nInspect the sleeve\nRepack and run in"
    orders.update_order(change, repack, assignee=fitter, steps=steps, due_date=plant_time.today())
    orders.update_order(change, repack, status=WorkOrder.Status.IN_PROGRESS, steps_done=[0, 1], labour_hours=1.5)

    done = orders.request_work(change, _asset("PU-20"), "Repack the gland")
    times = (datetime.combine(ago(2), time(8)), datetime.combine(ago(2), time(10, 30)))
    row = RepairRow("PU-20", Repair.Kind.PLANNED, *times, remedy="Service", cost=Decimal(260))
    orders.close_order(
        change, orders.update_order(change, done, assignee=fitter), Job(row, {"Gland packing set": 1}), 3
    )


def _deferral(person: User) -> None:
    urgent = Assessment.objects.current().filter(status="urgent", asset__tag__startswith="PU-").worst_first().last()
    if urgent:
        with changing(person, Change.Source.SYSTEM, "The standby pump is ready, so this one can run on.") as change:
            rulings.make_ruling(change, urgent.asset, Ruling.Kind.DEFER, ago(-21))
