"""Creating and changing points."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from wearline.accounts.rights import Right
from wearline.core import plant_time, units
from wearline.core.batches import batches
from wearline.inspections.models import Point
from wearline.plant import tree
from wearline.plant.changes import revisions, stale
from wearline.plant.changes.writing import Checks, Outcome, edits
from wearline.plant.lookup import assets_to_write
from wearline.plant.models import Asset, Change, Edit, Revision
from wearline.registry.host import shared_host

_LEVELS = ("limit", "initial", "warning_level")


@dataclass(frozen=True, slots=True)
class PointRow:
    asset: str
    point: str
    unit: str = ""
    values: dict[str, Any] = field(default_factory=dict)
    """Any of `Point.LIMITS`. What is not named stays as it is."""
    since: plant_time.When | None = None
    """From when they hold. Without it they correct those of the part now fitted."""
    corrects_unit: bool = False
    """The stored unit was wrong: `unit` takes its place, and every number stays as it is."""


def points_of(asset_ids: Iterable[int]) -> dict[tuple[int, str], Point]:
    """By asset and name. Names that differ only in letter case are one point."""
    found = (point for batch in batches(set(asset_ids)) for point in Point.objects.filter(asset__in=batch))
    return {(point.asset_id, point.name.casefold()): point for point in found}


def save_points(change: Change, rows: Sequence[PointRow]) -> Outcome:
    tree.lock()
    checks = Checks()
    assets = assets_to_write(checks, change.by, [row.asset for row in rows], Right.ENGINEER)
    points = points_of(asset.pk for asset in assets if asset)
    wishes: dict[tuple[int, str], list[revisions.Wish]] = defaultdict(list)
    former_units: dict[tuple[int, str], str] = {}
    for place, (row, asset) in enumerate(zip(rows, assets, strict=True)):
        if asset is None or not _check_row(checks, place, row, asset):
            continue
        key = (asset.pk, row.point.casefold())
        point = points.setdefault(key, Point(asset=asset, name=row.point))
        if not wishes[key] and row.unit and (point.pk is None or point.is_suggested):
            _adopt_unit(point, units.spelt(row.unit))
        elif row.corrects_unit and point.unit != units.spelt(row.unit):
            former_units.setdefault(key, point.unit)
            point.unit = units.spelt(row.unit)
        given = _in_point_units(checks, place, row, point)
        wish = revisions.Wish(_limits(point) | given, frozenset(given), row.since)
        _check_limits(checks, place, wish.values, asset)
        if all((other.values, other.since) != (wish.values, wish.since) for other in wishes[key]):
            if any(other.since == wish.since for other in wishes[key]):
                checks.refuse(place, "point", _("An earlier row gives other values for this point."))
            wishes[key].append(wish)
    checks.finish()
    return _store(change, [(points[key], wanted) for key, wanted in wishes.items()], former_units)


def take_back_limits(change: Change, mistaken: QuerySet[Revision]) -> None:
    """Void these changes of limits. Whatever else has been changed stays."""
    tree.lock()
    held = revisions.take_back(change, mistaken.exclude(point=""))
    points = points_of(pk for pk, _name in held)
    for (pk, name), values in held.items():
        if point := points.get((pk, name.casefold())):
            Edit.objects.bulk_create(edits(change, pk, _limits(point), values, name))
            Point.objects.filter(pk=point.pk).update(**values)
    stale.touch(change, [pk for pk, _name in held], teaches=True)


def drop_point(change: Change, point: Point, *, dropped: bool = True) -> None:
    Edit.objects.bulk_create(
        edits(change, point.asset_id, {"dropped": point.is_dropped}, {"dropped": dropped}, point.name)
    )
    point.is_dropped, point.is_suggested = dropped, False
    point.save(update_fields=["is_dropped", "is_suggested"])
    stale.touch(change, [point.asset_id], teaches=True)


def suggest_points(parts: Sequence[Asset], **_signal: Any) -> None:
    """Give newly typed parts the points that their type brings, in place of an earlier type's unused ones."""
    ids = [part.pk for part in parts]
    for batch in batches(ids):
        Point.objects.filter(asset__in=batch, is_suggested=True).delete()
    measured = {asset_id for asset_id, _name in points_of(ids)}
    suggested = [
        Point(
            asset=part,
            name=template.name,
            unit=template.unit,
            limit=template.limit,
            initial=template.initial,
            direction=template.direction or "",
            shape=template.shape,
            is_suggested=True,
        )
        for part in parts
        if part.pk not in measured
        for template in shared_host().catalogue.types[part.type].points
    ]
    Point.objects.bulk_create(suggested, 1000)


