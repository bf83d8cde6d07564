"""Recording readings: the one way, for forms, files, the API and sensors."""

from collections.abc import Sequence
from datetime import UTC, date, datetime
from functools import cache, partial
from typing import NamedTuple

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from wearline.accounts.rights import Right
from wearline.core import plant_time, units
from wearline.core.batches import batches
from wearline.inspections.models import Point, Reading
from wearline.inspections.outliers import outliers
from wearline.inspections.points import cannot_convert, points_of
from wearline.plant.changes import records, stale
from wearline.plant.changes.writing import LARGEST, Checks, Outcome
from wearline.plant.lookup import assets_to_write
from wearline.plant.models import Asset, Change

MAX_NOTE = 2000
_DAYS_OF_DOUBT = 2
"""How far a time's own zone can put its day from the plant's."""

_SHAPE = records.Shape(Reading, ("point_id", "at", "piece"), ("value", "inspector", "note"), "value", ("date_only",))


class ReadingRow(NamedTuple):
    asset: str
    point: str
    date: plant_time.When
    value: float
    unit: str = ""
    piece: str = ""
    inspector: str = ""
    note: str = ""


def record_readings(change: Change, rows: Sequence[ReadingRow]) -> Outcome:
    checks = Checks()
    assets = assets_to_write(checks, change.by, [row.asset for row in rows], Right.RECORD)
    points = points_of(asset.pk for asset in assets if asset)
    values, convert = [], cache(units.convert)
    times = _checked_times(checks, rows, assets)
    _check_values(checks, rows)
    for place, (row, asset, at) in enumerate(zip(rows, assets, times, strict=True)):
        _tag, name, when, given, unit, piece, inspector, note = row
        if asset is None:
            continue
        point = points.get((asset.id, name.casefold()))
        if point is None:
            checks.refuse(place, "point", _no_such_point(asset, name))
        elif (value := given if not unit or unit == point.unit else convert(given, unit, point.unit)) is None:
            checks.refuse(place, "unit", cannot_convert(point, unit))
        else:
            values.append((point.id, at, piece, value, inspector, note, not isinstance(when, datetime)))
    checks.finish()
    outcome, changed = records.store(change, _SHAPE, values)
    measured = [point for point in points.values() if point.pk in changed]
    adopt = partial(_adopt, [point.pk for point in measured if point.is_suggested])
    if change.source == Change.Source.IMPORT:
        outcome.warnings += outliers(measured, values)
        change.last_steps.append(adopt)
    else:
        adopt()
    # One reading does not reassess a thousand siblings; a file of them teaches at once.
    stale.touch(change, {point.asset_id for point in measured}, teaches=change.source == Change.Source.IMPORT)
    return outcome


def void_readings(change: Change, readings: QuerySet[Reading]) -> int:
    stale.touch(change, readings.values_list("point__asset", flat=True).distinct(), teaches=True)
    return records.void(change, readings)


def _adopt(suggested_ids: Sequence[int]) -> None:
    for batch in batches(suggested_ids):
        Point.objects.filter(pk__in=batch).update(is_suggested=False)


def _checked_times(checks: Checks, rows: Sequence[ReadingRow], assets: Sequence[Asset | None]) -> list[datetime | None]:
    """In UTC. There may be millions, so only one near the asset's beginning or near today gets the whole check."""
    zone, midnight, times = plant_time.zone(), cache(_midnight), list[datetime | None]()
    first, last = plant_time.EARLIEST.toordinal() + _DAYS_OF_DOUBT, plant_time.today().toordinal() - _DAYS_OF_DOUBT
    for place, (row, asset) in enumerate(zip(rows, assets, strict=True)):
        when, start = row.date, asset.in_service if asset else None
        day = when.toordinal()
        is_sure = first < day < last and (start is None or day > start.toordinal() + _DAYS_OF_DOUBT)
        if not is_sure and not checks.past(place, "date", when, start):
            times.append(None)
        elif isinstance(when, datetime):
            times.append((when if when.tzinfo else datetime.combine(when, when.time(), zone)).astimezone(UTC))
        else:
            times.append(midnight(when))
    return times


def _midnight(day: date) -> datetime:
    return plant_time.instant(day).astimezone(UTC)


def _check_values(checks: Checks, rows: Sequence[ReadingRow]) -> None:
    """A file repeats its names many thousands of times, so what has passed is not checked again."""
    sound_texts = {("", "", "")}
    for place, row in enumerate(rows):
        if not -LARGEST <= row.value <= LARGEST:
            checks.number(place, "value", row.value)
        texts = (row.piece, row.inspector, row.note)
        if texts not in sound_texts:
            passed = [
                checks.text(place, "piece", row.piece, 40),
                checks.text(place, "inspector", row.inspector, 150),
                checks.text(place, "note", row.note, MAX_NOTE),
            ]
            sound_texts.update([texts] if all(passed) else [])


def _no_such_point(asset: Asset, name: str) -> str:
    return _("“%(tag)s” has no point “%(point)s”.") % {"tag": asset.tag, "point": name[:100]}
