"""Recording readings: the one way, for forms, files, the API and sensors."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from functools import cache, partial

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from wearline.accounts.rights import Right
from wearline.inspections.models import Point, Reading
from wearline.inspections.outliers import outliers
from wearline.inspections.points import cannot_convert, points_of
from wearline.plant import moments, records, stale, units
from wearline.plant.batches import batches
from wearline.plant.lookup import assets_to_write
from wearline.plant.models import Asset, Change
from wearline.plant.writing import LARGEST, Checks, Outcome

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
    _check(checks, rows, assets)
    values, convert, instant = [], cache(units.convert), cache(_instant)
    for place, (row, asset) in enumerate(zip(rows, assets, strict=True)):
        if asset is None:
            continue
        point = points.get((asset.id, row.point.casefold()))
        if point is None:
            checks.refuse(place, "point", _no_such_point(asset, row.point))
        elif (value := row.value if row.unit in ("", point.unit) else convert(row.value, row.unit, point.unit)) is None:
            checks.refuse(place, "unit", cannot_convert(point, row.unit))
        elif not checks.faults:
            at, date_only = instant(row.date, getattr(row.date, "fold", 0))
            values.append((point.id, at, row.piece, value, row.inspector, row.note, date_only))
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


def _check(checks: Checks, rows: Sequence[ReadingRow], assets: Sequence[Asset | None]) -> None:
    """A file repeats its dates and names many thousands of times, so what has passed is not checked again."""
    sound_dates: set[tuple[moments.When, date | None]] = set()
    sound_texts = {("", "", "")}
    for place, (row, asset) in enumerate(zip(rows, assets, strict=True)):
        if not -LARGEST <= row.value <= LARGEST:
            checks.number(place, "value", row.value)
        dates = (row.date, asset.in_service if asset else None)
        if dates not in sound_dates and checks.past(place, "date", *dates):
            sound_dates.add(dates)
        texts = (row.piece, row.inspector, row.note)
        if texts not in sound_texts:
            passed = [
                checks.text(place, "piece", row.piece, 40),
                checks.text(place, "inspector", row.inspector, 150),
                checks.text(place, "note", row.note, MAX_NOTE),
            ]
            sound_texts.update([texts] if all(passed) else [])


def _instant(when: moments.When, _fold: int) -> tuple[datetime, bool]:
    """The fold is only for the cache: the two 02:30s of an autumn night compare equal."""
    return moments.instant(when).astimezone(UTC), moments.is_date_only(when)


def _no_such_point(asset: Asset, name: str) -> str:
    return _("“%(tag)s” has no point “%(point)s”.") % {"tag": asset.tag, "point": name[:100]}
