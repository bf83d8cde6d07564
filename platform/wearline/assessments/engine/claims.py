"""Claiming stale marks, so that workers share the work and a dead one's share is taken up again."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from wearline.plant.models.marks import STALE

LEASE = timedelta(seconds=settings.LEASE_SECONDS)

Seen = Mapping[int, int]
"""The count that each claimed mark showed."""


def claim(marks: QuerySet[Any], most: int) -> Seen:
    now = timezone.now()
    free = marks.filter(STALE).filter(Q(claimed_until=None) | Q(claimed_until__lt=now))
    if not free.exists():  # Looking takes no write lock on SQLite.
        return {}
    with transaction.atomic():
        seen = dict(free.select_for_update(skip_locked=True).values_list("pk", "raised")[:most])
        marks.model.objects.filter(pk__among=seen).update(claimed_until=now + LEASE)
    return seen


def seize(marks: QuerySet[Any]) -> Seen:
    """Raise and claim marks whoever holds them: the holder's older answer will be dropped or superseded."""
    with transaction.atomic():
        held = marks.order_by("pk").select_for_update().values_list("pk", "raised")
        seen = {pk: raised + 1 for pk, raised in held}
        marks.update(raised=F("raised") + 1, claimed_until=timezone.now() + LEASE)
    return seen


def clear(model: Any, seen: Seen) -> list[int]:
    """Inside the transaction that stores the results: the marks for which ours is the newest answer.

    A mark raised again since it was claimed stays stale, and is free to be claimed at once.
    """
    marks = model.objects.filter(pk__among=seen).order_by("pk").select_for_update()
    by_count = defaultdict(list)
    for pk, cleared in marks.values_list("pk", "cleared"):
        if cleared < seen[pk]:
            by_count[seen[pk]].append(pk)
    for count, ids in by_count.items():
        model.objects.filter(pk__among=ids).update(cleared=count, claimed_until=None)
    return [pk for ids in by_count.values() for pk in ids]
