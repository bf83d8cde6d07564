"""What a table of readings, meter readings or points needs once its cells are read: units, times and directions."""

import re
from collections import defaultdict
from typing import TYPE_CHECKING, Any

from django.utils.translation import gettext as _

from wearline.core import plant_time, units
from wearline.exchange.files.cells import as_text
from wearline.exchange.parsing import clocks
from wearline.exchange.parsing.columns import BAD
from wearline.exchange.parsing.dates import on_day
from wearline.exchange.parsing.kinds import METERS, POINTS, READINGS, direction_of_limit, is_unit
from wearline.exchange.parsing.numbers import is_marked
from wearline.exchange.parsing.schema import words_of

if TYPE_CHECKING:
    from wearline.exchange.parsing.tables import Table

_THICKNESS = re.compile(r"((measured|actual|remaining|wall|min\w*) )*(thickness|толщина)( \w+)?(?<!loss)")


def join_times(table: "Table") -> None:
    for column in table.source.layout.kind.listed:
        if column.time_of not in table.values or column.name not in table.values:
            continue
        times, dates = table.values.pop(column.name), list(table.values[column.time_of])
        for index in table.rows:
            day, time = dates[index], times[index]
            if time is BAD:
                dates[index] = BAD
            elif time is not None and day is not None and day is not BAD and day.year < 9000:
                dates[index] = on_day(day, time)
        table.values[column.time_of] = dates


def settle_clock_changes(table: "Table") -> None:
    source, dates = table.source, table.values["date"]

    def series(index: int) -> tuple[Any, ...]:
        return tuple(table.get(index, name) for name in ("asset", "point", "meter", "piece"))

    found = clocks.across_changes(dates, table.rows, series, lambda index: tuple(source.sheet.row(index)))
    if found:
        table.values["date"] = [found.get(index, one) for index, one in enumerate(dates)]
        message = _("Times in the hour in which the clocks changed were kept apart, in the order of their rows.")
        source.report.warnings.add(source.sheet.place, message)


def keep_marks(table: "Table") -> None:
    """A value such as <1 is stored as its bound, and its note says so."""
    source, column = table.source, table.origins["value"]
    marked = {cell for cell in source.distinct(column) if is_marked(cell)}
    if not marked:
        return
    cells, notes = source.sheet.columns[column], list(table.values.get("note") or [None] * source.sheet.height)
    for index in table.rows:
        if cells[index] in marked and BAD not in (table.values["value"][index], notes[index]):
            notes[index] = " ".join(filter(None, [f"({as_text(cells[index])})", notes[index]]))
            message = _("This was stored as the number alone, with its mark in the note.")
            source.report.warnings.add(source.place(index, column), message)
    table.values["note"] = notes


def keep_highest_of_day(table: "Table") -> None:
    """A meter has one reading for each time, and with no clock the day's later one is the higher."""
    values, days = table.values["value"], defaultdict(list)
    for index in table.rows:
        if plant_time.is_date_only(table.get(index, "date")) and not table.get(index, "reset"):
            days[tuple(table.get(index, name) for name in ("date", "asset", "meter", "unit"))].append(index)
    lower = set()
    for same in (same for same in days.values() if len(same) > 1):
        highest = max(values[index] for index in same)
        lower |= {index for index in same if values[index] < highest and table.get(index, "rollover") is None}
    for index in sorted(lower):
        message = _("The same day has a higher reading, which stands for both. Give times to keep each.")
        table.source.report.warnings.add(table.place(index, "value"), message)
    table.rows = [index for index in table.rows if index not in lower]


def tell_direction(table: "Table") -> None:
    """“Minimum thickness” is a limit from below. A value as new, or a stated direction, says more."""
    layout = table.source.layout
    is_thickness = _THICKNESS.fullmatch(words_of(layout.heading_of("value")))
    told = direction_of_limit(layout.heading_of("limit")) or ("down" if is_thickness else "")
    if not told:
        return
    stated = table.values.get("direction")
    directions = table.values["direction"] = list(stated or [None] * table.source.sheet.height)
    initials = table.values.get("initial")
    for index in table.rows:
        if directions[index] is None and not (initials and initials[index] is not None):
            directions[index] = told


def settle_units(table: "Table") -> None:
    """Bring the units in headings and beside numbers into the `unit` column."""
    source = table.source
    has_own_unit = "value" in table.origins and source.units[table.origins["value"]]
    title_unit = "" if has_own_unit else source.layout.title_unit
    for name in (
        ("value", "limit", "initial", "warning_level") if source.layout.kind in (READINGS, METERS, POINTS) else ()
    ):
        if name not in table.origins:
            continue
        column = table.origins[name]
        heading = source.layout.headings[column]
        is_unit_alone = is_unit(heading) and not table.heading and name == "value"
        over, typed = heading if is_unit_alone else source.units[column] or title_unit, source.cell_units(column)
        if not over and not typed:
            continue
        row_units = table.values["unit"] = list(table.values.get("unit") or [None] * source.sheet.height)
        numbers = table.values[name] = list(table.values[name])
        for index in table.rows:
            stated = typed.get(source.sheet.columns[column][index], over)
            unit = row_units[index] or stated
            row_units[index] = unit or None
            if stated and stated != unit and unit is not BAD and isinstance(numbers[index], float):
                converted = units.convert(numbers[index], stated, unit)
                if converted is None or (name == "value" and units.convert(1, stated, unit) != 1):
                    message = _("This is in %(stated)s, but the row's unit is %(unit)s.")
                    table.refuse(index, name, message % {"stated": stated, "unit": unit})
                else:
                    numbers[index] = converted
