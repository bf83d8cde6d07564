from datetime import timedelta
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from wearline.accounts.access import Request
from wearline.accounts.models import User
from wearline.assessments.models import Assessment, Ruling
from wearline.assessments.status import Status
from wearline.core import plant_time
from wearline.plant.meters import meters_used_by
from wearline.plant.models import Asset, Edit, Shutdown
from wearline.repairs.fields import TokenField, text_area
from wearline.repairs.forms import FinishForm
from wearline.repairs.models import Repair
from wearline.ui.forms import DayField, NumberField, ReasonField
from wearline.ui.stale_forms import EditForm, Replaced, edits_of
from wearline.ui.tags import day
from wearline.work import permissions, schedule
from wearline.work.checks import MAX_TEXT, assignable
from wearline.work.models import Plan, Priority, WorkOrder
from wearline.work.plans import audit_subject
from wearline.work.rulings import ALARMS

_ACTIONS = [
    (Repair.Action.REPAIR, _("Repair or service")),
    (Repair.Action.REPLACE, _("Replace")),
    (Repair.Action.RESTORE, _("Restore to size")),
    (Repair.Action.OVERHAUL, _("Overhaul")),
]


class _Request(forms.Form):
    title = forms.CharField(label=_("What needs doing"), max_length=200)
    priority = forms.ChoiceField(label=_("Priority"), choices=Priority.choices, initial=Priority.NORMAL)


class RequestForm(_Request):
    token = TokenField()
    details = text_area(_("Details"), MAX_TEXT)
    field_order = ["title", "details"]


class _TaskForm(_Request, EditForm):
    assignee = forms.ModelChoiceField(
        User.objects.none(), label=_("Assigned to"), required=False, empty_label=_("Nobody yet")
    )
    action = forms.ChoiceField(label=_("Kind of job"), choices=_ACTIONS)
    due_time = forms.TimeField(label=_("At"), required=False, widget=forms.TimeInput({"type": "time"}, "%H:%M"))
    steps = text_area(_("Job steps"), MAX_TEXT, 5, help_text=_("One to a line."))
    permit = text_area(_("Permit or lock-out"), MAX_TEXT, 2)

    def __init__(self, request: Request, asset: Asset, initial: dict[str, Any]) -> None:
        super().__init__(request.POST or None, initial=initial)
        people: Any = self.fields["assignee"]
        people.queryset = assignable(asset.site_id)

    def values(self) -> dict[str, Any]:
        """Browsers send every line break as two characters, which is no edit."""
        given = self.cleaned_data.items()
        return {name: value.replace("\r\n", "\n") if isinstance(value, str) else value for name, value in given}


class OrderForm(_TaskForm):
    """Holds only the fields that this person may set."""

    details = text_area(_("Details"), MAX_TEXT)
    due_date = DayField(label=_("Due"), required=False)
    shutdown = forms.ModelChoiceField(
        Shutdown.objects.none(), label=_("During the shutdown"), required=False, empty_label=_("None")
    )

    def __init__(self, request: Request, order: WorkOrder) -> None:
        super().__init__(request, order.asset, {name: getattr(order, name) for name in self.base_fields})
        stops = Shutdown.objects.filter(site=order.asset.site_id)
        shutdowns: Any = self.fields["shutdown"]
        shutdowns.queryset = stops.filter(ends__gte=plant_time.today()) | stops.filter(pk=order.shutdown_id or 0)
        self.history, self.together = _history_of(order), [("due_date", "due_time"), ("due_date", "shutdown")]
        allowed = permissions.editable_fields(request.user, order)
        self.fields = {name: field for name, field in self.fields.items() if name in allowed}

    def values(self) -> dict[str, Any]:
        values = super().values()
        if values.get("shutdown") and "shutdown" in self.changed_data and "due_date" not in self.changed_data:
            values["due_date"] = values["shutdown"].starts
        return values


class ProgressForm(EditForm):
    steps_done = forms.TypedMultipleChoiceField(
        label=_("Job steps"), coerce=int, required=False, widget=forms.CheckboxSelectMultiple
    )
    labour_hours = NumberField(label=_("Labour so far, h"), required=False)

    def __init__(self, request: Request, order: WorkOrder) -> None:
        super().__init__(request.POST or None, initial=vars(order))
        steps: Any = self.fields["steps_done"]
        steps.choices = list(enumerate(order.step_list))
        self.history = _history_of(order)


class CloseForm(FinishForm):
    """It logs a job of its own, unless the person has said that the order put an open repair right."""

    labour_hours = NumberField(label=_("Labour, h"), required=False)

    def __init__(self, request: Request, order: WorkOrder) -> None:
        self.unfinished = order.unfinished_repair()
        # Only the form for an open repair has no start. What was typed for a new one must not land on that.
        is_ending = "start" not in request.POST if request.POST else "ends" in request.GET
        is_same = self.unfinished and request.GET.get("ends") in (None, str(self.unfinished.job))
        reported = self.unfinished if is_ending and is_same else None
        initial: dict[str, Any] = {"action": order.action, "labour_hours": order.labour_hours}
        if reported is None:
            initial |= {"kind": order.kind or Repair.Kind.PLANNED, "note": str(order)}
            initial |= {"start": order.started_at.astimezone(plant_time.zone())} if order.started_at else {}
        super().__init__(request, order.asset, reported, **initial)
        self.fields["start"].help_text = _("Check it: downtime counts from here.")
        self.history = _history_of(order)

    def shows_stored(self, name: str) -> bool:
        return name in ("labour_hours", "action") or super().shows_stored(name)


