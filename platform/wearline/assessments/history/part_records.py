"""Everything recorded about a batch of parts, loaded in a few queries."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from functools import cached_property
from typing import Any

from django.db.models import Min, Q
from django.utils import timezone

from wearline.assessments.history import boundaries
from wearline.assessments.history.breaks import Break
from wearline.core import plant_time
from wearline.core.batches import batches
from wearline.core.bulk import instances
from wearline.inspections.models import Entry, Point
from wearline.inspections.series import Sample, load_samples
from wearline.plant import serials
from wearline.plant.carried_meters import Counter
from wearline.plant.changes import revisions
from wearline.plant.meters import counters_of
from wearline.plant.models import Asset, Revision
from wearline.plant.whereabouts import Whereabouts, ever_beneath
from wearline.registry.catalogue import Catalogue
from wearline.repairs.models import Repair


@dataclass(frozen=True)
class AsOf:
    """The moment for which parts are assessed."""

    now: datetime
    until: datetime | None = None
    """For a look back: records from here on are left out."""

    @classmethod
    def present(cls) -> "AsOf":
        return cls(timezone.now())

    @classmethod
    def day(cls, day: date) -> "AsOf":
        """A date counts as its 00:00, but all of that day's records are used."""
        return cls(plant_time.instant(day), plant_time.instant(day + timedelta(days=1)))

    @property
    def cutoff(self) -> float:
        return self.until.timestamp() if self.until else math.inf


@dataclass(eq=False)
class PartRecords:
    asset: Asset
    site: Asset
    retired: float
    """When it or something above it was retired; infinite if never."""
    meters: dict[str, Counter]
    replacements: list[Repair]
    """Of the part or of anything above it at the time, oldest first; later ones too, as they date its revisions."""
    repairs: list[Repair]
    """Of the part or of anything beneath it at the time, oldest first."""
    entries: list[Entry]
    points: list[tuple[Point, list[Sample]]] = field(default_factory=list)
    revisions: dict[str, list[Revision]] = field(default_factory=dict)
    refits: set[int] = field(default_factory=set)
    """The ids of the replacements above it that fitted an assembly which had served before."""
    local_serials: set[str] = field(default_factory=set)
    """Those that mean no part of any other site."""
    paths: dict[str, list[list[Sample]]] = field(default_factory=dict)
    """Each point's readings, life by life, once the lives have been worked out."""

    @property
    def pool(self) -> str:
        return f"pool:{self.site.sibling_pool}" if self.site.sibling_pool else f"site:{self.site.id}"

    @property
    def serials(self) -> set[str]:
        return {self.asset.serial, *(repair.serial for repair in self.replacements)} - {""}

    @cached_property
    def life_starts(self) -> list[float]:
        """From when values count as each later part's."""
        return [boundaries.first_day_of_new(Break.of(repair)) for repair in boundaries.renewals(self)]


def load_records(
    asset_ids: Collection[int], as_of: AsOf, catalogue: Catalogue, *, with_machines: bool = False
) -> dict[int, PartRecords]:
    """For the parts among `asset_ids`, and for any other position in which their serial numbers have served.

    An asset with no part type is never assessed, but it has an age and a log all the same: see `with_machines`.
    """
    which = {} if with_machines else {"type__gt": ""}
    found = _load(_assets(list(asset_ids), **which), as_of, catalogue)
    numbers = {serial for part in found.values() for serial in part.serials}
    others: set[int] = set()
    for batch in batches(numbers):
        others.update(Asset.objects.filter(serial__in=batch).values_list("pk", flat=True))
        others.update(Repair.objects.live().filter(serial__in=batch).values_list("asset", flat=True))
    if others := others - set(found):
        found = _load(_assets(others, **which), as_of, catalogue) | found
    local = serials.local_among({serial for part in found.values() for serial in part.serials})
    for part in found.values() if local else ():
        part.local_serials = {serial for serial in part.serials if (part.site.id, serial) in local}
    _note_refits(list(found.values()), local)
    return found


