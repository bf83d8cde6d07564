"""Assessing service intervals again as of earlier days, from earlier records only.

The scored days lie on one calendar for all parts of a make. So siblings' lessons are learnt once for each day, and
no day depends on when a life ended.
"""

import math
import statistics
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import date, timedelta

from wearline.assessments.engine import priors
from wearline.assessments.engine.assessing import assess_parts
from wearline.assessments.history.part_records import AsOf
from wearline.assessments.status import Status
from wearline.core.batches import batches
from wearline.outlook.models import ServiceInterval
from wearline.outlook.track.backtests import BacktestForecast
from wearline.registry.host import Host

BACKTESTS_PER_LIFE = 4
"""A typical life gets from this many scored backtests to twice as many."""
MOST_DAYS = 200
"""For one make, however long its history."""
WARNING_LEADS = (1, 30, 90, 180, 365)
"""Where scored days lie further apart, these backtests before the end find the warning time."""
WARNINGS = (Status.PLAN, Status.URGENT, Status.AT_LIMIT)


def replay(
    host: Host, owed: Sequence[ServiceInterval], step: int, keep_turn: Callable[[], object]
) -> dict[int, list[BacktestForecast]]:
    """The backtests of each of these service intervals of one make, oldest first."""
    make = (owed[0].type, owed[0].model)
    by_day: dict[date, list[ServiceInterval]] = defaultdict(list)
    for interval in owed:
        for day in {*_scored_days(interval, step), *_warning_days(interval, step)}:
            by_day[day].append(interval)
    backtests: dict[int, list[BacktestForecast]] = defaultdict(list)
    lessons, learnt_on = priors.Lessons(), None
    for day in sorted(by_day):
        # A backtest between two scored days makes do with the lessons of the first.
        scored_day = date.fromordinal(day.toordinal() // step * step)
        if scored_day != learnt_on:
            lessons, learnt_on = priors.learn(host, [make], AsOf.day(scored_day)), scored_day
        for batch in batches(by_day[day], 500):
            intervals = {interval.asset_id: interval for interval in batch}
            for one in assess_parts(host, intervals, AsOf.day(day), lessons):
                interval = intervals[one.asset_id]
                backtests[interval.pk].append(
                    BacktestForecast.judged(one, day, interval) if day == scored_day else BacktestForecast.of(one, day)
                )
            keep_turn()
    return backtests


def step_for(intervals: Sequence[ServiceInterval]) -> int:
    """Days between scored backtests: a power of two, so that it seldom changes as more lives end."""
    ended = [one for one in intervals if one.ending != ServiceInterval.Ending.RUNNING] or intervals
    typical = statistics.median((one.ended_on - one.started_on).days for one in ended)
    span = (max(one.known_on for one in intervals) - min(one.started_on for one in intervals)).days
    by_life = math.floor(math.log2(max(typical / BACKTESTS_PER_LIFE, 1)))
    return 1 << max(by_life, math.ceil(math.log2(max(span / MOST_DAYS, 1))))


def _scored_days(interval: ServiceInterval, step: int) -> Iterator[date]:
    """Until the end was known: a forecast made while the part was past its limit unseen counts too."""
    first = (interval.started_on.toordinal() // step + 1) * step
    return map(date.fromordinal, range(first, interval.known_on.toordinal(), step))


def _warning_days(interval: ServiceInterval, step: int) -> Iterator[date]:
    """Mondays, so that siblings share them."""
    for lead in WARNING_LEADS if interval.is_worn_out else ():
        day = min(interval.ended_on, interval.known_on) - timedelta(days=lead)
        monday = day - timedelta(days=day.weekday())
        if lead < step and monday > interval.started_on:
            yield monday


def conclude(interval: ServiceInterval, backtests: Sequence[BacktestForecast]) -> None:
    """The warning time counts from the first backtest after which the status never went back to `ok` or `unknown`."""
    interval.backtests, interval.is_owed = [backtest.as_stored() for backtest in backtests], False
    interval.was_early = interval.is_worn_out and any(backtest.was_short for backtest in backtests)
    in_time = [backtest for backtest in backtests if backtest.day < interval.ended_on]
    interval.warning_days = 0 if interval.is_worn_out and in_time else None
    for backtest in reversed(in_time) if interval.is_worn_out else ():
        if backtest.status not in WARNINGS:
            break
        interval.warning_days = (interval.ended_on - backtest.day).days
