from django.db import models
from django.db.models import Q

from wearline.accounts.scope import SiteScoped
from wearline.core import plant_time
from wearline.plant.models.assets import Asset
from wearline.plant.models.records import Record, Records


class Meter(models.Model):
    """A named counter on an asset, which everything beneath it uses too."""

    SITE = "asset__site"

    asset = models.ForeignKey(Asset, models.PROTECT, related_name="meters")
    name = models.CharField(max_length=40)
    unit = models.CharField(max_length=20)

    objects = SiteScoped["Meter"].as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["asset", "name"], name="one_meter_per_name")]

    def __str__(self) -> str:
        return self.name


class MeterReading(Record):
    SITE = "meter__asset__site"

    meter = models.ForeignKey(Meter, models.PROTECT, related_name="readings")
    at = models.DateTimeField()
    date_only = models.BooleanField()
    value = models.FloatField()
    reset = models.BooleanField(default=False)
    """A new counter starts at this value. The old one's last reading may bear the same time."""
    rollover = models.FloatField(null=True)
    """The count at which this counter returns to zero; 0 means the next power of ten."""

    objects = Records["MeterReading"].as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["meter", "at", "reset"], condition=Q(voided=None), name="one_meter_reading")
        ]

    def __str__(self) -> str:
        return f"{self.value:g}"

    @property
    def when(self) -> plant_time.When:
        return plant_time.as_given(self.at, self.date_only)
