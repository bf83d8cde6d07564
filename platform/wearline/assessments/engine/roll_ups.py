"""Summing parts up the tree, so that no page has to."""

from collections import defaultdict
from collections.abc import Collection

from django.db import connection

from wearline.assessments.models import Assessment, RollUp
from wearline.assessments.status import WORST_FIRST
from wearline.core.bulk import id_table
from wearline.plant.models import Asset
from wearline.plant.models.assets import ids_in

_DATES = ("due_date", "next_inspection")


def refresh_roll_ups(asset_ids: Collection[int]) -> None:
    """For these assets and all above them, deepest first. Call it inside the transaction that changed them."""
    by_path = defaultdict(list)
    for pk, path in Asset.objects.filter(pk__among=asset_ids).order_by().values_list("pk", "path"):
        by_path[path].append(pk)
    levels: dict[int, set[int]] = defaultdict(set)
    for path, ids in by_path.items():
        above = ids_in(path)
        levels[len(above)].update(ids)
        for depth, step in enumerate(above):
            levels[depth].add(step)
    sites = sorted(levels[0])
    RollUp.objects.bulk_create([RollUp(asset_id=pk) for pk in sites], ignore_conflicts=True)
    # Workers take turns on a site, so that each sums what the others have committed.
    list(RollUp.objects.filter(pk__among=sites).order_by("pk").select_for_update().values_list("pk"))
    for depth in sorted(levels, reverse=True):
        _refresh(levels[depth])


def _refresh(asset_ids: Collection[int]) -> None:
    """Each row becomes the asset's own assessment, if it has one, plus its children's rows."""
    ids, parameter = id_table(asset_ids)
    roll_ups, assessments, assets = (model._meta.db_table for model in (RollUp, Assessment, Asset))
    columns = [f'"{name}"' for name in (*RollUp.COUNTS, *_DATES)]
    counts = zip(WORST_FIRST, columns, strict=False)
    own = [*(f"CASE WHEN status = '{status}' THEN 1 ELSE 0 END AS {name}" for status, name in counts), *_DATES]
    sums = [f"{'SUM' if place < len(RollUp.COUNTS) else 'MIN'}({name})" for place, name in enumerate(columns)]
    with connection.cursor() as cursor:
        cursor.execute(
            f"""
            INSERT INTO {roll_ups} (asset_id, version, {", ".join(columns)})
            SELECT value, 1, {", ".join(sums)} FROM (
                SELECT ids.value, {", ".join(own)} FROM {ids}
                LEFT JOIN {assessments} ON asset_id = ids.value AND is_current
                UNION ALL
                SELECT ids.value, {", ".join(columns)} FROM {ids}
                CROSS JOIN {assets} child CROSS JOIN {roll_ups}
                WHERE child.parent_id = ids.value AND asset_id = child.id
            ) AS terms WHERE true GROUP BY value
            ON CONFLICT (asset_id) DO UPDATE
            SET version = {roll_ups}.version + 1, {", ".join(f"{name} = excluded.{name}" for name in columns)}
            """,
            [parameter, parameter],
        )
