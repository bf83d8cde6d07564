"""A sheet as records under the standard column names. A wide sheet gives one table for each column of values."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.utils.translation import gettext as _

from wearline.exchange.files.cells import CLEARED, as_text
from wearline.exchange.parsing.columns import BAD, Columns
from wearline.exchange.parsing.kinds import ASSETS, POINTS, is_own_unit, is_unit, split_unit
from wearline.exchange.parsing.layouts import BY_DATE, BY_POINT, CUSTOM, IGNORED, PARAMETER, WIDE_ROLES, field_name
from wearline.exchange.parsing.parameters import read_parameters
from wearline.exchange.reports import Place, printable
from wearline.plant import moments, units


@dataclass(eq=False)
class Table:
    source: Columns
    values: dict[str, list[Any]]
    """By column name, each indexed like the sheet's rows."""
    origins: dict[str, int]
    """The sheet's column that each name came from."""
    rows: list[int]
    """The rows that could be read."""
    unread: list[int]
    heading: str = ""
    """Of a column that holds one point's readings."""

    @property
    def kind(self) -> str:
        return self.source.layout.kind.name

    def get(self, index: int, name: str) -> Any:
        return self.values[name][index] if name in self.values else None

    def given(self, index: int) -> dict[str, Any]:
        return {name: cells[index] for name, cells in self.values.items() if cells[index] is not None}

    def fill(self, name: str, value: object) -> None:
        self.values[name] = [value] * self.source.sheet.height

    def place(self, index: int, name: str) -> Place:
        column = self.origins.get(name, self.origins.get(f"custom.{name}"))
        if column is None:
            value = printable(as_text(self.get(index, name))[:60])
            return Place(*self.source.sheet.place[:2], index + 1, name, value)
        return self.source.place(index, column)

    def refuse(self, index: int, name: str, message: str) -> None:
        self.source.report.problems.add(self.place(index, name), message)
        self.values[name][index] = BAD


Entry = tuple[Table, int]
"""One record: its table and its row's index."""


def tables_of(source: Columns) -> list[Table]:
    layout = source.layout
    origins = _origins(source)
    if origins is None:
        return []
    values = {name: source.values(n) for name, n in origins.items() if layout.roles[n] != PARAMETER}
    shared = Table(source, values, origins, list(source.rows), [])
    if layout.implied_meter and "meter" not in values:
        shared.fill("meter", layout.implied_meter)
    if layout.kind is ASSETS:
        read_parameters(source, origins, values)
    _refuse_units(shared)
    _note_ignored(source)
    tables = [*([shared] if not {BY_POINT, BY_DATE} & set(layout.roles) or "value" in values else []), *_across(shared)]
    skipped = sum(_drop_untaken(table) for table in tables)
    if skipped:
        source.report.warnings.add(
            source.sheet.place, _("Readings left out because they are blank or n/a: %s.") % skipped
        )
    for table in tables:
        _join_times(table)
        _settle_units(table)
        _require(table)
        bad = {index for cells in table.values.values() if BAD in cells for index in table.rows if cells[index] is BAD}
        table.rows, table.unread = [index for index in table.rows if index not in bad], sorted(bad)
    return tables


def _origins(source: Columns) -> dict[str, int] | None:
    """None if two columns claim one name."""
    layout = source.layout
    names = {
        column: f"{role}.{field_name(layout.headings[column])}" if role in (CUSTOM, PARAMETER) else role
        for column, role in enumerate(layout.roles)
        if role not in (IGNORED, BY_POINT, BY_DATE)
    }
    counts = Counter(names.values())
    for column, name in names.items():
        if counts[name] > 1:
            message = _("More than one column stands for “%s”. Rename or remove one.") % name
            source.report.problems.add(source.sheet.at(layout.top, column, ""), message)
    return {name: column for column, name in names.items()} if len(counts) == len(names) else None


def _note_ignored(source: Columns) -> None:
    """In a text file, cells under no heading are the mark of a separator inside a value."""
    sheet, layout = source.sheet, source.layout
    last = max(column for column, heading in enumerate(layout.headings) if heading)
    for column, role in enumerate(layout.roles):
        filled = [index for index in source.rows if sheet.columns[column][index] != ""] if role == IGNORED else []
        if sheet.separator and column > last:
            message = _("This row has more cells than there are headings. Put quotes round a value that holds “%s”.")
            for index in filled:
                source.report.problems.add(source.place(index, column), message % sheet.separator)
        elif filled:
            place = Place(sheet.file, sheet.name, column=source.place(filled[0], column).column)
            source.report.warnings.add(place, _("This column was left out."))


def _across(shared: Table) -> Iterator[Table]:
    source, layout = shared.source, shared.source.layout
    dates = source.heading_dates() if BY_DATE in layout.roles else {}
    for column, role in enumerate(layout.roles):
        if role not in (BY_POINT, BY_DATE) or role not in WIDE_ROLES[shared.kind]:
            continue
        values = shared.values | {"value": source.values(column)}
        table = Table(source, values, shared.origins | {"value": column}, list(shared.rows), [])
        if role == BY_DATE:
            source.units[column] = ""  # As in “June 1, 2025”.
            table.fill("date", dates[column])
        else:
            table.heading = layout.headings[column]
            name, unit = split_unit(table.heading)
            table.fill("point", name if is_unit(unit) else table.heading)
            source.units[column] = source.units[column] if is_unit(source.units[column]) else ""
        yield table


def _drop_untaken(table: Table) -> int:
    before, values = len(table.rows), table.values.get("value")
    if values is not None:
        table.rows = [index for index in table.rows if values[index] is not None]
    return before - len(table.rows)


def _join_times(table: Table) -> None:
    times = table.values.pop("time", None)
    if times is None:
        return
    dates = table.values["date"] = list(table.values["date"])
    for index in table.rows:
        day, time = dates[index], times[index]
        if time is BAD:
            dates[index] = BAD
        elif time is not None and day is not None and day is not BAD:
            dates[index] = datetime.combine(day, time, None if moments.is_date_only(day) else day.tzinfo)


def _refuse_units(table: Table) -> None:
    """A plain number takes no unit that might scale it, as k€ would."""
    source = table.source
    for name, column in table.origins.items():
        if source.holds(column) not in ("number", "rollover"):
            continue
        message = _("Give the number alone, with no unit.")
        if not is_own_unit(name, source.units[column]):
            source.report.problems.add(source.sheet.at(source.layout.top, column, ""), message)
        typed = source.cell_units(column)
        source.refuse(column, {cell: message for cell, unit in typed.items() if not is_own_unit(name, unit)})


def _settle_units(table: Table) -> None:
    """Bring the units in headings and beside numbers into the `unit` column."""
    source = table.source
    for name in ("value", "limit", "initial", "warning_level"):
        if name not in table.origins:
            continue
        column = table.origins[name]
        heading = source.layout.headings[column]
        over, typed = (
            heading if is_unit(heading) and not table.heading else source.units[column],
            source.cell_units(column),
        )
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


def _require(table: Table) -> None:
    kind = table.source.layout.kind
    for name in kind.required:
        if kind is POINTS and name == "limit":  # The part's type, or a stored limit, decides.
            continue
        cells = table.values[name]
        for index in table.rows:
            if cells[index] is None or (cells[index] is CLEARED and kind is ASSETS):
                table.refuse(index, name, _("This is required."))
