"""How parts' statuses differ from those that a consumer last saw."""

from collections.abc import Collection
from typing import NamedTuple

from wearline.assessments.models import Assessment
from wearline.core.inserting import insert
from wearline.notices.models import SeenStatus


class Shift(NamedTuple):
    """None for a part that was not, or is no longer, in service."""

    before: str | None
    after: str | None


def take_shifts(consumer: str, asset_ids: Collection[int]) -> dict[int, Shift]:
    """By asset. They now count as seen, so call it in the transaction that acts on them."""
    own = SeenStatus.objects.filter(consumer=consumer)
    before = dict(own.filter(asset__among=asset_ids).values_list("asset", "status"))
    after = dict(Assessment.objects.current().filter(asset__among=asset_ids).values_list("asset", "status"))
    shifts = {pk: Shift(before.get(pk), after.get(pk)) for pk, _status in before.items() ^ after.items()}
    if shifts:
        own.filter(asset__among=shifts.keys() & before.keys()).delete()
        insert(SeenStatus, ("asset_id", "status"), [(pk, after[pk]) for pk in shifts if pk in after], consumer=consumer)
    return shifts
