"""Thinning a very long series by seeks in its index, at a cost that hardly grows with its length.

Time is split until each stretch either holds few readings, which are loaded, or is a narrow and crowded window,
whose median is taken over readings spread through it.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from functools import reduce
from itertools import pairwise
from operator import or_

from django.db import connection
from django.db.models import Q, QuerySet

from wearline.core.batches import batches
from wearline.inspections import windows
from wearline.inspections.models import Reading
from wearline.inspections.windows import PAUSE, TICK, Raw, Sample, Span
from wearline.plant.models import Change

_NEWEST = 200
"""So many of the newest readings are always loaded."""
_CROWD = 64
_WINDOWS_NOW, _WINDOWS_EARLIER = 48, 12
"""The fewest windows for the present series and for each ended one; there may be four times as many."""
_GOLDEN = 0.6180339887
_PROBES = 21


def load_raw(readings: QuerySet[Reading]) -> dict[int, list[Raw]]:
    found = defaultdict(list)
    for point, at, value, source in readings.order_by("point", "at").values_list(
        "point", "at", "value", "change__source"
    ):
        found[point].append(Raw(at.timestamp(), value, source == Change.Source.SENSOR))
    return found


def survey(point: int, unattended: QuerySet[Reading], breaks: Sequence[Span]) -> tuple[list[Raw], list[Sample]]:
    """The readings that were loaded, and the medians that stand for the others."""
    readings = unattended.filter(point=point)
    times = readings.values_list("at", flat=True)
    newest = list(times.order_by("-at")[:_NEWEST])
    if not newest:
        return [], []
    first, last = times.order_by("at")[0].timestamp(), newest[-1].timestamp() - TICK
    edges = [first - TICK, *(edge for span in breaks for edge in span), last + TICK]
    between = zip(edges[::2], edges[1::2], strict=True)
    stretches = [(max(start + TICK, first), min(end - TICK, last)) for start, end in between]
    stretches = [(start, end) for start, end in stretches if start <= end]
    thin = [(newest[-1].timestamp(), newest[0].timestamp())]
    thin += [(start, min(end, last)) for start, end in breaks if start <= last and not _crowded(point, [(start, end)])]
    crowded: list[Span] = []
    for stretch in stretches:
        few, many = _split(point, stretch, _WINDOWS_NOW if stretch is stretches[-1] else _WINDOWS_EARLIER)
        thin += few
        crowded += many
    loaded: list[Raw] = []
    for spans in batches(thin, 200):
        within = reduce(or_, (Q(at__range=(_moment(start), _moment(end))) for start, end in spans))
        loaded += load_raw(readings.filter(within))[point]
    return sorted(loaded), list(_medians(point, unattended, crowded))


def _split(point: int, whole: Span, wanted: int) -> tuple[list[Span], list[Span]]:
    """The spans that hold few readings, and the crowded windows."""
    few, many, pending = list[Span](), list[Span](), [whole]
    while pending:
        crowded = _crowded(point, pending)
        few += [span for span in pending if span not in crowded]
        if len(many) + len(crowded) >= wanted:
            # However many they are, readings that lie hours apart may be a person's: those are split until loaded.
            many += [span for span, filled in crowded.items() if filled - span[0] <= _CROWD * PAUSE]
        pending = [quarter for span in crowded.keys() - many for quarter in _quarters(span)]
    return few, many


def _crowded(point: int, spans: Sequence[Span]) -> dict[Span, float]:
    """The spans that hold more than a crowd of readings, each with the time by which it does."""
    found = zip(spans, _seek(point, spans, _CROWD), strict=True)
    ids = {pk: span for span, pk in found if pk}
    rows = (row for batch in batches(ids) for row in Reading.objects.filter(pk__in=batch).values_list("pk", "at"))
    return {ids[pk]: at.timestamp() for pk, at in rows}


def _quarters(span: Span) -> list[Span]:
    start, end = (round(edge / TICK) for edge in span)
    cuts = [start + (end + 1 - start) * quarter // 4 for quarter in range(5)]
    return [(low * TICK, (high - 1) * TICK) for low, high in pairwise(cuts)]


def _medians(point: int, unattended: QuerySet[Reading], crowded: Sequence[Span]) -> Iterator[Sample]:
    found = _probe(point, crowded, _PROBES)
    found |= _probe(point, [span for span in crowded if len(found[span]) < _PROBES / 2], 5 * _PROBES)
    for span, window in found.items():
        if len(window) < windows.SMALLEST_WINDOW:  # Brief bursts, which probes seldom hit.
            within = unattended.filter(point=point, at__range=(_moment(span[0]), _moment(span[1])))
            rows = within.order_by("-at").values_list("at", "value")[:_CROWD]
            window = {Raw(at.timestamp(), value, False) for at, value in rows}
        if window:
            yield windows.median_of(sorted(window))


def _probe(point: int, spans: Sequence[Span], count: int) -> dict[Span, set[Raw]]:
    """For each span, the readings that follow closely on `count` times spread through it."""
    # Uneven steps, so that no daily or hourly cycle falls in time with them.
    shares = [(step + step * step * _GOLDEN % 1) / count for step in range(count)]
    probes = [(span, span[0] + (span[1] - span[0]) * share) for span in spans for share in shares]
    hits = _seek(point, [(at, span[1]) for span, at in probes])
    readings = {
        pk: Raw(at.timestamp(), value, False)
        for batch in batches(set(filter(None, hits)))
        for pk, at, value in Reading.objects.filter(pk__in=batch).values_list("pk", "at", "value")
    }
    found: dict[Span, set[Raw]] = {span: set() for span in spans}
    for (span, at), pk in zip(probes, hits, strict=True):
        # A probe that falls in a pause finds a machine just starting up, which is not typical of the window.
        if pk in readings and readings[pk].at - at <= min(PAUSE, (span[1] - span[0]) / count):
            found[span].add(readings[pk])
    return found


def _seek(point: int, spans: Sequence[Span], skip: int = 0) -> list[int | None]:
    """For each span, the id of its first reading not `BY_HAND` after `skip` others, if it has so many."""
    adapt, found = connection.ops.adapt_datetimefield_value, []
    for batch in batches(enumerate(spans), 2000):
        with connection.cursor() as cursor:
            cursor.execute(
                f"WITH spans (place, low, high) AS (VALUES {', '.join(['(%s, %s, %s)'] * len(batch))})"
                f" SELECT (SELECT id FROM {Reading._meta.db_table}"
                " WHERE point_id = %s AND voided_id IS NULL AND at BETWEEN low AND high"
                " AND NOT date_only AND piece = '' AND inspector = ''"
                " ORDER BY at LIMIT 1 OFFSET %s) FROM spans ORDER BY place",
                [*(v for place, span in batch for v in (place, *(adapt(_moment(edge)) for edge in span))), point, skip],
            )
            found += [pk for (pk,) in cursor.fetchall()]
    return found


def _moment(seconds: float) -> datetime:
    return datetime.fromtimestamp(seconds, UTC)
