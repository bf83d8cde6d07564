"""Everything here is derived from the records by the workers, so that the pages have only to read it."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from wearline.accounts.scope import SiteScoped
from wearline.plant.models import Asset


class OutlookRow(models.Model):
    """A part in service, as the outlook sees it. Days count from 1970 in the plant's zone."""

    SITE = "site"

    class Kind(models.IntegerChoices):
        DISTRIBUTION = 0
        AT_LIMIT = 1
        ONE_FIGURE = 2
        NO_TREND = 3
        UNKNOWN = 4

    asset = models.OneToOneField(Asset, models.CASCADE, primary_key=True, related_name="+")
    site = models.ForeignKey(Asset, models.CASCADE, related_name="+", db_index=False)
    model = models.CharField(max_length=100)
    kind = models.PositiveSmallIntegerField(choices=Kind)
    act_by = models.FloatField()
    """The day by which something must be done."""
    quiet_until = models.FloatField()
    """Before this day it adds nothing to any sum."""
    packed = models.TextField()
    """One `curves.RECORD` in base64, so that the database can hand over a whole plant as a few strings."""

    objects = SiteScoped["OutlookRow"].as_manager()

    class Meta:
        db_table = "outlook_prospect"
        indexes = [models.Index(fields=["site", "model"], name="prospects_by_stock")]

    def __str__(self) -> str:
        return self.get_kind_display()


class Price(models.Model):
    """What replacing a model has cost on a site."""

    SITE = "site"

    site = models.ForeignKey(Asset, models.CASCADE, related_name="+")
    model = models.CharField(max_length=100)
    cost = models.FloatField(null=True)
    is_stale = models.BooleanField(default=True)

    objects = SiteScoped["Price"].as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["site", "model"], name="one_price")]

    def __str__(self) -> str:
        return self.model


class ServiceInterval(models.Model):
    """A part's service from fitting or restoring to an outcome, and what would have been forecast on the way."""

    SITE = "site"

    class Ending(models.TextChoices):
        LIMIT = "limit", _("Reached its limit")
        FAILURE = "failure", _("Failed")
        REMOVED = "removed", _("Removed or restored early")
        RUNNING = "running", _("Still running")

    asset = models.ForeignKey(Asset, models.CASCADE, related_name="+")
    site = models.ForeignKey(Asset, models.CASCADE, related_name="+")
    type = models.CharField(max_length=100)
    model = models.CharField(max_length=100)
    ending = models.CharField(max_length=10, choices=Ending)
    started_on = models.DateField()
    ended_on = models.DateField()
    """For one still running: the day on which its stored assessments begin."""
    known_on = models.DateField()
    """A limit is passed some time before a reading shows it."""
    end_age = models.FloatField()
    age_unit = models.CharField(max_length=40)
    fingerprint = models.CharField(max_length=32)

    is_owed = models.BooleanField(default=True)
    """It waits to be replayed."""
    backtests = models.JSONField(db_column="looks", default=list)
    """Each a `backtests.BacktestForecast`, oldest first."""
    warning_days = models.PositiveIntegerField(null=True)
    was_early = models.BooleanField(default=False)
    """It ended before the planning life of some forecast."""

    objects = SiteScoped["ServiceInterval"].as_manager()

    class Meta:
        db_table = "outlook_spell"
        indexes = [
            models.Index(fields=["model", "type", "ended_on"], name="spells_by_make"),
            models.Index(fields=["ended_on"], name="spells_by_end"),
            models.Index(fields=["site"], condition=models.Q(is_owed=True), name="spells_owed"),
        ]

    def __str__(self) -> str:
        return f"{self.get_ending_display()}, {self.ended_on}"

    @property
    def is_worn_out(self) -> bool:
        """Whether its true life is known; any other is censored."""
        return self.ending in (self.Ending.LIMIT, self.Ending.FAILURE)


class Tally(models.Model):
    """The ended service intervals of one type and model on one site, counted."""

    SITE = "site"

    site = models.ForeignKey(Asset, models.CASCADE, related_name="+")
    type = models.CharField(max_length=100)
    model = models.CharField(max_length=100)
    counts = models.JSONField()
    """The fields of a `scoring.Score`."""
    is_bold = models.BooleanField(default=False)
    is_stale = models.BooleanField(default=False)

    objects = SiteScoped["Tally"].as_manager()

    def __str__(self) -> str:
        return f"{self.type}, {self.model}"


class Scan(models.Model):
    """How far the track record has followed a part's records."""

    asset = models.OneToOneField(Asset, models.CASCADE, primary_key=True, related_name="scan")
    seen = models.BigIntegerField(default=0)
    """Unused. Released columns stay, as backups hold them."""
    settled_on = models.DateField()
    past = models.CharField(max_length=32)
    """A digest of its records before `settled_on`. If they change, so does what its siblings would have been told."""
    costs = models.CharField(max_length=32)
    """A digest of what its replacements cost."""
    model = models.CharField(max_length=100)

    def __str__(self) -> str:
        return str(self.settled_on)


class Turn(models.Model):
    """Unused. Released tables stay, as backups hold them."""

    taken_until = models.DateTimeField()

    def __str__(self) -> str:
        return str(self.taken_until)
