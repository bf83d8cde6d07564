"""Moves and corrections of an asset's parent. Both are records, and `Asset.parent` follows from those that hold."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from wearline.accounts.rights import Right
from wearline.core import plant_time
from wearline.plant import tree
from wearline.plant.changes import stale
from wearline.plant.changes.writing import Checks, Fault, Rejected, edits
from wearline.plant.models import Asset, Change, Edit, Position
from wearline.plant.whereabouts import positions_held


@dataclass(frozen=True, slots=True)
class Placing:
    """A parent that a row names. With `since` it is a move; without, it corrects the record."""

    row: int
    parent: Asset | None
    since: plant_time.When | None = None

    @property
    def parent_id(self) -> int | None:
        return self.parent.pk if self.parent else None


def place(change: Change, wanted: Sequence[tuple[Asset, Sequence[Placing]]], new: Collection[int]) -> dict[int, Asset]:
    """Each asset's placings are in order of time. Gives the stored assets whose positions changed."""
    wanted = [(asset, own) for asset, own in wanted if {one.parent_id for one in own} - {asset.parent_id}]
    held, added, trail = positions_held(asset.pk for asset, _own in wanted), [], []
    changed: dict[int, Asset] = {}
    for asset, placings in wanted:
        began = placings[0].parent_id if asset.pk in new else asset.parent_id
        first = [] if asset.pk in held else [Position(change=change, asset=asset, parent_id=began)]
        if own := _positions(change, asset, held.get(asset.pk, first), placings):
            added += [*first, *own]
            changed |= {} if asset.pk in new else {asset.pk: asset}
            trail += [edit for one in own for edit in edits(change, asset.pk, {}, {"moved": one.since and one.when})]
    _touch(change, changed.values())
    Position.objects.bulk_create(added, 500)
    Edit.objects.bulk_create(trail, 1000)
    _settle(change, changed, {pk: own[-1].parent_id for pk, own in positions_held(changed).items()})
    return changed


def void_positions(change: Change, mistaken: QuerySet[Position]) -> int:
    """The assets stand where their other positions put them."""
    tree.lock()
    chosen = dict(mistaken.filter(voided=None).values_list("pk", "asset"))
    assets = {asset.pk: asset for asset in Asset.objects.filter(pk__among=chosen.values())}
    _touch(change, assets.values())
    live = Position.objects.live().filter(asset__among=assets)
    # An asset's first position only says where it stood before the others, so it goes when they have all gone.
    firsts = dict(live.order_by("-pk").values_list("asset", "pk"))
    count = live.filter(pk__among=chosen.keys() - set(firsts.values())).update(voided=change)
    parents = {pk: own[-1].parent_id for pk, own in positions_held(assets).items()}
    with_others = set(live.exclude(pk__among=firsts.values()).values_list("asset", flat=True))
    live.filter(asset__among=assets.keys() - with_others).update(voided=change)
    try:
        _settle(change, assets, parents)
    except tree.TreeFault as fault:
        raise Rejected([Fault(0, "parent", str(fault))]) from None
    return count


def correct_move(change: Change, move: Position, when: plant_time.When | None) -> None:
    """Give a move another date or, with none, take it back."""
    tree.lock()
    checks, same = Checks(), Position.objects.live().filter(asset=move.asset, since=move.since)
    if not same.filter(pk=move.pk).exists():
        checks.refuse(0, "", _("This move has been changed meanwhile. Open it again."))
    if when and checks.past(0, "date", when):
        taken = (
            Position.objects.live().filter(asset=move.asset, since=plant_time.instant(when)).exclude(since=move.since)
        )
        if taken.exists():
            checks.refuse(0, "date", _("It has another move at that time."))
    checks.finish()
    former = list(same.values_list("pk", flat=True))
    if when:
        _position(change, move.asset, move.parent_id, when).save()
    Edit.objects.bulk_create(edits(change, move.asset_id, {"moved": move.when}, {"moved": when}))
    void_positions(change, Position.objects.filter(pk__among=former))


def _positions(change: Change, asset: Asset, held: Sequence[Position], placings: Sequence[Placing]) -> list[Position]:
    steps = {plant_time.seconds_since(one.since): one for one in held}
    if placings[0].since is None and len({one.parent_id for one in placings}) == 1:
        # One parent with no date corrects where it stands now; before dated moves, where it began.
        placings = [Placing(placings[0].row, placings[0].parent, held[-1].when)]
    added = []
    for one in placings:
        start = plant_time.seconds_since(one.since)
        if steps[max((at for at in steps if at <= start), default=-math.inf)].parent_id != one.parent_id:
            steps[start] = _position(change, asset, one.parent_id, one.since)
            added.append(steps[start])
    return added


def _position(change: Change, asset: Asset, parent_id: int | None, when: plant_time.When | None) -> Position:
    timing = {"since": plant_time.instant(when), "date_only": plant_time.is_date_only(when)} if when else {}
    return Position(change=change, asset=asset, parent_id=parent_id, **timing)


def _settle(change: Change, assets: dict[int, Asset], parent_ids: dict[int, int | None]) -> None:
    moving = {pk: parent for pk, parent in parent_ids.items() if parent != assets[pk].parent_id}
    named = {one for pk, parent in moving.items() for one in (parent, assets[pk].parent_id) if one}
    parents: dict[int | None, Asset] = {one.pk: one for one in Asset.objects.filter(pk__among=named)}
    trail = []
    for pk, parent_id in moving.items():
        asset, parent = assets[pk], parents.get(parent_id)
        sites = (asset.site_id, parent.site_id if parent else None)
        if change.by and not all(change.by.may(Right.ENGINEER, site) for site in sites):
            raise PermissionDenied
        trail += edits(change, pk, {"parent": parents.get(asset.parent_id)}, {"parent": parent})
    tree.move([(assets[pk], parents.get(parent_id)) for pk, parent_id in moving.items()])
    Edit.objects.bulk_create(trail, 1000)
    _touch(change, assets.values())


def _touch(change: Change, assets: Collection[Asset]) -> None:
    stale.touch(change, [asset.pk for asset in assets], beneath=True, above=True, teaches=True)
