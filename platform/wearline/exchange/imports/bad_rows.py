"""Setting bad rows aside, so that the rest can be stored."""

from collections.abc import Sequence

from wearline.exchange.notes import Notes
from wearline.exchange.parsing.layouts import BY_DATE, BY_POINT
from wearline.exchange.parsing.tables import Table
from wearline.exchange.reports import Report


def set_aside(tables: Sequence[Table], report: Report) -> bool:
    """Whether every problem was that of a row, and good rows are left. In a wide sheet, a bad value goes alone."""
    if report.open_questions:
        return False
    records = {
        table.source.sheet.place[:2]: {index + 1 for index in table.source.rows} for table in tables if table.is_first
    }
    causes = report.problems.causes.items()
    if not all(cause.rows <= records.get((file, sheet), set()) for (file, sheet, *_rest), cause in causes):
        return False
    kept = {table: _good_rows(table, report.problems) for table in tables}
    is_new = len(report.problems.kept.keys() - report.skipped.kept.keys()) > 0
    if not is_new or not any(kept.values()):
        return False
    for table, rows in kept.items():
        table.rows, table.unread = rows, []
    report.skipped.absorb(report.problems)
    report.problems = Notes()
    return True


def _good_rows(table: Table, problems: Notes) -> list[int]:
    source = table.source
    wide = (n for n, role in enumerate(source.layout.roles) if role in (BY_POINT, BY_DATE))
    others = {source.place(0, n).column for n in wide} - {table.place(0, "value").column}
    noted = problems.rows_in(source.sheet.place)
    bad = {row - 1 for column, rows in noted.items() if column not in others for row in rows}
    return [index for index in table.rows if index not in bad]
