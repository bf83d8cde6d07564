from django.db import models
from django.db.models import F, Q

from wearline.plant.models.assets import Asset

STALE = Q(raised__gt=F("cleared"))


class Mark(models.Model):
    """Work that is owed. Writers count `raised` up; a worker sets `cleared` to the count that it saw."""

    raised = models.BigIntegerField(default=1)
    cleared = models.BigIntegerField(default=0)
    claimed_until = models.DateTimeField(null=True)

    class Meta:
        abstract = True

    @property
    def is_stale(self) -> bool:
        return self.raised > self.cleared


class StaleMark(Mark):
    """An asset's assessment or roll-up is out of date."""

    asset = models.OneToOneField(Asset, models.CASCADE, primary_key=True, related_name="mark")
    fresh = models.BooleanField(default=False)
    """Somebody is waiting for it, so it goes before bulk work."""
    since = models.DateTimeField()

    class Meta:
        indexes = [models.Index(fields=["fresh", "since", "asset"], condition=STALE, name="stale_assets")]

    def __str__(self) -> str:
        return f"{self.cleared}/{self.raised}"


class SiblingMark(Mark):
    """What the parts of one type and model teach each other is out of date."""

    type = models.CharField(max_length=100)
    model = models.CharField(max_length=100)
    failure = models.TextField(blank=True, default="", db_default="")
    """Why it could not be learnt last time. What was learnt before stays in force."""
    failing_since = models.DateTimeField(null=True, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["type", "model"], name="one_sibling_mark")]

    def __str__(self) -> str:
        return f"{self.type}, {self.model}"
