"""What a message may hold: a bare number, or a JSON object with a value and perhaps its time and unit."""

import math
import re
from datetime import UTC, datetime
from typing import NamedTuple

from django.utils.translation import gettext as _
from pydantic_core import from_json

from wearline.core import plant_time
from wearline.sensors.iso import read_iso

MAX_BYTES = 64 * 1024
TIME_KEYS = ("date", "time", "timestamp", "ts", "datetime")
"""In any letter case."""

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_EARLIEST_SECONDS, _LATEST_SECONDS = 1e9, 1e11
"""From 2001 on. A smaller count is a device's uptime or an unset clock; a greater one is in a finer unit."""
_PER_SECOND = (1, 1e3, 1e6, 1e9)
_CLOCK = re.compile(r"\d\d?:\d\d(:\d\d([.,]\d+)?)?([Zz]|[-+]\d\d:?\d\d)?", re.ASCII)


class Unreadable(ValueError):
    pass


class Measured(NamedTuple):
    value: float
    when: plant_time.When | None = None
    unit: str = ""


def read_payload(payload: bytes, key: str = "") -> Measured:
    """Raises `Unreadable`, with the reason in words."""
    if len(payload) > MAX_BYTES:
        raise Unreadable(_("The message is larger than 64 KiB."))
    try:
        text = payload.decode("utf-8-sig").strip(" \t\r\n\x00")
        given = from_json(text) if text.startswith(("{", '"')) else text
    except ValueError:
        raise Unreadable(_("The message is neither a number nor a JSON object in UTF-8.")) from None
    if not isinstance(given, dict):
        if key:
            raise Unreadable(_("The message has no “%(key)s”.") % {"key": key})
        return Measured(_number(given))
    unit = given.get("unit") or ""
    if not isinstance(unit, str):
        raise Unreadable(_("The unit is not text."))
    value, holders = _pick(given, key or "value")
    times = (_time_in(holder) for holder in holders)
    return Measured(_number(value), next(filter(None, times), None), unit)


def _pick(given: dict[str, object], key: str) -> tuple[object, list[dict[str, object]]]:
    """The value, and the objects that hold it, from the outside in."""
    found: object = given
    holders = []
    for step in [key] if key in given else key.split("."):
        if isinstance(found, dict) and step in found:
            holders.append(found)
            found = found[step]
        elif isinstance(found, list) and step in map(str, range(len(found))):
            found = found[int(step)]
        else:
            raise Unreadable(_("The message has no “%(key)s”.") % {"key": key})
    return found, holders


def _time_in(given: dict[str, object]) -> plant_time.When | None:
    """The most exact that its keys give between them. A clock alone says nothing of the day, and is refused."""
    named = [one for key in TIME_KEYS for name, one in given.items() if name.casefold() == key and one is not None]
    clocks = [one for one in named if isinstance(one, str) and _CLOCK.fullmatch(one)]
    day = None
    for one in (one for one in named if one not in clocks):
        if isinstance(when := _when(one), datetime):
            return when
        day = day or when
    if clocks:
        return _when(f"{day}T{'0' * (clocks[0][1] == ':')}{clocks[0]}")
    return day


def _number(given: object) -> float:
    text = str(given).strip()
    if len(text) > 400 or not _NUMBER.fullmatch(text) or not math.isfinite(float(text)):
        raise Unreadable(_("The value is not a finite number with a decimal point."))
    return float(text)


def _when(given: object) -> plant_time.When:
    try:
        if isinstance(given, str) and not given.isdecimal():
            return read_iso(given)
        count = _number(given)
        for seconds in (count / parts for parts in _PER_SECOND):
            if _EARLIEST_SECONDS <= seconds < _LATEST_SECONDS:
                return datetime.fromtimestamp(seconds, UTC)
    except ValueError:
        pass
    raise Unreadable(_("The time is neither ISO 8601 nor a count of seconds, or parts of a second, since 1970."))
