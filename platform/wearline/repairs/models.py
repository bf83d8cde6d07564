import uuid

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from wearline.plant import moments
from wearline.plant.models import Asset, Record, Records


class Repair(Record):
    """One stop for a job. Write with `repairs.log.record_repairs`."""

    SITE = "asset__site"

    class Kind(models.TextChoices):
        FAILURE = "failure", _("Failure")
        PLANNED = "planned", _("Planned")

    class Action(models.TextChoices):
        REPAIR = "repair", _("Repaired")
        REPLACE = "replace", _("Replaced")
        RESTORE = "restore", _("Restored to size")
        OVERHAUL = "overhaul", _("Overhauled")

    job = models.UUIDField(default=uuid.uuid4, db_index=True)
    """Stays the same through corrections, so that photos, spares and work orders stay with the repair."""
    asset = models.ForeignKey(Asset, models.PROTECT, related_name="repairs")
    kind = models.CharField(max_length=10, choices=Kind)
    start = models.DateTimeField()
    start_date_only = models.BooleanField()
    end = models.DateTimeField(null=True)
    end_date_only = models.BooleanField(default=False)
    action = models.CharField(max_length=10, choices=Action, default=Action.REPAIR)
    failure_mode = models.CharField(max_length=100, blank=True)
    cause = models.CharField(max_length=100, blank=True)
    remedy = models.CharField(max_length=100, blank=True)
    """What was done, in the plant's own words; `action` is what it means for the part's life."""
    cost = models.DecimalField(max_digits=15, decimal_places=2, null=True)
    serial = models.CharField(max_length=100, blank=True, db_index=True)
    """Of the part that a replacement fitted."""
    point = models.CharField(max_length=100, blank=True)
    """The one point that a restore renewed; blank for all."""
    note = models.TextField(blank=True)

    objects = Records["Repair"].as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["asset", "start", "kind"], condition=Q(voided=None), name="one_repair")
        ]
        indexes = [models.Index(fields=["start"], name="repairs_by_start")]

    def __str__(self) -> str:
        return f"{self.get_kind_display()}, {self.started}"

    @property
    def started(self) -> moments.When:
        return moments.as_given(self.start, self.start_date_only)

    @property
    def ended(self) -> moments.When | None:
        return self.end and moments.as_given(self.end, self.end_date_only)
