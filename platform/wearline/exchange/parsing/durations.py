"""Lengths of time as logs give them: 3.5, 3:30, 45 min, 1h 30m."""

import re
from datetime import date, datetime, time

from django.utils.translation import gettext as _

from wearline.exchange.files.cells import Cell, folded
from wearline.exchange.parsing.bare_clocks import dotted_as_clock
from wearline.exchange.parsing.numbers import Number, read_clock_hours, read_number
from wearline.exchange.parsing.schema import key_of, words_of

OPEN, UNKNOWN = "open", "unknown"
"""In place of a duration: the stop goes on; it is over, but nobody timed it."""

UNIT_WORDS = {
    "h": "hr,hrs,hour,hours,std,stunden,heures,horas,ore,ч,час,часы,часов",
    "min": "m,mins,minute,minutes,minuten,minutos,minuti,мин,минуты,минут",
    "s": "sec,secs,second,seconds,sekunden,с,сек",
    "d": "day,days,tage,jours,días,dias,дн,дни,дней,сут",
}
HOURS = {"h": 1.0, "min": 1 / 60, "s": 1 / 3600, "d": 24.0}
USUAL_LONGEST_H = 100
"""Few stops last longer, and few hour meters show less."""

_UNITS = {spelling: unit for unit, others in UNIT_WORDS.items() for spelling in (unit, *others.split(","))}
_STATES = dict.fromkeys((OPEN, "ongoing", "stilldown", "inprogress"), OPEN) | {UNKNOWN: UNKNOWN, "notknown": UNKNOWN}
_AMOUNT = re.compile(r"(\d+) ?([^\W\d_]+)\.?,? ?")
_BEFORE_DAY_ONE = datetime.combine(date(1899, 12, 31), time())


def read_duration(cell: Cell) -> Number:
    """Its unit is one of `HOURS`, or blank for a bare number. Raises `ValueError` with a message for the person."""
    hours = _hours(cell)
    if hours is not None:
        return Number(hours, hours, "h")
    try:
        number = read_number(cell)
        if all(value is None or value >= 0 for value in number[:2]):
            return number._replace(unit=number.unit and _UNITS[key_of(number.unit)])
    except (ValueError, KeyError):
        pass
    raise ValueError(_("This is not a length of time. Write it as 3.5, 3:30 or 45 min."))


def read_dotted_duration(cell: Cell) -> Number:
    """Under “h.mm”, 1.30 is an hour and a half."""
    return read_duration(dotted_as_clock(cell) or cell)


def is_dotted(heading: str) -> bool:
    return bool(re.search(r"\b(h+|hrs?|hours|std)[.,](mm|mins?|minutes)\b", heading.casefold()))


def state_of(cell: Cell) -> str | None:
    return _STATES.get(key_of(cell)) if isinstance(cell, str) else None


def unit_in(heading: str) -> str:
    """As in `Downtime (min)`, `DT_HRS` and `Hours lost`; blank if it names none, or two."""
    if is_dotted(heading):
        return "h"
    words = words_of(heading).split()
    named = {_UNITS[word] for word in words if word in _UNITS and (len(word) > 1 or word == words[-1])}
    return named.pop() if len(named) == 1 else ""


def _hours(cell: Cell) -> float | None:
    if isinstance(cell, date):  # A workbook holds 26 hours as two o'clock on its first day.
        moment = cell if isinstance(cell, datetime) else datetime.combine(cell, time())
        return (moment - _BEFORE_DAY_ONE).total_seconds() / 3600 if (cell.year, cell.month) == (1900, 1) else None
    if not isinstance(cell, str) or len(cell) > 60:
        return None
    text, total, parts, last = folded(cell), 0.0, 0, ""
    while (amount := _AMOUNT.match(text)) and amount[2] in _UNITS:
        last = _UNITS[amount[2]]
        text, total, parts = text[amount.end() :], total + int(amount[1]) * HOURS[last], parts + 1
    if (clock := read_clock_hours(text)) is not None and last in ("", "d"):
        return total + clock
    if last == "h" and re.fullmatch(r"[0-5]\d", text):
        return total + int(text) / 60
    return total if parts > 1 and not text else None