class CancelForm(forms.Form):
    reason = ReasonField()


class OrderFilter(forms.Form):
    q = forms.CharField(label=_("Asset, title or number"), required=False, max_length=200, widget=forms.SearchInput)
    status = forms.ChoiceField(
        label=_("Status"),
        required=False,
        choices=[("", _("Any")), ("overdue", _("Overdue")), *WorkOrder.Status.choices],
    )
    priority = forms.ChoiceField(label=_("Priority"), required=False, choices=[("", _("Any")), *Priority.choices])


class PlanForm(_TaskForm):
    token = TokenField()
    every = forms.IntegerField(label=_("Every"), required=False)
    unit = forms.ChoiceField(label=_("Unit of time"), choices=Plan.Unit.choices, initial=Plan.Unit.MONTHS)
    first_due = DayField(label=_("Next due"), required=False, help_text=_("If blank, one interval from today."))
    meter = forms.ChoiceField(label=_("Meter"), required=False)
    meter_interval = NumberField(label=_("Every so many on it"), required=False)
    meter_since = DayField(label=_("Counting from"), required=False, help_text=_("When it was last done, or today."))
    is_floating = forms.BooleanField(
        label=_("Count from the day on which it was done"),
        required=False,
        help_text=_("Floating. If not, the dates stay fixed however early or late each job is."),
    )
    craft = forms.CharField(label=_("Craft"), required=False, max_length=100)
    estimated_hours = NumberField(label=_("Estimated labour, h"), required=False)
    lead_days = forms.IntegerField(label=_("Raise the order this many days ahead"), initial=7)
    is_active = forms.BooleanField(
        label=_("Raise orders"), required=False, help_text=_("Clear it to pause the PM schedule.")
    )

    def __init__(self, request: Request, asset: Asset, plan: Plan | None = None) -> None:
        initial = {name: getattr(plan, name) for name in self.base_fields} if plan else {}
        if plan:
            initial["first_due"] = schedule.calendar_due(plan, plan.last_due)
            initial["meter_since"] = plan.meter_since and plant_time.day_at(plan.meter_since.timestamp())
        super().__init__(request, asset, initial)
        meters: Any = self.fields["meter"]
        meters.choices = [("", _("None")), *((name, name) for name in meters_used_by(asset))]
        del self.fields["token" if plan else "is_active"]
        self.is_new = plan is None
        if plan:
            self._name_the_date(plan)
        self.history = edits_of(asset.pk, subject=audit_subject(plan)) if plan else None
        self.together = [("every", "unit"), ("meter", "meter_interval")]

    def _name_the_date(self, plan: Plan) -> None:
        """Elsewhere “Next due” is the first job not yet done, which this date need not be."""
        field, waiting = self.fields["first_due"], plan.orders.open().order_by("due_date").last()
        field.help_text = _("If you leave it as it is, a new interval counts from the last job.")
        if waiting and plan.follows_calendar_only:
            field.label = _("Due after %(number)s") % {"number": waiting.number}
        elif plan.meter:
            field.label = _("Due by the calendar")

    def values(self) -> dict[str, Any]:
        """A starting day that was left alone stays as it is stored."""
        values = super().values()
        values["meter_since"] = values["meter_since"] and plant_time.instant(values["meter_since"])
        for name in ("first_due", "meter_since"):
            if not self.is_new and name not in self.changed_data:
                del values[name]
        return values


class RulingForm(EditForm):
    seen = forms.ChoiceField(choices=Status.choices, widget=forms.HiddenInput)
    kind = forms.ChoiceField(
        label=_("Your disposition"),
        widget=forms.RadioSelect,
        choices=[
            (Ruling.Kind.ACKNOWLEDGE, _("Acknowledge: it has been seen, and the work goes ahead")),
            (Ruling.Kind.DEFER, _("Defer: the alarm stays in view, but raises no work order")),
            (Ruling.Kind.OVERRIDE, _("Override: your own date sets the status, as after a clamp or a re-rating")),
        ],
    )
    due_date = DayField(label=_("Fit for service until"), required=False)
    until = DayField(
        label=_("Last day of this disposition"), help_text=_("It ends sooner if the computed status gets worse.")
    )
    reason = ReasonField()

    def __init__(self, request: Request, assessment: Assessment) -> None:
        has_alarm = assessment.computed_status in ALARMS
        kind = Ruling.Kind.ACKNOWLEDGE if has_alarm else Ruling.Kind.OVERRIDE
        initial = {"seen": assessment.computed_status, "kind": kind, "until": plant_time.today() + timedelta(days=30)}
        super().__init__(request.POST or None, initial=initial)
        self._others = Ruling.objects.live().filter(asset=assessment.asset_id).exclude(change__by=request.user)

    def shows_stored(self, name: str) -> bool:
        return False

    def replaced(self) -> Replaced | None:
        other = self._others.last()
        return (
            Replaced(other.change, f"{other.get_kind_display()}, {day(other.until)}: {other.change.reason}")
            if other
            else None
        )


def _history_of(order: WorkOrder) -> QuerySet[Edit]:
    return edits_of(order.asset_id, subject__startswith=f"{order.number} ")
