"""Numbers as people write them, read both ways until the sheet shows which mark is the decimal one."""

import math
import re
from collections.abc import Collection
from typing import NamedTuple

from django.utils.translation import gettext as _

from wearline.exchange.files.cells import Cell, narrowed

_PARTS = re.compile(
    r"""(?P<before>[$€£¥₽]|[A-Z]{3}(?=\ ))?\ ?
        (?P<digits>[-+]?[.,]?\d(?:[\d.,'’\ ]*\d)?[.,]?(?:[eE][-+]?\d{1,3})?)\ ?
        (?P<after>(?:[^\W\d_]|[°%"$€£¥₽])(?:[^\s\d]|[23]){0,19})?""",
    re.VERBOSE,
)


def _pattern(decimal: str, grouping: str) -> re.Pattern[str]:
    plain = rf"(?:\d+[{decimal}]?\d*|[{decimal}]\d+)(?:[eE][-+]?\d+)?"
    grouped = rf"[1-9]\d{{0,2}}([{grouping}'’ ])\d{{3}}(?:\1\d{{3}})*(?:[{decimal}]\d*)?"
    return re.compile(rf"[-+]?(?:{plain}|{grouped})")


_WITH_POINT, _WITH_COMMA = _pattern(".", ","), _pattern(",", ".")
_POINT_TO_PYTHON, _COMMA_TO_PYTHON = str.maketrans("", "", ",'’ "), str.maketrans(",", ".", ".'’ ")
_LONGEST = 60
_CLOCK_HOURS = re.compile(r"(\d{1,7}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(?: ?h(?:rs?)?)?")
_SIGN = "[$€£¥₽]"
_NOTHING = re.compile(rf"{_SIGN} ?[-–—]|[-–—] ?{_SIGN}")
_NO_CENTS = re.compile(r"(?<=\d),[-–]{1,2}(?!\d)")
_CREDIT = re.compile(rf"({_SIGN}? ?)\((.+)\)|[-−] ?({_SIGN})(.+)|()(.+?) ?(?:-|CR)")
_MARKED = re.compile(r"[<>≤≥~≈]=? ?(.+)|(.+?) ?[*†]+")


class Number(NamedTuple):
    """Its value if the decimal mark is a point, and if it is a comma; None where it cannot be read so."""

    point: float | None
    comma: float | None
    unit: str = ""


def read_number(cell: Cell) -> Number:
    """Raises `ValueError` with a message for the person."""
    if isinstance(cell, float) and math.isfinite(cell):
        return Number(cell, cell)
    if not isinstance(cell, str | float):
        raise ValueError(_("This is a date, not a number. The spreadsheet may have turned a number into it."))
    text = (
        narrowed(cell).replace("−", "-").replace("º", "°").replace("˚", "°")
        if isinstance(cell, str) and len(cell) <= _LONGEST
        else ""
    )
    parts = _PARTS.fullmatch(text)
    if parts and not (parts["before"] and parts["after"]):
        digits = parts["digits"]
        point = float(digits.translate(_POINT_TO_PYTHON)) if _WITH_POINT.fullmatch(digits) else None
        comma = float(digits.translate(_COMMA_TO_PYTHON)) if _WITH_COMMA.fullmatch(digits) else None
        if any(value is not None and math.isfinite(value) for value in (point, comma)):
            return Number(point, comma, parts["before"] or parts["after"] or "")
    raise ValueError(_("This is not a number."))


def read_money(cell: Cell) -> Number:
    """Accounts write a credit as (45.00), -$45 or 45.00-, nothing as $ -, and a round sum as 80,- €."""
    if isinstance(cell, str) and len(cell) <= _LONGEST:
        text = _NO_CENTS.sub(",00", " ".join(cell.split()))
        if _NOTHING.fullmatch(text):
            return Number(0.0, 0.0)
        if credit := _CREDIT.fullmatch(text):
            point, comma, unit = read_number("".join(filter(None, credit.groups())))
            return Number(point and -abs(point), comma and -abs(comma), unit)
        return read_number(text)
    return read_number(cell)


def read_value(cell: Cell) -> Number:
    """A measured value. It may be marked, as in <1 and 9.5*."""
    marked = _MARKED.fullmatch(cell) if isinstance(cell, str) and len(cell) <= _LONGEST else None
    return read_number(marked[1] or marked[2] if marked else cell)


def is_marked(cell: Cell) -> bool:
    return isinstance(cell, str) and len(cell) <= _LONGEST and bool(_MARKED.fullmatch(cell))


def read_count(cell: Cell) -> Number:
    """What a meter shows. An hour meter may show 1245:30."""
    hours = read_clock_hours(cell) if isinstance(cell, str) else None
    return read_number(cell) if hours is None else Number(hours, hours, "h")


def read_clock_hours(text: str) -> float | None:
    clock = _CLOCK_HOURS.fullmatch(text)
    return int(clock[1]) + int(clock[2]) / 60 + float(clock[3] or 0) / 3600 if clock else None


def points_may_group(numbers: Collection[Number]) -> bool:
    """Whether a column hangs together better if its points group thousands, as in 496, 944, 1.440."""

    def spread(values: Collection[float | None]) -> float:
        sizes = [abs(value) for value in values if value]
        return max(sizes) / min(sizes)

    return spread([one.comma for one in numbers]) < 0.99 * spread([one.point for one in numbers])
