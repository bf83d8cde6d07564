"""Limits that a sheet gives beside its readings, where the point is stored with others."""

from collections.abc import Sequence
from math import isclose
from typing import Any

from django.utils.translation import gettext as _

from wearline.core import plant_time, units
from wearline.exchange.parsing.tables import Entry, Table
from wearline.inspections.models import Point
from wearline.inspections.points import PointRow, points_of
from wearline.plant.models import Asset

_LEVELS = ("limit", "initial", "warning_level")


def changed_limits(tables: Sequence[Table], assets: dict[str, Asset]) -> list[tuple[Entry, PointRow]]:
    """A point takes those of its latest row. An easier limit could hide an alarm, so that is asked about."""
    latest = _latest_rows([table for table in tables if not table.origins.keys().isdisjoint({*_LEVELS, "direction"})])
    points, rows = points_of(assets[tag].pk for tag, _point in latest if tag in assets), []
    for (tag, name), (table, index) in latest.items():
        point = points.get((assets[tag].pk, name.casefold())) if tag in assets else None
        if point is None or not (values := _differences(table, index, point)):
            continue
        if "limit" in values and not _takes_limit(table, index, point, values["limit"]):
            continue
        rows.append(((table, index), PointRow(tag, point.name, values=values)))
    return rows


def _latest_rows(tables: Sequence[Table]) -> dict[tuple[str, str], Entry]:
    latest: dict[tuple[str, str], tuple[float, Entry]] = {}
    for table in tables:
        for index in table.rows:
            if any(isinstance(table.get(index, name), float) for name in _LEVELS) or _states_direction(table, index):
                key = table.get(index, "asset"), table.get(index, "point")
                at = plant_time.instant(table.get(index, "date")).timestamp()
                if key not in latest or at >= latest[key][0]:
                    latest[key] = at, (table, index)
    return {key: entry for key, (_at, entry) in latest.items()}


def _states_direction(table: Table, index: int) -> bool:
    return "direction" in table.origins and table.get(index, "direction") is not None


def _differences(table: Table, index: int, point: Point) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for name in _LEVELS:
        given, stored = table.get(index, name), getattr(point, name)
        unit = table.get(index, "unit") or point.unit
        value = units.convert(given, unit, point.unit) if isinstance(given, float) else None
        if value is not None and (stored is None or not isclose(value, stored, rel_tol=1e-6)):
            found[name] = value
    # A direction that was only told from a heading gives way to what is stored.
    is_wanted = "direction" in table.origins or (not point.direction and point.initial is None)
    if is_wanted and isinstance(direction := table.get(index, "direction"), str) and direction != point.direction:
        found["direction"] = direction
    return found


def _takes_limit(table: Table, index: int, point: Point, limit: float) -> bool:
    if point.limit is None:
        return True
    report, given = table.source.report, {"point": f"{table.get(index, 'asset')}, {point}", "old": point.limit}
    if not _is_stricter(point, limit, table.get(index, "value"), table.get(index, "unit")):
        text = _("The limit of %(point)s is %(old)g, but this sheet gives %(new)g, which may be easier to meet.")
        choices = {"sheet": _("take the sheet's limits"), "stored": _("keep the stored limits")}
        if report.ask("limits", table.source.sheet.place, text % (given | {"new": limit}), choices) != "sheet":
            return False
    report.warnings.add(
        table.place(index, "limit"), _("This replaces the limit of %(point)s, which was %(old)g.") % given
    )
    return True


def _is_stricter(point: Point, limit: float, value: float, unit: str | None) -> bool:
    """Where nothing tells the direction, a limit is stricter if it lies toward the readings."""
    old = point.limit or 0.0
    if point.direction:
        return (limit > old) == (point.direction == Point.Direction.DOWN)
    new_part = point.initial if point.initial is not None else units.convert(value, unit or point.unit, point.unit)
    return new_part is not None and (limit > old) == (new_part > old)
