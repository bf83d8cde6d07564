"""Which assets are machines, and which are the sites, areas and lines that hold them.

A place is never simply up or down, so its figures are the totals of its machines.
"""

from collections.abc import Mapping

from django.db import models
from django.db.models import Exists, OuterRef

from wearline.core.batches import batches
from wearline.plant.models import Asset


class Standing(models.TextChoices):
    PLACE = "place"
    MACHINE = "machine"
    INSIDE = "inside"
    """Part of a machine."""


def standings(assets: Mapping[int, Asset]) -> dict[int, Standing]:
    """`assets` must hold the ancestors of each."""
    children = Asset.objects.filter(parent=OuterRef("pk"))
    holds = Asset.objects.order_by().values_list("pk", Exists(children.parts()), Exists(children.filter(type="")))
    contents = {pk: held for batch in batches(assets) for pk, *held in holds.filter(pk__in=batch)}
    found: dict[int, Standing] = {}
    for asset in sorted(assets.values(), key=lambda one: len(one.path)):
        if asset.parent_id and found[asset.parent_id] != Standing.PLACE:
            found[asset.pk] = Standing.INSIDE
        else:
            found[asset.pk] = Standing.MACHINE if _is_equipment(asset, *contents[asset.pk]) else Standing.PLACE
    return found


def _is_equipment(asset: Asset, holds_parts: bool, holds_others: bool) -> bool:
    if asset.type or asset.model or asset.serial:
        return True
    if not holds_parts and not holds_others:
        return asset.parent_id is not None or asset.in_service is not None
    return holds_parts and asset.parent_id is not None and (not holds_others or asset.in_service is not None)
