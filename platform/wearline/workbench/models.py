from django.db import models
from django.urls import reverse

from wearline.accounts.scope import SiteScoped
from wearline.plant.models import Asset, Record, Records
from wearline.plant.models.worded import Worded


class Calculation(Record, Worded):
    """A method's result, kept with an asset. Write with `workbench.calculations.save_calculation`."""

    SITE = "asset__site"
    WORDED = ("headline",)

    key = models.UUIDField()
    """The same each time one form is sent, so that it is stored once."""
    asset = models.ForeignKey(Asset, models.PROTECT, related_name="calculations")
    title = models.CharField(max_length=200)
    method = models.CharField(max_length=200)
    headline = models.TextField()
    worked = models.TextField()
    """All that its page shows, as JSON, so that it reads the same after the plugin has changed or gone."""

    objects = Records["Calculation"].as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["asset", "key"], name="one_calculation")]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("calculation", args=[self.pk])


class Origin(models.Model):
    """The template that an asset was made from, and which of its parts it is."""

    SITE = "asset__site"

    asset = models.OneToOneField(Asset, models.CASCADE, related_name="origin")
    machine = models.ForeignKey(Asset, models.CASCADE, related_name="+")
    template = models.CharField(max_length=200)
    suffix = models.CharField(max_length=100, blank=True)

    objects = SiteScoped["Origin"].as_manager()

    def __str__(self) -> str:
        return self.template
