"""The lines of an inspection form: points, meters and checks, each with what a technician needs in view."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Literal

from django.db.models import OuterRef, Subquery

from wearline import sdk
from wearline.accounts.models import User
from wearline.accounts.rights import Right
from wearline.assessments.engine.status_rules import limit_of
from wearline.assessments.history.part_batches import PartBatch
from wearline.assessments.history.part_records import AsOf
from wearline.assessments.models import Assessment
from wearline.core import plant_time, units
from wearline.inspections.models import Point
from wearline.plant.meters import running_totals
from wearline.plant.models import Asset, Meter, MeterReading
from wearline.plant.usage import Count
from wearline.registry.host import shared_host
from wearline.rounds.expectations import Expected, expected_at_point, expected_on_meter
from wearline.rounds.models import Stop
from wearline.rounds.typable import is_typed
from wearline.work.models import WorkOrder

METRIC, INCH = "metric", "inch"
_SHOWN_IN = {
    INCH: units.INCH_UNITS,
    METRIC: {inch: metric for metric, inch in reversed(units.INCH_UNITS.items())},
}
KEY = re.compile(r"(point|meter|check|defect)-([1-9][0-9]{0,14})")


@dataclass
class Item:
    kind: Literal["point", "meter", "check", "defect"]
    pk: int
    """Of the point, the meter, the round's stop, or the asset with the defect."""
    asset: Asset
    name: str = ""
    unit: str = ""
    takes_pieces: bool = False
    last: Sequence[float] = ()
    last_day: date | None = None
    limit: float | None = None
    direction: str | None = None
    next_inspection: date | None = None
    expected: Expected = field(default_factory=Expected)
    answered: Stop | None = None
    """Its stop, if that has been answered on this walk of the round."""
    reported: Sequence[WorkOrder] = ()
    """For a defect: the requests that are open on its asset."""

    @property
    def key(self) -> str:
        """Its name on the form."""
        return f"{self.kind}-{self.pk}"

    def unit_in(self, system: str) -> str:
        """A meter is typed as its dial reads."""
        return _SHOWN_IN[system].get(self.unit, self.unit) if self.kind == "point" else self.unit

    def shown(self, value: float, system: str) -> float:
        converted = units.convert(value, self.unit, self.unit_in(system))
        return value if converted is None else converted

    def stored(self, value: float, system: str) -> float:
        converted = units.convert(value, self.unit_in(system), self.unit)
        return value if converted is None else converted


def system_of(user: User) -> str:
    return INCH if user.prefers_inches else METRIC


def point_item(point: Point) -> Item:
    part_type = shared_host().catalogue.types.get(point.asset.type)
    pieces = part_type is not None and part_type.measures_pieces
    return Item("point", point.pk, point.asset, point.label, point.unit, pieces, limit=point.limit)


def meter_item(meter: Meter) -> Item:
    return Item("meter", meter.pk, meter.asset, meter.name, meter.unit)


def stop_item(stop: Stop) -> Item:
    return point_item(stop.point) if stop.point else Item("check", stop.pk, stop.asset, stop.question)


def defect_item(asset: Asset, reported: Sequence[WorkOrder] = ()) -> Item:
    return Item("defect", asset.pk, asset, reported=reported)


def items_named(user: User, site_id: int | None, keys: Iterable[str]) -> dict[str, Item]:
    """Those of the keys that this person may fill in on this site, whatever the form or the round holds by now."""
    ids: dict[str, list[int]] = {"point": [], "meter": [], "check": [], "defect": []}
    for match in filter(None, map(KEY.fullmatch, keys)):
        ids[match[1]].append(int(match[2]))
    points = Point.objects.for_user(user, Right.RECORD).filter(pk__in=ids["point"]).select_related("asset")
    meters = Meter.objects.for_user(user, Right.RECORD).filter(pk__in=ids["meter"]).select_related("asset")
    checks = Stop.objects.for_user(user, Right.RECORD).filter(pk__in=ids["check"], point=None).select_related("asset")
    items = [
        *map(point_item, filter(is_typed, points)),
        *map(meter_item, meters),
        *map(stop_item, checks),
        *map(defect_item, Asset.objects.for_user(user, Right.RECORD).filter(pk__in=ids["defect"])),
    ]
    return {item.key: item for item in items if item.asset.site_id == site_id}


def add_history(items: Sequence[Item], before: datetime | None = None) -> None:
    """Fill in each item's last value, limit and expected range: as of now, or from the records `before` a time."""
    as_of = AsOf(before, before) if before else AsOf.present()
    _add_to_points([item for item in items if item.kind == "point"], as_of)
    _add_to_meters([item for item in items if item.kind == "meter"], as_of)


def _add_to_points(items: Sequence[Item], as_of: AsOf) -> None:
    assets = {item.asset.pk for item in items}
    part_batch = PartBatch(assets, as_of, shared_host().catalogue)
    histories = {pk: part_batch.build_history(lives[-1]).history for pk, lives in part_batch.lives.items() if lives}
    assessments = {one.asset_id: one for one in Assessment.objects.current().filter(asset__in=list(assets))}
    for item in items:
        history, assessment = histories.get(item.asset.pk), assessments.get(item.asset.pk)
        item.next_inspection = assessment.next_inspection if assessment else None
        if history and (series := history.point(item.name)):
            item.last, item.last_day = series.latest, series.dates[-1] if series.dates else None
            item.limit = limit_of(series, assessment.answer if assessment else sdk.Assessment())
            item.direction = series.direction
            item.expected = expected_at_point(series, item.limit, history.today)


def _add_to_meters(items: Sequence[Item], as_of: AsOf) -> None:
    readings = MeterReading.objects.live().filter(meter=OuterRef("pk")).order_by("-at", "-reset")
    readings = readings.filter(at__lt=as_of.until) if as_of.until else readings
    meters = Meter.objects.filter(pk__in=[item.pk for item in items])
    latest = meters.values(latest=Subquery(readings.values("pk")[:1]))
    last_readings = {reading.meter_id: reading for reading in MeterReading.objects.filter(pk__in=latest)}
    totals = running_totals({item.asset.pk for item in items}, as_of.until)
    for item in items:
        last, running = last_readings.get(item.pk), totals[item.asset.pk].get(item.name)
        count = Count(last.at.timestamp(), last.value) if last else None
        if last:
            item.last, item.last_day = [last.value], plant_time.day_at(last.at.timestamp(), last.date_only)
        pace = running.per_year if running else None
        item.expected = expected_on_meter(item.unit, count, pace, as_of.now.timestamp())
