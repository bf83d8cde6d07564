from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from wearline.accounts.scope import SiteScoped
from wearline.core import languages, plant_time
from wearline.plant.models import Asset, Attachment, Record, Records
from wearline.registry.host import shared_host

BY_HAND = Q(date_only=True) | Q(piece__gt="") | Q(inspector__gt="")


class Point(models.Model):
    """What is measured on a part. Its limits are today's; earlier ones are `Revision`s."""

    SITE = "asset__site"
    LIMITS = ("limit", "initial", "warning_level", "direction", "shape")

    class Direction(models.TextChoices):
        DOWN = "down", _("Falls toward its limit")
        UP = "up", _("Rises toward its limit")

    class Shape(models.TextChoices):
        AUTO = "auto", _("Let the readings tell")
        STEADY = "steady", _("Mostly steady, as wear and corrosion")
        ACCELERATING = "accelerating", _("Mostly speeding up, as cracks and vibration")
        LINEAR = "linear", _("A straight line only")
        POWER = "power", _("A power law only")
        EXPONENTIAL = "exponential", _("Exponential only")
        RUNNING_IN = "running-in", _("Fast at first, then steady")

    asset = models.ForeignKey(Asset, models.PROTECT, related_name="points")
    name = models.CharField(_("point"), max_length=100)
    unit = models.CharField(_("unit"), max_length=40, blank=True)
    limit = models.FloatField(_("limit"), null=True, blank=True)
    initial = models.FloatField(_("value as new"), null=True, blank=True)
    warning_level = models.FloatField(_("warning level"), null=True, blank=True)
    direction = models.CharField(_("direction"), max_length=4, choices=Direction, blank=True)
    shape = models.CharField(_("shape of wear"), max_length=12, choices=Shape, default=Shape.AUTO)
    is_dropped = models.BooleanField(default=False)
    """No longer measured or assessed. Its readings are kept."""
    is_suggested = models.BooleanField(default=False)
    """It came with the part's type, and nobody has measured or changed it yet."""

    objects = SiteScoped["Point"].as_manager()

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["asset", "name"], name="one_point_per_name")]

    def __str__(self) -> str:
        return self.name

    @property
    def label(self) -> str:
        """As it is shown. In English that is its name, which takes no query."""
        return shared_host().catalogue.point_label(self.asset.type, self.name) if languages.reader() else self.name


class Reading(Record):
    SITE = "point__asset__site"

    point = models.ForeignKey(Point, models.PROTECT, related_name="readings")
    at = models.DateTimeField()
    date_only = models.BooleanField()
    piece = models.CharField(max_length=40, blank=True)
    value = models.FloatField()
    inspector = models.CharField(max_length=150, blank=True)
    note = models.TextField(blank=True)

    objects = Records["Reading"].as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["point", "at", "piece"], condition=Q(voided=None), name="one_reading")
        ]
        # Finds the few readings that people took among a sensor's millions.
        indexes = [models.Index(fields=["point", "at", "piece"], condition=Q(voided=None) & BY_HAND, name="by_hand")]

    def __str__(self) -> str:
        return f"{self.value:g}"

    @property
    def when(self) -> plant_time.When:
        return plant_time.as_given(self.at, self.date_only)


class Entry(Record):
    """A record of a kind that the part's type declares: a finding, a waveform, an oil change."""

    SITE = "asset__site"

    asset = models.ForeignKey(Asset, models.PROTECT, related_name="entries")
    kind = models.CharField(max_length=60)
    at = models.DateTimeField()
    date_only = models.BooleanField()
    fields = models.JSONField(default=dict)
    samples = models.BinaryField(null=True)
    """Little-endian 64-bit floats."""
    note = models.TextField(blank=True)
    piece = models.CharField(max_length=40, blank=True)
    """Of the readings that it yields: it ties them to it, and keeps them from superseding any taken by hand."""

    objects = Records["Entry"].as_manager()

    def __str__(self) -> str:
        return self.kind

    @property
    def when(self) -> plant_time.When:
        return plant_time.as_given(self.at, self.date_only)


class Pinning(Record):
    """Where a part's points are on its drawing."""

    SITE = "drawing__asset__site"

    drawing = models.ForeignKey(Attachment, models.PROTECT, related_name="pinnings")
    places = models.JSONField(default=dict)
    """By the point's id: how far across and down, in per cent."""

    objects = Records["Pinning"].as_manager()

    def __str__(self) -> str:
        return _("%(count)s points pinned on the drawing") % {"count": len(self.places)}
