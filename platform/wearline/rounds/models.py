from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from wearline.accounts.scope import SiteScoped
from wearline.core import plant_time
from wearline.inspections.models import Point
from wearline.plant.models import Asset, Change


class Round(models.Model):
    """Points and checks in walking order, on the site of its asset. Write with `rounds.routes`."""

    SITE = "asset__site"

    asset = models.ForeignKey(Asset, models.PROTECT, related_name="rounds")
    name = models.CharField(max_length=200)
    every_days = models.PositiveSmallIntegerField(null=True)
    """With no interval, it is due on the earliest of its parts' next inspection dates."""
    is_withdrawn = models.BooleanField(default=False)
    finished_at = models.DateTimeField(null=True)
    """When every stop last had an answer. Answers after this are the progress of the next walk."""

    objects = SiteScoped["Round"].as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["asset", "name"], name="one_round_per_name")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("round", args=[self.pk])


class Stop(models.Model):
    """A point to measure, or a check to pass or fail."""

    SITE = "asset__site"

    round = models.ForeignKey(Round, models.PROTECT, related_name="stops")
    position = models.PositiveIntegerField()
    asset = models.ForeignKey(Asset, models.PROTECT, related_name="+")
    point = models.ForeignKey(Point, models.CASCADE, null=True, related_name="+")
    question = models.CharField(max_length=200, blank=True)
    is_removed = models.BooleanField(default=False)
    """The row stays, as a phone may still hold an answer to it."""
    answered_at = models.DateTimeField(null=True)
    was_skipped = models.BooleanField(default=False)

    objects = SiteScoped["Stop"].as_manager()

    class Meta:
        ordering = ["position", "pk"]

    def __str__(self) -> str:
        return f"{self.asset.tag} {self.name}"

    @property
    def name(self) -> str:
        return self.point.label if self.point else self.question

    @property
    def key(self) -> str:
        """Its name on the inspection form."""
        return f"point-{self.point_id}" if self.point_id else f"check-{self.pk}"


class Inspection(models.Model):
    """One saved form, as it was sent. The values that count are its readings, which can be corrected."""

    SITE = "asset__site"

    key = models.CharField(max_length=64, unique=True)
    """The same each time one entry is sent, so that it is stored once."""
    change = models.ForeignKey(Change, models.PROTECT, related_name="+")
    asset = models.ForeignKey(Asset, models.PROTECT, related_name="inspections")
    round = models.ForeignKey(Round, models.PROTECT, null=True, related_name="inspections")
    at = models.DateTimeField()
    """That of its last line."""
    date_only = models.BooleanField()
    gauge = models.CharField(max_length=100, blank=True)
    calibrated = models.DateField(null=True)
    note = models.TextField(blank=True)

    objects = SiteScoped["Inspection"].as_manager()

    class Meta:
        ordering = ["-at", "-pk"]

    def __str__(self) -> str:
        return f"{self.asset.tag}, {self.when}"

    def get_absolute_url(self) -> str:
        return reverse("inspection", args=[self.pk])

    @property
    def when(self) -> plant_time.When:
        return plant_time.as_given(self.at, self.date_only)

    @property
    def album(self) -> str:
        """What its photos belong to."""
        return f"inspection:{self.pk}"


class Skip(models.TextChoices):
    NO_ACCESS = "no-access", _("No access")
    UNSAFE = "unsafe", _("Not safe to reach")
    RUNNING = "running", _("Machine running")
    STOPPED = "stopped", _("Machine stopped")
    SURFACE = "surface", _("Surface covered, hot or rough")
    GAUGE = "gauge", _("Gauge fault")
    OTHER = "other", _("Another reason")


class Finding(models.Model):
    """One line of an inspection."""

    SITE = "asset__site"

    class Result(models.TextChoices):
        MEASURED = "measured", _("Measured")
        PASSED = "pass", _("Passed")
        FAILED = "fail", _("Failed")
        SKIPPED = "skipped", _("Not taken")
        DEFECT = "defect", _("Defect reported")

    inspection = models.ForeignKey(Inspection, models.PROTECT, related_name="findings")
    asset = models.ForeignKey(Asset, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)
    at = models.DateTimeField(null=True)
    """When it was typed. With none, the inspection's date or time holds for it."""
    result = models.CharField(max_length=10, choices=Result)
    values = models.JSONField(default=list)
    """As typed, in `unit`; null for a piece that was left out."""
    unit = models.CharField(max_length=40, blank=True)
    was_queried = models.BooleanField(default=False)
    skip = models.CharField(max_length=10, choices=Skip, blank=True)
    remark = models.TextField(blank=True)
    request = models.ForeignKey("work.WorkOrder", models.PROTECT, null=True, related_name="findings")
    """What a failed check or a defect raised, or joined."""

    objects = SiteScoped["Finding"].as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    @property
    def when(self) -> plant_time.When:
        return self.at or self.inspection.when
