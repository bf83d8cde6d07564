import uuid

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from wearline.accounts.scope import SiteScoped
from wearline.core import plant_time
from wearline.plant.models import Asset, Record, Records
from wearline.plant.models.worded import Worded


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
    length_unknown = models.BooleanField(default=False)
    """It is over, but nobody noted when. Its `end` then repeats its start."""
    number = models.CharField(max_length=60, blank=True)
    """The plant's own, such as that of a work order in another system."""
    ordinal = models.PositiveIntegerField(default=0)
    """Tells apart the jobs of one asset that have the same kind and start."""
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
    retired_on = models.DateField(null=True)
    """The day on which it retired its asset, if it did."""

    objects = Records["Repair"].as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["asset", "start", "kind", "ordinal"], condition=Q(voided=None), name="one_repair"
            )
        ]
        indexes = [models.Index(fields=["start"], name="repairs_by_start")]

    def __str__(self) -> str:
        return f"{self.get_kind_display()}, {self.started}"

    def get_absolute_url(self) -> str:
        return reverse("repair", args=[self.pk])

    @property
    def started(self) -> plant_time.When:
        return plant_time.as_given(self.start, self.start_date_only)

    @property
    def ended(self) -> plant_time.When | None:
        return None if self.end is None or self.length_unknown else plant_time.as_given(self.end, self.end_date_only)

    @property
    def hours(self) -> float | None:
        """The downtime; None while the repair has no end, or if its length is unknown."""
        return (
            None if self.end is None or self.length_unknown else (self.end.timestamp() - self.start.timestamp()) / 3600
        )


class Code(models.Model):
    """A plant's departure from the standard lists: a name that it added, or one that it took off."""

    class Kind(models.TextChoices):
        MODE = "failure_mode", _("Failure modes")
        CAUSE = "cause", _("Causes")
        REMEDY = "remedy", _("Remedies")

    kind = models.CharField(max_length=12, choices=Kind)
    name = models.CharField(max_length=100)
    is_offered = models.BooleanField(default=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["kind", "name"], name="one_code")]

    def __str__(self) -> str:
        return self.name


class Spare(Worded):
    """One site's stock of one model. Write with `repairs.stock`."""

    SITE = "site"
    WORDED = ("working",)
    TEXTS = ("description", "store", "bin", "supplier")
    DETAILS = (*TEXTS, "minimum", "order_quantity", "lead_time_days", "unit_cost", "confidence")
    """What people set."""

    site = models.ForeignKey(Asset, models.PROTECT, related_name="spares")
    model = models.CharField(max_length=100)
    description = models.CharField(max_length=200, blank=True)
    store = models.CharField(max_length=200, blank=True)
    bin = models.CharField(max_length=200, blank=True)
    supplier = models.CharField(max_length=200, blank=True)
    minimum = models.PositiveIntegerField(null=True)
    """The stock at which the plant orders more, whatever the forecasts say."""
    order_quantity = models.PositiveIntegerField(null=True)
    lead_time_days = models.PositiveSmallIntegerField(null=True)
    unit_cost = models.DecimalField(max_digits=15, decimal_places=2, null=True)
    """In `settings.CURRENCY`."""
    confidence = models.FloatField(default=0.95)
    """The wanted chance that the stock outlasts the lead time."""

    on_hand = models.PositiveIntegerField(default=0)
    """Follows from the stock moves."""
    needed = models.PositiveIntegerField(null=True)
    """The stock that gives `confidence`; null if the records cannot tell."""
    falling_due = models.PositiveIntegerField(default=0)
    """Parts whose planning life ends within the lead time."""
    working = models.JSONField(default=list)
    """How `needed` was found or what is missing, in sentences."""
    sized_at = models.DateTimeField(null=True)
    """Null while `needed` waits to be worked out again."""

    objects = SiteScoped["Spare"].as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["site", "model"], name="one_spare")]

    def __str__(self) -> str:
        return self.model

    def get_absolute_url(self) -> str:
        return reverse("spare", args=[self.pk])

    @property
    def percent(self) -> float:
        return round(self.confidence * 100, 4)

    @property
    def shortfall(self) -> int:
        return max(0, max(self.needed or 0, self.falling_due) - self.on_hand)


class StockMove(Record):
    SITE = "spare__site"

    class Kind(models.TextChoices):
        RECEIPT = "receipt", _("Received")
        COUNT = "count", _("Counted")
        ISSUE = "issue", _("Issued")

    spare = models.ForeignKey(Spare, models.PROTECT, related_name="moves")
    kind = models.CharField(max_length=10, choices=Kind)
    quantity = models.PositiveIntegerField()
    at = models.DateTimeField()
    job = models.UUIDField(default=uuid.uuid4, db_index=True)
    """For an issue, its repair's. For the others, what tells a form sent twice."""

    objects = Records["StockMove"].as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["spare", "job"], condition=Q(voided=None), name="one_move")]

    def __str__(self) -> str:
        return f"{self.get_kind_display()}: {self.quantity}"
