from collections.abc import Iterator
from datetime import datetime
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from wearline.accounts.access import Request
from wearline.accounts.rights import Right
from wearline.core import plant_time
from wearline.plant.models import Asset
from wearline.repairs import stock
from wearline.repairs.codes import code_label, code_lists
from wearline.repairs.fields import MoneyField, PhotosField, TokenField, text_area
from wearline.repairs.jobs import Job, model_fitted_by
from wearline.repairs.log import MAX_NOTE, RepairRow
from wearline.repairs.models import Code, Repair, Spare
from wearline.ui.forms import DayField, ReasonField, WhenField
from wearline.ui.stale_forms import EditForm

_COPIED = ("kind", "action", "failure_mode", "cause", "remedy", "cost", "serial", "point", "note")
_BLANK_SPARE_ROWS = 3


class RepairForm(forms.Form):
    """A new repair, or another version of `repair`."""

    token = TokenField()
    opened = forms.DateTimeField(widget=forms.HiddenInput, required=False)
    kind = forms.ChoiceField(
        label=_("Why it stopped"), choices=Repair.Kind.choices, initial=Repair.Kind.FAILURE, widget=forms.RadioSelect
    )
    start = WhenField(label=_("Stopped at"))
    failure_mode = forms.ChoiceField(label=_("What went wrong"), required=False)
    note = text_area(_("Note"), MAX_NOTE, 2)
    photos = PhotosField(required=False)
    end = WhenField(label=_("Back in service at"), required=False, help_text=_("Leave it blank while it is down."))
    action = forms.ChoiceField(
        label=_("The part was"), choices=Repair.Action.choices, initial=Repair.Action.REPAIR, widget=forms.RadioSelect
    )
    serial = forms.CharField(
        label=_("Serial number of the part fitted"),
        max_length=100,
        required=False,
        help_text=_("A part that has served before keeps its age."),
    )
    model = forms.CharField(label=_("Its model, if another"), max_length=100, required=False)
    from_stock = forms.BooleanField(required=False, initial=True)
    point = forms.ChoiceField(label=_("Point restored"), required=False)
    cause = forms.ChoiceField(label=_("Cause"), required=False)
    remedy = forms.ChoiceField(label=_("Remedy"), required=False)
    cost = MoneyField(_("Cost"), help_text=_("Labour and spares together."))
    retires = forms.BooleanField(label=_("It does not go back into service: retire it"), required=False)

    def __init__(self, request: Request, asset: Asset, repair: Repair | None = None, **initial: Any) -> None:
        now = _opened(request)
        known = {"opened": now.isoformat(), "start": now} | (_values_of(repair) if repair else {})
        super().__init__(request.POST or None, request.FILES or None, initial=known | initial)
        self.asset, self.repair = asset, repair
        if repair and repair.length_unknown:
            self.fields["end"].help_text = _("Leave it blank if it is not known.")
        for kind, names in code_lists().items():
            self._offer(kind, [name for name, is_offered in names.items() if is_offered], _("Not stated"))
        self._offer("point", list(asset.points.filter(is_dropped=False).values_list("name", flat=True)), _("All"))
        self._add_spares(stock.issued_to(repair.job) if repair else {})
        if not request.user.may(Right.ENGINEER, asset.site_id):
            del self.fields["model"], self.fields["retires"]
        elif asset.retired:
            del self.fields["retires"]

    def clean_cost(self) -> Any:
        """Credits come from the accounts, by file or API. Typed here, a minus sign is a slip."""
        cost = self.cleaned_data["cost"]
        if cost and cost < 0 and (self.initial.get("cost") or 0) >= 0:
            raise forms.ValidationError(_("%(cost)s is not a cost: it is below zero.") % {"cost": cost})
        return cost

    def spare_rows(self) -> Iterator[tuple[forms.BoundField, forms.BoundField]]:
        return ((self[f"spare_{row}"], self[f"quantity_{row}"]) for row in range(self._rows))

    def job(self) -> Job:
        given = self.cleaned_data
        is_replacement = given["action"] == Repair.Action.REPLACE
        values = {name: given[name] for name in _COPIED}
        if given["action"] != Repair.Action.RESTORE:
            values["point"] = ""
        start, end = self._exact("start"), self._exact("end")
        if isinstance(start, datetime) and isinstance(end, datetime) and _minute(start) == _minute(end):
            end = max(plant_time.instant(start), plant_time.instant(end))
        model = given.get("model", "") if is_replacement else ""
        spares: dict[str, int] = {}
        for row in range(self._rows):
            if name := given[f"spare_{row}"]:
                spares[name] = spares.get(name, 0) + (given[f"quantity_{row}"] or 1)
        if is_replacement and given.get("from_stock") and (model or self.asset.model) in self._on_hand:
            spares.setdefault(model or self.asset.model, 1)
        row_of_log = RepairRow(self.asset.tag, start=start, end=end, job=given["token"], **values)
        return Job(row_of_log, spares, given["photos"], model, given.get("retires", False) and not is_replacement)

    def _exact(self, name: str) -> Any:
        """The minute in which the form was opened stands for that moment, whose seconds order it among readings."""
        given, opened = self.cleaned_data[name], self.cleaned_data["opened"]
        is_typed = isinstance(given, datetime) and given.tzinfo is None
        return opened if is_typed and opened and _minute(given) == _minute(opened) else given

    def _offer(self, name: str, names: list[str], blank: Any) -> None:
        """What the repair already says stays on offer, whatever the list now holds."""
        names = list(dict.fromkeys(filter(None, [*names, self.initial.get(name)])))
        field: Any = self.fields[name]
        field.choices = [("", blank), *((one, code_label(one)) for one in names)]

    def _add_spares(self, used: dict[str, int]) -> None:
        kept = Spare.objects.filter(site=self.asset.site_id).order_by("model")
        self._on_hand = dict(kept.values_list("model", "on_hand"))
        self._rows = min(len(used) + _BLANK_SPARE_ROWS, len(self._on_hand))
        choices = [("", _("None")), *((model, model) for model in self._on_hand)]
        for row in range(self._rows):
            model, quantity = list(used.items())[row] if row < len(used) else ("", None)
            self.fields[f"spare_{row}"] = forms.ChoiceField(
                label=_("Spare"), choices=choices, required=False, initial=model
            )
            self.fields[f"quantity_{row}"] = forms.IntegerField(
                label=_("How many"), min_value=1, max_value=stock.MAX_QUANTITY, required=False, initial=quantity
            )
        if self.asset.model not in self._on_hand or (self.repair and self.repair.action == Repair.Action.REPLACE):
            del self.fields["from_stock"]
        else:
            label = _("Take the new part from stock (%(count)s on hand)")
            self.fields["from_stock"].label = label % {"count": self._on_hand[self.asset.model]}


