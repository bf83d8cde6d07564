"""Storing a list of work orders from another system, open and closed. They are history, so nobody is told of them."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from wearline.accounts.rights import Right
from wearline.core import plant_time
from wearline.plant.changes.writing import Checks, Fault, Outcome, Superseding, edits
from wearline.plant.lookup import assets_to_write
from wearline.plant.models import Asset, Change, Edit
from wearline.repairs.models import Repair
from wearline.work import past_repairs
from wearline.work.checks import MAX_TEXT, check_day, check_task, retired_among
from wearline.work.listed import OrderRow, Staff
from wearline.work.models import WorkOrder
from wearline.work.orders import MAX_HOURS

Status = WorkOrder.Status
FIELDS = (
    *("outside_number", "title", "details", "priority", "status", "kind", "action", "reported_on", "due_date"),
    *("assignee_id", "crew", "labour_hours", "started_at", "closed_on", "closed_id", "job"),
)
_UNLOGGED = ("assignee_id", "closed_id", "job")
_STAGES = {Status.REQUESTED: 0, Status.PLANNED: 1, Status.IN_PROGRESS: 2, Status.DONE: 3, Status.CANCELLED: 3}


def save_orders(change: Change, rows: Sequence[OrderRow]) -> Outcome:
    """A blank leaves a stored value as it is, and a status never goes back. A closed order writes its repair."""
    checks, outcome = Checks(), Outcome()
    assets = assets_to_write(checks, change.by, [row.asset for row in rows], Right.PLAN)
    drafts = _drafts(change, checks, outcome, rows, assets)
    checks.finish()
    new = WorkOrder.objects.bulk_create([order for order, before in drafts.values() if not before], 500)
    done = {place: (order, rows[place]) for place, (order, _before) in drafts.items() if order.status == Status.DONE}
    repaired = past_repairs.write_repairs(change, done)
    trail, changed = [], []
    for place, (order, before) in drafts.items():
        after = {name: getattr(order, name) for name in FIELDS}
        shown = {name: after[name] for name in FIELDS if name not in _UNLOGGED} if before else {"status": order.status}
        shown |= {"assignee": order.assignee} if before and before["assignee_id"] != order.assignee_id else {}
        trail += edits(change, order.asset_id, before, shown, str(order)[:200])
        if before and (after != before or place in repaired):
            changed.append(order)
        if before.get("job") and place in repaired:
            outcome.warnings.append(Superseding(place, "start", _("This supersedes the repair of %s.") % order.number))
    WorkOrder.objects.bulk_update(changed, FIELDS, 100)
    WorkOrder.objects.bulk_update([order for order in new if order.job], ["job"], 500)
    Edit.objects.bulk_create(trail, 1000)
    outcome.added, outcome.superseded, outcome.unchanged = len(new), len(changed), len(rows) - len(new) - len(changed)
    return outcome


def _drafts(
    change: Change, checks: Checks, outcome: Outcome, rows: Sequence[OrderRow], assets: Sequence[Asset | None]
) -> dict[int, tuple[WorkOrder, dict[str, Any]]]:
    """By the row's place: its order as it should be, and what is stored of it."""
    found = {asset for asset in assets if asset}
    stored, staff, retired = _Stored(found), Staff(), retired_among(found)
    drafts, seen = {}, dict[Hashable, OrderRow]()
    for place, (row, asset) in enumerate(zip(rows, assets, strict=True)):
        if asset is None:
            continue
        # An export may hold a number twice: as Wearline's own, and as one that came with an earlier export.
        name = (row.number.casefold(), row.origin and (row.origin, *_name_of(row))) if row.number else _name_of(row)
        key = (asset.pk, name)
        if key in seen:
            if seen[key] != row:
                checks.refuse(
                    place, "number", _("An earlier row gives other values for this order. Number them apart.")
                )
            continue
        seen[key] = row
        order = stored.find(asset, row)
        if _is_wearlines_own(row, order):
            if order is None or (order.is_open and row.status not in ("", order.status)):
                message = _("Wearline raises and closes this order by itself, so the row was passed over.")
                outcome.warnings.append(Fault(place, "status", message))
            continue
        before = {name: getattr(order, name) for name in FIELDS} if order else {}
        order = order or WorkOrder(raised=change, outside_number=row.number)
        order.asset = asset
        outcome.warnings += [Fault(place, *remark) for remark in _apply(change, order, row, staff)]
        _check(checks, place, order, is_retired=asset.pk in retired)
        drafts[place] = order, before
    return drafts


