"""Loading readings for a forecast or a chart."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from wearline.inspections.models import Reading
from wearline.plant.batches import batches


class Sample(NamedTuple):
    at: float
    """POSIX seconds."""
    date_only: bool
    value: float


def load_samples(point_ids: Iterable[int], until: datetime | None = None) -> dict[int, list[Sample]]:
    """Each point's valid readings before `until`, oldest first."""
    samples = defaultdict(list)
    for batch in batches(point_ids):
        readings = Reading.objects.live().filter(point__in=batch).order_by("point", "at", "piece")
        readings = readings.filter(at__lt=until) if until else readings
        for point, at, date_only, value in readings.values_list("point", "at", "date_only", "value"):
            samples[point].append(Sample(at.timestamp(), date_only, value))
    return samples