def _check_row(checks: Checks, place: int, row: PointRow, asset: Asset) -> bool:
    passed = [
        checks.text(place, "point", row.point, 100, required=True),
        checks.text(place, "unit", row.unit, 40),
        row.since is None or checks.past(place, "since", row.since),
        *(checks.number(place, name, row.values.get(name)) for name in _LEVELS),
        checks.choice(place, "direction", row.values.get("direction") or "up", Point.Direction.values),
        checks.choice(place, "shape", row.values.get("shape", "auto"), Point.Shape.values),
    ]
    if not asset.type:
        message = _("“%(tag)s” has no part type, so it takes no points. Give it one, such as wearing-part.")
        return checks.refuse(place, "asset", message % {"tag": asset.tag})
    return all(passed)


def _adopt_unit(point: Point, unit: str) -> None:
    for name in _LEVELS:
        level = getattr(point, name)
        setattr(point, name, None if level is None else units.convert(level, point.unit, unit))
    point.unit = unit


def _in_point_units(checks: Checks, place: int, row: PointRow, point: Point) -> dict[str, Any]:
    unit = row.unit or point.unit
    if units.convert(1, unit, point.unit) is None:
        checks.refuse(place, "unit", cannot_convert(point, unit))
        return {}
    return {
        name: units.convert(float(value), unit, point.unit) if name in _LEVELS and value is not None else value
        for name, value in row.values.items()
        if name in Point.LIMITS
    }


def cannot_convert(point: Point, unit: str) -> str:
    message = _("“%(point)s” is measured in %(unit)s, and %(given)s cannot be converted to that.")
    return message % {"point": point.name, "unit": point.unit or _("no unit"), "given": unit[:40]}


def _check_limits(checks: Checks, place: int, values: revisions.Values, asset: Asset) -> None:
    limit, initial, warning = (values[name] for name in _LEVELS)
    part_type = shared_host().catalogue.types.get(asset.type)
    if limit is None:
        if part_type and part_type.needs_limits:
            checks.refuse(place, "limit", _("A limit is required: the value at which the part is finished."))
        return
    told = "" if initial is None else "up" if limit > initial else "down"
    direction = values["direction"] or told
    if limit == initial:
        checks.refuse(place, "limit", _("The limit cannot equal the value as new."))
    elif told and direction != told:
        checks.refuse(place, "direction", _("A new part would already be past its limit in this direction."))
    elif warning is not None and direction and (warning > limit if direction == "up" else warning < limit):
        checks.refuse(place, "warning_level", _("The warning level must come before the limit."))


def _limits(point: Point) -> revisions.Values:
    return {name: getattr(point, name) for name in Point.LIMITS}


def _store(
    change: Change, wanted: Sequence[tuple[Point, list[revisions.Wish]]], former_units: dict[tuple[int, str], str]
) -> Outcome:
    outcome, new, trail, history = Outcome(), list[Point](), list[Edit](), list[Revision]()
    stored = revisions.load({point.asset_id for point, _wishes in wanted if point.pk})
    for point, wishes in wanted:
        subject = (point.asset_id, point.name)
        before = None if point.pk is None or point.is_suggested else _limits(point)
        after, added = revisions.revise(change, subject, stored[subject], before, wishes)
        history += added
        unit = former_units.get((point.asset_id, point.name.casefold()), point.unit)
        vars(point).update(after, is_suggested=False)
        if before is None:
            outcome.added += 1
            trail += edits(change, point.asset_id, {}, {"limit": point.limit, "unit": point.unit}, point.name)
        elif added or unit != point.unit:
            outcome.superseded += 1
            trail += edits(change, point.asset_id, before | {"unit": unit}, after | {"unit": point.unit}, point.name)
        else:
            outcome.unchanged += 1
            continue
        change.touched.add(point.asset_id)
        if point.pk is None:
            new.append(point)
        else:
            point.save()
    Point.objects.bulk_create(new, 1000)
    Revision.objects.bulk_create(history, 500)
    Edit.objects.bulk_create(trail, 1000)
    changed = {point.asset_id for point, _wishes in wanted} & change.touched
    for batch in batches(changed):  # Somebody has named the points that matter here.
        Point.objects.filter(asset__in=batch, is_suggested=True).delete()
    stale.touch(change, changed, teaches=True)
    return outcome
