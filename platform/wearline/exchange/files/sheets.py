"""A grid of cells, whatever kind of file it came from."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from django.utils.translation import gettext as _

from wearline.exchange.files import size_limits
from wearline.exchange.files.cells import Cell, as_text, cleaned, unguarded
from wearline.exchange.notes import Place, printable
from wearline.exchange.reports import Unreadable

Progress = Callable[[int], None]
"""Told the per cent that is done."""
READING_PERCENT = 20
"""How much of that goes to reading the files."""

_MOST_SHARED = 200_000
_TIME = re.compile(r"[-/.\d]{8,10}[T ]\d\d:\d\d:(?!00$)[.\d]+", re.ASCII)


class TooLarge(Unreadable):
    """Past a limit, so no more files are read."""


@dataclass
class Allowance:
    """What the files of one import may still hold."""

    rows: int = field(default_factory=lambda: size_limits.MAX_ROWS)
    cells: int = field(default_factory=lambda: size_limits.MAX_CELLS)

    def check(self, rows: int, cells: int = 0) -> None:
        if rows > self.rows:
            raise TooLarge(_("An import may hold at most %s rows. Split it.") % f"{size_limits.MAX_ROWS:,}")
        if cells > self.cells:
            raise TooLarge(_("An import may hold at most %s cells. Split it.") % f"{size_limits.MAX_CELLS:,}")

    def spend(self, rows: int, cells: int) -> None:
        self.check(rows, cells)
        self.rows, self.cells = self.rows - rows, self.cells - cells


class _Cleaned(dict[Cell, Cell]):
    """Cleans each distinct cell once, and lets a million rows share it."""

    is_text_file = False

    def __missing__(self, cell: Cell) -> Cell:
        if isinstance(cell, str) and len(cell) > 13 and _TIME.fullmatch(cell):
            return cell  # It is clean, and unlikely to come again.
        if len(self) > _MOST_SHARED:
            self.clear()
        clean = cleaned(cell)
        self[cell] = clean = unguarded(clean) if self.is_text_file and isinstance(clean, str) else clean
        return clean


class Sheet:
    """Held by column. A cell's index is its row number less one."""

    def __init__(self, file: str, name: str = "", separator: str = "") -> None:
        self.file, self.name, self.separator = file, printable(name), separator
        self.columns: list[list[Cell]] = []
        self.height = 0
        self._cleaned = _Cleaned()
        self._cleaned.is_text_file = bool(separator)

    @property
    def place(self) -> Place:
        return Place(self.file, self.name)

    def extend(self, rows: Sequence[Sequence[Cell]], allowance: Allowance) -> None:
        width, height = max(len(self.columns), *map(len, rows)), self.height + len(rows)
        check_width(width)
        allowance.spend(len(rows), width * height - len(self.columns) * self.height)
        self.columns += [[""] * self.height for _new in range(width - len(self.columns))]
        for column, cells in zip_longest(self.columns, zip_longest(*rows, fillvalue="")):
            column.extend([""] * len(rows) if cells is None else map(self._cleaned.__getitem__, cells))
        self.height = height

    def row(self, index: int) -> list[Cell]:
        return [column[index] for column in self.columns]

    def at(self, index: int, column: int, heading: str) -> Place:
        value = printable(as_text(self.columns[column][index])[:60])
        return Place(self.file, self.name, index + 1, printable(heading[:60]) or column_letters(column), value)


def check_width(width: int) -> None:
    if width > size_limits.MAX_COLUMNS:
        raise TooLarge(_("A sheet may have at most %s columns.") % f"{size_limits.MAX_COLUMNS:,}")


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
