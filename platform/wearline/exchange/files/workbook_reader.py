"""The child process of `workbooks`: sends a workbook's rows to stdout. It does not load Django."""

import pickle
import sys
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, timedelta
from itertools import islice
from pathlib import Path
from typing import Any

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from wearline.exchange.files.size_limits import WORKBOOK_MEMORY
from wearline.exchange.files.xlsx_cells import Patches, patches_of


def main(path: Path) -> None:
    _cap_memory()
    try:
        with path.open("rb") as file:
            workbook = CalamineWorkbook.from_filelike(file)
        listed = [one for one in workbook.sheets_metadata if one.typ == SheetTypeEnum.WorkSheet]
        for number, one in enumerate(listed):
            if one.visible != SheetVisibleEnum.Visible:
                _send("hidden", one.name)
            elif (sheet := workbook.get_sheet_by_name(one.name)).end:
                _send("sheet", one.name, sheet.end[0] + 1, sheet.width)
                rows, sent = _rows(sheet, patches_of(path, one.name)), 0
                while batch := list(islice(rows, 2000)):
                    sent += len(batch)
                    _send("rows", batch, (number + sent / (sheet.end[0] + 1)) / len(listed))
        _send("done")
    except PasswordError:
        _send("locked")
    except BaseException as error:  # A panic in calamine is no `Exception`.
        _send("too large" if isinstance(error, MemoryError) or "limit exceeded" in str(error) else "damaged")


def _cap_memory() -> None:
    with suppress(ImportError, ValueError):  # Windows has no such limit, and a lower one may hold already.
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (WORKBOOK_MEMORY, WORKBOOK_MEMORY))


def _send(*message: object) -> None:
    pickle.dump(message, sys.stdout.buffer)
    sys.stdout.buffer.flush()


def _rows(sheet: CalamineSheet, patches: Patches) -> Iterator[list[Any]]:
    """From the sheet's first row and column, with a cell that is merged downward repeated in each of its rows."""
    margin = [""] * (sheet.start[1] if sheet.start else 0)
    merged_from, carried = defaultdict(list), dict[int, tuple[int, Any]]()
    for (top, left), (bottom, _right) in sheet.merged_cell_ranges or ():
        merged_from[top].append((left, bottom))
    for index, cells in enumerate(sheet.iter_rows()):
        row = margin + [cell if isinstance(cell, str | float | date) else _plain(cell) for cell in cells]
        for column, text in patches.get(index, {}).items():
            row += [""] * (column + 1 - len(row))
            row[column] = text
        for column, (bottom, cell) in carried.items():
            row[column] = cell if index <= bottom else row[column]
        carried.update((left, (bottom, row[left])) for left, bottom in merged_from.get(index, ()) if left < len(row))
        yield row


def _plain(cell: object) -> str | float:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(abs(round(cell.total_seconds())), 60)
        return f"{'-' * (cell.days < 0)}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return float(cell) if isinstance(cell, int) else str(cell)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
