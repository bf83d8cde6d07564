"""When a plan falls due. Due dates are days on the plant's calendar, so a change of the clocks moves none."""

from calendar import monthrange
from collections.abc import Collection
from datetime import date, timedelta
from itertools import count

from wearline.core import plant_time
from wearline.plant.carried_meters import Counter
from wearline.plant.meters import counters_of
from wearline.plant.whereabouts import Whereabouts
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


def meter_due(plan: Plan, meter: Counter | None) -> date | None:
    """The day on which the meter reached the interval, or will at its present pace."""
    if not (meter and plan.meter_interval and plan.meter_since):
        return None
    total = meter.at(plan.meter_since.timestamp()) + (plan.meter_cycles + 1) * plan.meter_interval
    return plant_time.day_or_never(meter.when(total))


def next_due(plan: Plan, meter: Counter | None) -> date | None:
    return min(filter(None, [calendar_due(plan, plan.last_due), meter_due(plan, meter)]), default=None)


def meters_of(plans: Collection[Plan]) -> dict[int, Counter]:
    """For each plan that counts by a meter with readings, what its asset has run by it, wherever it has stood."""
    if not (metered := [plan for plan in plans if plan.meter]):
        return {}
    counters = counters_of(Whereabouts.of(plan.asset for plan in metered), {plan.asset_id for plan in metered})
    return {plan.pk: counters[plan.asset_id][plan.meter] for plan in metered if plan.meter in counters[plan.asset_id]}
