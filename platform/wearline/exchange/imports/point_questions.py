"""What an import asks about points: a unit that contradicts the stored one, and a direction that nothing tells."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from wearline.assessments.history.directions import is_left_open
from wearline.core import units
from wearline.core.batches import batches
from wearline.exchange.notes import printable
from wearline.exchange.parsing.tables import Entry, Table
from wearline.inspections.models import Point, Reading
from wearline.inspections.points import PointRow, points_of
from wearline.inspections.windows import Sample
from wearline.plant.models import Asset

_LEFT_OPEN = "open"
_MOST_NAMES = 20


def with_units_settled(rows: list[tuple[Entry, PointRow]], assets: dict[str, Asset]) -> list[tuple[Entry, PointRow]]:
    """A unit that cannot be converted to the stored one means that one of the two is wrong."""
    points = points_of(assets[row.asset].pk for _entry, row in rows if row.asset in assets and row.unit)
    settled = []
    for (table, index), row in rows:
        point = points.get((assets[row.asset].pk, row.point.casefold())) if row.asset in assets else None
        is_wrong = False
        if point and row.unit and not point.is_suggested and units.convert(1, row.unit, point.unit) is None:
            text = _("“%(point)s” is stored in %(old)s, but this sheet gives %(new)s. Which is right?")
            text %= {"point": point.name, "old": point.unit or _("no unit"), "new": printable(row.unit[:40])}
            choices = {"sheet": _("the sheet's unit; stored numbers stay as they are"), "stored": _("the stored unit")}
            is_wrong = table.source.report.ask("limits", table.place(index, "unit"), text, choices) == "sheet"
        settled.append(((table, index), replace(row, corrects_unit=True) if is_wrong else row))
    return settled


def answered_directions(tags: Collection[str], tables: Sequence[Table]) -> list[tuple[Entry, PointRow]]:
    """Asks once for each name of a point. With no answer the import goes on, and those parts stay unknown."""
    unsure = _left_open(tags)
    by_name: dict[tuple[Table, str], list[tuple[Entry, Point]]] = defaultdict(list)
    for table in tables if unsure else ():
        for index in table.rows:
            if point := unsure.pop((table.get(index, "asset"), table.get(index, "point").casefold()), None):
                by_name[table, point.name].append(((table, index), point))
    rows = []
    for (table, name), own in list(by_name.items())[:_MOST_NAMES]:
        (_table, index), point = own[0]
        report, place = table.source.report, table.place(index, "limit")
        text = _("Is “%(point)s” of %(tag)s finished below or above its limit of %(limit)g?")
        text %= {"point": name, "tag": point.asset.tag, "limit": point.limit}
        choices = {"down": _("below: it falls"), "up": _("above: it rises"), _LEFT_OPEN: _("leave it unknown")}
        answer = report.ask("direction", place, text, choices, _LEFT_OPEN, subject=name, flag="--set direction={}")
        if answer == _LEFT_OPEN:
            advice = _("Until you say, as with --set direction=down, the part's status is unknown.")
            report.warnings.add(place, f"{text} {advice}")
        else:
            rows += [(entry, PointRow(one.asset.tag, name, values={"direction": answer})) for entry, one in own]
    return rows


def _left_open(tags: Collection[str]) -> dict[tuple[str, str], Point]:
    found = Point.objects.filter(direction="", initial=None).exclude(limit=None).select_related("asset")
    points = {point.pk: point for batch in batches(tags) for point in found.filter(asset__tag__in=batch)}
    unsure: dict[int, Point] = {}
    for batch in batches(points, 200):
        paths = defaultdict(list)
        readings = Reading.objects.live().filter(point__in=batch).order_by("point", "at")
        for pk, at, is_day, value in readings.values_list("point", "at", "date_only", "value").iterator():
            paths[pk].append(Sample(at.timestamp(), is_day, value))
        unsure |= {pk: points[pk] for pk, path in paths.items() if is_left_open(points[pk], path)}
    return {(point.asset.tag, point.name.casefold()): point for point in unsure.values()}
