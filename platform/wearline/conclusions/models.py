import hashlib
from functools import cached_property
from typing import Self

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from wearline.conclusions.document import CODEC, Document
from wearline.core import plant_time
from wearline.plant.models import Asset, Record, Records
from wearline.plant.models.worded import Worded

EXPIRY_WARNING_DAYS = 90


class Conclusions(Records["Conclusion"]):
    def standing(self) -> Self:
        """The last word on each asset that is not retired: neither withdrawn nor superseded, but perhaps expired."""
        return self.live().filter(is_latest=True).exclude(asset__retired__lte=plant_time.today())

    def contradicted(self) -> Self:
        """Those that would be in force, but for later records."""
        return self.standing().filter(valid_until__gte=plant_time.today()).exclude(contradicted_on=None)

    def brief(self) -> Self:
        """For lists, which do without the frozen document."""
        return self.select_related("asset").defer("document_json")


class Conclusion(Record, Worded):
    """A signed residual-life conclusion. `change` is its signing, and `voided` its withdrawal."""

    SITE = "asset__site"
    WORDED = ("contradictions",)

    class Result(models.TextChoices):
        GRANTED = "granted", _("Life granted")
        EXHAUSTED = "exhausted", _("Life exhausted")
        NOT_GRANTED = "not-granted", _("No life granted")

    asset = models.ForeignKey(Asset, models.PROTECT, related_name="conclusions")
    number = models.CharField(max_length=120)
    result = models.CharField(max_length=12, choices=Result)
    issued_on = models.DateField()
    valid_until = models.DateField(null=True, db_index=True)
    """Its last day; null unless a life was granted."""
    signed_by = models.CharField(max_length=150)
    draft_digest = models.CharField(max_length=64)
    document_json = models.TextField()

    # Only these change after signing.
    is_latest = models.BooleanField(default=True)
    contradictions = models.JSONField(default=dict)
    """What the records now say against it, by the id of the part."""
    contradicted_on = models.DateField(null=True)

    objects = Conclusions.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["asset"], condition=Q(is_latest=True), name="one_conclusion")]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("conclusion", args=[self.pk])

    @cached_property
    def document(self) -> Document:
        return CODEC.validate_json(self.document_json)

    @property
    def digest(self) -> str:
        return hashlib.sha256(self.document_json.encode()).hexdigest()

    @property
    def is_expired(self) -> bool:
        return self.valid_until is not None and self.valid_until < plant_time.today()

    @property
    def state(self) -> tuple[str, str]:
        """How it stands today, in words, and the tone of its badge."""
        if self.voided_id or not self.is_latest:
            return str(_("Withdrawn") if self.voided_id else _("Superseded")), ""
        if self.valid_until is None:
            return self.get_result_display(), "at-limit"
        if self.is_expired or self.contradictions:
            return str(_("Expired") if self.is_expired else _("Contradicted")), "urgent"
        if (self.valid_until - plant_time.today()).days <= EXPIRY_WARNING_DAYS:
            return str(_("Expires soon")), "plan"
        return str(_("In force")), "ok"
