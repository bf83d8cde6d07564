import secrets
import uuid
from datetime import time

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from wearline.accounts.scope import SiteScoped
from wearline.assessments.status import Status
from wearline.core.languages import text_of_label
from wearline.plant.models import Asset
from wearline.plant.models.worded import Worded


class Schedule(models.Model):
    """When a site is reassessed, by the plant's clock. A site with no row has the defaults."""

    SITE = "site"

    class Every(models.IntegerChoices):
        SIX_HOURS = 6, _("Every six hours")
        DAY = 24, _("Every day")
        WEEK = 168, _("Every Monday")

    site = models.OneToOneField(Asset, models.CASCADE, related_name="+")
    every = models.PositiveSmallIntegerField(choices=Every, default=Every.DAY)
    at = models.TimeField(default=time(2))

    objects = SiteScoped["Schedule"].as_manager()

    def __str__(self) -> str:
        return text_of_label(self.Every(self.every).label) + f", {self.at:%H:%M}"


class Run(models.Model):
    """One reassessment of a whole site."""

    SITE = "site"

    class Cause(models.TextChoices):
        SCHEDULE = "schedule", _("On schedule")
        PLUGINS = "plugins", _("The plugins changed")

    site = models.ForeignKey(Asset, models.CASCADE, related_name="+")
    cause = models.CharField(max_length=10, choices=Cause)
    slot = models.CharField(max_length=60)
    """For the schedule, the time on the plant's wall clock: an hour that comes twice has one slot."""
    started = models.DateTimeField(default=timezone.now)
    marked = models.DateTimeField(null=True)
    finished = models.DateTimeField(null=True, db_index=True)
    parts = models.PositiveIntegerField(default=0)
    failed = models.PositiveIntegerField(default=0)

    objects = SiteScoped["Run"].as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["site", "cause", "slot"], name="one_run")]

    def __str__(self) -> str:
        return self.slot


class RunChange(Worded):
    WORDED = ("reason",)
    SITE = "asset__site"

    run = models.ForeignKey(Run, models.CASCADE, related_name="changes")
    asset = models.ForeignKey(Asset, models.CASCADE, related_name="+")
    before = models.CharField(max_length=10, blank=True)
    after = models.CharField(max_length=10)
    reason = models.TextField(blank=True)

    objects = SiteScoped["RunChange"].as_manager()

    def __str__(self) -> str:
        return f"{self.before} → {self.after}"


class Notice(Worded):
    """Something that those who follow its site should hear of, once."""

    SITE = "asset__site"
    WORDED = ("text",)
    SUMMARY = "run "
    """What the key of a run's summary starts with."""

    class Ending(models.TextChoices):
        CORRECTED = "corrected", _("Corrected")
        CLEARED = "cleared", _("No longer holds")
        OVERRIDDEN = "overridden", _("Overridden by an engineer")
        RETIRED = "retired", _("The part has left service")
        DONE = "done", _("No longer overdue")

    asset = models.ForeignKey(Asset, models.CASCADE, related_name="+")
    key = models.CharField(max_length=80, unique=True, default=uuid.uuid4)
    at = models.DateTimeField(default=timezone.now, db_index=True)
    status = models.CharField(max_length=10, blank=True)
    text = models.TextField()
    is_posted = models.BooleanField(default=False)
    """Whatever mail it owes, or its ending owes, is queued."""
    ending = models.CharField(max_length=10, choices=Ending, blank=True)
    """Blank while it holds."""
    outcome = models.CharField(max_length=10, choices=Status, blank=True)
    """The part's status when it ended."""

    objects = SiteScoped["Notice"].as_manager()

    class Meta:
        indexes = [models.Index(fields=["id"], condition=Q(is_posted=False), name="unposted_notices")]

    def __str__(self) -> str:
        return self.text

    def get_absolute_url(self) -> str:
        if self.is_summary:
            return reverse("run", args=[self.key.removeprefix(self.SUMMARY)])
        return self.asset.get_absolute_url()

    @property
    def is_summary(self) -> bool:
        return str(self.key).startswith(self.SUMMARY)

    @property
    def sequel(self) -> str:
        """How it ended, in words."""
        said = {"ending": self.get_ending_display(), "status": self.get_outcome_display()}
        return (_("%(ending)s. The status became “%(status)s”.") if self.outcome else _("%(ending)s.")) % said


class Receipt(models.Model):
    """This person has been mailed this notice, and not yet that it has ended."""

    notice = models.ForeignKey(Notice, models.CASCADE, related_name="receipts", db_index=False)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["notice", "user"], name="one_receipt")]

    def __str__(self) -> str:
        return f"{self.user}: {self.notice}"


class SeenStatus(models.Model):
    """A part's status as one of the outbox's consumers last saw it."""

    asset = models.ForeignKey(Asset, models.CASCADE, related_name="+", db_index=False)
    consumer = models.CharField(max_length=40)
    status = models.CharField(max_length=10)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["asset", "consumer"], name="one_seen_status")]

    def __str__(self) -> str:
        return self.status


class Preference(models.Model):
    """What one person wants to hear of. Somebody with no row has the defaults."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    muted_sites = models.JSONField(default=list)
    """Ids. Listing those left out means that a new site is followed."""
    by_mail = models.BooleanField(default=True)
    weekly_digest = models.BooleanField(default=True)
    read_until = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return str(self.user)


class Outgoing(models.Model):
    """Something to send, and to try again until it has gone. See `sending`."""

    created = models.DateTimeField(default=timezone.now)
    next_try = models.DateTimeField(null=True, default=timezone.now, db_index=True)
    """Null once it has gone, or has been given up."""
    tries = models.PositiveSmallIntegerField(default=0)
    is_sent = models.BooleanField(default=False)
    result = models.CharField(max_length=200, blank=True)

    class Meta:
        abstract = True


class Mail(Outgoing):
    """It is written afresh as it goes, from what then holds and what its reader may then see."""

    class Kind(models.TextChoices):
        NOTICES = "notices"
        ALL_CLEAR = "all_clear"
        DIGEST = "digest"

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+")
    """Null for mail that 0.1.0 queued, which goes as it was written."""
    kind = models.CharField(max_length=10, choices=Kind, blank=True)
    notice_ids = models.JSONField(default=list)
    key = models.CharField(max_length=80, unique=True, default=uuid.uuid4)
    to = models.EmailField()
    subject = models.CharField(max_length=200)
    body = models.TextField()

    def __str__(self) -> str:
        return self.subject


def new_secret() -> str:
    return secrets.token_urlsafe(32)


class Webhook(models.Model):
    """An address that is told of one site or, with none, of all."""

    SITE = "site"

    site = models.ForeignKey(Asset, models.CASCADE, null=True, related_name="+")
    url = models.CharField(max_length=500)
    secret = models.CharField(max_length=60, default=new_secret)
    on_status = models.BooleanField(default=True)
    on_orders = models.BooleanField(default=True)
    is_active = models.BooleanField(default=True)

    objects = SiteScoped["Webhook"].as_manager()

    def __str__(self) -> str:
        return self.url


class Delivery(Outgoing):
    webhook = models.ForeignKey(Webhook, models.CASCADE, related_name="deliveries")
    uid = models.UUIDField(default=uuid.uuid4)
    event = models.CharField(max_length=30)
    tag = models.CharField(max_length=100)
    body = models.TextField()

    def __str__(self) -> str:
        return f"{self.event}: {self.tag}"
