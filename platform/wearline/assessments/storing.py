"""Storing a batch's assessments and roll-ups, and telling the rest of the platform."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.db import transaction
from django.db.models import F
from django.dispatch import Signal

from wearline.assessments import claims
from wearline.assessments.models import Assessment
from wearline.assessments.roll_ups import refresh_roll_ups
from wearline.plant.bulk import upsert
from wearline.plant.models import StaleMark

assessed = Signal()
"""Sent with `news`, a list of `News`, and `withdrawn`, the ids of parts that have left service.

Receivers run inside the storing transaction, so what they write is stored once. They must be quick and work in bulk.
"""


@dataclass(frozen=True, slots=True)
class News:
    assessment: Assessment
    before: str | None
    """The status until now; None for a part's first assessment."""


@transaction.atomic
def store(seen: claims.Seen, results: Sequence[Assessment]) -> list[News]:
    owned = set(claims.clear(StaleMark, seen))
    StaleMark.objects.filter(pk__among=owned, fresh=True, raised=F("cleared")).update(fresh=False)
    results = [result for result in results if result.asset_id in owned]
    current = (
        Assessment.objects.current().filter(asset__among=owned).values_list("asset", "pk", "fingerprint", "status")
    )
    former = {asset: (pk, fingerprint, status) for asset, pk, fingerprint, status in current}
    news = []
    for result in results:
        pk, fingerprint, status = former.get(result.asset_id, (None, None, None))
        result.pk = pk if fingerprint == result.fingerprint else None
        news.append(News(result, status))
    same, new = [one for one in results if one.pk], [one for one in results if not one.pk]
    outdated = {pk for pk, _fingerprint, _status in former.values()} - {one.pk for one in same}
    Assessment.objects.filter(pk__among=outdated).update(is_current=False)
    upsert(same, keeping=["made_at"])
    Assessment.objects.bulk_create(new)
    refresh_roll_ups(owned)
    assessed.send(Assessment, news=news, withdrawn=set(former) - {result.asset_id for result in results})
    return news
