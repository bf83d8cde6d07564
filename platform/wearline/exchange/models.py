import uuid
from typing import Self

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from wearline.accounts.models import User
from wearline.accounts.rights import Right
from wearline.accounts.scope import SiteScoped
from wearline.plant.models import Asset, Change


class Imports(models.QuerySet["Import"]):
    def for_user(self, user: User) -> Self:
        """A file may name any site, so others' imports are seen only by an engineer of every site, once stored."""
        own = models.Q(by=user)
        return self.filter(own | models.Q(change__isnull=False) if user.may(Right.ENGINEER, None) else own)


class Import(models.Model):
    """Files that are loaded together, and undone together."""

    class State(models.TextChoices):
        CHECKING = "checking", _("Being checked")
        CHECKED = "checked", _("Not yet imported")
        STORING = "storing", _("Being imported")
        DONE = "done", _("Imported")
        UNDONE = "undone", _("Undone")

    OWED = (State.CHECKING, State.STORING)

    token = models.UUIDField(default=uuid.uuid4, unique=True)
    """From the upload form, so that sending it twice makes one import."""
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    names = models.JSONField(default=list)
    size = models.BigIntegerField(default=0)
    """In bytes, with workbooks unpacked."""
    state = models.CharField(max_length=10, choices=State, default=State.CHECKING, db_index=True)
    changed_at = models.DateTimeField(default=timezone.now)
    choices = models.JSONField(default=dict)
    report = models.JSONField(default=dict)
    change = models.OneToOneField(Change, models.PROTECT, null=True, related_name="+")
    undone = models.OneToOneField(Change, models.PROTECT, null=True, related_name="+")
    taken_back = models.JSONField(default=dict)
    """What its undoing voided and removed, for its page."""

    claim = models.UUIDField(null=True)
    claimed_until = models.DateTimeField(null=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    percent = models.PositiveSmallIntegerField(default=0)

    objects = Imports.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return ", ".join(self.names)

    def get_absolute_url(self) -> str:
        return reverse("import", args=[self.pk])

    def unless_overtaken(self) -> Imports:
        """Itself, if its state and claim are still as they were read."""
        return Import.objects.filter(pk=self.pk, state=self.state, claim=self.claim)


class Effect(models.Model):
    """What an import did to one thing that is changed in place, such as an asset. A `Record` names its own change."""

    SITE = "asset__site"

    change = models.ForeignKey(Change, models.PROTECT, related_name="+")
    asset = models.ForeignKey(Asset, models.CASCADE, related_name="+")
    kind = models.CharField(max_length=12)
    """A key of `undo.tracking.TRACKED`."""
    key = models.BigIntegerField()
    """The thing's id."""
    before = models.JSONField(default=dict)
    """Its fields; empty if the import made it."""
    after = models.JSONField(default=dict)
    """Empty if the import removed it."""
    stands = models.BooleanField(default=True)
    """Until the whole of it has been taken back, or overwritten by somebody."""
    tried = models.ForeignKey(Change, models.PROTECT, null=True, related_name="+", db_index=False)
    """The undoing that last tried to take it back."""
    kept = models.JSONField(default=dict)
    """Why the undoing left each field; under "", why it left the whole thing."""

    objects = SiteScoped["Effect"].as_manager()

    def __str__(self) -> str:
        return f"{self.kind} {self.key}"


class FilePiece(models.Model):
    """Part of an uploaded file, kept in the database so that a worker on another machine can read it."""

    batch = models.ForeignKey(Import, models.CASCADE, related_name="files")
    file = models.PositiveSmallIntegerField()
    """Its place in the import's `names`."""
    packed = models.BinaryField()

    def __str__(self) -> str:
        return str(self.file)


class RememberedMapping(models.Model):
    """How a person mapped a sheet with these headings."""

    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+")
    signature = models.CharField(max_length=32, db_index=True)
    kind = models.CharField(max_length=10, blank=True)
    roles = models.JSONField()
    given = models.JSONField(default=dict)
    codes = models.JSONField(default=dict)
    answers = models.JSONField(default=dict)

    def __str__(self) -> str:
        return self.kind
