"""What the first cells under a heading look like, as evidence of what the column is."""

import re
from collections.abc import Callable
from functools import cached_property

from wearline.exchange.files.cells import Cell, as_text, has_no_figure
from wearline.exchange.parsing.bare_clocks import clock_reader, read_dotted_time
from wearline.exchange.parsing.dates import read_date, read_time
from wearline.exchange.parsing.durations import read_duration
from wearline.exchange.parsing.numbers import read_money, read_value
from wearline.exchange.parsing.schema import Column

SAMPLED_ROWS = 200
_TRIED_CELLS = 30


def reads(read: Callable[[Cell], object], cell: Cell) -> bool:
    try:
        read(cell)
    except ValueError:
        return False
    return True


class Glance:
    def __init__(self, column: list[Cell], top: int) -> None:
        self._column, self._top = column, top

    @cached_property
    def rows(self) -> list[Cell]:
        return self._column[self._top + 1 : self._top + 1 + SAMPLED_ROWS]

    @cached_property
    def cells(self) -> list[Cell]:
        return [cell for cell in self.rows if not has_no_figure(cell)]

    @cached_property
    def has_numbers(self) -> bool:
        return not self.cells or any(reads(read_value, cell) for cell in self.cells)

    @cached_property
    def are_clocks(self) -> bool:
        """In a workbook a clock may be a part of a day, but a column of zeros is none."""
        return self._mostly(read_time) and any(self.cells)

    @cached_property
    def may_be_clocks(self) -> bool:
        """8.30 and 930 are, under a heading that says so."""
        tried = self.cells[:_TRIED_CELLS]
        return self.are_clocks or (any(tried) and (self._mostly(read_dotted_time) or self._mostly(clock_reader(tried))))

    @cached_property
    def are_dates(self) -> bool:
        return not self.are_clocks and self._mostly(read_date)

    @cached_property
    def are_written_dates(self) -> bool:
        """Not mere numbers that a spreadsheet might count as days."""
        return self.are_dates and not self._mostly(read_value)

    @cached_property
    def are_timed(self) -> bool:
        return self.are_dates and any(":" in as_text(cell) for cell in self.cells)

    @cached_property
    def are_prose(self) -> bool:
        spellings = set(map(as_text, self.cells))
        return sum(" " in text for text in spellings) > len(spellings) / 2

    def are_words_of(self, column: Column) -> bool:
        return sum(column.meaning(as_text(cell)) is not None for cell in self.cells) > len(self.cells) / 3

    def match(self, pattern: str) -> bool:
        return sum(bool(re.fullmatch(pattern, as_text(cell)[:200])) for cell in self.cells) >= len(self.cells) / 2

    def fits(self, column: Column) -> bool:
        match column.holds:
            case "day" | "when":
                return self.are_dates
            case "time":
                return self.are_clocks
            case "number" | "measure" | "money":
                return self._mostly(read_money) or self._mostly(read_value)
            case "duration":
                return self._mostly(read_duration)
            case _:
                return bool(self.cells)

    def _mostly(self, read: Callable[[Cell], object]) -> bool:
        tried = self.cells[:_TRIED_CELLS]
        return sum(reads(read, cell) for cell in tried) > len(tried) / 2
