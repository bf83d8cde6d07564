"""Years between dates, and dates so many years on."""

import calendar
import math
from datetime import date, timedelta

DAYS_PER_YEAR = 365.25


def between(start: date, end: date) -> float:
    return (end - start).days / DAYS_PER_YEAR


def add(start: date, years: float) -> date:
    """Rounds down to whole days, so that a due date is never late; stops at the calendar's end."""
    days = min(round(years * DAYS_PER_YEAR, 6), (date.max - start).days)
    return start + timedelta(days=math.floor(days))


def after(start: date, years: float) -> date:
    """The day so many years on, rounded down. Whole years end on their anniversary, as a code's interval does."""
    year = min(start.year + math.floor(round(years, 9)), date.max.year)
    is_lost_day = (start.month, start.day) == (2, 29) and not calendar.isleap(year)
    return max(add(start, years), date(year, start.month, 28 if is_lost_day else start.day))
