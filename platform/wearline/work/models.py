import uuid
from datetime import date, timedelta
from typing import Self

from django.conf import settings
from django.db import models
from django.db.models import F, OuterRef, Q, Subquery
from django.db.models.functions import Coalesce
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from wearline.accounts.scope import SiteScoped
from wearline.core import plant_time
from wearline.plant.models import Asset, Change, Shutdown
from wearline.plant.models.worded import Worded
from wearline.repairs.models import Repair
from wearline.sdk import Text

OPEN = Q(status__in=["requested", "planned", "in-progress"])


class Priority(models.TextChoices):
    LOW = "low", _("Low")
    NORMAL = "normal", _("Normal")
    HIGH = "high", _("High")
    EMERGENCY = "emergency", _("Emergency")


class Task(models.Model):
    """What a work order and the plan that raises it both say."""

    SITE = "asset__site"

    title = models.CharField(max_length=200)
    priority = models.CharField(max_length=10, choices=Priority, default=Priority.NORMAL)
    assignee = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    steps = models.TextField(blank=True)
    """One to a line."""
    permit = models.TextField(blank=True)
    """The permit or lock-out note."""
    action = models.CharField(max_length=10, choices=Repair.Action, default=Repair.Action.REPAIR)
    """What the job is expected to do to the part."""
    due_time = models.TimeField(null=True)
    """By the clock on the plant's wall."""

    class Meta:
        abstract = True


class Plans(SiteScoped["Plan"]):
    def with_due(self) -> Self:
        """Each with `due`: the day of its first job that is not yet done, whether or not that has its order."""
        waiting = WorkOrder.objects.open().filter(plan=OuterRef("pk")).exclude(due_date=None).order_by("due_date")
        return self.annotate(due=Coalesce(Subquery(waiting.values("due_date")[:1]), "next_due"))


class Plan(Task):
    """Work that recurs by the calendar, by a meter, or by whichever comes first. Write with `work.plans`."""

    class Unit(models.TextChoices):
        DAYS = "days", _("days")
        WEEKS = "weeks", _("weeks")
        MONTHS = "months", _("months")
        YEARS = "years", _("years")

    asset = models.ForeignKey(Asset, models.PROTECT, related_name="plans")
    token = models.UUIDField(default=uuid.uuid4, unique=True)
    number = models.CharField(max_length=60, blank=True)
    """In the system that it came from."""
    craft = models.CharField(max_length=100, blank=True)
    estimated_hours = models.FloatField(null=True)
    is_active = models.BooleanField(default=True)
    is_floating = models.BooleanField(default=False)
    """The next interval counts from the day on which the job was done, not from the day on which it was due."""
    lead_days = models.PositiveSmallIntegerField(default=7)

    every = models.PositiveSmallIntegerField(null=True)
    unit = models.CharField(max_length=6, choices=Unit, default=Unit.MONTHS)
    first_due = models.DateField(null=True)
    """Calendar dates count from here, so that the 31st comes back after February."""
    last_due = models.DateField(null=True)
    """Calendar dates up to here have had their order."""

    meter = models.CharField(max_length=40, blank=True)
    meter_interval = models.FloatField(null=True)
    meter_since = models.DateTimeField(null=True)
    meter_cycles = models.PositiveIntegerField(default=0)
    """Intervals used up since `meter_since`. No total is stored, so a corrected reading corrects the due date."""

    next_due = models.DateField(null=True)
    """Of the next order to be raised, or of a floating or metered plan's open one. Show `Plans.with_due`."""

    objects = Plans.as_manager()

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("plan", args=[self.pk])

    @property
    def follows_calendar_only(self) -> bool:
        """Its dates are known ahead. Any other plan has one order open at a time."""
        return not (self.is_floating or self.meter)


class WorkOrders(SiteScoped["WorkOrder"]):
    def open(self) -> Self:
        return self.filter(OPEN)

    def soonest_first(self) -> Self:
        """Emergencies, then by due date."""
        emergency = models.Case(models.When(priority=Priority.EMERGENCY, then=0), default=1)
        return self.order_by(emergency, F("due_date").asc(nulls_last=True), "pk")


