"""Years between dates, and dates so many years on."""

import math
from datetime import date, timedelta

DAYS_PER_YEAR = 365.25


def between(start: date, end: date) -> float:
    return (end - start).days / DAYS_PER_YEAR


def add(start: date, years: float) -> date:
    """Rounds down to whole days, so that a due date is never late; stops at the calendar's end."""
    days = min(round(years * DAYS_PER_YEAR, 6), (date.max - start).days)
    return start + timedelta(days=math.floor(days))
