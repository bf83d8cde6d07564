"""Loading files: all of them, or nothing."""

import csv
import json
from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import Any

from django.db import transaction

from wearline.accounts.models import User
from wearline.inspections.points import PointRow, save_points
from wearline.inspections.readings import ReadingRow, record_readings
from wearline.plant.assets import AssetRow, save_assets
from wearline.plant.meters import MeterRow, record_meter_readings
from wearline.plant.models import Change
from wearline.plant.writing import Outcome, changing
from wearline.repairs.log import RepairRow, record_repairs

_KINDS: dict[str, tuple[str, Any]] = {
    "assets": ("tag", save_assets),
    "points": ("limit", save_points),
    "meters": ("meter", record_meter_readings),
    "repairs": ("start", record_repairs),
    "readings": ("value", record_readings),
}


def import_files(paths: Sequence[Path], by: User | None = None, *, dry_run: bool = False) -> dict[str, Outcome]:
    rows: dict[str, list[Any]] = {kind: [] for kind in _KINDS}
    for path in paths:
        with Path(path).open(encoding="utf-8-sig", newline="") as file:
            table = csv.DictReader(file)
            kind = next(kind for kind, (column, _writer) in _KINDS.items() if column in (table.fieldnames or ()))
            rows[kind] += [_row(kind, {k: _typed(k, v) for k, v in cells.items() if v}) for cells in table]
    with transaction.atomic():
        with changing(by, Change.Source.IMPORT) as change:
            outcomes = {kind: writer(change, rows[kind]) for kind, (_column, writer) in _KINDS.items() if rows[kind]}
        transaction.set_rollback(dry_run)
    return outcomes


def _typed(column: str, text: str) -> Any:
    if column in ("date", "start", "end", "in_service", "retired", "records_from"):
        return datetime.fromisoformat(text) if len(text) > 10 else date.fromisoformat(text)
    if column in ("value", "limit", "initial", "warning_level", "age_at_start", "rollover"):
        return float(text)
    if column.startswith("param."):
        try:
            return json.loads(text)
        except ValueError:
            return text
    return Decimal(text) if column == "cost" else text == "yes" if column == "reset" else text


def _row(kind: str, cells: dict[str, Any]) -> Any:
    if kind == "assets":
        parameters = {name[6:]: value for name, value in cells.items() if name.startswith("param.")}
        return AssetRow(cells.pop("tag"), cells, parameters)
    if kind == "points":
        return PointRow(cells.pop("asset"), cells.pop("point"), cells.pop("unit", ""), cells)
    return {"meters": MeterRow, "repairs": RepairRow, "readings": ReadingRow}[kind](**cells)
