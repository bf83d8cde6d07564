"""Handing earlier values to the usual writers. A `Rejected` counts its rows as the rewrites are counted."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from wearline.exchange.undo import tracking
from wearline.exchange.undo.tracking import CUSTOM, PARAMETER, Tracked, Values, differing, prefixed
from wearline.inspections.models import Point
from wearline.inspections.points import PointRow, save_points
from wearline.plant.assets import AssetRow, save_assets, set_horizon
from wearline.plant.changes.writing import Checks, Rejected, edits
from wearline.plant.models import Asset, Change, Edit
from wearline.repairs import stock
from wearline.work.plan_lists import follow_earlier_dates
from wearline.work.plans import check_plan


class Rewrite(NamedTuple):
    key: int
    asset_id: int
    now: Values
    wanted: Values

    @property
    def changes(self) -> Values:
        return {name: self.wanted.get(name) for name in differing(self.now, self.wanted)}


def _assets(change: Change, kind: Tracked, rewrites: Sequence[Rewrite]) -> None:
    rows = []
    for one in rewrites:
        changes = one.changes | (_parameters(one.wanted) if "type" in one.changes else {})
        values = kind.typed(changes)
        if "parent_id" in values:
            values["parent"] = str(Asset.objects.filter(pk=values.pop("parent_id")).first() or "")
        rows.append(AssetRow(one.now["tag"], values, prefixed(changes, PARAMETER), prefixed(changes, CUSTOM)))
    save_assets(change, rows)
    Point.objects.filter(
        asset__among=[one.key for one in rewrites if not one.wanted["type"]], is_suggested=True
    ).delete()


def _parameters(values: Values) -> Values:
    return {name: value for name, value in values.items() if name.startswith(PARAMETER)}


def _points(change: Change, _kind: Tracked, rewrites: Sequence[Rewrite]) -> None:
    """Only the unit is changed in place."""
    tags = dict(Asset.objects.filter(pk__among=[one.asset_id for one in rewrites]).values_list("pk", "tag"))
    save_points(
        change,
        [PointRow(tags[one.asset_id], one.now["name"], one.wanted["unit"], corrects_unit=True) for one in rewrites],
    )


def _horizons(change: Change, _kind: Tracked, rewrites: Sequence[Rewrite]) -> None:
    checks = Checks()
    for place, one in enumerate(rewrites):
        if one.wanted["urgent_days"] > one.wanted["plan_days"]:
            checks.refuse(place, "", _("The urgent horizon must come first."))
    checks.finish()
    for one in rewrites:
        set_horizon(change, Asset.objects.get(pk=one.asset_id), **one.wanted)


def _in_place(change: Change, kind: Tracked, rewrites: Sequence[Rewrite]) -> list[Any]:
    """For things whose writers would count the earlier values as new wishes."""
    things, trail = kind.model.objects.in_bulk([one.key for one in rewrites]), []
    for one in rewrites:
        vars(thing := things[one.key]).update(kind.typed(one.changes))
        trail += edits(change, one.asset_id, one.now, one.changes, str(thing)[:200])
    kind.model.objects.bulk_update(things.values(), sorted({name for one in rewrites for name in one.changes}), 100)
    Edit.objects.bulk_create(trail, 1000)
    return [things[one.key] for one in rewrites]


def _spares(change: Change, kind: Tracked, rewrites: Sequence[Rewrite]) -> None:
    stock.size_again([spare.pk for spare in _in_place(change, kind, rewrites)])


def _plans(change: Change, kind: Tracked, rewrites: Sequence[Rewrite]) -> None:
    checks = Checks()
    for place, plan in enumerate(_in_place(change, kind, rewrites)):
        try:
            check_plan(plan, set())
        except Rejected as rejected:
            checks.refuse(place, "", rejected.faults[0].message)
    checks.finish()
    follow_earlier_dates([one.key for one in rewrites])


WRITERS: dict[str, Callable[[Change, Tracked, Sequence[Rewrite]], object]] = {
    tracking.ORDERS.name: _in_place,
    tracking.PLANS.name: _plans,
    tracking.SPARES.name: _spares,
    tracking.POINTS.name: _points,
    tracking.HORIZONS.name: _horizons,
    tracking.ASSETS.name: _assets,
}
"""In the order in which values go back: a point's while its asset is still a part."""
