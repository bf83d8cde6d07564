"""Letting one worker at a time serve a consumer, so that an older view of an asset never overwrites a newer one."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db.models import Q
from django.utils import timezone

from wearline.outbox.models import Claim

LEASE = timedelta(minutes=2)


def lock(name: str) -> None:
    """Until the transaction ends, as it does when the worker is killed."""
    Claim.objects.select_for_update().get_or_create(pk=name)


@dataclass
class Lease:
    name: str
    until: datetime

    def renew(self) -> None:
        now = timezone.now()
        if self.until < now + LEASE * 0.9 and self._move(now + LEASE):
            self.until = now + LEASE

    def release(self) -> None:
        self._move(None)

    def _move(self, until: datetime | None) -> bool:
        return bool(Claim.objects.filter(pk=self.name, taken_until=self.until).update(taken_until=until))


@contextmanager
def leased(name: str) -> Iterator[Lease | None]:
    """For work too long for one transaction. Gives None while another worker has it."""
    now = timezone.now()
    Claim.objects.get_or_create(pk=name)
    free = Claim.objects.filter(Q(taken_until=None) | Q(taken_until__lt=now), pk=name)
    lease = Lease(name, now + LEASE) if free.update(taken_until=now + LEASE) else None
    try:
        yield lease
    finally:
        if lease:
            lease.release()
