"""Turning a sheet's columns into values. Each distinct cell is read once, however many rows hold it."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterable
from datetime import UTC, datetime, time
from functools import cache, cached_property, partial
from itertools import repeat
from typing import Any, TypeVar

from django.utils.translation import gettext as _

from wearline.exchange.files.cells import CLEARED, Cell, as_text, folded, has_no_figure, is_not_given
from wearline.exchange.files.sheets import Sheet
from wearline.exchange.notes import Place
from wearline.exchange.parsing import conventions
from wearline.exchange.parsing.bare_clocks import clock_reader, read_dotted_time
from wearline.exchange.parsing.date_columns import DateColumn
from wearline.exchange.parsing.dates import Day, read_date, read_period
from wearline.exchange.parsing.durations import is_dotted, read_dotted_duration, read_duration, state_of, unit_in
from wearline.exchange.parsing.glances import reads
from wearline.exchange.parsing.kinds import ASSETS, METERS, POINTS, is_unit
from wearline.exchange.parsing.layouts import BY_DATE, BY_POINT, IGNORED, PARAMETER, Layout
from wearline.exchange.parsing.numbers import Number, read_count, read_money, read_number, read_value
from wearline.exchange.parsing.rows import Rows
from wearline.exchange.parsing.schema import Column, Holds, words_of
from wearline.exchange.reports import Report, SheetSummary

T = TypeVar("T")

BAD: Any = object()
"""In place of a cell that was refused, or that waits for an answer."""

_YES = {"yes", "y", "true", "1", "x", "✓", "да", "ja", "oui"}
_NO = {"no", "n", "false", "0", "нет", "nein", "non"}
_ERROR = re.compile(r"#(DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|SPILL!|CALC!|UNCALCULATED!|#{3,})|Err:\d{3}")


def read_flag(cell: Cell) -> bool:
    word = folded(as_text(cell)).rstrip(".")
    if word not in _YES | _NO:
        raise ValueError(_("Write yes or no."))
    return word in _YES


class Columns(Rows):
    """Lists of values are indexed like the sheet's rows. None is a blank."""

    def __init__(self, sheet: Sheet, layout: Layout, report: Report, summary: SheetSummary) -> None:
        super().__init__(sheet, layout, report)
        self.summary = summary
        self._numbers = {read: cache(read) for read in (read_number, read_value, read_count, read_money, read_duration)}
        self._distinct: dict[int, dict[Cell, None]] = {}

    def place(self, index: int, column: int) -> Place:
        return self.sheet.at(index, column, self.layout.headings[column])

    def holds(self, column: int) -> Holds:
        role = self.layout.roles[column]
        listed = self.layout.kind.columns.get(role)
        return listed.holds if listed else "measure" if role in (BY_POINT, BY_DATE) else "text"

    def values(self, column: int) -> list[Any]:
        """`CLEARED` stays as it is."""
        if self.holds(column) in ("day", "when"):
            return self._dates(column)
        found: dict[Cell, Any]
        match self.holds(column):
            case "number" | "money" | "measure":
                found = self.numbers(column, self._read(column, self._reader(column)))
            case "duration":
                states = {cell: state for cell in self.distinct(column) if (state := state_of(cell))}
                found = self.numbers(column, self._read(column, self._reader(column), skipping=states)) | states
            case "rollover":
                flags = {cell: 0.0 if read_flag(cell) else None for cell in self.distinct(column) if _is_flag(cell)}
                found = self.numbers(column, self._read(column, self._reader(column), skipping=flags)) | flags
            case "time":
                clocks = self._read(column, self._clock_reader)
                found = {cell: _in_utc(one) for cell, one in clocks.items()} if self._is_in_utc(column) else {**clocks}
            case "flag":
                found = self._read(column, read_flag)
            case "word":
                found = self._read(column, partial(_read_word, self.layout.kind.columns[self.layout.roles[column]]))
            case _:
                found = self._read(column, _read_unit if self.layout.roles[column] == "unit" else as_text)
        found |= {cell: None for cell in self.distinct(column) if self._is_blank(column, cell)}
        found |= {CLEARED: CLEARED} if self._can_clear(column) else {}
        return list(map(found.get, self.sheet.columns[column], repeat(BAD)))

    def cell_units(self, column: int) -> dict[Cell, str]:
        """The units typed beside a column's numbers."""
        return {cell: one.unit for cell, one in self._spellings(column, self._reader(column)).items() if one.unit}

    def duration_unit(self, index: int, column: int, stated: str | None) -> str:
        """The cell's own, else the row's, else the heading's. Under “mm:ss”, 3:30 is a sixtieth of what it seems."""
        cell, heading = self.sheet.columns[column][index], self.layout.headings[column]
        of_column = stated or unit_in(heading) or unit_in(self.units[column])
        if as_text(cell).count(":") == 1 and (of_column == "min" or re.search(r"(?<![h:])\bm+:ss?", heading.lower())):
            return "min"
        return self._reader(column)(cell).unit or of_column or "h"

    def numbers(self, column: int, spellings: dict[Cell, Number]) -> dict[Cell, float]:
        locate = partial(self._locate, column)
        return conventions.settle_numbers(spellings, self._marks_shown, self.sheet.separator, locate, self.report)

    def heading_dates(self) -> dict[int, Any]:
        """The date over each column of a sheet with dates across."""
        across = {self.layout.headings[n]: n for n, role in enumerate(self.layout.roles) if role == BY_DATE}
        spellings: dict[Cell, Day] = {heading: read_date(heading) for heading in across if reads(read_date, heading)}

        def locate(heading: Cell) -> Place:
            return self.sheet.at(self.layout.top, across[str(heading)], "")

        for text in across.keys() - spellings.keys():
            try:
                spellings[text] = Day(first := read_period(text), first)
                self.report.warnings.add(locate(text), _("This was taken as %s, its first day.") % first)
            except ValueError as error:
                self.report.problems.add(locate(text), str(error))
        found, contrary = conventions.settle_dates(spellings, set(), locate, self.report)
        for heading in contrary:
            self.report.problems.add(locate(heading), _other_order())
        return {column: found.get(heading, BAD) for column, heading in enumerate(self.layout.headings)}

    def refuse(self, column: int, reasons: dict[Cell, str]) -> None:
        cells = self.sheet.columns[column]
        for index in self.rows if reasons else ():
            if cells[index] in reasons:
                self.report.problems.add(self.place(index, column), reasons[cells[index]])

    def distinct(self, column: int) -> Iterable[Cell]:
        if column not in self._distinct:
            rows = () if self.layout.roles[column] == IGNORED else self.rows
            self._distinct[column] = dict.fromkeys(map(self.sheet.columns[column].__getitem__, rows))
        return self._distinct[column]

    def _reader(self, column: int) -> Callable[[Cell], Number]:
        read = {"money": read_money, "duration": read_duration}.get(self.holds(column), read_number)
        if read is read_duration and is_dotted(self.layout.headings[column]):
            return read_dotted_duration
        if self.layout.roles[column] in ("value", BY_POINT, BY_DATE):
            read = read_count if self.layout.kind is METERS else read_value
        return self._numbers[read]

    def _can_clear(self, column: int) -> bool:
        return self.layout.kind in (ASSETS, POINTS) and self.layout.roles[column] != "since"

    def _is_blank(self, column: int, cell: Cell) -> bool:
        if self.holds(column) not in ("text", "word"):
            return has_no_figure(cell)
        takes_dash = self.holds(column) == "text" and self.layout.roles[column] not in ("parent", "serial", "age_by")
        return cell == "" if takes_dash else is_not_given(cell)

    def _read(self, column: int, read: Callable[[Cell], T], skipping: Collection[Cell] = ()) -> dict[Cell, T]:
        found, reasons = dict[Cell, T](), dict[Cell, str]()
        for cell in self.distinct(column):
            if cell in skipping or self._is_blank(column, cell) or (cell == CLEARED and self._can_clear(column)):
                continue
            try:
                found[cell] = read(_unless_error(cell))
            except ValueError as error:
                reasons[cell] = str(error)
        self.refuse(column, reasons)
        return found

    def _spellings(self, column: int, read: Callable[[Cell], T]) -> dict[Cell, T]:
        found = {}
        for cell in self.distinct(column):
            try:
                found[cell] = read(cell)
            except ValueError:
                continue
        return found

    def _is_in_utc(self, column: int) -> bool:
        heading = self.layout.headings[column]
        return not {"utc", "gmt"}.isdisjoint(words_of(heading).split()) and not re.search(r"[-+] ?\d", heading)

    def _dates(self, column: int) -> list[Any]:
        dates, cells = self._date_columns[column], self.sheet.columns[column]
        for index in (index for index in self.rows if dates.values[index] is BAD):
            try:
                read_date(_unless_error(cells[index]))
            except ValueError as error:
                self.report.problems.add(self.place(index, column), str(error))
        side = conventions.date_order(dates.examples, self._orders_shown, partial(self._locate, column), self.report)
        for index in dates.settle(side, BAD):
            self.report.problems.add(self.place(index, column), _other_order())
        return list(map(_in_utc, dates.values)) if self._is_in_utc(column) else dates.values

    @cached_property
    def _date_columns(self) -> dict[int, DateColumn]:
        dated = [n for n in range(len(self.layout.roles)) if self.holds(n) in ("day", "when")]
        return {n: DateColumn(self.sheet.columns[n], self.rows, partial(self._day, n), BAD) for n in dated}

    def _day(self, column: int, cell: Cell) -> Any:
        if self._is_blank(column, cell):
            return None
        if cell == CLEARED and self._can_clear(column):
            return CLEARED
        try:
            return read_date(cell)
        except ValueError:
            return BAD

    @cached_property
    def _clock_reader(self) -> Callable[[Cell], time]:
        clocks = (n for n in range(len(self.layout.roles)) if self.holds(n) == "time")
        read = clock_reader(cell for n in clocks for cell in self.distinct(n))
        if read is read_dotted_time:
            self.report.warnings.add(self.sheet.place, _("Times such as 8.30 were read as hours and minutes."))
        return read

    @cached_property
    def _marks_shown(self) -> set[int]:
        roles = enumerate(self.layout.roles[: len(self.written.columns)])
        numeric = [n for n, role in roles if role == PARAMETER or self.holds(n) in ("number", "money", "measure")]
        return conventions.shown(one for n in numeric for one in self._spellings(n, self._reader(n)).values())

    @cached_property
    def _orders_shown(self) -> set[int]:
        written = (dates for n, dates in self._date_columns.items() if n < len(self.written.columns))
        return conventions.shown(day for dates in written for day in dates.examples.values())

    def _locate(self, column: int, cell: Cell) -> Place:
        return self.place(self.sheet.columns[column].index(cell, self.layout.top + 1), column)


def _unless_error(cell: Cell) -> Cell:
    if isinstance(cell, str) and _ERROR.fullmatch(cell):
        raise ValueError(_("The spreadsheet saved an error or no result here. Correct or recalculate its formula."))
    return cell


def _in_utc(value: Any) -> Any:
    return value.replace(tzinfo=value.tzinfo or UTC) if isinstance(value, datetime | time) else value


def _read_word(column: Column, cell: Cell) -> str:
    return column.meaning(as_text(cell)) or re.sub("[ _]", "-", folded(as_text(cell)).rstrip("."))


def _read_unit(cell: Cell) -> str:
    plain = unicodedata.normalize("NFKC", as_text(cell).replace("º", "°")).rstrip(".")
    return plain if is_unit(plain) else as_text(cell)


def _is_flag(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.isdigit() and folded(cell) in _YES | _NO


def _other_order() -> str:
    return _("This has its day and month in another order than the other dates.")
