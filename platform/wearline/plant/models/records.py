from collections.abc import Callable
from functools import cached_property
from typing import Self, TypeVar

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from wearline.accounts.scope import SiteScoped
from wearline.plant.models.worded import Worded

R = TypeVar("R", bound="Record")


class Change(Worded):
    """One act of writing: who, when, by which route and why. Open one with `writing.changing`."""

    WORDED = ("reason",)

    class Source(models.TextChoices):
        FORM = "form", _("a form")
        IMPORT = "import", _("an import")
        API = "api", _("the API")
        SENSOR = "sensor", _("a sensor")
        COMMAND = "command", _("the command line")
        SYSTEM = "system", _("Wearline")

    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    source = models.CharField(max_length=10, choices=Source)
    reason = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"{self.by or self.get_source_display()}, {self.at:%Y-%m-%d %H:%M}"

    @cached_property
    def touched(self) -> set[int]:
        """The assets to mark as stale when this change ends."""
        return set()

    @cached_property
    def teaching(self) -> set[tuple[str, str]]:
        """The (type, model) groups whose lessons this change outdates."""
        return set()

    @cached_property
    def last_steps(self) -> list[Callable[[], object]]:
        """Writes that lock rows which others need, and so are put off until the change ends."""
        return []


class Records(SiteScoped[R]):
    def live(self) -> Self:
        return self.filter(voided=None)


class Record(models.Model):
    """A fact that is never overwritten or deleted: a later change voids it, and may put another in its place."""

    change = models.ForeignKey(Change, models.PROTECT, related_name="+")
    voided = models.ForeignKey(Change, models.PROTECT, null=True, blank=True, related_name="+", db_index=False)

    class Meta:
        abstract = True


class Edit(Worded):
    """A field that was changed in place, on something that is no `Record`. Settings belong to no asset."""

    SITE = "asset__site"
    WORDED = ("subject", "before", "after")

    change = models.ForeignKey(Change, models.PROTECT, related_name="+")
    asset = models.ForeignKey("plant.Asset", models.PROTECT, null=True, related_name="edits")
    subject = models.CharField(max_length=200, blank=True)
    """What was edited, if not the asset itself."""
    field = models.CharField(max_length=100)
    before = models.TextField(blank=True)
    after = models.TextField(blank=True)

    objects = SiteScoped["Edit"].as_manager()

    def __str__(self) -> str:
        return f"{self.field}: {self.before} → {self.after}"
