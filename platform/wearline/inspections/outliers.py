"""A cheap look over a file's readings for a slipped decimal point. It asks no plugin and reads nothing stored."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from django.utils.translation import gettext as _

from wearline.inspections.models import Point
from wearline.plant.changes.writing import Fault
from wearline.sdk._figures import written_unit

BEYOND_LEVELS = 4
"""So many times the greater of the limit and the value as new, or that fraction of the lesser."""
FROM_NEIGHBOURS = 6


def outliers(points: Sequence[Point], rows: Sequence[tuple[Any, ...]]) -> Iterator[Fault]:
    """Each row begins with its point's id, its time, its piece and its value."""
    series = defaultdict(list)
    for place, row in enumerate(rows):
        series[row[0]].append(place)
    for point in points:
        places = sorted(series[point.pk], key=lambda place: rows[place][1])
        values = [rows[place][3] for place in places]
        for step, usual in _suspects(point, values):
            message = _("This is far from %(usual)s. Check its decimal point and unit. It is stored as given.")
            yield Fault(places[step], "value", message % {"usual": f"{usual:g} {written_unit(point.unit)}".strip()})


def _suspects(point: Point, values: list[float]) -> Iterator[tuple[int, float]]:
    """Each with the figure that it is far from."""
    levels = [level for level in (point.limit, point.initial) if level is not None]
    has_range = len(levels) == 2 and min(levels) >= 0
    low, high = (min(levels), max(levels)) if has_range else (0.0, 0.0)
    least, most = min(values), max(values)
    if least > max(0, most / FROM_NEIGHBOURS, low / BEYOND_LEVELS) and (not has_range or most < high * BEYOND_LEVELS):
        return
    for step, value in enumerate(values):
        start = max(0, min(step - 1, len(values) - 3))
        near = [values[other] for other in range(start, min(start + 3, len(values))) if other != step]
        agree = len(near) == 2 and 0 < max(near) < 2 * min(near)
        if agree and not min(near) / FROM_NEIGHBOURS < value < max(near) * FROM_NEIGHBOURS:
            yield step, near[0]
        elif has_range and value >= high * BEYOND_LEVELS:
            yield step, high
        elif has_range and low and value <= low / BEYOND_LEVELS:
            yield step, low
