"""Storing a batch's assessments and roll-ups, and telling the rest of the platform."""

from collections.abc import Sequence
from typing import NamedTuple

from django.db import transaction
from django.db.models import F
from django.dispatch import Signal

from wearline.assessments import claims
from wearline.assessments.models import Assessment
from wearline.assessments.roll_ups import refresh_roll_ups
from wearline.plant.inserting import as_rows, insert
from wearline.plant.models import StaleMark

assessed = Signal()
"""Sent with `news`, a list of `News`, and `withdrawn`, the ids of parts that have left service.

Receivers run inside the storing transaction, so what they write is stored once. They must be quick and work in bulk.
"""
_COMPARED = ("pk", "asset", "status", "fingerprint", "made_at")


class News(NamedTuple):
    assessment: Assessment
    before: str | None
    """The status until now; None for a part's first assessment."""


@transaction.atomic
def store(seen: claims.Seen, results: Sequence[Assessment]) -> list[News]:
    """A result takes the place of a stored one with the same fingerprint; any other is kept as history."""
    owned = set(claims.clear(StaleMark, seen))
    StaleMark.objects.filter(pk__among=owned, fresh=True, raised=F("cleared")).update(fresh=False)
    fresh = {pk: result for result in results if (pk := result.asset_id) in owned}
    current = Assessment.objects.current().filter(asset__among=owned).values_list(*_COMPARED)
    statuses, same, outdated = {}, [], []
    for pk, asset, status, fingerprint, made_at in current:
        statuses[asset] = status
        if asset in fresh and fresh[asset].fingerprint == fingerprint:
            fresh[asset].made_at = made_at
            same.append(pk)
        else:
            outdated.append(pk)
    Assessment.objects.filter(pk__among=outdated).update(is_current=False)
    Assessment.objects.filter(pk__among=same).delete()
    insert(Assessment, *as_rows(Assessment, fresh.values(), but="id"))
    refresh_roll_ups(owned)
    news = [News(result, statuses.get(pk)) for pk, result in fresh.items()]
    assessed.send(Assessment, news=news, withdrawn=statuses.keys() - fresh.keys())
    return news
