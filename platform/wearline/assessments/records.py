"""Everything recorded about a batch of parts, loaded in a few queries."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from typing import Any

from django.db.models import Max, Q
from django.utils import timezone
from django.utils.translation import gettext as _

from wearline.inspections.models import Entry, Point
from wearline.inspections.series import Sample, load_samples
from wearline.plant import moments, revisions
from wearline.plant.batches import batches
from wearline.plant.bulk import instances
from wearline.plant.meters import running_totals
from wearline.plant.models import Asset, Edit, Revision
from wearline.plant.models.assets import ids_in
from wearline.plant.usage import Running
from wearline.repairs.models import Repair


@dataclass(frozen=True)
class Viewpoint:
    """The moment for which parts are assessed."""

    now: datetime
    until: datetime | None = None
    """For a look back: records from here on are left out."""

    @classmethod
    def present(cls) -> "Viewpoint":
        return cls(timezone.now())

    @classmethod
    def as_of(cls, day: date) -> "Viewpoint":
        """A date counts as its 00:00, but all of that day's records are used."""
        return cls(moments.instant(day), moments.instant(day + timedelta(days=1)))

    @property
    def cutoff(self) -> float:
        return self.until.timestamp() if self.until else math.inf


@dataclass
class PartRecords:
    asset: Asset
    site: Asset
    retired: float
    """When it or something above it was retired; infinite if never."""
    meters: dict[str, Running]
    replacements: list[Repair]
    """Of the part or of anything above it, oldest first; later ones too, as they date its revisions."""
    repairs: list[Repair]
    """Of the part or of anything beneath it, oldest first."""
    points: list[tuple[Point, list[Sample]]]
    entries: list[Entry]
    revisions: dict[str, list[Revision]] = field(default_factory=dict)
    refits: set[int] = field(default_factory=set)
    """The ids of the replacements above it that fitted an assembly which had served before."""
    warnings: list[str] = field(default_factory=list)

    @property
    def pool(self) -> str:
        return f"pool:{self.site.sibling_pool}" if self.site.sibling_pool else f"site:{self.site.id}"


def load_records(asset_ids: Collection[int], viewpoint: Viewpoint) -> dict[int, PartRecords]:
    """For the parts among `asset_ids`, and for any other position in which their serial numbers have served."""
    found = _load(list(asset_ids), viewpoint)
    fitted = {repair.serial for part in found.values() for repair in part.replacements}
    serials = (fitted | {part.asset.serial for part in found.values()}) - {""}
    others: set[int] = set()
    for batch in batches(serials):
        others.update(Asset.objects.filter(serial__in=batch).values_list("pk", flat=True))
        others.update(Repair.objects.live().filter(serial__in=batch).values_list("asset", flat=True))
    others -= set(found)
    return _load(others, viewpoint) | found if others else found


def _load(asset_ids: Collection[int], viewpoint: Viewpoint) -> dict[int, PartRecords]:
    parts = _assets(asset_ids, type__gt="")
    lines = {pk: [*part.ancestor_ids, pk] for pk, part in parts.items()}
    assets = _assets({pk for line in lines.values() for pk in line} - set(parts)) | parts
    meters = running_totals(assets, viewpoint.until)
    replacements = _replacements(assets)
    repairs, points = _repairs(parts, viewpoint), _points(parts, viewpoint)
    entries = _entries(parts, viewpoint)
    records = {}
    for pk, line in lines.items():
        retired = [day for step in line if (day := assets[step].retired)]
        records[pk] = PartRecords(
            asset=parts[pk],
            site=assets[line[0]],
            retired=moments.seconds_at(min(retired)) if retired else math.inf,
            meters={name: meter for step in line for name, meter in meters.get(step, {}).items()},
            replacements=sorted((one for step in line for one in replacements[step]), key=lambda one: one.start),
            repairs=repairs[pk],
            points=points[pk],
            entries=entries[pk],
        )
    for (pk, point), stored in revisions.load(parts).items():
        records[pk].revisions[point] = stored
    _weigh_replacements_above(
        [one for one in records.values() if any(r.asset_id != one.asset.pk for r in one.replacements)]
    )
    return records


def _weigh_replacements_above(parts: Sequence[PartRecords]) -> None:
    """A machine's replacement renews a part only if the part was in it then, and the new machine was new."""
    if not parts:
        return
    lines = {part.asset.pk: [*part.asset.ancestor_ids, part.asset.pk] for part in parts}
    moves = Edit.objects.filter(asset__among={pk for line in lines.values() for pk in line}, field="parent", subject="")
    moved = dict(moves.values_list("asset").annotate(Max("change__at")))
    above = {repair for part in parts for repair in part.replacements if repair.asset_id != part.asset.pk}
    refits = {repair.pk for repair in above if repair.serial and _has_served(repair)}
    for part in parts:
        line, kept = lines[part.asset.pk], []
        for repair in part.replacements:
            between = line[line.index(repair.asset_id) + 1 :]
            if all(moved.get(pk, repair.start) <= repair.start for pk in between):
                kept.append(repair)
        if len(kept) < len(part.replacements):
            part.warnings.append(_("It was moved here after its machine was replaced, so that did not renew it."))
        part.replacements, part.refits = kept, refits & {one.pk for one in kept if one.asset_id != part.asset.pk}


def _has_served(fitting: Repair) -> bool:
    earlier = Repair.objects.live().filter(serial=fitting.serial, start__lt=fitting.start)
    return earlier.exists() or Asset.objects.filter(serial=fitting.serial).exists()


def _assets(ids: Iterable[int], **lookups: Any) -> dict[int, Asset]:
    return {asset.id: asset for asset in instances(Asset.objects.filter(pk__among=ids, **lookups).order_by())}


def _replacements(asset_ids: Iterable[int]) -> dict[int, list[Repair]]:
    found = defaultdict(list)
    for repair in Repair.objects.live().filter(asset__among=asset_ids, action=Repair.Action.REPLACE):
        found[repair.asset_id].append(repair)
    return found


def _repairs(parts: dict[int, Asset], viewpoint: Viewpoint) -> dict[int, list[Repair]]:
    owners = {pk: [pk] for pk in parts}
    level = list(parts)
    while level:
        beneath = list(Asset.objects.filter(parent__among=level).order_by().values_list("pk", "path"))
        level = [pk for pk, _path in beneath if pk not in owners]
        for pk, path in beneath:
            owners[pk] = [step for step in (*ids_in(path), pk) if step in parts]
    found = defaultdict(list)
    in_view = Q(start__lt=viewpoint.until) if viewpoint.until else Q()
    repairs = Repair.objects.live().filter(in_view, asset__among=owners)
    for repair in instances(repairs.order_by("start", "kind", "asset_id")):
        for pk in owners[repair.asset_id]:
            found[pk].append(repair)
    return found


def _points(asset_ids: Iterable[int], viewpoint: Viewpoint) -> dict[int, list[tuple[Point, list[Sample]]]]:
    points = instances(Point.objects.filter(asset__among=asset_ids, is_dropped=False))
    samples = load_samples([point.id for point in points], viewpoint.until)
    found = defaultdict(list)
    for point in points:
        found[point.asset_id].append((point, samples.get(point.id, [])))
    return found


def _entries(asset_ids: Iterable[int], viewpoint: Viewpoint) -> dict[int, list[Entry]]:
    found = defaultdict(list)
    in_view = Q(at__lt=viewpoint.until) if viewpoint.until else Q()
    for entry in Entry.objects.live().filter(in_view, asset__among=asset_ids).defer("samples").order_by("at", "pk"):
        found[entry.asset_id].append(entry)
    return found
