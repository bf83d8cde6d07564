"""Recording readings: the one way, for forms, files, the API and sensors."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from wearline.accounts.rights import Right
from wearline.inspections.models import Point, Reading
from wearline.inspections.points import cannot_convert, points_of
from wearline.plant import moments, records, stale, units
from wearline.plant.batches import batches
from wearline.plant.lookup import assets_to_write
from wearline.plant.models import Asset, Change
from wearline.plant.writing import Checks, Outcome

MAX_NOTE = 2000

_SHAPE = records.Shape(Reading, ("point_id", "at", "piece"), ("value", "inspector", "note"), "value", ("date_only",))


@dataclass(frozen=True, slots=True)
class ReadingRow:
    asset: str
    point: str
    date: moments.When
    value: float
    unit: str = ""
    piece: str = ""
    inspector: str = ""
    note: str = ""


def record_readings(change: Change, rows: Sequence[ReadingRow]) -> Outcome:
    checks = Checks()
    assets = assets_to_write(checks, change.by, [row.asset for row in rows], Right.RECORD)
    points = points_of(asset.pk for asset in assets if asset)
    values = []
    for place, (row, asset) in enumerate(zip(rows, assets, strict=True)):
        checks.number(place, "value", row.value)
        checks.past(place, "date", row.date, asset.in_service if asset else None)
        checks.text(place, "piece", row.piece, 40)
        checks.text(place, "inspector", row.inspector, 150)
        checks.text(place, "note", row.note, MAX_NOTE)
        if asset is None:
            continue
        point = points.get((asset.pk, row.point.casefold()))
        if point is None:
            checks.refuse(place, "point", _no_such_point(asset, row.point))
        elif (value := units.convert(row.value, row.unit, point.unit) if row.unit else row.value) is None:
            checks.refuse(place, "unit", cannot_convert(point, row.unit))
        else:
            at, date_only = moments.instant(row.date), moments.is_date_only(row.date)
            values.append((point.pk, at, row.piece, value, row.inspector, row.note, date_only))
    checks.finish()
    outcome, changed = records.store(change, _SHAPE, values)
    measured = [point for point in points.values() if point.pk in changed]
    for batch in batches(point.pk for point in measured if point.is_suggested):
        Point.objects.filter(pk__in=batch).update(is_suggested=False)
    # One reading does not reassess a thousand siblings; a file of them teaches at once.
    stale.touch(change, {point.asset_id for point in measured}, teaches=change.source == Change.Source.IMPORT)
    return outcome


def void_readings(change: Change, readings: QuerySet[Reading]) -> int:
    stale.touch(change, readings.values_list("point__asset", flat=True).distinct(), teaches=True)
    return records.void(change, readings)


def _no_such_point(asset: Asset, name: str) -> str:
    return _("“%(tag)s” has no point “%(point)s”.") % {"tag": asset.tag, "point": name[:100]}
