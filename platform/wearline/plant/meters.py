"""Recording meter readings, and loading them as running totals."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import pairwise

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from wearline.accounts.rights import Right
from wearline.core import plant_time, units
from wearline.core.batches import batches
from wearline.plant.carried_meters import Counter, counters_along
from wearline.plant.changes import records, stale
from wearline.plant.changes.writing import Checks, Fault, Outcome
from wearline.plant.lookup import assets_to_write
from wearline.plant.models import Asset, Change, Meter, MeterReading, StateChange
from wearline.plant.models.assets import CALENDAR
from wearline.plant.usage import Count, Running, Span, is_impossible
from wearline.plant.whereabouts import Whereabouts

READY_MADE = ("h", "km", "cycles", "t")

_SHAPE = records.Shape(MeterReading, ("meter_id", "at", "reset"), ("value", "rollover"), "value", ("date_only",))


@dataclass(frozen=True, slots=True)
class MeterRow:
    asset: str
    meter: str
    date: plant_time.When
    value: float
    unit: str = ""
    reset: bool = False
    rollover: float | None = None
    """The count at which the counter returns to zero; 0 for the next power of ten."""


def meter_name(given: str) -> str:
    """`Hours` and `H` are the ready-made `h`; other names stay as they are."""
    name = units.spelt(given).casefold()
    return name if name in (*READY_MADE, CALENDAR) else given.strip()


def record_meter_readings(change: Change, rows: Sequence[MeterRow]) -> Outcome:
    """A meter is made by its first reading. A surprising value is stored, with a warning."""
    checks = Checks()
    assets = assets_to_write(checks, change.by, [row.asset for row in rows], Right.RECORD)
    for place, (row, asset) in enumerate(zip(rows, assets, strict=True)):
        checks.text(place, "meter", row.meter.strip(), 40, required=True)
        checks.text(place, "unit", row.unit, 20)
        checks.number(place, "value", row.value, 0)
        checks.number(place, "rollover", row.rollover, 0)
        checks.past(place, "date", row.date, asset.in_service if asset else None)
        if meter_name(row.meter) == CALENDAR:
            checks.refuse(place, "meter", _("The calendar needs no readings. Give the meter another name."))
    checks.finish()
    meters = _meters_for([asset.pk for asset in assets if asset], rows)
    values = []
    for place, (row, meter) in enumerate(zip(rows, meters, strict=True)):
        value = units.convert(row.value, row.unit or meter.unit, meter.unit)
        if value is None:
            message = _("The meter counts in %(unit)s, and %(given)s cannot be converted to that.")
            checks.refuse(place, "unit", message % {"unit": meter.unit, "given": row.unit})
        rollover = row.rollover and units.convert(row.rollover, row.unit or meter.unit, meter.unit)
        values.append(
            (meter.pk, plant_time.instant(row.date), row.reset, value, rollover, plant_time.is_date_only(row.date))
        )
    checks.finish()
    outcome, changed = records.store(change, _SHAPE, values)
    outcome.warnings += _surprises(meters, values, changed)
    owners = {meter.asset_id for meter in meters if meter.pk in changed}
    stale.touch(change, owners, beneath=True, teaches=change.source == Change.Source.IMPORT)
    return outcome


def void_meter_readings(change: Change, readings: QuerySet[MeterReading]) -> int:
    stale.touch(change, readings.values_list("meter__asset", flat=True), beneath=True, teaches=True)
    return records.void(change, readings)


def running_totals(asset_ids: Iterable[int], until: datetime | None = None) -> dict[int, dict[str, Running]]:
    """The meters that have been read on each of these assets, by name, from the records before `until`."""
    totals: dict[int, dict[str, Running]] = defaultdict(dict)
    now = (until or timezone.now()).timestamp()
    for batch in batches(asset_ids):
        meters = list(Meter.objects.filter(asset__among=batch).select_related("asset"))
        counts = _counts([meter.pk for meter in meters], until)
        whereabouts = Whereabouts.of(meter.asset for meter in meters)
        idle = mothballed(whereabouts.ids, until)
        for meter in meters:
            if counts[meter.pk]:
                asset = meter.asset
                zero_at = plant_time.seconds_at(asset.in_service) if asset.in_service else None
                spans = whereabouts.inherited(asset.pk, idle)
                if asset.retired:
                    spans.append((plant_time.seconds_at(asset.retired + timedelta(days=1)), math.inf))
                totals[asset.pk][meter.name] = Running(meter.name, meter.unit, counts[meter.pk], now, zero_at, spans)
    return totals


def counters_of(
    whereabouts: Whereabouts, asset_ids: Iterable[int], until: datetime | None = None
) -> dict[int, dict[str, Counter]]:
    """What each of these assets has run by, by name: its own meters and those above it, wherever it has stood."""
    totals, cutoff = running_totals(whereabouts.ids, until), until.timestamp() if until else math.inf
    counters, idle = {}, None
    for pk in asset_ids:
        stays = [stay for stay in whereabouts.stays(pk) if stay.start < cutoff]
        if len(stays) > 1 and idle is None:
            idle = mothballed(whereabouts.ids, until)
        stays[-1] = stays[-1]._replace(end=math.inf)
        counters[pk] = counters_along(stays, totals, whereabouts.inherited(pk, idle) if idle else ())
    return counters


def meters_used_by(asset: Asset) -> dict[str, Meter]:
    """Its own meters and those that it inherits; the nearest of each name."""
    meters = Meter.objects.filter(asset__among=[*asset.ancestor_ids, asset.pk]).select_related("asset")
    return {meter.name: meter for meter in sorted(meters, key=lambda meter: len(meter.asset.path))}


def _meters_for(asset_ids: Sequence[int], rows: Sequence[MeterRow]) -> list[Meter]:
    def existing() -> dict[tuple[int, str], Meter]:
        found = Meter.objects.filter(asset__among=set(asset_ids))
        return {(meter.asset_id, meter.name.casefold()): meter for meter in found}

    keys = [(pk, meter_name(row.meter).casefold()) for pk, row in zip(asset_ids, rows, strict=True)]
    meters, new = existing(), dict[tuple[int, str], Meter]()
    for key, row in zip(keys, rows, strict=True):
        if key not in meters and key not in new:
            name = meter_name(row.meter)
            unit = name if name in READY_MADE else units.spelt(row.unit) or name[:20]
            new[key] = Meter(asset_id=key[0], name=name, unit=unit)
    if new:
        Meter.objects.bulk_create(new.values(), 1000, ignore_conflicts=True)
        meters = existing()
    return [meters[key] for key in keys]


def _counts(meter_ids: Iterable[int], until: datetime | None) -> dict[int, list[Count]]:
    counts: dict[int, list[Count]] = defaultdict(list)
    readings = MeterReading.objects.live().filter(meter__among=meter_ids).order_by("meter", "at", "reset")
    readings = readings.filter(at__lt=until) if until else readings
    for meter, at, value, reset, rollover in readings.values_list("meter", "at", "value", "reset", "rollover"):
        _add_count(counts[meter], Count(at.timestamp(), value, reset, rollover))
    return counts


def _add_count(counts: list[Count], count: Count) -> None:
    """A reset dated with no time counts as midnight, yet the old counter's last reading may come later that day."""
    if len(counts) > 1 and (reset := counts[-1]).reset and not count.reset:
        is_midnight = reset.at == plant_time.seconds_at(plant_time.day_at(count.at))
        if is_midnight and reset.value < counts[-2].value <= count.value:
            counts[-1:] = [count, reset._replace(at=count.at)]
            return
    counts.append(count)


