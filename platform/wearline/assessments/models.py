import math
from datetime import date, datetime
from functools import cached_property
from typing import Any, Self

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from wearline import sdk
from wearline.accounts.scope import SiteScoped
from wearline.assessments.status import WORST_FIRST, Status
from wearline.core import plant_time
from wearline.plant.models import Asset, Record, Records
from wearline.plant.models.worded import Worded
from wearline.sdk import _wire


class StoredLife(models.Model):
    """A life as `history.lives` last worked it out, for other records to name and for queries."""

    SITE = "asset__site"

    id = models.UUIDField(primary_key=True)
    """See `life_ids`. Others keep it as a plain id, since a voided replacement takes its life away."""
    asset = models.ForeignKey(Asset, models.CASCADE, related_name="lives")
    start = models.DateTimeField(null=True)
    """Null while no date or record tells."""
    end = models.DateTimeField(null=True)
    ended = models.CharField(max_length=10, blank=True)
    began_with = models.UUIDField(null=True)
    ended_by = models.UUIDField(null=True)
    """This and `began_with` are the `job` of a repair: of the part, or of what it stood in."""
    serial = models.CharField(max_length=100, blank=True)
    legacy = models.CharField(max_length=32, blank=True)
    """A digest of what a serial-numbered part takes along to its next position."""

    objects = SiteScoped["StoredLife"].as_manager()

    class Meta:
        indexes = [models.Index(fields=["serial"], name="lives_by_serial")]

    def __str__(self) -> str:
        return str(self.id)


class Assessments(SiteScoped["Assessment"]):
    def current(self) -> Self:
        """One for each part in service that has been assessed."""
        return self.filter(is_current=True)

    def worst_first(self) -> Self:
        return self.order_by("severity", models.F("due_date").asc(nulls_last=True), "asset_id")


class Assessment(Worded):
    """A plugin's answer for one part, and what the platform makes of it. Lives are stored as ages."""

    SITE = "asset__site"
    WORDED = ("reason", "governing", "warnings", "inspection_reason")

    asset = models.ForeignKey(Asset, models.CASCADE, related_name="assessments")
    is_current = models.BooleanField(default=True)
    made_at = models.DateTimeField()
    checked_at = models.DateTimeField()
    """The moment for which it holds. It moves on while the inputs, the plugin and the status stay the same."""
    fingerprint = models.CharField(max_length=32)
    type = models.CharField(max_length=100)
    plugin_version = models.CharField(max_length=200, blank=True)
    prior_version = models.CharField(max_length=32, blank=True)

    status = models.CharField(max_length=10, choices=Status)
    severity = models.PositiveSmallIntegerField()
    reason = models.TextField(blank=True)
    """What raised the status, is missing or failed; blank if the forecast alone decides."""
    governing = models.TextField(blank=True)
    basis = models.CharField(max_length=12, default="none")
    no_trend = models.BooleanField(default=False)
    ageless = models.BooleanField(default=False)
    warnings = models.JSONField(default=list)

    life_id = models.UUIDField(null=True)
    life_started = models.DateTimeField(null=True)
    age = models.FloatField(null=True)
    age_unit = models.CharField(max_length=40)
    age_per_year = models.FloatField(null=True)
    ages = models.JSONField(default=list)
    """The governing forecast's, with null for no limit in sight."""
    planning_age = models.FloatField(null=True)

    due_date = models.DateField(null=True)
    """When the planning life ends; null if nothing falls due."""
    p10_date = models.DateField(null=True)
    p50_date = models.DateField(null=True)
    p90_date = models.DateField(null=True)
    next_inspection = models.DateField(null=True)
    inspection_reason = models.TextField(blank=True, default="", db_default="")
    """What sets the next inspection, as a sentence."""
    last_measured = models.DateField(null=True)

    ruling = models.ForeignKey("Ruling", models.PROTECT, null=True, related_name="+")
    """An engineer's word that holds at present. An override sets `status` and `due_date`."""
    computed_status = models.CharField(max_length=10, choices=Status)
    computed_due_date = models.DateField(null=True)
    due_when_made = models.DateField(null=True)
    """`computed_due_date` at `made_at`, so that many small moves add up to a new row too."""

    answer_json = models.TextField(blank=True)

    objects = Assessments.as_manager()

    plugin_seconds = 0.0
    """Its share of its batch's time in the plugin, for the metrics; not stored."""

    class Meta:
        constraints = [models.UniqueConstraint(fields=["asset"], condition=Q(is_current=True), name="one_assessment")]
        indexes = [
            models.Index(fields=["severity", "due_date"], condition=Q(is_current=True), name="assessments_by_need"),
            models.Index(fields=["due_date"], condition=Q(is_current=True), name="assessments_by_due"),
            models.Index(fields=["next_inspection"], condition=Q(is_current=True), name="assessments_by_inspection"),
        ]

    def __str__(self) -> str:
        return self.status

    @cached_property
    def answer(self) -> sdk.Assessment:
        """All that the plugin said: every forecast, the steps, tables and charts."""
        return _wire.decode(self.answer_json) if self.answer_json else sdk.Assessment()

    @property
    def forecast(self) -> sdk.Forecast:
        """The governing forecast, without decoding the whole answer."""
        ages = tuple(math.inf if age is None else age for age in self.ages)
        basis: Any = self.basis
        return sdk.Forecast(name=self.governing, basis=basis, ages=ages)

    def age_on(self, moment: datetime) -> float | None:
        """At the pace that held when it was checked."""
        if self.age is None:
            return None
        return self.age + (self.age_per_year or 0) * (moment - self.checked_at).total_seconds() / plant_time.YEAR

    def left(self, age: float | None, moment: datetime) -> float | None:
        """The life from `moment` until `age`; None where no limit is in sight."""
        if self.computed_status == Status.AT_LIMIT:
            return 0.0
        now = self.age_on(moment)
        return None if age is None or now is None or math.isinf(age) else max(0.0, age - now)

    def as_json(self, moment: datetime) -> dict[str, Any]:
        """The public form, as `wearline assess --json` and the API give it."""

        def iso(day: date | None) -> str | None:
            return day.isoformat() if day else None

        forecast = self.forecast
        return {
            "asset": self.asset.tag,
            "type": self.type,
            "status": self.status,
            "age": self.age_on(moment),
            "age_unit": self.age_unit,
            "basis": self.basis,
            "planning_life": self.left(self.planning_age, moment),
            **{f"residual_life_p{p}": self.left(forecast.age_at(p / 100), moment) for p in (10, 50, 90)},
            "due_date": iso(self.due_date or (self.p10_date if self.no_trend else None)),
            "next_inspection": iso(self.next_inspection),
            "governing": self.governing or None,
            "warnings": [*filter(None, [self.reason]), *self.warnings],
            "no_trend": self.no_trend,
            "computed_status": self.computed_status,
        }


