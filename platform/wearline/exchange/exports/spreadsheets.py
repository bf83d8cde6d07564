"""Writing rows as CSV or xlsx. Text is always text: neither file can hold a formula."""

import csv
import io
import math
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime, time
from decimal import Decimal
from itertools import chain
from typing import IO, Any

import xlsxwriter

from wearline.exchange.files.cells import as_csv, as_text, on_the_clock

SHEET_ROWS = 1_048_575
_FIRST_DAY = date(1900, 3, 1)  # Excel's calendar is wrong before it.


def write_csv(file: IO[bytes], headings: Sequence[object], rows: Iterable[Sequence[object]], encoding: str) -> None:
    text = io.TextIOWrapper(file, encoding, newline="")
    # The csv module quotes only the line breaks that its terminator holds.
    csv.writer(text, lineterminator="\r\n").writerows(map(as_csv, row) for row in chain([headings], rows))
    text.detach()


def write_xlsx(file: IO[bytes], name: str, headings: Sequence[object], rows: Iterable[Sequence[object]]) -> None:
    """Rows past what one sheet can hold go on to another."""
    with xlsxwriter.Workbook(file, {"constant_memory": True}) as workbook:
        bold = workbook.add_format({"bold": True})
        formats = {
            date: workbook.add_format({"num_format": "yyyy-mm-dd"}),
            datetime: workbook.add_format({"num_format": "yyyy-mm-dd hh:mm"}),
        }

        def new_sheet(suffix: str) -> Any:
            sheet = workbook.add_worksheet((re.sub(r"[^\w -]", "", name)[:25] or "list") + suffix)
            sheet.freeze_panes(1, 0)
            for column, heading in enumerate(headings):
                sheet.set_column(column, column, max(17, len(str(heading)) + 2))
                sheet.write_string(0, column, str(heading), bold)
            return sheet

        sheet = new_sheet("")
        for number, row in enumerate(rows):
            full, place = divmod(number, SHEET_ROWS)
            if full and not place:
                sheet = new_sheet(f" {full + 1}")
            for column, value in enumerate(row):
                _write_cell(sheet, place + 1, column, value, formats)


def _write_cell(sheet: Any, row: int, column: int, value: object, formats: dict[type[date], Any]) -> None:
    if isinstance(value, datetime):
        value = on_the_clock(value)
    if isinstance(value, int | float | Decimal) and not isinstance(value, bool) and math.isfinite(value):
        sheet.write_number(row, column, float(value))
    elif isinstance(value, date) and _survives_as_a_number(value):
        sheet.write_datetime(row, column, value, formats[datetime if isinstance(value, datetime) else date])
    elif text := as_text(value):
        # XlsxWriter would take text between these tags for its own markup.
        sheet.write_string(row, column, f"{text} " if text.startswith("<r>") else text)


def _survives_as_a_number(when: date) -> bool:
    """A cell has no zone and no microseconds, and cannot tell midnight from a bare date."""
    if not isinstance(when, datetime):
        return when >= _FIRST_DAY
    return when.date() >= _FIRST_DAY and not when.tzinfo and not when.microsecond and when.time() != time()
