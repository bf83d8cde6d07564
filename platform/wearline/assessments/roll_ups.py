"""Summing parts up the tree, so that no page has to."""

from collections import defaultdict
from collections.abc import Collection

from django.db.models import Min, Sum

from wearline.assessments.models import Assessment, RollUp
from wearline.assessments.status import Status
from wearline.plant.bulk import upsert
from wearline.plant.models import Asset
from wearline.plant.models.assets import ids_in

_DATES = ("due_date", "next_inspection")


def refresh_roll_ups(asset_ids: Collection[int]) -> None:
    """For these assets and all above them, deepest first. Call it inside the transaction that changed them."""
    levels: dict[int, set[int]] = defaultdict(set)
    for pk, path in Asset.objects.filter(pk__among=asset_ids).order_by().values_list("pk", "path"):
        for depth, step in enumerate([*ids_in(path), pk]):
            levels[depth].add(step)
    sites = sorted(levels[0])
    RollUp.objects.bulk_create([RollUp(asset_id=pk) for pk in sites], ignore_conflicts=True)
    # Workers take turns on a site, so that each sums what the others have committed.
    list(RollUp.objects.filter(pk__among=sites).order_by("pk").select_for_update().values_list("pk"))
    for depth in sorted(levels, reverse=True):
        _refresh(levels[depth])


def _refresh(ids: Collection[int]) -> None:
    versions = dict(RollUp.objects.filter(pk__among=ids).values_list("pk", "version"))
    rows = {pk: RollUp(asset_id=pk, version=versions.get(pk, 0) + 1) for pk in ids}
    sums = [*(Sum(name) for name in RollUp.COUNTS), *(Min(name) for name in _DATES)]
    children = RollUp.objects.filter(asset__parent__among=ids).values_list("asset__parent").annotate(*sums).order_by()
    for pk, *figures in children:
        vars(rows[pk]).update(zip((*RollUp.COUNTS, *_DATES), figures, strict=True))
    for pk, status, *dates in (
        Assessment.objects.current().filter(asset__among=ids).values_list("asset", "status", *_DATES)
    ):
        row = vars(rows[pk])
        row[Status(status).name.lower()] += 1
        for name, day in zip(_DATES, dates, strict=True):
            row[name] = min(filter(None, (row[name], day)), default=None)
    upsert(list(rows.values()))