class _Stored:
    def __init__(self, assets: set[Asset]) -> None:
        found = WorkOrder.objects.filter(asset__among=[asset.pk for asset in assets]).select_related("raised")
        self.known: dict[Hashable, WorkOrder] = {}
        for order in found.select_for_update(of=["self"]).order_by("pk"):
            self.known[order.asset_id, order.number] = order
            if order.outside_number:
                self.known[order.asset_id, "outside", order.outside_number.casefold()] = order
            else:
                self.known[order.asset_id, order.title, order.reported_on or order.due_date] = order

    def find(self, asset: Asset, row: OrderRow) -> WorkOrder | None:
        if not row.number:
            return self.known.get((asset.pk, *_name_of(row)))
        outside = self.known.get((asset.pk, "outside", row.number.casefold()))
        # Another system may number its orders as Wearline does.
        own = self.known.get((asset.pk, row.number))
        if own is None or own.outside_number:
            return outside
        signs = [own.title == row.title, own.reported == row.reported]
        return own if (all(signs) and own.origin == row.origin) or (any(signs) and not outside) else outside


def _name_of(row: OrderRow) -> tuple[str, date | None]:
    """What an order with no number is known by."""
    return row.title[:200], _first_day(row) or row.due


def _first_day(row: OrderRow) -> date | None:
    return _day(row.reported or row.start or row.end)


def _day(when: plant_time.When | None) -> date | None:
    return when and plant_time.day_at(plant_time.instant(when).timestamp())


def _is_wearlines_own(row: OrderRow, order: WorkOrder | None) -> bool:
    """An export lists the open orders that forecasts and plans raised, and would raise again."""
    if order:
        return order.origin != WorkOrder.Origin.REQUEST
    return row.origin not in ("", WorkOrder.Origin.REQUEST) and row.status not in (Status.DONE, Status.CANCELLED)


def _apply(change: Change, order: WorkOrder, row: OrderRow, staff: Staff) -> list[tuple[str, str]]:
    """Gives warnings, by column."""
    remarks, details = [], "\n\n".join(filter(None, [row.title if len(row.title) > 200 else "", row.details]))
    given = {"title": row.title[:200], "details": details, "priority": row.priority, "kind": row.kind}
    given |= {"action": row.action}
    reported = row.reported if row.number and order.pk else _first_day(row)
    dated = {"reported_on": reported if order.pk is None or reported != order.reported else None, "due_date": row.due}
    for name, value in (given | dated | {"labour_hours": row.labour_h}).items():
        if value not in (None, ""):
            setattr(order, name, value)
    if row.assignee:
        order.assignee = staff.named(order.asset.site_id, row.assignee)
        order.crew = "" if order.assignee_id else row.assignee[:150]
    status = row.status or (Status.DONE if row.end else order.status if order.pk else _opening_status(row))
    if order.pk is None or status not in _STAGES or _STAGES[Status(status)] > _STAGES[Status(order.status)]:
        order.status = status
    elif status != order.status:
        remarks.append(("status", _("The order has gone further here, and stays “%s”.") % order.get_status_display()))
    if not order.is_open and order.closed_id is None:
        order.closed_id, order.closed_on = change.pk, _day(row.end or row.start)
    elif row.start and order.status == Status.IN_PROGRESS and not plant_time.is_future(row.start):
        order.started_at = order.started_at or plant_time.instant(row.start)
    return remarks


def _opening_status(row: OrderRow) -> str:
    return Status.PLANNED if row.assignee or row.due else Status.REQUESTED


def _check(checks: Checks, place: int, order: WorkOrder, *, is_retired: bool) -> None:
    own = Checks()
    check_task(own, order, ())
    own.text(0, "number", order.outside_number, 60)
    own.text(0, "details", order.details, MAX_TEXT)
    own.text(0, "assignee", order.crew, 150)
    own.choice(0, "status", order.status, Status.values)
    own.choice(0, "kind", order.kind or Repair.Kind.PLANNED, Repair.Kind.values)
    if order.reported_on:
        check_day(own, "reported", max(order.reported_on, plant_time.today()))
    if order.is_open:
        check_day(own, "due", order.due_date)
    if order.labour_hours is not None and not 0 <= order.labour_hours <= MAX_HOURS:
        own.refuse(0, "labour_h", _("Give from 0 to %(most)s hours.") % {"most": MAX_HOURS})
    if order.is_open and order.pk is None and is_retired:
        own.refuse(0, "asset", _("%(tag)s is retired, so it takes no new work.") % {"tag": order.asset.tag})
    checks.faults += [replace(fault, row=place) for fault in own.faults]
