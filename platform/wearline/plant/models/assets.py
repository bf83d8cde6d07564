from typing import Self

from django.core.validators import MinValueValidator
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from wearline.accounts.scope import SiteScoped
from wearline.plant.models.records import Record, Records

CALENDAR = "calendar"


def ids_in(path: str) -> list[int]:
    return [int(step) for step in path.split("/") if step]


class Assets(SiteScoped["Asset"]):
    def parts(self) -> Self:
        return self.exclude(type="")

    def sites(self) -> Self:
        return self.filter(parent=None)

    def within(self, top: "Asset") -> Self:
        return self.filter(top.and_beneath())

    def matching(self, words: str) -> Self:
        found = self
        for word in words.casefold().split()[:8]:
            found = found.filter(search_text__contains=word)
        return found


class Asset(models.Model):
    """A node of the tree. A root is a site; one with a `type` is a part. Write with `plant.assets.save_assets`."""

    SITE = "site"

    class Criticality(models.TextChoices):
        LOW = "low", _("Low")
        MEDIUM = "medium", _("Medium")
        HIGH = "high", _("High")

    class EquipmentClass(models.TextChoices):
        GENERAL = "1", _("1: a general-purpose part, not restored")
        SPECIAL = "2", _("2: a special-purpose item, not restored or only exchanged")
        RESTORED = "3", _("3: restored after a failure")

    class Duty(models.TextChoices):
        CONTINUOUS = "continuous", _("Continuous")
        CYCLIC = "cyclic", _("Cyclic: work and rest alternate regularly")
        ON_DEMAND = "on-demand", _("On demand: waits, then does a set task")
        GENERAL = "general", _("General: work and rest alternate at random")

    class Consequence(models.TextChoices):
        DANGER = "I", _("I: danger to people, or heavy loss")
        LOSS = "II", _("II: a loss near the price of the item")
        REPAIR = "III", _("III: only the item or its repair is lost")

    tag = models.CharField(_("tag"), max_length=100, unique=True)
    name = models.CharField(_("name"), max_length=200)
    parent = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="children")
    type = models.CharField(_("part type"), max_length=100, blank=True)
    model = models.CharField(_("model"), max_length=100, blank=True, db_index=True)
    parameters = models.JSONField(default=dict, blank=True)
    criticality = models.CharField(_("criticality"), max_length=10, choices=Criticality, blank=True)
    equipment_class = models.CharField(_("equipment class"), max_length=1, choices=EquipmentClass, blank=True)
    duty = models.CharField(_("duty"), max_length=12, choices=Duty, blank=True)
    consequence = models.CharField(_("consequence group"), max_length=3, choices=Consequence, blank=True)
    in_service = models.DateField(_("in service since"), null=True, blank=True)
    retired = models.DateField(_("retired on"), null=True, blank=True)
    records_from = models.DateField(_("failures recorded since"), null=True, blank=True)
    age_by = models.CharField(_("ages by"), max_length=40, blank=True)
    serial = models.CharField(_("serial number when first fitted"), max_length=100, blank=True, db_index=True)
    age_at_start = models.FloatField(_("age at the start"), null=True, blank=True, validators=[MinValueValidator(0)])
    longest_interval_days = models.PositiveIntegerField(
        _("longest time between inspections, days"), null=True, blank=True, validators=[MinValueValidator(1)]
    )
    sibling_pool = models.CharField(_("pool of similar parts"), max_length=100, blank=True)
    """Sites with the same name here learn from each other's parts."""
    custom = models.JSONField(default=dict, blank=True)

    # Derived by `save_assets`, so that lists need no joins.
    site = models.ForeignKey("self", models.PROTECT, null=True, editable=False, related_name="+")
    path = models.CharField(max_length=500, default="/", editable=False, db_index=True)
    """The ids of the ancestors, from the site down: `/1/5/`."""
    search_text = models.TextField(editable=False, default="")
    """Folded in Python: SQLite knows the letter case of ASCII only."""

    objects = Assets.as_manager()

    class Meta:
        ordering = ["tag"]

    def __str__(self) -> str:
        return self.tag

    def get_absolute_url(self) -> str:
        return reverse("asset", args=[self.pk])

    @property
    def ancestor_ids(self) -> list[int]:
        """From the site down to the parent."""
        return ids_in(self.path)

    @property
    def child_path(self) -> str:
        return f"{self.path}{self.pk}/"

    def ancestors(self) -> list["Asset"]:
        return sorted(Asset.objects.filter(pk__in=self.ancestor_ids), key=lambda asset: len(asset.path))

    def and_beneath(self, through: str = "") -> Q:
        """A filter for this asset and its descendants; `through` leads to the asset, as in `asset__`."""
        if self.parent_id is None:
            return Q(**{f"{through}site": self.pk})
        branch = Q(pk=self.pk) | Q(path__startswith=self.child_path)
        # Across a join, the database could use neither index.
        return Q(**{f"{through}pk__in": Asset.objects.filter(branch).values("pk")}) if through else branch

    @property
    def rated_criticality(self) -> str:
        """As set by hand, else from the consequence group; a wait-then-act duty hides failures, and adds a step."""
        if self.criticality or not self.consequence:
            return self.criticality
        step = {"III": 0, "II": 1, "I": 2}[self.consequence] + (self.duty == self.Duty.ON_DEMAND)
        return self.Criticality.values[min(step, 2)]


