from django.db import models
from django.urls import reverse

from wearline.plant.models.assets import Asset
from wearline.plant.models.records import Record, Records


class Attachment(Record):
    """A photo, drawing or document. Its bytes are in the database, so a transaction or a backup covers them."""

    SITE = "asset__site"

    asset = models.ForeignKey(Asset, models.PROTECT, related_name="attachments")
    belongs_to = models.CharField(max_length=100, blank=True, db_index=True)
    """The record that it illustrates, in that record's own terms, such as `drawing` or `repair:<job>`."""
    name = models.CharField(max_length=200)
    content_type = models.CharField(max_length=50)
    size = models.PositiveIntegerField()
    content = models.BinaryField()

    objects = Records["Attachment"].as_manager()

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("attachment", args=[self.pk])

    @property
    def is_image(self) -> bool:
        return self.content_type.startswith("image/")
