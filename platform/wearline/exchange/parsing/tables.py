"""A sheet as records under the standard column names. A wide sheet gives one table for each column of values."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from wearline.exchange.files.cells import CLEARED, as_text
from wearline.exchange.notes import Place, printable
from wearline.exchange.parsing import series
from wearline.exchange.parsing.columns import BAD, Columns
from wearline.exchange.parsing.kinds import ASSETS, METERS, POINTS, READINGS, REPAIRS, is_own_unit, is_unit, split_unit
from wearline.exchange.parsing.layouts import (
    BY_DATE,
    BY_POINT,
    CUSTOM,
    IGNORED,
    PARAMETER,
    TOLD,
    WIDE_ROLES,
    field_name,
)
from wearline.exchange.parsing.maintenance_kinds import ENTRIES, ORDERS
from wearline.exchange.parsing.parameters import read_parameters
from wearline.exchange.parsing.schema import REASON_HEADING
from wearline.exchange.parsing.stops import settle_stops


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
    is_first: bool = True
    """Of the tables of its sheet."""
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
            is_heading = name == ("point" if self.heading else "date") and "value" in self.origins
            heading = self.source.place(index, self.origins["value"]).column if is_heading else name
            return Place(*self.source.sheet.place[:2], index + 1, heading, value)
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
    if layout.kind in (ASSETS, ENTRIES):
        read_parameters(source, origins, values)
    _add_up(shared)
    _price_each(shared)
    _count_weeks_as_days(shared)
    _refuse_units(shared)
    _note_ignored(source)
    tables = [*([shared] if not {BY_POINT, BY_DATE} & set(layout.roles) or "value" in values else []), *_across(shared)]
    skipped = sum(_drop_untaken(table) for table in tables)
    if skipped:
        source.report.warnings.add(
            source.sheet.place, _("Readings left out because they are blank or n/a: %s.") % skipped
        )
    for table in tables:
        table.is_first = table is tables[0]
        if layout.kind in (REPAIRS, ORDERS):
            settle_stops(table)
        series.join_times(table)
        series.settle_units(table)
        if layout.kind in (READINGS, POINTS):
            series.tell_direction(table)
        if layout.kind is READINGS:
            series.keep_marks(table)
        _require(table)
        bad = {index for cells in table.values.values() if BAD in cells for index in table.rows if cells[index] is BAD}
        table.rows, table.unread = [index for index in table.rows if index not in bad], sorted(bad)
        if layout.kind in (READINGS, METERS):
            series.settle_clock_changes(table)
        if layout.kind is METERS:
            series.keep_highest_of_day(table)
    return tables


def _origins(source: Columns) -> dict[str, int] | None:
    """None if two columns claim one name."""
    layout = source.layout
    names = {
        column: f"{role}.{field_name(layout.headings[column])}" if role in (CUSTOM, PARAMETER) else role
        for column, role in enumerate(layout.roles)
        if role not in (IGNORED, BY_POINT, BY_DATE)
    }
    counts, is_clear = Counter(names.values()), True
    for column, name in names.items():
        if counts[name] > 1 and source.holds(column) != "money":
            message = _("More than one column stands for “%s”. Rename or remove one.") % name
            source.report.problems.add(source.sheet.at(layout.top, column, ""), message)
            is_clear = False
    return {name: column for column, name in names.items()} if is_clear else None


def _add_up(table: Table) -> None:
    """Labour and parts may each have a column of costs."""
    source = table.source
    for column, role in enumerate(source.layout.roles):
        if source.holds(column) != "money" or column == table.origins[role]:
            continue
        if source.layout.ranks[column] != TOLD:
            message = _("More than one column stands for “%s”. Rename or remove one.") % role
            source.report.problems.add(source.sheet.at(source.layout.top, column, ""), message)
        pairs = zip(table.values[role], source.values(column), strict=True)
        table.values[role] = [
            BAD if BAD in pair else None if pair == (None, None) else round(sum(filter(None, pair), 0.0), 6)
            for pair in pairs
        ]


def _price_each(table: Table) -> None:
    """SAP prices small things by the hundred or the thousand."""
    prices = table.values.get("unit_cost")
    for index in table.rows if prices and "priced_per" in table.values else ():
        if (pieces := table.get(index, "priced_per")) is BAD:
            table.values["unit_cost"][index] = BAD
        elif pieces and (price := table.get(index, "unit_cost")) not in (None, BAD):
            table.values["unit_cost"][index] = round(price / pieces, 2)
    table.values.pop("priced_per", None)


def _count_weeks_as_days(table: Table) -> None:
    source, column = table.source, table.origins.get("lead_days")
    if column is not None and source.units[column].casefold() in ("weeks", "week", "wks", "wk"):
        source.units[column] = ""
        table.values["lead_days"] = [7 * one if isinstance(one, float) else one for one in table.values["lead_days"]]


def _note_ignored(source: Columns) -> None:
    """In a text file, cells under no heading are the mark of a separator inside a value."""
    sheet, layout, width = source.sheet, source.layout, len(source.written.columns)
    last = max(column for column, heading in enumerate(layout.headings[:width]) if heading)
    for column, role in enumerate(layout.roles[:width]):
        filled = [index for index in source.rows if sheet.columns[column][index] != ""] if role == IGNORED else []
        if sheet.separator and column > last:
            message = _("This row has more cells than there are headings. Put quotes round a value that holds “%s”.")
            for index in filled:
                source.report.problems.add(source.place(index, column), message % sheet.separator)
        elif filled and layout.headings[column] != REASON_HEADING:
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


def _refuse_units(table: Table) -> None:
    """A plain number takes no unit that might scale it, as k€ would."""
    source = table.source
    for column, name in enumerate(source.layout.roles):
        if source.holds(column) not in ("number", "money", "rollover"):
            continue
        message = _("Give the number alone, with no unit.")
        if not is_own_unit(name, source.units[column]):
            source.report.problems.add(source.sheet.at(source.layout.top, column, ""), message)
        typed = source.cell_units(column)
        source.refuse(column, {cell: message for cell, unit in typed.items() if not is_own_unit(name, unit)})


def _require(table: Table) -> None:
    kind = table.source.layout.kind
    for name in kind.required:
        if kind is POINTS and name == "limit":  # The part's type, or a stored limit, decides.
            continue
        if name not in table.values:  # Other columns make up for it.
            continue
        cells = table.values[name]
        for index in table.rows:
            if cells[index] is None or (cells[index] is CLEARED and kind is ASSETS):
                table.refuse(index, name, _("This is required."))
