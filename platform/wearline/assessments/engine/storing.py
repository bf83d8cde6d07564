"""Storing a batch's assessments and roll-ups, and posting them to the outbox."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import F
from django.db.models.functions import Coalesce

from wearline.assessments.engine import claims
from wearline.assessments.engine.roll_ups import refresh_roll_ups
from wearline.assessments.engine.stored_lives import LifeChanges
from wearline.assessments.models import Assessment
from wearline.assessments.status import Status
from wearline.core.inserting import as_rows, insert
from wearline.outbox.consumers import Topic
from wearline.outbox.posting import post
from wearline.plant.models import StaleMark

_COMPARED = (
    "pk",
    "asset",
    "status",
    "fingerprint",
    "made_at",
    "type",
    "plugin_version",
    Coalesce("due_when_made", "computed_due_date"),
)
_NEWS_SHARE, _LEAST_NEWS_DAYS = 0.03, 7


class News(NamedTuple):
    assessment: Assessment
    before: str | None
    """The status until now; None for a part's first assessment."""


@transaction.atomic
def store(seen: claims.Seen, results: Sequence[Assessment], lives: LifeChanges | None = None) -> list[News]:
    """A result takes the place of a stored one with the same fingerprint and much the same due date.

    Any other is kept as history.
    """
    owned = set(claims.clear(StaleMark, seen))
    awaited = StaleMark.objects.filter(pk__among=owned, fresh=True)
    if is_awaited := awaited.exists():
        awaited.filter(raised=F("cleared")).update(fresh=False)
    fresh = {pk: result for result in results if (pk := result.asset_id) in owned}
    for result in fresh.values():
        result.due_when_made = result.computed_due_date
        result.keep_wording()
    current = Assessment.objects.current().filter(asset__among=owned).values_list(*_COMPARED)
    statuses, same, outdated, upgraded = {}, {}, [], set()
    for pk, asset, status, fingerprint, made_at, type_id, version, due in current:
        statuses[asset] = status
        if asset in fresh and fresh[asset].plugin_version != version and fresh[asset].type == type_id:
            upgraded.add(fresh[asset].asset.site_id)
        if asset in fresh and fresh[asset].fingerprint == fingerprint and not _has_moved(fresh[asset], due):
            fresh[asset].made_at, fresh[asset].due_when_made = made_at, due
            same[asset] = pk
        else:
            outdated.append(pk)
    Assessment.objects.filter(pk__among=outdated).update(is_current=False)
    Assessment.objects.filter(pk__among=same.values()).delete()
    insert(Assessment, *as_rows(Assessment, fresh.values(), but="id"))
    if lives:
        lives.store(owned)
    refresh_roll_ups(owned)
    post(Topic.NEW_VERSIONS, sorted(upgraded), is_fresh=is_awaited)
    post(Topic.ASSESSED, sorted(owned), is_fresh=is_awaited)
    post(Topic.NEWS, sorted((fresh.keys() | statuses.keys()) - same.keys()), is_fresh=is_awaited)
    post(Topic.PLUGIN_USE, _plugin_use(fresh.values()), is_fresh=is_awaited)
    return [News(result, statuses.get(pk)) for pk, result in fresh.items()]


def _has_moved(result: Assessment, before: date | None) -> bool:
    """By more than a few per cent of the time that is left, as when siblings teach or a meter's pace changes."""
    due = result.computed_due_date
    if due is None or before is None or due == before:
        return due != before
    left = (min(due, before) - result.checked_at.date()).days
    return abs((due - before).days) > max(_NEWS_SHARE * abs(left), _LEAST_NEWS_DAYS)


def _plugin_use(results: Iterable[Assessment]) -> list[dict[str, Any]]:
    by_type = defaultdict(list)
    for result in results:
        by_type[result.type].append(result)
    return [
        {
            "type": name,
            "parts": len(own),
            "errors": sum(one.status == Status.ERROR for one in own),
            "seconds": sum(one.plugin_seconds for one in own),
        }
        for name, own in by_type.items()
    ]
