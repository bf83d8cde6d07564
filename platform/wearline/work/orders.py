"""Writing work orders: the one way, for forms, alarms, plans and the API.

A person without the right gets `PermissionDenied`, and bad values get `Rejected`.
"""

import uuid
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from wearline.accounts.rights import Right
from wearline.assessments.models import Assessment
from wearline.outbox.consumers import Topic
from wearline.outbox.posting import post
from wearline.plant.changes.writing import Checks, Fault, Rejected, edits
from wearline.plant.models import Asset, Change, Edit, Shutdown
from wearline.repairs.jobs import Job, log_job
from wearline.repairs.log import RepairRow
from wearline.repairs.models import Repair
from wearline.repairs.stock import require
from wearline.work import counting, dismissals, permissions, schedule
from wearline.work.checks import MAX_TEXT, check_day, check_in_service, check_task
from wearline.work.forecasts import draft_order, is_alarm, priority_for
from wearline.work.models import Plan, Priority, WorkOrder

Status = WorkOrder.Status
MAX_HOURS = 100_000
_UNLOGGED = {
    *("closed", "job", "computed_due", "plan_count", "life_id"),
    *("set_by_hand", "chosen_priority", "chosen_under", "status_before"),
}
_ANNOUNCED = ("id", "title", "status", "priority", "origin", "due_date")


def request_work(
    change: Change,
    asset: Asset,
    title: str,
    details: str = "",
    priority: str = Priority.NORMAL,
    *,
    token: uuid.UUID | None = None,
) -> WorkOrder:
    """A new order, as requested. The same `token` again gives the same order."""
    require(change, asset.site_id, permissions.REQUESTERS)
    order = WorkOrder(asset=asset, title=title.strip(), details=details, priority=priority, raised=change)
    order.token = token or order.token
    _check(order, ())
    if add_orders(change, [order]):
        return order
    if sent_before := asset.orders.filter(token=order.token).first():
        return sent_before
    raise Rejected([Fault(0, "token", _("This request was already made for another asset."))])


def order_for_forecast(change: Change, asset: Asset, shutdown: Shutdown | None = None) -> WorkOrder:
    """The part's one open forecast order, made if need be, and put into `shutdown` if one is given."""
    require(change, asset.site_id, permissions.RAISERS)
    checks = Checks()
    check_in_service(checks, asset)
    if not asset.type:
        checks.refuse(0, "asset", _("%(tag)s is not a part, so it has no forecast.") % {"tag": asset.tag})
    checks.finish()
    open_ones = asset.orders.open().filter(origin=WorkOrder.Origin.FORECAST)
    if not open_ones.exists():
        add_orders(change, [draft_order(change, asset, _assessment_of(asset), None)])
    order = open_ones.get()
    if shutdown is None or order.shutdown_id == shutdown.pk:
        return order
    # Timing a job to a stop is a proposal, so an engineer may do it too.
    order = locked(order)
    values: dict[str, Any] = {"shutdown": shutdown, "due_date": shutdown.starts}
    if order.status == Status.REQUESTED and permissions.may_plan(change.by, order):
        values["status"] = Status.PLANNED
    return amend(change, order, values)


def update_order(change: Change, order: WorkOrder, **values: Any) -> WorkOrder:
    """Set any of the fields named in `permissions`: `assignee` is a `User`, and `status` one of the open ones."""
    order = locked(order)
    allowed = permissions.editable_fields(change.by, order)
    values = {name: value for name, value in values.items() if getattr(order, name) != value}
    if not allowed or not allowed >= values.keys():
        raise PermissionDenied
    if not values:
        return order
    _refuse_if_closed(order)
    checks = Checks()
    open_ones = [Status.REQUESTED, Status.PLANNED, Status.IN_PROGRESS]
    checks.choice(0, "status", values.get("status", order.status), [str(status) for status in open_ones])
    checks.finish()
    if values.get("status") == Status.REQUESTED and not permissions.may_plan(change.by, order):
        raise PermissionDenied
    if order.status == Status.REQUESTED and (values.get("assignee") or values.get("shutdown")):
        values.setdefault("status", Status.PLANNED)
    if values.get("status") == Status.IN_PROGRESS:
        values["started_at"] = order.started_at or timezone.now().replace(microsecond=0)
    if "steps" in values:
        done = {step for place, step in enumerate(order.step_list) if place in order.steps_done}
        steps = WorkOrder(steps=values["steps"]).step_list
        values.setdefault("steps_done", [place for place, step in enumerate(steps) if step in done])
    values["set_by_hand"] = sorted({*order.set_by_hand, *values})
    if "priority" in values and order.origin == WorkOrder.Origin.FORECAST:
        values |= {"chosen_priority": values["priority"], "chosen_under": priority_for(_assessment_of(order.asset))}
    return amend(change, order, values)


def cancel_order(change: Change, order: WorkOrder) -> WorkOrder:
    """The reason is that of the change. Cancelling twice is harmless."""
    order = locked(order)
    is_repeat = order.status == Status.CANCELLED and order.closed and order.closed.by == change.by
    if not (is_repeat or permissions.may_shape(change.by, order)):
        raise PermissionDenied
    if order.status == Status.CANCELLED:
        return order
    _refuse_if_closed(order)
    if order.origin == WorkOrder.Origin.FORECAST:
        dismissals.dismiss(order)
    return _settle(change, order, {"status": Status.CANCELLED})