class Ruling(Record):
    """An engineer's word on one life's alarm, until a day. Its reason is that of its change."""

    SITE = "asset__site"

    class Kind(models.TextChoices):
        ACKNOWLEDGE = "acknowledge", _("Acknowledged")
        DEFER = "defer", _("Deferred")
        OVERRIDE = "override", _("Overridden")

    asset = models.ForeignKey(Asset, models.PROTECT, related_name="rulings")
    kind = models.CharField(max_length=12, choices=Kind)
    status = models.CharField(max_length=10, choices=Status)
    """The computed status that the engineer saw. A worse one ends the ruling."""
    until = models.DateField()
    due_date = models.DateField(null=True)
    """For an override: the day until which the engineer holds the part fit."""

    objects = Records["Ruling"].as_manager()

    def __str__(self) -> str:
        return f"{self.get_kind_display()}, {self.until}"


class RollUps(SiteScoped["RollUp"]):
    def counts(self) -> dict[Status, int]:
        totals = self.aggregate(*(models.Sum(name) for name in RollUp.COUNTS))
        return {status: total or 0 for status, total in zip(WORST_FIRST, totals.values(), strict=True)}


class RollUp(models.Model):
    """The parts in service at and beneath an asset, summed up."""

    SITE = "asset__site"
    COUNTS = tuple(status.name.lower() for status in WORST_FIRST)

    asset = models.OneToOneField(Asset, models.CASCADE, primary_key=True, related_name="roll_up")
    at_limit = models.PositiveIntegerField(default=0)
    urgent = models.PositiveIntegerField(default=0)
    plan = models.PositiveIntegerField(default=0)
    error = models.PositiveIntegerField(default=0)
    unknown = models.PositiveIntegerField(default=0)
    ok = models.PositiveIntegerField(default=0)
    due_date = models.DateField(null=True)
    """The earliest. With any part unknown, the true one may be sooner."""
    next_inspection = models.DateField(null=True)
    version = models.BigIntegerField(default=0)
    """Rises with every assessment beneath, which tells open pages to refresh."""

    objects = RollUps.as_manager()

    def __str__(self) -> str:
        return self.status

    @property
    def counts(self) -> dict[Status, int]:
        return {status: getattr(self, name) for status, name in zip(WORST_FIRST, self.COUNTS, strict=True)}

    @property
    def status(self) -> str:
        """Blank if it has no parts in service."""
        return next((status for status, count in self.counts.items() if count), "")


class Prior(models.Model):
    """What one group of siblings teaches."""

    type = models.CharField(max_length=100)
    model = models.CharField(max_length=100)
    pool = models.CharField(max_length=110)
    age_unit = models.CharField(max_length=40)
    version = models.CharField(max_length=32)
    plugin_version = models.CharField(max_length=200)
    shared = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["type", "model", "pool", "age_unit"], name="one_prior")]

    def __str__(self) -> str:
        return f"{self.type}, {self.model}"


class PriorTerm(models.Model):
    """A running life's own share of a prior, so that it is not its own sibling."""

    prior = models.ForeignKey(Prior, models.CASCADE, related_name="terms")
    asset = models.ForeignKey(Asset, models.CASCADE, related_name="+")
    life_id = models.UUIDField(null=True)
    life_started = models.FloatField()
    own = models.BinaryField()

    def __str__(self) -> str:
        return str(self.asset_id)
