"""What Wearline does to an order whose ground has gone, and undoes when the ground is back."""

from collections.abc import Collection, Iterable
from typing import Any

from django.db.models import Exists, OuterRef, Q

from wearline.plant.changes.writing import changing
from wearline.plant.models import Change
from wearline.repairs.models import Repair
from wearline.sdk import Text
from wearline.work.models import OPEN, WorkOrder, WorkOrders
from wearline.work.orders import amend

Lapse, Status = WorkOrder.Lapse, WorkOrder.Status


def adjust(order: WorkOrder, reason: str, values: dict[str, Any]) -> None:
    """Give a locked order those of the values that it lacks, in Wearline's own name."""
    if news := {name: value for name, value in values.items() if getattr(order, name) != value}:
        with changing(None, Change.Source.SYSTEM, reason) as change:
            amend(change, order, news)


def end(order: WorkOrder, lapse: WorkOrder.Lapse, status: str = Status.CANCELLED, **values: Any) -> None:
    with changing(None, Change.Source.SYSTEM, lapse.label) as change:
        before = order.status if order.is_open else order.status_before
        amend(change, order, {"status": status, "status_before": before, "closed": change, "lapse": lapse, **values})


def reopen(order: WorkOrder, reason: str, **values: Any) -> None:
    ended = {"status_before": "", "closed": None, "lapse": "", "job": None, "plan_count": None}
    adjust(order, reason, {"status": order.status_before, **ended, **values})


def without_their_repair(orders: WorkOrders) -> list[WorkOrder]:
    """Locked, the last closed first: those that are done on the strength of a repair that no longer holds."""
    repair = Repair.objects.live().filter(job=OuterRef("job"))
    is_no_replacement = Q(lapse=Lapse.REPLACED) & ~Exists(repair.filter(action=Repair.Action.REPLACE))
    done = orders.filter(~Exists(repair) | is_no_replacement, status=Status.DONE).exclude(status_before="")
    return locked_all(done.order_by("-closed", "-pk"))


def reopen_undone(order: WorkOrder) -> None:
    if _make_way_for(order):
        reopen(order, Text("The repair that closed it has been voided or corrected."))


def in_play(orders: WorkOrders) -> list[WorkOrder]:
    """Locked: those that are open, or would be had their asset not been retired."""
    return locked_all(orders.filter(OPEN | Q(lapse=Lapse.RETIRED)).order_by("pk"))


def follow_retirements(orders: Iterable[WorkOrder], out_of_service: Collection[int]) -> None:
    """`out_of_service` holds ids of orders. Work that has begun is left to whoever does it."""
    for order in orders:
        if order.pk not in out_of_service:
            if order.lapse == Lapse.RETIRED and order.is_open:
                adjust(order, Text("The asset is back in service."), {"lapse": ""})
            elif order.lapse == Lapse.RETIRED and _make_way_for(order):
                reopen(order, Text("The asset is back in service."))
        elif order.status == Status.IN_PROGRESS:
            adjust(order, Lapse.RETIRED.label, {"lapse": Lapse.RETIRED})
        elif order.is_open:
            end(order, Lapse.RETIRED)


def locked_all(orders: WorkOrders) -> list[WorkOrder]:
    return list(orders.select_related("asset", "raised", "closed").select_for_update(of=["self"]))


def _make_way_for(order: WorkOrder) -> bool:
    """Withdraw the order raised in its place, unless somebody has taken that up: then this one gives way."""
    open_ones = WorkOrder.objects.open()
    if order.plan:
        same_job = Q(computed_due=order.computed_due) if order.plan.follows_calendar_only else Q()
        rivals = locked_all(open_ones.filter(same_job, plan=order.plan))
    elif order.origin == WorkOrder.Origin.FORECAST:
        rivals = locked_all(open_ones.filter(asset=order.asset_id, origin=order.origin))
    else:
        return True
    if any(rival.is_taken_up for rival in rivals):
        end(order, Lapse.SUPERSEDED)
        return False
    for rival in rivals:
        end(rival, Lapse.NOT_DUE if order.plan else Lapse.SUPERSEDED)
    return True
