from typing import Self

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.db.models import Q
from django.utils import timezone


class Entries(models.QuerySet["Entry"]):
    def due(self) -> Self:
        return self.filter(Q(next_try=None) | Q(next_try__lte=timezone.now()))

    def held(self) -> Self:
        """Put back after a failure."""
        return self.exclude(next_try=None)


class Entry(models.Model):
    """A batch that one consumer still owes. It is deleted when done.

    So there is no cursor to pass over a transaction that commits late, and nothing to prune.
    """

    consumer = models.CharField(max_length=40)
    items = models.JSONField(encoder=DjangoJSONEncoder)
    is_fresh = models.BooleanField(default=False)
    """Somebody is waiting for it, so it goes before bulk work."""
    posted = models.DateTimeField(default=timezone.now)

    tries = models.PositiveIntegerField(default=0)
    next_try = models.DateTimeField(null=True)
    error = models.CharField(max_length=300, blank=True)
    culprit = models.BigIntegerField(null=True)
    """The one id that it holds, once a failure has been traced to that."""

    objects = Entries.as_manager()

    class Meta:
        indexes = [models.Index(fields=["consumer", "-is_fresh", "tries", "id"], name="entries_in_turn")]

    def __str__(self) -> str:
        return f"{self.consumer}: {len(self.items)}"


class Claim(models.Model):
    """One worker at a time serves a consumer: by locking this row or, for lengthy work, by a lease on it."""

    consumer = models.CharField(max_length=40, primary_key=True)
    taken_until = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.consumer