class WorkOrder(Task, Worded):
    """Write with the functions of `work.orders`."""

    WORDED = ("title", "details")
    Priority = Priority

    class Status(models.TextChoices):
        REQUESTED = "requested", _("Requested")
        PLANNED = "planned", _("Planned")
        IN_PROGRESS = "in-progress", _("In progress")
        DONE = "done", _("Done")
        CANCELLED = "cancelled", _("Cancelled")

    class Origin(models.TextChoices):
        REQUEST = "request", _("A request")
        FORECAST = "forecast", _("The forecast")
        PLAN = "plan", _("A PM schedule")

    class Lapse(models.TextChoices):
        CLEARED = "cleared", Text("The alarm that raised it no longer holds.")
        RULED = "ruled", Text("An engineer has deferred or overridden the alarm.")
        NOT_DUE = "not-due", Text("By the records as they now stand, its plan does not yet call for it.")
        RETIRED = "retired", Text("The asset has left service.")
        REPLACED = "replaced", Text("The replacement was entered in the repair log.")
        SUPERSEDED = "superseded", Text("Another order stands for this job.")

    asset = models.ForeignKey(Asset, models.PROTECT, related_name="orders")
    token = models.UUIDField(default=uuid.uuid4, unique=True)
    """What tells a request sent twice."""
    origin = models.CharField(max_length=10, choices=Origin, default=Origin.REQUEST)
    status = models.CharField(max_length=12, choices=Status, default=Status.REQUESTED)
    details = models.TextField(blank=True)
    due_date = models.DateField(null=True)
    shutdown = models.ForeignKey(Shutdown, models.SET_NULL, null=True, related_name="orders")
    steps_done = models.JSONField(default=list)
    """Places in `step_list`."""
    labour_hours = models.FloatField(null=True)

    # As the system that it came from had them.
    outside_number = models.CharField(max_length=60, blank=True)
    kind = models.CharField(max_length=10, choices=Repair.Kind, blank=True)
    reported_on = models.DateField(null=True)
    closed_on = models.DateField(null=True)
    crew = models.CharField(max_length=150, blank=True)
    """An assignee who has no account here."""

    plan = models.ForeignKey(Plan, models.PROTECT, null=True, related_name="orders")
    computed_due = models.DateField(null=True)
    """What its plan or forecast gave. `due_date` follows it until a person sets another."""
    plan_count = models.JSONField(null=True)
    """Once closed: where its plan's count stood before, and what a person has set since. See `counting`."""
    life_id = models.UUIDField(null=True)
    """Of the life whose forecast raised it."""
    life_started = models.DateTimeField(null=True)
    """Unused. Released columns stay, as backups hold them."""

    set_by_hand = models.JSONField(default=list)
    """The names of the fields that a person has set."""
    chosen_priority = models.CharField(max_length=10, choices=Priority, blank=True)
    chosen_under = models.CharField(max_length=10, choices=Priority, blank=True)
    """What the alarm called for when a person chose the priority. Their choice stands unless it gets worse."""
    lapse = models.CharField(max_length=10, choices=Lapse, blank=True)
    """Why Wearline closed it or, while it is open, what whoever has it must know."""
    status_before = models.CharField(max_length=12, choices=Status, blank=True)
    """What it goes back to if the ground for closing it goes."""

    raised = models.ForeignKey(Change, models.PROTECT, related_name="+")
    started_at = models.DateTimeField(null=True)
    closed = models.ForeignKey(Change, models.PROTECT, null=True, related_name="+")
    """The change that made it done or cancelled."""
    job = models.UUIDField(null=True, db_index=True)
    """Of the repair that closed it."""

    objects = WorkOrders.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["asset"], condition=OPEN & Q(origin="forecast"), name="one_forecast_order"),
            models.UniqueConstraint(fields=["plan", "computed_due"], condition=OPEN, name="one_order_per_due_date"),
        ]
        indexes = [models.Index(fields=["status", "due_date"], name="orders_by_status")]

    def __str__(self) -> str:
        return Text(" ").join([self.number, self.title])

    def get_absolute_url(self) -> str:
        return reverse("order", args=[self.pk])

    @property
    def number(self) -> str:
        return f"WO-{self.pk}"

    @property
    def reported(self) -> date:
        return self.reported_on or plant_time.day_at(self.raised.at.timestamp())

    @property
    def closing_day(self) -> date | None:
        return self.closed_on or (plant_time.day_at(self.closed.at.timestamp()) if self.closed else None)

    @property
    def is_open(self) -> bool:
        return self.status not in (self.Status.DONE, self.Status.CANCELLED)

    @property
    def is_raised_by_wearline(self) -> bool:
        return self.raised.source == Change.Source.SYSTEM and self.raised.by_id is None

    @property
    def is_taken_up(self) -> bool:
        """Then it is for a person to cancel."""
        return bool(self.set_by_hand or self.shutdown_id or self.started_at) or not self.is_raised_by_wearline

    @property
    def is_overdue(self) -> bool:
        return self.is_open and self.due_date is not None and self.due_date < plant_time.today()

    @property
    def step_list(self) -> list[str]:
        return [line.strip() for line in self.steps.splitlines() if line.strip()]

    @property
    def repair(self) -> Repair | None:
        return Repair.objects.live().filter(job=self.job).first() if self.job else None

    def unfinished_repair(self) -> Repair | None:
        """The repair still open on the asset that this order may be putting right. Routine work is not."""
        if self.plan_id:
            return None
        raised_on = plant_time.instant(plant_time.day_at(self.raised.at.timestamp()))
        recent = self.asset.repairs.live().filter(end=None, start__gte=raised_on - timedelta(days=30))
        return recent.order_by("start").last()


class AnsweredAlarm(models.Model):
    """An alarm whose order a person has cancelled. See `dismissals`."""

    asset = models.OneToOneField(Asset, models.CASCADE, primary_key=True, related_name="+")
    order = models.ForeignKey(WorkOrder, models.CASCADE, null=True, related_name="+")
    """Null in rows that 0.1.0 kept for other orders, which count for nothing."""
    status = models.CharField(max_length=10, blank=True)
    """The worst that it answers; blank once the alarm has cleared."""
    fingerprints = models.JSONField(default=dict)
    """Of the last assessment that it answered, by status."""
    life_id = models.UUIDField(null=True)
    life_started = models.DateTimeField(null=True)
    """Unused. Released columns stay, as backups hold them."""

    def __str__(self) -> str:
        return self.status
