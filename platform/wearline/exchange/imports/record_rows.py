"""Rows of readings, meters and repairs, as their writers take them."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from wearline.exchange.parsing.tables import Entry, Table
from wearline.inspections.readings import ReadingRow
from wearline.plant import moments
from wearline.plant.batches import batches
from wearline.plant.meters import MeterRow
from wearline.plant.models import Asset
from wearline.repairs.log import RepairRow
from wearline.repairs.models import Repair

_WORDS = {
    spelling: word
    for word, spellings in {
        "failure": "breakdown corrective unplanned unscheduled failed отказ",
        "planned": "preventive preventative scheduled pm плановый",
        "repair": "repaired ремонт",
        "replace": "replaced replacement замена",
        "restore": "restored restoration",
        "overhaul": "overhauled",
    }.items()
    for spelling in spellings.split()
}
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


def repair_rows(entries: Sequence[Entry], assets: dict[str, Asset]) -> list[tuple[Entry, RepairRow]]:
    """A blank `action` or `end` keeps the stored one; the writer keeps the other columns itself."""
    tags = {asset.pk: tag for tag, asset in assets.items()}
    repairs = (one for batch in batches(tags) for one in Repair.objects.live().filter(asset__in=batch).defer("note"))
    stored = {(tags[one.asset_id], one.kind, one.start.timestamp()): one for one in repairs}
    rows = []
    for table, index in entries:
        cells = table.given(index)
        cells |= {name: _WORDS.get(cells[name], cells[name]) for name in ("kind", "action") if name in cells}
        cells |= {"cost": Decimal(repr(cells["cost"]))} if "cost" in cells else {}
        row = RepairRow(**cells)
        if before := stored.get((row.asset, row.kind, moments.instant(row.start).timestamp())):
            row = replace(row, action=cells.get("action", before.action), end=row.end or before.ended)
        rows.append(((table, index), row))
    return rows
