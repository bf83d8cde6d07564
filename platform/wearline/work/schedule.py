"""When a plan falls due. Due dates are days on the plant's calendar, so a change of the clocks moves none."""

import math
from calendar import monthrange
from collections.abc import Collection
from datetime import date, datetime, timedelta
from itertools import count

from wearline.plant import moments
from wearline.plant.meters import running_totals
from wearline.plant.usage import Running
from wearline.work.models import Plan

_LONGEST_DAYS = {"days": 1, "weeks": 7, "months": 31, "years": 366}


def later(day: date, number: int, unit: str) -> date:
    """A month or a year that lacks the day gives its last."""
    if unit in (Plan.Unit.DAYS, Plan.Unit.WEEKS):
        return day + timedelta(days=number * _LONGEST_DAYS[unit])
    year, month = divmod(day.year * 12 + day.month - 1 + number * (12 if unit == Plan.Unit.YEARS else 1), 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def calendar_due(plan: Plan, after: date | None) -> date | None:
    """The plan's first calendar date after a day."""
    if not (plan.every and plan.first_due):
        return None
    if after is None:
        return plan.first_due
    surely_past = max(0, (after - plan.first_due).days // (plan.every * _LONGEST_DAYS[plan.unit]))
    dates = (later(plan.first_due, step * plan.every, plan.unit) for step in count(surely_past))
    return next(day for day in dates if day > after)


def meter_due(plan: Plan, meter: Running | None) -> date | None:
    """The day on which the meter reached the interval, or will at its present pace."""
    if not (meter and plan.meter_interval and plan.meter_since):
        return None
    total = meter.at(plan.meter_since.timestamp()) + (plan.meter_cycles + 1) * plan.meter_interval
    return moments.day_or_never(meter.when(total))


def next_due(plan: Plan, meter: Running | None) -> date | None:
    return min(filter(None, [calendar_due(plan, plan.last_due), meter_due(plan, meter)]), default=None)


def meters_of(plans: Collection[Plan]) -> dict[int, Running]:
    """For each plan that counts by a meter with readings, the nearest one of that name."""
    lines = {plan: [*plan.asset.ancestor_ids, plan.asset_id] for plan in plans if plan.meter}
    totals = running_totals({pk for line in lines.values() for pk in line})
    return {plan.pk: totals[pk][plan.meter] for plan, line in lines.items() for pk in line if plan.meter in totals[pk]}


def advance(plan: Plan, due: date, done: datetime | None) -> None:
    """Start the next interval, once the order for `due` is done or, with no `done`, cancelled."""
    if plan.follows_calendar_only:
        return
    meter = meters_of([plan]).get(plan.pk)
    finished = done or moments.instant(max(due, moments.today()))
    day = moments.day_at(finished.timestamp())
    by_calendar, by_meter = calendar_due(plan, plan.last_due), meter_due(plan, meter)
    if plan.is_floating:
        _restart_calendar(plan, day)
        plan.meter_since, plan.meter_cycles = finished, 0
    elif meter and by_meter and (by_calendar is None or by_meter < by_calendar):
        _restart_calendar(plan, min(by_meter, day))
        plan.meter_cycles = max(plan.meter_cycles + 1, _intervals_run(plan, meter, finished))
    else:
        plan.last_due = max(by_calendar or due, day)
        plan.meter_since, plan.meter_cycles = min(moments.instant(due), finished), 0
        plan.meter_cycles = _intervals_run(plan, meter, finished) if meter else 0
    if not plan.is_floating:
        plan.last_due = max(plan.last_due or day, day)
    plan.next_due = next_due(plan, meter)
    plan.save()


def _restart_calendar(plan: Plan, day: date) -> None:
    plan.first_due, plan.last_due = later(day, plan.every, plan.unit) if plan.every else None, None


def _intervals_run(plan: Plan, meter: Running, until: datetime) -> int:
    """A late job also settles the intervals that passed while it waited."""
    if not (plan.meter_since and plan.meter_interval):
        return 0
    run = meter.at(until.timestamp()) - meter.at(plan.meter_since.timestamp())
    return min(max(0, math.floor(run / plan.meter_interval)), 10**9)
