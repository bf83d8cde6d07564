from collections.abc import Iterable, Sequence
from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from wearline.plant.assets import AssetRow
from wearline.plant.changes.writing import Fault
from wearline.sdk import Refusal
from wearline.ui.forms import DayField, NumberField
from wearline.ui.schema_forms import SchemaFields
from wearline.ui.stale_forms import EditForm, edits_of
from wearline.workbench.machines import Filled, Slot

_LEVELS = {
    "initial": gettext_lazy("%(point)s as new, %(unit)s"),
    "limit": gettext_lazy("%(point)s at its limit, %(unit)s"),
}


class PartForm(EditForm):
    """The nameplate data and limits of one part. Any of it may be left for later."""

    wanted = forms.BooleanField(required=False, initial=True)

    def __init__(self, data: Any, slot: Slot) -> None:
        super().__init__(data, prefix=f"part-{slot.part.suffix}")
        self.slot, self._parameters = slot, SchemaFields(slot.schema, "param.")
        self.history = edits_of(slot.asset.pk) if slot.asset else None
        self._parameters.add_to(self, slot.parameters, require=False)
        for name in slot.typical:
            field = self.fields[f"param.{name}"]
            field.label = _("%(label)s (typical)") % {"label": field.label}
        self._points = slot.unlimited_points()
        for place, point in enumerate(self._points):
            for level, label in _LEVELS.items():
                words = label % {"point": capfirst(str(point.name)), "unit": point.unit}
                initial = getattr(point, level)
                self.fields[f"{level}.{place}"] = NumberField(label=words, required=False, initial=initial)

    @property
    def is_wanted(self) -> bool:
        return self.slot.asset is not None or bool(self["wanted"].value())

    def parameter_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self._parameters.names]

    def level_fields(self) -> list[forms.BoundField]:
        return [self[f"{level}.{place}"] for place in range(len(self._points)) for level in _LEVELS]

    def clean(self) -> None:
        for place in range(len(self._points)):
            initial, limit = (self.cleaned_data.get(f"{level}.{place}", 0) for level in _LEVELS)
            if initial is not None and limit is None:
                self.add_error(f"limit.{place}", _("Give the limit too, or leave both for later."))

    def filled(self) -> Filled:
        levels = {
            point.name: {level: self.cleaned_data[f"{level}.{place}"] for level in _LEVELS}
            for place, point in enumerate(self._points)
        }
        return Filled(self.slot, self._parameters.values(self), levels)

    def show_fault(self, fault: Fault) -> None:
        if fault.field.startswith("param."):
            self._parameters.show_refusal(self, Refusal(fault.field.removeprefix("param."), fault.message))
        else:
            self.add_error(None, fault.message)


class PartsForm(forms.Form):
    """The date in service and the meters of a machine, with a form for each of its parts."""

    in_service = DayField(
        label=gettext_lazy("In service since"),
        required=False,
        help_text=gettext_lazy("Its parts' ages, and the pace of its meters, count from this day."),
    )

    def __init__(
        self, data: Any, slots: Sequence[Slot], meters: Sequence[str], *, is_dated: bool = False, **options: Any
    ) -> None:
        super().__init__(data, **options)
        if is_dated:
            del self.fields["in_service"]
        self.parts, self._meters = [PartForm(data, slot) for slot in slots], meters
        for name in meters:
            self.fields[f"meter.{name}"] = NumberField(
                label=_("Its meter reads today, %(meter)s") % {"meter": name},
                help_text=_("Parts that age by this meter have no life until it is read."),
                required=False,
                min_value=0,
            )

    @property
    def chosen(self) -> list[PartForm]:
        return [part for part in self.parts if part.is_wanted]

    @property
    def has_faults(self) -> bool:
        return bool(self.errors) or any(part.errors for part in self.chosen)

    def meters(self) -> dict[str, float]:
        return {name: value for name in self._meters if (value := self.cleaned_data[f"meter.{name}"]) is not None}

    def show_faults(self, faults: Iterable[Fault]) -> None:
        for fault in faults:
            if fault.row >= 0:
                self.chosen[fault.row].show_fault(fault)
            else:
                self.add_error(fault.field if fault.field in self.fields else None, fault.message)


class MachineForm(PartsForm):
    tag = forms.CharField(
        label=gettext_lazy("Tag"), max_length=80, help_text=gettext_lazy("Its parts' tags start with it.")
    )
    name = forms.CharField(label=gettext_lazy("Name"), max_length=200, required=False)
    parent = forms.CharField(
        label=gettext_lazy("Belongs to"),
        max_length=100,
        required=False,
        help_text=gettext_lazy("The tag of its area or site."),
        widget=forms.TextInput({"list": "parents", "autocomplete": "off"}),
    )
    model = forms.CharField(
        label=gettext_lazy("Model"),
        max_length=60,
        required=False,
        help_text=gettext_lazy("Machines of one model learn from each other."),
    )
    field_order = ["tag", "name", "parent", "model"]

    def row(self) -> AssetRow:
        given = self.cleaned_data
        return AssetRow(given["tag"], {name: given[name] for name in ("name", "parent", "model", "in_service")})
