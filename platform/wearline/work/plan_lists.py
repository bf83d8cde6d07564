"""Storing a list of preventive plans. One is known by its asset and its number or, with none, its title."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from datetime import UTC, date, datetime
from typing import Any

from django.db.models import F, Q
from django.utils import timezone
from django.utils.translation import gettext as _

from wearline.accounts.rights import Right
from wearline.core import plant_time, units
from wearline.plant.carried_meters import Counter
from wearline.plant.changes.writing import Checks, Fault, Outcome, Rejected, edits
from wearline.plant.lookup import assets_to_write
from wearline.plant.meters import meter_name, meters_used_by
from wearline.plant.models import Asset, Change, Edit
from wearline.work import counting, lapses, plans, schedule
from wearline.work.listed import PlanRow, Staff
from wearline.work.models import Plan, WorkOrder
from wearline.work.plan_orders import bring_up_to_date

FIELDS = (
    *("number", "title", "every", "unit", "meter", "meter_interval", "is_active", "is_floating", "lead_days"),
    *("estimated_hours", "craft", "steps", "permit", "priority", "action", "assignee_id"),
)
"""What a list sets, beside the dates from which the plan counts."""
_COLUMNS = {"unit": "every_unit", "first_due": "next_due", "meter_interval": "every", "estimated_hours": "estimated_h"}


def save_plans(change: Change, rows: Sequence[PlanRow]) -> Outcome:
    """A blank leaves a stored value as it is."""
    checks, outcome, staff = Checks(), Outcome(), Staff()
    assets = assets_to_write(checks, change.by, [row.asset for row in rows], Right.PLAN)
    stored, seen, new = _stored({asset.pk for asset in assets if asset}), dict[Hashable, PlanRow](), []
    for place, (row, asset) in enumerate(zip(rows, assets, strict=True)):
        if asset is None:
            continue
        key = (asset.pk, bool(row.number), (row.number or row.title).casefold())
        if key in seen:
            if seen[key] != row:
                checks.refuse(place, "title", _("An earlier row gives other values for this plan. Number them apart."))
            continue
        seen[key] = row
        plan = stored.get(key)
        try:
            values = _values(row, asset, plan)
            if person := row.assignee and staff.named(asset.site_id, row.assignee):
                values["assignee"] = person
            elif row.assignee:
                outcome.warnings.append(Fault(place, "assignee", _("Nobody of this name can do work on this site.")))
            if plan is None:
                new.append((_draft(asset, values), values))
            elif changes := _changes(plan, values):
                plans.update_plan(change, plan, **changes)
                outcome.superseded += 1
        except Rejected as rejected:
            checks.faults += [Fault(place, _COLUMNS.get(one.field, one.field), one.message) for one in rejected.faults]
    checks.finish()
    Plan.objects.bulk_create([plan for plan, _values in new], 500)
    trail = (edits(change, plan.asset_id, {}, values, plans.audit_subject(plan)) for plan, values in new)
    Edit.objects.bulk_create((edit for own in trail for edit in own), 1000)
    bring_up_to_date(Plan.objects.filter(pk__among=[plan.pk for plan, _values in new]))
    outcome.added, outcome.unchanged = len(new), len(rows) - len(new) - outcome.superseded
    return outcome


def row_of(plan: Plan, meter: Counter | None) -> PlanRow:
    """As a list would give it today: with its next job that is not done. `meter` is from `schedule.meters_of`."""
    waiting = min((one.computed_due for one in plan.orders.all() if one.is_open and one.computed_due), default=None)
    next_due = waiting if waiting and plan.follows_calendar_only else schedule.calendar_due(plan, plan.last_due)
    since = plan.meter_since
    if since and meter and plan.meter_cycles and plan.meter_interval:
        reached = meter.when(meter.at(since.timestamp()) + plan.meter_cycles * plan.meter_interval)
        since = datetime.fromtimestamp(int(min(reached, timezone.now().timestamp())), UTC)
    calendar = {"every": plan.every, "every_unit": plan.unit, "next_due": next_due} if plan.every else {}
    by_meter = {"meter": plan.meter, "meter_every": plan.meter_interval} if plan.every else {}
    interval: dict[str, Any] = calendar | by_meter or {"every": plan.meter_interval, "every_unit": plan.meter}
    same = {name: getattr(plan, name) for name in ("craft", "steps", "lead_days", "priority", "action", "permit")}
    return replace(
        PlanRow(plan.asset.tag, plan.title, number=plan.number, estimated_h=plan.estimated_hours, **interval, **same),
        meter_since=since,
        status="active" if plan.is_active else "paused",
        counts_from="done" if plan.is_floating else "due",
        assignee=plan.assignee.username if plan.assignee else "",
    )


def follow_earlier_dates(plan_ids: Sequence[int]) -> None:
    """For plans whose count has been set back: the orders that they raised meanwhile are not yet called for."""
    ahead = Q(plan__last_due=None) | Q(computed_due__gt=F("plan__last_due"))
    for order in lapses.locked_all(WorkOrder.objects.open().filter(ahead, plan__among=plan_ids)):
        if order.plan and order.plan.follows_calendar_only and not order.is_taken_up:
            lapses.end(order, WorkOrder.Lapse.NOT_DUE)
    bring_up_to_date(Plan.objects.filter(pk__among=plan_ids))


def _stored(asset_ids: set[int]) -> dict[Hashable, Plan]:
    found = Plan.objects.filter(asset__among=asset_ids).select_related("asset").prefetch_related("orders")
    list(Asset.objects.filter(pk__among=asset_ids).select_for_update(no_key=True).order_by("pk").values_list("pk"))
    return {(plan.asset_id, bool(plan.number), (plan.number or plan.title).casefold()): plan for plan in found}


def _values(row: PlanRow, asset: Asset, plan: Plan | None) -> dict[str, Any]:
    checks = Checks()
    checks.choice(0, "status", row.status or "active", ["active", "paused"])
    checks.choice(0, "counts_from", row.counts_from or "due", ["due", "done"])
    values = {name: getattr(row, name) for name in ("title", "number", "craft", "steps", "lead_days", "priority")}
    values |= {"action": row.action, "permit": row.permit, "estimated_hours": row.estimated_h}
    values |= {
        "is_active": row.status and row.status == "active",
        "is_floating": row.counts_from and row.counts_from == "done",
    }
    values |= _intervals(checks, row, asset)
    if row.last_done:
        checks.past(0, "last_done", row.last_done)
    checks.finish()
    every, unit = values.get("every", plan and plan.every), values.get("unit", plan.unit if plan else "")
    if every and (row.next_due or row.last_done):
        values["first_due"] = row.next_due or schedule.later(row.last_done or date.min, every, unit)
    if values.get("meter") and (since := row.meter_since or row.last_done):
        values["meter_since"] = plant_time.instant(since)
    return {name: value for name, value in values.items() if value not in (None, "")}


def _intervals(checks: Checks, row: PlanRow, asset: Asset) -> dict[str, Any]:
    values = _by_meter(asset, row.meter, row.meter_every) if row.meter or row.meter_every else {}
    if row.every is None:
        return values
    if not row.every_unit:
        checks.refuse(0, "every_unit", _("Say what the interval counts: days, weeks, months, years, or a meter."))
    elif row.every_unit not in Plan.Unit.values:
        values |= _by_meter(asset, row.every_unit, row.every)
    elif not (1 <= row.every <= plans.LONGEST[row.every_unit] and float(row.every).is_integer()):
        checks.refuse(0, "every", _("Give a whole number of days, weeks, months or years, up to fifty years."))
    else:
        values |= {"every": int(row.every), "unit": row.every_unit}
    return values


def _by_meter(asset: Asset, named: str, interval: float | None) -> dict[str, Any]:
    """An interval in miles serves a meter that counts in km."""
    meters = {name.casefold(): meter for name, meter in meters_used_by(asset).items()}
    if meter := meters.get(meter_name(named).casefold()):
        return {"meter": meter.name, "meter_interval": interval}
    alike = [meter for meter in meters.values() if interval and units.convert(interval, named, meter.unit)]
    if len(alike) == 1 and interval:
        return {"meter": alike[0].name, "meter_interval": units.convert(interval, named, alike[0].unit)}
    return {"meter": meter_name(named), "meter_interval": interval}


def _draft(asset: Asset, values: dict[str, Any]) -> Plan:
    plan = Plan(asset=asset, **values)
    plans.check_plan(plan, set(values))
    if not plan.every or plan.first_due is None:
        counting.restart_calendar(plan, plant_time.today())
    plan.meter_since = (plan.meter_since or timezone.now()) if plan.meter else None
    return plan


def _changes(plan: Plan, values: dict[str, Any]) -> dict[str, Any]:
    """A date that the plan has had already is an old list's, and does not set it back."""
    changes = {name: value for name, value in values.items() if getattr(plan, name) != value}
    if changes.get("first_due") in {
        schedule.calendar_due(plan, plan.last_due),
        *(one.computed_due for one in plan.orders.all()),
    }:
        changes.pop("first_due", None)
    if "meter_since" in changes and plan.meter_since:
        counted = row_of(plan, schedule.meters_of([plan]).get(plan.pk)).meter_since
        if counted and changes["meter_since"] <= plant_time.instant(counted):
            del changes["meter_since"]
    return changes
