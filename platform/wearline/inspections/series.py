"""Loading readings for a forecast or a chart."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from itertools import groupby
from operator import itemgetter

from django.db.models import OuterRef, QuerySet, Subquery

from wearline.core.batches import batches
from wearline.core.bulk import Seconds
from wearline.inspections import downsampling, windows
from wearline.inspections.models import BY_HAND, Point, Reading
from wearline.inspections.windows import Sample, Span

__all__ = ["Sample", "load_samples"]

MOST_LOADED = 2000
"""A point with more readings than this is surveyed in the database, not loaded whole."""


def load_samples(
    point_ids: Iterable[int], until: datetime | None, breaks: Callable[[int], list[Span]]
) -> dict[int, list[Sample]]:
    """Each point's valid readings before `until`, oldest first. A sensor's come as the medians of windows.

    No window reaches across one of a point's `breaks`. Nothing is cached, so a void or a back-fill shows at once.
    """
    readings = Reading.objects.live().filter(at__lt=until) if until else Reading.objects.live()
    samples: dict[int, list[Sample]] = defaultdict(list)
    for batch in batches(point_ids):
        long = _long(batch, readings)
        short = _load(readings.filter(point__among=[pk for pk in batch if pk not in long]))
        close = {pk for pk, own in short.items() if windows.may_be_streamed(own)}
        samples |= short
        if long or close:
            samples |= _thinned(readings, long, close, breaks)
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
    readings: QuerySet[Reading], long: set[int], close: set[int], breaks_of: Callable[[int], list[Span]]
) -> dict[int, list[Sample]]:
    manual = _load(readings.filter(BY_HAND, point__in=long | close))
    unattended = readings.exclude(BY_HAND)
    raw, breaks = downsampling.load_raw(unattended.filter(point__in=close)), {pk: breaks_of(pk) for pk in long | close}
    samples = {}
    for pk in long | close:
        own, medians = downsampling.survey(pk, unattended, breaks[pk]) if pk in long else (raw[pk], [])
        found = [*manual[pk], *medians, *windows.thin(own, breaks[pk])]
        samples[pk] = sorted(found, key=lambda sample: sample.at)
    return samples