class FormerTag(models.Model):
    """Keeps old labels and old sheets working after a rename."""

    tag = models.CharField(max_length=100, unique=True)
    asset = models.ForeignKey(Asset, models.PROTECT, related_name="former_tags")

    def __str__(self) -> str:
        return self.tag


class Revision(Record):
    """A nameplate's or a point's values from some time on. There are none until they first change."""

    SITE = "asset__site"

    asset = models.ForeignKey(Asset, models.PROTECT, related_name="revisions")
    point = models.CharField(max_length=100, blank=True)
    """Blank for the nameplate: the model and parameters."""
    since = models.DateTimeField(null=True)
    amends = models.BooleanField(default=False)
    """No date was given, so it corrects what held at `since`, back to the start of that part's life."""
    values = models.JSONField()
    changed = models.JSONField(null=True)
    """The fields of `values` that it sets. If null, all do, over whatever was said of that time and later."""

    objects = Records["Revision"].as_manager()

    def __str__(self) -> str:
        return str(self.values)


class StateChange(Record):
    """Holds for everything beneath the asset too."""

    SITE = "asset__site"

    class State(models.TextChoices):
        RUNNING = "running", _("Running")
        STANDBY = "standby", _("Standing by")
        MOTHBALLED = "mothballed", _("Mothballed")

    asset = models.ForeignKey(Asset, models.PROTECT, related_name="states")
    on = models.DateField()
    state = models.CharField(max_length=12, choices=State)

    objects = Records["StateChange"].as_manager()

    def __str__(self) -> str:
        return f"{self.get_state_display()}, {self.on}"


class Horizon(models.Model):
    """How far ahead `urgent` and `plan` look, on a site or for one model there."""

    SITE = "site"

    site = models.ForeignKey(Asset, models.PROTECT, related_name="horizons")
    model = models.CharField(_("model"), max_length=100, blank=True)
    urgent_days = models.PositiveSmallIntegerField(_("urgent within, days"), default=30)
    plan_days = models.PositiveSmallIntegerField(_("plan within, days"), default=365)

    objects = SiteScoped["Horizon"].as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["site", "model"], name="one_horizon")]

    def __str__(self) -> str:
        return f"{self.urgent_days} / {self.plan_days}"


class Shutdown(models.Model):
    """A planned stop of a site, to which work is timed."""

    SITE = "site"

    site = models.ForeignKey(Asset, models.PROTECT, related_name="shutdowns")
    name = models.CharField(_("name"), max_length=100)
    starts = models.DateField(_("first day"))
    ends = models.DateField(_("last day"))

    objects = SiteScoped["Shutdown"].as_manager()

    class Meta:
        ordering = ["starts", "pk"]

    def __str__(self) -> str:
        return self.name
