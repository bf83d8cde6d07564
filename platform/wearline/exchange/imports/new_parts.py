"""Making the assets and points that a sheet of readings names, so that one sheet is enough to begin."""

from collections.abc import Sequence

from wearline.exchange.parsing.tables import Entry, Table
from wearline.exchange.reports import MissingPoint, NewParts
from wearline.inspections.points import PointRow
from wearline.plant import units
from wearline.plant.assets import AssetRow
from wearline.plant.models import Asset

PART_TYPE = "wearing-part"


def missing_points(tables: Sequence[Table], pairs: set[tuple[str, str]]) -> list[tuple[Entry, MissingPoint]]:
    """Each with its first row, the range of its readings, and any limits that the sheet gives beside them."""
    found: dict[tuple[str, str], tuple[Entry, MissingPoint]] = {}
    for table in tables if pairs else ():
        for index in table.rows:
            pair = (table.values["asset"][index], table.values["point"][index])
            if pair not in pairs:
                continue
            value, unit = table.values["value"][index], table.get(index, "unit") or ""
            if pair not in found:
                found[pair] = (table, index), MissingPoint(*pair, units.spelt(unit), value, value)
            point = found[pair][1]
            if not unit or units.spelt(unit) == point.unit:
                point.lowest, point.highest = min(point.lowest, value), max(point.highest, value)
                point.limit = table.get(index, "limit") if point.limit is None else point.limit
                point.initial = table.get(index, "initial") if point.initial is None else point.initial
    return list(found.values())


def new_asset_rows(
    missing: Sequence[tuple[Entry, MissingPoint]], known: dict[str, Asset], parent: Asset | str
) -> list[tuple[Entry, AssetRow]]:
    """`parent` is an asset, or the tag of a site to make. A known asset with no type becomes a part."""
    entries = {point.asset: entry for entry, point in reversed(missing)}
    rows = []
    for tag, entry in reversed(entries.items()):
        if tag not in known:
            place = {} if tag == str(parent) else {"parent": str(parent)}
            rows.append((entry, AssetRow(tag, {"type": PART_TYPE, **place}, is_new=True)))
        elif not known[tag].type:
            rows.append((entry, AssetRow(tag, {"type": PART_TYPE})))
    if isinstance(parent, str) and parent not in entries and any(row.is_new for _entry, row in rows):
        rows.insert(0, (rows[0][0], AssetRow(parent, is_new=True)))
    return rows


def new_point_row(point: MissingPoint, wanted: NewParts) -> PointRow:
    """A limit given for the point comes first, then the sheet's, then the one for all in its unit."""
    in_sheet = {"limit": point.limit, "initial": point.initial}
    sources = (wanted.by_unit.get(point.unit, {}), in_sheet, wanted.by_point.get(point.key, {}))
    values = {name: value for source in sources for name, value in source.items() if value is not None}
    return PointRow(point.asset, point.point, point.unit or wanted.unit, values)