def mothballed(asset_ids: Iterable[int], until: datetime | None) -> dict[int, list[Span]]:
    spans: dict[int, list[Span]] = defaultdict(list)
    states = StateChange.objects.live().filter(asset__among=asset_ids).order_by("on", "pk")
    for asset, on, state in states.values_list("asset", "on", "state"):
        at, own = plant_time.seconds_at(on), spans[asset]
        if until and at >= until.timestamp():
            continue
        if own and own[-1][1] == math.inf:
            own[-1] = (own[-1][0], at)
        if state == StateChange.State.MOTHBALLED:
            own.append((at, math.inf))
    return spans


def _surprises(meters: Sequence[Meter], values: Sequence[records.Values], changed: set[int]) -> list[Fault]:
    counts, doubts = _counts(changed, None), {}
    for meter in {meter for meter in meters if meter.pk in changed}:
        series = counts[meter.pk]
        held = set(Running(meter.name, meter.unit, series, series[-1].at, None, ()).held)
        for before, count in pairwise(series):
            given = {"value": count.value, "before": before.value, "day": plant_time.day_at(before.at)}
            if count in held:
                message = _("%(value)g does not follow from %(before)g on %(day)s, and is held for review.")
            elif not count.reset and is_impossible(meter.unit, count.value - before.value, count.at - before.at):
                message = _("%(value)g is more hours on from %(before)g on %(day)s than have passed since.")
            else:
                continue
            doubts[meter.pk, count.at, count.reset] = message % given
    found = (doubts.get((meter, at.timestamp(), reset)) for meter, at, reset, *_rest in values)
    return [Fault(place, "value", message) for place, message in enumerate(found) if message]
