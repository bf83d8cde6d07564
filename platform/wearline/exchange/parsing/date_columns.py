"""A column of dates. A logger's million rows may each have a time of their own, so nothing is kept by spelling."""

import re
from collections.abc import Callable, Sequence
from datetime import datetime, time
from functools import lru_cache
from typing import Any

from wearline.exchange.files.cells import Cell
from wearline.exchange.parsing.dates import Day, read_date

_ISO = re.compile(
    r"\d{4}-\d\d-\d\d[T ](?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d{1,6})?)?(?:Z|[-+]\d\d:[0-5]\d)?", re.ASCII
)
_DAY_AND_CLOCK = re.compile(r"(\d\d?[-/.]\d\d?[-/.]\d{4}) ((?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d)?)", re.ASCII)
_EITHER, _DAY_FIRST, _MONTH_FIRST, _DOUBTFUL, _DOTTED = range(5)
_MOST_SPELT_TIMES = 100_000
"""In a longer column, a time that has been read takes the place of its text in the sheet, to save the memory."""
_REMEMBERED = 1 << 14


class DateColumn:
    """`read` gives a cell's `Day`, or what stands in place of a blank or a bad one."""

    def __init__(self, cells: list[Cell], rows: Sequence[int], read: Callable[[Cell], Any], filler: object) -> None:
        self._cells, self._read = cells, lru_cache(_REMEMBERED)(read)
        self.values: list[Any] = [filler] * len(cells)
        """By row. Those that can be read in two ways are read day first, until `settle`."""
        self.examples: dict[Cell, Day] = {}
        """The first cell of each way in which one can be open or clear."""
        self._ways, self._day = bytearray(len(cells)), lru_cache(_REMEMBERED)(read_date)
        shown, values, ways, is_iso = set[int](), self.values, self._ways, _ISO.fullmatch
        forgets = len(rows) > _MOST_SPELT_TIMES
        for index in rows:
            cell = cells[index]
            if type(cell) is str and len(cell) > 15 and is_iso(cell) and (moment := _from_iso(cell)):
                values[index] = moment
            elif type(day := self._day_of(cell)) is not Day:
                values[index] = day
            elif day[0] is day[1]:
                values[index] = day[0]
            else:
                values[index], ways[index] = day[0] or day[1], (way := _way(day))
                if way not in shown:
                    shown.add(way)
                    self.examples[cell] = day
                    continue
            if forgets and type(values[index]) is datetime and ways[index] < _DOUBTFUL:
                cells[index] = values[index]

    def settle(self, side: int | None, waiting: object) -> list[int]:
        """Read it day first (0) or month first (1). Gives the rows that cannot be read so."""
        contrary = []
        for index, way in enumerate(self._ways) if self.examples else ():
            if way >= _DOUBTFUL and side != 0:
                self.values[index] = waiting if side is None else self._day_of(self._cells[index]).month_first
            elif (way, side) in ((_DAY_FIRST, 1), (_MONTH_FIRST, 0)):
                self.values[index] = waiting
                contrary.append(index)
        return contrary

    def _day_of(self, cell: Cell) -> Any:
        if type(cell) is str and len(cell) > 13 and (parts := _DAY_AND_CLOCK.fullmatch(cell)):
            try:
                (first, second, is_dotted), clock = self._day(parts[1]), time.fromisoformat(parts[2])
            except ValueError:
                return self._read(cell)
            return Day(first and datetime.combine(first, clock), second and datetime.combine(second, clock), is_dotted)
        return self._read(cell)


def _from_iso(text: str) -> datetime | None:
    try:
        return datetime.fromisoformat(text)
    except ValueError:
        return None


def _way(day: Day) -> int:
    if day.day_first is None or day.month_first is None:
        return _MONTH_FIRST if day.day_first is None else _DAY_FIRST
    return _EITHER if day.day_first == day.month_first else _DOTTED if day.is_dotted else _DOUBTFUL
