"""Making the assets and points that a sheet names, so that one sheet is enough to begin."""

from collections.abc import Sequence

from wearline.core import units
from wearline.exchange.parsing.tables import Entry, Table
from wearline.exchange.reports import MissingPoint, NewParts
from wearline.inspections.points import PointRow
from wearline.plant.assets import AssetRow
from wearline.plant.models import Asset

PART_TYPE = "wearing-part"
_FROM_THE_SHEET = ("limit", "initial", "warning_level", "direction")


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
                for name in _FROM_THE_SHEET:
                    if getattr(point, name) is None:
                        setattr(point, name, table.get(index, name))
    return list(found.values())


def missing_assets(tables: Sequence[Table], known: dict[str, Asset]) -> dict[str, Entry]:
    """Each unknown tag with its first row."""
    found: dict[str, Entry] = {}
    for table in tables:
        for index in table.rows:
            if (tag := table.values["asset"][index]) not in known:
                found.setdefault(tag, (table, index))
    return found


def new_asset_rows(
    missing: Sequence[tuple[Entry, MissingPoint]],
    others: dict[str, Entry],
    known: dict[str, Asset],
    parent: Asset | str,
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
    for tag in (tag for tag in others if tag not in entries):
        rows.append((others[tag], AssetRow(tag, {} if tag == str(parent) else {"parent": str(parent)}, is_new=True)))
    if isinstance(parent, str) and parent not in entries | others and any(row.is_new for _entry, row in rows):
        rows.insert(0, (rows[0][0], AssetRow(parent, is_new=True)))
    return rows


def new_point_row(point: MissingPoint, wanted: NewParts) -> PointRow:
    """A limit given for the point comes first, then the sheet's, then the one for all in its unit."""
    in_sheet = {name: getattr(point, name) for name in _FROM_THE_SHEET}
    sources = (wanted.by_unit.get(point.unit, {}), in_sheet, wanted.by_point.get(point.key, {}))
    values = {name: value for source in sources for name, value in source.items() if value is not None}
    if "initial" in values and point.initial is None:  # Typed in, it tells the direction better than a heading.
        values.pop("direction", None)
    return PointRow(point.asset, point.point, point.unit or wanted.unit, values)
