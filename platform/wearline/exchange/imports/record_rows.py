"""Rows of readings, meters and repairs, as their writers take them."""

from collections.abc import Sequence
from decimal import Decimal
from typing import cast

from django.utils.translation import gettext as _

from wearline.exchange.parsing.tables import Entry, Table
from wearline.exchange.reports import question_key
from wearline.inspections.readings import ReadingRow
from wearline.plant.meters import MeterRow
from wearline.repairs.log import MAX_TEXT
from wearline.repairs.rows import RepairRow, SameStart

SAME_START = "same-start"

_SHORT_TEXTS = ("failure_mode", "cause", "remedy")
_READING_TEXTS = ("unit", "piece", "inspector", "note")


def reading_rows(table: Table, indexes: Sequence[int]) -> list[ReadingRow]:
    """By column, as there may be millions."""
    required = [map(table.values[name].__getitem__, indexes) for name in ("asset", "point", "date", "value")]
    texts = [
        [table.values[name][index] or "" for index in indexes] if name in table.values else [""] * len(indexes)
        for name in _READING_TEXTS
    ]
    return list(map(ReadingRow, *required, *texts))


def meter_rows(table: Table, indexes: Sequence[int]) -> list[MeterRow]:
    return [MeterRow(**table.given(index)) for index in indexes]


def repair_rows(entries: Sequence[Entry]) -> list[tuple[Entry, RepairRow]]:
    sheets = {table: number for number, table in enumerate(dict.fromkeys(table for table, _index in entries))}
    rows = []
    for table, index in entries:
        cells, answers = {"action": "", **table.given(index)}, table.source.report.choices.answers
        cells |= {"cost": Decimal(repr(cells["cost"]))} if "cost" in cells else {}
        for name in _SHORT_TEXTS:  # A plant's log may tell the whole story under “Fault”.
            if len(cells.get(name, "")) > MAX_TEXT:
                cells["note"] = "\n".join(filter(None, [cells.get("note"), cells[name]]))
                cells[name] = f"{cells[name][: MAX_TEXT - 1]}…"
        answer = answers.get(question_key(SAME_START, table.source.sheet.place)) or answers.get(SAME_START, "")
        rows.append(((table, index), RepairRow(**cells, same_start=cast("SameStart", answer), sheet=sheets[table])))
    return rows


def ask_same_start(table: Table, index: int, text: str) -> None:
    choices = {"another": _("another job"), "correction": _("a correction")}
    table.source.report.ask(SAME_START, table.place(index, "start"), text, choices)
