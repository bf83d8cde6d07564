"""What the dashboard reads. All of it follows from the records, and `dashboard.posting` alone writes it."""

from django.db import models
from django.db.models import Q

from wearline.accounts.scope import SiteScoped
from wearline.plant.models import Asset
from wearline.reliability.machines import Standing

MACHINES = ""
"""The `kind` of figures that are summed over machines. Any other kind is a part type, summed over its parts."""
EVERYWHERE = 0
"""The `place` of the whole installation."""
PRESENT = 0
"""The `month` of what holds now."""


class MonthlyTotals(models.Model):
    """What one asset last added to the tallies, so that a change needs only the difference."""

    SITE = "asset__site"

    asset = models.OneToOneField(Asset, models.CASCADE, primary_key=True, related_name="monthly_totals")
    seen = models.BigIntegerField(default=0)
    """Unused. Released columns stay, as backups hold them."""
    made_on = models.DateField()
    standing = models.CharField(max_length=10, choices=Standing)
    criticality = models.CharField(max_length=10, blank=True)
    """Its own, or else that of the nearest asset above it that has one."""
    places = models.JSONField()
    entries = models.BinaryField()

    objects = SiteScoped["MonthlyTotals"].as_manager()

    class Meta:
        db_table = "reliability_ledger"
        indexes = [models.Index(fields=["asset"], condition=Q(standing=Standing.PLACE), name="ledgers_of_places")]

    def __str__(self) -> str:
        return str(self.asset_id)


class Tally(models.Model):
    """One total of a site or an area in one month. Whole numbers, so that differences never drift."""

    place = models.BigIntegerField()
    kind = models.CharField(max_length=100, blank=True)
    month = models.IntegerField()
    name = models.CharField(max_length=120)
    value = models.BigIntegerField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["place", "kind", "month", "name"], name="one_tally")]

    def __str__(self) -> str:
        return f"{self.name}: {self.value}"


class Loss(models.Model):
    """What one machine or part lost in a month in which it lost anything."""

    SITE = "site"

    asset = models.ForeignKey(Asset, models.CASCADE, related_name="+")
    site = models.ForeignKey(Asset, models.CASCADE, related_name="+", db_index=False)
    kind = models.CharField(max_length=100, blank=True)
    month = models.IntegerField()
    failures = models.IntegerField()
    failure_seconds = models.BigIntegerField()
    cents = models.BigIntegerField()

    objects = SiteScoped["Loss"].as_manager()

    class Meta:
        indexes = [models.Index(fields=["kind", "month"], name="losses_by_month")]

    def __str__(self) -> str:
        return f"{self.asset_id}: {self.month}"
