"""Raising stale marks. A mark in the database is the truth; the message to Celery only hurries things."""

from collections.abc import Collection, Iterable

from django.db import connection
from django.utils import timezone

from wearline.core.batches import batches
from wearline.core.bulk import id_table
from wearline.core.periodic import EXPRESS, enqueue
from wearline.plant.models import Asset, Change, Revision, SiblingMark, StaleMark
from wearline.plant.models.marks import STALE
from wearline.plant.whereabouts import Whereabouts, ever_beneath

ASSESS_STALE = "wearline.sweep"
MOST_FRESH = 200
"""A change that touches more assets than this is bulk work."""
BACKLOG = 500


def touch(
    change: Change, asset_ids: Iterable[int], *, beneath: bool = False, above: bool = False, teaches: bool = False
) -> None:
    """Have the assets reassessed when `change` ends and, with `teaches`, their siblings' lessons relearnt.

    `beneath` and `above` add whatever stands there, or once stood there.
    """
    given = set(asset_ids)
    ids = ever_beneath(given) if beneath else given
    ids = ids | Whereabouts.by_ids(given).ids if above else ids
    change.touched.update(ids)
    for batch in batches(ids) if teaches else ():
        groups = list(Asset.objects.parts().filter(pk__among=batch).order_by().values_list("type", "model").distinct())
        former = Revision.objects.filter(asset__among=batch, point="").values_list("asset__type", "values")
        groups += [(part_type, values["model"]) for part_type, values in former]
        change.teaching.update(group for group in groups if all(group))


def mark_stale(asset_ids: Collection[int], *, fresh: bool = False) -> None:
    if not asset_ids:
        return
    table, now = StaleMark._meta.db_table, connection.ops.adapt_datetimefield_value(timezone.now())
    # Every writer locks marks in the order of their ids, so none can deadlock another.
    ids, parameter = id_table(sorted(asset_ids))
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {table} (asset_id, raised, cleared, fresh, since) SELECT value, 1, 0, %s, %s FROM {ids}"
            f" WHERE true ON CONFLICT (asset_id) DO UPDATE SET raised = {table}.raised + 1,"
            f" fresh = {table}.fresh OR excluded.fresh,"
            f" since = CASE WHEN {table}.raised > {table}.cleared THEN {table}.since ELSE excluded.since END",
            [fresh, now, parameter],
        )
    if fresh:
        enqueue(EXPRESS)
    enqueue(ASSESS_STALE)


def is_backlog() -> bool:
    """Whether so many assessments wait that the dashboards' sums, which follow from them, should give way."""
    return StaleMark.objects.filter(STALE)[BACKLOG:].exists()


def mark_siblings(groups: Collection[tuple[str, str]]) -> None:
    table = SiblingMark._meta.db_table
    with connection.cursor() as cursor:
        cursor.executemany(
            f"INSERT INTO {table} (type, model, raised, cleared) VALUES (%s, %s, 1, 0)"
            f" ON CONFLICT (type, model) DO UPDATE SET raised = {table}.raised + 1",
            sorted(groups),
        )
