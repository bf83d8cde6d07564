"""Dates as people write them, read both ways until the sheet shows whether the day or the month comes first."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta
from typing import NamedTuple

from django.utils.translation import gettext as _

from wearline.core import plant_time
from wearline.exchange.files.cells import Cell, as_text, narrowed

_MONTHS = [
    "january januar janvier enero январь января",
    "february februar février febrero февраль февраля",
    "march märz mrz mars marzo март марта",
    "april avril abril апрель апреля",
    "may mai mayo май мая",
    "june juni juin junio июнь июня",
    "july juli juillet julio июль июля",
    "august août agosto август августа",
    "september septembre septiembre сентябрь сентября",
    "october oktober octobre octubre октябрь октября",
    "november novembre noviembre ноябрь ноября",
    "december dezember décembre diciembre декабрь декабря",
]
_CLOCK = r"(?P<h>\d{1,2}):(?P<m>\d\d)(?::(?P<s>\d\d(?:[.,]\d{1,9})?))? ?(?P<half>[ap]\.?m\.?)?"
_DAY_AND_TIME = re.compile(rf"(?P<day>.+?)(?:t|,? (?:at )?){_CLOCK} ?(?P<zone>z|utc|gmt|[-+]\d\d(?::?\d\d)?)?")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_YEAR_FIRST = re.compile(r"(\d{4})([-/.]) ?(\d{1,2})\2 ?(\d{1,2})\.?|((?:19|20)\d\d)()(\d\d)(\d\d)")
_YEAR_LAST = re.compile(r"(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4}|\d\d)\.?")
_DAY, _NAME, _YEAR, _GAP = r"(?P<d>\d{1,2})(?:st|nd|rd|th)?", r"(?P<n>[^\W\d]{3,})", r"(?P<y>\d{4}|\d\d)", "[-/., ]"
_NAMED = [
    re.compile(rf"{_DAY}{_GAP}*{_NAME}{_GAP}*{_YEAR}"),
    re.compile(rf"{_NAME}{_GAP}*{_DAY}{_GAP}+{_YEAR}"),
    re.compile(rf"(?P<y>\d{{4}}){_GAP}*{_NAME}{_GAP}*{_DAY}"),
]
_FULL_YEAR = r"(?P<y>19[5-9]\d|20\d\d)"
_PERIODS = [
    re.compile(rf"(?P<m>[^\W\d]{{3,}})[-/.' ]*{_YEAR}"),
    re.compile(rf"(?P<m>\d{{1,2}})[-/.]{_FULL_YEAR}"),
    re.compile(rf"{_FULL_YEAR}(?:[-/](?P<m>\d\d))?"),
]
_SERIAL = re.compile(r"(?:\d{5}|\d{10}|\d{13})(?:[.,]\d+)?")
_SERIAL_ZERO = datetime.combine(date(1899, 12, 30), time())
_SERIALS = (10_000, 80_000)  # From 1927: a smaller number is more likely a year or a reading.
_UNIX_SECONDS = (1e9, 2.2e9)
_YEARS_AHEAD = 15
_LONGEST = 60
END_OF_DAY = time.max
"""24:00."""


class Day(NamedTuple):
    """The date if the day comes first, and if the month does; None where it cannot be read so."""

    day_first: plant_time.When | None
    month_first: plant_time.When | None
    is_dotted: bool = False
    """Written as 03.04.2025, which is day first wherever it is in use."""


def read_date(cell: Cell) -> Day:
    """Raises `ValueError` with a message for the person."""
    found = Day(cell, cell) if isinstance(cell, date) else Day(None, None)
    with suppress(ValueError, OverflowError):
        if isinstance(cell, float):
            found = _from_serial(cell)
        elif isinstance(cell, str) and len(cell) <= _LONGEST:
            found = _from_text(" ".join(narrowed(cell).casefold().split()))
    if found.day_first is None and found.month_first is None:
        raise ValueError(_("This is not a date. Write it as 2025-01-31, or 2025-01-31 14:30."))
    return found


def read_period(cell: Cell) -> date:
    """The first day of a month or year that heads a column: Mar-22, 03/2025, 2024. Raises `ValueError`."""
    for pattern in _PERIODS:
        if found := pattern.fullmatch(as_text(cell)[:_LONGEST].casefold()):
            month = found.groupdict().get("m") or "1"
            first = _date(found["y"], month if month.isdigit() else str(_month(month)), "1")
            if first and first <= plant_time.today():
                return first
    raise ValueError(_("This is not a date. Write it as 2025-01-31, or 2025-01-31 14:30."))


def on_day(day: plant_time.When, clock: time) -> datetime:
    zone = day.tzinfo if isinstance(day, datetime) else None
    if clock == END_OF_DAY:
        return datetime.combine(day, time(), zone) + timedelta(days=1)
    return datetime.combine(day, clock, clock.tzinfo or zone)


def read_time(cell: Cell) -> time:
    with suppress(ValueError):
        if isinstance(cell, float) and 0 <= cell < 1:
            return (_SERIAL_ZERO + timedelta(seconds=round(cell * plant_time.DAY))).time()
        if isinstance(cell, datetime) and cell.year <= 1900:  # A workbook's time, on the day that it counts from.
            return cell.time()
        text = narrowed(cell).casefold() if isinstance(cell, str) else ""
        text = re.sub(r"^(\d\d?(?=h)|\d\d)h?(\d\d)$", r"\1:\2", text)  # 8h30, 0830
        text = re.sub(r"^(\d{1,2})(?= ?[ap]\.?m)", r"\1:00", text)
        if clock := re.fullmatch(_CLOCK, text):
            return _time(clock, "")
    raise ValueError(_("This is not a time of day. Write it as 14:30."))


def _from_serial(days: float) -> Day:
    for seconds in (days, days / 1000):
        if _UNIX_SECONDS[0] <= seconds < _UNIX_SECONDS[1]:
            return Day(moment := datetime.fromtimestamp(seconds, UTC), moment)
    if days.is_integer() and days > _SERIALS[1]:
        return _day(f"{days:.0f}")
    if not _SERIALS[0] <= days <= _SERIALS[1]:
        raise ValueError
    moment = _SERIAL_ZERO + timedelta(seconds=round(days * plant_time.DAY))
    when = moment.date() if days.is_integer() else moment
    return Day(when, when)


def _from_text(text: str) -> Day:
    if _SERIAL.fullmatch(text):
        return _from_serial(float(text.replace(",", ".")))
    text = _WEEKDAY.sub("", text)
    timed = _DAY_AND_TIME.fullmatch(text)
    if timed is None:
        return _day(text)
    day, clock = _day(timed["day"]), _time(timed, timed["zone"] or "")
    first, second = (one and on_day(one, clock) for one in day[:2])
    return Day(first, second, day.is_dotted)


def _time(clock: re.Match[str], zone: str) -> time:
    hour = int(clock["h"])
    if (hour, clock["m"], clock["s"] or "00", clock["half"], zone) == (24, "00", "00", None, ""):
        return END_OF_DAY
    if clock["half"]:
        if not 1 <= hour <= 12:
            raise ValueError
        hour = hour % 12 + 12 * clock["half"].startswith("p")
    return time.fromisoformat(f"{hour:02}:{clock['m']}:{clock['s'] or '00'}{'Z' if zone.isalpha() else zone}")


def _day(text: str) -> Day:
    text = re.sub(r" ?г\.?$", "", text)
    if found := _YEAR_FIRST.fullmatch(text):
        year, _mark, month, day = (group for group in found.groups() if group is not None)
        return Day(only := _date(year, month, day), only)
    if found := _YEAR_LAST.fullmatch(text):
        first, mark, second, year = found.groups()
        return Day(_date(year, second, first), _date(year, first, second), mark == ".")
    for pattern in _NAMED:
        if found := pattern.fullmatch(text):
            return Day(only := _date(found["y"], str(_month(found["n"])), found["d"]), only)
    raise ValueError


def _month(name: str) -> int:
    (month,) = {n for n, names in enumerate(_MONTHS, 1) if any(one.startswith(name) for one in names.split())}
    return month


def _date(year: str, month: str, day: str) -> date | None:
    full = int(year)
    if len(year) == 2:
        full += 2000 if 2000 + full <= plant_time.today().year + _YEARS_AHEAD else 1900
    try:
        return date(full, int(month), int(day))
    except ValueError:
        return None
