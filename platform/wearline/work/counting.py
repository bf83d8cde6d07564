"""Where a floating or metered plan's count stands: worked out from its last job, as that now stands in the log.

The order keeps the count as it was before the job, so that a corrected repair moves the plan and a void takes it back.
"""

import math
from collections.abc import Collection, Iterable
from copy import copy
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from django.db.models import OuterRef, Subquery

from wearline.core import plant_time
from wearline.plant.carried_meters import Counter
from wearline.repairs.models import Repair
from wearline.work import schedule
from wearline.work.models import Plan, WorkOrder

CALENDAR_COUNT, METER_COUNT = ("first_due", "last_due"), ("meter_since", "meter_cycles")
COUNT = (*CALENDAR_COUNT, *METER_COUNT)
CALENDAR_RULE, METER_RULE = ("every", "unit"), ("meter", "meter_interval")


@dataclass(frozen=True)
class LastJob:
    """The plan's last order to be done, or cancelled by a person."""

    order: WorkOrder
    due: date
    finished: datetime


def last_jobs(plans: Collection[Plan]) -> dict[int, LastJob]:
    """By plan."""
    settled = WorkOrder.objects.filter(plan=OuterRef("pk"), lapse="").exclude(closed=None).order_by("-closed", "-pk")
    last = Plan.objects.filter(pk__among=[plan.pk for plan in plans]).values(last=Subquery(settled.values("pk")[:1]))
    found = list(WorkOrder.objects.filter(pk__in=last).select_related("closed"))
    repairs = Repair.objects.live().filter(job__in=[order.job for order in found if order.job])
    ends = {job: end or start for job, start, end in repairs.values_list("job", "start", "end")}
    jobs = {}
    for order in found:
        if order.plan_id and order.computed_due and order.closed:
            skipped = plant_time.instant(max(order.computed_due, plant_time.day_at(order.closed.at.timestamp())))
            finished = ends.get(order.job, skipped) if order.job else skipped
            jobs[order.plan_id] = LastJob(order, order.computed_due, finished)
    return jobs


def count_before_job(plan: Plan) -> dict[str, Any] | None:
    """For `WorkOrder.plan_count`."""
    if plan.follows_calendar_only:
        return None
    return {"before": stored(plan, (*COUNT, *CALENDAR_RULE, *METER_RULE)), "set": {}}


def stored(plan: Plan, names: Iterable[str]) -> dict[str, Any]:
    values = {name: getattr(plan, name) for name in names}
    return {name: value.isoformat() if isinstance(value, date) else value for name, value in values.items()}


def take_back(plan: Plan, order: WorkOrder) -> None:
    """Put the count back to where it stood before this order's job."""
    if order.plan_count and not plan.follows_calendar_only:
        then = _as_it_was(plan, order.plan_count["before"])
        _copy(then, plan, CALENDAR_COUNT if bool(then.every) == bool(plan.every) else ())
        _copy(then, plan, METER_COUNT if then.meter_since and then.meter == plan.meter else ())


def recount(plan: Plan, job: LastJob | None, meter: Counter | None) -> None:
    """An interval that has been changed since the job counts from the job. A date that a person has set stands."""
    if job is None or not job.order.plan_count or plan.follows_calendar_only:
        return
    then = _as_it_was(plan, job.order.plan_count["before"])
    _advance(then, job, meter if then.meter == plan.meter else None)
    _copy(then, plan, COUNT)
    if stored(then, CALENDAR_RULE) != stored(plan, CALENDAR_RULE):
        day = plant_time.day_at(job.finished.timestamp())
        restart_calendar(plan, day if plan.is_floating else min(day, job.due))
    if stored(then, METER_RULE) != stored(plan, METER_RULE):
        plan.meter_since, plan.meter_cycles = job.finished if plan.meter else None, 0
    _copy(_as_it_was(plan, job.order.plan_count["set"]), plan, COUNT)


def restart_calendar(plan: Plan, day: date) -> None:
    plan.first_due, plan.last_due = schedule.later(day, plan.every, plan.unit) if plan.every else None, None


def _advance(plan: Plan, job: LastJob, meter: Counter | None) -> None:
    day, by_calendar = plant_time.day_at(job.finished.timestamp()), schedule.calendar_due(plan, plan.last_due)
    if plan.is_floating:
        restart_calendar(plan, day)
        plan.meter_since, plan.meter_cycles = job.finished if plan.meter else None, 0
    elif by_calendar and by_calendar <= job.due:
        plan.last_due = max(by_calendar, day)
        plan.meter_since = min(plant_time.instant(job.due), job.finished)
        plan.meter_cycles = math.floor(_intervals_run(plan, meter, job.finished))
    else:
        restart_calendar(plan, min(job.due, day))
        plan.last_due, run = day, _intervals_run(plan, meter, job.finished)
        if run < plan.meter_cycles + 0.5:  # So early that keeping to the grid would nearly skip a job.
            plan.meter_since, plan.meter_cycles = job.finished, 0
        else:  # A late job also settles the intervals that passed while it waited.
            plan.meter_cycles = max(plan.meter_cycles + 1, math.floor(run))


def _intervals_run(plan: Plan, meter: Counter | None, until: datetime) -> float:
    if not (meter and plan.meter_since and plan.meter_interval):
        return 0
    run = meter.at(until.timestamp()) - meter.at(plan.meter_since.timestamp())
    return min(max(0, run / plan.meter_interval), 10**9)


def _as_it_was(plan: Plan, values: dict[str, Any]) -> Plan:
    then = copy(plan)
    for field in Plan._meta.fields:
        if field.name in values:
            setattr(then, field.name, field.to_python(values[field.name]))
    return then


def _copy(source: Plan, target: Plan, names: Iterable[str]) -> None:
    for name in names:
        setattr(target, name, getattr(source, name))
