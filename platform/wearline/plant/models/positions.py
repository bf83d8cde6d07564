from django.db import models

from wearline.core import plant_time
from wearline.plant.models.assets import Asset
from wearline.plant.models.records import Record, Records


class Position(Record):
    """Where an asset stands from some time on. There are none until its parent first changes.

    Of several with one `since`, the last one made holds.
    """

    SITE = "asset__site"

    asset = models.ForeignKey(Asset, models.PROTECT, related_name="positions")
    parent = models.ForeignKey(Asset, models.PROTECT, null=True, related_name="+")
    since = models.DateTimeField(null=True)
    """The time of the move; null for where it began."""
    date_only = models.BooleanField(default=False)

    objects = Records["Position"].as_manager()

    def __str__(self) -> str:
        return f"{self.parent}, {self.when}"

    @property
    def when(self) -> plant_time.When | None:
        return self.since and plant_time.as_given(self.since, self.date_only)


class LocalSerial(models.Model):
    """A serial number that means a part of this site alone: whoever first gave it could not see its other sites."""

    site = models.ForeignKey(Asset, models.CASCADE, related_name="+")
    serial = models.CharField(max_length=100)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["serial", "site"], name="one_local_serial")]

    def __str__(self) -> str:
        return self.serial
