from django.db import models

from wearline.accounts.scope import SiteScoped
from wearline.plant.models import Asset


class Rating(models.Model):
    """An engineer's judgement of one failure mode of one model, on one site. Write with `fmeca.rate`."""

    SITE = "site"

    site = models.ForeignKey(Asset, models.PROTECT, related_name="+")
    model = models.CharField(max_length=100)
    mode = models.CharField(max_length=100)
    effect = models.CharField(max_length=300, blank=True)
    effect_probability = models.FloatField(default=1)
    severity = models.PositiveSmallIntegerField()
    detection = models.PositiveSmallIntegerField(null=True)
    countermeasure = models.CharField(max_length=300, blank=True)

    objects = SiteScoped["Rating"].as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["site", "model", "mode"], name="one_rating")]

    def __str__(self) -> str:
        return f"{self.model}: {self.mode}"
