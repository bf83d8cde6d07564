from django.db import models

from wearline.plant.models import Attachment, Record, Records


class Pinning(Record):
    """Where a part's points are on its drawing."""

    SITE = "drawing__asset__site"

    drawing = models.ForeignKey(Attachment, models.PROTECT, related_name="pinnings")
    places = models.JSONField(default=dict)
    """By the point's id: how far across and down, in per cent."""

    objects = Records["Pinning"].as_manager()

    def __str__(self) -> str:
        return str(self.places)
