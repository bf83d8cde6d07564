"""Loading readings for a forecast or a chart."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from datetime import UTC, datetime
from itertools import groupby
from operator import itemgetter

from django.db.models import OuterRef, QuerySet, Subquery

from wearline.inspections import survey, windows
from wearline.inspections.models import BY_HAND, Entry, Point, Reading
from wearline.inspections.windows import Sample, Span
from wearline.plant import moments
from wearline.plant.batches import batches
from wearline.plant.bulk import Seconds
from wearline.plant.models import Asset
from wearline.registry.host import shared_host

__all__ = ["Sample", "load_samples"]

MOST_LOADED = 2000
"""A point with more readings than this is surveyed in the database, not loaded whole."""


def load_samples(point_ids: Iterable[int], until: datetime | None = None) -> dict[int, list[Sample]]:
    """Each point's valid readings before `until`, oldest first. A sensor's come as the medians of windows.

    Nothing is cached, so a void or a back-fill shows at once.
    """
    readings = Reading.objects.live().filter(at__lt=until) if until else Reading.objects.live()
    samples: dict[int, list[Sample]] = defaultdict(list)
    for batch in batches(point_ids):
        long = _long(batch, readings)
        short = _load(readings.filter(point__among=[pk for pk in batch if pk not in long]))
        close = {pk for pk, own in short.items() if windows.may_be_streamed(own)}
        samples |= short
        if long or close:
            samples |= _thinned(readings, long, close, until)
    return samples


def _long(point_ids: Sequence[int], readings: QuerySet[Reading]) -> set[int]:
    # Counting would read every reading, and EXISTS would drop the order that keeps the database on its index.
    one_too_many = readings.filter(point=OuterRef("pk")).order_by("at").values("at")[MOST_LOADED : MOST_LOADED + 1]
    points = Point.objects.filter(pk__among=point_ids).alias(beyond=Subquery(one_too_many))
    return set(points.filter(beyond__isnull=False).values_list("pk", flat=True))


def _load(readings: QuerySet[Reading]) -> dict[int, list[Sample]]:
    samples: dict[int, list[Sample]] = defaultdict(list)
    rows = readings.order_by("point", "at", "piece").values_list("point", Seconds("at"), "date_only", "value")
    for point, own in groupby(rows, itemgetter(0)):
        samples[point] = [tuple.__new__(Sample, row[1:]) for row in own]  # Twice as fast as `Sample(...)`.
    return samples


def _thinned(
    readings: QuerySet[Reading], long: set[int], close: set[int], until: datetime | None
) -> dict[int, list[Sample]]:
    manual = _load(readings.filter(BY_HAND, point__in=long | close))
    unattended = readings.exclude(BY_HAND)
    raw, breaks = survey.load_raw(unattended.filter(point__in=close)), _breaks(long | close, until)
    samples = {}
    for pk in long | close:
        own, medians = survey.survey(pk, unattended, breaks[pk]) if pk in long else (raw[pk], [])
        found = [*manual[pk], *medians, *windows.thin(own, breaks[pk])]
        samples[pk] = sorted(found, key=lambda sample: sample.at)
    return samples


def _breaks(point_ids: Collection[int], until: datetime | None) -> dict[int, list[Span]]:
    """For each point, the spans during which its series starts afresh, in order and not overlapping."""
    points = list(Point.objects.filter(pk__in=point_ids).select_related("asset"))
    renewals = _renewals({pk for point in points for pk in (point.asset_id, *point.asset.ancestor_ids)})
    restarts = _restarts([point.asset for point in points])
    end = (until or datetime.max.replace(tzinfo=UTC)).timestamp()
    breaks = {}
    for point in points:
        part, spans = point.asset, list(restarts[point.asset_id])
        spans += [span for pk in (*part.ancestor_ids, part.pk) for span in renewals[pk, "replace", ""]]
        spans += [span for name in ("", point.name.casefold()) for span in renewals[part.pk, "restore", name]]
        breaks[point.pk] = windows.merged(span for span in spans if span[0] < end)
    return breaks


def _renewals(asset_ids: Iterable[int]) -> dict[tuple[int, str, str], list[Span]]:
    """By asset, action and the one point restored."""
    found = defaultdict(list)
    columns = (f"repairs__{name}" for name in ("action", "point", "start", "end", "start_date_only"))
    renewed = Asset.objects.filter(repairs__voided=None, repairs__action__in=["replace", "restore"])
    rows = renewed.order_by().values_list("pk", *columns)
    for batch in batches(asset_ids):
        for pk, action, point, start, end, date_only in rows.filter(pk__in=batch):
            found[pk, action, point.casefold() if action == "restore" else ""].append(_span(start, end, date_only))
    return found


def _restarts(parts: Sequence[Asset]) -> dict[int, list[Span]]:
    """Entries such as an oil change."""
    found = defaultdict(list)
    rows = Entry.objects.live().filter(asset__in=parts).values_list("asset", "asset__type", "kind", "at", "date_only")
    for pk, type_id, kind_id, at, date_only in rows:
        part_type = shared_host().catalogue.types.get(type_id)
        if part_type and (kind := part_type.entry_kinds.get(kind_id)) and kind.restarts_series:
            found[pk].append(_span(at, None, date_only))
    return found


def _span(start: datetime, end: datetime | None, date_only: bool) -> Span:
    first, last = start.timestamp(), (end or start).timestamp()
    if not date_only:
        return first, last
    next_day = moments.day_at(moments.seconds_at(moments.day_at(last)) + 1.5 * moments.DAY)
    return first, moments.seconds_at(next_day) - windows.TICK
