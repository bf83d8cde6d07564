"""What a message may hold: a bare number, or a JSON object with a value and perhaps its time and unit."""

import math
import re
from datetime import UTC, datetime
from typing import NamedTuple

from django.utils.translation import gettext as _
from pydantic_core import from_json

from wearline.plant import moments
from wearline.sensors.iso import read_iso

MAX_BYTES = 64 * 1024
TIME_KEYS = ("date", "time", "timestamp", "ts")

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_EARLIEST_SECONDS, _LATEST_SECONDS = 1e9, 1e11
"""From 2001 on. A smaller count is a device's uptime or an unset clock; a greater one is in milliseconds."""


class Unreadable(ValueError):
    pass


class Measured(NamedTuple):
    value: float
    when: moments.When | None = None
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
    time = next((given[name] for name in TIME_KEYS if given.get(name) is not None), None)
    return Measured(_number(_pick(given, key or "value")), None if time is None else _when(time), unit)


def _pick(given: dict[str, object], key: str) -> object:
    found: object = given
    for step in [key] if key in given else key.split("."):
        if not isinstance(found, dict) or step not in found:
            raise Unreadable(_("The message has no “%(key)s”.") % {"key": key})
        found = found[step]
    return found


def _number(given: object) -> float:
    text = str(given).strip()
    if len(text) > 400 or not _NUMBER.fullmatch(text) or not math.isfinite(float(text)):
        raise Unreadable(_("The value is not a finite number with a decimal point."))
    return float(text)


def _when(given: object) -> moments.When:
    try:
        if isinstance(given, str) and not given.isdecimal():
            return read_iso(given)
        count = _number(given)
        seconds = count / 1000 if count >= _LATEST_SECONDS else count
        if _EARLIEST_SECONDS <= seconds < _LATEST_SECONDS:
            return datetime.fromtimestamp(seconds, UTC)
    except ValueError:
        pass
    raise Unreadable(_("The time is neither ISO 8601 nor seconds or milliseconds since 1970."))
