"""Periods, and the plant's calendar months. Times are POSIX seconds, so a day on which clocks change has its length."""

from datetime import UTC, date, datetime, timedelta
from typing import NamedTuple, Self

from django.utils.translation import gettext as _

from wearline.core import plant_time

LATEST = date(2900, 12, 31)


class BadPeriod(ValueError):
    def __init__(self, name: str, message: str) -> None:
        super().__init__(message)
        self.name = name
        """`from` or `to`."""


class Period(NamedTuple):
    start: float
    end: float

    @classmethod
    def of_days(cls, first: date, after_last: date) -> Self:
        """From the start of one day to the start of another. Raises `BadPeriod`."""
        for name, day in (("from", first), ("to", after_last)):
            if not plant_time.EARLIEST <= day <= LATEST:
                years = {"first": plant_time.EARLIEST.year, "last": LATEST.year}
                raise BadPeriod(name, _("The year must be between %(first)s and %(last)s.") % years)
        if after_last <= first:
            raise BadPeriod("to", _("The period must end after it starts, on %(day)s.") % {"day": first})
        return cls(plant_time.seconds_at(first), plant_time.seconds_at(after_last))


def time_at(seconds: float) -> datetime:
    return (datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=seconds)).astimezone(plant_time.zone())


def month_of(day: date) -> int:
    """Months are numbered on from the year 0, so that they can be added and compared."""
    return day.year * 12 + day.month - 1


def first_day(month: int) -> date:
    return date(month // 12, month % 12 + 1, 1)