class _RevisionForm(RepairForm, EditForm):
    """Another version of a repair, where there is one."""

    def __init__(self, request: Request, asset: Asset, repair: Repair | None = None, **initial: Any) -> None:
        super().__init__(request, asset, repair, **initial)
        self.record, self._proposed = repair, {*initial, "from_stock"}
        self.together = [(f"spare_{row}", f"quantity_{row}") for row in range(self._rows)]

    def shows_stored(self, name: str) -> bool:
        return bool(self.repair) and name not in self._proposed and super().shows_stored(name)


class FinishForm(_RevisionForm):
    end = WhenField(label=_("Back in service at"))

    def __init__(self, request: Request, asset: Asset, repair: Repair | None = None, **initial: Any) -> None:
        super().__init__(request, asset, repair, end=_opened(request), **initial)
        if repair:
            self.fields["kind"].disabled = self.fields["start"].disabled = True


class CorrectionForm(_RevisionForm):
    reason = ReasonField()


class VoidForm(forms.Form):
    reason = ReasonField()


class PhotosForm(forms.Form):
    photos = PhotosField()


class LogFilter(forms.Form):
    q = forms.CharField(label=_("Asset"), required=False, max_length=200, widget=forms.SearchInput)
    show = forms.ChoiceField(
        label=_("Show"),
        required=False,
        choices=[
            ("", _("All repairs")),
            ("failure", _("Failures")),
            ("planned", _("Planned work")),
            ("replace", _("Replacements")),
            ("open", _("With no end yet")),
            ("voided", _("Voided")),
        ],
    )
    since = DayField(label=_("From"), required=False)
    until = DayField(label=_("To"), required=False)


class CodeForm(forms.Form):
    kind = forms.ChoiceField(label=_("List"), choices=Code.Kind.choices)
    name = forms.CharField(label=_("New name"), max_length=100)


def _opened(request: Request) -> datetime:
    """When the form was first shown, which is the time that it offered."""
    try:
        return datetime.fromisoformat(request.POST.get("opened", "")).astimezone(plant_time.zone())
    except (ValueError, OverflowError):
        return timezone.now().astimezone(plant_time.zone())


def _minute(when: datetime) -> datetime:
    """As a form shows it."""
    local = when.astimezone(plant_time.zone()) if when.tzinfo else when
    return local.replace(second=0, microsecond=0, tzinfo=None)


def _values_of(repair: Repair) -> dict[str, Any]:
    values = {name: getattr(repair, name) for name in _COPIED}
    return values | {"start": repair.started, "end": repair.ended, "model": model_fitted_by(repair)}