def _load(parts: dict[int, Asset], as_of: AsOf, catalogue: Catalogue) -> dict[int, PartRecords]:
    whereabouts = Whereabouts.of(parts.values())
    assets = _assets(whereabouts.ids - set(parts)) | parts
    meters, replacements = counters_of(whereabouts, parts, as_of.until), _replacements(assets)
    repairs, entries = _repairs(parts, as_of), _entries(parts, as_of)
    records = {}
    for pk, part in parts.items():
        stay = next(one for one in reversed(whereabouts.stays(pk)) if one.start < as_of.cutoff)
        retired = [max(plant_time.seconds_at(day), stay.start) for step in stay.line if (day := assets[step].retired)]
        own = boundaries.replacements_of(pk, whereabouts.spans_beneath(pk), replacements) if replacements else []
        site = assets[stay.line[0]]
        records[pk] = PartRecords(part, site, min(retired, default=math.inf), meters[pk], own, repairs[pk], entries[pk])
    _add_points(records, as_of, catalogue)
    for (pk, point), stored in revisions.load(parts).items():
        records[pk].revisions[point] = stored
    return records


def _note_refits(parts: Sequence[PartRecords], local: Collection[serials.Claim]) -> None:
    """A machine's replacement gives its parts a known age only if the new machine was new."""
    fittings = [
        (part, one) for part in parts for one in part.replacements if one.serial and one.asset_id != part.asset.pk
    ]
    first_use: dict[str, list[tuple[int, float]]] = defaultdict(list)
    for batch in batches({repair.serial for _part, repair in fittings}):
        for serial, site in Asset.objects.filter(serial__in=batch).values_list("serial", "site"):
            first_use[serial].append((site, -math.inf))
        fitted = Repair.objects.live().filter(serial__in=batch).values_list("serial", "asset__site")
        for serial, site, start in fitted.annotate(Min("start")):
            first_use[serial].append((site, start.timestamp()))
    for part, repair in fittings:
        for site, start in first_use[repair.serial]:
            is_apart = repair.serial in part.local_serials or (site, repair.serial) in local
            if start < repair.start.timestamp() and (site == part.site.id or not is_apart):
                part.refits.add(repair.pk)


def _assets(ids: Iterable[int], **lookups: Any) -> dict[int, Asset]:
    return {asset.id: asset for asset in instances(Asset.objects.filter(pk__among=ids, **lookups).order_by())}


def _replacements(asset_ids: Iterable[int]) -> dict[int, list[Repair]]:
    found = defaultdict(list)
    for repair in Repair.objects.live().filter(asset__among=asset_ids, action=Repair.Action.REPLACE).order_by("pk"):
        found[repair.asset_id].append(repair)
    return found


def _repairs(parts: dict[int, Asset], as_of: AsOf) -> dict[int, list[Repair]]:
    in_view = Q(start__lt=as_of.until) if as_of.until else Q()
    rows = Repair.objects.live().filter(in_view, asset__among=ever_beneath(parts))
    repairs, found = instances(rows.order_by("start", "kind", "asset_id", "pk")), defaultdict(list)
    whereabouts = Whereabouts.by_ids({repair.asset_id for repair in repairs})
    for repair in repairs:
        for pk in whereabouts.line_at(repair.asset_id, repair.start.timestamp()):
            if pk in parts:
                found[pk].append(repair)
    return found


def _add_points(records: dict[int, PartRecords], as_of: AsOf, catalogue: Catalogue) -> None:
    points = {one.id: one for one in instances(Point.objects.filter(asset__among=records, is_dropped=False))}

    def breaks(pk: int) -> list[tuple[float, float]]:
        part = records[points[pk].asset_id]
        return boundaries.fresh_starts(part, points[pk], catalogue.types.get(part.asset.type), as_of.cutoff)

    samples = load_samples(points, as_of.until, breaks)
    for pk, point in points.items():
        records[point.asset_id].points.append((point, samples.get(pk, [])))


def _entries(asset_ids: Iterable[int], as_of: AsOf) -> dict[int, list[Entry]]:
    found = defaultdict(list)
    in_view = Q(at__lt=as_of.until) if as_of.until else Q()
    for entry in Entry.objects.live().filter(in_view, asset__among=asset_ids).defer("samples").order_by("at", "pk"):
        found[entry.asset_id].append(entry)
    return found
