"""Times of day with no colon, as in 8.30 and 930. They could be mere numbers, so the sheet must show otherwise."""

import re
from collections.abc import Callable, Iterable
from datetime import time

from wearline.exchange.files.cells import Cell, as_text, folded
from wearline.exchange.parsing.dates import read_time

_DOTTED = re.compile(r"(\d{1,4})(?:[.,](\d\d?))?( ?(?:[ap]\.?m\.?))?(?: ?(?:uhr|h|hrs?))?")
_ALSO_DECIMAL = ("25", "50")


def dotted_as_clock(cell: Cell) -> str | None:
    """A spreadsheet saves 8.30 as 8.3, and 8.00 as 8."""
    found = _DOTTED.fullmatch(folded(as_text(cell)))
    return f"{found[1]}:{found[2] or '':0<2}{found[3] or ''}" if found else None


def are_dotted(cells: Iterable[Cell]) -> bool:
    """Not if they may be decimal hours, as 8.5 and 8.25 may; nor parts of a day, as 0.35 may."""
    found = [one for cell in cells if (one := _DOTTED.fullmatch(folded(as_text(cell)))) and one[2]]
    if any(one[2] >= "6" for one in found):
        return False
    return any(len(one[2]) == 2 and one[2] not in _ALSO_DECIMAL and 0 < int(one[1]) <= 24 for one in found)


def read_dotted_time(cell: Cell) -> time:
    return read_time(dotted_as_clock(cell) or cell)


def clock_reader(cells: Iterable[Cell]) -> Callable[[Cell], time]:
    """For a sheet whose columns of clocks hold these."""
    texts = list(map(as_text, cells))
    if are_dotted(texts):
        return read_dotted_time
    return _read_digits if any(len(text) == 4 and text.isdecimal() for text in texts) else read_time


def _read_digits(cell: Cell) -> time:
    """Beside 1400, 930 has lost its zero. But 20 may be 00:20 or 20:00."""
    text = as_text(cell)
    return read_time(text.zfill(4) if len(text) in (3, 4) and text.isdecimal() else cell)
