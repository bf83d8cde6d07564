"""Preventive plans: checking and saving them."""

import uuid
from copy import copy
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from wearline.accounts.rights import Right
from wearline.core import plant_time
from wearline.outbox.delivering import deliver
from wearline.outbox.posting import remind
from wearline.plant.changes.writing import Checks, edits
from wearline.plant.meters import meters_used_by
from wearline.plant.models import Asset, Change, Edit
from wearline.repairs.stock import require
from wearline.sdk import Text
from wearline.work import counting, schedule
from wearline.work.checks import check_day, check_in_service, check_task
from wearline.work.models import Plan, WorkOrder
from wearline.work.plan_orders import bring_up_to_date

GENERATE = "wearline.generate-orders"
CONSUMER = "plans"
MAX_LEAD_DAYS = 365
LONGEST = {"days": 18_000, "weeks": 2600, "months": 600, "years": 50}


def add_plan(change: Change, asset: Asset, *, token: uuid.UUID | None = None, **values: Any) -> Plan:
    """`values` are fields of `Plan`. The same `token` again gives the same plan."""
    require(change, asset.site_id, [Right.PLAN])
    Asset.objects.select_for_update(no_key=True).get(pk=asset.pk)
    if token and (sent_before := asset.plans.filter(token=token).first()):
        return sent_before
    is_free = token and not Plan.objects.filter(token=token).exists()
    return _save(change, Plan(asset=asset, token=token if token and is_free else uuid.uuid4()), values)


def update_plan(change: Change, plan: Plan, **values: Any) -> Plan:
    """Orders already raised keep their wording."""
    require(change, plan.asset.site_id, [Right.PLAN])
    return _save(change, Plan.objects.select_for_update(no_key=True).get(pk=plan.pk), values)


def generate_orders() -> None:
    """Look at every plan, as days pass."""
    remind(CONSUMER, Plan.objects.filter(is_active=True).values_list("asset", flat=True))
    deliver()


def audit_subject(plan: Plan) -> str:
    return Text("Plan: {title}", title=plan.title)[:200]


def _save(change: Change, plan: Plan, values: dict[str, Any]) -> Plan:
    old = copy(plan) if plan.pk else None
    if old and values.get("first_due") == schedule.calendar_due(old, old.last_due):
        values.pop("first_due", None)  # It is the date that the plan gives already.
    before = {name: getattr(old, name) for name in values} if old else {}
    changed = {name for name, value in values.items() if not old or before[name] != value or name == "first_due"}
    for name, value in values.items():
        setattr(plan, name, value)
    check_plan(plan, changed)
    job = counting.last_jobs([plan]).get(plan.pk) if old else None
    _start_calendar(plan, old, changed)
    if changed & {"meter_since", *counting.METER_RULE}:
        last_done = job.finished if job and "meter_since" not in changed else None
        since = max(filter(None, [plan.meter_since, last_done]), default=timezone.now())
        plan.meter_since, plan.meter_cycles = since if plan.meter else None, 0
    if job:
        _note_dates_set(plan, job, changed)
    plan.save()
    Edit.objects.bulk_create(edits(change, plan.asset_id, before, values, audit_subject(plan)))
    bring_up_to_date(Plan.objects.filter(pk=plan.pk))
    plan.refresh_from_db()
    return plan


def _start_calendar(plan: Plan, old: Plan | None, changed: set[str]) -> None:
    if not plan.every or plan.first_due is None:
        counting.restart_calendar(plan, plant_time.today())
    elif old is None:
        return
    elif "first_due" in changed:
        # The order already raised for that very day stands; an earlier day is a new wish.
        is_raised = plan.follows_calendar_only and plan.orders.filter(computed_due=plan.first_due, lapse="").exists()
        plan.last_due = plan.first_due if is_raised else None
    elif old.follows_calendar_only and not plan.follows_calendar_only:
        waiting = plan.orders.open().order_by("computed_due").last()
        plan.first_due = waiting.computed_due if waiting else schedule.calendar_due(old, old.last_due)
        plan.last_due = None
    elif changed.intersection(counting.CALENDAR_RULE) and plan.follows_calendar_only and plan.last_due:
        plan.first_due = plan.last_due  # The new interval counts from the last job.


def _note_dates_set(plan: Plan, job: counting.LastJob, changed: set[str]) -> None:
    """So that counting from the last job again does not undo them."""
    if not (count := job.order.plan_count):
        return
    is_after_job = plan.meter_since is not None and plan.meter_since > job.finished
    for names, rule, is_kept in [
        (counting.CALENDAR_COUNT, counting.CALENDAR_RULE, False),
        (counting.METER_COUNT, counting.METER_RULE, is_after_job),
    ]:
        if names[0] in changed or (is_kept and changed.intersection(rule)):
            count["set"] |= counting.stored(plan, names)
        elif changed.intersection(rule):
            count["set"] = {name: value for name, value in count["set"].items() if name not in names}
    WorkOrder.objects.filter(pk=job.order.pk).update(plan_count=count)


def check_plan(plan: Plan, changed: set[str]) -> None:
    checks = Checks()
    check_task(checks, plan, changed)
    check_day(checks, "first_due", plan.first_due)
    checks.text(0, "number", plan.number, 60)
    checks.text(0, "craft", plan.craft, 100)
    checks.number(0, "estimated_hours", plan.estimated_hours, 0)
    if plan.pk is None:
        check_in_service(checks, plan.asset)
    if plan.every is None and not plan.meter:
        checks.refuse(0, "every", _("Give a calendar interval, a meter interval, or both."))
    is_unit = checks.choice(0, "unit", plan.unit, Plan.Unit.values)
    if is_unit and plan.every is not None and not 1 <= plan.every <= LONGEST[plan.unit]:
        checks.refuse(0, "every", _("Give an interval from one day to fifty years."))
    if plan.meter and plan.meter not in meters_used_by(plan.asset):
        checks.refuse(0, "meter", _("This asset has no meter “%(meter)s”.") % {"meter": plan.meter[:40]})
    if plan.meter and not (plan.meter_interval and 1e-6 <= plan.meter_interval <= 1e15):
        checks.refuse(0, "meter_interval", _("Give how far the meter runs between jobs: a number above zero."))
    if plan.meter_interval is not None and not plan.meter:
        checks.refuse(0, "meter", _("Choose the meter that counts this interval."))
    if plan.meter_since and "meter_since" in changed:
        checks.past(0, "meter_since", plan.meter_since, plan.asset.in_service)
    if not 0 <= plan.lead_days <= MAX_LEAD_DAYS:
        checks.refuse(0, "lead_days", _("Give from 0 to %(most)s days.") % {"most": MAX_LEAD_DAYS})
    checks.finish()
