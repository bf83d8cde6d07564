"""Keeping the tree a tree, and each asset's site and path true to it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from django.db import connection
from django.db.models import F, Value
from django.db.models.functions import Concat, Substr
from django.utils.translation import gettext as _

from wearline.plant.models import Asset

MAX_DEPTH = 20
_MOVE_LOCK = 0x7472_6565


class TreeFault(Exception):
    def __init__(self, tag: str, message: str) -> None:
        super().__init__(message)
        self.tag = tag


def lock() -> None:
    """Writers of assets take turns: two moves that are each sound could together close a loop."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_MOVE_LOCK])


def plant_new(assets: Sequence[Asset], parents: Mapping[str, Asset | None]) -> None:
    """Store new assets, parents first. `parents` is by tag."""
    children: dict[str | None, list[Asset]] = defaultdict(list)
    for asset in assets:
        parent = parents[asset.tag]
        children[parent.tag if parent and parent.pk is None else None].append(asset)
    level = children.pop(None, [])
    while level:
        for asset in level:
            if parent := parents[asset.tag]:
                asset.parent_id, asset.path, asset.site_id = parent.pk, parent.child_path, parent.site_id
                _check_depth(asset.tag, asset.path)
        Asset.objects.bulk_create(level, 500)
        if roots := [asset for asset in level if asset.parent_id is None]:
            Asset.objects.filter(site=None).update(site=F("pk"))
            for root in roots:
                root.site_id = root.pk
        level = [child for asset in level for child in children.pop(asset.tag, [])]
    if children:
        raise _loop(next(iter(children.values()))[0].tag)


def move(moves: Sequence[tuple[Asset, Asset | None]]) -> None:
    """Give stored assets new parents. Each is cut loose first, so that the order of the moves does not matter."""
    for asset, _parent in moves if len(moves) > 1 else ():
        _hang(asset, None)
    for asset, parent in moves:
        _hang(asset, parent)


def _hang(asset: Asset, parent: Asset | None) -> None:
    for one in filter(None, (asset, parent)):
        one.refresh_from_db(fields=["parent", "path", "site"])
    if parent and asset.pk in (parent.pk, *parent.ancestor_ids):
        raise _loop(asset.tag)
    beneath, cut = Asset.objects.filter(path__startswith=asset.child_path), len(asset.path)
    asset.parent, asset.path = parent, parent.child_path if parent else "/"
    asset.site_id = parent.site_id if parent else asset.pk
    for path in [asset.path, *(asset.path + old[cut:] for old in beneath.order_by().values_list("path", flat=True))]:
        _check_depth(asset.tag, path)
    beneath.update(site=asset.site_id, path=Concat(Value(asset.path), Substr("path", cut + 1)))
    asset.save(update_fields=["parent", "path", "site"])


def _check_depth(tag: str, path: str) -> None:
    if path.count("/") > MAX_DEPTH:
        raise TreeFault(tag, _("The tree may be at most %(depth)s levels deep.") % {"depth": MAX_DEPTH})


def _loop(tag: str) -> TreeFault:
    return TreeFault(tag, _("“%(tag)s” would lie beneath itself.") % {"tag": tag})