def close_order(
    change: Change, order: WorkOrder, done: Job | RepairRow, labour_hours: float | None = None
) -> tuple[WorkOrder, list[Fault]]:
    """Write the repair, on the order's asset, and give the order with any warnings. Closing twice writes one repair.

    A repair with no end ends now.
    """
    order = locked(order)
    if not permissions.may_work(change.by, order):
        raise PermissionDenied
    if order.status == Status.DONE:
        return order, []
    _refuse_if_closed(order)
    job = done if isinstance(done, Job) else Job(done)
    row = replace(job.row, end=job.row.end or timezone.now(), job=None)
    right = Right.PLAN if permissions.may_plan(change.by, order) else Right.RECORD
    logged = log_job(change, order.asset, replace(job, row=row), right)
    hours = order.labour_hours if labour_hours is None else labour_hours
    _settle(change, order, {"status": Status.DONE, "job": logged.repair.job, "labour_hours": hours})
    if job.retires or not needs_reading(order, row.action):
        return order, logged.warnings
    ask = _("Measure the part now. Its alarm, and an order for it, stand until a new reading clears them.")
    return order, [*logged.warnings, Fault(0, "action", ask)]


def needs_reading(order: WorkOrder, action: str) -> bool:
    """Whether the order answers an alarm that rests on readings, and that such a job leaves as they are."""
    if order.origin != WorkOrder.Origin.FORECAST or action == Repair.Action.REPLACE:
        return False
    assessment = _assessment_of(order.asset)
    return bool(assessment and assessment.last_measured and is_alarm(assessment))


def add_orders(change: Change, drafts: Sequence[WorkOrder]) -> list[WorkOrder]:
    """Store those that the database's constraints let in: another writer may have been first."""
    try:
        with transaction.atomic():
            added = WorkOrder.objects.bulk_create(drafts)
    except IntegrityError:
        if len(drafts) == 1:
            return []
        for draft in drafts:
            draft.pk = None
        return [order for draft in drafts for order in add_orders(change, [draft])]
    trail = (edits(change, order.asset_id, {}, {"status": order.status}, str(order)[:200]) for order in added)
    Edit.objects.bulk_create(edit for found in trail for edit in found)
    _announce(added, None)
    return added


def locked(order: WorkOrder) -> WorkOrder:
    """As it now stands, and safe from other writers until the transaction ends."""
    if order.plan_id:  # The generator takes the plan first, and so must we.
        Plan.objects.select_for_update(no_key=True).get(pk=order.plan_id)
    return WorkOrder.objects.select_for_update(of=["self"]).select_related("asset").get(pk=order.pk)


def amend(change: Change, order: WorkOrder, values: Mapping[str, Any]) -> WorkOrder:
    """Check, store, log and announce new values for a locked order. Rights are the caller's business."""
    before, status = {name: getattr(order, name) for name in values}, order.status
    for name, value in values.items():
        setattr(order, name, value)
    _check(order, values)
    order.save(update_fields=list(values))
    shown = {name: value for name, value in values.items() if name not in _UNLOGGED}
    if "status" in shown:
        shown.pop("lapse", None)  # The change's reason says it.
    if found := edits(change, order.asset_id, before, shown, str(order)[:200]):
        Edit.objects.bulk_create(found)
        _announce([order], status)
    return order


def _announce(changed: Sequence[WorkOrder], before: str | None) -> None:
    """`before` is their status until now; None for new orders."""
    events = [
        {"asset": order.asset.tag, "before": before} | {name: getattr(order, name) for name in _ANNOUNCED}
        for order in changed
    ]
    post(Topic.ORDER_EVENTS, events, is_fresh=True)


def _check(order: WorkOrder, changed: Collection[str]) -> None:
    checks = Checks()
    check_task(checks, order, changed)
    checks.text(0, "details", order.details, MAX_TEXT)
    if order.pk is None:
        check_in_service(checks, order.asset)
    if "due_date" in changed and "computed_due" not in changed:
        check_day(checks, "due_date", order.due_date)
    if order.labour_hours is not None and not 0 <= order.labour_hours <= MAX_HOURS:
        checks.refuse(0, "labour_hours", _("Give from 0 to %(most)s hours.") % {"most": MAX_HOURS})
    if "shutdown" in changed and order.shutdown and order.shutdown.site_id != order.asset.site_id:
        checks.refuse(0, "shutdown", _("This shutdown is not on the asset's site."))
    if not set(order.steps_done) <= set(range(len(order.step_list))):
        checks.refuse(0, "steps_done", _("The job has no such step."))
    checks.finish()


def _refuse_if_closed(order: WorkOrder) -> None:
    if not order.is_open:
        message = _("%(number)s is done.") if order.status == Status.DONE else _("%(number)s was cancelled.")
        raise Rejected([Fault(0, "status", message % {"number": order.number})])


def _assessment_of(asset: Asset) -> Assessment | None:
    return Assessment.objects.current().filter(asset=asset).first()


def _settle(change: Change, order: WorkOrder, values: dict[str, Any]) -> WorkOrder:
    """Close it for a person, and start its plan's next interval."""
    plan = order.plan
    count = plan and counting.count_before_job(plan)
    amend(change, order, values | {"closed": change, "status_before": order.status, "lapse": "", "plan_count": count})
    if plan and count:
        meter = schedule.meters_of([plan]).get(plan.pk)
        counting.recount(plan, counting.last_jobs([plan]).get(plan.pk), meter)
        plan.next_due = schedule.next_due(plan, meter)
        plan.save()
    return order
