"""Times in the plant's zone. A date with no time is stored as its midnight, with a flag, and stays that date."""

import math
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

from django.utils import timezone

from wearline.maths.years import DAYS_PER_YEAR

When = date | datetime
"""A day, or a time; one with no zone is the plant's."""

DAY = 86_400.0
YEAR = DAYS_PER_YEAR * DAY
EARLIEST = date(1800, 1, 1)
CLOCK_SLACK = timedelta(minutes=5)
"""A phone's or a sensor's clock may run this far ahead of ours."""

_LAST_SECOND = 32_503_680_000.0  # The year 3000: later than this is "never" for a plant.


def zone() -> ZoneInfo:
    return timezone.get_default_timezone()


def today() -> date:
    return timezone.now().astimezone(zone()).date()


def is_date_only(when: When) -> bool:
    return not isinstance(when, datetime)


def instant(when: When) -> datetime:
    moment = when if isinstance(when, datetime) else datetime.combine(when, time())
    return moment if moment.tzinfo else moment.replace(tzinfo=zone())


def as_given(at: datetime, date_only: bool) -> When:
    """The inverse of `instant` and `is_date_only`."""
    return day_at(at.timestamp(), date_only) if date_only else at.astimezone(zone())


def day_at(seconds: float, date_only: bool = False) -> date:
    # A stored midnight is rounded to the nearest one, so its date survives a change of the plant's zone.
    return _day_at(seconds + DAY / 2 if date_only else seconds, zone())


def day_or_never(seconds: float) -> date | None:
    return day_at(seconds) if seconds < _LAST_SECOND else None


def seconds_at(day: date) -> float:
    return instant(day).timestamp()


def seconds_since(when: When | None) -> float:
    """For a `since`, where None means from the beginning."""
    return -math.inf if when is None else instant(when).timestamp()


def is_future(when: When) -> bool:
    if when.year > today().year + 1:
        return True
    return instant(when) > timezone.now() + CLOCK_SLACK if isinstance(when, datetime) else when > today()


@lru_cache(maxsize=1 << 15)
def _day_at(seconds: float, plant_zone: ZoneInfo) -> date:
    return (datetime(1970, 1, 1, tzinfo=ZoneInfo("UTC")) + timedelta(seconds=seconds)).astimezone(plant_zone).date()
